package sweep

import (
	"math/bits"
	"slices"

	"botarcade/engines/tactix/internal/region"
)

// order gives each high token a positive weight, the same as its mirror images.
// A row's wave is the weight of its tokens.
type order struct {
	*region.Split
	sums    [8][256]uint16 // by each byte of a set
	cuts    []weighedCut   // the heaviest first
	keepAll bool
}

type weighedCut struct {
	high, near uint64
	weight     int
}

func newOrder(s *region.Split, weights []int) *order {
	o := &order{Split: s, cuts: make([]weighedCut, len(s.CutSets))}
	for token, weight := range slices.Concat(weights, make([]int, -len(weights)&7)) {
		table, bit := &o.sums[token/8], 1<<(token%8)
		for i := range bit {
			table[bit+i] = table[i] + uint16(weight)
		}
	}
	for i, c := range s.Cuts {
		o.cuts[i] = weighedCut{c.High, c.Near &^ c.High, o.wave(c.High)}
	}
	slices.SortFunc(o.cuts, func(a, b weighedCut) int { return b.weight - a.weight })
	return o
}

// evenOrder gives every token the same weight, which makes the fewest waves.
func evenOrder(s *region.Split) *order {
	return newOrder(s, slices.Repeat([]int{1}, bits.OnesCount64(s.High)))
}

func (o *order) wave(high uint64) int {
	var sum uint16
	for i := 0; high != 0; i, high = i+1, high>>8 {
		sum += o.sums[i&7][byte(high)]
	}
	return int(sum)
}

// lastUse returns the last wave with a move to a row. Such a move starts from the row's
// tokens, a cut, and pieces that hang on the cut alone.
func (o *order) lastUse(row uint64) int {
	if o.keepAll {
		return o.wave(o.High)
	}
	reach := o.Near.Of(row) | o.Touch
	isolated := o.High &^ (row | reach)
	spare, heaviest := o.wave(isolated), 0
	for _, c := range o.cuts {
		if c.high&row != 0 || c.high&reach == 0 {
			continue
		}
		if c.weight+spare <= heaviest {
			break
		}
		added := c.weight
		if within := c.high | isolated; c.near&isolated != 0 {
			added = o.wave(o.Flood(c.high, within, within))
		}
		heaviest = max(heaviest, added)
	}
	return o.wave(row) + heaviest
}
