package block

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// kernels lists those that this CPU can run, the fastest last.
func kernels() []func() kernel {
	all := []func() kernel{newPortableKernel}
	if x := &cpu.X86; x.HasAVX2 && x.HasBMI1 {
		all = append(all, func() kernel { return new(avx2Kernel) })
		if x.HasAVX512BW && x.HasAVX512VBMI && x.HasAVX512VPOPCNTDQ {
			all = append(all, newAVX512Kernel)
		}
	}
	return all
}

// window is how many values one pass tells apart: the bits of a 16-bit lane.
const window = 16

// avx2Kernel settles the values from 0 to 15, then those from 16 to 31 in the
// vectors that still have open positions, and so on. Most need one pass.
type avx2Kernel struct {
	// seen has, for each vector, a byte a position for the window's first eight
	// values and then a byte a position for the other eight.
	seen [2 * maxSize]byte
	// own has the bit of each position's value, if that is in the window.
	own [margin/2 + maxSize]uint16
	// whole has the steps that reach every vector, and partial the others.
	whole, partial []step
}

// stepMasks is added, with saturation, to a value xor the window's base. The sum
// is a shuffle index if the value is in the window and the move is legal in that
// lane, and otherwise has its top bit set, which shuffles in a zero.
var stepMasks = func() (masks [vectorSize][vectorSize]byte) {
	for taken := range masks {
		for lane := range masks[taken] {
			masks[taken][lane] = 0xff
			if lane&taken == taken {
				masks[taken][lane] = 0x80 - window
			}
		}
	}
	return masks
}()

// termMasks keeps the lanes that have the tokens which a term takes.
var termMasks = func() (masks [groupSize][groupSize]uint16) {
	for taken := range masks {
		for lane := taken; lane < groupSize; lane = (lane + 1) | taken {
			masks[taken][lane] = 0xffff
		}
	}
	return masks
}()

// sortSteps returns a multiple of four steps that reach every vector of a size, and the others.
func (k *avx2Kernel) sortSteps(steps []step, size uint32) (whole, partial []step) {
	whole, partial = k.whole[:0], k.partial[:0]
	for _, s := range steps {
		if s.low < size {
			whole = append(whole, s)
		} else {
			partial = append(partial, s)
		}
	}
	kept := len(whole) &^ 3
	k.whole, k.partial = whole[:kept], append(partial, whole[kept:]...)
	return k.whole, k.partial
}

func (k *avx2Kernel) fill(out []byte, steps []step, tables *kernelTables) {
	clear(out)
	k.fillFrom(out, steps, tables, firstVectors(len(out)/vectorSize), 0)
}

func firstVectors(count int) uint64 { return ^uint64(0) >> (64 - count) }

// fillFrom settles the positions of the open vectors that stand at base.
func (k *avx2Kernel) fillFrom(out []byte, steps []step, tables *kernelTables, open, base uint64) {
	whole, partial := k.sortSteps(steps, vectorSize)
	for ; open != 0; base += window {
		clear(k.seen[:2*len(out)])
		gatherFoursAVX2(&k.seen[0], unsafe.SliceData(whole), len(whole)/4, open, base, &stepMasks)
		gatherAVX2(&k.seen[0], unsafe.SliceData(partial), len(partial), open, base, &stepMasks)
		settleAVX2(&out[0], &k.seen[0], &k.own[margin/2], tables.program, &tables.pairs, base, &termMasks)
		open = openVectorsAVX2(out, base+window)
	}
}

func (*avx2Kernel) reflect(out, source []byte, m *mirror) {
	reflectAVX2(&out[0], &source[0], m.groups, &m.lanes)
}

// gatherAVX2 marks in seen, for the open vectors, the window's values that the steps lead to.
//
//go:noescape
func gatherAVX2(seen *byte, steps *step, count int, open, base uint64, masks *[vectorSize][vectorSize]byte)

// gatherFoursAVX2 does the same for count times four steps that reach every vector.
//
//go:noescape
func gatherFoursAVX2(seen *byte, steps *step, count int, open, base uint64, masks *[vectorSize][vectorSize]byte)

// settleAVX2 raises each position of out that stands at base to its value, or to the next base.
//
//go:noescape
func settleAVX2(out, seen *byte, own *uint16, program []int16, pairs *[2]int32, base uint64, masks *[groupSize][groupSize]uint16)

// openVectorsAVX2 lists the vectors in which a position stands at base.
//
//go:noescape
func openVectorsAVX2(out []byte, base uint64) uint64

//go:noescape
func reflectAVX2(out, source *byte, groups []uint16, lanes *[groupSize]byte)
