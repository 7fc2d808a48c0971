package expand

import (
	"botarcade/vm/lisp/internal/ir"
	"botarcade/vm/lisp/internal/syntax"
)

// bind declares the names in a pattern. It returns the variable that takes the
// whole value, and adds to parts the bindings that take it apart.
func (e *expander) bind(pattern *syntax.Datum, s scope, parts *[]*item) *ir.Var {
	switch {
	case pattern.IsSymbol("_"):
		return &ir.Var{}
	case pattern.Kind == syntax.Symbol:
		return e.declare(pattern, s).variable
	case len(pattern.Items) == 0:
		e.fail(pattern, "expected a name, or a pattern such as (x . y)")
		return &ir.Var{}
	}
	site, whole := e.site(pattern), &ir.Var{}
	take := func(op ir.Op, from *ir.Var, part *syntax.Datum) *ir.Var {
		taken := &item{value: ir.New(op, site, ir.NewRef(site, from)), variable: &ir.Var{}}
		*parts = append(*parts, taken)
		if part != nil {
			taken.variable = e.bind(part, s, parts)
		}
		return taken.variable
	}
	rest := whole
	for i, part := range pattern.Items {
		take(ir.Car, rest, part)
		if i < len(pattern.Items)-1 {
			rest = take(ir.Cdr, rest, nil)
		} else if pattern.Tail != nil {
			take(ir.Cdr, rest, pattern.Tail)
		}
	}
	return whole
}

func (e *expander) lambdaForm(d *syntax.Datum) *ir.Node {
	return e.namedLambda(d, e.innerName("lambda"))
}

// innerName names a local function after the top-level one that holds it.
func (e *expander) innerName(name string) string {
	if outer := e.global.current.variable; outer != nil {
		return outer.Name + "/" + name
	}
	return name
}

func (e *expander) namedLambda(d *syntax.Datum, name string) *ir.Node {
	if d.Items[1].Kind != syntax.List {
		return e.malformed(d)
	}
	return e.lambda(d, name, d.Items[1], d.Items[2:])
}

func (e *expander) lambda(d *syntax.Datum, name string, parameters *syntax.Datum, body []*syntax.Datum) *ir.Node {
	if parameters.Tail != nil {
		e.fail(parameters.Tail, "a function takes a fixed number of arguments: pass a list instead")
	}
	outer, s := e.function, e.openScope()
	n := ir.New(ir.Lambda, e.site(d))
	e.function = name
	var parts []*item
	for _, parameter := range parameters.Items {
		n.Vars = append(n.Vars, e.bind(parameter, s, &parts))
	}
	if parameters.Tail != nil {
		e.bind(parameters.Tail, s, &parts)
	}
	n.Kids = []*ir.Node{wrap(parts, e.body(body))}
	e.closeScope(s)
	e.function = outer
	return n
}

// value expands d, and calls it name if it is a lambda.
func (e *expander) value(d *syntax.Datum, name string) *ir.Node {
	if b := e.names["lambda"]; d.Head() == "lambda" && b.form != nil && d.Tail == nil && len(d.Items) > 2 {
		return e.namedLambda(d, name)
	}
	return e.expression(d)
}

// letBinding is one (pattern value) of a let form.
type letBinding struct {
	pattern, source *syntax.Datum
	value           *ir.Node
	alias           *binding
}

func (e *expander) letBindings(d *syntax.Datum) []letBinding {
	if !d.IsProperList() {
		e.fail(d, "expected a list of bindings, as in ((x 1) (y 2))")
		return nil
	}
	var bindings []letBinding
	for _, pair := range d.Items {
		if pair.IsProperList() && len(pair.Items) == 2 {
			bindings = append(bindings, letBinding{pattern: pair.Items[0], source: pair.Items[1]})
			continue
		}
		e.fail(pair, "a binding is a list of a name and a value, as in ((x 1) (y 2))")
		// Bind the name anyway, so that its uses are not errors too.
		name := pair
		if pair.Head() != "" || pair.Kind == syntax.Symbol {
			if pair.Kind == syntax.List {
				name = pair.Items[0]
			}
			bindings = append(bindings, letBinding{pattern: name, source: &syntax.Datum{Pos: pair.Pos}})
		}
	}
	return bindings
}

func (e *expander) expandValue(b *letBinding) {
	b.value, b.alias = e.value(b.source, e.innerName(b.pattern.Text)), e.aliasOf(b.source)
}

func (e *expander) bindValue(b letBinding, s scope, items *[]*item) {
	whole := &item{value: b.value}
	*items = append(*items, whole)
	whole.variable = e.bind(b.pattern, s, items)
	if whole.variable.Name != "" {
		named := e.names[whole.variable.Name]
		named.value, named.alias = b.value, b.alias
	}
}

func (e *expander) let(d *syntax.Datum) *ir.Node {
	if d.Items[1].Kind == syntax.Symbol {
		return e.namedLet(d)
	}
	bindings := e.letBindings(d.Items[1])
	for i := range bindings {
		e.expandValue(&bindings[i])
	}
	s := e.openScope()
	defer e.closeScope(s)
	var items []*item
	for _, b := range bindings {
		e.bindValue(b, s, &items)
	}
	return wrap(items, e.body(d.Items[2:]))
}

func (e *expander) letStar(d *syntax.Datum) *ir.Node {
	defer e.closeScope(e.openScope())
	var items []*item
	for _, b := range e.letBindings(d.Items[1]) {
		e.expandValue(&b)
		e.bindValue(b, e.openScope(), &items)
	}
	return wrap(items, e.body(d.Items[2:]))
}

func (e *expander) namedLet(d *syntax.Datum) *ir.Node {
	if len(d.Items) < 4 {
		return e.fail(d, "malformed named let: write (let name ((name value) ...) body ...)")
	}
	site := e.site(d)
	call, parameters := ir.New(ir.Call, site), &syntax.Datum{}
	for _, b := range e.letBindings(d.Items[2]) {
		parameters.Items = append(parameters.Items, b.pattern)
		call.Kids = append(call.Kids, e.expression(b.source))
	}
	s := e.openScope()
	defer e.closeScope(s)
	loop := e.declare(d.Items[1], s)
	// A loop counts as part of the function that it is in.
	loop.value = e.lambda(d, e.function, parameters, d.Items[3:])
	call.Kids = append(call.Kids, ir.NewRef(site, loop.variable))
	return wrap([]*item{{group: []*item{{variable: loop.variable, value: loop.value}}}}, call)
}

func (e *expander) letrec(d *syntax.Datum) *ir.Node {
	b := e.newBlock()
	for _, pair := range e.letBindings(d.Items[1]) {
		e.defineValue(pair.pattern, pair.source, b)
	}
	b.add(&item{expand: func() *ir.Node { return e.body(d.Items[2:]) }})
	return e.finishBlock(b)
}
