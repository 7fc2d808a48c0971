package interp

import (
	"math"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// binary pays for an operation that smallArithmetic does not do, and does it.
func (r *Run) binary(op syntax.Token, x, y Value) Value {
	var z Value
	switch xKind := x.kind(); xKind {
	case kindInt, kindWide, kindBig:
		r.payForIntegers(x, y)
		z = r.numberBinary(op, x, y)
	case kindFloat:
		z = r.numberBinary(op, x, y)
	case kindString:
		if op == syntax.PERCENT {
			return r.interpolate(x, y)
		}
	case kindDict, kindSet:
		if y.is(xKind) {
			z = r.tableBinary(op, x, y)
		}
	}
	switch {
	case z.bound():
	case op == syntax.PLUS:
		r.allocate(sequenceBytes(x) + sequenceBytes(y))
		z = r.concatenate(x, y)
	case op == syntax.STAR:
		r.allocate(product(sequenceBytes(x), repeats(y)) + product(sequenceBytes(y), repeats(x)))
		if x.isInt() {
			z = r.repeat(y, x)
		} else {
			z = r.repeat(x, y)
		}
	}
	if !z.bound() {
		z = r.adopt(starlark.Binary(op, r.Export(x), r.Export(y)))
	}
	return r.made(z)
}

func (r *Run) payForIntegers(x, y Value) {
	xBits, yBits := uint(x.bits()), uint(y.bits())
	r.spend(int(integerSteps + xBits/64 + yBits/64 + (xBits/256)*(yBits/256)))
}

func sequenceBytes(value Value) int {
	if value.kind().isSequence() {
		return itemBytes * value.size()
	}
	return value.textLength()
}

func repeats(value Value) int {
	switch k := value.kind(); {
	case k == kindInt:
		return int(min(max(value.int(), 0), enormous))
	case k.isInteger() && !value.negative():
		return enormous
	}
	return 0
}

// alike reports whether two kinds are both lists or both tuples.
func alike(a, b kind) bool { return a == kindList && b == kindList || a.isTuple() && b.isTuple() }

// concatenate returns the zero Value for operands of other kinds.
func (r *Run) concatenate(x, y Value) Value {
	switch k := x.kind(); {
	case k.isText() && y.is(k):
		return r.joinTexts(k, x.text(), y.text())
	case alike(k, y.kind()):
		return r.joinItems(k, r.itemsOf(x), r.itemsOf(y))
	}
	return Value{}
}

func (h *heap) joinTexts(k kind, a, b string) Value {
	z, text := h.newText(k, len(a)+len(b))
	copy(text[copy(text, a):], b)
	return z
}

func (h *heap) joinItems(k kind, a, b []Value) Value {
	items := h.newItems(len(a) + len(b))
	moveItems(items, a)
	moveItems(items[len(a):], b)
	return h.newSequence(k, items)
}

// repeat returns the zero Value for operands of other kinds.
func (r *Run) repeat(x, times Value) Value {
	k := x.kind()
	if !times.isSmall() {
		return Value{}
	}
	n := repeats(times)
	switch {
	case k.isText():
		z, text := r.newText(k, x.length()*n)
		fill(text, copy(text, x.text()))
		return z
	case k.isSequence():
		items := r.newItems(x.size() * n)
		if x.size() == 1 && n <= 64 {
			item := r.itemAt(x, 0)
			for i := range items {
				items[i] = item
			}
		} else if len(items) > 0 {
			fill(items, copy(items, r.itemsOf(x)))
		}
		return r.newSequence(k, items)
	}
	return Value{}
}

// fill repeats the first n items all over a slice.
func fill[T any](items []T, n int) {
	for n < len(items) {
		n += copy(items[n:], items[:n])
	}
}

// inPlace does x op= y, where smallArithmetic does not.
func (r *Run) inPlace(op syntax.Token, x, y Value) Value {
	switch k := x.kind(); {
	case k == kindList && op == syntax.PLUS && y.iterable():
		r.callWith(listExtend, x, y)
	case k == kindDict && op == syntax.PIPE && y.is(kindDict):
		r.callWith(tableUpdate, x, y)
	case r.program.version1:
		return r.binary(op, x, y)
	case k == kindList && op == syntax.STAR && y.kind().isInteger():
		r.mayChangeList(x.list(), "", "repeat")
		x.list().items = r.binary(op, x, y).list().items
	case k == kindSet && y.is(kindSet) && setOperations[op] != nil:
		r.changeSet(op, x.table(), y)
	default:
		return r.binary(op, x, y)
	}
	return x
}

// callWith calls a method with one argument.
func (r *Run) callWith(method implementation, receiver, arg Value) {
	r.spend(methodSteps)
	args := r.push(1)
	args[0] = arg
	method(r, receiver, args, nil)
	r.top--
}

func (r *Run) unary(op syntax.Token, x Value) Value {
	var z Value
	switch k := x.kind(); {
	case k == kindFloat && op == syntax.MINUS:
		return floatValue(-x.float())
	case k == kindInt && op == syntax.MINUS && x.int() != math.MinInt64:
		return intValue(-x.int())
	case k == kindInt && op == syntax.TILDE:
		return intValue(^x.int())
	case k == kindBig && op == syntax.MINUS:
		z = r.signed(x.words(), !x.negative())
	case k == kindBig && op == syntax.TILDE:
		z = r.addSigned(x.words(), !x.negative(), magnitude{1}, true)
	case k.isInteger() && op == syntax.MINUS:
		z = r.numberBinary(syntax.MINUS, intValue(0), x)
	case k.isInteger() && op == syntax.TILDE:
		z = r.numberBinary(syntax.MINUS, intValue(-1), x)
	default:
		z = r.adopt(starlark.Unary(op, r.Export(x)))
	}
	return r.made(z)
}
