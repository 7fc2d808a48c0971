package interp

import (
	"fmt"

	"go.starlark.net/resolve"
	"go.starlark.net/syntax"
)

// loop is a loop that is being compiled.
type loop struct {
	head   *instruction
	breaks []**instruction
	// isFor tells whether the head has a cursor.
	isFor bool
}

// emit adds an instruction, to which all open jumps lead.
func (c *compiler) emit(code opcode) *instruction {
	in := &instruction{code: code, address: noAddress}
	c.jump(in)
	c.open = []**instruction{&in.next}
	return in
}

func (c *compiler) jump(to *instruction) {
	for _, from := range c.open {
		*from = to
	}
	c.open = nil
}

// start compiles instructions, and makes the first of them pay for their expressions.
func (c *compiler) start(at place, address int32, compile func()) *instruction {
	var first *instruction
	c.open = append(c.open, &first)
	steps := c.priced(compile)
	first.steps, first.start, first.address = steps, at, address
	return first
}

func (c *compiler) block(source []syntax.Stmt) {
	c.descend()
	defer c.ascend()
	for _, stmt := range source {
		at, address := statementPlace(stmt), c.address(statementBegin(stmt))
		if s, ok := stmt.(*syntax.WhileStmt); ok {
			// Each test of the condition counts as the statement.
			c.start(at, noAddress, func() { c.emit(opPass) })
			c.while(s, address)
		} else {
			c.start(at, address, func() { c.statement(stmt, address) })
		}
	}
}

// statementBegin is where the text of a statement begins.
func statementBegin(stmt syntax.Stmt) place {
	switch s := stmt.(type) {
	case *syntax.ReturnStmt:
		if !s.Return.IsValid() { // the body of a lambda
			return placeOf(syntax.Start(s.Result))
		}
		return placeOf(s.Return)
	case *syntax.IfStmt: // Start would walk down a whole chain of elif
		return placeOf(s.If)
	}
	return placeOf(syntax.Start(stmt))
}

// statementPlace is where a statement fails if it cannot be paid for.
func statementPlace(stmt syntax.Stmt) place {
	if s, ok := stmt.(*syntax.AssignStmt); ok {
		return placeOf(s.OpPos)
	}
	return statementBegin(stmt)
}

func (c *compiler) statement(stmt syntax.Stmt, address int32) {
	switch s := stmt.(type) {
	case *syntax.ExprStmt:
		c.emit(opEvaluate).x = c.expression(s.X)
	case *syntax.BranchStmt:
		c.breakOrContinue(s.Token)
	case *syntax.AssignStmt:
		if s.Op == syntax.EQ {
			c.assignment(s)
		} else {
			c.augmented(s)
		}
	case *syntax.DefStmt:
		c.assign(s.Name, computed(c.closure(s.Function.(*resolve.Function))))
	case *syntax.IfStmt:
		otherwise := c.branch(s.Cond)
		c.block(s.True)
		then := c.invert(otherwise)
		if s.False != nil {
			c.block(s.False)
		}
		c.open = append(c.open, then...)
	case *syntax.ForStmt:
		c.forLoop(s.For, s.Vars, s.X, address, func() { c.block(s.Body) })
	case *syntax.ReturnStmt:
		c.returnStatement(s)
	case *syntax.LoadStmt:
		c.load(s)
	default:
		panic(fmt.Sprintf("unexpected statement %T", stmt))
	}
}

func (c *compiler) breakOrContinue(token syntax.Token) {
	in := c.emit(opPass)
	if token == syntax.PASS {
		return
	}
	inner := c.loops[len(c.loops)-1]
	if token == syntax.CONTINUE {
		c.jump(inner.head)
		return
	}
	if inner.isFor {
		in.code, in.cursor = opBreak, inner.head.cursor
	}
	inner.breaks = append(inner.breaks, c.invert(nil)...)
}

