package optimise

import "botarcade/vm/lisp/internal/ir"

// findLabels turns local functions into labels where every call of them is a
// jump. Such a function, a named let above all, needs no closure and no frame:
// its parameters become variables of the function around it.
func findLabels(program *ir.Node) {
	const stepsPerNode = 64
	finder := labelFinder{steps: stepsPerNode * ir.Count(program)}
	finder.visit(program)
}

type labelFinder struct {
	// steps bounds the search, so that it stays linear. Functions left over work as closures.
	steps int
}

// visit reports whether n still makes a closure afterwards.
func (f *labelFinder) visit(n *ir.Node) (makesClosure bool) {
	vars := n.Vars
	if n.Op == ir.Let && n.Kids[0].Op == ir.Lambda {
		vars = []*ir.Var{n.Var}
	} else if n.Op != ir.Fix {
		for _, kid := range n.Kids {
			makesClosure = f.visit(kid) || makesClosure
		}
		return makesClosure || n.Op == ir.Lambda
	}
	for _, lambda := range n.Front() {
		makesClosure = f.visit(lambda.Kids[0]) || makesClosure
	}
	inBody := f.visit(n.Last())
	// A loop overwrites its variables, whereas a closure must keep those of its own round.
	if n.Op == ir.Fix && makesClosure || !f.onlyJumpedTo(n, vars) {
		return true
	}
	n.Op, n.Var, n.Vars = ir.Labels, nil, vars
	return makesClosure || inBody
}

func (f *labelFinder) onlyJumpedTo(n *ir.Node, vars []*ir.Var) bool {
	group, uses := map[*ir.Var]bool{}, 0
	for _, v := range vars {
		if v.Global || !v.OnlyCalled() {
			return false
		}
		group[v] = true
		uses += v.Uses
	}
	return f.jumpsOfGroup(n, group) == uses
}

func (f *labelFinder) jumpsOfGroup(n *ir.Node, group map[*ir.Var]bool) int {
	total := f.jumps(n.Last(), group)
	for _, lambda := range n.Front() {
		total += f.jumps(lambda.Kids[0], group)
	}
	return total
}

// jumps counts the calls of the group in the tail positions of n.
func (f *labelFinder) jumps(n *ir.Node, group map[*ir.Var]bool) int {
	f.steps--
	if f.steps < 0 {
		return 0
	}
	switch n.Op {
	case ir.Call:
		if callee := n.Last(); callee.Op == ir.Ref && group[callee.Var] {
			return 1
		}
	case ir.If:
		return f.jumps(n.Kids[1], group) + f.jumps(n.Kids[2], group)
	case ir.Or, ir.Seq, ir.Let, ir.Fix:
		return f.jumps(n.Last(), group)
	case ir.Labels:
		return f.jumpsOfGroup(n, group)
	}
	return 0
}
