package interp

import (
	"slices"
	"unsafe"
)

// maxDetached bounds the work of Detach. For more, it is quicker to keep the slabs.
const maxDetached = 20_000

// Detach replaces the variables of calls, and other values, with copies that outlast
// the release of the run's memory. If they are too large it changes nothing, and returns false.
func (r *Run) Detach(calls []Call, others ...*Value) bool {
	return r.newCopier(new(heap), maxDetached).replaceRoots(calls, others)
}

// copier copies what a debugger shows of a run, with its aliases and cycles.
type copier struct {
	*heap
	copies copies
	// previous is nil unless the copy is a snapshot, which shares what it can.
	previous *copies
	// ofTheTurn holds the containers that are no globals, though they may be frozen.
	ofTheTurn   map[Value]bool
	work, limit int
}

// holderWork is the work of copying a value that holds others. Every two of those add one.
const holderWork = 8

func (r *Run) newCopier(to *heap, limit int) *copier {
	c := &copier{heap: to, copies: copies{heap: &r.heap}, ofTheTurn: map[Value]bool{}, limit: limit}
	for _, m := range r.mirrors {
		c.ofTheTurn[m.ours] = true
		c.work += holderWork
	}
	return c
}

func (c *copier) replaceRoots(calls []Call, others []*Value) bool {
	copied := slices.Clone(calls)
	for i, call := range calls {
		locals := c.cloneItems(unsafe.Slice((*Value)(call.locals), call.fn.code.locals))
		c.work += holderWork + len(locals)/2
		c.replace(locals, 0)
		copied[i].locals = unsafe.Pointer(unsafe.SliceData(locals))
		copied[i].fn = c.copy(pointerValue(kindFunction, call.fn), 0).function()
	}
	values := make([]Value, len(others))
	for i, other := range others {
		values[i] = c.copy(*other, 0)
	}
	if c.work > c.limit {
		return false
	}
	copy(calls, copied)
	for i, other := range others {
		*other = values[i]
	}
	return true
}

func (c *copier) replace(items []Value, depth int) {
	for i, item := range items {
		if !item.scalar() {
			items[i] = c.copy(item, depth+1)
		}
	}
}

func (c *copier) copy(v Value, depth int) Value {
	k := v.kind()
	switch {
	case c.work > c.limit, c.previous != nil && isConstant(v, 2):
		return v
	case k.isText():
		c.work += 2
		return textValue(k, v.lastingText())
	case v.bits() > 0:
		return c.cloneInteger(v)
	case k == kindRange:
		return pointerValue(k, new(*v.span()))
	case k == kindFunction && v.function().heap == nil, k == kindBuiltin && v.builtin().heap == nil,
		k.isMutable() && *guardOf(v) == frozen && !c.ofTheTurn[v],
		!v.needsCopy() && k != kindFunction && k != kindBuiltin && k != kindCell:
		return v
	}
	if made := c.copies.get(v); made.bound() {
		return made
	}
	c.work += holderWork + max(0, v.size())/2
	if k.isTable() && c.previous == nil {
		c.work += v.size() // stop before a large table is cloned in vain
	}
	if depth > maxMemoryDepth {
		c.work += c.limit
	}
	if c.work > c.limit {
		return v
	}
	var earlier Value
	if c.previous != nil {
		earlier = c.previous.get(v)
	}
	if isUnchanged(v, earlier) {
		return c.record(v, earlier)
	}
	return c.copyHolder(v, earlier, depth)
}

func (c *copier) record(original, made Value) Value {
	c.copies.put(original, made)
	return made
}

// owner is the heap of a copied function. A snapshot's is still in the run's memory.
func (c *copier) owner() *heap {
	if c.previous == nil {
		return nil
	}
	return c.heap
}

// copyHolder copies a value that holds others. It is recorded first, since they may hold it in turn.
// earlier is the copy of it in the previous snapshot, if any.
func (c *copier) copyHolder(v, earlier Value, depth int) (made Value) {
	switch k := v.kind(); k {
	case kindCell:
		made = c.record(v, c.newCell(Value{}))
		*made.cell() = c.copy(*v.cell(), depth+1)
	case kindBuiltin:
		made = c.record(v, pointerValue(k, new(*v.builtin())))
		method := made.builtin()
		method.receiver, method.heap = c.copy(method.receiver, depth+1), c.owner()
	case kindFunction:
		made = c.record(v, pointerValue(k, new(*v.function())))
		fn := made.function()
		fn.defaults, fn.free, fn.heap = slices.Clone(fn.defaults), slices.Clone(fn.free), c.owner()
		c.replace(fn.defaults, depth)
		for i, cell := range fn.free {
			fn.free[i] = c.copy(pointerValue(kindCell, cell), depth+1).cell()
		}
	case kindDict, kindSet:
		made = c.record(v, pointerValue(k, c.cloneTable(v.table())))
		c.replaceEntries(made.table().entries, earlier, depth)
	default:
		items := c.cloneItems(contentsOf(v))
		made = c.record(v, c.newSequence(k, items))
		c.replace(items, depth)
	}
	return made
}

// replaceEntries passes over those that the earlier copy of their table shares with the run.
func (c *copier) replaceEntries(entries []entry, earlier Value, depth int) {
	var shared []entry
	if earlier.bound() {
		shared = earlier.table().entries
	}
	for i := range entries {
		e := &entries[i]
		if i >= len(shared) || e.key != shared[i].key || e.value != shared[i].value {
			e.key, e.value = c.copy(e.key, depth+1), c.copy(e.value, depth+1)
		}
	}
}
