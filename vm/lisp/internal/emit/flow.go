package emit

import (
	"slices"

	"botarcade/vm/gcc"
	"botarcade/vm/lisp/internal/ir"
)

// use is what becomes of a value.
type use uint8

const (
	returned use = iota
	kept
	discarded
	tested
)

// destination is where control goes after an expression: out of the function,
// to next, or, if the value is tested and is 0, to otherwise.
type destination struct {
	use             use
	next, otherwise *block
}

// flow compiles n and ends the current block by going to d.
func (g *generator) flow(n *ir.Node, d destination) {
	switch n.Op {
	case ir.Const:
		g.constant(n.Site, n.Value, d)
	case ir.If:
		g.conditional(n, d)
	case ir.Or:
		g.or(n, d)
	case ir.Seq:
		g.evaluate(n.Kids[0], discarded)
		g.flow(n.Kids[1], d)
	case ir.Let:
		g.let(n, d)
	case ir.Fix:
		g.fix(n, d)
	case ir.Labels:
		g.withLabels(n, d)
	case ir.Call:
		g.call(n, d)
	case ir.Set, ir.Trace, ir.Break:
		g.effect(n)
		g.constant(n.Site, 0, d)
	default:
		if d.use == tested && n.Op == ir.Equal && n.Kids[1].IsConst(0) {
			g.flow(n.Kids[0], destination{tested, d.otherwise, d.next})
			return
		}
		g.push(n)
		g.deliver(n.Site, d)
	}
}

// deliver sends the value on top of the stack to d.
func (g *generator) deliver(site *ir.Site, d destination) {
	switch d.use {
	case returned:
		g.emit(site, gcc.RTN, 0, 0)
	case tested:
		g.emitTo(site, gcc.TSEL, d.next, d.otherwise)
	case discarded:
		g.access(gcc.ST, scratch, site)
		fallthrough
	case kept:
		g.jump(site, d.next)
	}
}

func (g *generator) constant(site *ir.Site, value int32, d destination) {
	switch {
	case d.use == tested && value == 0:
		g.jump(site, d.otherwise)
	case d.use == tested || d.use == discarded:
		g.jump(site, d.next)
	default:
		g.emit(site, gcc.LDC, int(value), 0)
		g.deliver(site, d)
	}
}

func (g *generator) effect(n *ir.Node) {
	switch n.Op {
	case ir.Set:
		g.push(n.Kids[0])
		g.access(gcc.ST, g.places[n.Var], n.Site)
	case ir.Trace:
		g.push(n.Kids[0])
		g.emit(n.Site, gcc.DBUG, 0, 0)
	default:
		g.emit(n.Site, gcc.BRK, 0, 0)
	}
}

func (g *generator) conditional(n *ir.Node, d destination) {
	then, otherwise := new(block), new(block)
	g.flow(n.Kids[0], destination{tested, then, otherwise})
	g.block = then
	g.flow(n.Kids[1], d)
	g.block = otherwise
	g.flow(n.Kids[2], d)
}

func (g *generator) or(n *ir.Node, d destination) {
	first, found, otherwise := n.Kids[0], new(block), new(block)
	if d.use == tested || d.use == discarded || first.IsBoolean() {
		g.flow(first, destination{tested, found, otherwise})
		g.block = found
		g.constant(n.Site, 1, d)
	} else {
		g.push(first)
		g.access(gcc.ST, scratch, n.Site)
		g.access(gcc.LD, scratch, n.Site)
		g.emitTo(n.Site, gcc.TSEL, found, otherwise)
		g.block = found
		g.access(gcc.LD, scratch, n.Site)
		g.deliver(n.Site, d)
	}
	g.block = otherwise
	g.flow(n.Kids[1], d)
}

func (g *generator) let(n *ir.Node, d destination) {
	defer g.leaveScope(g.frame)
	if value := n.Kids[0]; value.Op == ir.Lambda {
		g.pushClosure(value, n.Var)
	} else {
		g.push(value)
	}
	g.allocate(n.Var)
	g.access(gcc.ST, g.places[n.Var], n.Site)
	g.reveal(n.Var)
	g.flow(n.Kids[1], d)
}

func (g *generator) fix(n *ir.Node, d destination) {
	defer g.leaveScope(g.frame)
	g.allocate(n.Vars...)
	g.reveal(n.Vars...)
	for i, v := range n.Vars {
		g.pushClosure(n.Kids[i], v)
		g.access(gcc.ST, g.places[v], n.Kids[i].Site)
	}
	g.flow(n.Last(), d)
}

// withLabels lets the parameters of all labels, and the variables of the body,
// take the same slots: a jump ends the scope of everything that it overwrites.
func (g *generator) withLabels(n *ir.Node, d destination) {
	outer := g.frame
	for i, v := range n.Vars {
		g.labels[v] = new(block)
		g.allocate(n.Kids[i].Vars...)
		g.leaveScope(outer)
	}
	g.flow(n.Last(), d)
	for i, label := range n.Front() {
		g.block = g.labels[n.Vars[i]]
		g.frame.free = max(g.frame.free, outer.free+len(label.Vars))
		g.reveal(label.Vars...)
		g.flow(label.Kids[0], d)
		g.leaveScope(outer)
	}
}

func (g *generator) call(n *ir.Node, d destination) {
	var callee ir.Var
	if n.Last().Op == ir.Ref {
		callee = *n.Last().Var
	}
	switch label := g.labels[n.Last().Var]; {
	case label != nil && n.Last().Op == ir.Ref:
		g.jumpWith(n, callee.Function.Vars, label)
	case d.use != returned:
		g.apply(n, gcc.AP)
		g.deliver(n.Site, d)
	case callee.Function == g.function && len(n.Front()) == len(g.function.Vars) && !g.shapeOf(g.function).shared:
		g.jumpWith(n, g.function.Vars, g.body)
	default:
		g.apply(n, gcc.TAP)
	}
}

// jumpWith stores the arguments of a call that are not in place already, and jumps.
func (g *generator) jumpWith(call *ir.Node, parameters []*ir.Var, target *block) {
	var changed []place
	for i, argument := range call.Front() {
		to := g.places[parameters[i]]
		if argument.Op != ir.Ref || argument.Var.Assigned || g.places[argument.Var] != to {
			g.push(argument)
			changed = append(changed, to)
		}
	}
	for _, to := range slices.Backward(changed) {
		g.access(gcc.ST, to, call.Site)
	}
	g.jump(call.Site, target)
}
