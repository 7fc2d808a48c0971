package block

import (
	"slices"

	"botarcade/engines/tactix/internal/region"
)

// rules is a shape renumbered for a plan. A position's low tokens are an index
// into a block, and its high tokens name the block.
type rules struct {
	*region.Split
	size int // positions in a block
	// cutSteps has for each cut one entry a move; source and xor are left to fill in.
	cutSteps [][]step
	mirrors  []mirror
	tables   kernelTables
}

// mirror is a symmetry of the shape that keeps the low region in place.
type mirror struct {
	high region.SetMap
	// A position's image is groups[i/16] + lanes[i%16].
	lanes  [groupSize]byte
	groups []uint16
}

func newRules(p *Plan) *rules {
	low := append(make([]int32, 0, maxLow), p.lanes[:]...)
	for _, token := range region.Members(p.low) {
		if !slices.Contains(p.lanes[:], token) {
			low = append(low, token)
		}
	}
	r := &rules{Split: region.NewSplit(p.graph, low), size: 1 << len(low)}
	r.tables = newKernelTables(r.size, r.LowMoves)
	r.cutSteps = make([][]step, len(r.Cuts))
	steps := make([]step, 0, len(r.Moves))
	for i, c := range r.Cuts {
		for _, taken := range c.Lows {
			steps = append(steps, newStep(taken))
		}
		r.cutSteps[i] = steps[len(steps)-len(c.Lows):]
	}
	for _, images := range p.symmetries {
		r.addMirror(r.Mirror(images))
	}
	return r
}

func (r *rules) addMirror(high, low region.SetMap) {
	m := mirror{high: high, groups: make([]uint16, r.size/groupSize)}
	for lane := range m.lanes {
		m.lanes[lane] = byte(low.Of(uint64(lane)))
	}
	for group := range m.groups {
		m.groups[group] = uint16(low.Of(uint64(group * groupSize)))
	}
	r.mirrors = append(r.mirrors, m)
}

// canonical returns the least image of a set, and the mirror that gives it or nil.
func (r *rules) canonical(high uint64) (uint64, *mirror) {
	least, which := high, -1
	for i := range r.mirrors {
		if image := r.mirrors[i].high.Of(high); image < least {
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