func (c *compiler) returnStatement(s *syntax.ReturnStmt) {
	in := c.emit(opReturn)
	if s.Result == nil {
		in.x = c.constant(none)
	} else {
		in.x = c.expression(s.Result)
	}
	for _, around := range c.loops {
		if around.isFor {
			in.cursors = append(in.cursors, around.head.cursor)
		}
	}
	c.open = nil
}

// loopBody compiles what a loop repeats. exits are the jumps by which its head leaves it.
func (c *compiler) loopBody(l *loop, exits []**instruction, compile func()) {
	c.loops = append(c.loops, l)
	compile()
	c.loops = c.loops[:len(c.loops)-1]
	c.jump(l.head)
	c.open = append(exits, l.breaks...)
}

func (c *compiler) while(s *syntax.WhileStmt, address int32) {
	var exits []**instruction
	head := c.start(placeOf(s.While), address, func() { exits = c.branch(s.Cond) })
	c.loopBody(&loop{head: head}, exits, func() { c.block(s.Body) })
}

// forLoop compiles a for statement or a for clause.
func (c *compiler) forLoop(pos syntax.Position, variables, over syntax.Expr, address int32, compileBody func()) {
	c.descend()
	defer c.ascend()
	// The items of a constant can be shared if they are taken apart at once.
	depth := 1
	if _, unpacked := displayItems(variables); unpacked {
		depth = 2
	}
	in := c.emit(opFor)
	in.at, in.x = placeOf(pos), c.readOnly(over, depth)
	in.cursor = c.hide(cursorSlots).offset

	head := c.emit(opNextAssign)
	head.start, head.cursor, head.address = in.at, in.cursor, address
	head.passSteps = c.priced(func() {
		head.assign = c.target(variables)
		if s, ok := c.targetSlot(variables); ok {
			head.code, head.slot = opNext, s
		} else if slots := c.targetSlots(variables); slots != nil {
			head.code, head.slots = opNextUnpack, slots
		}
		c.loopBody(&loop{head: head, isFor: true}, []**instruction{&head.other}, compileBody)
	})
	c.slots -= cursorSlots
}

// comprehension runs its clauses as instructions, which add to a hidden local.
func (c *compiler) comprehension(e *syntax.Comprehension) expression {
	var first *instruction
	outer, result := c.invert([]**instruction{&first}), c.hide(1)
	c.clauses(e, e.Clauses, result)
	c.emit(opEnd).x = operand{slot: result}
	c.open = outer
	c.slots--
	c.code.noteScope(e)

	// With one clause there are as many items as passes.
	if len(e.Clauses) == 1 {
		first.code, first.slot = opForAll, result
	}
	if e.Curly {
		return func(r *Run) Value {
			r.allocate(tableBytes)
			*r.slot(result) = pointerValue(kindDict, r.newTable())
			return r.execute(first)
		}
	}
	return func(r *Run) Value {
		r.allocateLittle(headerBytes)
		*r.slot(result) = r.newList(nil)
		return r.execute(first)
	}
}

func (c *compiler) clauses(e *syntax.Comprehension, clauses []syntax.Node, result slot) {
	c.descend()
	defer c.ascend()
	if len(clauses) > 0 {
		rest := func() { c.clauses(e, clauses[1:], result) }
		if clause, ok := clauses[0].(*syntax.ForClause); ok {
			c.forLoop(clause.For, clause.Vars, clause.X, noAddress, rest)
		} else {
			otherwise := c.branch(clauses[0].(*syntax.IfClause).Cond)
			rest()
			c.open = append(c.open, otherwise...)
		}
		return
	}
	entry, ok := e.Body.(*syntax.DictEntry)
	if !ok {
		in := c.emit(opAppend)
		in.slot, in.x = result, c.expression(e.Body)
		return
	}
	n := &operands{at: placeOf(entry.Colon), x: c.expression(entry.Key), y: c.expression(entry.Value)}
	c.emit(opAct).act = func(r *Run) {
		key, value := n.x.get(r), n.y.get(r)
		r.at = n.at
		r.store(r.slot(result).table(), key, value)
	}
}
