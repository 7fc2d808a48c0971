package sweep

import (
	"math/bits"
	"slices"

	"botarcade/engines/tactix/internal/region"
)

// rules is a shape renumbered for a plan.
type rules struct {
	*region.Split
	contacts   region.SetMap // from high tokens to their low neighbours
	lowNear    []uint16      // the low neighbours of every set of low tokens
	lowNimsums []byte
	mirrors    []mirror // the first is the identity
	// crossings has the different lists of low tokens that a cut's moves take, first
	// that of a cut which takes none. crossingOf has each cut's place in it.
	crossings  [][]int
	crossingOf []int
	layouts    []*layout // by contacts; the census makes those that occur
}

// mirror is a symmetry of the shape that keeps the low region in place.
type mirror struct{ high, low region.SetMap }

func newRules(p *Plan) *rules {
	r := &rules{Split: region.NewSplit(p.graph, region.Members(p.low)), crossings: [][]int{{0}}}
	contacts := make([]uint64, bits.OnesCount64(r.High))
	for i := range contacts {
		_, low := r.Neighbours(r.LowTokens + i)
		contacts[i] = uint64(low)
	}
	r.contacts = region.NewSetMap(contacts)
	r.lowNear = make([]uint16, 1<<r.LowTokens)
	for token := range r.LowTokens {
		_, near := r.Neighbours(token)
		for set := range 1 << token {
			r.lowNear[1<<token+set] = r.lowNear[set] | uint16(near)
		}
	}
	r.lowNimsums = subsetNimsums(r.LowTokens, r.LowMoves)
	r.layouts = make([]*layout, 1<<r.LowTokens)

	identity := region.Members(1<<len(r.Order) - 1)
	for _, images := range slices.Concat([][]int32{identity}, p.symmetries) {
		high, low := r.Mirror(images)
		r.mirrors = append(r.mirrors, mirror{high, low})
	}
	for _, c := range r.Cuts {
		lows := slices.Sorted(slices.Values(c.Lows))
		i := slices.IndexFunc(r.crossings, func(known []int) bool { return slices.Equal(known, lows) })
		if i < 0 {
			i, r.crossings = len(r.crossings), append(r.crossings, lows)
		}
		r.crossingOf = append(r.crossingOf, i)
	}
	return r
}

// canonical returns the image of a set that has a row, and the mirror that gives it.
// The tokens beside the low region decide first, so that a move among the others
// seldom leads to a mirrored row, which is slower to read.
func (r *rules) canonical(high uint64) (row uint64, mirror int) {
	row = high
	for i := 1; i < len(r.mirrors); i++ {
		image := r.mirrors[i].high.Of(high)
		if differing := image ^ row; differing&-differing&image != 0 {
			row, mirror = image, i
		}
	}
	return row, mirror
}

func (r *rules) layoutOf(row uint64) *layout { return r.layouts[r.contacts.Of(row)] }

// subsetNimsums values every set of a few tokens by the game's definition.
func subsetNimsums(tokens int, moves []int) []byte {
	nimsums := make([]byte, 1<<tokens)
	for set := range nimsums {
		var seen uint64
		for _, taken := range moves {
			if taken&^set == 0 {
				seen |= 1 << nimsums[set^taken]
			}
		}
		nimsums[set] = byte(bits.TrailingZeros64(^seen))
	}
	return nimsums
}
