package expand

import (
	"botarcade/vm"
	"botarcade/vm/lisp/internal/ir"
	"botarcade/vm/lisp/internal/syntax"
)

// binding is what a name means: a form, a primitive or a variable.
type binding struct {
	form      *form
	primitive *primitive
	variable  *ir.Var

	name    string
	pos     vm.Pos
	library bool
	// value is what the variable starts as, where that is one expression.
	value *ir.Node
	// alias is the binding that value merely names, if any.
	alias *binding
	// definition is set for a name that define made.
	definition *item
	// hidden is the name's meaning outside this binding's scope.
	hidden *binding
	index  int
}

// constantValue returns the expression that the variable always holds, or nil.
func (b *binding) constantValue() *ir.Node {
	const maxAliases = 16 // they may form a cycle
	for range maxAliases {
		switch {
		case b.variable.Assigned:
			return nil
		case b.alias == nil:
			return b.value
		}
		b = b.alias
	}
	return nil
}

// A scope is the length that expander.declared had when it opened.
type scope int

func (e *expander) openScope() scope {
	return scope(len(e.declared))
}

func (e *expander) closeScope(s scope) {
	for i := len(e.declared) - 1; i >= int(s); i-- {
		if b := e.declared[i]; b.hidden == nil {
			delete(e.names, b.name)
		} else {
			e.names[b.name] = b.hidden
		}
	}
	e.declared = e.declared[:s]
}

// declare binds a symbol to a new variable. It must be the only one of its name in s.
func (e *expander) declare(name *syntax.Datum, s scope) *binding {
	b := &binding{
		variable: &ir.Var{Name: name.Text, Expendable: e.library}, name: name.Text, pos: name.Pos, library: e.library,
		hidden: e.names[name.Text], index: len(e.declared),
	}
	if other := b.hidden; other != nil && other.variable != nil && other.index >= int(s) {
		e.fail(name, "%s is already defined at %s", name.Text, other.pos)
	}
	e.names[name.Text] = b
	e.declared = append(e.declared, b)
	return b
}

// resolve looks a symbol up, and notes that the code being expanded depends on it.
func (e *expander) resolve(name *syntax.Datum) *binding {
	b := e.names[name.Text]
	switch {
	case b == nil:
		e.fail(name, "%s is not defined%s", name.Text, e.suggest(name.Text))
	case b.definition != nil:
		user := b.definition.block.current
		user.needs = append(user.needs, need{b.definition, name})
	}
	return b
}

// aliasOf returns the variable that d names, if it is just a name.
func (e *expander) aliasOf(d *syntax.Datum) *binding {
	if b := e.names[d.Text]; d.Kind == syntax.Symbol && b != nil && b.variable != nil {
		return b
	}
	return nil
}

// suggest returns a remark on the name in scope that is one slip away from name, or "".
func (e *expander) suggest(name string) string {
	const maxSuggestions, shortestName = 20, 3
	e.suggestions++
	if e.suggestions > maxSuggestions || len(name) < shortestName {
		return ""
	}
	best := ""
	for other := range e.names {
		if oneEditApart(name, other) && (best == "" || other < best) {
			best = other
		}
	}
	if best == "" {
		return ""
	}
	return ": did you mean " + best + "?"
}

// oneEditApart reports whether a and b differ by one character added, dropped
// or changed, or by two neighbours swapped.
func oneEditApart(a, b string) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return len(a) <= 1 && len(b) <= 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}
