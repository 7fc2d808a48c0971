package interp

import (
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// arguments is the compiled argument list of a call.
type arguments struct {
	at             Place
	positional     []expression
	names          []starlark.Value
	named          []expression
	star, starStar expression
}

func (a *arguments) plain() bool { return a.named == nil && a.star == nil && a.starStar == nil }

func (c *compiler) arguments(e *syntax.CallExpr) *arguments {
	a := &arguments{at: placeOf(e.Lparen)}
	for _, arg := range e.Args {
		unary, _ := arg.(*syntax.UnaryExpr)
		binary, _ := arg.(*syntax.BinaryExpr)
		switch {
		case unary != nil && unary.Op == syntax.STAR:
			a.star = c.expression(unary.X)
		case unary != nil && unary.Op == syntax.STARSTAR:
			a.starStar = c.expression(unary.X)
		case binary != nil && binary.Op == syntax.EQ:
			a.names = append(a.names, starlark.String(binary.X.(*syntax.Ident).Name))
			a.named = append(a.named, c.expression(binary.Y))
		default:
			a.positional = append(a.positional, c.expression(arg))
		}
	}
	return a
}

func (c *compiler) call(e *syntax.CallExpr) expression {
	args := c.arguments(e)
	dot, _ := e.Fn.(*syntax.DotExpr)
	if dot == nil || dot.Name.Name != "append" || !args.plain() || len(args.positional) != 1 {
		callee := c.expression(e.Fn)
		return func(f *frame) starlark.Value { return args.pass(f, callee(f)) }
	}
	// The commonest method of all goes without a bound method value.
	receiver, item := c.expression(dot.X), args.positional[0]
	return func(f *frame) starlark.Value {
		x := receiver(f)
		list, ok := x.(*starlark.List)
		if !ok {
			f.at = placeOf(dot.Dot)
			return args.pass(f, f.attribute(x, "append"))
		}
		value := item(f)
		f.at = args.at
		f.append(list, value)
		return starlark.None
	}
}

// append charges twice an item's size, for the room that a growing list keeps.
func (r *Run) append(list *starlark.List, value starlark.Value) {
	r.allocate(2 * itemBytes)
	r.check(list.Append(value))
}

// pass evaluates the arguments and makes the call.
func (a *arguments) pass(f *frame, callee starlark.Value) (result starlark.Value) {
	top := f.top
	fn, direct := callee.(*Function)
	direct = direct && a.plain() && fn.code.simple(len(a.positional))
	size := len(a.positional)
	if direct {
		size = fn.code.locals
	}
	values := f.push(size)
	for i, arg := range a.positional {
		values[i] = arg(f)
	}
	f.at = a.at
	switch {
	case direct:
		result = f.invoke(fn, values)
	case a.plain():
		result = f.call(callee, values, nil)
	default:
		args, kwargs := a.spread(f, values)
		result = f.call(callee, args, kwargs)
	}
	f.top = top
	return result
}

func (a *arguments) spread(f *frame, args starlark.Tuple) (starlark.Tuple, []starlark.Tuple) {
	var kwargs []starlark.Tuple
	for i, arg := range a.named {
		kwargs = append(kwargs, starlark.Tuple{a.names[i], arg(f)})
	}
	var star, starStar starlark.Value
	if a.star != nil {
		star = a.star(f)
	}
	if a.starStar != nil {
		starStar = a.starStar(f)
	}
	f.at = a.at
	f.spend(4 * len(kwargs))
	if star != nil {
		args = append(args, f.collect(star)...)
	}
	if starStar == nil {
		return args, kwargs
	}
	mapping, ok := starStar.(starlark.IterableMapping)
	if !ok {
		f.fail("argument after ** must be a mapping, not %s", starStar.Type())
	}
	f.allocateItems(4 * f.length(mapping))
	for _, item := range mapping.Items() {
		name, ok := item[0].(starlark.String)
		if !ok {
			f.fail("keywords must be strings, not %s", item[0].Type())
		}
		f.scan(len(name))
		kwargs = append(kwargs, item)
	}
	return args, kwargs
}

// call calls any value. args may lie on the run's stack.
func (r *Run) call(callee starlark.Value, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	switch fn := callee.(type) {
	case *Function:
		top := r.top
		locals := r.push(fn.code.locals)
		r.bind(fn, locals, args, kwargs)
		result := r.invoke(fn, locals)
		r.top = top
		return result
	case *builtin:
		r.spend(2)
		return fn.run(r, fn.library, args, kwargs)
	case *starlark.Builtin:
		r.spend(6)
		if result := r.callMethod(fn, args, kwargs); result != nil {
			return result
		}
	}
	foreign, ok := callee.(starlark.Callable)
	if !ok {
		r.fail("invalid call of non-function (%s)", callee.Type())
	}
	return r.callLibrary(foreign, slices.Clone(args), kwargs)
}

func (r *Run) callLibrary(fn starlark.Callable, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	result := r.must(fn.CallInternal(r.Thread, args, kwargs))
	if result == nil {
		r.fail("%s returned no value", fn.Name())
	}
	return result
}
