package interp

import (
	"hash/crc32"
	"math/bits"

	"go.starlark.net/starlark"
)

// A dict or set is slow when its keys share a bucket, as multiples of 2**32 or
// floats below 1 do. The library does not tell, so a large table has a crowd
// beside it that counts the keys of each bucket, and a search pays for its bucket.
const (
	largeTable = 128
	// freeCrowd is far above what keys that spread well ever reach.
	freeCrowd = 32
)

type crowd struct {
	counts []int32
	// room is how many more keys it takes before the counts are made anew.
	room int
	// peak is the most keys seen: a table never shrinks.
	peak int
}

func newCrowd(keys int) *crowd {
	return &crowd{counts: make([]int32, 1<<bits.Len(uint(keys/8))), room: keys, peak: keys}
}

func (c *crowd) bucket(hash uint32) *int32 { return &c.counts[int(hash)&(len(c.counts)-1)] }

func (c *crowd) toll(hash uint32) int { return max(0, int(*c.bucket(hash))-freeCrowd) }

func stableHash(text string) uint32 { return crc32.ChecksumIEEE([]byte(text)) }

// hash pays for hashing a key. Its result collides where the library's does, but
// is the same in every process, which the library's is not for long strings.
func (r *Run) hash(key starlark.Value, depth int) uint32 {
	r.spend(2)
	switch k := key.(type) {
	case starlark.Tuple:
		r.checkDepth(depth)
		hash, factor := uint32(0x345678), uint32(1000003)
		for _, item := range k {
			hash ^= r.hash(item, depth+1) * factor
			factor += 82520 + 2*uint32(len(k))
		}
		return hash
	case starlark.String:
		if len(k) >= 12 {
			r.scan(len(k))
			return stableHash(string(k))
		}
	case starlark.Bytes:
		return r.hash(starlark.String(k), depth)
	case starlark.Callable:
		return stableHash(k.Name())
	}
	hash, _ := key.Hash() // the operation itself reports a key that has none
	return hash
}

// crowdOf returns nil for a table that is small.
func (r *Run) crowdOf(table starlark.Value) *crowd {
	switch table.(type) {
	case *starlark.Dict, *starlark.Set:
	default:
		return nil
	}
	n := starlark.Len(table)
	if n < largeTable {
		return nil
	}
	old := r.crowds[table]
	if old != nil && old.room > 0 {
		return old
	}
	c := newCrowd(n)
	r.each(table, func(key starlark.Value) { *c.bucket(r.hash(key, 0))++ })
	if old != nil {
		c.peak = max(c.peak, old.peak)
	}
	if r.crowds == nil {
		r.crowds = map[starlark.Value]*crowd{}
	}
	r.crowds[table] = c
	return c
}

// payToHash pays for a key's hash and for passing its crowd, which may be nil.
func (r *Run) payToHash(c *crowd, key starlark.Value) uint32 {
	before := r.steps
	hash := r.hash(key, 0)
	if c != nil {
		// Each key of the crowd may take as long to compare as this one took to hash.
		r.spend(product(c.toll(hash), int(r.steps-before)) / 2)
	}
	return hash
}

// payToFind pays for one search, and returns what payForEntry needs if the key is then added.
func (r *Run) payToFind(table, key starlark.Value) (*crowd, uint32) {
	c := r.crowdOf(table)
	return c, r.payToHash(c, key)
}

func (r *Run) payForEntry(c *crowd, hash uint32) {
	r.allocate(entryBytes)
	if c != nil {
		*c.bucket(hash)++
		c.room--
	}
}

// store reports whether the key was new.
func (r *Run) store(dict *starlark.Dict, key, value starlark.Value) bool {
	c, hash := r.payToFind(dict, key)
	n := dict.Len()
	r.check(dict.SetKey(key, value))
	if dict.Len() == n {
		return false
	}
	r.payForEntry(c, hash)
	return true
}

// payToSweep pays for going over all the buckets of a table.
func (r *Run) payToSweep(table starlark.Value) {
	n := largeTable
	if r.crowdOf(table); r.crowds[table] != nil {
		n = 2 * r.crowds[table].peak
	}
	r.spend(n / 4)
}

// payToSearch pays for looking for every item of keys in a table.
func (r *Run) payToSearch(table, keys starlark.Value) {
	r.payToSweep(table)
	if _, ok := keys.(starlark.Iterable); ok {
		r.each(keys, func(key starlark.Value) { r.payToFind(table, key) })
	}
}

// payToBuild pays for a new table that may come to hold the items of all the sources.
func (r *Run) payToBuild(sources ...starlark.Value) {
	n := 0
	for _, source := range sources {
		n = min(n+r.length(source), enormous)
	}
	r.allocate(tableBytes + product(n, entryBytes))
	r.payToInsert(n, sources...)
}

func (r *Run) payToInsert(n int, sources ...starlark.Value) {
	c := newCrowd(n)
	// A key that comes again joins no crowd, so a long list is tried out in a set.
	var distinct *starlark.Set
	if n >= largeTable {
		distinct = new(starlark.Set)
	}
	insert := func(key starlark.Value) {
		r.spend(6)
		hash := r.payToHash(c, key)
		if distinct == nil {
			return
		}
		known := distinct.Len()
		if distinct.Insert(key) == nil && distinct.Len() > known {
			*c.bucket(hash)++
		}
	}
	for _, source := range sources {
		if _, ok := source.(starlark.Iterable); ok {
			r.each(source, insert)
		}
	}
}

// PayToCopy charges what it takes to insert the keys of a dict or set into a new one.
func (r *Run) PayToCopy(table starlark.Sequence) error {
	return r.do(func() {
		c := newCrowd(table.Len())
		r.each(table, func(key starlark.Value) { *c.bucket(r.payToHash(c, key))++ })
	})
}
