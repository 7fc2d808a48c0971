package sweep

import (
	"math/bits"

	"golang.org/x/sys/cpu"
)

// kernels lists those that this CPU can run, the fastest last.
func kernels() []kernel {
	all := []kernel{portableKernel{}}
	if x := &cpu.X86; x.HasAVX2 {
		all = append(all, avx2Kernel{})
		if x.HasAVX512BW && x.HasAVX512VL && x.HasAVX512VBMI && x.HasAVX512BITALG {
			all = append(all, avx512Kernel{})
		}
	}
	return all
}

// vectorTables is what the assembly looks up.
type vectorTables struct {
	// planes maps a value to its bit in each plane.
	planes [planes][64]byte
	// lowOnes and highOnes map a half of a plane to its first clear bit, or to 255.
	lowOnes, highOnes [16]byte
}

var vectors = func() (t vectorTables) {
	for value := range window {
		t.planes[value/8][value] = 1 << (value % 8)
	}
	for half := range 15 {
		t.lowOnes[half] = byte(bits.TrailingZeros8(^byte(half)))
		t.highOnes[half] = 4 + t.lowOnes[half]
	}
	t.lowOnes[15], t.highOnes[15] = 255, 255
	return t
}()

type avx2Kernel struct{}

func (avx2Kernel) pack(packed, values []byte) {
	_ = packed[len(values)/chunkValues*chunkBytes-1]
	packAVX2(&packed[0], values)
}

func (avx2Kernel) unpack(values []byte, from source, ahead *byte) {
	unpackAVX2(values, from.packed, ahead, from.xor)
}

func (avx2Kernel) transpose(to []byte, toStride int, from []byte, fromStride int) {
	_, _ = to[(lanes-1)*toStride+lanes-1], from[(lanes-1)*fromStride+lanes-1]
	transposeAVX2(&to[0], toStride, &from[0], fromStride, nextSquare(toStride), nextSquare(fromStride))
}

// nextSquare tells how far on the next square lies, in a panel or along rows.
func nextSquare(stride int) int {
	if stride == lanes {
		return lanes * lanes
	}
	return lanes
}

func (avx2Kernel) mark(seen []byte, sources, ahead []source, offset int, base byte) {
	markAVX2(seen, sources, ahead, offset, &vectors, base)
}

func (avx2Kernel) settle(t *tile) {
	settleAVX2(t, &vectors, 0)
	settleAVX2(t, &vectors, lanes/2)
}

// avx512Kernel leaves to AVX2 what only moves memory.
type avx512Kernel struct{ avx2Kernel }

func (avx512Kernel) mark(seen []byte, sources, ahead []source, offset int, base byte) {
	markAVX512(seen, sources, ahead, offset, &vectors, base)
}

func (avx512Kernel) settle(t *tile) { settleAVX512(t, &vectors) }

//go:noescape
func packAVX2(packed *byte, values []byte)

//go:noescape
func unpackAVX2(values []byte, packed, ahead *byte, xor byte)

// transposeAVX2 prefetches the squares at the offsets toNext and fromNext.
//
//go:noescape
func transposeAVX2(to *byte, toStride int, from *byte, fromStride int, toNext, fromNext int)

//go:noescape
func markAVX2(seen []byte, sources, ahead []source, offset int, tables *vectorTables, base byte)

// settleAVX2 does 32 lanes, from the one given.
//
//go:noescape
func settleAVX2(t *tile, tables *vectorTables, lane int)

//go:noescape
func markAVX512(seen []byte, sources, ahead []source, offset int, tables *vectorTables, base byte)

//go:noescape
func settleAVX512(t *tile, tables *vectorTables)
