package interp

import "math/bits"

// By the rules a dict or set is slow when its keys share their priced hashes, as
// multiples of 2**32 or floats below 1 do. A large table has a crowd beside it that
// counts the keys of each bucket, and a search pays for its bucket.
const (
	largeTable = 128
	// freeCrowd is far above what keys that spread well ever reach.
	freeCrowd = 32
)

type crowd struct {
	counts []int32
	// room is how many more keys it takes before the counts are made anew.
	room int
	// peak is the most keys seen.
	peak int

	// The crowd of a global is shared. It has no room and never changes, and each
	// run that uses it pays the steps that counting took. index numbers it in its program.
	shared       bool
	index, steps int
}

func newCrowd(keys int) *crowd {
	return &crowd{counts: make([]int32, 1<<bits.Len(uint(keys/8))), room: keys, peak: keys}
}

func (c *crowd) bucket(hash uint32) *int32 { return &c.counts[int(hash)&(len(c.counts)-1)] }

func (c *crowd) toll(hash uint32) int { return max(0, int(*c.bucket(hash))-freeCrowd) }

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
			r.spend(old.steps)
		}
		return old
	}
	t.crowd = r.count(t)
	if old != nil {
		t.crowd.peak = max(t.crowd.peak, old.peak)
	}
	return t.crowd
}

func (r *Run) count(t *table) *crowd {
	c := newCrowd(t.live)
	r.spend(iterateSteps)
	for e := range t.all {
		r.spend(1)
		*c.bucket(r.hash(e.key, 0).priced)++
	}
	return c
}

// payToHash pays for a key's hash and for passing its crowd, which may be nil.
func (r *Run) payToHash(c *crowd, key Value) hashes {
	before := r.used()
	h := r.hash(key, 0)
	if c != nil && c.toll(h.priced) > 0 {
		// Each key of the crowd may take as long to compare as this one took to hash.
		r.spend(product(c.toll(h.priced), int(r.used()-before)) / 2)
	}
	return h
}

// probe is the outcome of a search: where the key is, or what it takes to add it.
type probe struct {
	index        int
	hash, priced uint32
	// steps is what the same search costs again, or 0 if that is not known.
	steps int
}

// search pays for looking for a key. The error tells why it cannot be one.
func (r *Run) search(t *table, key Value) (p probe, err error) {
	c := t.crowd
	if t.live < largeTable {
		c = nil
	} else if c == nil || c.room <= 0 {
		c = r.crowdOfLarge(t)
	}
	p.steps = hashSteps
	switch {
	case key.isInt():
		p.hash, p.priced = spread(key.n), pricedInt(key.int())
	case key.is(kindString):
		if p.priced = key.upper(); p.priced == 0 {
			p.priced = key.textHash()
		}
		p.hash = spread(uint64(p.priced) << 16)
		if key.length() >= longKey {
			p.steps += key.length() / 16
		}
	case key.is(kindTuple):
		n := key.length()
		all, factor := tupleHashes(n)
		for i := range n {
			item := key.tupleItem(i)
			if !item.isInt() {
				return r.searchSlowly(t, c, key)
			}
			all.word, all.priced = mix(all.word)+item.n, all.priced^pricedInt(item.int())*factor
			factor += factorStep(n)
		}
		p.hash, p.priced, p.steps = spread(all.word), all.priced, hashSteps*(1+n)
	default:
		return r.searchSlowly(t, c, key)
	}
	if c != nil && c.toll(p.priced) > 0 {
		p.steps += product(c.toll(p.priced), p.steps) / 2
	}
	r.spend(p.steps)
	if p.index = t.findQuickly(key, p.hash); p.index == unsure {
		p.index, err = r.find(t, key, p.hash)
	}
	return p, err
}

func (r *Run) searchSlowly(t *table, c *crowd, key Value) (probe, error) {
	h := r.payToHash(c, key)
	if !h.hashable {
		return probe{index: missing}, r.unhashable(key)
	}
	hash := spread(h.word)
	index, err := r.find(t, key, hash)
	return probe{index: index, hash: hash, priced: h.priced}, err
}

// insert adds the key that a search has missed, and pays for the entry.
func (r *Run) insert(t *table, p probe, key, value Value) {
	r.allocateLittle(entryBytes)
	if t.live >= largeTable && t.crowd != nil {
		*t.crowd.bucket(p.priced)++
		t.crowd.room--
	}
	if key.is(kindString) {
		key = key.withUpper(p.priced)
	}
	r.add(t, key, value, p.hash)
}

// store reports whether the key was new.
func (r *Run) store(t *table, key, value Value) bool {
	p, err := r.search(t, key)
	r.mayChangeTable(t, "", "insert into")
	r.check(err)
	if p.index != missing {
		t.entries[p.index].value = value
		return false
	}
	r.insert(t, p, key, value)
	return true
}

func (r *Run) mayChangeTable(t *table, prefix, verb string) {
	if t.guard != r.epoch {
		r.refuseChange(t.guard, prefix, verb, "hash table")
	}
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
	r.each(keys, func(key Value) { r.payToHash(r.crowdOf(t), key) })
}

func (r *Run) payToSearch(t *table, keys Value) {
	r.payToSweep(t)
	if keys.iterable() {
		r.payToFindEach(t, keys)
	}
}

// payToBuild pays for a new table that may come to hold the items of all the sources.
// It returns the set of those items, or nil if one cannot be a key. The set is also
// nil if it is not wanted and the price does not depend on it.
func (r *Run) payToBuild(wanted bool, sources ...Value) *table {
	n := 0
	for _, source := range sources {
		n = min(n+r.lengthOf(source), enormous)
	}
	r.allocate(tableBytes + product(n, entryBytes))

	// A key that comes again joins no crowd, so a long list is tried out in a set.
	var c *crowd
	var distinct *table
	if n >= largeTable {
		c = newCrowd(n)
	}
	if c != nil || wanted {
		distinct = r.newTable()
		r.resize(distinct, min(n, 1024))
	}
	valid := true
	insert := func(key Value) {
		r.spend(6)
		h := r.payToHash(c, key)
		if distinct == nil {
			return
		}
		hash := spread(h.word)
		if !h.hashable {
			valid = false
		} else if index, err := r.find(distinct, key, hash); err != nil {
			valid = false
		} else if index == missing {
			r.add(distinct, key, none, hash)
			if c != nil {
				*c.bucket(h.priced)++
			}
		}
	}
	for _, source := range sources {
		if source.iterable() {
			r.each(source, insert)
		} else {
			valid = false
		}
	}
	if !valid {
		return nil
	}
	return distinct
}
