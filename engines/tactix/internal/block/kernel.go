package block

import (
	"math/bits"
	"unsafe"
)

const (
	laneTokens = 4
	groupSize  = 1 << laneTokens // positions that are settled together
	vectorSize = 32              // positions that are read together
	longVector = 64              // the same with AVX-512
	maxSize    = 1 << maxLow
	// margin is readable memory around each block: a step loads whole vectors and masks them.
	margin = 64
)

// step is a move out of a block. From position i, which must contain low, it
// leads to the value source[i-low] ^ xor. The assembly knows this layout.
type step struct {
	source  *byte
	vectors uint64 // those that have a position containing low
	low     uint32
	xor     uint32
}

// vectorsWith lists, for each set of the tokens that number the vectors, the vectors that have it.
var vectorsWith = func() (sets [maxSize / vectorSize]uint64) {
	for set := range sets {
		for vector := set; vector < len(sets); vector = (vector + 1) | set {
			sets[set] |= 1 << vector
		}
	}
	return sets
}()

func newStep(low int) step {
	return step{vectors: vectorsWith[low/vectorSize], low: uint32(low)}
}

// kernelTables describes the moves within a block.
type kernelTables struct {
	// program has for each group its first position and its number of terms, then
	// for each term the position that lane 0 would move to and the lane tokens
	// taken. Groups come by their number of tokens, and in twos that do not depend
	// on each other; one that is left over comes twice.
	program []int16
	// pairs tells whether lane tokens 0 and 1, and 2 and 3, can be taken together: -1 or 0.
	pairs [2]int32
}

func newKernelTables(size int, moves []int) kernelTables {
	groups := size / groupSize
	t := kernelTables{program: make([]int16, 0, groups*(2+len(moves)))}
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
	for tokens := range bits.Len(uint(groups)) {
		head, count := 0, 0
		for first := 0; first < size; first += groupSize {
			if bits.OnesCount(uint(first)) != tokens {
				continue
			}
			head, count = len(t.program), count+1
			t.program = append(t.program, int16(first), 0)
			for _, m := range outer {
				if m&^first < groupSize {
					t.program = append(t.program, int16(first-m), int16(m%groupSize))
					t.program[head+1]++
				}
			}
		}
		if count%2 == 1 {
			t.program = append(t.program, t.program[head:]...)
		}
	}
	return t
}

// kernel is the arithmetic on blocks. Each worker has its own.
type kernel interface {
	// fill sets each position of out to the least value that no move from it leads to.
	fill(out []byte, steps []step, tables *kernelTables)
	// reflect makes out the block that m maps onto source.
	reflect(out, source []byte, m *mirror)
}

func newFastestKernel() kernel {
	all := kernels()
	return all[len(all)-1]()
}

// portableKernel keeps for each position a word with a bit for each value in reach.
type portableKernel struct {
	seen [maxSize]uint64
}

func newPortableKernel() kernel { return new(portableKernel) }

func (k *portableKernel) fill(out []byte, steps []step, tables *kernelTables) {
	seen := k.seen[:len(out)]
	clear(seen)
	for _, s := range steps {
		source, low, xor := unsafe.Slice(s.source, len(seen)), int(s.low), byte(s.xor)
		if low == 0 {
			for i, value := range source {
				seen[i] |= 1 << ((value ^ xor) & 63)
			}
			continue
		}
		for i := low; i < len(seen); i = (i + 1) | low {
			seen[i] |= 1 << ((source[i-low] ^ xor) & 63)
		}
	}
	// From here on, a settled position's word holds only the bit of its own value.
	for program, settled := tables.program, -1; len(program) > 0; {
		first, terms := int(program[0]), int(program[1])
		if first == settled {
			program = program[2+2*terms:]
			continue
		}
		settled = first
		group := (*[groupSize]uint64)(seen[first:])
		for program = program[2:]; terms > 0; terms, program = terms-1, program[2:] {
			target, taken := int(program[0]), int(program[1])
			for lane := taken; lane < groupSize; lane = (lane + 1) | taken {
				group[lane] |= seen[target+lane]
			}
		}
		settleGroup(out[first:first+groupSize], group, tables.pairs)
	}
}

func settleGroup(out []byte, group *[groupSize]uint64, pairs [2]int32) {
	for lane, reach := range group {
		for rest := lane; rest != 0; rest &= rest - 1 {
			reach |= group[lane&^(rest&-rest)]
		}
		if lane&0b0011 == 0b0011 && pairs[0] != 0 {
			reach |= group[lane&^0b0011]
		}
		if lane&0b1100 == 0b1100 && pairs[1] != 0 {
			reach |= group[lane&^0b1100]
		}
		group[lane] = ^reach & (reach + 1)
		out[lane] = byte(bits.TrailingZeros64(^reach))
	}
}

func (*portableKernel) reflect(out, source []byte, m *mirror) {
	for group, image := range m.groups {
		for lane, laneImage := range m.lanes {
			out[group*groupSize+lane] = source[int(image)+int(laneImage)]
		}
	}
}
