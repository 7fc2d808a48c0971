package interp

import (
	"errors"
	"slices"
)

// table is a dict or a set: entries in their order of insertion, chained from buckets.
type table struct {
	// entries has gaps, with unbound keys, where some were deleted.
	entries []entry
	// buckets is nil in a table so small that a search looks at every entry.
	buckets []link
	live    int
	// keySteps is the price of hashing all the keys.
	keySteps int
	load     *bucketCounts
	// tally may be nil. Unlike the load it has no part in the rules, and counts every key that is added.
	tally *bucketCounts
	// first is the index of the first entry that is not a gap.
	first int32
	guard guard
	// id numbers the table in an Image.
	id uint32
}

type entry struct {
	key, value Value
	// The hash of a gap is 0.
	keyHash
	next link
}

// link is the index of an entry plus one, or 0 for none.
type link int32

const (
	smallTable = 8
	// missing is the index of a key that is not in a table.
	missing = -1
	// maxKeyDepth is the library's limit on the nesting of keys that it compares.
	maxKeyDepth = 10
)

var errKeyDepth = errors.New("comparison exceeded maximum recursion depth")

func (t *table) bucket(hash uint32) *link { return &t.buckets[uint64(hash)*uint64(len(t.buckets))>>32] }

// find returns the index of a key, or missing. It pays nothing.
func (r *Run) find(t *table, key Value, hash uint32) (int, error) {
	if i := t.findQuickly(key, hash); i != unsure {
		return i, nil
	}
	return r.findSlowly(t, key, hash)
}

func (r *Run) findSlowly(t *table, key Value, hash uint32) (int, error) {
	if t.buckets == nil {
		for i := range t.entries {
			if e := &t.entries[i]; e.hash == hash {
				if same, err := r.sameKey(e.key, key, maxKeyDepth); same || err != nil {
					return i, err
				}
			}
		}
		return missing, nil
	}
	for at := *t.bucket(hash); at != 0; {
		e := &t.entries[at-1]
		if e.hash == hash {
			if same, err := r.sameKey(e.key, key, maxKeyDepth); same || err != nil {
				return int(at - 1), err
			}
		}
		at = e.next
	}
	return missing, nil
}

// unsure is what findQuickly returns if it takes findSlowly to tell.
const unsure = -2

// findQuickly looks at the first key with the same hash, and knows the common kinds of key.
func (t *table) findQuickly(key Value, hash uint32) int {
	i := 0
	if t.buckets == nil {
		for i < len(t.entries) && t.entries[i].hash != hash {
			i++
		}
		if i == len(t.entries) {
			return missing
		}
	} else {
		for i = int(*t.bucket(hash)) - 1; i != missing && t.entries[i].hash != hash; {
			i = int(t.entries[i].next) - 1
		}
		if i == missing {
			return missing
		}
	}
	switch found := t.entries[i].key; {
	case found.scalar() || key.scalar() || uint32(found.n) != uint32(key.n):
		if found == key {
			return i
		}
	case kind(key.n&kindMask) == kindString:
		if found.p == key.p || found.text() == key.text() {
			return i
		}
	case kind(key.n&kindMask) == kindWide:
		if found.wide() == key.wide() {
			return i
		}
	case kind(key.n&kindMask) == kindTuple:
		// A tuple that is cheap to hash cannot be nested too deep to compare.
		if found.p == key.p && t.entries[i].steps <= hashSteps*maxKeyDepth {
			return i
		}
		for j := range key.length() {
			a, b := key.tupleItem(j), found.tupleItem(j)
			if (a != b || !a.scalar()) && !surelyEqual(a, b, maxKeyDepth/2) {
				return unsure
			}
		}
		return i
	}
	return unsure
}

// surelyEqual may say no for equal keys of different kinds, of rare ones, or with tuples more than depth deep.
func surelyEqual(x, y Value, depth int) bool {
	if x.scalar() || y.scalar() || uint32(x.n) != uint32(y.n) {
		return x == y
	}
	switch kind(x.n & kindMask) {
	case kindString:
		return x.text() == y.text()
	case kindWide:
		return x.wide() == y.wide()
	case kindBig:
		return x.n == y.n && slices.Equal(x.words(), y.words())
	case kindTuple:
		for i := range x.length() {
			a, b := x.tupleItem(i), y.tupleItem(i)
			if depth == 0 || (a != b || !a.scalar()) && !surelyEqual(a, b, depth-1) {
				return false
			}
		}
		return true
	}
	return false
}

// field returns nil unless a small table has the very string for a key, as a record has the constants that name its fields.
func (t *table) field(name Value) *entry {
	if t.buckets == nil && name.is(kindString) {
		for i := range t.entries {
			if e := &t.entries[i]; e.key == name {
				return e
			}
		}
	}
	return nil
}

