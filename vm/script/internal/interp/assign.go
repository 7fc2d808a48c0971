package interp

import (
	"fmt"

	"go.starlark.net/resolve"
	"go.starlark.net/syntax"
)

// target is the left side of an assignment.
type target func(*Run, Value)

func (c *compiler) assignment(s *syntax.AssignStmt) {
	left, unpacked := displayItems(s.LHS)
	if right, ok := unparenthesized(s.RHS).(*syntax.TupleExpr); ok && unpacked && len(left) == len(right.List) {
		c.parallel(s)
	} else {
		c.assign(s.LHS, c.expression(s.RHS))
	}
}

func (c *compiler) assign(left syntax.Expr, value operand) {
	if e, ok := left.(*syntax.IndexExpr); ok {
		defer c.node()()
		in := c.emit(opSetIndex)
		in.operands, in.z = c.element(e), value
		return
	}
	in := c.emit(opAssign)
	in.x, in.assign = value, c.target(left)
	if s, ok := c.targetSlot(left); ok {
		in.code, in.slot = opStore, s
	} else if slots := c.targetSlots(left); slots != nil {
		in.code, in.slots = opUnpack, slots
	}
}

// parallel compiles a, b = c, d, which pays for a tuple but needs none.
func (c *compiler) parallel(s *syntax.AssignStmt) {
	var values []operand
	var targets []target
	c.within(s.RHS, func(items []syntax.Expr) { values = c.expressions(items) })
	c.within(s.LHS, func(items []syntax.Expr) { targets = c.targets(items) })
	bytes := headerBytes + itemBytes*len(values)
	if slots := c.targetSlots(s.LHS); len(slots) == 2 {
		from, to := (*[2]operand)(values), (*[2]slot)(slots)
		c.emit(opAct).act = func(r *Run) {
			r.allocateLittle(bytes)
			a, b := from[0].get(r), from[1].get(r)
			*r.slot(to[0]) = a
			*r.slot(to[1]) = b
		}
		return
	}
	c.emit(opAct).act = func(r *Run) {
		r.allocate(bytes)
		items := r.push(len(values))
		for i := range values {
			items[i] = values[i].get(r)
		}
		for i, assign := range targets {
			assign(r, items[i])
		}
		r.top -= len(values)
	}
}

// within counts a list or tuple and its parentheses as nodes, around compiling its items.
func (c *compiler) within(e syntax.Expr, compile func(items []syntax.Expr)) {
	defer c.node()()
	if paren, ok := e.(*syntax.ParenExpr); ok {
		c.within(paren.X, compile)
	} else {
		items, _ := displayItems(e)
		compile(items)
	}
}

func (c *compiler) element(e *syntax.IndexExpr) operands {
	return operands{at: placeOf(e.Lbrack), x: c.expression(e.X), y: c.lastOperand(e.Y)}
}

// targetSlot returns false unless the target is a variable in a slot.
func (c *compiler) targetSlot(left syntax.Expr) (slot, bool) {
	if name, ok := unparenthesized(left).(*syntax.Ident); ok {
		return c.variableSlot(name.Binding.(*resolve.Binding))
	}
	return slot{}, false
}

// targetSlots returns nil unless the target is a list or tuple of variables in slots.
func (c *compiler) targetSlots(left syntax.Expr) (slots []slot) {
	items, _ := displayItems(left)
	for _, item := range items {
		s, ok := c.targetSlot(item)
		if !ok {
			return nil
		}
		slots = append(slots, s)
	}
	return slots
}

func (c *compiler) targets(list []syntax.Expr) []target {
	targets := make([]target, len(list))
	for i, e := range list {
		targets[i] = c.target(e)
	}
	return targets
}

