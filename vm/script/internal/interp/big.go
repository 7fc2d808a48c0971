package interp

import (
	"math/big"
	"math/bits"
	"unsafe"

	"go.starlark.net/syntax"
)

// newBig returns a 0 with room for so many bits.
func (h *heap) newBig(room int) *big.Int {
	return h.bigs.one().SetBits(h.digits.take(room/bits.UintSize + 2)[:0])
}

// bigInt takes any integer. The caller must not change the result.
func (v Value) bigInt() *big.Int { return v.bigIntIn(new(big.Int)) }

// bigIntIn is bigInt, which uses z if it needs to.
func (v Value) bigIntIn(z *big.Int) *big.Int {
	if v.is(kindBig) {
		return v.big()
	}
	w := v.wide()
	size, words := w.abs(), z.Bits()[:0]
	for _, half := range [...]uint64{size.lo, size.hi} {
		for shift := 0; shift < 64; shift += bits.UintSize {
			words = append(words, big.Word(half>>shift))
		}
	}
	z.SetBits(words)
	if w.top < 0 {
		z.Neg(z)
	}
	return z
}

// cloneInteger takes an integer beyond an int64.
func (h *heap) cloneInteger(v Value) Value {
	if v.is(kindWide) {
		return h.newWide(v.wide())
	}
	return h.newInteger(new(big.Int).Set(v.big()))
}

// newInteger takes over z.
func (h *heap) newInteger(z *big.Int) Value {
	if z.BitLen() > 128 {
		return sized(kindBig, unsafe.Pointer(z), z.BitLen())
	}
	var halves [2]uint64
	for i, word := range z.Bits() {
		halves[i*bits.UintSize/64] |= uint64(word) << (i * bits.UintSize % 64)
	}
	w := wide{lo: halves[0], hi: halves[1]}
	if z.Sign() < 0 {
		w = wide{}.sub(w)
	}
	return h.newWide(w)
}

// maxShift is the library's limit on a shift to the left.
const maxShift = 511

// bigBinary returns the zero Value for an error, and for true division.
func (h *heap) bigBinary(op syntax.Token, x, y Value) Value {
	a, b := x.bigIntIn(&h.operands[0]), y.bigIntIn(&h.operands[1])
	room := max(a.BitLen(), b.BitLen())
	switch op {
	case syntax.STAR:
		room = a.BitLen() + b.BitLen()
	case syntax.LTLT:
		room += int(min(y.n, maxShift))
	}
	z := h.newBig(room)
	switch op {
	case syntax.PLUS:
		z.Add(a, b)
	case syntax.MINUS:
		z.Sub(a, b)
	case syntax.STAR:
		z.Mul(a, b)
	case syntax.AMP:
		z.And(a, b)
	case syntax.PIPE:
		z.Or(a, b)
	case syntax.CIRCUMFLEX:
		z.Xor(a, b)
	case syntax.LTLT:
		if !y.isInt() || y.n > maxShift {
			return Value{}
		}
		z.Lsh(a, uint(y.n))
	case syntax.GTGT:
		if !y.isSmall() || y.int() < 0 {
			return Value{}
		}
		z.Rsh(a, uint(y.n))
	case syntax.SLASHSLASH, syntax.PERCENT:
		// Euclidean division is floored division if the divisor is positive.
		if b.Sign() <= 0 {
			return Value{}
		} else if op == syntax.PERCENT {
			z.Mod(a, b)
		} else {
			z.Div(a, b)
		}
	default:
		return Value{}
	}
	return h.newInteger(z)
}
