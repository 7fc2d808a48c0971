package interp

import (
	"unsafe"

	"go.starlark.net/starlark"
)

const iterateSteps = 2

// span is a range.
type span struct{ start, stop, step, length int }

func (h *heap) newRange(start, stop, step int) Value {
	s := h.spans.one()
	*s = span{start: start, stop: stop, step: step}
	switch {
	case step == 0:
		panic("rangeLen: zero step") // a slice's step has overflowed, and the library says this
	case step == 1 && stop > start:
		s.length = stop - start
	case step > 0 && stop > start:
		s.length = (stop-1-start)/step + 1
	case step < 0 && start > stop:
		s.length = (start-1-stop)/-step + 1
	}
	return pointerValue(kindRange, s)
}

func (s *span) item(i int) Value { return intValue(int64(s.start + i*s.step)) }

// cursor is a loop over a value. It has the layout of two Values, and for a
// statement or a comprehension it lies among the locals.
type cursor struct {
	over  Value
	host  *hostIterator
	index uint64
}

const cursorSlots = 2

var _ [cursorSlots * valueSize]byte = [unsafe.Sizeof(cursor{})]byte{}

type hostIterator struct {
	starlark.Iterator
	item starlark.Value
}

// open starts a loop, for free. A list, dict or set cannot change until close.
func (r *Run) open(c *cursor, over Value) {
	c.over, c.index = over, 0
	switch over.kind() {
	case kindTuple, kindHostTuple, kindRange:
	case kindList:
		r.lock(&over.list().guard)
	case kindDict, kindSet:
		r.lock(&over.table().guard)
		c.index = uint64(over.table().first)
	default:
		if !over.iterable() {
			r.fail("%s value is not iterable", over.typeName())
		}
		if text, ok := over.host().(elements); ok {
			c.over = stringValue(string(text))
			return
		}
		c.host = &hostIterator{Iterator: starlark.Iterate(over.host())}
	}
}

// iterate is open at its price.
func (r *Run) iterate(c *cursor, over Value) {
	r.open(c, over)
	r.spend(iterateSteps)
}

// next returns the zero Value at the end.
func (r *Run) next(c *cursor) Value {
	i := int(c.index)
	c.index++
	switch over := c.over; kind(over.n & kindMask) {
	case kindList:
		if items := over.list().items; i < len(items) {
			return items[i]
		}
	case kindTuple:
		if i < over.length() {
			return over.tupleItem(i)
		}
	case kindHostTuple:
		if i < over.length() {
			return r.load(over.hostTuple()[i])
		}
	case kindString:
		if i < over.length() {
			return stringValue(over.text()[i : i+1])
		}
	case kindRange:
		if i < over.span().length {
			return over.span().item(i)
		}
	case kindDict, kindSet:
		for entries := over.table().entries; i < len(entries); i++ {
			if entries[i].hash != 0 {
				c.index = uint64(i + 1)
				return entries[i].key
			}
		}
	default:
		if c.host.Next(&c.host.item) {
			return r.load(c.host.item)
		}
	}
	return Value{}
}

func (r *Run) close(c *cursor) {
	switch kind(c.over.n & kindMask) {
	case kindList:
		r.unlock(&c.over.list().guard)
	case kindDict, kindSet:
		r.unlock(&c.over.table().guard)
	case kindHost:
		c.host.Done()
	}
}

// each visits the items of an iterable, at a step each.
func (r *Run) each(iterable Value, visit func(Value)) {
	var c cursor
	r.iterate(&c, iterable)
	for item := r.next(&c); item.bound(); item = r.next(&c) {
		r.spend(1)
		visit(item)
	}
	r.close(&c)
}

// lengthOf counts the items of an iterable, up to enormous. It is 0 for other values.
func (r *Run) lengthOf(value Value) int {
	if !value.iterable() {
		return 0
	}
	n := value.size()
	if n < 0 {
		n = 0
		r.each(value, func(Value) { n++ })
	}
	return min(n, enormous)
}

// item returns an item of a tuple of either kind.
func (r *Run) item(tuple Value, i int) Value {
	if tuple.n&kindMask == uint64(kindTuple) {
		return *(*Value)(unsafe.Add(tuple.p, i*int(valueSize)))
	}
	return r.hostItem(tuple, i)
}

func (r *Run) hostItem(tuple Value, i int) Value { return r.load(tuple.hostTuple()[i]) }

// itemAt returns an item of a list or tuple.
func (r *Run) itemAt(sequence Value, i int) Value {
	if kind(sequence.n&kindMask) == kindList {
		return sequence.list().items[i]
	}
	return r.item(sequence, i)
}

// itemsOf returns the items of an iterable, for reading only. It pays nothing.
func (r *Run) itemsOf(iterable Value) []Value {
	switch iterable.kind() {
	case kindList:
		return iterable.list().items
	case kindTuple:
		return iterable.tuple()
	}
	return r.copyItems(iterable)
}

// copyItems returns the items of an iterable in a new slice. It pays nothing.
func (r *Run) copyItems(iterable Value) []Value {
	if iterable.is(kindList) || iterable.is(kindTuple) {
		return r.cloneItems(r.itemsOf(iterable))
	}
	if iterable.kind().isTable() {
		keys := r.newItems(iterable.table().live)[:0]
		for e := range iterable.table().all {
			keys = append(keys, e.key)
		}
		return keys
	}
	var c cursor
	r.open(&c, iterable)
	items := r.newItems(max(0, iterable.size()))[:0]
	for item := r.next(&c); item.bound(); item = r.next(&c) {
		items = append(items, item)
	}
	r.close(&c)
	return items
}

// collect is copyItems at its price.
func (r *Run) collect(iterable Value) []Value {
	n := r.lengthOf(iterable)
	r.allocateItems(n)
	if iterable.iterable() {
		r.spend(iterateSteps + n)
	}
	return r.copyItems(iterable)
}