func (c *compiler) target(left syntax.Expr) target {
	defer c.node()()
	switch e := left.(type) {
	case *syntax.ParenExpr:
		return c.target(e.X)
	case *syntax.Ident:
		binding := e.Binding.(*resolve.Binding)
		if s, ok := c.variableSlot(binding); ok {
			return func(r *Run, value Value) { *r.slot(s) = value }
		}
		offset := slotAt(localArea, binding.Index).offset
		return func(r *Run, value Value) { *r.local(offset).cell() = value }
	case *syntax.TupleExpr:
		return unpacking(c.targets(e.List))
	case *syntax.ListExpr:
		return unpacking(c.targets(e.List))
	case *syntax.IndexExpr:
		n := new(c.element(e))
		return func(r *Run, value Value) {
			x, i := n.x.get(r), n.y.get(r)
			r.at = n.at
			r.setIndex(x, i, value)
		}
	case *syntax.DotExpr:
		at, object, name := placeOf(e.Dot), c.expression(e.X), e.Name.Name
		// No value that a bot can reach has fields to set.
		return func(r *Run, _ Value) {
			x := object.get(r)
			r.at = at
			r.fail("can't assign to .%s field of %s", name, x.typeName())
		}
	}
	panic(fmt.Sprintf("unexpected target %T", left))
}

func unpacking(targets []target) target {
	return func(r *Run, value Value) {
		top := r.top
		items := r.exactly(len(targets), value)
		for i, assign := range targets {
			assign(r, items[i])
		}
		r.top = top
	}
}

func (r *Run) unpackInto(slots []slot, value Value) {
	if value.is(kindTuple) && value.length() == len(slots) {
		for i, s := range slots {
			*r.slot(s) = value.tupleItem(i)
		}
		return
	}
	if value.is(kindList) && len(value.list().items) == len(slots) {
		r.spend(iterateSteps)
		for i, item := range value.list().items {
			*r.slot(slots[i]) = item
		}
		return
	}
	top := r.top
	for i, item := range r.exactly(len(slots), value) {
		*r.slot(slots[i]) = item
	}
	r.top = top
}

// exactly returns the items of an iterable, perhaps on the stack. It fails unless there are n.
func (r *Run) exactly(n int, value Value) []Value {
	if value.is(kindTuple) && value.length() == n {
		return value.tuple()
	}
	items := r.push(n + 1)[:0]
	var c cursor
	r.open(&c, value)
	if !value.kind().isTuple() {
		r.spend(iterateSteps)
	}
	for len(items) <= n {
		item := r.next(&c)
		if !item.bound() {
			break
		}
		items = append(items, item)
	}
	r.close(&c)
	if len(items) > n {
		r.fail("too many values to unpack (got %d, want %d)", r.lengthOf(value), n)
	} else if len(items) < n {
		r.fail("too few values to unpack (got %d, want %d)", len(items), n)
	}
	return items
}

// augmented compiles x op= y, in which the parts of x are evaluated once.
func (c *compiler) augmented(s *syntax.AssignStmt) {
	update := &operands{at: placeOf(s.OpPos), op: s.Op - syntax.PLUS_EQ + syntax.PLUS, inPlace: true, y: c.expression(s.RHS)}
	left := unparenthesized(s.LHS)
	e, ok := left.(*syntax.IndexExpr)
	if !ok {
		update.x = c.expression(left)
		c.assign(left, computed(update.arithmetic()))
		return
	}
	n, pure := new(c.element(e)), !hasCall(s.RHS)
	c.emit(opAct).act = func(r *Run) {
		x, i := n.x.get(r), n.y.get(r)
		r.at = n.at
		// A number is replaced where it is found, if nothing can move it meanwhile.
		var old Value
		var item *Value
		var steps int
		if x.is(kindList) && i.isInt() && i.n < uint64(len(x.list().items)) && x.list().guard == r.epoch {
			item = &x.list().items[i.n]
			old = *item
		} else if x.is(kindDict) {
			t := x.table()
			e := t.field(i)
			if e != nil {
				steps = int(e.steps)
				r.spend(steps)
			} else {
				p := r.mustFind(t, i)
				e, steps = &t.entries[p.index], p.price
			}
			old = e.value
			if t.guard == r.epoch {
				item = &e.value
			}
		} else {
			old = r.index(x, i)
		}
		value := update.y.get(r)
		if update.op == syntax.PLUS && bothSmall(old, value) {
			value = intValue(old.int() + value.int())
		} else {
			value = update.apply(r, old, value)
		}
		r.at = n.at
		if item != nil && pure && old.scalar() {
			r.spend(steps)
			*item = value
		} else {
			r.setIndex(x, i, value)
		}
	}
}

func hasCall(e syntax.Expr) (found bool) {
	syntax.Walk(e, func(node syntax.Node) bool {
		switch node.(type) {
		case *syntax.CallExpr, *syntax.Comprehension: // which can assign to an item
			found = true
		}
		return !found
	})
	return found
}
