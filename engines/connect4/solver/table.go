package solver

import "math/bits"

// entry is what the table knows of one position. From the top: the part of the
// scrambled key that the bucket's index leaves open, the logarithm of the work
// that the entry saves, and both bounds. An unused entry is 0.
type entry uint64

const (
	boundBits = 6
	boundMask = 1<<boundBits - 1
	boundBias = 32
	workShift = 2 * boundBits
	workMask  = 1<<6 - 1
	tagShift  = workShift + 6

	// minIndexBits makes index and tag together hold every bit of a key.
	minIndexBits = keyBits - (64 - tagShift)
)

func (e entry) bounds() Bounds {
	return Bounds{Low: int(e&boundMask) - boundBias, High: int(e>>boundBits&boundMask) - boundBias}
}

func (e entry) work() entry { return e & (workMask << workShift) }

type bucket [4]entry

const (
	bucketShift = 5
	bucketBytes = 1 << bucketShift
)

// table remembers bounds by position. It may forget, but it never confuses two
// positions: keys are scrambled one-to-one and kept whole.
type table struct {
	buckets []bucket
	shift   uint
}

// newTable makes the largest table that fits in the given size, or else the smallest there is.
func newTable(bytes int) table {
	indexBits := max(bits.Len(uint(max(bytes, 0)/bucketBytes))-1, minIndexBits)
	buckets := make([]bucket, 1<<indexBits)
	preferHugePages(buckets)
	return table{buckets: buckets, shift: uint(keyBits - indexBits)}
}

// slot is where a position belongs in the table.
type slot struct {
	bucket *bucket
	tag    entry
}

// scrambler is odd, so that multiplying by it permutes the keys.
const scrambler = 0x9e3779b97f4a7c15

func (t *table) slot(key uint64) slot {
	scrambled := key * scrambler & (1<<keyBits - 1)
	return slot{&t.buckets[scrambled>>(t.shift&63)], entry(scrambled << tagShift)}
}

// load returns the position's entry, or 0.
func (s slot) load() entry {
	var found entry
	b := s.bucket
	if e := b[0]; e^s.tag < 1<<tagShift {
		found = e
	}
	if e := b[1]; e^s.tag < 1<<tagShift {
		found |= e
	}
	if e := b[2]; e^s.tag < 1<<tagShift {
		found |= e
	}
	if e := b[3]; e^s.tag < 1<<tagShift {
		found |= e
	}
	return found
}

// store records bounds that took so many nodes to find. A new position takes
// the place of the one in its bucket that was cheapest.
func (s slot) store(b Bounds, nodes uint64) {
	work := entry(bits.Len64(nodes)) << workShift
	victim := &s.bucket[0]
	for i := range s.bucket {
		e := &s.bucket[i]
		if *e^s.tag < 1<<tagShift {
			victim, work = e, max(work, e.work())
			break
		}
		if e.work() < victim.work() {
			victim = e
		}
	}
	// Old work fades, or a full table would have no room for the present search.
	if e := &s.bucket[s.tag>>40%4]; e.work() > 1<<workShift {
		*e -= 1 << workShift
	}
	*victim = s.tag | work | entry(b.High+boundBias)<<boundBits | entry(b.Low+boundBias)
}
