// Package optimise rewrites ir so that it runs in fewer instructions.
//
// It keeps every result and every effect, in order. It does not keep faults: a
// computation whose value nobody uses goes, even if it would have faulted.
package optimise

import (
	"botarcade/vm"
	"botarcade/vm/lisp/internal/ir"
)

const (
	maxRounds = 8
	// Inlining may copy growthFactor times the program's nodes, plus growthBase.
	growthFactor = 4
	growthBase   = 2000
)

// Program optimises a lambda in place, and leaves the Usage of its variables
// up to date. It may warn of calls that only inlining shows to be wrong.
func Program(program *ir.Node, diagnostics *vm.Diagnostics) {
	p := propagator{
		values:      map[*ir.Var]*ir.Node{},
		growth:      growthBase + growthFactor*ir.Count(program),
		warned:      map[vm.Pos]bool{},
		diagnostics: diagnostics,
	}
	for range maxRounds {
		clear(p.values)
		p.simplify(program)
		var s shrinker
		s.shrink(program, 0)
		if !s.changed {
			break
		}
	}
	findLabels(program)
}

// behaviour ranks what evaluating an expression involves.
type behaviour uint8

const (
	pure      behaviour = iota // the same value whenever it is evaluated
	reading                    // it depends on a variable that set! changes
	effectful                  // it may change something, or never end
)

func ownBehaviour(n *ir.Node) behaviour {
	switch {
	case n.Op == ir.Set, n.Op == ir.Call, n.Op == ir.Trace, n.Op == ir.Break:
		return effectful
	case n.Op == ir.Ref && n.Var.Assigned:
		return reading
	}
	return pure
}

func behaviourOf(n *ir.Node) behaviour {
	worst := ownBehaviour(n)
	if n.Op == ir.Lambda {
		return worst
	}
	for _, kid := range n.Kids {
		if worst == effectful {
			break
		}
		worst = max(worst, behaviourOf(kid))
	}
	return worst
}
