package block

import "math/bits"

// kernelTables describes the moves within a block.
type kernelTables struct {
	stages []stage
	// pairs tells whether lane tokens 0 and 1, and 2 and 3, can be taken together: -1 or 0.
	pairs [2]int32
	// live lists the vectors that have a group to settle. The kernel fills no other group.
	live uint64
	// liveLong lists the long vectors that have one.
	liveLong uint64
	// loose has the nimsum of each position's loose low tokens, if a stage derives groups.
	loose *[maxSize]byte
}

// stage settles some groups, and then derives some.
type stage struct {
	// program has for each group its first position and its number of terms, then
	// for each term the position that lane 0 would move to and the lane tokens
	// taken. Groups come by their number of tokens, and in twos that do not depend
	// on each other; one that is left over comes twice.
	program []int16
	// derived has the first position of each group that a later term needs, but that is
	// only a settled group with loose tokens added, and then that group's first position.
	derived []int16
}

// newKernelTables takes the moves on low tokens only, and for each group the first
// position of the group that it is derived from: its own, if it has to be settled.
func newKernelTables(size int, moves []int, source func(first int) int) kernelTables {
	var t kernelTables
	outer := make([]int, 0, len(moves))
	for _, m := range moves {
		switch {
		case m == 0b0011:
			t.pairs[0] = -1
		case m == 0b1100:
			t.pairs[1] = -1
		case m >= groupSize:
			outer = append(outer, m)
		}
	}
	var needed [maxSize / groupSize]bool
	for first := 0; first < size; first += groupSize {
		if source(first) != first {
			continue
		}
		t.live |= 1 << (first / vectorSize)
		t.liveLong |= 1 << (first / longVector)
		for _, m := range outer {
			if m&^first < groupSize {
				needed[(first&^m)/groupSize] = true
			}
		}
	}
	s := stage{program: make([]int16, 0, 2*bits.OnesCount64(t.live)*(2+len(moves)))}
	for tokens := range bits.Len(uint(size / groupSize)) {
		head, count := 0, 0
		for first := 0; first < size; first += groupSize {
			if bits.OnesCount(uint(first)) != tokens {
				continue
			}
			if from := source(first); from == first {
				head, count = len(s.program), count+1
				s.addGroup(first, outer)
			} else if needed[first/groupSize] {
				s.derived = append(s.derived, int16(first), int16(from))
			}
		}
		if count%2 == 1 {
			s.program = append(s.program, s.program[head:]...)
		}
		if len(s.derived) > 0 {
			t.stages, s = append(t.stages, s), stage{program: s.program[len(s.program):]}
		}
	}
	t.stages = append(t.stages, s)
	return t
}

// settleAll is the source of tables that derive no group.
func settleAll(first int) int { return first }

func (s *stage) addGroup(first int, moves []int) {
	head := len(s.program)
	s.program = append(s.program, int16(first), 0)
	for _, m := range moves {
		if m&^first < groupSize {
			s.program = append(s.program, int16(first-m), int16(m%groupSize))
			s.program[head+1]++
		}
	}
}
