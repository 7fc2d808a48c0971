package expand

import (
	"slices"

	"botarcade/vm/lisp/internal/ir"
)

// searchState is an item's part in Tarjan's search for strongly connected components.
type searchState struct {
	number, lowest int
	placed, needed bool
}

// orderer puts each item after all that it needs, so that no variable can be
// read before it has its value.
type orderer struct {
	*expander
	// root is the item of a body that is due. It is nil at the top level,
	// where a value is computed as early as another needs it.
	root    *item
	stack   []*item
	visited int
	ordered []*item
}

// orderBody keeps values and expressions in order, and defines each function
// just before its first use.
func (e *expander) orderBody(b *block) []*item {
	if len(b.items) == 1 {
		return b.items
	}
	o := orderer{expander: e}
	for _, it := range b.items {
		if !it.isFunction() && it.search.number == 0 {
			o.root = it
			o.visit(it)
		}
	}
	return o.ordered
}

// orderGlobals returns the definitions that main depends on.
func (e *expander) orderGlobals(main *item) []*item {
	markNeeded(main)
	o := orderer{expander: e}
	for _, it := range e.global.items {
		if it.search.needed && !it.isFunction() && it.search.number == 0 {
			o.visit(it)
		}
	}
	if main.search.number == 0 {
		o.visit(main)
	}
	return o.ordered
}

func markNeeded(it *item) {
	if !it.search.needed {
		it.search.needed = true
		for _, need := range it.needs {
			markNeeded(need.item)
		}
	}
}

func (it *item) isFunction() bool {
	return it.variable != nil && it.value.Op == ir.Lambda
}

func (o *orderer) visit(it *item) {
	o.visited++
	it.search.number, it.search.lowest = o.visited, o.visited
	first := len(o.stack)
	o.stack = append(o.stack, it)
	recursive := false
	for _, need := range it.needs {
		other := need.item
		switch {
		case other.search.placed:
			continue
		case !other.isFunction() && other.search.number != 0:
			o.fail(need.name, "%s is needed to compute its own value", need.name.Text)
			continue
		case !other.isFunction() && o.root != nil:
			o.fail(need.name, "%s is needed before its definition on line %d", need.name.Text, other.value.Site.Pos.Line)
			continue
		case other.search.number == 0:
			o.visit(other)
		}
		if !other.search.placed {
			recursive = true
			it.search.lowest = min(it.search.lowest, other.search.lowest)
			if !it.isFunction() {
				o.fail(need.name, "%s is needed to compute its own value, through %s", it.variable.Name, need.name.Text)
			}
		}
	}
	if it.search.lowest == it.search.number {
		o.place(slices.Clone(o.stack[first:]), recursive)
		o.stack = o.stack[:first]
	}
}

func (o *orderer) place(group []*item, recursive bool) {
	for _, member := range group {
		member.search.placed = true
	}
	if recursive {
		o.ordered = append(o.ordered, &item{group: group})
	} else {
		o.ordered = append(o.ordered, group[0])
	}
}

// wrap returns body with the items evaluated before it.
func wrap(items []*item, body *ir.Node) *ir.Node {
	for _, it := range slices.Backward(items) {
		switch {
		case it.group != nil:
			fix := ir.New(ir.Fix, it.group[0].value.Site)
			for _, member := range it.group {
				fix.Vars, fix.Kids = append(fix.Vars, member.variable), append(fix.Kids, member.value)
			}
			fix.Kids = append(fix.Kids, body)
			body = fix
		case it.variable != nil:
			body = ir.NewLet(it.value.Site, it.variable, it.value, body)
		default:
			body = ir.New(ir.Seq, it.value.Site, it.value, body)
		}
	}
	return body
}
