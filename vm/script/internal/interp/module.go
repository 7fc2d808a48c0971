package interp

import (
	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// maxFrozenDepth bounds the nesting of a global, since freezing recurses.
const maxFrozenDepth = 10_000

// compiler turns a resolved file into closures.
type compiler struct {
	predeclared starlark.StringDict
	globals     []starlark.Value

	// nodes counts the expressions compiled since the last price was set.
	nodes int
	// depth is the present nesting within a function, and height the greatest.
	depth, height int
}

func (c *compiler) descend() {
	c.depth++
	c.height = max(c.height, c.depth)
}

func (c *compiler) ascend() { c.depth-- }

// priced returns the steps that the expressions made by compile cost: one a node.
// They are paid at once, whichever branches are taken, which keeps counting cheap.
func (c *compiler) priced(compile func()) int {
	outer := c.nodes
	c.nodes = 1
	compile()
	steps := c.nodes
	c.nodes = outer
	return steps
}

// IsUniversal reports whether every script has a name.
func IsUniversal(name string) bool { return universe.Has(name) }

// Exec runs the top level of a resolved file without load statements, and returns
// its globals. They are frozen, so any number of later runs may use them at once.
func (r *Run) Exec(file *syntax.File, predeclared starlark.StringDict) (starlark.StringDict, error) {
	module := file.Module.(*resolve.Module)
	c := &compiler{predeclared: predeclared, globals: make([]starlark.Value, len(module.Globals))}
	topLevel := &Function{code: c.code(&resolve.Function{Name: "<top level>", Body: file.Stmts, Locals: module.Locals})}
	globals := starlark.StringDict{}
	err := r.do(func() {
		r.call(topLevel, nil, nil)
		seen := map[starlark.Value]bool{}
		for i, value := range c.globals {
			if value == nil {
				continue
			}
			name := module.Globals[i].First
			globals[name.Name] = value
			r.enter(topLevel, nil).at = placeOf(name.NamePos)
			r.payToFreeze(value, seen, 0)
			r.leave(topLevel)
			value.Freeze()
		}
	})
	return globals, err
}

// payToFreeze goes where Freeze will go. Like it, it visits a tuple each time it meets it.
func (r *Run) payToFreeze(value starlark.Value, seen map[starlark.Value]bool, depth int) {
	r.spend(1)
	if depth > maxFrozenDepth {
		r.fail("%w: a global is nested more than %d deep", ErrMemory, maxFrozenDepth)
	}
	switch value.(type) {
	case *starlark.List, *starlark.Dict, *starlark.Set, *Function:
		if seen[value] {
			return
		}
		seen[value] = true
	}
	visit := func(inner starlark.Value) { r.payToFreeze(inner, seen, depth+1) }
	switch v := value.(type) {
	case starlark.Tuple, *starlark.List, *starlark.Set:
		r.each(v, visit)
	case *starlark.Dict:
		for key, item := range v.Entries() {
			visit(key)
			visit(item)
		}
	case *starlark.Builtin:
		visit(v.Receiver())
	case *Function:
		for _, held := range v.holdings() {
			visit(held)
		}
	}
}
