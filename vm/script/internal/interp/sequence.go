package interp

import (
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// payToList pays for a function that makes n items.
func (r *Run) payToList(n int) {
	r.allocateItems(n)
	r.spend(n / 2)
}

// payToCopy pays for making so many items for each of the first argument's.
func (r *Run) payToCopy(args []Value, each int) {
	r.payToList(product(r.lengthOf(optional(args, 0)), each))
}

func toList(r *Run, _ Value, args, named []Value) Value {
	r.payToCopy(args, 1)
	if x := single(args, named); x.iterable() {
		return r.newList(r.copyItems(x))
	}
	return r.byLibrary("list", args, named)
}

func toTuple(r *Run, _ Value, args, named []Value) Value {
	r.payToCopy(args, 1)
	if x := single(args, named); x.iterable() {
		return tupleValue(r.copyItems(x))
	}
	return r.byLibrary("tuple", args, named)
}

func reversed(r *Run, _ Value, args, named []Value) Value {
	r.payToCopy(args, 1)
	x := single(args, named)
	if !x.iterable() {
		return r.byLibrary("reversed", args, named)
	}
	items := r.copyItems(x)
	slices.Reverse(items)
	return r.newList(items)
}

func enumerate(r *Run, _ Value, args, named []Value) Value {
	r.payToCopy(args, 5)
	if !positional(args, named, 1, 2) || !args[0].iterable() || len(args) == 2 && !args[1].isInt() {
		return r.byLibrary("enumerate", args, named)
	}
	items, first := r.copyItems(args[0]), optional(args, 1).int()
	cells := r.newItems(2 * len(items))
	for i, item := range items {
		items[i] = pairIn(cells[2*i:], intValue(first+int64(i)), item)
	}
	return r.newList(items)
}

func zip(r *Run, _ Value, args, named []Value) Value {
	rows, valid := enormous, len(args) > 0 && len(named) == 0
	for _, arg := range args {
		rows, valid = min(rows, r.lengthOf(arg)), valid && arg.iterable()
	}
	if len(args) > 0 {
		r.payToList(product(rows+1, len(args)+3))
	}
	if !valid {
		return r.byLibrary("zip", args, named)
	}
	width := len(args)
	cells := r.newItems(rows * width)
	for column, arg := range args {
		if arg.is(kindList) || arg.is(kindTuple) {
			for row, item := range r.itemsOf(arg)[:rows] {
				cells[row*width+column] = item
			}
			continue
		}
		var c cursor
		r.open(&c, arg)
		for row := range rows {
			cells[row*width+column] = r.next(&c)
		}
		r.close(&c)
	}
	items := r.newItems(rows)
	for row := range items {
		items[row] = tupleValue(cells[row*width:][:width])
	}
	return r.newList(items)
}

func toBytes(r *Run, _ Value, args, named []Value) Value {
	for _, arg := range args {
		n := r.lengthOf(arg)
		r.afford(n + 3*arg.textLength())
		r.spend(2 * n)
	}
	return r.madeText(r.byLibrary("bytes", args, named))
}

// seeking makes any or all, which stop at the first item whose truth is sought.
func seeking(name string, sought bool) implementation {
	return func(r *Run, _ Value, args, named []Value) Value {
		x := single(args, named)
		if !x.iterable() {
			return r.byLibrary(name, args, named)
		}
		var c cursor
		r.iterate(&c, x)
		if x.is(kindList) {
			items := x.list().items
			for int(c.index) < len(items) && items[c.index].truth() != sought {
				c.index++
			}
			r.spend(int(c.index))
		}
		item := r.next(&c)
		for ; item.bound(); item = r.next(&c) {
			r.spend(1)
			if item.truth() == sought {
				break
			}
		}
		r.close(&c)
		return boolValue(item.bound() == sought)
	}
}

// sum is not in Starlark, but everyone who knows Python reaches for it.
func sum(r *Run, _ Value, args, named []Value) Value {
	given, ok := unpack(args, named, "iterable", "start")
	source, total := given[0], given[1]
	if !ok || !source.iterable() {
		var iterable starlark.Iterable
		var start starlark.Value
		tuple, kwargs := r.exportArguments(args, named)
		r.check(starlark.UnpackArgs("sum", tuple, kwargs, "iterable", &iterable, "start?", &start))
	}
	if !total.bound() {
		total = intValue(0)
	}
	var c cursor
	r.iterate(&c, source)
	if source.is(kindList) {
		for _, item := range source.list().items {
			if bothSmall(total, item) {
				total.n += item.n
			} else if bothFloats(total, item) {
				total = floatValue(total.float() + item.float())
			} else if c.index == 0 && total.isSmall() && item.isFloat() {
				r.spend(integerSteps)
				total = floatValue(float64(total.int()) + item.float())
			} else {
				break
			}
			c.index++
		}
		r.spend(int(c.index))
	}
	for item := r.next(&c); item.bound(); item = r.next(&c) {
		r.spend(1)
		switch {
		case bothSmall(total, item):
			total = intValue(total.int() + item.int())
		case bothFloats(total, item):
			total = floatValue(total.float() + item.float())
		default:
			total = r.binary(syntax.PLUS, total, item)
		}
	}
	r.close(&c)
	return total
}
