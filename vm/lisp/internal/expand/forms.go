package expand

import (
	"math"
	"slices"

	"botarcade/vm/lisp/internal/ir"
	"botarcade/vm/lisp/internal/syntax"
)

// form is a special form. It is an expression, with expand, or a definition, with define.
type form struct {
	usage string
	// least and most bound the number of items after the keyword.
	least, most int
	expand      func(*expander, *syntax.Datum) *ir.Node
	define      func(*expander, *syntax.Datum, *block)
}

func specialForms() map[string]*form {
	const many = math.MaxInt
	return map[string]*form{
		"quote":         {"(quote data) or 'data", 1, 1, (*expander).quote, nil},
		"if":            {"(if test then else)", 2, 3, (*expander).ifForm, nil},
		"when":          {"(when test body ...)", 2, many, (*expander).when, nil},
		"unless":        {"(unless test body ...)", 2, many, (*expander).unless, nil},
		"cond":          {"(cond (test body ...) ... (else body ...))", 1, many, (*expander).cond, nil},
		"case":          {"(case key ((value ...) body ...) ... (else body ...))", 2, many, (*expander).caseForm, nil},
		"and":           {"(and test ...)", 0, many, (*expander).and, nil},
		"or":            {"(or test ...)", 0, many, (*expander).or, nil},
		"begin":         {"(begin body ...)", 1, many, (*expander).begin, nil},
		"set!":          {"(set! name value)", 2, 2, (*expander).set, nil},
		"lambda":        {"(lambda (parameter ...) body ...)", 2, many, (*expander).lambdaForm, nil},
		"let":           {"(let ((name value) ...) body ...)", 2, many, (*expander).let, nil},
		"let*":          {"(let* ((name value) ...) body ...)", 2, many, (*expander).letStar, nil},
		"letrec":        {"(letrec ((name value) ...) body ...)", 2, many, (*expander).letrec, nil},
		"define":        {"(define name value) or (define (name parameter ...) body ...)", 2, many, nil, (*expander).define},
		"define-enum":   {"(define-enum name ...)", 1, many, nil, (*expander).defineEnum},
		"define-record": {"(define-record name field field ...)", 3, 1 + maxFields, nil, (*expander).defineRecord},
		"include":       {`(include "file.lisp")`, 0, many, (*expander).misplacedInclude, nil},
	}
}

func (e *expander) wellFormed(f *form, d *syntax.Datum) bool {
	if n := len(d.Items) - 1; n < f.least || n > f.most || d.Tail != nil {
		e.malformed(d)
		return false
	}
	return true
}

func (e *expander) malformed(d *syntax.Datum) *ir.Node {
	return e.fail(d, "malformed %s: write %s", d.Head(), e.names[d.Head()].form.usage)
}

func (e *expander) special(f *form, d *syntax.Datum) *ir.Node {
	switch {
	case f.expand == nil:
		return e.fail(d, "%s belongs at the top level or directly in a body", d.Head())
	case !e.wellFormed(f, d):
		return ir.New(ir.Break, e.site(d))
	}
	return f.expand(e, d)
}

func (e *expander) misplacedInclude(d *syntax.Datum) *ir.Node {
	return e.fail(d, "include belongs at the top level")
}

// quote builds a list once, when the program starts.
func (e *expander) quote(d *syntax.Datum) *ir.Node {
	site := &ir.Site{Pos: d.Pos, Function: topLevel, Library: e.library}
	value := e.data(d.Items[1], site)
	if value.Op == ir.Const {
		return ir.NewConst(e.site(d), value.Value)
	}
	v := &ir.Var{Global: true}
	e.quoted = append(e.quoted, &item{variable: v, value: value})
	return ir.NewRef(e.site(d), v)
}

func (e *expander) data(d *syntax.Datum, site *ir.Site) *ir.Node {
	switch d.Kind {
	case syntax.Number:
		return ir.NewConst(site, d.Number)
	case syntax.List:
		var parts []*ir.Node
		for _, part := range d.Items {
			parts = append(parts, e.data(part, site))
		}
		if d.Tail == nil {
			return list(site, parts)
		}
		return tuple(site, append(parts, e.data(d.Tail, site)))
	}
	return e.fail(d, "quoted data holds only numbers and lists: for named values use (list ...) or define-enum")
}

