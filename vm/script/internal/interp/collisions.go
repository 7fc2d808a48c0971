package interp

import "math/bits"

// By the rules a dict or set is slow when its keys share their priced hashes, as
// multiples of 2**32 or floats below 1 do. A large table keeps a count of the keys in
// each bucket, its load, and a search pays for the keys in its bucket.
const (
	largeTable = 128
	// freeBucketLoad is far above what keys that spread well ever reach.
	freeBucketLoad = 32
)

// bucketCounts is the load of a table.
type bucketCounts struct {
	counts []link
	// most is the largest count.
	most link
	// room is how many more keys it takes before the counts are made anew.
	room int
	// peak is the most keys seen.
	peak int

	// The load of a global is shared. It has no room and never changes, and each
	// run that uses it pays for the counting. index numbers it in its program.
	shared bool
	index  int
}

func (h *heap) newBucketCounts(keys int) *bucketCounts {
	counts := h.links.take(1 << bits.Len(uint(keys/8)))
	clear(counts)
	c := h.loads.one()
	*c = bucketCounts{counts: counts, room: keys, peak: keys}
	return c
}

func (c *bucketCounts) bucket(key keyHash) *link { return &c.counts[int(key.priced)&(len(c.counts)-1)] }

func (c *bucketCounts) count(key keyHash) {
	count := c.bucket(key)
	*count++
	c.most = max(c.most, *count)
}

// collisionCost is the price of passing the others in a key's bucket, each of which may
// take as long to compare as this key takes to hash. c may be nil.
func (c *bucketCounts) collisionCost(key keyHash) int {
	if c == nil || *c.bucket(key) <= freeBucketLoad {
		return 0
	}
	return int(min(int64(*c.bucket(key)-freeBucketLoad)*int64(key.steps), enormous) / 2)
}

// join counts the keys of a table, and returns the cost of their collisions.
func (c *bucketCounts) join(t *table) (cost int) {
	for e := range t.all {
		cost = min(cost+c.collisionCost(e.keyHash), enormous)
		c.count(e.keyHash)
	}
	return cost
}

// walkSteps is the price of going over the keys of a table and hashing each.
func (t *table) walkSteps() int { return iterateSteps + t.live + t.keySteps }

// loadOf returns nil for a table that is small.
func (r *Run) loadOf(t *table) *bucketCounts {
	if t.live < largeTable {
		return nil
	}
	return r.loadOfLarge(t)
}

func (r *Run) loadOfLarge(t *table) *bucketCounts {
	old := t.load
	switch {
	case old != nil && old.room > 0:
		return old
	case r.epoch == inspecting:
		return nil
	case old != nil && old.shared:
		if old.index >= len(r.counted) {
			r.counted = append(r.counted, make([]bool, r.program.sharedLoads-len(r.counted))...)
		}
		if !r.counted[old.index] {
			r.counted[old.index] = true
			r.spend(t.walkSteps())
		}
		return old
	}
	r.spend(t.walkSteps())
	t.load = r.newBucketCounts(t.live)
	t.load.join(t)
	if old != nil {
		t.load.peak = max(t.load.peak, old.peak)
	}
	return t.load
}

// payToSweep pays for going over all the buckets of a table.
func (r *Run) payToSweep(t *table) {
	n := largeTable
	r.loadOf(t)
	if t.load != nil {
		n = 2 * t.load.peak
	}
	r.spend(n / 4)
}

// payToFindEach pays for looking for every item of keys in a table.
func (r *Run) payToFindEach(t *table, keys Value) {
	if !keys.kind().isTable() {
		r.each(keys, func(key Value) {
			c := r.loadOf(t)
			r.spend(c.collisionCost(r.hashKey(key)))
		})
		return
	}
	steps := keys.table().walkSteps()
	if keys.table().live > 0 && r.loadOf(t) != nil && t.load.most > freeBucketLoad {
		for e := range keys.table().all {
			steps += t.load.collisionCost(e.keyHash)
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
