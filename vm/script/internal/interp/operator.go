package interp

import (
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// MaxIntBits bounds integers, so that no single product or conversion takes long.
const MaxIntBits = 8192

// small returns an integer that has at most 32 bits.
func small(value starlark.Value) (int, bool) {
	i, ok := value.(starlark.Int)
	if !ok {
		return 0, false
	}
	n, ok := i.Int64()
	return int(n), ok && n == int64(int32(n))
}

// smallArithmetic is the quick way for small integers. It returns nil for all else.
func smallArithmetic(op syntax.Token, x, y starlark.Value) starlark.Value {
	m, xSmall := small(x)
	n, ySmall := small(y)
	if !xSmall || !ySmall {
		return nil
	}
	var z int64
	switch a, b := int64(m), int64(n); {
	case op == syntax.PLUS:
		z = a + b
	case op == syntax.MINUS:
		z = a - b
	case op == syntax.STAR:
		z = a * b
	case op == syntax.SLASHSLASH && a >= 0 && b > 0:
		z = a / b
	case op == syntax.PERCENT && a >= 0 && b > 0:
		z = a % b
	case op == syntax.AMP:
		z = a & b
	case op == syntax.PIPE:
		z = a | b
	case op == syntax.CIRCUMFLEX:
		z = a ^ b
	case op == syntax.LTLT && b >= 0 && b < 32:
		z = a << b
	case op == syntax.GTGT && b >= 0:
		z = a >> b
	default:
		return nil
	}
	return starlark.MakeInt64(z)
}

// bitsOf is 0 for anything but an integer beyond 64 bits.
func bitsOf(value starlark.Value) int {
	if i, ok := value.(starlark.Int); ok {
		if _, fits := i.Int64(); !fits {
			return i.BigInt().BitLen()
		}
	}
	return 0
}

// made pays for a result that may be a large integer.
func (r *Run) made(value starlark.Value) starlark.Value {
	if bits := bitsOf(value); bits > MaxIntBits {
		r.fail("%w: an integer has more than %d bits", ErrMemory, MaxIntBits)
	} else if bits > 0 {
		r.allocate(headerBytes + bits/8)
		r.spend(8 + bits/128)
	}
	return value
}

func (r *Run) binary(op syntax.Token, x, y starlark.Value) starlark.Value {
	switch x := x.(type) {
	case starlark.Int:
		r.spend(6 + bitsOf(x)/64 + bitsOf(y)/64 + (bitsOf(x)/256)*(bitsOf(y)/256))
	case starlark.String:
		if op == syntax.PERCENT {
			r.affordFormat(string(x), "%", y)
			return r.madeText(r.must(starlark.Binary(op, x, y)))
		}
	case *starlark.Dict, *starlark.Set:
		if x.Type() == y.Type() {
			r.payToBuild(x, y)
		}
	}
	switch op {
	case syntax.PLUS:
		r.allocate(sequenceBytes(x) + sequenceBytes(y))
	case syntax.STAR:
		r.allocate(product(sequenceBytes(x), repeats(y)) + product(sequenceBytes(y), repeats(x)))
	}
	return r.made(r.must(starlark.Binary(op, x, y)))
}

func sequenceBytes(value starlark.Value) int {
	switch value.(type) {
	case starlark.String, starlark.Bytes:
		return textLength(value)
	case starlark.Tuple, *starlark.List:
		return itemBytes * starlark.Len(value)
	}
	return 0
}

func repeats(value starlark.Value) int {
	i, ok := value.(starlark.Int)
	if !ok || i.Sign() < 0 {
		return 0
	}
	if n, ok := small(i); ok {
		return n
	}
	return enormous
}

func (r *Run) contains(container, x starlark.Value) bool {
	switch c := container.(type) {
	case starlark.Tuple, *starlark.List:
		return r.find(c.(starlark.Indexable), x, 0) >= 0
	case *starlark.Dict, *starlark.Set:
		r.payToFind(c, x)
	case starlark.String:
		if part, ok := x.(starlark.String); ok {
			r.scan(len(c) + len(part))
			return strings.Contains(string(c), string(part))
		}
	default:
		r.scan(textLength(container) + textLength(x) + bitsOf(x))
	}
	return bool(r.must(starlark.Binary(syntax.IN, x, container)).Truth())
}

// find returns the first index from start on that holds x, or -1.
func (r *Run) find(items starlark.Indexable, x starlark.Value, start int) int {
	for i, n := start, items.Len(); i < n; i++ {
		if r.spend(1); r.compare(syntax.EQL, items.Index(i), x, 0) {
			return i
		}
	}
	return -1
}
