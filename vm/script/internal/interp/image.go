package interp

import (
	"fmt"

	"botarcade/vm"
)

const (
	maxMemoryBytes = 8 << 20
	maxMemoryDepth = 10_000
	// maxHashingSteps bounds the price of the keys in a memory. Ordinary keys never come near it.
	maxHashingSteps = 5_000_000

	keptEntryBytes     = 64
	keptContainerBytes = 64
)

// Image is a bot's memory between turns. Nothing changes it, so clones share it
// and inspectors read it freely. nil is the empty memory.
type Image struct {
	root Value
	// immutable is indexed by the ids of the containers. It is true for a tuple
	// that holds no list, dict or set, and which turns can therefore share.
	immutable []bool
	bytes     int
}

// Bytes returns the size of the memory, as the limit counts it.
func (m *Image) Bytes() int {
	if m == nil {
		return 0
	}
	return m.bytes
}

// Rows lays out the memory for a person.
func (m *Image) Rows() []vm.Node {
	if m == nil {
		return nil
	}
	return m.root.Rows()
}

type capturer struct {
	Image
	turn *Run
	// keeper pays for hashing, and has a heap that holds nothing but the image.
	keeper *Run
	seen   copies
}

// Capture makes the image of a memory, keeping its aliases and cycles.
func (r *Run) Capture(memory Value) (*Image, error) {
	if memory.size() == 0 {
		return nil, nil
	}
	c := &capturer{turn: r, keeper: NewRun(r.ctx, r.program, maxHashingSteps), seen: copies{heap: &r.heap}}
	c.keeper.epoch = frozen
	if err := c.keeper.do(func() { c.root = c.keep(memory, 0) }); err != nil {
		if c.keeper.used() > maxHashingSteps {
			return nil, fmt.Errorf("%w: the keys in `memory` take too long to hash", ErrSteps)
		}
		return nil, err
	}
	return new(c.Image), nil
}

func (c *capturer) count(bytes int) {
	c.bytes += bytes
	if c.bytes > maxMemoryBytes {
		c.keeper.fail("%w: `memory` holds more than %d MiB", ErrMemory, maxMemoryBytes>>20)
	}
}

func (c *capturer) keep(value Value, depth int) Value {
	switch k := value.kind(); {
	case value.scalar():
	case k.isText():
		c.count(itemBytes + value.length())
		kept, text := c.keeper.newText(k, value.length())
		copy(text, value.text())
		return kept.withUpper(value.upper())
	case k == kindTuple && value.length() == 0:
		return emptyTuple
	case k.isContainer():
		return c.keepContainer(value, depth)
	case k.isInteger():
		c.count(32 + value.bits()/8)
		return c.keeper.cloneInteger(value)
	case k == kindRange:
		s := value.span()
		return c.keeper.newRange(s.start, s.stop, s.step)
	case k == kindFunction:
		if value.function().heap != nil {
			c.keeper.fail("`memory` cannot keep %s, which was made during a turn: define it at the top level", value.function())
		}
	case value.typeName() != "range":
		c.keeper.fail("`memory` cannot keep a value of type %s: it takes numbers, strings, lists, tuples, dicts and sets", value.typeName())
	}
	return value
}

func (c *capturer) keepContainer(value Value, depth int) Value {
	if kept := c.seen.get(value); kept.bound() {
		return kept
	}
	if depth > maxMemoryDepth {
		c.keeper.fail("%w: `memory` is nested more than %d deep", ErrMemory, maxMemoryDepth)
	}
	k, id := value.kind(), uint32(len(c.immutable))
	c.immutable = append(c.immutable, false)
	if k.isTable() {
		c.payToHash(value.table())
		c.count(keptContainerBytes + keptEntryBytes*value.size())
		t := c.keeper.cloneTable(value.table())
		t.id = id
		c.seen.put(value, pointerValue(k, t))
		for e := range t.all {
			if !e.key.scalar() || !e.value.scalar() {
				e.key = c.keep(e.key, depth+1)
				e.value = c.keep(e.value, depth+1)
			}
		}
		return pointerValue(k, t)
	}
	c.count(keptContainerBytes + itemBytes*value.size())
	items := c.keeper.cloneItems(c.turn.itemsOf(value))
	kept := c.keeper.newSequence(k, items)
	if k == kindList {
		kept.list().id = id
	} else {
		kept = kept.withUpper(id)
	}
	c.seen.put(value, kept)
	immutable := k != kindList
	for i, item := range items {
		if !item.scalar() {
			items[i] = c.keep(item, depth+1)
			immutable = immutable && c.isImmutable(items[i])
		}
	}
	c.immutable[id] = immutable
	return kept
}

func (m *Image) isImmutable(v Value) bool {
	if v.is(kindTuple) && v.length() > 0 {
		return m.immutable[v.upper()]
	}
	return !v.kind().isMutable()
}

// payToHash charges what it takes by the rules to insert the keys into a new table.
func (c *capturer) payToHash(t *table) {
	c.keeper.spend(t.walkSteps())
	if t.live > freeBucketLoad {
		c.keeper.spend(c.turn.newBucketCounts(t.live).join(t))
	}
}

// Thaw builds a private, mutable memory from an image.
func (r *Run) Thaw(m *Image) Value {
	if m == nil {
		return pointerValue(kindDict, r.newTable())
	}
	t := thawer{Image: m, heap: &r.heap, made: make([]Value, len(m.immutable))}
	return t.thaw(m.root)
}

type thawer struct {
	*Image
	*heap
	// made holds the containers made so far, by id.
	made []Value
}

// thaw takes a container that is not immutable.
func (t *thawer) thaw(value Value) Value {
	k, id := value.kind(), value.upper()
	if k == kindList {
		id = value.list().id
	} else if k.isTable() {
		id = value.table().id
	}
	if t.made[id].bound() {
		return t.made[id]
	}
	if k.isTable() {
		clone := t.cloneTable(value.table())
		t.made[id] = pointerValue(k, clone)
		for e := range clone.all {
			t.replace(&e.value)
		}
	} else {
		items := t.cloneItems(contentsOf(value))
		t.made[id] = t.newSequence(k, items)
		for i := range items {
			t.replace(&items[i])
		}
	}
	return t.made[id]
}

func (t *thawer) replace(item *Value) {
	if !item.scalar() && !t.isImmutable(*item) {
		*item = t.thaw(*item)
	}
}
