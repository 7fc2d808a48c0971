package interp

import "go.starlark.net/syntax"

func isComparison(op syntax.Token) bool {
	switch op {
	case syntax.EQL, syntax.NEQ, syntax.LT, syntax.LE, syntax.GT, syntax.GE, syntax.IN, syntax.NOT_IN:
		return true
	}
	return false
}

// test compiles an expression at the same price as expression does.
func (c *compiler) test(expr syntax.Expr) test {
	switch e := expr.(type) {
	case *syntax.ParenExpr:
		defer c.node()()
		return c.test(e.X)
	case *syntax.UnaryExpr:
		if e.Op == syntax.NOT {
			defer c.node()()
			holds := c.test(e.X)
			return func(r *Run) bool { return !holds(r) }
		}
	case *syntax.BinaryExpr:
		if isComparison(e.Op) {
			defer c.node()()
			return c.comparison(e)
		} else if e.Op == syntax.AND || e.Op == syntax.OR {
			defer c.node()()
			return either(e.Op, c.test(e.X), c.test(e.Y))
		}
	}
	value := c.expression(expr)
	n := &value
	return func(r *Run) bool { return n.get(r).truth() }
}

func either(op syntax.Token, left, right test) test {
	if op == syntax.AND {
		return func(r *Run) bool { return left(r) && right(r) }
	}
	return func(r *Run) bool { return left(r) || right(r) }
}

func (c *compiler) comparands(e *syntax.BinaryExpr) operands {
	return operands{at: placeOf(e.OpPos), op: e.Op, x: c.expression(e.X), y: c.readOnly(e.Y, maxValueDepth)}
}

func (c *compiler) comparison(e *syntax.BinaryExpr) test {
	n := new(c.comparands(e))
	if e.Op == syntax.IN || e.Op == syntax.NOT_IN {
		return func(r *Run) bool {
			x, y := n.x.get(r), n.y.get(r)
			r.at = n.at
			return r.contains(y, x) == (n.op == syntax.IN)
		}
	}
	outcomes := outcomesOf(e.Op)
	return func(r *Run) bool {
		x, y := n.x.get(r), n.y.get(r)
		r.at = n.at
		if bothInts(x, y) {
			return outcomes.include(x.int(), y.int())
		}
		return r.compare(n.op, x, y, 0)
	}
}

// outcomes is a comparison as a set of bits: for equal, less and greater.
type outcomes uint8

func outcomesOf(op syntax.Token) (set outcomes) {
	for bit, order := range [...]int{0, -1, 1} {
		if ordered(op, order) {
			set |= 1 << bit
		}
	}
	return set
}

func (set outcomes) include(a, b int64) bool {
	return set>>(uint8(boolValue(a < b).n+2*boolValue(a > b).n)&3)&1 != 0
}

// branch compiles a condition into instructions, at the same price as expression does.
// What follows runs if it holds, and the jumps returned are taken if it does not.
func (c *compiler) branch(expr syntax.Expr) (otherwise []**instruction) {
	switch e := expr.(type) {
	case *syntax.ParenExpr:
		defer c.node()()
		return c.branch(e.X)
	case *syntax.UnaryExpr:
		if e.Op == syntax.NOT {
			defer c.node()()
			return c.invert(c.branch(e.X))
		}
	case *syntax.BinaryExpr:
		switch {
		case e.Op == syntax.AND:
			defer c.node()()
			otherwise = c.branch(e.X)
			return append(otherwise, c.branch(e.Y)...)
		case e.Op == syntax.OR:
			defer c.node()()
			holds := c.invert(c.branch(e.X))
			otherwise = c.branch(e.Y)
			c.open = append(holds, c.open...)
			return otherwise
		case isComparison(e.Op):
			defer c.node()()
			how := branches[e.Op]
			in := c.emit(how.code)
			in.operands = c.comparands(e)
			if how.inverted {
				return c.invert([]**instruction{&in.other})
			}
			return []**instruction{&in.other}
		}
	}
	in := c.emit(opIf)
	in.x = c.expression(expr)
	return []**instruction{&in.other}
}

var branches = map[syntax.Token]struct {
	code     opcode
	inverted bool
}{
	syntax.EQL: {opIfEqual, false}, syntax.NEQ: {opIfEqual, true},
	syntax.LT: {opIfLess, false}, syntax.GE: {opIfLess, true},
	syntax.GT: {opIfGreater, false}, syntax.LE: {opIfGreater, true},
	syntax.IN: {opIfIn, false}, syntax.NOT_IN: {opIfIn, true},
}

// invert makes other jumps lead to the next instruction, and returns those that did.
func (c *compiler) invert(jumps []**instruction) []**instruction {
	jumps, c.open = c.open, jumps
	return jumps
}
