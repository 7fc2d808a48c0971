package interp

import (
	"slices"

	"go.starlark.net/starlark"
)

// Export returns a value as the library has it. Containers are copied, with their
// aliases and cycles, but a tuple that came from the host is handed back as it is.
func (r *Run) Export(v Value) starlark.Value {
	if !v.needsCopy() {
		return exportAtom(v)
	}
	e := exporter{}
	value := e.value(v)
	e.finish()
	return value
}

func (v Value) needsCopy() bool {
	const copied = 1<<kindTuple | 1<<kindList | 1<<kindDict | 1<<kindSet
	return !v.scalar() && copied>>(v.n&kindMask)&1 != 0
}

// exportAtom takes a value that needs no copy.
func exportAtom(v Value) starlark.Value {
	switch v.kind() {
	case kindInt:
		return starlark.MakeInt64(v.int())
	case kindFloat:
		return starlark.Float(v.float())
	case kindBool:
		return starlark.Bool(v.n != 0)
	case kindString:
		return starlark.String(v.lastingText())
	case kindBytes:
		return starlark.Bytes(v.lastingText())
	case kindHostTuple:
		return v.hostTuple()
	case kindWide, kindBig:
		return starlark.MakeBigInt(v.bigInt())
	case kindRange:
		s := v.span()
		bounds := starlark.Tuple{starlark.MakeInt(s.start), starlark.MakeInt(s.stop), starlark.MakeInt(s.step)}
		value, _ := libraryFunction("range").CallInternal(nil, bounds, nil) // it fails only for a step of 0
		return value
	case kindFunction:
		v.function().heap.noteEscape()
		return v.function()
	case kindBuiltin:
		v.builtin().heap.noteEscape()
		return v.builtin()
	case kindHost:
		return v.host()
	}
	return starlark.None
}

// exporter copies containers without recursion, since they may be nested millions deep.
type exporter struct {
	made    map[Value]starlark.Value
	pending []unfilled
	// mirrors holds the lists, dicts and sets that were made.
	mirrors []*mirror
	// items counts what was copied.
	items int
}

// unfilled is the storage of a copy, and what is to go there.
type unfilled struct {
	to   []starlark.Value
	from []Value
}

func (e *exporter) value(v Value) starlark.Value {
	if !v.needsCopy() {
		return exportAtom(v)
	}
	if v.is(kindTuple) && v.length() <= 8 && !slices.ContainsFunc(v.tuple(), Value.needsCopy) {
		tuple := make(starlark.Tuple, v.length())
		for i, item := range v.tuple() {
			tuple[i] = exportAtom(item)
		}
		return tuple
	}
	if made, ok := e.made[v.identity()]; ok {
		return made
	}
	from := contentsOf(v)
	to := make([]starlark.Value, len(from))
	var made starlark.Value
	switch v.kind() {
	case kindTuple:
		made = starlark.Tuple(to)
	case kindList:
		made = starlark.NewList(to)
	case kindDict:
		made = starlark.NewDict(v.size())
	default:
		made = starlark.NewSet(v.size())
	}
	if e.made == nil {
		e.made = map[Value]starlark.Value{}
	}
	e.made[v.identity()] = made
	e.pending = append(e.pending, unfilled{to, from})
	e.items += len(to)
	if !v.is(kindTuple) {
		e.mirrors = append(e.mirrors, &mirror{ours: v, theirs: made, theirItems: to})
	}
	return made
}

// contentsOf returns the items of a container that needs a copy, for reading only.
func contentsOf(v Value) []Value {
	switch v.kind() {
	case kindTuple:
		return v.tuple()
	case kindList:
		return v.list().items
	}
	return v.flatten()
}

func (e *exporter) finish() {
	for len(e.pending) > 0 {
		last := e.pending[len(e.pending)-1]
		e.pending = e.pending[:len(e.pending)-1]
		for i, item := range last.from {
			last.to[i] = e.value(item)
		}
	}
	// A key can be hashed only now that it is whole.
	for _, m := range e.mirrors {
		if !m.ours.is(kindList) {
			addAll(m.theirs, m.theirItems)
		}
	}
}

// addAll adds to a list, dict or set of the library's that can change. Its keys have been keys before.
func addAll(container starlark.Value, items []starlark.Value) {
	for i, item := range items {
		switch c := container.(type) {
		case *starlark.List:
			_ = c.Append(item)
		case *starlark.Set:
			_ = c.Insert(item)
		case *starlark.Dict:
			if i%2 == 0 {
				_ = c.SetKey(item, items[i+1])
			}
		}
	}
}

func (e *exporter) arguments(r *Run, args, named []Value) (tuple starlark.Tuple, kwargs []starlark.Tuple) {
	if len(args) > 0 {
		tuple = r.arguments.take(len(args))
	}
	for i, arg := range args {
		tuple[i] = e.value(arg)
	}
	for ; len(named) > 0; named = named[2:] {
		kwargs = append(kwargs, starlark.Tuple{exportAtom(named[0]), e.value(named[1])})
	}
	if e.pending != nil {
		e.finish()
	}
	return tuple, kwargs
}

func (r *Run) exportArguments(args, named []Value) (starlark.Tuple, []starlark.Tuple) {
	return new(exporter).arguments(r, args, named)
}

func libraryFunction(name string) *starlark.Builtin {
	return starlark.Universe[name].(*starlark.Builtin)
}

// byLibrary leaves a call of a universal function to the library: a rare case, or an error.
func (r *Run) byLibrary(name string, args, named []Value) Value {
	tuple, kwargs := r.exportArguments(args, named)
	return r.adopt(libraryFunction(name).CallInternal(nil, tuple, kwargs))
}

// methodByLibrary is byLibrary for a method, which is called on a copy of its receiver.
func (r *Run) methodByLibrary(name string, receiver Value, args, named []Value) Value {
	method, err := r.Export(receiver).(starlark.HasAttrs).Attr(name)
	r.check(err)
	tuple, kwargs := r.exportArguments(args, named)
	return r.adopt(method.(*starlark.Builtin).CallInternal(nil, tuple, kwargs))
}
