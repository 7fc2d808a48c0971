package interp

import (
	"math/bits"
	"unsafe"

	"go.starlark.net/syntax"
)

// MaxIntBits bounds integers, so that no single product or conversion takes long.
const MaxIntBits = 8192

// wide is an integer in two's complement, with room for the unsigned 64-bit words
// of bitboards and hashes and for their products. In a Value top is 0 or -1.
type wide struct {
	lo, hi uint64
	top    int64
}

// wide takes a value of kindInt or kindWide.
func (v Value) wide() wide {
	if v.isInt() {
		sign := v.int() >> 63
		return wide{v.n, uint64(sign), sign}
	}
	words := (*[2]uint64)(v.p)
	return wide{words[0], words[1], int64(v.n) >> 63}
}

func (a wide) add(b wide) wide {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	hi, carry := bits.Add64(a.hi, b.hi, carry)
	return wide{lo, hi, a.top + b.top + int64(carry)}
}

func (a wide) sub(b wide) wide {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	hi, borrow := bits.Sub64(a.hi, b.hi, borrow)
	return wide{lo, hi, a.top - b.top - int64(borrow)}
}

func (a wide) abs() wide {
	if a.top < 0 {
		return wide{}.sub(a)
	}
	return a
}

// length counts the bits of a number that is not negative.
func (a wide) length() int {
	if a.hi != 0 {
		return 64 + bits.Len64(a.hi)
	}
	return bits.Len64(a.lo)
}

func (a wide) compare(b wide) int {
	switch difference := a.sub(b); {
	case difference.top < 0:
		return -1
	case difference == wide{}:
		return 0
	}
	return 1
}

// newWide returns the zero Value for a number of more than 128 bits.
func (h *heap) newWide(w wide) Value {
	if sign := int64(w.lo) >> 63; w.top == sign && w.hi == uint64(sign) {
		return intValue(int64(w.lo))
	}
	size := w.abs()
	if size.top != 0 {
		return Value{}
	}
	words := h.words.one()
	words[0], words[1] = w.lo, w.hi
	return Value{unsafe.Pointer(words), uint64(w.top)<<32 | uint64(size.length())<<kindBits | uint64(kindWide)}
}

// wideBinary returns the zero Value for what it leaves to math/big.
func (h *heap) wideBinary(op syntax.Token, a, b wide) Value {
	var z wide
	switch op {
	case syntax.PLUS:
		z = a.add(b)
	case syntax.MINUS:
		z = a.sub(b)
	case syntax.AMP:
		z = wide{a.lo & b.lo, a.hi & b.hi, a.top & b.top}
	case syntax.PIPE:
		z = wide{a.lo | b.lo, a.hi | b.hi, a.top | b.top}
	case syntax.CIRCUMFLEX:
		z = wide{a.lo ^ b.lo, a.hi ^ b.hi, a.top ^ b.top}
	case syntax.STAR:
		x, y := a.abs(), b.abs()
		if x.length()+y.length() > 128 {
			return Value{}
		}
		z.hi, z.lo = bits.Mul64(x.lo, y.lo)
		z.hi += x.hi*y.lo + x.lo*y.hi
		if a.top != b.top {
			z = wide{}.sub(z)
		}
	case syntax.LTLT:
		n := b.lo
		if b.top != 0 || b.hi != 0 || n >= 128 || a.abs().length()+int(n) > 128 {
			return Value{}
		}
		// In Go a shift by 64 or more gives 0, which is also what a count that wraps around gives.
		z = wide{a.lo << n, a.hi<<n | a.lo>>(64-n) | a.lo<<(n-64), a.top}
	case syntax.GTGT:
		n, fill := b.lo, uint64(a.top)
		if b.top != 0 || b.hi != 0 || n >= 128 {
			return Value{}
		}
		lo, hi := a.lo^fill, a.hi^fill
		z = wide{(lo>>n | hi<<(64-n) | hi>>(n-64)) ^ fill, hi>>n ^ fill, a.top}
	case syntax.SLASHSLASH, syntax.PERCENT:
		return h.wideDivide(op, a, b)
	default:
		return Value{}
	}
	return h.newWide(z)
}

func (h *heap) wideDivide(op syntax.Token, a, b wide) Value {
	switch {
	case op == syntax.PERCENT && b == wide{hi: 1}:
		return h.newWide(wide{lo: a.lo})
	case a.top != 0 || b.top != 0 || b.hi != 0 || b.lo == 0:
		return Value{}
	}
	lo, remainder := bits.Div64(a.hi%b.lo, a.lo, b.lo)
	if op == syntax.PERCENT {
		return h.newWide(wide{lo: remainder})
	}
	return h.newWide(wide{lo: lo, hi: a.hi / b.lo})
}
