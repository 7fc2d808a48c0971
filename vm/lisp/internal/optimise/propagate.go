package optimise

import (
	"slices"

	"botarcade/vm"
	"botarcade/vm/lisp/internal/ir"
)

const (
	// smallFunction is the most nodes that any function is inlined with.
	smallFunction = 32
	// smallTemplate applies where an argument is a function: inlining map or
	// for-each turns it and its lambda into a plain loop.
	smallTemplate  = 80
	maxInlineDepth = 8
)

// propagator works from the top down: it replaces variables by the constants
// or variables that they stand for, folds constants, and inlines small functions.
type propagator struct {
	// values holds a Const, a Ref or a simplified Lambda.
	values map[*ir.Var]*ir.Node
	// growth is the number of nodes that inlining may still copy.
	growth      int
	inlineDepth int
	warned      map[vm.Pos]bool
	diagnostics *vm.Diagnostics
}

func (p *propagator) simplify(n *ir.Node) *ir.Node {
	switch n.Op {
	case ir.Ref:
		if value := p.values[n.Var]; value != nil && value.Op != ir.Lambda {
			n.Op, n.Value, n.Var = value.Op, value.Value, value.Var
		}
		return n
	case ir.Let:
		value := p.simplify(n.Kids[0])
		if p.learn(n.Var, value) {
			return p.simplify(n.Kids[1])
		}
		n.Kids[0], n.Kids[1] = value, p.simplify(n.Kids[1])
		return n
	case ir.If:
		return p.conditional(n)
	case ir.Call:
		return p.call(n)
	}
	for i, kid := range n.Kids {
		n.Kids[i] = p.simplify(kid)
	}
	return fold(n)
}

// learn notes what v is bound to, and reports whether that replaces it everywhere.
func (p *propagator) learn(v *ir.Var, value *ir.Node) bool {
	if v.Assigned {
		return false
	}
	replaces := value.Op == ir.Const || value.Op == ir.Ref && !value.Var.Assigned
	if replaces || value.Op == ir.Lambda {
		p.values[v] = value
	}
	return replaces
}

func (p *propagator) conditional(n *ir.Node) *ir.Node {
	test, then, otherwise := p.simplify(n.Kids[0]), n.Kids[1], n.Kids[2]
	switch {
	case test.IsConst(0):
		return p.simplify(otherwise)
	case test.Op == ir.Const:
		return p.simplify(then)
	}
	then, otherwise = p.simplify(then), p.simplify(otherwise)
	if test.IsBoolean() && then.IsConst(1) && otherwise.IsConst(0) {
		return test
	}
	n.Kids[0], n.Kids[1], n.Kids[2] = test, then, otherwise
	return n
}

func (p *propagator) call(n *ir.Node) *ir.Node {
	arguments, callee := n.Front(), n.Last()
	for i, argument := range arguments {
		arguments[i] = p.simplify(argument)
	}
	if callee.Op == ir.Lambda && len(callee.Vars) == len(arguments) {
		return p.apply(callee, arguments)
	}
	n.Kids[len(arguments)] = p.simplify(callee)
	function := p.function(n.Last())
	switch {
	case function == nil:
	case len(function.Vars) != len(arguments):
		p.warnOfArity(function, n)
	case n.Last().Op == ir.Ref && p.worthInlining(function, arguments):
		p.inlineDepth++
		defer func() { p.inlineDepth-- }()
		c := copier{call: n.Site, renamed: map[*ir.Var]*ir.Var{}, budget: &p.growth}
		return p.apply(c.copy(function), arguments)
	}
	return n
}

// function returns the lambda that n is or names, or nil.
func (p *propagator) function(n *ir.Node) *ir.Node {
	if n.Op == ir.Ref {
		n = p.values[n.Var]
	}
	if n == nil || n.Op != ir.Lambda {
		return nil
	}
	return n
}

func (p *propagator) warnOfArity(function, call *ir.Node) {
	if !p.warned[call.Site.Pos] {
		p.warned[call.Site.Pos] = true
		p.diagnostics.Add(vm.Warningf(call.Site.Pos, "the function from %s is called here with %s, but takes %d",
			function.Site.Pos, ir.CountArguments(len(call.Front())), len(function.Vars)))
	}
}

// apply binds the parameters of a lambda to simplified arguments.
func (p *propagator) apply(lambda *ir.Node, arguments []*ir.Node) *ir.Node {
	replaced := make([]bool, len(arguments))
	for i, parameter := range lambda.Vars {
		parameter.Expendable = true
		replaced[i] = p.learn(parameter, arguments[i])
	}
	body := p.simplify(lambda.Kids[0])
	for i, parameter := range slices.Backward(lambda.Vars) {
		if !replaced[i] {
			body = ir.NewLet(arguments[i].Site, parameter, arguments[i], body)
		}
	}
	return body
}

// worthInlining refuses a function that returns or stores a closure: inlined,
// the closure would keep all of the caller's variables alive.
func (p *propagator) worthInlining(function *ir.Node, arguments []*ir.Node) bool {
	if p.inlineDepth >= maxInlineDepth || p.growth <= 0 {
		return false
	}
	body := function.Kids[0]
	if !slices.ContainsFunc(arguments, func(n *ir.Node) bool { return p.function(n) != nil }) {
		return body.All(smallFunction, func(n *ir.Node) bool { return n.Op != ir.Lambda })
	}
	closures := 0
	return body.All(smallTemplate, func(n *ir.Node) bool {
		switch n.Op {
		case ir.Lambda:
			closures++
		case ir.Fix:
			closures -= len(n.Vars)
		}
		return true
	}) && closures == 0
}

// copier copies a function with fresh variables.
type copier struct {
	call    *ir.Site
	renamed map[*ir.Var]*ir.Var
	budget  *int
}

func (c copier) copy(n *ir.Node) *ir.Node {
	*c.budget--
	twin := &ir.Node{Op: n.Op, Value: n.Value, Var: n.Var, Site: n.Site, Kids: make([]*ir.Node, len(n.Kids))}
	if n.Site.Library {
		twin.Site = c.call
	}
	if n.Op == ir.Let {
		twin.Var = c.rename(n.Var, n.Site)
	} else if renamed := c.renamed[n.Var]; renamed != nil {
		twin.Var = renamed
	}
	for _, v := range n.Vars {
		twin.Vars = append(twin.Vars, c.rename(v, n.Site))
	}
	for i, kid := range n.Kids {
		twin.Kids[i] = c.copy(kid)
	}
	return twin
}

func (c copier) rename(v *ir.Var, site *ir.Site) *ir.Var {
	twin := &ir.Var{Name: v.Name, Assigned: v.Assigned, Expendable: v.Expendable}
	if site.Library && !c.call.Library {
		twin.Name = "" // it would hide the author's variable of that name in the debugger
	}
	c.renamed[v] = twin
	return twin
}
