package interp

import (
	"slices"
	"unsafe"
)

// maxDetached bounds the items that Detach copies. For more, it is quicker to give up the slabs.
const maxDetached = 200_000

// Detach replaces the variables of calls, and other values, with copies that outlast
// the release of the run's memory. If they are too large it changes nothing, and returns false.
func (r *Run) Detach(calls []Call, others ...*Value) bool {
	d := &detacher{copies: copies{heap: &r.heap}, ofTheTurn: map[Value]bool{}}
	for _, m := range r.mirrors {
		d.ofTheTurn[m.ours] = true
	}
	locals := make([][]Value, len(calls))
	for i, call := range calls {
		locals[i] = d.all(unsafe.Slice((*Value)(call.locals), call.fn.code.locals), 0)
		locals[i] = append(locals[i], d.copy(pointerValue(kindFunction, call.fn), 0))
	}
	values := make([]Value, len(others))
	for i, other := range others {
		values[i] = d.copy(*other, 0)
	}
	if d.items > maxDetached {
		return false
	}
	for i := range calls {
		calls[i].locals, calls[i].fn = unsafe.Pointer(&locals[i][0]), locals[i][len(locals[i])-1].function()
	}
	for i, other := range others {
		*other = values[i]
	}
	return true
}

type detacher struct {
	heap
	copies copies
	// ofTheTurn holds the containers that are no globals, though they may be frozen.
	ofTheTurn map[Value]bool
	items     int
}

func (d *detacher) all(items []Value, depth int) []Value {
	items = d.cloneItems(items)
	d.replace(items, depth)
	return items
}

func (d *detacher) replace(items []Value, depth int) {
	for i, item := range items {
		if !item.scalar() {
			items[i] = d.copy(item, depth+1)
		}
	}
}

func (d *detacher) copy(v Value, depth int) Value {
	k := v.kind()
	switch {
	case k.isText():
		return textValue(k, v.lastingText())
	case v.bits() > 0:
		return d.cloneInteger(v)
	case k == kindRange:
		return pointerValue(k, new(*v.span()))
	case k == kindFunction && v.function().heap == nil, k == kindBuiltin && v.builtin().heap == nil,
		k.isMutable() && *guardOf(v) == frozen && !d.ofTheTurn[v],
		!v.needsCopy() && k != kindFunction && k != kindBuiltin && k != kindCell:
		return v
	}
	if made := d.copies.get(v); made.bound() {
		return made
	}
	d.items += 4 + max(0, v.size())
	if depth > maxMemoryDepth {
		d.items += maxDetached
	}
	if d.items > maxDetached {
		return none
	}
	return d.copyHolder(v, depth)
}

// copyHolder copies a value that holds others. It is recorded first, since they may hold it in turn.
func (d *detacher) copyHolder(v Value, depth int) Value {
	record := func(made Value) Value {
		d.copies.put(v, made)
		return made
	}
	switch k := v.kind(); k {
	case kindCell:
		made := record(d.newCell(Value{}))
		*made.cell() = d.copy(*v.cell(), depth+1)
	case kindBuiltin:
		method := record(pointerValue(k, new(*v.builtin()))).builtin()
		method.receiver, method.heap = d.copy(method.receiver, depth+1), nil
	case kindFunction:
		fn := record(pointerValue(k, new(*v.function()))).function()
		fn.defaults, fn.free, fn.heap = slices.Clone(fn.defaults), slices.Clone(fn.free), nil
		d.replace(fn.defaults, depth)
		for i, cell := range fn.free {
			fn.free[i] = d.copy(pointerValue(kindCell, cell), depth+1).cell()
		}
	case kindDict, kindSet:
		for e := range record(pointerValue(k, d.cloneTable(v.table()))).table().all {
			e.key, e.value = d.copy(e.key, depth+1), d.copy(e.value, depth+1)
		}
	default:
		items := d.cloneItems(contentsOf(v))
		record(d.newSequence(k, items))
		d.replace(items, depth)
	}
	return d.copies.get(v)
}
