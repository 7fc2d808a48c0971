package interp

import (
	"slices"
	"strings"
	"unsafe"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"botarcade/vm"
)

const (
	maxCalls = 10_000
	// maxStackWeight bounds Go's stack where the functions are large as well as many.
	maxStackWeight = 400_000
)

// code is a compiled def or lambda. Its slots start with the named parameters, then
// *args, then **kwargs. The other locals follow, and then the hidden ones.
type code struct {
	first *instruction
	// arity is the number of arguments that fill the parameters one for one, or -1.
	arity            int
	locals, slots    int
	stackWeight, fee int
	cells            []int

	params          []string
	positional      int
	varargs, kwargs bool

	name   string
	module *Module
	at     place
	symbols
}

func (c *code) position(at place) vm.Pos {
	pos := vm.Pos{Line: int(at.line), Column: int(at.column)}
	if c.module != nil {
		pos.File = c.module.file
	}
	return pos
}

// Function is a function that a script has defined.
type Function struct {
	code *code
	// defaults is empty, or indexed like the parameters and unbound where there is none.
	defaults []Value
	// free points to the variables that it shares with the functions around it.
	free []*Value
	// heap has made the function. It is nil once the function is frozen.
	heap *heap
}

// frame is one call of a function.
type frame struct {
	fn     *Function
	locals unsafe.Pointer
	// callerAt is the place of the call.
	callerAt place
}

func (f *Function) Name() string          { return f.code.name }
func (f *Function) String() string        { return "<function " + f.code.name + ">" }
func (f *Function) Type() string          { return "function" }
func (f *Function) Freeze()               {}
func (f *Function) Truth() starlark.Bool  { return true }
func (f *Function) Hash() (uint32, error) { return stableHash(f.code.name), nil }

// Pos is where the function is defined.
func (f *Function) Pos() vm.Pos { return f.code.position(f.code.at) }

// Accepts reports whether the function can be called with n positional arguments.
func (f *Function) Accepts(n int) bool {
	for i := min(n, f.code.positional); i < len(f.code.params); i++ {
		if f.defaults == nil || !f.defaults[i].bound() {
			return false
		}
	}
	return n <= f.code.positional || f.code.varargs
}

func (c *compiler) function(def *resolve.Function) *code {
	compiled := &code{
		name: def.Name, module: c.module, at: placeOf(def.Pos), symbols: symbolsOf(def),
		varargs: def.HasVarargs, kwargs: def.HasKwargs, locals: len(def.Locals), slots: len(def.Locals), arity: -1,
	}
	outer := c.body
	c.body = body{code: compiled, slots: compiled.slots, open: []**instruction{&compiled.first}}
	c.block(def.Body)
	end := c.emit(opReturn)
	end.start, end.x = compiled.at, c.constant(none)
	compiled.stackWeight = c.height + len(def.Locals)
	c.body = outer

	for _, param := range def.Params {
		if _, starred := param.(*syntax.UnaryExpr); !starred {
			compiled.params = append(compiled.params, def.Locals[len(compiled.params)].First.Name)
		}
	}
	compiled.positional = len(compiled.params) - def.NumKwonlyParams
	if def.NumKwonlyParams == 0 && !def.HasVarargs && !def.HasKwargs {
		compiled.arity = compiled.positional
	}
	for i, local := range def.Locals {
		if local.Scope == resolve.Cell {
			compiled.cells = append(compiled.cells, i)
		}
	}
	compiled.fee = 4 + len(def.Locals)/4 + 2*len(compiled.cells)
	return compiled
}