func (r *Run) sameKey(x, y Value, depth int) (bool, error) {
	xKind, yKind := x.kind(), y.kind()
	switch {
	case xKind == kindString && yKind == kindString:
		return x.text() == y.text(), nil
	case xKind == kindInt && yKind == kindInt:
		return x.n == y.n, nil
	case !xKind.isTuple() || !yKind.isTuple():
		return r.equalAtoms(x, y), nil
	case x.length() != y.length():
		return false, nil
	case depth <= 1 && x.length() > 0:
		return false, errKeyDepth
	}
	for i := range x.length() {
		a, b := r.item(x, i), r.item(y, i)
		if a == b && a.scalar() {
			continue
		}
		if same, err := r.sameKey(a, b, depth-1); !same {
			return false, err
		}
	}
	return true, nil
}

// add appends a key that is not in the table.
func (h *heap) add(t *table, key, value Value, hash keyHash) {
	if len(t.entries) == cap(t.entries) {
		h.resize(t, roomAfter(t.live))
	}
	n := len(t.entries)
	t.entries = t.entries[:n+1]
	e := &t.entries[n]
	e.key, e.value, e.keyHash = key, value, hash
	t.live++
	t.keySteps += int(hash.steps)
	if t.buckets != nil {
		bucket := t.bucket(hash.hash)
		e.next, *bucket = *bucket, link(n+1)
	}
	if t.tally != nil {
		t.tally.count(hash)
	}
}

// roomAfter is the room of a full table that grows. One of middling size grows fastest, since that is cheap.
func roomAfter(live int) int {
	if live >= smallTable && live <= 512 {
		return 4 * live
	}
	return max(4, 2*live)
}

// resize closes the gaps, and leaves room for so many entries in all.
func (h *heap) resize(t *table, room int) {
	old := t.entries[t.first:]
	t.first, t.buckets = 0, nil
	t.entries = h.entries.take(room)[:0]
	if room > smallTable {
		t.buckets = h.links.take(2 * room)
		clear(t.buckets)
	}
	if len(old) == t.live {
		t.entries = append(t.entries, old...)
	} else {
		for i := range old {
			if old[i].hash != 0 {
				t.entries = append(t.entries, old[i])
			}
		}
	}
	if t.buckets != nil {
		for i := range t.entries {
			e := &t.entries[i]
			bucket := t.bucket(e.hash)
			e.next, *bucket = *bucket, link(i+1)
		}
	}
}

// remove deletes the entry at an index, which may move the others.
func (h *heap) remove(t *table, index int) {
	e := &t.entries[index]
	if t.buckets != nil {
		at := t.bucket(e.hash)
		for *at != link(index+1) {
			at = &t.entries[*at-1].next
		}
		*at = e.next
	}
	t.keySteps -= int(e.steps)
	*e = entry{}
	t.live--
	for len(t.entries) > int(t.first) && t.entries[len(t.entries)-1].hash == 0 {
		t.entries = t.entries[:len(t.entries)-1]
	}
	for int(t.first) < len(t.entries) && t.entries[t.first].hash == 0 {
		t.first++
	}
	// Loops pass over gaps for free, so there may not be many.
	if len(t.entries) > 4*t.live+16 {
		h.resize(t, 2*t.live)
	}
}

func (t *table) clear() { t.entries, t.buckets, t.live, t.keySteps, t.first = nil, nil, 0, 0, 0 }

func (h *heap) cloneTable(t *table) *table { return h.cloneWithRoom(t, 0) }

// cloneWithRoom returns a clone that can take so many more keys before it grows.
func (h *heap) cloneWithRoom(t *table, more int) *table {
	clone, n := h.newTable(), len(t.entries)
	clone.live, clone.keySteps, clone.first = t.live, t.keySteps, t.first
	if t.buckets != nil && len(t.buckets) <= 8*t.live && len(t.buckets) >= n+more {
		clone.entries, clone.buckets = h.entries.take(n + more)[:n], h.links.take(len(t.buckets))
		copy(clone.entries, t.entries)
		copy(clone.buckets, t.buckets)
	} else {
		clone.entries = t.entries
		h.resize(clone, t.live+more)
	}
	return clone
}

// all yields the entries. The table must not change meanwhile.
func (t *table) all(yield func(*entry) bool) {
	for i := range t.entries {
		if e := &t.entries[i]; e.hash != 0 && !yield(e) {
			return
		}
	}
}

// flatten returns the keys of a set, or the keys and values of a dict in turn.
func (v Value) flatten() []Value {
	dict := v.is(kindDict)
	items := make([]Value, 0, 2*v.size())
	for e := range v.table().all {
		items = append(items, e.key)
		if dict {
			items = append(items, e.value)
		}
	}
	return items
}
