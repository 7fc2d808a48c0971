package interp

import "go.starlark.net/syntax"

// A folded expression is a constant that has the price of being made each time.
type folded struct {
	value        Value
	bytes, steps int
	// depth is 0 for a number or a string, 1 for a list or tuple of those, and so on.
	depth int
}

// fold evaluates a literal, a negative number, or a list or tuple of such.
func (c *compiler) fold(expr syntax.Expr) (f folded, ok bool) {
	switch e := unparenthesized(expr).(type) {
	case *syntax.Literal:
		return folded{value: c.literal(e)}, true
	case *syntax.UnaryExpr:
		literal, _ := e.X.(*syntax.Literal)
		if e.Op != syntax.MINUS || literal == nil {
			return f, false
		}
		if x := c.literal(literal); x.isInt() || x.isFloat() {
			return folded{value: c.run.unary(e.Op, x)}, true
		}
	}
	list, ok := displayItems(expr)
	if !ok {
		return f, false
	}
	f.bytes = headerBytes + itemBytes*len(list)
	f.steps, f.depth = f.bytes/bytesPerStep, 1
	items := make([]Value, len(list))
	for i, e := range list {
		item, ok := c.fold(e)
		if !ok {
			return f, false
		}
		items[i] = item.value
		f.bytes += item.bytes
		f.steps += item.steps
		f.depth = max(f.depth, item.depth+1)
	}
	f.value = tupleValue(items)
	if _, isList := unparenthesized(expr).(*syntax.ListExpr); isList {
		f.value = c.run.newList(items)
		f.value.list().guard = frozen
	}
	return f, true
}

// lastOperand compiles the operand after which an operation sets the run's place,
// so that a negative number need not.
func (c *compiler) lastOperand(e syntax.Expr) operand { return c.readOnly(e, 0) }

// readOnly is lastOperand for a value whose containers, down to a depth, cannot be
// changed or kept. If they are constant they are made once.
func (c *compiler) readOnly(e syntax.Expr, depth int) operand {
	plain := c.expression(e)
	if plain.slot != emptySlot {
		return plain
	}
	f, ok := c.fold(e)
	switch {
	case !ok || f.depth > depth:
		return plain
	case f.depth == 0:
		return c.constant(f.value)
	}
	return computed(func(r *Run) Value {
		// A limit must be met at the very item that meets it.
		if r.fuel < f.steps || r.allocated+f.bytes > MaxAllocation {
			return plain.eval(r)
		}
		r.fuel -= f.steps
		r.allocated += f.bytes
		return f.value
	})
}
