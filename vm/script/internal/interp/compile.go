package interp

import (
	"unsafe"

	"go.starlark.net/resolve"
	"go.starlark.net/syntax"

	"botarcade/vm"
)

// place is a line and a column, in the file of the function that is running.
type place struct{ line, column int32 }

func placeOf(p syntax.Position) place { return place{p.Line, p.Col} }

func (p place) before(q place) bool {
	return p.line < q.line || p.line == q.line && p.column < q.column
}

// A slot is where a variable or a constant lies.
type slot struct{ area, offset uint32 }

const (
	localArea = iota
	poolArea
)

func slotAt(area uint32, index int) slot { return slot{area, uint32(index) * uint32(valueSize)} }

// emptySlot is the first of the pool, which is never bound.
var emptySlot = slotAt(poolArea, 0)

func (r *Run) slot(s slot) *Value { return (*Value)(unsafe.Add(r.areas[s.area&1], s.offset)) }

func (r *Run) local(offset uint32) *Value { return (*Value)(unsafe.Add(r.areas[localArea], offset)) }

type expression func(*Run) Value

// test is an expression of which only the truth matters.
type test func(*Run) bool

// An operand is a compiled expression. Variables and constants, which most are, are
// read from their slots without a call. If the slot is unbound, eval has the say.
type operand struct {
	slot
	eval expression
}

func computed(eval expression) operand { return operand{emptySlot, eval} }

func (o *operand) get(r *Run) Value { return fetch(r, o.slot, o.eval) }

// fetch is apart from get since Go inlines the call of a parameter more readily than that of a field.
func fetch(r *Run, s slot, eval expression) (v Value) {
	v = *(*Value)(unsafe.Add(r.areas[s.area&1], s.offset))
	if v.p == nil {
		return eval(r)
	}
	return v
}

// compiler turns a resolved file, or an expression for the debugger, into instructions.
type compiler struct {
	// run converts the constants.
	run *Run
	// module is nil for an expression of the debugger's, which has no pool.
	module *Module
	body

	// nodes counts the expressions compiled since the last price was set.
	nodes int
}

// body is the state of the function that is being compiled.
type body struct {
	code *code
	// depth is the present nesting, and height the greatest.
	depth, height int
	// slots counts the locals, and the hidden ones that are in use.
	slots int
	// open holds the jumps that lead to the next instruction.
	open  []**instruction
	loops []*loop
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

// hide reserves n locals that have no name, until the caller lowers c.slots again.
func (c *compiler) hide(n int) slot {
	first := slotAt(localArea, c.slots)
	c.slots += n
	c.code.slots = max(c.code.slots, c.slots)
	return first
}

func (c *compiler) constant(value Value) operand {
	eval := func(*Run) Value { return value }
	if c.module == nil {
		return computed(eval)
	}
	program := c.module.program
	program.pool = append(program.pool, value)
	return operand{slotAt(poolArea, len(program.pool)-1), eval}
}

// variableSlot returns false for a variable that is not simply in a slot.
func (c *compiler) variableSlot(binding *resolve.Binding) (slot, bool) {
	switch binding.Scope {
	case resolve.Local:
		return slotAt(localArea, binding.Index), true
	case resolve.Global:
		return slotAt(poolArea, c.module.base+binding.Index), true
	}
	return slot{}, false
}

// address gives a statement its place in the program's listing.
func (c *compiler) address(start place) int32 {
	if c.module == nil {
		return noAddress
	}
	listing := &c.module.program.Listing
	address := len(listing.Positions)
	listing.Positions = append(listing.Positions, c.code.position(start))
	if n := len(c.code.statements); n == 0 || int(c.code.statements[n-1].address) != address-1 {
		listing.Symbols = append(listing.Symbols, vm.Symbol{Name: c.code.name, Address: address})
	}
	c.code.statements = append(c.code.statements, statementStart{start, int32(address)})
	return int32(address)
}

func unparenthesized(e syntax.Expr) syntax.Expr {
	for {
		paren, ok := e.(*syntax.ParenExpr)
		if !ok {
			return e
		}
		e = paren.X
	}
}

// displayItems returns the items of a list or tuple that is written out.
func displayItems(e syntax.Expr) ([]syntax.Expr, bool) {
	switch e := unparenthesized(e).(type) {
	case *syntax.TupleExpr:
		return e.List, true
	case *syntax.ListExpr:
		return e.List, true
	}
	return nil, false
}