func (e *expander) ifForm(d *syntax.Datum) *ir.Node {
	site, kids := e.site(d), e.expressions(d.Items[1:])
	if len(kids) == 2 {
		kids = append(kids, ir.NewConst(site, 0))
	}
	return ir.New(ir.If, site, kids...)
}

func (e *expander) when(d *syntax.Datum) *ir.Node {
	site := e.site(d)
	return ir.New(ir.If, site, e.expression(d.Items[1]), e.body(d.Items[2:]), ir.NewConst(site, 0))
}

func (e *expander) unless(d *syntax.Datum) *ir.Node {
	n := e.when(d)
	n.Kids[1], n.Kids[2] = n.Kids[2], n.Kids[1]
	return n
}

func (e *expander) cond(d *syntax.Datum) *ir.Node {
	return e.clauses(d, d.Items[1:], e.expression)
}

func (e *expander) caseForm(d *syntax.Datum) *ir.Node {
	key, value := &ir.Var{}, e.expression(d.Items[1])
	return ir.NewLet(e.site(d), key, value, e.clauses(d, d.Items[2:], func(values *syntax.Datum) *ir.Node {
		if !values.IsProperList() || len(values.Items) == 0 {
			return e.fail(values, "a clause of case starts with a list of values, or with else")
		}
		site, tests := e.site(values), e.expressions(values.Items)
		for i, candidate := range tests {
			tests[i] = ir.New(ir.Equal, site, ir.NewRef(site, key), candidate)
		}
		return anyOf(site, tests)
	}))
}

// clauses expands the (test body ...) lists of cond and case.
func (e *expander) clauses(d *syntax.Datum, clauses []*syntax.Datum, test func(*syntax.Datum) *ir.Node) *ir.Node {
	var result *ir.Node
	rest := &result
	for i, clause := range clauses {
		switch {
		case !clause.IsProperList() || len(clause.Items) < 2:
			e.fail(clause, "a clause of %s is a list of a test and a body", d.Head())
		case clause.Head() != "else":
			n := ir.New(ir.If, e.site(clause), test(clause.Items[0]), e.body(clause.Items[1:]), nil)
			*rest, rest = n, &n.Kids[2]
		case i < len(clauses)-1:
			e.fail(clause, "else must be the last clause")
		default:
			*rest = e.body(clause.Items[1:])
			return result
		}
	}
	*rest = ir.NewConst(e.site(d), 0)
	return result
}

func (e *expander) and(d *syntax.Datum) *ir.Node {
	site, tests := e.site(d), e.expressions(d.Items[1:])
	if len(tests) == 0 {
		return ir.NewConst(site, 1)
	}
	result := tests[len(tests)-1]
	for _, test := range slices.Backward(tests[:len(tests)-1]) {
		result = ir.New(ir.If, test.Site, test, result, ir.NewConst(test.Site, 0))
	}
	return result
}

func (e *expander) or(d *syntax.Datum) *ir.Node {
	return anyOf(e.site(d), e.expressions(d.Items[1:]))
}

func anyOf(site *ir.Site, tests []*ir.Node) *ir.Node {
	if len(tests) == 0 {
		return ir.NewConst(site, 0)
	}
	result := tests[len(tests)-1]
	for _, test := range slices.Backward(tests[:len(tests)-1]) {
		result = ir.New(ir.Or, test.Site, test, result)
	}
	return result
}

func (e *expander) begin(d *syntax.Datum) *ir.Node {
	return e.body(d.Items[1:])
}

func (e *expander) set(d *syntax.Datum) *ir.Node {
	name := d.Items[1]
	if name.Kind != syntax.Symbol {
		return e.malformed(d)
	}
	b, value := e.resolve(name), e.expression(d.Items[2])
	switch {
	case b == nil:
		return value
	case b.variable == nil || b.library && !e.library:
		return e.fail(name, "%s is built in and cannot be changed: define your own instead", name.Text)
	}
	b.variable.Assigned = true
	return &ir.Node{Op: ir.Set, Site: e.site(d), Var: b.variable, Kids: []*ir.Node{value}}
}
