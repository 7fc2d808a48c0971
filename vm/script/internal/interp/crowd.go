package interp

import (
	"math/bits"
	"slices"
)

// By the rules a dict or set is slow when its keys share their priced hashes, as
// multiples of 2**32 or floats below 1 do. A large table has a crowd beside it that
// counts the keys of each bucket, and a search pays for its bucket.
const (
	largeTable = 128
	// freeCrowd is far above what keys that spread well ever reach.
	freeCrowd = 32
)

type crowd struct {
	counts []link
	// room is how many more keys it takes before the counts are made anew.
	room int
	// peak is the most keys seen.
	peak int

	// The crowd of a global is shared. It has no room and never changes, and each
	// run that uses it pays for the counting. index numbers it in its program.
	shared bool
	index  int
}

func (h *heap) newCrowd(keys int) *crowd {
	counts := h.links.take(1 << bits.Len(uint(keys/8)))
	clear(counts)
	return &crowd{counts: counts, room: keys, peak: keys}
}

func (c *crowd) bucket(key keyHash) *link { return &c.counts[int(key.priced)&(len(c.counts)-1)] }

// toll is the price of passing the others in a key's bucket, each of which may
// take as long to compare as this key takes to hash. The crowd may be nil.
func (c *crowd) toll(key keyHash) int {
	if c == nil || *c.bucket(key) <= freeCrowd {
		return 0
	}
	return int(min(int64(*c.bucket(key)-freeCrowd)*int64(key.steps), enormous) / 2)
}

// join counts the keys of a table, and returns the tolls that they meet on their way in.
func (c *crowd) join(t *table) (tolls int) {
	for e := range t.all {
		tolls = min(tolls+c.toll(e.keyHash), enormous)
		*c.bucket(e.keyHash)++
	}
	return tolls
}

// takesFreely reports whether the sources are tables whose keys meet no toll in an empty
// crowd, even if all are distinct. That is the usual case, and quick to tell.
func (c *crowd) takesFreely(sources []Value) bool {
	defer clear(c.counts)
	counts := c.counts
	for _, source := range sources {
		if !source.kind().isTable() {
			return false
		}
		for e := range source.table().all {
			counts[int(e.priced)&(len(counts)-1)]++
		}
	}
	return slices.Max(counts) <= freeCrowd
}

// walkSteps is the price of going over the keys of a table and hashing each.
func (t *table) walkSteps() int { return iterateSteps + t.live + t.keySteps }

// crowdOf returns nil for a table that is small.
func (r *Run) crowdOf(t *table) *crowd {
	if t.live < largeTable {
		return nil
	}
	return r.crowdOfLarge(t)
}

func (r *Run) crowdOfLarge(t *table) *crowd {
	old := t.crowd
	switch {
	case old != nil && old.room > 0:
		return old
	case r.epoch == inspecting:
		return nil
	case old != nil && old.shared:
		if old.index >= len(r.counted) {
			r.counted = append(r.counted, make([]bool, r.program.crowds-len(r.counted))...)
		}
		if !r.counted[old.index] {
			r.counted[old.index] = true
			r.spend(t.walkSteps())
		}
		return old
	}
	r.spend(t.walkSteps())
	t.crowd = r.newCrowd(t.live)
	t.crowd.join(t)
	if old != nil {
		t.crowd.peak = max(t.crowd.peak, old.peak)
	}
	return t.crowd
}

// payToSweep pays for going over all the buckets of a table.
func (r *Run) payToSweep(t *table) {
	n := largeTable
	r.crowdOf(t)
	if t.crowd != nil {
		n = 2 * t.crowd.peak
	}
	r.spend(n / 4)
}

// payToFindEach pays for looking for every item of keys in a table.
func (r *Run) payToFindEach(t *table, keys Value) {
	if !keys.kind().isTable() {
		r.each(keys, func(key Value) {
			c := r.crowdOf(t)
			r.spend(c.toll(r.hashKey(key)))
		})
		return
	}
	steps := keys.table().walkSteps()
	if keys.size() > 0 && r.crowdOf(t) != nil {
		for e := range keys.table().all {
			steps += t.crowd.toll(e.keyHash)
		}
	}
	r.spend(steps)
}

func (r *Run) payToSearch(t *table, keys Value) {
	r.payToSweep(t)
	if keys.iterable() {
		r.payToFindEach(t, keys)
	}
}
