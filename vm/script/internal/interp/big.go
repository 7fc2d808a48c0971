package interp

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"
	"unsafe"

	"go.starlark.net/syntax"
)

// wideWords has room for the magnitude of an integer of up to 128 bits.
type wideWords [128 / bits.UintSize]big.Word

// negative takes any integer.
func (v Value) negative() bool { return int64(v.n) < 0 }

// words returns the magnitude of a value of kindBig.
func (v Value) words() magnitude {
	return unsafe.Slice((*big.Word)(v.p), (uint(v.length())+bits.UintSize-1)/bits.UintSize)
}

// magnitude takes any integer, and uses room if it needs to.
func (v Value) magnitude(room *wideWords) magnitude {
	if v.is(kindBig) {
		return v.words()
	}
	size := v.wide().abs()
	for i := range len(room) / 2 {
		room[i] = big.Word(size.lo >> (i * bits.UintSize))
		room[i+len(room)/2] = big.Word(size.hi >> (i * bits.UintSize))
	}
	return magnitude(room[:]).trimmed()
}

// bigInt takes any integer. The caller must not change the result.
func (v Value) bigInt() *big.Int {
	return setBig(new(big.Int), v.magnitude(new(wideWords)), v.negative())
}

// setBig makes z share the words of a magnitude.
func setBig(z *big.Int, size magnitude, negative bool) *big.Int {
	z.SetBits(size)
	if negative {
		z.Neg(z)
	}
	return z
}

// cloneInteger takes an integer beyond an int64.
func (h *heap) cloneInteger(v Value) Value {
	if v.is(kindWide) {
		return h.newWide(v.wide())
	}
	return h.signed(slices.Clone(v.words()), v.negative())
}

// newInteger takes over z.
func (h *heap) newInteger(z *big.Int) Value { return h.signed(z.Bits(), z.Sign() < 0) }

// signed takes over a magnitude, and returns an integer of the smallest kind that holds it.
func (h *heap) signed(size magnitude, negative bool) Value {
	size = size.trimmed()
	if last := len(size) - 1; last >= len(wideWords{}) {
		v := sized(kindBig, unsafe.Pointer(&size[0]), last*bits.UintSize+bits.Len(uint(size[last])))
		v.n |= boolValue(negative).n << 63
		return v
	}
	var halves [2]uint64
	for i, word := range size {
		halves[i*bits.UintSize/64] |= uint64(word) << (i * bits.UintSize % 64)
	}
	w := wide{lo: halves[0], hi: halves[1]}
	if negative {
		w = wide{}.sub(w)
	}
	return h.newWide(w)
}

// compareIntegers takes integers of any size.
func compareIntegers(x, y Value) int {
	if x.negative() != y.negative() {
		return cmp.Compare(boolValue(y.negative()).n, boolValue(x.negative()).n)
	}
	var xRoom, yRoom wideWords
	order := x.magnitude(&xRoom).compare(y.magnitude(&yRoom))
	if x.negative() {
		return -order
	}
	return order
}

// maxShift is the library's limit on a shift to the left.
const maxShift = 511

// isBitboardOperation reports whether bigBinary has a result whatever its left operand is.
func isBitboardOperation(op syntax.Token, y Value) bool {
	switch op {
	case syntax.AMP, syntax.PIPE, syntax.CIRCUMFLEX, syntax.PLUS, syntax.MINUS:
		return true
	case syntax.LTLT, syntax.GTGT:
		return y.isInt() && y.n <= maxShift
	}
	return false
}

// bigBinary does what bitboards need on the words themselves, since at their sizes a call
// of math/big takes longer than the work. It returns the zero Value for an error, and for true division.
func (h *heap) bigBinary(op syntax.Token, x, y Value) Value {
	a := x.magnitude(&h.operands[0])
	switch {
	case op == syntax.LTLT && y.isInt() && y.n <= maxShift:
		return h.signed(h.shiftLeft(a, uint(y.n)), x.negative())
	case op == syntax.GTGT && y.isSmall() && !x.negative() && !y.negative():
		return h.signed(h.shiftRight(a, uint(y.n)), false)
	}
	b := y.magnitude(&h.operands[1])
	natural := !x.negative() && !y.negative()
	switch {
	case op == syntax.AMP && natural:
		return h.signed(h.and(a, b), false)
	case op == syntax.AMP && !x.negative():
		return h.signed(h.andNegated(a, b), false)
	case op == syntax.AMP && !y.negative():
		return h.signed(h.andNegated(b, a), false)
	case op == syntax.PIPE && natural:
		return h.signed(h.or(a, b), false)
	case op == syntax.CIRCUMFLEX && natural:
		return h.signed(h.xor(a, b), false)
	case op == syntax.PLUS || op == syntax.MINUS:
		return h.addSigned(a, x.negative(), b, y.negative() != (op == syntax.MINUS))
	case op == syntax.PERCENT && natural && len(b) == 1:
		return h.newWide(wide{lo: uint64(a.remainder(b[0]))})
	}
	return h.byMathBig(op, x, y)
}

func (h *heap) addSigned(a magnitude, aNegative bool, b magnitude, bNegative bool) Value {
	switch {
	case aNegative == bNegative:
		return h.signed(h.plus(a, b), aNegative)
	case a.compare(b) >= 0:
		return h.signed(h.minus(a, b), aNegative)
	}
	return h.signed(h.minus(b, a), bNegative)
}

// byMathBig is bigBinary for the other operations.
func (h *heap) byMathBig(op syntax.Token, x, y Value) Value {
	a := setBig(&h.bigs[0], x.magnitude(&h.operands[0]), x.negative())
	b := setBig(&h.bigs[1], y.magnitude(&h.operands[1]), y.negative())
	z := h.bigs[2].SetBits(h.digits.take(len(a.Bits()) + len(b.Bits()) + 1)[:0])
	switch {
	case op == syntax.STAR:
		z.Mul(a, b)
	case op == syntax.AMP:
		z.And(a, b)
	case op == syntax.PIPE:
		z.Or(a, b)
	case op == syntax.CIRCUMFLEX:
		z.Xor(a, b)
	case op == syntax.GTGT && y.isSmall() && !y.negative():
		z.Rsh(a, uint(y.n))
	// Euclidean division is floored division if the divisor is positive.
	case op == syntax.PERCENT && b.Sign() > 0:
		z.Mod(a, b)
	case op == syntax.SLASHSLASH && b.Sign() > 0:
		z.Div(a, b)
	default:
		return Value{}
	}
	return h.newInteger(z)
}
