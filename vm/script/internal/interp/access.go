package interp

import (
	"errors"
	"strings"

	"go.starlark.net/starlark"
)

// attributesOf returns what has the attributes of a value, or nil. For a list, dict
// or set that is an empty one of the library's.
func (r *Run) attributesOf(x Value) starlark.HasAttrs {
	switch x.kind() {
	case kindList:
		return new(starlark.List)
	case kindDict:
		return new(starlark.Dict)
	case kindSet:
		return new(starlark.Set)
	case kindString, kindBytes, kindHost:
		object, _ := r.Export(x).(starlark.HasAttrs)
		return object
	}
	return nil
}

// boundMethod returns the zero Value unless x is a string, list, dict or set with that method.
func (r *Run) boundMethod(x Value, name string) Value {
	set := methods[name]
	if set == nil || set[x.kind()] == nil {
		return Value{}
	}
	return pointerValue(kindBuiltin, &builtin{name: name, steps: methodSteps, run: set[x.kind()], receiver: x, heap: &r.heap})
}

func (r *Run) attribute(x Value, name string) Value {
	var object starlark.HasAttrs
	if x.is(kindHost) {
		object, _ = x.host().(starlark.HasAttrs)
	} else if method := r.boundMethod(x, name); method.bound() {
		return method
	} else {
		object = r.attributesOf(x)
	}
	if object == nil {
		r.fail("%s has no .%s field or method", x.typeName(), name)
	}
	value, err := object.Attr(name)
	if err == nil && value != nil {
		return r.load(value)
	}
	if _, missing := errors.AsType[starlark.NoSuchAttrError](err); !missing {
		r.check(err)
	}
	r.fail("%s has no .%s field or method; it has %s", x.typeName(), name, strings.Join(object.AttrNames(), ", "))
	return Value{}
}

func (r *Run) index(x, i Value) Value {
	switch k := x.kind(); k {
	case kindDict:
		return r.lookUpKey(x.table(), i)
	case kindTuple, kindHostTuple:
		return r.item(x, r.offset(x, i, x.length()))
	case kindList:
		items := x.list().items
		return items[r.offset(x, i, len(items))]
	case kindString, kindBytes:
		at := r.offset(x, i, x.length())
		return textValue(k, x.text()[at:at+1])
	case kindRange:
		return x.span().item(r.offset(x, i, x.span().length))
	case kindHost:
		switch container := x.host().(type) {
		case starlark.Mapping:
			r.hash(i, 0)
			value, found, err := container.Get(r.Export(i))
			r.check(err)
			if !found {
				r.fail("key %s not in %s", i.Describe(), x.typeName())
			}
			return r.load(value)
		case starlark.Indexable:
			return r.load(container.Index(r.offset(x, i, container.Len())))
		}
	}
	r.fail("a value of type %s cannot be indexed", x.typeName())
	return Value{}
}

func (r *Run) lookUpKey(t *table, key Value) Value {
	if e := t.field(key); e != nil {
		r.spend(int(e.steps))
		return e.value
	}
	return t.entries[r.mustFind(t, key).index].value
}

func (r *Run) mustFind(t *table, key Value) probe {
	p, err := r.search(t, key)
	r.check(err)
	if p.index == missing {
		r.fail("key %s not in dict", key.Describe())
	}
	return p
}

func (r *Run) offset(x, index Value, length int) int {
	if !index.isSmall() {
		_, err := starlark.AsInt32(r.Export(index))
		r.fail("%s index: %w", x.typeName(), err)
	}
	i := int(index.int())
	if i < -length || i >= length {
		r.fail("%s index %d out of range: its length is %d", x.typeName(), i, length)
	}
	if i < 0 {
		return i + length
	}
	return i
}

func (r *Run) setIndex(x, i, value Value) {
	switch x.kind() {
	case kindList:
		l := x.list()
		at := r.offset(x, i, len(l.items))
		r.mayChangeList(l, "", "assign to element of")
		l.items[at] = value
	case kindDict:
		r.store(x.table(), i, value)
	default:
		r.fail("%s value does not support item assignment", x.typeName())
	}
}

func (r *Run) sliceNumber(value Value) int {
	if !value.isSmall() {
		_, err := starlark.AsInt32(r.Export(value))
		r.fail("slice: %w", err)
	}
	return int(value.int())
}

// sliceBounds returns the first index of a slice, the one past its last, and its step.
func (r *Run) sliceBounds(length int, low, high, stride Value) (start, end, step int) {
	step = 1
	if !stride.isNone() {
		step = r.sliceNumber(stride)
	}
	bound := func(value Value, absent, least, most int) int {
		if value.isNone() {
			return absent
		}
		i := r.sliceNumber(value)
		if i < 0 {
			i += length
		}
		return max(least, min(i, most))
	}
	switch {
	case step == 0:
		r.fail("zero is not a valid slice step")
	case step > 0:
		start = bound(low, 0, 0, length)
		end = bound(high, length, start, length)
	default:
		end = bound(high, -1, -1, enormous)
		start = max(end, bound(low, length-1, -1, length-1))
	}
	return start, end, step
}

// plainSlice is slice for a string, list or tuple without a stride. It returns the zero Value for other cases.
func (r *Run) plainSlice(x, low, high Value) Value {
	k, end := x.kind(), x.length()
	switch k {
	case kindList:
		end = len(x.list().items)
	case kindString, kindTuple:
	default:
		return Value{}
	}
	start := 0
	if low.isSmall() {
		start = clampIndex(int(low.int()), end)
	} else if !low.isNone() {
		return Value{}
	}
	if high.isSmall() {
		end = max(start, clampIndex(int(high.int()), end))
	} else if !high.isNone() {
		return Value{}
	}
	if k == kindString {
		r.allocate(end - start)
		r.scan(end - start)
		return stringValue(x.text()[start:end])
	}
	r.allocate(headerBytes + itemBytes*(end-start))
	if k == kindTuple {
		return tupleValue(x.tuple()[start:end])
	}
	return r.newList(r.cloneItems(x.list().items[start:end]))
}

func (r *Run) slice(x, low, high, stride Value) Value {
	k := x.kind()
	if !k.isSequence() && !k.isText() && k != kindRange && !hostIs[starlark.Sliceable](x) {
		r.fail("a value of type %s cannot be sliced", x.typeName())
	}
	start, end, step := r.sliceBounds(x.size(), low, high, stride)
	// The price rounds down, and the number of items up.
	priced, count := end-start, end-start
	if step != 1 {
		priced = (end - start) / step
		count = priced
		if (end-start)%step != 0 {
			count++
		}
	}
	switch {
	case k == kindRange:
		s := x.span()
		return r.newRange(s.start+s.step*start, s.start+s.step*end, s.step*step)
	case k == kindHost:
		return r.load(x.host().(starlark.Sliceable).Slice(start, end, step))
	case k.isText():
		r.allocate(priced)
		r.scan(priced)
		if step == 1 {
			return textValue(k, x.text()[start:end])
		}
		z, text := r.newText(k, count)
		for i := range text {
			text[i] = x.text()[start+i*step]
		}
		return z
	}
	r.allocateItems(priced)
	switch {
	case step != 1:
		items := r.newItems(count)
		for i := range items {
			items[i] = r.itemAt(x, start+i*step)
		}
		return r.newSequence(k, items)
	case k == kindList:
		return r.newList(r.cloneItems(x.list().items[start:end]))
	case k == kindTuple:
		return tupleValue(x.tuple()[start:end])
	}
	return hostTupleValue(x.hostTuple()[start:end])
}
