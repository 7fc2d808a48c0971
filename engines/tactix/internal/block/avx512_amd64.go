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
	clear(k.reached[:4*len(out)])
	if open := k.settle(out, steps, tables); open != 0 {
		k.fillFrom(out, steps, tables, open, longWindow)
	}
}

func (k *avx512Kernel) fillAlike(out []byte, steps, alike []step, p *packing) bool {
	clear(k.reached[:4*len(out)])
	gatherAlikeAVX512(&k.reached[0], unsafe.SliceData(alike), len(alike)/4, p.tables.liveLong, &long, p)
	return k.settle(out, steps, &p.tables) == 0
}

// settle adds the steps to reached, and returns the vectors that have values beyond the long window.
func (k *avx512Kernel) settle(out []byte, steps []step, tables *kernelTables) (open uint64) {
	live := tables.liveLong
	whole, partial := k.sortSteps(steps, longVector)
	clear(out)
	gatherFoursAVX512(&k.reached[0], unsafe.SliceData(whole), len(whole)/4, live, &long)
	gatherAVX512(&k.reached[0], unsafe.SliceData(partial), len(partial), live, &long)
	for _, s := range tables.stages {
		if len(s.program) > 0 {
			settleAVX512(&out[0], &k.reached[0], &k.valueBits[groupSize], s.program, &tables.pairs, &long)
		}
		if len(s.derived) > 0 {
			deriveAVX512(&out[0], &k.valueBits[groupSize], s.derived, tables.loose)
		}
	}
	return openVectorsAVX2(out, longWindow)
}

// gatherAlikeAVX512 marks count times four steps whose sources are stored values in p's layout.
//
//go:noescape
func gatherAlikeAVX512(reached *byte, steps *step, count int, live uint64, tables *longTables, p *packing)

// The routines below do what their AVX2 namesakes do, for the one long window.

//go:noescape
func gatherFoursAVX512(reached *byte, steps *step, count int, live uint64, tables *longTables)

//go:noescape
func gatherAVX512(reached *byte, steps *step, count int, live uint64, tables *longTables)

//go:noescape
func settleAVX512(out, reached *byte, valueBits *uint32, program []int16, pairs *[2]int32, tables *longTables)

//go:noescape
func deriveAVX512(out *byte, valueBits *uint32, derived []int16, loose *[maxSize]byte)
