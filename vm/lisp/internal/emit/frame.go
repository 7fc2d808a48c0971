package emit

import (
	"slices"

	"botarcade/vm/gcc"
	"botarcade/vm/lisp/internal/ir"
)

// shape is what a function asks of its frame.
type shape struct {
	// locals counts the slots beyond the parameters.
	locals int
	// shared tells that closures hold on to the frame, so no slot may be used twice.
	shared bool
}

func (g *generator) shapeOf(lambda *ir.Node) shape {
	s, known := g.shapes[lambda]
	if !known {
		var m measure
		m.add(lambda.Kids[0], 0)
		s = shape{locals: m.deepest, shared: m.closures}
		if s.shared {
			s.locals = m.total
		}
		g.shapes[lambda] = s
	}
	return s
}

// measure counts the variables of one function: all of them, and the most in scope at once.
type measure struct {
	total, deepest int
	closures       bool
}

func (m *measure) add(n *ir.Node, inScope int) {
	m.deepest = max(m.deepest, inScope)
	switch n.Op {
	case ir.Lambda:
		m.closures = true
	case ir.Let:
		m.total++
		m.add(n.Kids[0], inScope)
		m.add(n.Kids[1], inScope+1)
	case ir.Labels:
		for _, label := range n.Front() {
			m.total += len(label.Vars)
			m.add(label.Kids[0], inScope+len(label.Vars))
		}
		m.add(n.Last(), inScope)
	default:
		m.total += len(n.Vars)
		for _, kid := range n.Kids {
			m.add(kid, inScope+len(n.Vars))
		}
	}
}

// place is where a variable lives. Levels count frames from the outermost.
type place struct {
	level, slot int
}

// frame is the current frame at a point in the code.
type frame struct {
	level int
	// free is the first slot that is not in use.
	free  int
	names *gcc.Scope
}

// allocate gives each variable a slot of the current frame.
func (g *generator) allocate(vars ...*ir.Var) {
	for _, v := range vars {
		g.places[v] = place{g.frame.level, g.frame.free}
		g.frame.free++
	}
}

// reveal names variables for the debugger, from the next instruction on.
func (g *generator) reveal(vars ...*ir.Var) {
	// Copying the names of a very large frame for each variable would take quadratic time.
	const maxCopied = 128
	for _, v := range vars {
		if v.Name == "" {
			continue
		}
		names, slot := g.frame.names, g.places[v].slot
		if len(names.Slots) <= maxCopied {
			names = &gcc.Scope{Name: names.Name, Slots: slices.Clone(names.Slots), Parent: names.Parent}
			if hidden := slices.Index(names.Slots, v.Name); hidden >= 0 {
				names.Slots[hidden] = ""
			}
		}
		if missing := slot + 1 - len(names.Slots); missing > 0 {
			names.Slots = append(names.Slots, make([]string, missing)...)
		}
		names.Slots[slot] = v.Name
		g.frame.names = names
	}
}

// leaveScope goes back to an earlier state of the current frame.
func (g *generator) leaveScope(outer frame) {
	if g.shapeOf(g.function).shared {
		outer.free = g.frame.free
	}
	g.frame = outer
}

func (g *generator) access(op gcc.Op, p place, site *ir.Site) {
	g.emit(site, op, g.frame.level-p.level, p.slot)
}
