package block

import (
	"math/bits"
	"slices"

	"botarcade/engines/tactix/internal/graph"
)

// rules is a shape renumbered for a plan. A position is a set of low tokens,
// which is an index into a block, and a set of high tokens, which names the block.
type rules struct {
	order     []int32 // the graph's tokens by their new numbers
	lowTokens int
	size      int    // positions in a block
	high      uint64 // all high tokens
	touch     uint64 // high tokens beside a low one
	near      setMap // from high tokens to their high neighbours
	contacts  setMap // from high tokens to their low neighbours, if blocks are packed
	moves     []move
	lowMoves  []int // those that take no high token
	cuts      []cut
	cutSets   []uint64 // the high field of each cut, packed for a quick scan
	mirrors   []mirror
	tables    kernelTables
}

type move struct {
	high        uint64
	low         int
	first, last int32
}

// cut stands for all moves that take the same high tokens, and so lead to the same block.
type cut struct {
	high uint64
	near uint64
	// crosses tells whether one of the moves takes low tokens too.
	crosses bool
	// steps has one entry a move; source and xor are left to fill in.
	steps []step
}

// mirror is a symmetry of the shape that keeps the low region in place.
type mirror struct {
	number int // from 1
	high   setMap
	// A position's image is groups[i/16] + lanes[i%16].
	lanes  [groupSize]byte
	groups []uint16
}

// setMap maps a set to the union of its members' images, by a table for each byte.
type setMap [][4][256]uint64

func newSetMap(images []uint64) setMap {
	m := make(setMap, (len(images)+31)/32)
	// A token past the end of images has none, but the entries that include it must be filled in.
	for token, image := range slices.Concat(images, make([]uint64, -len(images)&7)) {
		table, bit := &m[token/32][token/8%4], 1<<(token%8)
		for i := range bit {
			table[bit+i] = table[i] | image
		}
	}
	return m
}

func (m setMap) of(set uint64) uint64 {
	var image uint64
	for i := range m {
		t := &m[i]
		image |= t[0][byte(set)] | t[1][byte(set>>8)] | t[2][byte(set>>16)] | t[3][byte(set>>24)]
		set >>= 32
	}
	return image
}

func newRules(g *graph.Graph, p *plan) *rules {
	order := tokenOrder(g, p)
	number := make([]int, len(order))
	for i, token := range order {
		number[token] = i
	}
	r := &rules{order: order, lowTokens: bits.OnesCount64(p.low)}
	r.size = 1 << r.lowTokens
	r.high = 1<<(len(order)-r.lowTokens) - 1

	near, contacts := make([]uint64, len(order)-r.lowTokens), make([]uint64, len(order)-r.lowTokens)
	for i, token := range order[r.lowTokens:] {
		for _, next := range g.Links[token] {
			switch {
			case next == graph.None:
			case number[next] < r.lowTokens:
				r.touch |= 1 << i
				contacts[i] |= 1 << number[next]
			default:
				near[i] |= 1 << (number[next] - r.lowTokens)
			}
		}
	}
	r.near = newSetMap(near)
	if p.packed {
		r.contacts = newSetMap(contacts)
	}

	r.moves = make([]move, 0, 4*len(order))
	for _, first := range order {
		for _, direction := range []int{graph.Right, graph.Down} {
			var set uint64
			for last := first; last != graph.None; last = g.Links[last][direction] {
				set |= 1 << number[last]
				if direction == graph.Right || last != first {
					r.moves = append(r.moves, move{set >> r.lowTokens, int(set) & (r.size - 1), first, last})
				}
			}
		}
	}
	r.sortMoves()
	for _, images := range p.symmetries {
		r.addMirror(func(i int) int { return number[images[order[i]]] })
	}
	return r
}

// tokenOrder puts the lane tokens first, then the other low ones, then the high
// ones by their distance from the low region.
func tokenOrder(g *graph.Graph, p *plan) []int32 {
	order := append(make([]int32, 0, len(g.Cells)), p.lanes[:]...)
	placed := p.low
	for _, token := range members(p.low) {
		if !slices.Contains(p.lanes[:], token) {
			order = append(order, token)
		}
	}
	for i := 0; i < len(order); i++ {
		for _, next := range g.Links[order[i]] {
			if next != graph.None && placed>>next&1 == 0 {
				placed |= 1 << next
				order = append(order, next)
			}
		}
	}
	return order
}

// sortMoves hands each move to its cut, or to the kernel if it takes low tokens only.
func (r *rules) sortMoves() {
	for _, m := range r.moves {
		if m.high == 0 {
			r.lowMoves = append(r.lowMoves, m.low)
			continue
		}
		i := slices.Index(r.cutSets, m.high)
		if i < 0 {
			i = len(r.cuts)
			r.cutSets = append(r.cutSets, m.high)
			r.cuts = append(r.cuts, cut{high: m.high, near: r.near.of(m.high)})
		}
		r.cuts[i].steps = append(r.cuts[i].steps, newStep(m.low))
		r.cuts[i].crosses = r.cuts[i].crosses || m.low != 0
	}
	r.tables = newKernelTables(r.size, r.lowMoves, settleAll)
}

func (r *rules) addMirror(image func(token int) int) {
	lowImage := func(set int) (mapped int) {
		for ; set != 0; set &= set - 1 {
			mapped |= 1 << image(bits.TrailingZeros(uint(set)))
		}
		return mapped
	}
	high := make([]uint64, bits.OnesCount64(r.high))
	for i := range high {
		high[i] = 1 << (image(r.lowTokens+i) - r.lowTokens)
	}
	m := mirror{number: len(r.mirrors) + 1, high: newSetMap(high), groups: make([]uint16, r.size/groupSize)}
	for lane := range m.lanes {
		m.lanes[lane] = byte(lowImage(lane))
	}
	for group := range m.groups {
		m.groups[group] = uint16(lowImage(group * groupSize))
	}
	r.mirrors = append(r.mirrors, m)
}

// flood grows set inside within until it holds goal or can grow no more.
func (r *rules) flood(set, within, goal uint64) uint64 {
	for goal&^set != 0 {
		fresh := r.near.of(set) & within &^ set
		if fresh == 0 {
			return set
		}
		set |= fresh
	}
	return within
}

// canonical returns the least image of a set, and the mirror that gives it or nil.
func (r *rules) canonical(high uint64) (uint64, *mirror) {
	least, which := high, -1
	for i := range r.mirrors {
		if image := r.mirrors[i].high.of(high); image < least {
			least, which = image, i
		}
	}
	if which < 0 {
		return high, nil
	}
	return least, &r.mirrors[which]
}

// image returns the position that m maps a position to. A nil mirror changes nothing.
func (m *mirror) image(position int) int {
	if m == nil {
		return position
	}
	return int(m.groups[position/groupSize]) + int(m.lanes[position%groupSize])
}
