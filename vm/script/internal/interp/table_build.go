package interp

// payToBuild pays for a new table that may come to hold the items of all the sources.
// If it is wanted it returns the set of those items, or nil if one cannot be a key.
func (r *Run) payToBuild(wanted bool, sources ...Value) *table {
	n := 0
	for _, source := range sources {
		n = min(n+r.lengthOf(source), enormous)
	}
	r.allocate(tableBytes + product(n, entryBytes))

	b := tableBuilder{Run: r, wanted: wanted, valid: true}
	if n >= largeTable {
		b.load = r.newBucketCounts(n)
		if r.spreadsEvenly(b.load, sources) {
			b.load = nil
		}
	}
	for i, source := range sources {
		switch {
		case source.kind().isTable():
			b.addTable(source, i == len(sources)-1)
		case source.iterable():
			b.addItems(source)
		default:
			b.valid = false
		}
	}
	if !b.valid || !wanted {
		return nil
	}
	return b.own(0)
}

// insertSteps is the price of a key in a table that is built, apart from its hash.
const insertSteps = 6

// tableBuilder tries keys out in a set, since a repeated key adds nothing to the load.
type tableBuilder struct {
	*Run
	// load is nil if no key can have a collision cost.
	load *bucketCounts
	// distinct holds the keys so far. While borrowed, it is the first source itself.
	distinct                *table
	borrowed, wanted, valid bool
}

// own returns the set of the keys so far, to which n more may be added.
func (b *tableBuilder) own(n int) *table {
	if b.distinct == nil {
		b.distinct = b.newTable()
		b.resize(b.distinct, min(n, 1024))
	} else if b.borrowed {
		b.distinct, b.borrowed = b.cloneWithRoom(b.distinct, n), false
	}
	return b.distinct
}

func (b *tableBuilder) addTable(source Value, last bool) {
	t := source.table()
	b.spend(t.walkSteps() + insertSteps*t.live)
	switch {
	case b.load == nil && !b.wanted:
	case (b.distinct == nil || b.distinct.live == 0) && (source.is(kindSet) || !b.wanted):
		b.distinct, b.borrowed = t, true
		if b.load != nil {
			b.spend(b.load.join(t))
		}
	default:
		keep := b.wanted || !last
		if keep {
			b.own(t.live)
		}
		for e := range t.all {
			b.addKey(e.key, e.keyHash, keep)
		}
	}
}

func (b *tableBuilder) addItems(source Value) {
	needed := b.wanted || b.load != nil
	if needed && source.size() != 0 {
		b.own(max(0, source.size()))
	}
	var c cursor
	b.iterate(&c, source)
	if source.is(kindList) && b.load == nil {
		c.index = uint64(b.addInts(source.list().items, needed))
	}
	for key := b.next(&c); key.bound(); key = b.next(&c) {
		b.spend(1 + insertSteps)
		h := b.hashKey(key)
		if needed {
			b.addKey(key, h, true)
		}
	}
	b.close(&c)
}

// addInts takes the items up to the first that is no int64, and returns how many that is.
func (b *tableBuilder) addInts(items []Value, needed bool) (n int) {
	for ; n < len(items) && items[n].isInt(); n++ {
		b.spend(1 + insertSteps + hashSteps)
		if !needed {
			continue
		}
		key, h := items[n], hashOfInt(items[n])
		switch b.distinct.findQuickly(key, h.hash) {
		case missing:
			b.add(b.distinct, key, none, h)
		case unsure:
			b.addKey(key, h, true)
		}
	}
	return n
}

func (b *tableBuilder) addKey(key Value, h keyHash, keep bool) {
	b.spend(b.load.collisionCost(h))
	if index, err := b.find(b.distinct, key, h.hash); h.hash == 0 || err != nil {
		b.valid = false
	} else if index == missing {
		if keep {
			b.add(b.distinct, key, none, h)
		}
		if b.load != nil {
			b.load.count(h)
		}
	}
}
