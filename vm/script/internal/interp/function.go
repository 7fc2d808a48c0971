package interp

import (
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// code is a compiled def or lambda. Its locals start with the named parameters,
// then *args, then **kwargs.
type code struct {
	name string
	at   Place
	body statement

	params           []string
	positional       int
	varargs, kwargs  bool
	locals           int
	cells            []int
	stackWeight, fee int
}

// simple reports whether n arguments fill the parameters one for one.
func (c *code) simple(n int) bool {
	return n == c.positional && n == len(c.params) && !c.varargs && !c.kwargs
}

// Function is a function that a script has defined.
type Function struct {
	code *code
	// defaults is empty, or indexed like the parameters with nil for none.
	defaults []starlark.Value
	free     []*cell
	frozen   bool
}

// cell holds a variable that an inner function shares.
type cell struct{ starlark.Value }

// frame is one call of a function.
type frame struct {
	*Run
	fn     *Function
	locals []starlark.Value
	at     Place
	result starlark.Value
	// item takes an iterator's next value, which would otherwise be allocated.
	item starlark.Value
}

func (f *Function) Name() string          { return f.code.name }
func (f *Function) String() string        { return "<function " + f.code.name + ">" }
func (f *Function) Type() string          { return "function" }
func (f *Function) Truth() starlark.Bool  { return true }
func (f *Function) Hash() (uint32, error) { return stableHash(f.code.name), nil }

// Place is where the function is defined.
func (f *Function) Place() Place { return f.code.at }

// Frozen reports whether nothing that the function holds can change.
func (f *Function) Frozen() bool { return f.frozen }

// Freeze makes what the function holds immutable.
func (f *Function) Freeze() {
	if !f.frozen {
		f.frozen = true
		f.holdings().Freeze()
	}
}

func (f *Function) holdings() starlark.Tuple {
	held := slices.Clone(f.defaults)
	for _, shared := range f.free {
		held = append(held, shared.Value)
	}
	return slices.DeleteFunc(held, func(v starlark.Value) bool { return v == nil })
}

// Accepts reports whether the function can be called with n positional arguments.
func (f *Function) Accepts(n int) bool {
	for i := min(n, f.code.positional); i < len(f.code.params); i++ {
		if f.defaults == nil || f.defaults[i] == nil {
			return false
		}
	}
	return n <= f.code.positional || f.code.varargs
}

// CallInternal lets a game's builtin call back into the script.
func (f *Function) CallInternal(thread *starlark.Thread, args starlark.Tuple, kwargs []starlark.Tuple) (result starlark.Value, err error) {
	r := RunOf(thread)
	err = r.do(func() { result = r.call(f, args, kwargs) })
	return result, err
}

func (c *compiler) code(def *resolve.Function) *code {
	depth, height := c.depth, c.height
	c.depth, c.height = 0, 0
	compiled := &code{
		name: def.Name, at: placeOf(def.Pos), body: c.block(def.Body),
		varargs: def.HasVarargs, kwargs: def.HasKwargs, locals: len(def.Locals),
	}
	compiled.stackWeight, compiled.fee = c.height+len(def.Locals), 4+len(def.Locals)/4
	c.depth, c.height = depth, height

	for _, param := range def.Params {
		if _, starred := param.(*syntax.UnaryExpr); !starred {
			compiled.params = append(compiled.params, def.Locals[len(compiled.params)].First.Name)
		}
	}
	compiled.positional = len(compiled.params) - def.NumKwonlyParams
	for i, local := range def.Locals {
		if local.Scope == resolve.Cell {
			compiled.cells = append(compiled.cells, i)
		}
	}
	return compiled
}

// closure compiles the making of a function value.
func (c *compiler) closure(def *resolve.Function) expression {
	var defaults []expression
	optional := false
	for _, param := range def.Params {
		switch param := param.(type) {
		case *syntax.Ident:
			defaults = append(defaults, nil)
		case *syntax.BinaryExpr:
			defaults, optional = append(defaults, c.expression(param.Y)), true
		}
	}
	if !optional {
		defaults = nil
	}
	compiled, free := c.code(def), def.FreeVars
	return func(f *frame) starlark.Value {
		f.allocateItems(2 + len(defaults) + len(free))
		fn := &Function{code: compiled, free: make([]*cell, len(free))}
		for _, initial := range defaults {
			var value starlark.Value
			if initial != nil {
				value = initial(f)
			}
			fn.defaults = append(fn.defaults, value)
		}
		for i, outer := range free {
			if outer.Scope == resolve.Free {
				fn.free[i] = f.fn.free[outer.Index]
			} else {
				fn.free[i] = f.locals[outer.Index].(*cell)
			}
		}
		return fn
	}
}

func (r *Run) enter(fn *Function, locals []starlark.Value) *frame {
	if r.depth == maxCalls || r.weight > maxStackWeight {
		r.fail("%w: calls are nested %d deep (does the recursion ever end?)", ErrMemory, r.depth)
	}
	if r.depth == len(r.frames) {
		r.frames = append(r.frames, &frame{Run: r})
	}
	f := r.frames[r.depth]
	r.depth++
	r.weight += fn.code.stackWeight
	f.fn, f.locals, f.at = fn, locals, fn.code.at
	return f
}

func (r *Run) leave(fn *Function) {
	r.depth--
	r.weight -= fn.code.stackWeight
}

// invoke runs a function whose parameters are in locals.
func (r *Run) invoke(fn *Function, locals []starlark.Value) starlark.Value {
	r.spend(fn.code.fee + 2*len(fn.code.cells))
	for _, i := range fn.code.cells {
		locals[i] = &cell{locals[i]}
	}
	f := r.enter(fn, locals)
	flow := fn.code.body(f)
	r.leave(fn)
	if flow != flowReturn {
		return starlark.None
	}
	if r.depth == 0 {
		r.Returned = f.at
	}
	return f.result
}

// bind puts the arguments of a call into locals.
func (r *Run) bind(fn *Function, locals []starlark.Value, args starlark.Tuple, kwargs []starlark.Tuple) {
	c := fn.code
	n := copy(locals[:c.positional], args)
	next := len(c.params)
	if c.varargs {
		r.allocateItems(len(args) - n)
		locals[next] = slices.Clone(args[n:])
		next++
	} else if n < len(args) {
		r.fail("function %s takes %d positional arguments, but got %d", c.name, c.positional, len(args))
	}
	var extra *starlark.Dict
	if c.kwargs {
		r.allocate(tableBytes)
		extra = new(starlark.Dict)
		locals[next] = extra
	}
	r.spend(product(len(kwargs)+1, 1+len(c.params)/2))
	for _, pair := range kwargs {
		switch i := slices.Index(c.params, string(pair[0].(starlark.String))); {
		case i >= 0 && locals[i] == nil:
			locals[i] = pair[1]
		case i < 0 && extra == nil:
			r.fail("function %s got an unexpected keyword argument %s", c.name, Describe(pair[0]))
		case i >= 0 || !r.store(extra, pair[0], pair[1]):
			r.fail("function %s got multiple values for parameter %s", c.name, Describe(pair[0]))
		}
	}
	var missing []string
	for i, name := range c.params {
		if locals[i] == nil && fn.defaults != nil {
			locals[i] = fn.defaults[i]
		}
		if locals[i] == nil {
			missing = append(missing, name)
		}
	}
	if missing != nil {
		r.fail("function %s is missing an argument for %s", c.name, strings.Join(missing, ", "))
	}
}
