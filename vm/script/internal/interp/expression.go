package interp

import (
	"fmt"
	"math/big"

	"go.starlark.net/resolve"
	"go.starlark.net/syntax"
)

// node counts a node of the tree, and returns what to call when its children are done.
func (c *compiler) node() (done func()) {
	c.nodes++
	c.descend()
	return c.ascend
}

func (c *compiler) expression(expr syntax.Expr) operand {
	defer c.node()()
	switch e := expr.(type) {
	case *syntax.ParenExpr:
		return c.expression(e.X)
	case *syntax.Literal:
		return c.constant(c.literal(e))
	case *syntax.Ident:
		return c.variable(e)
	case *syntax.TupleExpr:
		return computed(tupleDisplay(c.expressions(e.List)))
	case *syntax.ListExpr:
		items := c.expressions(e.List)
		return computed(func(r *Run) Value { return r.newList(r.evaluateAll(items)) })
	case *syntax.DictExpr:
		return computed(c.dict(e))
	case *syntax.Comprehension:
		return computed(c.comprehension(e))
	case *syntax.LambdaExpr:
		return computed(c.closure(e.Function.(*resolve.Function)))
	case *syntax.CondExpr:
		return computed(c.conditional(e))
	case *syntax.CallExpr:
		return computed(c.call(e))
	case *syntax.DotExpr:
		return computed(c.dot(e))
	case *syntax.IndexExpr:
		return computed(c.index(e))
	case *syntax.SliceExpr:
		return computed(c.slice(e))
	case *syntax.UnaryExpr:
		return computed(c.unary(e))
	case *syntax.BinaryExpr:
		return computed(c.binary(e))
	}
	panic(fmt.Sprintf("unexpected expression %T", expr))
}

func (c *compiler) expressions(list []syntax.Expr) []operand {
	operands := make([]operand, len(list))
	for i, e := range list {
		operands[i] = c.expression(e)
	}
	return operands
}

func (c *compiler) literal(e *syntax.Literal) Value {
	switch v := e.Value.(type) {
	case int64:
		return intValue(v)
	case *big.Int:
		return c.run.newInteger(v)
	case float64:
		return floatValue(v)
	}
	if e.Token == syntax.BYTES {
		return textValue(kindBytes, e.Value.(string))
	}
	return c.run.program.intern(e.Value.(string))
}

// intern gives equal constants one address and their hash, so that a dict finds them at once.
func (p *Program) intern(s string) Value {
	if p.strings == nil {
		p.strings = map[string]Value{}
	}
	if !p.strings[s].bound() {
		text := stringValue(s)
		p.strings[s] = text.withUpper(text.textHash())
	}
	return p.strings[s]
}

func (c *compiler) variable(e *syntax.Ident) operand {
	binding, name, at := e.Binding.(*resolve.Binding), e.Name, placeOf(e.NamePos)
	unbound := func(r *Run) Value {
		r.at = at
		r.fail("variable %s referenced before assignment", name)
		return Value{}
	}
	if s, ok := c.variableSlot(binding); ok {
		return operand{s, unbound}
	}
	i := binding.Index
	switch {
	case binding.Scope == resolve.Cell:
		offset := slotAt(localArea, i).offset
		return computed(func(r *Run) Value {
			if value := *r.local(offset).cell(); value.bound() {
				return value
			}
			return unbound(r)
		})
	case binding.Scope == resolve.Free:
		return computed(func(r *Run) Value {
			if value := *r.frames[r.depth-1].fn.free[i]; value.bound() {
				return value
			}
			return unbound(r)
		})
	case c.module == nil:
		return computed(func(r *Run) Value { return r.lookUp(name) })
	}
	return c.constant(c.module.program.builtins[name])
}

func (r *Run) evaluateAll(items []operand) []Value {
	r.allocate(headerBytes + itemBytes*len(items))
	values := r.newItems(len(items))
	for i := range items {
		values[i] = items[i].get(r)
	}
	return values
}

