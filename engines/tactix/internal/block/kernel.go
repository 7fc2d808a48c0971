package block

import (
	"encoding/binary"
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

// kernel is the arithmetic on blocks. Each worker has its own.
type kernel interface {
	// fill sets each position of out to the least value that no move from it leads to.
	fill(out []byte, steps []step, tables *kernelTables)
	// reflect makes out the block that m maps onto source.
	reflect(out, source []byte, m *mirror)
	// unpack writes a byte for each value of whole chunks. It may prefetch as much from ahead.
	unpack(out, chunks []byte, ahead *byte)
	// expand restores the listed vectors of a block from its stored values. It may read 16 bytes past them.
	expand(out, values []byte, p *packing, vectors uint64)
}

// alikeKernel can read children that are packed as their parent is without expanding them.
type alikeKernel interface {
	// fillAlike is fill with further steps, a multiple of four, that take no low token and
	// whose sources are stored values. It reports false if a value is too large for it.
	fillAlike(out []byte, steps, alike []step, p *packing) bool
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
	for _, s := range tables.stages {
		settleProgram(out, seen, s.program, tables.pairs)
		for i := 0; i < len(s.derived); i += 2 {
			for lane := range int16(groupSize) {
				to, from := s.derived[i]+lane, s.derived[i+1]+lane
				seen[to] = 1 << (out[from] ^ tables.loose[from] ^ tables.loose[to])
			}
		}
	}
}

func settleProgram(out []byte, seen []uint64, program []int16, pairs [2]int32) {
	for settled := -1; len(program) > 0; {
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
		settleGroup(out[first:first+groupSize], group, pairs)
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

func (*portableKernel) unpack(out, chunks []byte, _ *byte) {
	for ; len(chunks) > 0; out, chunks = out[chunkValues:], chunks[chunkBytes:] {
		fifths := binary.LittleEndian.Uint32(chunks[16:])
		for i := range 8 {
			lows := binary.LittleEndian.Uint32(chunks[i%4*4:]) >> (i & 4) & 0x0f0f0f0f
			binary.LittleEndian.PutUint32(out[4*i:], lows|fifths>>i&0x01010101<<4)
		}
	}
}

func (*portableKernel) expand(out, values []byte, p *packing, vectors uint64) {
	for ; vectors != 0; vectors &= vectors - 1 {
		first := bits.TrailingZeros64(vectors) * vectorSize
		for i := first; i < first+vectorSize; i++ {
			out[i] = values[int(p.offsets[i/groupSize])+int(p.lanes[i])] ^ p.loose[i]
		}
	}
}
