// Package emit turns ir into GCC code.
//
// A function has one frame for its parameters, its let variables and its loops.
// The machine sizes a frame by the number of arguments, so callers push a zero
// for each local. A function that is passed around as a value cannot count on
// that, and opens a second frame for its locals. The entry function is one of
// those, and its locals are the program's globals.
//
// All branches are TSEL, so the control stack holds nothing but calls, and any
// call in tail position is a TAP or a jump.
package emit

import (
	"botarcade/vm"
	"botarcade/vm/gcc"
	"botarcade/vm/lisp/internal/ir"
)

// scratch is a global slot that takes unwanted values, since the machine has no
// instruction to drop one, or to copy one.
var scratch = place{level: 1, slot: 0}

// Program compiles a lambda whose variables' Usage is up to date. It fails with
// a vm.Diagnostic if the code does not fit the machine.
func Program(entry *ir.Node, files []vm.File) (*gcc.Program, error) {
	g := generator{
		places: map[*ir.Var]place{},
		shapes: map[*ir.Node]shape{},
		labels: map[*ir.Var]*block{},
	}
	start := new(block)
	g.pending = []closure{{lambda: entry, start: start, outer: frame{level: -1}}}
	for i := 0; i < len(g.pending); i++ {
		g.define(g.pending[i])
	}
	return link(start, files)
}

type generator struct {
	places  map[*ir.Var]place
	shapes  map[*ir.Node]shape
	labels  map[*ir.Var]*block
	pending []closure

	// function is being compiled; a call of itself can jump to its body.
	function *ir.Node
	body     *block
	block    *block
	frame    frame
}

// closure is a lambda that waits to be compiled.
type closure struct {
	lambda *ir.Node
	start  *block
	outer  frame
	// padded tells that every caller pushes room for the locals.
	padded bool
}

func (g *generator) define(c closure) {
	site, name := c.lambda.Site, c.lambda.Kids[0].Site.Function
	g.function, g.block = c.lambda, c.start
	g.frame = frame{level: c.outer.level + 1, names: &gcc.Scope{Name: name, Parent: c.outer.names}}
	g.allocate(c.lambda.Vars...)
	g.reveal(c.lambda.Vars...)
	switch locals := g.shapeOf(c.lambda).locals; {
	case c.outer.names == nil:
		g.openFrame(site, "globals", 1+locals)
		g.frame.free = scratch.slot + 1
	case locals > 0 && !c.padded:
		g.openFrame(site, "locals", locals)
	}
	g.body = new(block)
	g.jump(site, g.body)
	g.block = g.body
	g.flow(c.lambda.Kids[0], destination{use: returned})
}

func (g *generator) openFrame(site *ir.Site, name string, slots int) {
	inside := new(block)
	g.pushZeros(site, slots)
	g.emitTo(site, gcc.LDF, inside, nil)
	g.emit(site, gcc.TAP, slots, 0)
	g.block = inside
	g.frame = frame{level: g.frame.level + 1, names: &gcc.Scope{Name: name, Parent: g.frame.names}}
}

func (g *generator) pushZeros(site *ir.Site, count int) {
	if count > 0 {
		g.emit(site, gcc.LDC, 0, 0)
		g.block.code[len(g.block.code)-1].repeats = count - 1
	}
}

// pushClosure makes a closure of the lambda that v, if not nil, is bound to.
func (g *generator) pushClosure(lambda *ir.Node, v *ir.Var) {
	start := new(block)
	g.pending = append(g.pending, closure{lambda, start, g.frame, v != nil && v.OnlyCalled()})
	g.emitTo(lambda.Site, gcc.LDF, start, nil)
}

var operations = map[ir.Op]gcc.Op{
	ir.Add: gcc.ADD, ir.Sub: gcc.SUB, ir.Mul: gcc.MUL, ir.Div: gcc.DIV,
	ir.Equal: gcc.CEQ, ir.Greater: gcc.CGT, ir.GreaterEqual: gcc.CGTE,
	ir.Atom: gcc.ATOM, ir.Cons: gcc.CONS, ir.Car: gcc.CAR, ir.Cdr: gcc.CDR,
}

// push leaves the value of n on the data stack.
func (g *generator) push(n *ir.Node) {
	switch op, primitive := operations[n.Op]; {
	case primitive:
		for _, kid := range n.Kids {
			g.push(kid)
		}
		g.emit(n.Site, op, 0, 0)
	case n.Op == ir.Const:
		g.emit(n.Site, gcc.LDC, int(n.Value), 0)
	case n.Op == ir.Ref:
		g.access(gcc.LD, g.places[n.Var], n.Site)
	case n.Op == ir.Lambda:
		g.pushClosure(n, nil)
	case n.Op == ir.Call:
		g.apply(n, gcc.AP)
	default:
		g.evaluate(n, kept)
	}
}

// evaluate compiles n, and carries on after it.
func (g *generator) evaluate(n *ir.Node, use use) {
	after := new(block)
	g.flow(n, destination{use: use, next: after})
	g.block = after
}

func (g *generator) apply(call *ir.Node, op gcc.Op) {
	callee, slots := call.Last(), len(call.Front())
	for _, argument := range call.Front() {
		g.push(argument)
	}
	if callee.Op == ir.Ref && callee.Var.OnlyCalled() {
		locals := g.shapeOf(callee.Var.Function).locals
		g.pushZeros(call.Site, locals)
		slots += locals
	}
	g.push(callee)
	g.emit(call.Site, op, slots, 0)
}
