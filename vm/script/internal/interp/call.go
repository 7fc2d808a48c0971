package interp

import (
	"unsafe"

	"go.starlark.net/resolve"
	"go.starlark.net/syntax"
)

// callSite is a compiled call.
type callSite struct {
	// callee is the function, or for a method its receiver.
	callee     operand
	at         place
	positional []operand
	// plain tells that all arguments are positional.
	plain bool
	// named holds names and values in turn.
	named          []operand
	star, starStar *operand

	// These are for a method.
	dot     place
	name    string
	methods methodSet
}

func (c *compiler) arguments(e *syntax.CallExpr) *callSite {
	site := &callSite{at: placeOf(e.Lparen)}
	for _, arg := range e.Args {
		unary, _ := arg.(*syntax.UnaryExpr)
		binary, _ := arg.(*syntax.BinaryExpr)
		switch {
		case unary != nil && unary.Op == syntax.STAR:
			site.star = new(c.expression(unary.X))
		case unary != nil && unary.Op == syntax.STARSTAR:
			site.starStar = new(c.expression(unary.X))
		case binary != nil && binary.Op == syntax.EQ:
			site.named = append(site.named, c.constant(c.run.program.intern(binary.X.(*syntax.Ident).Name)), c.expression(binary.Y))
		default:
			site.positional = append(site.positional, c.expression(arg))
		}
	}
	site.plain = len(site.positional) == len(e.Args)
	return site
}

func (c *compiler) call(e *syntax.CallExpr) expression {
	site := c.arguments(e)
	if dot, ok := e.Fn.(*syntax.DotExpr); ok {
		return c.methodCall(site, dot)
	}
	site.callee = c.expression(e.Fn)
	if name, ok := e.Fn.(*syntax.Ident); ok && site.plain && name.Binding.(*resolve.Binding).Scope == resolve.Universal {
		if quick := site.quickBuiltin(name.Name); quick != nil {
			return quick
		}
	}
	return func(r *Run) Value {
		callee, given := site.callee.get(r), len(site.positional)
		if !callee.is(kindFunction) || !site.plain {
			return site.pass(r, callee)
		}
		fn, top := callee.function(), r.top
		arity := fn.code.arity
		if given != arity && (given > arity || fn.defaults == nil || !fn.defaults[given].bound()) {
			return site.pass(r, callee)
		}
		// The arguments go straight into the locals.
		locals := r.reserve(fn.code.slots)
		for i := range site.positional {
			*slotOf(locals, i) = site.positional[i].get(r)
		}
		r.at = site.at
		if given < arity {
			r.spend(1 + arity/2) // what bind takes
			for ; given < arity; given++ {
				*slotOf(locals, given) = fn.defaults[given]
			}
		}
		result := r.invoke(fn, locals, arity)
		r.top = top
		return result
	}
}

// pass evaluates the arguments and makes the call.
func (site *callSite) pass(r *Run, callee Value) Value {
	top := r.top
	args, named := site.evaluate(r)
	var result Value
	if callee.is(kindFunction) && site.plain && callee.function().code.arity == len(args) {
		locals := r.push(callee.function().code.slots)
		result = r.invoke(callee.function(), unsafe.Pointer(unsafe.SliceData(locals)), copy(locals, args))
	} else {
		result = r.call(callee, args, named)
	}
	r.top = top
	return result
}

// evaluate puts the arguments on the stack.
func (site *callSite) evaluate(r *Run) (args, named []Value) {
	args = r.push(len(site.positional))
	for i := range site.positional {
		args[i] = site.positional[i].get(r)
	}
	r.at = site.at
	if site.plain {
		return args, nil
	}
	return site.spread(r, args)
}

func (site *callSite) spread(r *Run, args []Value) (_, named []Value) {
	named = r.push(len(site.named))
	for i := range site.named {
		named[i] = site.named[i].get(r)
	}
	var star, starStar Value
	if site.star != nil {
		star = site.star.get(r)
	}
	if site.starStar != nil {
		starStar = site.starStar.get(r)
	}
	r.at = site.at
	r.spend(2 * len(named))
	if star.bound() {
		args = append(args, r.collect(star)...)
	}
	if !starStar.bound() {
		return args, named
	}
	items, ok := r.mappingItems(starStar)
	if !ok {
		r.fail("argument after ** must be a mapping, not %s", starStar.typeName())
	}
	r.allocateItems(4 * r.lengthOf(starStar))
	for i := 0; i < len(items); i += 2 {
		if !items[i].is(kindString) {
			r.fail("keywords must be strings, not %s", items[i].typeName())
		}
		r.scan(items[i].length())
	}
	return args, append(named, items...)
}

// call calls any value. The arguments may lie on the run's stack.
func (r *Run) call(callee Value, args, named []Value) Value {
	switch callee.kind() {
	case kindFunction:
		fn, top := callee.function(), r.top
		locals := r.push(fn.code.slots)
		clear(locals[:fn.code.locals])
		r.bind(fn, locals, args, named)
		result := r.invoke(fn, unsafe.Pointer(unsafe.SliceData(locals)), fn.code.locals)
		r.top = top
		return result
	case kindBuiltin:
		b := callee.builtin()
		r.spend(b.steps)
		return b.run(r, b.receiver, args, named)
	}
	return r.callHost(callee, args, named)
}

// callOne is call with one argument.
func (r *Run) callOne(callee, arg Value) (result Value) {
	top := r.top
	if callee.is(kindFunction) && callee.function().code.arity == 1 {
		r.spend(1) // what bind takes
		locals := r.reserve(callee.function().code.slots)
		*slotOf(locals, 0) = arg
		result = r.invoke(callee.function(), locals, 1)
	} else {
		args := r.push(1)
		args[0] = arg
		result = r.call(callee, args, nil)
	}
	r.top = top
	return result
}
