package expand

import (
	"slices"

	"botarcade/vm/lisp/internal/ir"
	"botarcade/vm/lisp/internal/syntax"
)

// maxFields bounds a record, whose functions grow with the square of its size.
const maxFields = 32

// block is the top level or a body: definitions that see each other, and expressions.
type block struct {
	scope scope
	items []*item
	// current is the item being expanded.
	current *item
}

// item is a definition or, without a variable, an expression. Functions that
// call each other are gathered into an item that has only a group.
type item struct {
	variable *ir.Var
	value    *ir.Node
	group    []*item

	block *block
	// expand gives value, once all of the block's names are declared.
	expand func() *ir.Node
	needs  []need
	search searchState
}

// need is a use of a definition by an item of the same block.
type need struct {
	item *item
	name *syntax.Datum
}

func (b *block) add(it *item) {
	it.block = b
	b.items = append(b.items, it)
}

func (e *expander) newBlock() *block {
	return &block{scope: e.openScope()}
}

// scan adds d to b, and reports whether it is a definition.
func (e *expander) scan(d *syntax.Datum, b *block) bool {
	head := e.names[d.Head()]
	if head == nil || head.form == nil || head.form.define == nil {
		b.add(&item{expand: func() *ir.Node { return e.expression(d) }})
		return false
	}
	if e.wellFormed(head.form, d) {
		head.form.define(e, d, b)
	}
	return true
}

func (b *block) expandFrom(first int) {
	for _, it := range b.items[first:] {
		b.current = it
		it.value = it.expand()
	}
}

func (e *expander) topLevel(data []*syntax.Datum) {
	e.global.scope = e.openScope()
	first := len(e.global.items)
	for _, d := range data {
		if !e.scan(d, &e.global) {
			e.fail(d, "only definitions belong at the top level: move this into main, or look for a ) too many above")
			e.global.items = e.global.items[:len(e.global.items)-1]
		}
	}
	e.global.expandFrom(first)
}

// body expands one or more definitions and expressions. The last gives the value.
func (e *expander) body(data []*syntax.Datum) *ir.Node {
	b := e.newBlock()
	for i, d := range data {
		if e.scan(d, b) && i == len(data)-1 {
			b.add(&item{expand: func() *ir.Node {
				return e.fail(d, "a body must end with an expression, not with a definition")
			}})
		}
	}
	return e.finishBlock(b)
}

func (e *expander) finishBlock(b *block) *ir.Node {
	b.expandFrom(0)
	e.closeScope(b.scope)
	ordered := e.orderBody(b)
	last := len(ordered) - 1
	return wrap(ordered[:last], ordered[last].value)
}

// addDefinition declares name in b. expand is given the name that a function should go by.
func (e *expander) addDefinition(name *syntax.Datum, b *block, expand func(function string) *ir.Node) *binding {
	if name.Kind != syntax.Symbol {
		e.fail(name, "expected a name")
		return &binding{}
	}
	if other := e.names[name.Text]; other != nil && other.form != nil {
		e.fail(name, "%s is a special form and cannot be defined", name.Text)
		return &binding{}
	}
	defined := e.declare(name, b.scope)
	defined.variable.Global = b == &e.global
	defined.definition = &item{variable: defined.variable, expand: func() *ir.Node {
		function := name.Text
		if b != &e.global {
			function = e.innerName(function)
		}
		defined.value = expand(function)
		return defined.value
	}}
	b.add(defined.definition)
	return defined
}

func (e *expander) define(d *syntax.Datum, b *block) {
	target := d.Items[1]
	if len(target.Items) > 0 {
		parameters := &syntax.Datum{Items: target.Items[1:], Tail: target.Tail}
		e.addDefinition(target.Items[0], b, func(function string) *ir.Node {
			return e.lambda(d, function, parameters, d.Items[2:])
		})
		return
	}
	if len(d.Items) > 3 {
		e.malformed(d)
	}
	e.defineValue(target, d.Items[2], b)
}

func (e *expander) defineValue(name, value *syntax.Datum, b *block) {
	var defined *binding
	defined = e.addDefinition(name, b, func(function string) *ir.Node {
		defined.alias = e.aliasOf(value)
		return e.value(value, function)
	})
}

func (e *expander) defineEnum(d *syntax.Datum, b *block) {
	for i, name := range d.Items[1:] {
		e.addDefinition(name, b, func(string) *ir.Node { return ir.NewConst(e.site(name), int32(i)) })
	}
}

// defineRecord defines make-NAME, and NAME-FIELD and NAME-with-FIELD for each field of a tuple.
func (e *expander) defineRecord(d *syntax.Datum, b *block) {
	if i := slices.IndexFunc(d.Items, func(d *syntax.Datum) bool { return d.Kind != syntax.Symbol }); i >= 0 {
		e.fail(d.Items[i], "expected a name")
		return
	}
	record, fields := d.Items[1], d.Items[2:]
	define := func(name string, at *syntax.Datum, arity int, body func(*ir.Site, []*ir.Var) *ir.Node) {
		e.addDefinition(&syntax.Datum{Kind: syntax.Symbol, Text: name, Pos: at.Pos}, b, func(function string) *ir.Node {
			site := &ir.Site{Pos: at.Pos, Function: function, Library: true}
			parameters := make([]*ir.Var, arity)
			for i := range parameters {
				parameters[i] = &ir.Var{}
			}
			return &ir.Node{Op: ir.Lambda, Site: site, Vars: parameters, Kids: []*ir.Node{body(site, parameters)}}
		})
	}
	define("make-"+record.Text, record, len(fields), func(site *ir.Site, parameters []*ir.Var) *ir.Node {
		var values []*ir.Node
		for _, parameter := range parameters {
			values = append(values, ir.NewRef(site, parameter))
		}
		return tuple(site, values)
	})
	for i, field := range fields {
		last := i == len(fields)-1
		define(record.Text+"-"+field.Text, field, 1, func(site *ir.Site, parameters []*ir.Var) *ir.Node {
			if last {
				return dropFields(site, parameters[0], i)
			}
			return ir.New(ir.Car, site, dropFields(site, parameters[0], i))
		})
		define(record.Text+"-with-"+field.Text, field, 2, func(site *ir.Site, parameters []*ir.Var) *ir.Node {
			return replaceField(site, parameters[0], i, last, parameters[1])
		})
	}
}

func dropFields(site *ir.Site, record *ir.Var, count int) *ir.Node {
	n := ir.NewRef(site, record)
	for range count {
		n = ir.New(ir.Cdr, site, n)
	}
	return n
}

func replaceField(site *ir.Site, record *ir.Var, index int, last bool, value *ir.Var) *ir.Node {
	switch {
	case index > 0:
		rest := &ir.Var{}
		return ir.New(ir.Cons, site, ir.New(ir.Car, site, ir.NewRef(site, record)),
			ir.NewLet(site, rest, dropFields(site, record, 1), replaceField(site, rest, index-1, last, value)))
	case last:
		return ir.NewRef(site, value)
	}
	return ir.New(ir.Cons, site, ir.NewRef(site, value), dropFields(site, record, 1))
}
