package block

import "unsafe"

// longWindow is how many values the AVX-512 kernel tells apart: the bits of a 32-bit lane.
const longWindow = 32

// avx512Kernel settles the values from 0 to 31 in one pass, and leaves any others to AVX2.
type avx512Kernel struct {
	avx2Kernel
	*longBuffers
}

// longBuffers holds no pointers, so that it is allocated on a cache line.
type longBuffers struct {
	// reached has, for each long vector, four times a byte a position, each for eight values.
	reached [4 * maxSize]byte
	// valueBits has the bit of each position's value, after a margin of one group.
	valueBits [groupSize + maxSize]uint32
}

func newAVX512Kernel() kernel { return &avx512Kernel{longBuffers: new(longBuffers)} }

// longTables is what the assembly looks up.
type longTables struct {
	// planes maps a value to its bit in each of four bytes.
	planes [4][longVector]byte
	// join interleaves a group's four planes.
	join [longVector]byte
	// with lists, for each set of six tokens, the numbers below 64 that have it.
	with [longVector]uint64
}

var long = func() (t longTables) {
	for value := range longWindow {
		t.planes[value/8][value] = 1 << (value % 8)
	}
	for i := range t.join {
		t.join[i] = byte(i%4*groupSize + i/4)
	}
	t.with = vectorsWith
	return t
}()

func (k *avx512Kernel) fill(out []byte, steps []step, tables *kernelTables) {
	live := firstVectors(len(out) / longVector)
	whole, partial := k.sortSteps(steps, longVector)
	clear(k.reached[:4*len(out)])
	gatherFoursAVX512(&k.reached[0], unsafe.SliceData(whole), len(whole)/4, live, &long)
	gatherAVX512(&k.reached[0], unsafe.SliceData(partial), len(partial), live, &long)
	settleAVX512(&out[0], &k.reached[0], &k.valueBits[groupSize], tables.program, &tables.pairs, &long)
	if open := openVectorsAVX2(out, longWindow); open != 0 {
		k.fillFrom(out, steps, tables, open, longWindow)
	}
}

// The routines below do what their AVX2 namesakes do, for the one long window.

//go:noescape
func gatherFoursAVX512(reached *byte, steps *step, count int, live uint64, tables *longTables)

//go:noescape
func gatherAVX512(reached *byte, steps *step, count int, live uint64, tables *longTables)

//go:noescape
func settleAVX512(out, reached *byte, valueBits *uint32, program []int16, pairs *[2]int32, tables *longTables)
