package optimise

import "botarcade/vm/lisp/internal/ir"

// fold simplifies one operation whose kids are already simple.
func fold(n *ir.Node) *ir.Node {
	switch n.Op {
	case ir.Add, ir.Sub, ir.Mul, ir.Div, ir.Equal, ir.Greater, ir.GreaterEqual:
		return foldArithmetic(n)
	case ir.Or:
		if n.Kids[0].IsConst(0) {
			return n.Kids[1]
		} else if n.Kids[0].Op == ir.Const {
			return n.Kids[0]
		}
	case ir.Atom:
		if n.Kids[0].Op == ir.Const {
			return ir.NewConst(n.Site, 1)
		}
	case ir.Car:
		if pair := n.Kids[0]; pair.Op == ir.Cons && behaviourOf(pair.Kids[1]) != effectful {
			return pair.Kids[0]
		}
	case ir.Cdr:
		if pair := n.Kids[0]; pair.Op == ir.Cons && behaviourOf(pair.Kids[0]) != effectful {
			return pair.Kids[1]
		}
	}
	return n
}

func foldArithmetic(n *ir.Node) *ir.Node {
	a, b := n.Kids[0], n.Kids[1]
	if a.Op == ir.Const && b.Op == ir.Const && (n.Op != ir.Div || b.Value != 0) {
		return ir.NewConst(n.Site, compute(n.Op, a.Value, b.Value))
	}
	// With constants on the right, fewer patterns find them all.
	if a.Op == ir.Const && (n.Op == ir.Add || n.Op == ir.Mul || n.Op == ir.Equal) {
		a, b = b, a
	}
	if b.Op != ir.Const {
		return n
	}
	if n.Op == ir.Sub {
		n.Op, b.Value = ir.Add, -b.Value
	}
	if (n.Op == ir.Add || n.Op == ir.Mul) && a.Op == n.Op && a.Kids[1].Op == ir.Const {
		a, b.Value = a.Kids[0], compute(n.Op, a.Kids[1].Value, b.Value)
	}
	if n.Op == ir.Add && b.Value == 0 || (n.Op == ir.Mul || n.Op == ir.Div) && b.Value == 1 {
		return a
	}
	if n.Op == ir.Equal && b.Value == 0 && negateComparison(a) {
		return a
	}
	n.Kids[0], n.Kids[1] = a, b
	return n
}

// negateComparison makes a comparison its own opposite, if its operands may change places.
func negateComparison(n *ir.Node) bool {
	if n.Op != ir.Greater && n.Op != ir.GreaterEqual {
		return false
	}
	a, b := behaviourOf(n.Kids[0]), behaviourOf(n.Kids[1])
	if min(a, b) != pure && max(a, b) == effectful {
		return false
	}
	n.Kids[0], n.Kids[1] = n.Kids[1], n.Kids[0]
	if n.Op == ir.Greater {
		n.Op = ir.GreaterEqual
	} else {
		n.Op = ir.Greater
	}
	return true
}

// compute does arithmetic as the machine does: it wraps, and divides towards minus infinity.
func compute(op ir.Op, a, b int32) int32 {
	switch {
	case op == ir.Add:
		return a + b
	case op == ir.Sub:
		return a - b
	case op == ir.Mul:
		return a * b
	case op == ir.Div && a%b != 0 && (a < 0) != (b < 0):
		return a/b - 1
	case op == ir.Div:
		return a / b
	case op == ir.Equal && a == b, op == ir.Greater && a > b, op == ir.GreaterEqual && a >= b:
		return 1
	}
	return 0
}
