package optimise

import "botarcade/vm/lisp/internal/ir"

// shrinker works from the bottom up: it drops what is never used, and moves a
// value that is used once to its use. It counts uses as it goes, and visits a
// binding's scope before its value, so the counts cover live code only.
type shrinker struct {
	changed bool
}

func (s *shrinker) shrink(n *ir.Node, lambdas int) *ir.Node {
	lambdas = n.Note(lambdas)
	switch {
	case n.Op == ir.Let:
		return s.let(n, lambdas)
	case n.Op == ir.Fix:
		return s.fix(n, lambdas)
	case n.Op == ir.Seq && behaviourOf(n.Kids[0]) != effectful:
		return s.shrink(n.Kids[1], lambdas)
	}
	for i, kid := range n.Kids {
		n.Kids[i] = s.shrink(kid, lambdas)
	}
	return n
}

func (s *shrinker) let(n *ir.Node, lambdas int) *ir.Node {
	v, body := n.Var, s.shrink(n.Kids[1], lambdas)
	if isDead(v) && behaviourOf(n.Kids[0]) != effectful {
		s.changed = true
		return body
	}
	value := s.shrink(n.Kids[0], lambdas)
	switch {
	case isDead(v):
		return ir.New(ir.Seq, n.Site, value, body)
	case canMove(v, value, body):
		s.changed = true
		if value.Op != ir.Ref {
			*v.LastUse = *value
			return body
		}
		// The use takes over from the Ref, which its own variable may still point to.
		v.LastUse.Var, value.Var.LastUse = value.Var, v.LastUse
		return body
	}
	n.Kids[0], n.Kids[1] = value, body
	return n
}

func isDead(v *ir.Var) bool {
	return v.Uses == 0 && !v.Assigned
}

func canMove(v *ir.Var, value, body *ir.Node) bool {
	switch {
	case v.Uses != 1 || v.Assigned:
		return false
	case v.OnlyCalled():
		// Top-level functions stay, so that a backtrace shows them.
		return !v.Global
	case v.Enclosed || v.Name != "" && !v.Expendable:
		return false
	}
	const searchLimit = 64
	budget := searchLimit
	return behaviourOf(value) == pure || precedence(v.LastUse, body, &budget) == reached
}

type progress uint8

const (
	passed  progress = iota // the expression is pure and does not hold the target
	reached                 // only pure code runs before the target
	blocked
)

// precedence follows the evaluation of n to see whether target comes first.
func precedence(target, n *ir.Node, budget *int) progress {
	*budget--
	if n == target {
		return reached
	} else if *budget < 0 {
		return blocked
	}
	kids, after := n.Kids, passed
	switch {
	case n.Op == ir.Lambda:
		return passed
	case n.Op == ir.If || n.Op == ir.Or:
		kids, after = kids[:1], blocked
	case ownBehaviour(n) != pure:
		after = blocked
	}
	for _, kid := range kids {
		if result := precedence(target, kid, budget); result != passed {
			return result
		}
	}
	return after
}

// fix keeps those functions of a group that the body can reach.
func (s *shrinker) fix(n *ir.Node, lambdas int) *ir.Node {
	body := s.shrink(n.Last(), lambdas)
	waiting := make(map[*ir.Var]*ir.Node, len(n.Vars))
	for i, v := range n.Vars {
		waiting[v] = n.Kids[i]
	}
	live := ir.New(ir.Fix, n.Site)
	var revive func(v *ir.Var)
	var reviveUsed func(n *ir.Node)
	revive = func(v *ir.Var) {
		if lambda := waiting[v]; lambda != nil {
			delete(waiting, v)
			live.Vars, live.Kids = append(live.Vars, v), append(live.Kids, s.shrink(lambda, lambdas))
			reviveUsed(lambda)
		}
	}
	reviveUsed = func(n *ir.Node) {
		if len(waiting) == 0 {
			return
		}
		if n.Op == ir.Ref {
			revive(n.Var)
		}
		for _, kid := range n.Kids {
			reviveUsed(kid)
		}
	}
	for _, v := range n.Vars {
		if !isDead(v) {
			revive(v)
		}
	}
	if len(live.Vars) == 0 {
		return body
	}
	live.Kids = append(live.Kids, body)
	return live
}
