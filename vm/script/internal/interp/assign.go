package interp

import (
	"fmt"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// target is the left side of an assignment.
type target func(*frame, starlark.Value)

func (c *compiler) assignment(left syntax.Expr, value expression) statement {
	assign := c.target(left)
	return func(f *frame) flow {
		assign(f, value(f))
		return flowNext
	}
}

func (c *compiler) target(left syntax.Expr) target {
	c.nodes++
	c.descend()
	defer c.ascend()
	switch e := left.(type) {
	case *syntax.ParenExpr:
		return c.target(e.X)
	case *syntax.Ident:
		return c.variableTarget(e.Binding.(*resolve.Binding))
	case *syntax.TupleExpr:
		return c.unpacking(e.List)
	case *syntax.ListExpr:
		return c.unpacking(e.List)
	case *syntax.IndexExpr:
		at, container, index := placeOf(e.Lbrack), c.expression(e.X), c.expression(e.Y)
		return func(f *frame, value starlark.Value) {
			x, i := container(f), index(f)
			f.at = at
			f.setIndex(x, i, value)
		}
	case *syntax.DotExpr:
		at, object := placeOf(e.Dot), c.expression(e.X)
		return func(f *frame, _ starlark.Value) {
			x := object(f)
			f.at = at
			f.refuseField(x, e.Name.Name)
		}
	}
	panic(fmt.Sprintf("unexpected target %T", left))
}

// refuseField fails, since no value that a bot can reach has fields to set.
func (r *Run) refuseField(x starlark.Value, name string) {
	r.fail("can't assign to .%s field of %s", name, x.Type())
}

func (c *compiler) variableTarget(binding *resolve.Binding) target {
	i := binding.Index
	switch binding.Scope {
	case resolve.Local:
		return func(f *frame, value starlark.Value) { f.locals[i] = value }
	case resolve.Cell:
		return func(f *frame, value starlark.Value) { f.locals[i].(*cell).Value = value }
	}
	global := &c.globals[i]
	return func(_ *frame, value starlark.Value) { *global = value }
}

func (c *compiler) unpacking(list []syntax.Expr) target {
	targets := make([]target, len(list))
	for i, e := range list {
		targets[i] = c.target(e)
	}
	return func(f *frame, value starlark.Value) {
		top := f.top
		items, ok := value.(starlark.Tuple)
		if !ok {
			items = f.firstItems(value, len(targets)+1)
		}
		if len(items) > len(targets) {
			f.fail("too many values to unpack (got %d, want %d)", f.length(value), len(targets))
		} else if len(items) < len(targets) {
			f.fail("too few values to unpack (got %d, want %d)", len(items), len(targets))
		}
		for i, assign := range targets {
			assign(f, items[i])
		}
		f.top = top
	}
}

// firstItems puts up to n items of an iterable on the stack.
func (r *Run) firstItems(value starlark.Value, n int) starlark.Tuple {
	items, iterator := r.push(n), r.iterate(value)
	defer iterator.Done()
	for i := range items {
		if !iterator.Next(&items[i]) {
			return items[:i]
		}
	}
	return items
}

// augmented compiles x op= y, in which the parts of x are evaluated once.
func (c *compiler) augmented(s *syntax.AssignStmt) statement {
	at, op, operand := placeOf(s.OpPos), s.Op-syntax.PLUS_EQ+syntax.PLUS, c.expression(s.RHS)
	update := func(f *frame, x starlark.Value) starlark.Value {
		y := operand(f)
		if z := smallArithmetic(op, x, y); z != nil {
			return z
		}
		f.at = at
		return f.inPlace(op, x, y)
	}
	left := s.LHS
	for paren, ok := left.(*syntax.ParenExpr); ok; paren, ok = left.(*syntax.ParenExpr) {
		left = paren.X
	}
	e, ok := left.(*syntax.IndexExpr)
	if !ok {
		old := c.expression(left)
		return c.assignment(left, func(f *frame) starlark.Value { return update(f, old(f)) })
	}
	bracket, container, index := placeOf(e.Lbrack), c.expression(e.X), c.expression(e.Y)
	return func(f *frame) flow {
		x, i := container(f), index(f)
		f.at = bracket
		value := update(f, f.index(x, i))
		f.at = bracket
		f.setIndex(x, i, value)
		return flowNext
	}
}

func (r *Run) inPlace(op syntax.Token, x, y starlark.Value) starlark.Value {
	method := ""
	switch x.(type) {
	case *starlark.List:
		if _, ok := y.(starlark.Iterable); ok && op == syntax.PLUS {
			method = "extend"
		}
	case *starlark.Dict:
		if _, ok := y.(*starlark.Dict); ok && op == syntax.PIPE {
			method = "update"
		}
	}
	if method == "" {
		return r.binary(op, x, y)
	}
	r.call(r.attribute(x, method), starlark.Tuple{y}, nil)
	return x
}