func tupleDisplay(items []operand) expression {
	if len(items) != 2 {
		return func(r *Run) Value { return tupleValue(r.evaluateAll(items)) }
	}
	pair := (*[2]operand)(items)
	return func(r *Run) Value {
		r.allocateLittle(headerBytes + 2*itemBytes)
		a := pair[0].get(r)
		return r.newPair(a, pair[1].get(r))
	}
}

func (c *compiler) dict(e *syntax.DictExpr) expression {
	type pair struct {
		at         place
		key, value operand
	}
	pairs := make([]pair, len(e.List))
	for i, item := range e.List {
		source := item.(*syntax.DictEntry)
		pairs[i] = pair{placeOf(source.Colon), c.expression(source.Key), c.expression(source.Value)}
	}
	return func(r *Run) Value {
		r.allocate(tableBytes)
		t := r.newTable()
		if len(pairs) > 0 {
			r.resize(t, len(pairs))
		}
		for i := range pairs {
			p := &pairs[i]
			key := p.key.get(r)
			value := p.value.get(r)
			r.at = p.at
			if !r.store(t, key, value) {
				r.fail("duplicate key: %s", key.Describe())
			}
		}
		return pointerValue(kindDict, t)
	}
}

func (c *compiler) conditional(e *syntax.CondExpr) expression {
	holds := c.test(e.Cond)
	n := &operands{x: c.expression(e.True), y: c.expression(e.False)}
	return func(r *Run) Value {
		if holds(r) {
			return n.x.get(r)
		}
		return n.y.get(r)
	}
}

func (c *compiler) unary(e *syntax.UnaryExpr) expression {
	if e.Op == syntax.NOT {
		holds := c.test(e.X)
		return func(r *Run) Value { return boolValue(!holds(r)) }
	}
	n := &operands{at: placeOf(e.OpPos), op: e.Op, x: c.expression(e.X)}
	return func(r *Run) Value {
		x := n.x.get(r)
		r.at = n.at
		if n.op == syntax.MINUS && x.isSmall() {
			return intValue(-x.int())
		}
		return r.unary(n.op, x)
	}
}

func (c *compiler) dot(e *syntax.DotExpr) expression {
	n, name := &operands{at: placeOf(e.Dot), x: c.expression(e.X)}, e.Name.Name
	return func(r *Run) Value {
		x := n.x.get(r)
		r.at = n.at
		return r.attribute(x, name)
	}
}

func (c *compiler) index(e *syntax.IndexExpr) expression {
	n := &operands{at: placeOf(e.Lbrack), x: c.expression(e.X), y: c.lastOperand(e.Y)}
	return func(r *Run) Value {
		x := n.x.get(r)
		i := n.y.get(r)
		r.at = n.at
		if i.isInt() && !x.scalar() {
			switch kind(x.n & kindMask) {
			case kindList:
				if items := x.list().items; i.n < uint64(len(items)) {
					return items[i.n]
				} else if back := i.n + uint64(len(items)); i.int() < 0 && back < uint64(len(items)) {
					return items[back]
				}
			case kindTuple:
				if i.n < uint64(x.length()) {
					return x.tupleItem(int(i.n))
				}
			case kindHostTuple:
				if i.n < uint64(x.length()) {
					return r.load(x.hostTuple()[i.n])
				}
			case kindString:
				if i.n < uint64(x.length()) {
					return stringValue(x.text()[i.n : i.n+1])
				}
			}
		}
		if x.is(kindDict) {
			return r.lookUpKey(x.table(), i)
		}
		return r.index(x, i)
	}
}

func (c *compiler) slice(e *syntax.SliceExpr) expression {
	optional := func(part syntax.Expr) operand {
		if part == nil {
			return c.constant(none)
		}
		return c.expression(part)
	}
	at, parts := placeOf(e.Lbrack), &[4]operand{c.expression(e.X), optional(e.Lo), optional(e.Hi), optional(e.Step)}
	return func(r *Run) Value {
		x := parts[0].get(r)
		low := parts[1].get(r)
		high := parts[2].get(r)
		step := parts[3].get(r)
		r.at = at
		if step.isNone() {
			if z := r.plainSlice(x, low, high); z.bound() {
				return z
			}
		}
		return r.slice(x, low, high, step)
	}
}
