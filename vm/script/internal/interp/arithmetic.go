package interp

import "go.starlark.net/syntax"

// operands is an operator with what it works on. A closure captures just a pointer
// to it, since Go copies all that a closure captures at each call.
type operands struct {
	x, y    operand
	at      place
	op      syntax.Token
	inPlace bool
}

func (c *compiler) binary(e *syntax.BinaryExpr) expression {
	if isComparison(e.Op) {
		holds := c.comparison(e)
		return func(r *Run) Value { return boolValue(holds(r)) }
	}
	n := &operands{at: placeOf(e.OpPos), op: e.Op, x: c.expression(e.X), y: c.expression(e.Y)}
	if e.Op != syntax.AND && e.Op != syntax.OR {
		return n.arithmetic()
	}
	return func(r *Run) Value {
		if x := n.x.get(r); x.truth() == (n.op == syntax.OR) {
			return x
		}
		return n.y.get(r)
	}
}

// apply does the operation in every case.
func (n *operands) apply(r *Run, x, y Value) Value {
	if bothSmall(x, y) {
		if z := smallArithmetic(n.op, x, y); z.bound() {
			return z
		}
	}
	r.at = n.at
	switch xKind, yKind := x.kind(), y.kind(); {
	case xKind == kindInt && yKind == kindInt:
		if z := intBinary(n.op, x.int(), y.int()); z.bound() {
			r.spend(integerSteps)
			return z
		}
		fallthrough
	case (xKind == kindWide || xKind == kindInt) && (yKind == kindWide || yKind == kindInt):
		if z := r.wideBinary(n.op, x.wide(), y.wide()); z.bound() {
			r.spend(integerSteps + x.bits()/64 + y.bits()/64)
			return r.made(z)
		}
	case xKind.isInteger() && yKind.isInteger() && isBitboardOperation(n.op, y):
		r.payForIntegers(x, y)
		return r.made(r.bigBinary(n.op, x, y))
	case xKind == kindFloat && yKind == kindInt:
		if z := floatBinary(n.op, x.float(), float64(y.int())); z.bound() {
			return z
		}
	case n.op == syntax.PLUS && xKind == yKind && xKind == kindString:
		r.allocate(x.length() + y.length())
		return r.joinTexts(kindString, x.text(), y.text())
	case n.op == syntax.PLUS && xKind == yKind && (xKind == kindTuple || xKind == kindList && !n.inPlace):
		a, b := x.items(), y.items()
		r.allocate(itemBytes * (len(a) + len(b)))
		return r.joinItems(xKind, a, b)
	case n.inPlace && xKind.isMutable():
		return r.inPlace(n.op, x, y)
	}
	return r.binary(n.op, x, y)
}

func (n *operands) pay(r *Run) {
	r.at = n.at
	r.spend(integerSteps)
}

// arithmetic has a closure for each operator, with the commonest cases of apply
// written out. A switch in one shared closure takes about twice as long.
func (n *operands) arithmetic() expression {
	switch n.op {
	case syntax.PLUS:
		return func(r *Run) Value {
			x, y := n.x.get(r), n.y.get(r)
			if bothSmall(x, y) {
				return intValue(x.int() + y.int())
			} else if bothFloats(x, y) {
				r.at = n.at
				return floatValue(x.float() + y.float())
			}
			return n.apply(r, x, y)
		}
	case syntax.MINUS:
		return func(r *Run) Value {
			x, y := n.x.get(r), n.y.get(r)
			if bothSmall(x, y) {
				return intValue(x.int() - y.int())
			} else if bothFloats(x, y) {
				r.at = n.at
				return floatValue(x.float() - y.float())
			}
			return n.apply(r, x, y)
		}
	case syntax.STAR:
		return func(r *Run) Value {
			x, y := n.x.get(r), n.y.get(r)
			if bothSmall(x, y) {
				return intValue(x.int() * y.int())
			} else if bothFloats(x, y) {
				r.at = n.at
				return floatValue(x.float() * y.float())
			}
			return n.apply(r, x, y)
		}
	case syntax.SLASHSLASH:
		return func(r *Run) Value {
			x, y := n.x.get(r), n.y.get(r)
			if bothInts(x, y) && x.n|(y.n-1)|y.n < 1<<31 {
				return intValue(int64(uint32(x.n) / uint32(y.n)))
			}
			return n.apply(r, x, y)
		}
	case syntax.PERCENT:
		return func(r *Run) Value {
			x, y := n.x.get(r), n.y.get(r)
			if bothInts(x, y) && x.n|(y.n-1)|y.n < 1<<31 {
				return intValue(int64(uint32(x.n) % uint32(y.n)))
			}
			return n.apply(r, x, y)
		}
	case syntax.AMP:
		return func(r *Run) Value {
			x, y := n.x.get(r), n.y.get(r)
			if bothInts(x, y) {
				if !fitSmall(x, y) {
					n.pay(r)
				}
				return intValue(x.int() & y.int())
			}
			return n.apply(r, x, y)
		}
	case syntax.PIPE:
		return func(r *Run) Value {
			x, y := n.x.get(r), n.y.get(r)
			if bothInts(x, y) {
				if !fitSmall(x, y) {
					n.pay(r)
				}
				return intValue(x.int() | y.int())
			}
			return n.apply(r, x, y)
		}
	case syntax.CIRCUMFLEX:
		return func(r *Run) Value {
			x, y := n.x.get(r), n.y.get(r)
			if bothInts(x, y) {
				if !fitSmall(x, y) {
					n.pay(r)
				}
				return intValue(x.int() ^ y.int())
			}
			return n.apply(r, x, y)
		}
	case syntax.GTGT:
		return func(r *Run) Value {
			x, y := n.x.get(r), n.y.get(r)
			if bothInts(x, y) && y.n < 64 {
				if !fitSmall(x, y) {
					n.pay(r)
				}
				return intValue(x.int() >> y.n)
			}
			return n.apply(r, x, y)
		}
	case syntax.LTLT:
		return func(r *Run) Value {
			x, y := n.x.get(r), n.y.get(r)
			if bothInts(x, y) && y.n < 64 && x.int()<<y.n>>y.n == x.int() {
				if y.n >= 32 || !x.isSmall() {
					n.pay(r)
				}
				return intValue(x.int() << y.n)
			}
			return n.apply(r, x, y)
		}
	}
	return func(r *Run) Value {
		x, y := n.x.get(r), n.y.get(r)
		if bothFloats(x, y) && y.float() != 0 {
			r.at = n.at
			return floatValue(x.float() / y.float())
		}
		return n.apply(r, x, y)
	}
}
