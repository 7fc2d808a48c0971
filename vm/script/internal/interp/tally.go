package interp

import "slices"

// spreadsEvenly reports whether the sources are tables whose keys have no collision cost in an
// empty table, even if all are distinct. That is the usual case, and quick to tell.
func (r *Run) spreadsEvenly(empty *bucketCounts, sources []Value) bool {
	largest := 0
	for i, source := range sources {
		if !source.kind().isTable() {
			return false
		}
		if source.table().live > sources[largest].table().live {
			largest = i
		}
	}
	defer clear(empty.counts)
	t := sources[largest].table()
	tally := r.tallyOf(t, len(empty.counts))
	even := tally == nil || tally.most <= freeBucketLoad
	for i, source := range sources {
		if i != largest || tally == nil {
			even = even && empty.staysFree(source.table(), tally)
		}
	}
	if !even && t.guard >= r.epoch {
		t.tally = nil // it may count keys that are gone
	}
	return even
}

// tallyOf returns bounds on how many keys of a table fall into each of so many buckets or
// fewer, or else nil. They are kept, so that `few - many` need not go over the many each time.
func (r *Run) tallyOf(t *table, buckets int) *bucketCounts {
	if t.tally != nil && len(t.tally.counts) <= buckets && 2*len(t.tally.counts) >= buckets {
		return t.tally
	}
	if t.guard < r.epoch || t.live < largeTable {
		return nil
	}
	t.tally = r.newBucketCounts(8 * (buckets - 1))
	t.tally.join(t)
	return t.tally
}

// staysFree counts the keys of a table, and reports whether their buckets stay free of cost
// even with the keys of a tally, which may be nil.
func (c *bucketCounts) staysFree(t *table, tally *bucketCounts) bool {
	for e := range t.all {
		count := c.bucket(e.keyHash)
		*count++
		if tally != nil && *count+*tally.bucket(e.keyHash) > freeBucketLoad {
			return false
		}
	}
	return tally != nil || slices.Max(c.counts) <= freeBucketLoad
}
