package interp

import (
	"context"
	"slices"
	"unsafe"

	"go.starlark.net/resolve"
	"go.starlark.net/syntax"

	"botarcade/vm"
)

// symbols is what a debugger needs to know of a function.
type symbols struct {
	variables []variable
	freeNames []string
	// statements is in the order of the source.
	statements []statementStart
}

type variable struct {
	name string
	// from and to bound the comprehension that it belongs to, if any.
	from, to place
}

type statementStart struct {
	at      place
	address int32
}

func symbolsOf(def *resolve.Function) (s symbols) {
	for _, local := range def.Locals {
		s.variables = append(s.variables, variable{name: local.First.Name})
	}
	for _, free := range def.FreeVars {
		s.freeNames = append(s.freeNames, free.First.Name)
	}
	return s
}

// noteScope records that the variables of a comprehension mean nothing outside it.
func (s *symbols) noteScope(e *syntax.Comprehension) {
	var note func(target syntax.Expr)
	note = func(target syntax.Expr) {
		if name, ok := unparenthesized(target).(*syntax.Ident); ok {
			v := &s.variables[name.Binding.(*resolve.Binding).Index]
			v.from, v.to = placeOf(e.Lbrack), placeOf(e.Rbrack)
		}
		items, _ := displayItems(target)
		for _, item := range items {
			note(item)
		}
	}
	for _, clause := range e.Clauses {
		if loop, ok := clause.(*syntax.ForClause); ok {
			note(loop.Vars)
		}
	}
}

// Call is a function at work. Its variables can be read until the run goes on.
type Call struct {
	fn     *Function
	locals unsafe.Pointer
	at     place
}

// CallAt returns one of the calls of Stack.
func (r *Run) CallAt(depth int) Call {
	call := Call{r.frames[depth].fn, r.frames[depth].locals, r.at}
	if depth+1 < r.depth {
		call.at = r.frames[depth+1].callerAt
	}
	return call
}

// Depth counts the calls that have not returned.
func (r *Run) Depth() int { return r.depth }

// Stack returns the calls that have not returned, with the innermost last.
func (r *Run) Stack() []Call {
	stack := make([]Call, r.depth)
	for i := range stack {
		stack[i] = r.CallAt(i)
	}
	return stack
}

// Returned returns the outermost call as it ended, or the zero Call if none began.
func (r *Run) Returned() Call {
	if len(r.frames) == 0 {
		return Call{}
	}
	return Call{r.frames[0].fn, r.frames[0].locals, r.returnedAt}
}

// Describe returns the call's function and the place that it has reached.
func (c Call) Describe() vm.Call {
	return vm.Call{Function: c.fn.code.name, Pos: c.fn.code.position(c.at)}
}

// Address returns that of the statement which the call has reached, or has ended after.
func (c Call) Address() int {
	statements := c.fn.code.statements
	for _, s := range slices.Backward(statements) {
		if !c.at.before(s.at) {
			return int(s.address)
		}
	}
	return int(statements[len(statements)-1].address)
}

// variables yields the locals that are set and in scope, and then those of the functions around it.
func (c Call) variables(yield func(name string, value Value) bool) {
	code := c.fn.code
	for i, v := range code.variables {
		value := *slotOf(c.locals, i)
		if value.bound() && value.is(kindCell) {
			value = *value.cell()
		}
		inScope := v.from == place{} || v.from.before(c.at) && c.at.before(v.to)
		if value.bound() && inScope && !yield(v.name, value) {
			return
		}
	}
	for i, name := range code.freeNames {
		if value := *c.fn.free[i]; value.bound() && !yield(name, value) {
			return
		}
	}
}

// Locals lays out the call's variables.
func (c Call) Locals() (rows []vm.Node) {
	for name, value := range c.variables {
		rows = append(rows, value.Node(name))
	}
	return rows
}

// Globals lays out the globals of the call's file, apart from functions.
func (c Call) Globals() (rows []vm.Node) {
	m := c.fn.code.module
	for i, global := range m.globals {
		if value := m.program.pool[m.base+i]; value.bound() && !value.is(kindFunction) {
			row := value.Node(global.First.Name)
			row.Pos = c.fn.code.position(placeOf(global.First.NamePos))
			rows = append(rows, row)
		}
	}
	return rows
}

// Expression is a compiled expression of the debugger's. It belongs to no program:
// it looks up its names as it runs.
type Expression struct{ fn *Function }

// CompileExpression takes an expression in which every name is resolved as predeclared.
func CompileExpression(e syntax.Expr, locals []*resolve.Binding) *Expression {
	c := &compiler{run: NewRun(context.Background(), &Program{pool: []Value{{}}}, enormous)}
	body := []syntax.Stmt{&syntax.ReturnStmt{Result: e}}
	return &Expression{&Function{code: c.function(&resolve.Function{Name: "<expression>", Body: body, Locals: locals})}}
}

// Inspector evaluates expressions beside a turn. They can change nothing that the turn has made.
type Inspector struct{ run *Run }

// NewInspector returns an inspector for the turn that a run takes. Its hooks are those of a run of its own.
func (r *Run) NewInspector(ctx context.Context, memory Value, hooks Hooks) *Inspector {
	run := NewRun(ctx, r.program, 0)
	run.epoch, run.Hooks, run.memory = inspecting, hooks, memory
	return &Inspector{run: run}
}

// Evaluate gives the value of an expression in a call of the turn, within a budget of steps.
func (in *Inspector) Evaluate(e *Expression, call Call, steps uint64) (value Value, truth bool, err error) {
	r := in.run
	r.inspected, r.mirrors = call, nil
	r.limit, r.granted, r.nextCancel, r.fuel, r.allocated = steps, 0, 0, 0, 0
	err = r.do(func() {
		value = r.call(pointerValue(kindFunction, e.fn), nil, nil)
		truth = value.truth()
	})
	return value, truth, err
}

// lookUp finds a name as the inspected call would. The bot's memory is in reach from everywhere.
func (r *Run) lookUp(name string) (found Value) {
	for each, value := range r.inspected.variables {
		if each == name {
			found = value // the variable of a comprehension comes after one that it hides
		}
	}
	if found.bound() {
		return found
	}
	code := r.inspected.fn.code
	for _, v := range code.variables {
		if v.name == name && v.from == (place{}) {
			r.fail("%s has no value yet", name)
		}
	}
	switch {
	case code.module.Global(name).bound():
		return code.module.Global(name)
	case name == "memory":
		return r.memory
	case !r.program.builtins[name].bound():
		r.fail("undefined: %s", name)
	}
	return r.program.builtins[name]
}
