package interp

import (
	"math"
	"slices"
)

type list struct {
	items []Value
	guard guard
	// id numbers the list in an Image.
	id uint32
}

func (r *Run) mayChangeList(l *list, prefix, verb string) {
	if l.guard != r.epoch {
		r.refuseChange(l.guard, prefix, verb, "list")
	}
}

// append charges twice an item's size, for the room that a growing list keeps.
func (r *Run) append(l *list, value Value) {
	r.allocateLittle(2 * itemBytes)
	r.mayChangeList(l, "", "append to")
	n := len(l.items)
	if n == cap(l.items) {
		r.grow(l, 1)
	}
	l.items = l.items[:n+1]
	l.items[n] = value
}

// grow makes room for n more items.
func (h *heap) grow(l *list, n int) {
	if length := len(l.items); length+n > cap(l.items) {
		items := h.newItems(max(4, length+n, 2*length))[:length]
		copy(items, l.items)
		l.items = items
	}
}

var listMethods = map[string]implementation{
	"append": listAppend, "clear": listClear, "extend": listExtend, "index": listIndex,
	"insert": listInsert, "pop": listPop, "remove": listRemove,
}

func listAppend(r *Run, x Value, args, named []Value) Value {
	if len(args) > 0 {
		r.allocateLittle(2 * itemBytes)
	}
	if !positional(args, named, 1, 1) {
		return r.methodByLibrary("append", x, args, named)
	}
	l := x.list()
	r.mayChangeList(l, "append: ", "append to")
	r.grow(l, 1)
	l.items = append(l.items, args[0])
	return none
}

func listClear(r *Run, x Value, args, named []Value) Value {
	l := x.list()
	r.spend(len(l.items) / 8)
	if !positional(args, named, 0, 0) {
		return r.methodByLibrary("clear", x, args, named)
	}
	r.mayChangeList(l, "clear: ", "clear")
	l.items = l.items[:0]
	return none
}

func listExtend(r *Run, x Value, args, named []Value) Value {
	if l := x.list(); single(args, named).is(kindList) && l.guard == r.epoch {
		more := args[0].list().items
		r.allocateItems(2 * len(more))
		r.spend(len(more) / 2)
		r.extend(l, more)
		return none
	}
	if len(args) > 0 {
		n := r.lengthOf(args[0])
		r.allocateItems(product(n, 2))
		r.spend(n / 2)
	}
	if !positional(args, named, 1, 1) || !args[0].iterable() {
		return r.methodByLibrary("extend", x, args, named)
	}
	l := x.list()
	r.mayChangeList(l, "extend: ", "extend")
	r.extend(l, r.itemsOf(args[0]))
	return none
}

func (h *heap) extend(l *list, more []Value) {
	n := len(l.items)
	h.grow(l, len(more))
	l.items = l.items[:n+len(more)]
	moveItems(l.items[n:], more)
}

// intOrZero is how the price of a method reads an index.
func intOrZero(v Value) int {
	if v.isInt() {
		return int(max(v.int(), -enormous))
	}
	return 0
}

func (r *Run) payToShift(l *list, args []Value) {
	if len(args) == 0 {
		return
	}
	r.allocateLittle(2 * itemBytes)
	if r.program.version1 && args[0] == intValue(math.MinInt64) {
		r.spend(enormous) // its price overflowed there
	}
	if i := intOrZero(args[0]); i >= 0 {
		r.spend(max(0, len(l.items)-i) / 32)
	} else {
		r.spend(min(-i, len(l.items)) / 32)
	}
}

// clampIndex reads an index that counts from the end if it is negative.
func clampIndex(i, length int) int {
	if i < 0 {
		i += length
	}
	return min(max(i, 0), length)
}

func listInsert(r *Run, x Value, args, named []Value) Value {
	l := x.list()
	r.payToShift(l, args)
	if !positional(args, named, 2, 2) || !args[0].isInt() {
		return r.methodByLibrary("insert", x, args, named)
	}
	r.mayChangeList(l, "insert: ", "insert into")
	r.grow(l, 1)
	l.items = slices.Insert(l.items, clampIndex(intOrZero(args[0]), len(l.items)), args[1])
	return none
}

func listPop(r *Run, x Value, args, named []Value) Value {
	l := x.list()
	r.payToShift(l, args)
	i := -1
	if len(args) > 0 {
		i = intOrZero(args[0])
	}
	if i < 0 {
		i += len(l.items)
	}
	if !positional(args, named, 0, 1) || len(args) > 0 && !args[0].isInt() || i < 0 || i >= len(l.items) {
		return r.methodByLibrary("pop", x, args, named)
	}
	r.mayChangeList(l, "pop: ", "pop from")
	item := l.items[i]
	l.delete(i)
	return item
}

func (l *list) delete(i int) {
	last := len(l.items) - 1
	switch i {
	case last:
		l.items = l.items[:last]
	case 0:
		l.items = l.items[1:]
	default:
		l.items = append(l.items[:i], l.items[i+1:]...)
	}
}

func listRemove(r *Run, x Value, args, named []Value) Value {
	l, i := x.list(), -1
	if len(args) > 0 {
		i = r.indexOf(x, args[0], 0)
		r.spend(len(l.items) / 32)
	}
	if !positional(args, named, 1, 1) {
		return r.methodByLibrary("remove", x, args, named)
	}
	r.mayChangeList(l, "remove: ", "remove from")
	if i < 0 || nestedDeeply(args[0], maxKeyDepth) {
		r.methodByLibrary("remove", x, args, named)
	}
	l.delete(i)
	return none
}

func listIndex(r *Run, x Value, args, named []Value) Value {
	i := -1
	if len(args) > 0 {
		start := 0
		if len(args) > 1 {
			start = clampIndex(intOrZero(args[1]), x.size())
		}
		i = r.indexOf(x, args[0], start)
	}
	valid := positional(args, named, 1, 3) && i >= 0 && !nestedDeeply(args[0], maxKeyDepth)
	for at := 1; valid && at < len(args); at++ {
		valid = args[at].isNone() || args[at].isSmall() && (at == 1 || i < clampIndex(intOrZero(args[at]), x.size()))
	}
	if !valid {
		return r.methodByLibrary("index", x, args, named)
	}
	return intValue(int64(i))
}

// nestedDeeply reports whether the library would refuse to compare a value with an equal one.
func nestedDeeply(v Value, depth int) bool {
	var items []Value
	switch v.kind() {
	case kindTuple:
		items = v.tuple()
	case kindList:
		items = v.list().items
	case kindDict:
		items = v.flatten()
	}
	return slices.ContainsFunc(items, func(item Value) bool { return depth <= 1 || nestedDeeply(item, depth-1) })
}
