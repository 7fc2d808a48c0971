package interp

import (
	"math"
	"unsafe"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// quickBuiltin returns nil unless the callee is a function.
func (site *callSite) quickBuiltin(name string) expression {
	fn := universe[name]
	switch {
	case !fn.is(kindBuiltin):
		return nil
	case (name == "len" || name == "abs") && len(site.positional) == 1:
		n, isLen := &operands{at: site.at, x: site.positional[0]}, name == "len"
		return func(r *Run) Value {
			x := n.x.get(r)
			r.at = n.at
			switch {
			case isLen && x.is(kindList):
				x = intValue(int64(len(x.list().items)))
			case isLen && !x.is(kindHost) && x.size() >= 0:
				x = intValue(int64(x.size()))
			case !isLen && x.isFloat():
				x = floatValue(math.Abs(x.float()))
			case !isLen && x.isSmall():
				x = intValue(max(x.int(), -x.int()))
			default:
				return r.callOne(fn, x)
			}
			r.spend(builtinSteps)
			return x
		}
	case (name == "min" || name == "max") && len(site.positional) == 2:
		n := &operands{at: site.at, x: site.positional[0], y: site.positional[1], op: syntax.GT}
		if name == "min" {
			n.op = syntax.LT
		}
		return func(r *Run) Value {
			x, y := n.x.get(r), n.y.get(r)
			r.at = n.at
			r.spend(builtinSteps)
			if r.beats(n.op, y, x) {
				return y
			}
			return x
		}
	}
	run := fn.builtin().run
	return func(r *Run) Value { return site.callPlain(r, run, Value{}, builtinSteps) }
}

// callPlain calls a builtin or a method with the site's positional arguments.
func (site *callSite) callPlain(r *Run, run implementation, receiver Value, steps int) Value {
	n := len(site.positional)
	args := r.reserve(n)
	for i := range site.positional {
		*slotOf(args, i) = site.positional[i].get(r)
	}
	r.at = site.at
	r.spend(steps)
	result := run(r, receiver, unsafe.Slice((*Value)(args), n), nil)
	r.top -= n
	return result
}

func (c *compiler) methodCall(site *callSite, dot *syntax.DotExpr) expression {
	site.dot, site.name = placeOf(dot.Dot), dot.Name.Name
	if set := methods[site.name]; set != nil {
		site.methods = *set
	}
	if site.name == "append" && site.plain && len(site.positional) == 1 {
		// The commonest method of all has no price for the dot or the call.
		site.callee = c.expression(dot.X)
		return func(r *Run) Value {
			x := site.callee.get(r)
			if !x.is(kindList) {
				return site.callMethod(r, x)
			}
			item := site.positional[0].get(r)
			r.at = site.at
			r.append(x.list(), item)
			return none
		}
	}
	defer c.node()()
	site.callee = c.expression(dot.X)
	if site.name == "get" && site.plain && len(site.positional) == 2 {
		return site.get
	}
	return func(r *Run) Value {
		x := site.callee.get(r)
		if method := site.methods[x.kind()]; method != nil && site.plain {
			r.at = site.dot
			return site.callPlain(r, method, x, methodSteps)
		}
		if found := site.found(r); found.site == site && found.object == x && site.plain {
			r.at = site.dot
			return site.callFound(r, found)
		}
		return site.callMethod(r, x)
	}
}

// get does x.get(key, default), the commonest method after append.
func (site *callSite) get(r *Run) Value {
	x := site.callee.get(r)
	if !x.is(kindDict) {
		return site.callMethod(r, x)
	}
	r.at = site.dot
	key, otherwise := site.positional[0].get(r), site.positional[1].get(r)
	r.at = site.at
	r.spend(methodSteps)
	p, err := r.search(x.table(), key)
	if err != nil {
		r.checkKey("get", err)
	} else if p.index == missing {
		return otherwise
	}
	return x.table().entries[p.index].value
}

func (site *callSite) callMethod(r *Run, x Value) Value {
	r.at = site.dot
	method := site.methods[x.kind()]
	top := r.top
	if method == nil {
		callee := r.hostMethod(site, x)
		if !callee.is(kindHost) {
			return site.pass(r, callee)
		}
		args, named := site.evaluate(r)
		result := r.callHost(callee, args, named)
		r.top = top
		return result
	}
	args, named := site.evaluate(r)
	r.spend(methodSteps)
	result := method(r, x, args, named)
	r.top = top
	return result
}

// foundMethod remembers a method of one of the host's objects, which would be made anew for each call.
type foundMethod struct {
	site           *callSite
	object, method Value
	// host is the method unless that is one of ours.
	host *starlark.Builtin
}

// found returns where a run remembers the site's method, or that of another site.
func (site *callSite) found(r *Run) *foundMethod {
	return &r.found[uint32(site.at.line*5+site.at.column)%uint32(len(r.found))]
}

// callFound calls a remembered method with the site's positional arguments.
func (site *callSite) callFound(r *Run, found *foundMethod) Value {
	fn, n := found.host, len(site.positional)
	if fn == nil {
		b := found.method.builtin()
		return site.callPlain(r, b.run, b.receiver, b.steps)
	}
	args := r.reserve(n)
	for i := range site.positional {
		*slotOf(args, i) = site.positional[i].get(r)
	}
	r.at = site.at
	r.spend(methodSteps)
	result := r.callHostPlain(fn, unsafe.Slice((*Value)(args), n))
	r.top -= n
	return result
}

func (r *Run) hostMethod(site *callSite, x Value) Value {
	found := site.found(r)
	if found.site == site && found.object == x {
		return found.method
	}
	method := r.attribute(x, site.name)
	if method.is(kindBuiltin) {
		*found = foundMethod{site, x, method, nil}
	} else if hostIs[*starlark.Builtin](method) {
		*found = foundMethod{site, x, method, method.host().(*starlark.Builtin)}
	}
	return method
}