// closure compiles the making of a function value.
func (c *compiler) closure(def *resolve.Function) expression {
	var defaults []operand
	optional := false
	for _, param := range def.Params {
		switch param := param.(type) {
		case *syntax.Ident:
			defaults = append(defaults, c.constant(Value{}))
		case *syntax.BinaryExpr:
			defaults, optional = append(defaults, c.expression(param.Y)), true
		}
	}
	if !optional {
		defaults = nil
	}
	compiled, free := c.function(def), def.FreeVars
	return func(r *Run) Value {
		r.allocateItems(2 + len(defaults) + len(free))
		fn := r.functions.one()
		*fn = Function{code: compiled, free: r.cells.take(len(free)), heap: &r.heap}
		if defaults != nil {
			fn.defaults = r.newItems(len(defaults))
		}
		for i := range defaults {
			fn.defaults[i] = defaults[i].get(r)
		}
		for i, outer := range free {
			if outer.Scope == resolve.Free {
				fn.free[i] = r.frames[r.depth-1].fn.free[outer.Index]
			} else {
				fn.free[i] = r.slot(slotAt(localArea, outer.Index)).cell()
			}
		}
		return pointerValue(kindFunction, fn)
	}
}

func slotOf(locals unsafe.Pointer, i int) *Value {
	return (*Value)(unsafe.Add(locals, uintptr(i)*valueSize))
}

// invoke runs a function whose first n locals are set.
func (r *Run) invoke(fn *Function, locals unsafe.Pointer, n int) Value {
	c := fn.code
	r.spend(c.fee)
	for ; n < c.locals; n++ {
		*slotOf(locals, n) = Value{}
	}
	for _, i := range c.cells {
		*slotOf(locals, i) = r.newCell(*slotOf(locals, i))
	}
	if r.depth == len(r.frames) || r.weight > maxStackWeight {
		r.deepen()
	}
	at, outer := r.at, r.areas[localArea]
	r.frames[r.depth] = frame{fn, locals, at}
	r.depth++
	r.weight += c.stackWeight
	r.areas[localArea] = locals

	result := r.execute(c.first)

	r.depth--
	r.weight -= c.stackWeight
	r.returnedAt = r.at
	r.at, r.areas[localArea] = at, outer
	return result
}

func (r *Run) deepen() {
	if r.depth == maxCalls || r.weight > maxStackWeight {
		r.fail("%w: calls are nested %d deep (does the recursion ever end?)", ErrMemory, r.depth)
	}
	r.frames = append(r.frames, make([]frame, min(r.depth+8, maxCalls-r.depth))...)
}

// bind puts the arguments of a call into locals, which are unbound.
func (r *Run) bind(fn *Function, locals, args, named []Value) {
	c := fn.code
	n := copy(locals[:c.positional], args)
	next := len(c.params)
	if c.varargs {
		r.allocateItems(len(args) - n)
		locals[next] = tupleValue(r.cloneItems(args[n:]))
		next++
	} else if n < len(args) {
		r.fail("function %s takes %d positional arguments, but got %d", c.name, c.positional, len(args))
	}
	var extra *table
	if c.kwargs {
		r.allocate(tableBytes)
		extra = r.newTable()
		locals[next] = pointerValue(kindDict, extra)
	}
	r.spend(product(len(named)/2+1, 1+len(c.params)/2))
	for ; len(named) > 0; named = named[2:] {
		name, value := named[0], named[1]
		switch i := slices.Index(c.params, name.text()); {
		case i >= 0 && !locals[i].bound():
			locals[i] = value
		case i < 0 && extra == nil:
			r.fail("function %s got an unexpected keyword argument %s", c.name, name.Describe())
		case i >= 0 || !r.store(extra, name, value):
			r.fail("function %s got multiple values for parameter %s", c.name, name.Describe())
		}
	}
	var lacking []string
	for i := n; i < len(c.params); i++ {
		if !locals[i].bound() && fn.defaults != nil {
			locals[i] = fn.defaults[i]
		}
		if !locals[i].bound() {
			lacking = append(lacking, c.params[i])
		}
	}
	if lacking != nil {
		r.fail("function %s is missing an argument for %s", c.name, strings.Join(lacking, ", "))
	}
}
