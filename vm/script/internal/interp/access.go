package interp

import (
	"errors"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

func (c *compiler) dot(e *syntax.DotExpr) expression {
	at, object, name := placeOf(e.Dot), c.expression(e.X), e.Name.Name
	return func(f *frame) starlark.Value {
		x := object(f)
		f.at = at
		return f.attribute(x, name)
	}
}

func (r *Run) attribute(x starlark.Value, name string) starlark.Value {
	object, ok := x.(starlark.HasAttrs)
	if !ok {
		r.fail("%s has no .%s field or method", x.Type(), name)
	}
	value, err := object.Attr(name)
	if err == nil && value != nil {
		return value
	}
	if _, missing := errors.AsType[starlark.NoSuchAttrError](err); !missing {
		r.check(err)
	}
	r.fail("%s has no .%s field or method; it has %s", x.Type(), name, strings.Join(object.AttrNames(), ", "))
	return nil
}

func (c *compiler) index(e *syntax.IndexExpr) expression {
	at, container, index := placeOf(e.Lbrack), c.expression(e.X), c.expression(e.Y)
	return func(f *frame) starlark.Value {
		x, i := container(f), index(f)
		f.at = at
		return f.index(x, i)
	}
}

func (r *Run) index(x, i starlark.Value) starlark.Value {
	// Concrete types come first, since they are quicker to tell than interfaces.
	switch container := x.(type) {
	case starlark.Tuple:
		return container[r.offset(x, i, len(container))]
	case *starlark.List:
		return container.Index(r.offset(x, i, container.Len()))
	case starlark.Mapping:
		r.payToFind(x, i)
		value, found, err := container.Get(i)
		if r.check(err); !found {
			r.fail("key %s not in %s", Describe(i), x.Type())
		}
		return value
	case starlark.Indexable:
		return container.Index(r.offset(x, i, container.Len()))
	}
	r.fail("a value of type %s cannot be indexed", x.Type())
	return nil
}

func (r *Run) offset(x, index starlark.Value, length int) int {
	i, ok := small(index)
	if !ok {
		_, err := starlark.AsInt32(index)
		r.fail("%s index: %w", x.Type(), err)
	}
	if i < -length || i >= length {
		r.fail("%s index %d out of range: its length is %d", x.Type(), i, length)
	}
	if i < 0 {
		return i + length
	}
	return i
}

func (r *Run) setIndex(x, i, value starlark.Value) {
	switch container := x.(type) {
	case *starlark.List:
		r.check(container.SetIndex(r.offset(x, i, container.Len()), value))
	case *starlark.Dict:
		r.store(container, i, value)
	default:
		r.fail("%s value does not support item assignment", x.Type())
	}
}

func (c *compiler) slice(e *syntax.SliceExpr) expression {
	optional := func(part syntax.Expr) expression {
		if part == nil {
			return constant(starlark.None)
		}
		return c.expression(part)
	}
	at, sequence, from, to, stride := placeOf(e.Lbrack), c.expression(e.X), optional(e.Lo), optional(e.Hi), optional(e.Step)
	return func(f *frame) starlark.Value {
		x, low, high, step := sequence(f), from(f), to(f), stride(f)
		f.at = at
		return f.slice(x, low, high, step)
	}
}

func (r *Run) slice(x, low, high, stride starlark.Value) starlark.Value {
	sequence, ok := x.(starlark.Sliceable)
	if !ok {
		r.fail("a value of type %s cannot be sliced", x.Type())
	}
	number := func(value starlark.Value) int {
		n, err := starlark.AsInt32(value)
		if err != nil {
			r.fail("slice: %w", err)
		}
		return n
	}
	length, step := sequence.Len(), 1
	if stride != starlark.None {
		if step = number(stride); step == 0 {
			r.fail("zero is not a valid slice step")
		}
	}
	bound := func(value starlark.Value, absent, least, most int) int {
		if value == starlark.None {
			return absent
		}
		i := number(value)
		if i < 0 {
			i += length
		}
		return max(least, min(i, most))
	}
	var start, end int
	if step > 0 {
		start = bound(low, 0, 0, length)
		end = bound(high, length, start, length)
	} else {
		end = bound(high, -1, -1, enormous)
		start = max(end, bound(low, length-1, -1, length-1))
	}
	switch count := (end - start) / step; x.(type) {
	case *starlark.List, starlark.Tuple:
		r.allocateItems(count)
	case starlark.String, starlark.Bytes:
		r.allocate(count)
		r.scan(count)
	}
	return sequence.Slice(start, end, step)
}

func (r *Run) iterate(value starlark.Value) starlark.Iterator {
	iterator := starlark.Iterate(value)
	if iterator == nil {
		r.fail("%s value is not iterable", value.Type())
	}
	r.spend(2)
	return iterator
}

// while visits the items of an iterable, at a step each, as long as visit returns true.
func (r *Run) while(iterable starlark.Value, visit func(starlark.Value) bool) {
	iterator := r.iterate(iterable)
	defer iterator.Done()
	for item := starlark.Value(nil); iterator.Next(&item); {
		if r.spend(1); !visit(item) {
			return
		}
	}
}

func (r *Run) each(iterable starlark.Value, visit func(starlark.Value)) {
	r.while(iterable, func(item starlark.Value) bool { visit(item); return true })
}

// length counts the items of an iterable, up to enormous. It is 0 for other values.
func (r *Run) length(value starlark.Value) int {
	if _, ok := value.(starlark.Iterable); !ok {
		return 0
	}
	n := starlark.Len(value)
	if n < 0 {
		n = 0
		r.each(value, func(starlark.Value) { n++ })
	}
	return min(n, enormous)
}

// collect copies the items of an iterable.
func (r *Run) collect(iterable starlark.Value) []starlark.Value {
	n := r.length(iterable)
	r.allocateItems(n)
	items := make([]starlark.Value, 0, n)
	r.each(iterable, func(item starlark.Value) { items = append(items, item) })
	return items
}
