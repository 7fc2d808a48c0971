package ir

// Usage is how a variable is used, as of the latest Count.
type Usage struct {
	// Uses counts the reads, and Calls those of them that call it with the right
	// number of arguments for Function.
	Uses, Calls int
	// Function is the lambda that the variable is bound to for good, or nil.
	Function *Node
	// LastUse is one of the reads.
	LastUse *Node
	// Enclosed tells that a use lies in a lambda that the binding is outside of.
	Enclosed bool
	lambdas  int
}

// OnlyCalled reports whether every use is a direct call, so that the compiler
// may choose how the function is entered.
func (u Usage) OnlyCalled() bool {
	return u.Function != nil && u.Uses == u.Calls
}

// Count fills in the Usage of every variable of a program, and returns the number of nodes.
func Count(program *Node) int {
	return count(program, 0)
}

func count(n *Node, lambdas int) int {
	lambdas = n.Note(lambdas)
	size := 1
	for _, kid := range n.Kids {
		size += count(kid, lambdas)
	}
	return size
}

// Note is one step of Count, for a pass that counts as it walks down the tree.
// It takes the number of lambdas around n, and returns that around n's kids.
func (n *Node) Note(lambdas int) int {
	switch n.Op {
	case Ref:
		n.Var.Uses++
		n.Var.LastUse = n
		n.Var.Enclosed = n.Var.Enclosed || n.Var.lambdas != lambdas
	case Call:
		if callee := n.Last(); callee.Op == Ref {
			if function := callee.Var.Function; function != nil && len(function.Vars) == len(n.Front()) {
				callee.Var.Calls++
			}
		}
	case Let:
		n.Var.reset(n.Kids[0], lambdas)
	case Fix, Labels:
		for i, v := range n.Vars {
			v.reset(n.Kids[i], lambdas)
		}
	case Lambda:
		lambdas++
		for _, v := range n.Vars {
			v.Usage = Usage{lambdas: lambdas}
		}
	}
	return lambdas
}

func (v *Var) reset(value *Node, lambdas int) {
	v.Usage = Usage{lambdas: lambdas}
	if value.Op == Lambda && !v.Assigned {
		v.Function = value
	}
}

// All reports whether n has at most limit nodes, and test holds for each. The
// limit keeps questions about large programs cheap.
func (n *Node) All(limit int, test func(*Node) bool) bool {
	return n.all(&limit, test)
}

func (n *Node) all(budget *int, test func(*Node) bool) bool {
	*budget--
	if *budget < 0 || !test(n) {
		return false
	}
	for _, kid := range n.Kids {
		if !kid.all(budget, test) {
			return false
		}
	}
	return true
}
