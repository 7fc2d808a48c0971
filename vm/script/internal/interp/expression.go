package interp

import (
	"fmt"
	"math/big"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

type expression func(*frame) starlark.Value

// test is an expression of which only the truth matters.
type test func(*frame) bool

func constant(value starlark.Value) expression {
	return func(*frame) starlark.Value { return value }
}

func (c *compiler) expression(expr syntax.Expr) expression {
	c.nodes++
	c.descend()
	defer c.ascend()
	switch e := expr.(type) {
	case *syntax.ParenExpr:
		return c.expression(e.X)
	case *syntax.Literal:
		return constant(literal(e))
	case *syntax.Ident:
		return c.variable(e)
	case *syntax.TupleExpr:
		items := c.items(e.List)
		return func(f *frame) starlark.Value { return starlark.Tuple(items(f)) }
	case *syntax.ListExpr:
		items := c.items(e.List)
		return func(f *frame) starlark.Value { return starlark.NewList(items(f)) }
	case *syntax.DictExpr:
		return c.dict(e)
	case *syntax.Comprehension:
		return c.comprehension(e)
	case *syntax.LambdaExpr:
		return c.closure(e.Function.(*resolve.Function))
	case *syntax.CondExpr:
		return c.conditional(e)
	case *syntax.CallExpr:
		return c.call(e)
	case *syntax.DotExpr:
		return c.dot(e)
	case *syntax.IndexExpr:
		return c.index(e)
	case *syntax.SliceExpr:
		return c.slice(e)
	case *syntax.UnaryExpr:
		return c.unary(e)
	case *syntax.BinaryExpr:
		return c.binary(e)
	}
	panic(fmt.Sprintf("unexpected expression %T", expr))
}

func literal(e *syntax.Literal) starlark.Value {
	switch v := e.Value.(type) {
	case int64:
		return starlark.MakeInt64(v)
	case *big.Int:
		return starlark.MakeBigInt(v)
	case float64:
		return starlark.Float(v)
	}
	if e.Token == syntax.BYTES {
		return starlark.Bytes(e.Value.(string))
	}
	return starlark.String(e.Value.(string))
}

func (c *compiler) variable(e *syntax.Ident) expression {
	binding := e.Binding.(*resolve.Binding)
	i := binding.Index
	switch binding.Scope {
	case resolve.Local:
		return func(f *frame) starlark.Value { return f.bound(f.locals[i], e) }
	case resolve.Cell:
		return func(f *frame) starlark.Value { return f.bound(f.locals[i].(*cell).Value, e) }
	case resolve.Free:
		return func(f *frame) starlark.Value { return f.bound(f.fn.free[i].Value, e) }
	case resolve.Global:
		global := &c.globals[i]
		return func(f *frame) starlark.Value { return f.bound(*global, e) }
	case resolve.Predeclared:
		return constant(c.predeclared[e.Name])
	}
	return constant(universe[e.Name])
}

func (f *frame) bound(value starlark.Value, name *syntax.Ident) starlark.Value {
	if value == nil {
		f.unbound(name)
	}
	return value
}

func (f *frame) unbound(name *syntax.Ident) {
	f.at = placeOf(name.NamePos)
	f.fail("variable %s referenced before assignment", name.Name)
}

func (c *compiler) items(list []syntax.Expr) func(*frame) []starlark.Value {
	items := make([]expression, len(list))
	for i, e := range list {
		items[i] = c.expression(e)
	}
	return func(f *frame) []starlark.Value {
		f.allocateItems(len(items))
		values := make([]starlark.Value, len(items))
		for i, item := range items {
			values[i] = item(f)
		}
		return values
	}
}

func (c *compiler) dict(e *syntax.DictExpr) expression {
	type entry struct {
		at         Place
		key, value expression
	}
	entries := make([]entry, len(e.List))
	for i, item := range e.List {
		source := item.(*syntax.DictEntry)
		entries[i] = entry{placeOf(source.Colon), c.expression(source.Key), c.expression(source.Value)}
	}
	return func(f *frame) starlark.Value {
		f.allocate(tableBytes)
		dict := new(starlark.Dict)
		for _, entry := range entries {
			key, value := entry.key(f), entry.value(f)
			if f.at = entry.at; !f.store(dict, key, value) {
				f.fail("duplicate key: %s", Describe(key))
			}
		}
		return dict
	}
}

func (c *compiler) conditional(e *syntax.CondExpr) expression {
	holds, then, otherwise := c.test(e.Cond), c.expression(e.True), c.expression(e.False)
	return func(f *frame) starlark.Value {
		if holds(f) {
			return then(f)
		}
		return otherwise(f)
	}
}

func (c *compiler) unary(e *syntax.UnaryExpr) expression {
	at, op, operand := placeOf(e.OpPos), e.Op, c.expression(e.X)
	if op == syntax.NOT {
		return func(f *frame) starlark.Value { return !operand(f).Truth() }
	}
	return func(f *frame) starlark.Value {
		x := operand(f)
		f.at = at
		return f.made(f.must(starlark.Unary(op, x)))
	}
}

func isComparison(op syntax.Token) bool {
	switch op {
	case syntax.EQL, syntax.NEQ, syntax.LT, syntax.LE, syntax.GT, syntax.GE, syntax.IN, syntax.NOT_IN:
		return true
	}
	return false
}

func (c *compiler) binary(e *syntax.BinaryExpr) expression {
	if isComparison(e.Op) {
		holds := c.comparison(e)
		return func(f *frame) starlark.Value { return starlark.Bool(holds(f)) }
	}
	at, op, left, right := placeOf(e.OpPos), e.Op, c.expression(e.X), c.expression(e.Y)
	if op == syntax.AND || op == syntax.OR {
		decisive := starlark.Bool(op == syntax.OR)
		return func(f *frame) starlark.Value {
			if x := left(f); x.Truth() == decisive {
				return x
			}
			return right(f)
		}
	}
	return func(f *frame) starlark.Value {
		x, y := left(f), right(f)
		if z := smallArithmetic(op, x, y); z != nil {
			return z
		}
		f.at = at
		return f.binary(op, x, y)
	}
}

func (c *compiler) test(expr syntax.Expr) test {
	if e, ok := expr.(*syntax.BinaryExpr); ok && isComparison(e.Op) {
		c.nodes++
		c.descend()
		defer c.ascend()
		return c.comparison(e)
	}
	value := c.expression(expr)
	return func(f *frame) bool { return bool(value(f).Truth()) }
}

func (c *compiler) comparison(e *syntax.BinaryExpr) test {
	at, op, left, right := placeOf(e.OpPos), e.Op, c.expression(e.X), c.expression(e.Y)
	if op == syntax.IN || op == syntax.NOT_IN {
		return func(f *frame) bool {
			x, y := left(f), right(f)
			f.at = at
			return f.contains(y, x) == (op == syntax.IN)
		}
	}
	return func(f *frame) bool {
		x, y := left(f), right(f)
		f.at = at
		return f.compare(op, x, y, 0)
	}
}
