// Package expand turns Lisp data into ir: it resolves names, takes the special
// forms apart, orders definitions, and reports every mistake that it can see.
package expand

import (
	"botarcade/vm"
	"botarcade/vm/lisp/internal/ir"
	"botarcade/vm/lisp/internal/syntax"
)

// topLevel names code that is in no function.
const topLevel = "(top level)"

// Program expands a program that sees the definitions of library, and may hide
// them. The result is a lambda that passes its arguments, of which there are
// arity, on to main. It means nothing if errors were added to diagnostics.
func Program(library, program []*syntax.Datum, mainFile string, arity int, diagnostics *vm.Diagnostics) *ir.Node {
	e := &expander{diagnostics: diagnostics, names: map[string]*binding{}, function: topLevel, library: true}
	for name, form := range specialForms() {
		e.names[name] = &binding{form: form}
	}
	for name, primitive := range primitives {
		e.names[name] = &binding{primitive: primitive}
	}
	e.topLevel(library)
	e.library = false
	e.topLevel(program)
	e.checkCalls()
	return e.entry(mainFile, arity)
}

type expander struct {
	diagnostics *vm.Diagnostics
	names       map[string]*binding
	// declared lists the bindings in scope, oldest first.
	declared []*binding
	// function and library describe the code being expanded.
	function string
	library  bool
	// global holds the top-level definitions; quoted, the constant lists.
	global block
	quoted []*item
	calls  []namedCall
	// suggestions counts the searches for a misspelt name, which are slow.
	suggestions int
}

// namedCall waits for its check until every set! has been seen.
type namedCall struct {
	callee    *binding
	arguments int
	pos       vm.Pos
}

func (e *expander) site(d *syntax.Datum) *ir.Site {
	return &ir.Site{Pos: d.Pos, Function: e.function, Library: e.library}
}

// fail reports an error, and returns a node that stands in for d.
func (e *expander) fail(d *syntax.Datum, format string, args ...any) *ir.Node {
	e.diagnostics.Add(vm.Errorf(d.Pos, format, args...))
	return ir.New(ir.Break, e.site(d))
}

func (e *expander) expression(d *syntax.Datum) *ir.Node {
	switch {
	case d.Kind == syntax.Number:
		return ir.NewConst(e.site(d), d.Number)
	case d.Kind == syntax.String:
		return e.text(d)
	case d.Kind == syntax.Symbol:
		return e.reference(d)
	case d.Tail != nil:
		return e.fail(d, "a call has no dot: make a pair with cons, or quote it")
	case len(d.Items) == 0:
		return e.fail(d, "() calls nothing: the empty list is '() or nil")
	}
	head := e.names[d.Head()]
	switch {
	case head != nil && head.form != nil:
		return e.special(head.form, d)
	case head != nil && head.primitive != nil:
		return e.primitiveCall(head.primitive, d)
	}
	return e.call(head, d)
}

// maxTextLength is ample for a label or the name of a plot.
const maxTextLength = 64

// text is the quoted list of a string's character codes.
func (e *expander) text(d *syntax.Datum) *ir.Node {
	codes := &syntax.Datum{Kind: syntax.List, Pos: d.Pos}
	for _, code := range d.Text {
		codes.Items = append(codes.Items, &syntax.Datum{Kind: syntax.Number, Number: code, Pos: d.Pos})
	}
	if len(codes.Items) > maxTextLength {
		return e.fail(d, "a text may have at most %d characters", maxTextLength)
	}
	return e.quote(&syntax.Datum{Kind: syntax.List, Items: []*syntax.Datum{nil, codes}, Pos: d.Pos})
}

func (e *expander) expressions(data []*syntax.Datum) []*ir.Node {
	nodes := make([]*ir.Node, len(data))
	for i, d := range data {
		nodes[i] = e.expression(d)
	}
	return nodes
}

func (e *expander) reference(d *syntax.Datum) *ir.Node {
	b := e.resolve(d)
	switch {
	case b == nil:
		return ir.New(ir.Break, e.site(d))
	case b.form != nil:
		return e.fail(d, "%s is a special form, not a value: write %s", d.Text, b.form.usage)
	case b.primitive != nil:
		return e.primitiveValue(b.primitive, d)
	}
	return ir.NewRef(e.site(d), b.variable)
}

func (e *expander) call(callee *binding, d *syntax.Datum) *ir.Node {
	function, arguments := e.expression(d.Items[0]), e.expressions(d.Items[1:])
	switch {
	case callee != nil:
		e.calls = append(e.calls, namedCall{callee, len(arguments), d.Pos})
	case function.Op == ir.Const:
		e.fail(d, "a number cannot be called: make a list with (list ...) or '(...)")
	case function.Op == ir.Lambda && len(function.Vars) != len(arguments):
		e.fail(d, "this lambda takes %s, not %d", ir.CountArguments(len(function.Vars)), len(arguments))
	}
	return ir.New(ir.Call, e.site(d), append(arguments, function)...)
}

func (e *expander) checkCalls() {
	for _, call := range e.calls {
		value := call.callee.constantValue()
		switch {
		case value == nil:
		case value.Op == ir.Const:
			e.diagnostics.Add(vm.Errorf(call.pos, "%s is a number, not a function", call.callee.name))
		case value.Op == ir.Lambda && len(value.Vars) != call.arguments:
			e.diagnostics.Add(vm.Errorf(call.pos, "%s takes %s, not %d",
				call.callee.name, ir.CountArguments(len(value.Vars)), call.arguments))
		}
	}
}

// entry wraps the definitions that main needs around a call of it.
func (e *expander) entry(mainFile string, arity int) *ir.Node {
	main := e.names["main"]
	if main == nil {
		e.diagnostics.Add(vm.Errorf(vm.Pos{File: mainFile, Line: 1, Column: 1},
			"there is no main: define a function of that name with %s", ir.CountArguments(arity)))
		return nil
	}
	if value := main.constantValue(); value != nil && (value.Op == ir.Const || value.Op == ir.Lambda && len(value.Vars) != arity) {
		e.diagnostics.Add(vm.Errorf(main.pos, "main must be a function of %s", ir.CountArguments(arity)))
	}
	site := &ir.Site{Pos: main.pos, Function: topLevel}
	entry, call := ir.New(ir.Lambda, site), ir.New(ir.Call, site)
	for range arity {
		parameter := &ir.Var{}
		entry.Vars = append(entry.Vars, parameter)
		call.Kids = append(call.Kids, ir.NewRef(site, parameter))
	}
	call.Kids = append(call.Kids, ir.NewRef(site, main.variable))
	entry.Kids = []*ir.Node{wrap(append(e.quoted, e.orderGlobals(main.definition)...), call)}
	return entry
}
