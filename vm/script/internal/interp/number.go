package interp

import (
	"math"
	"math/bits"

	"go.starlark.net/syntax"
)

// integerSteps is the price of an operation on an integer that smallArithmetic does not do.
const integerSteps = 6

func bothInts(x, y Value) bool   { return x.isInt() && y.isInt() }
func bothFloats(x, y Value) bool { return x.isFloat() && y.isFloat() }

// fitSmall reports whether two integers have at most 32 bits.
func fitSmall(x, y Value) bool { return (x.n+1<<31)|(y.n+1<<31) < 1<<32 }

func bothSmall(x, y Value) bool { return bothInts(x, y) && fitSmall(x, y) }

// smallArithmetic takes two integers of at most 32 bits, and does the operations that
// cost nothing beyond their statement. It returns the zero Value for all others.
func smallArithmetic(op syntax.Token, x, y Value) Value {
	a, b := x.int(), y.int()
	switch op {
	case syntax.SLASH:
		return Value{}
	case syntax.SLASHSLASH, syntax.PERCENT:
		if a < 0 || b <= 0 {
			return Value{}
		}
	case syntax.LTLT:
		if b >= 32 {
			return Value{}
		}
	}
	return intBinary(op, a, b)
}

// intBinary returns the zero Value for an overflow or an error.
func intBinary(op syntax.Token, a, b int64) Value {
	switch op {
	case syntax.PLUS:
		if z := a + b; (z > a) == (b > 0) {
			return intValue(z)
		}
	case syntax.MINUS:
		if z := a - b; (z < a) == (b > 0) {
			return intValue(z)
		}
	case syntax.STAR:
		hi, lo := bits.Mul64(uint64(a), uint64(b))
		if int64(hi)-(a>>63&b)-(b>>63&a) == int64(lo)>>63 {
			return intValue(int64(lo))
		}
	case syntax.SLASH:
		return floatBinary(op, float64(a), float64(b))
	case syntax.SLASHSLASH, syntax.PERCENT:
		if b == 0 || a == math.MinInt64 {
			break
		}
		quotient, remainder := a/b, a%b
		if remainder != 0 && (remainder < 0) != (b < 0) {
			quotient, remainder = quotient-1, remainder+b
		}
		if op == syntax.PERCENT {
			return intValue(remainder)
		}
		return intValue(quotient)
	case syntax.AMP:
		return intValue(a & b)
	case syntax.PIPE:
		return intValue(a | b)
	case syntax.CIRCUMFLEX:
		return intValue(a ^ b)
	case syntax.LTLT:
		if uint64(b) < 64 && a<<b>>b == a {
			return intValue(a << b)
		}
	case syntax.GTGT:
		if uint64(b) <= math.MaxInt32 {
			return intValue(a >> b)
		}
	}
	return Value{}
}

// floatBinary returns the zero Value for an error.
func floatBinary(op syntax.Token, a, b float64) Value {
	switch {
	case op == syntax.PLUS:
		return floatValue(a + b)
	case op == syntax.MINUS:
		return floatValue(a - b)
	case op == syntax.STAR:
		return floatValue(a * b)
	case b == 0:
	case op == syntax.SLASH:
		return floatValue(a / b)
	case op == syntax.SLASHSLASH:
		return floatValue(math.Floor(a / b))
	case op == syntax.PERCENT:
		z := math.Mod(a, b)
		if (a < 0) != (b < 0) && z != 0 {
			z += b
		}
		return floatValue(z)
	}
	return Value{}
}

// asFloat converts a float, or an integer of up to 64 bits.
func (v Value) asFloat() (float64, bool) {
	switch {
	case v.isFloat():
		return v.float(), true
	case v.isInt():
		return float64(v.int()), true
	case v.is(kindWide) && v.wide().hi == 0 && v.wide().top == 0:
		return float64(v.wide().lo), true
	}
	return 0, false
}

// numberBinary returns the zero Value for what it leaves to the library.
func (r *Run) numberBinary(op syntax.Token, x, y Value) Value {
	xKind, yKind := x.kind(), y.kind()
	if !xKind.isInteger() || !yKind.isInteger() || op == syntax.SLASH {
		a, xFits := x.asFloat()
		b, yFits := y.asFloat()
		if xFits && yFits {
			return floatBinary(op, a, b)
		}
		return Value{}
	}
	if xKind != kindBig && yKind != kindBig {
		if z := r.wideBinary(op, x.wide(), y.wide()); z.bound() {
			return z
		}
	}
	return r.bigBinary(op, x, y)
}

// made pays for a result that may be a large integer.
func (r *Run) made(value Value) Value {
	if value.is(kindWide) {
		r.allocateLittle(headerBytes + value.length()/8)
		r.spend(8 + value.length()/128)
	} else if bits := value.bits(); bits > MaxIntBits {
		r.integerTooLarge()
	} else if bits > 0 {
		r.allocate(headerBytes + bits/8)
		r.spend(8 + bits/128)
	}
	return value
}

func (r *Run) integerTooLarge() {
	r.fail("%w: an integer has more than %d bits", ErrMemory, MaxIntBits)
}

// exactInts bounds the integers that a float holds exactly.
const exactInts = 1 << 53

// compareFloats orders as Starlark does: NaN equals itself, and is above all other numbers.
func compareFloats(a, b float64) int {
	switch {
	case a < b:
		return -1
	case a > b:
		return 1
	case a == b:
		return 0
	case !math.IsNaN(a):
		return -1
	case !math.IsNaN(b):
		return 1
	}
	return 0
}

// exactFloat converts a float, or an integer that loses nothing by it.
func (v Value) exactFloat() (float64, bool) {
	if v.isInt() {
		return float64(v.int()), v.n+exactInts <= 2*exactInts
	}
	return v.float(), v.isFloat()
}
