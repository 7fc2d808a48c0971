package expand

import (
	"slices"

	"botarcade/vm/lisp/internal/ir"
	"botarcade/vm/lisp/internal/syntax"
)

// primitive is a function that becomes instructions in place.
type primitive struct {
	// least is the number of arguments, or with variadic the fewest.
	least    int
	variadic bool
	build    func(site *ir.Site, arguments []*ir.Node) *ir.Node
}

var primitives = map[string]*primitive{
	"+":     {0, true, chain(ir.Add, 0)},
	"*":     {0, true, chain(ir.Mul, 1)},
	"-":     {1, true, subtract},
	"/":     {2, true, chain(ir.Div, 1)},
	"=":     {2, false, plain(ir.Equal)},
	">":     {2, false, plain(ir.Greater)},
	">=":    {2, false, plain(ir.GreaterEqual)},
	"!=":    {2, false, negated(ir.Equal)},
	"<":     {2, false, negated(ir.GreaterEqual)},
	"<=":    {2, false, negated(ir.Greater)},
	"not":   {1, false, func(site *ir.Site, arguments []*ir.Node) *ir.Node { return not(site, arguments[0]) }},
	"atom?": {1, false, plain(ir.Atom)},
	"null?": {1, false, plain(ir.Atom)},
	"pair?": {1, false, negated(ir.Atom)},
	"cons":  {2, false, plain(ir.Cons)},
	"car":   {1, false, plain(ir.Car)},
	"cdr":   {1, false, plain(ir.Cdr)},
	"list":  {0, true, list},
	"tuple": {2, true, tuple},
	"trace": {1, false, plain(ir.Trace)},
	"break": {0, false, plain(ir.Break)},
}

type builder = func(*ir.Site, []*ir.Node) *ir.Node

func plain(op ir.Op) builder {
	return func(site *ir.Site, arguments []*ir.Node) *ir.Node { return ir.New(op, site, arguments...) }
}

func negated(op ir.Op) builder {
	return func(site *ir.Site, arguments []*ir.Node) *ir.Node { return not(site, ir.New(op, site, arguments...)) }
}

func not(site *ir.Site, n *ir.Node) *ir.Node {
	return ir.New(ir.Equal, site, n, ir.NewConst(site, 0))
}

func chain(op ir.Op, identity int32) builder {
	return func(site *ir.Site, arguments []*ir.Node) *ir.Node {
		if len(arguments) == 0 {
			return ir.NewConst(site, identity)
		}
		result := arguments[0]
		for _, argument := range arguments[1:] {
			result = ir.New(op, site, result, argument)
		}
		return result
	}
}

func subtract(site *ir.Site, arguments []*ir.Node) *ir.Node {
	if len(arguments) == 1 {
		return ir.New(ir.Sub, site, ir.NewConst(site, 0), arguments[0])
	}
	return chain(ir.Sub, 0)(site, arguments)
}

func list(site *ir.Site, arguments []*ir.Node) *ir.Node {
	return tuple(site, append(arguments, ir.NewConst(site, 0)))
}

func tuple(site *ir.Site, arguments []*ir.Node) *ir.Node {
	last := len(arguments) - 1
	result := arguments[last]
	for _, argument := range slices.Backward(arguments[:last]) {
		result = ir.New(ir.Cons, site, argument, result)
	}
	return result
}

func (e *expander) primitiveCall(p *primitive, d *syntax.Datum) *ir.Node {
	arguments := e.expressions(d.Items[1:])
	switch {
	case p.variadic && len(arguments) < p.least:
		return e.fail(d, "%s takes at least %s, not %d", d.Head(), ir.CountArguments(p.least), len(arguments))
	case !p.variadic && len(arguments) != p.least:
		return e.fail(d, "%s takes %s, not %d", d.Head(), ir.CountArguments(p.least), len(arguments))
	}
	return p.build(e.site(d), arguments)
}

// primitiveValue wraps a primitive in a lambda. A variadic one takes two arguments there.
func (e *expander) primitiveValue(p *primitive, name *syntax.Datum) *ir.Node {
	site := e.site(name)
	arity := p.least
	if p.variadic {
		arity = 2
	}
	lambda := ir.New(ir.Lambda, site)
	arguments := make([]*ir.Node, arity)
	for i := range arguments {
		lambda.Vars = append(lambda.Vars, &ir.Var{})
		arguments[i] = ir.NewRef(site, lambda.Vars[i])
	}
	lambda.Kids = []*ir.Node{p.build(site, arguments)}
	return lambda
}
