package interp

// probe is the outcome of a search: where the key is, or what it takes to add it.
type probe struct {
	index int
	keyHash
	// price is what the same search costs again.
	price int
}

// search pays for looking for a key. The error tells why it cannot be one.
func (r *Run) search(t *table, key Value) (p probe, err error) {
	c := t.load
	if t.live < largeTable {
		c = nil
	} else if c == nil || c.room <= 0 {
		c = r.loadOfLarge(t)
	}
	// The commonest keys are hashed here, and paid for at the end.
	switch {
	case key.isInt():
		p.keyHash = hashOfInt(key)
	case key.is(kindString):
		p.priced = key.upper()
		if p.priced == 0 {
			p.priced = key.textHash()
		}
		p.hash, p.steps = spread(uint64(p.priced)<<16), hashSteps+uint32(key.length()/16)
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
		p.keyHash = keyHash{spread(all.word), all.priced, uint32(hashSteps * (1 + n))}
	case key.is(kindWide):
		all := hashInteger(key)
		p.keyHash = keyHash{spread(all.word), all.priced, hashSteps}
	default:
		return r.searchSlowly(t, c, key)
	}
	p.price = int(p.steps) + c.collisionCost(p.keyHash)
	r.spend(p.price)
	p.index = t.findQuickly(key, p.hash)
	if p.index == unsure {
		p.index, err = r.findSlowly(t, key, p.hash)
	}
	return p, err
}

func (r *Run) searchSlowly(t *table, c *bucketCounts, key Value) (probe, error) {
	h := r.hashKey(key)
	r.spend(c.collisionCost(h))
	if h.hash == 0 {
		return probe{index: missing}, r.unhashable(key)
	}
	index, err := r.find(t, key, h.hash)
	return probe{index, h, int(h.steps) + c.collisionCost(h)}, err
}

// searchHashed is search for the key of another table's entry.
func (r *Run) searchHashed(t *table, e *entry) (p probe, err error) {
	p.keyHash = e.keyHash
	p.price = int(p.steps) + r.loadOf(t).collisionCost(p.keyHash)
	r.spend(p.price)
	p.index, err = r.find(t, e.key, p.hash)
	return p, err
}

// insert adds the key that a search has missed, and pays for the entry.
func (r *Run) insert(t *table, p probe, key, value Value) {
	r.allocateLittle(entryBytes)
	if t.live >= largeTable && t.load != nil {
		t.load.count(p.keyHash)
		t.load.room--
	}
	if key.is(kindString) {
		key = key.withUpper(p.priced)
	}
	r.add(t, key, value, p.keyHash)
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
