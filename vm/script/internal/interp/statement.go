package interp

import (
	"fmt"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// flow tells what follows a statement.
type flow uint8

const (
	flowNext flow = iota
	flowBreak
	flowContinue
	flowReturn
)

type statement func(*frame) flow

func (c *compiler) block(source []syntax.Stmt) statement {
	c.descend()
	defer c.ascend()
	type line struct {
		run   statement
		at    Place
		steps int
	}
	lines := make([]line, len(source))
	for i, stmt := range source {
		lines[i].steps = c.priced(func() { lines[i].run, lines[i].at = c.statement(stmt) })
	}
	return func(f *frame) flow {
		for i := range lines {
			line := &lines[i]
			f.at = line.at
			f.spend(line.steps)
			if flow := line.run(f); flow != flowNext {
				return flow
			}
		}
		return flowNext
	}
}

func (c *compiler) statement(stmt syntax.Stmt) (statement, Place) {
	switch s := stmt.(type) {
	case *syntax.ExprStmt:
		value := c.expression(s.X)
		return func(f *frame) flow { value(f); return flowNext }, placeOf(syntax.Start(s))
	case *syntax.BranchStmt:
		next := map[syntax.Token]flow{syntax.BREAK: flowBreak, syntax.CONTINUE: flowContinue}[s.Token]
		return func(*frame) flow { return next }, placeOf(s.TokenPos)
	case *syntax.AssignStmt:
		if s.Op != syntax.EQ {
			return c.augmented(s), placeOf(s.OpPos)
		}
		return c.assignment(s.LHS, c.expression(s.RHS)), placeOf(s.OpPos)
	case *syntax.DefStmt:
		return c.assignment(s.Name, c.closure(s.Function.(*resolve.Function))), placeOf(s.Def)
	case *syntax.IfStmt:
		return c.ifStatement(s), placeOf(s.If)
	case *syntax.ForStmt:
		return c.loop(s.For, s.Vars, s.X, func() statement { return c.block(s.Body) }), placeOf(s.For)
	case *syntax.WhileStmt:
		return c.while(s), placeOf(s.While)
	case *syntax.ReturnStmt:
		return c.returnStatement(s)
	}
	panic(fmt.Sprintf("unexpected statement %T", stmt))
}

func (c *compiler) returnStatement(s *syntax.ReturnStmt) (statement, Place) {
	at, value := placeOf(s.Return), constant(starlark.None)
	if s.Result != nil {
		value = c.expression(s.Result)
	}
	if !s.Return.IsValid() { // the body of a lambda
		at = placeOf(syntax.Start(s.Result))
	}
	return func(f *frame) flow {
		f.result, f.at = value(f), at
		return flowReturn
	}, at
}

func (c *compiler) ifStatement(s *syntax.IfStmt) statement {
	holds, then := c.test(s.Cond), c.block(s.True)
	if s.False == nil {
		return when(holds, then)
	}
	otherwise := c.block(s.False)
	return func(f *frame) flow {
		if holds(f) {
			return then(f)
		}
		return otherwise(f)
	}
}

func when(holds test, then statement) statement {
	return func(f *frame) flow {
		if holds(f) {
			return then(f)
		}
		return flowNext
	}
}

// ends reports whether a loop ends after a pass with this flow.
func (w flow) ends() bool { return w == flowBreak || w == flowReturn }

// outside is the flow after a loop whose last pass had this one.
func (w flow) outside() flow {
	if w == flowReturn {
		return flowReturn
	}
	return flowNext
}

func (c *compiler) while(s *syntax.WhileStmt) statement {
	var holds test
	steps := c.priced(func() { holds = c.test(s.Cond) })
	at, body := placeOf(s.While), c.block(s.Body)
	return func(f *frame) flow {
		for {
			f.at = at
			f.spend(steps)
			if !holds(f) {
				return flowNext
			}
			if flow := body(f); flow.ends() {
				return flow.outside()
			}
		}
	}
}

// loop compiles a for statement or a for clause.
func (c *compiler) loop(pos syntax.Position, variables, over syntax.Expr, compileBody func() statement) statement {
	c.descend()
	defer c.ascend()
	at, sequence := placeOf(pos), c.expression(over)
	var assign target
	var body statement
	steps := c.priced(func() { assign, body = c.target(variables), compileBody() })
	pass := func(f *frame, item starlark.Value) flow {
		f.at = at
		f.spend(steps)
		assign(f, item)
		return body(f)
	}
	return func(f *frame) (last flow) {
		value := sequence(f)
		if tuple, ok := value.(starlark.Tuple); ok {
			for i := 0; i < len(tuple) && !last.ends(); i++ {
				last = pass(f, tuple[i])
			}
			return last.outside()
		}
		f.at = at
		iterator := f.iterate(value)
		for !last.ends() && iterator.Next(&f.item) {
			last = pass(f, f.item)
		}
		iterator.Done()
		return last.outside()
	}
}

// comprehension runs its clauses as statements, which add to the frame's result.
func (c *compiler) comprehension(e *syntax.Comprehension) expression {
	run, curly := c.clauses(e, e.Clauses), e.Curly
	return func(f *frame) starlark.Value {
		var made starlark.Value
		if curly {
			f.allocate(tableBytes)
			made = new(starlark.Dict)
		} else {
			f.allocateItems(0)
			made = new(starlark.List)
		}
		outer := f.result
		f.result = made
		run(f)
		f.result = outer
		return made
	}
}

func (c *compiler) clauses(e *syntax.Comprehension, clauses []syntax.Node) statement {
	c.descend()
	defer c.ascend()
	if len(clauses) > 0 {
		rest := func() statement { return c.clauses(e, clauses[1:]) }
		if clause, ok := clauses[0].(*syntax.ForClause); ok {
			return c.loop(clause.For, clause.Vars, clause.X, rest)
		}
		return when(c.test(clauses[0].(*syntax.IfClause).Cond), rest())
	}
	if entry, ok := e.Body.(*syntax.DictEntry); ok {
		at, key, value := placeOf(entry.Colon), c.expression(entry.Key), c.expression(entry.Value)
		return func(f *frame) flow {
			k, v := key(f), value(f)
			f.at = at
			f.store(f.result.(*starlark.Dict), k, v)
			return flowNext
		}
	}
	item := c.expression(e.Body)
	return func(f *frame) flow {
		value := item(f)
		f.append(f.result.(*starlark.List), value)
		return flowNext
	}
}
