package interp

import (
	"go.starlark.net/starlark"
)

// callMethod pays for a method of one of the library's types, and calls it. It
// returns nil for any other builtin.
func (r *Run) callMethod(method *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	switch receiver := method.Receiver().(type) {
	case starlark.String:
		return r.callStringMethod(method, string(receiver), args, kwargs)
	case *starlark.List:
		r.payForListMethod(method.Name(), receiver, args)
	case *starlark.Dict, *starlark.Set:
		return r.callTableMethod(method, receiver, args, kwargs)
	default:
		return nil
	}
	return r.callLibrary(method, args, kwargs)
}

func (r *Run) payForListMethod(name string, list *starlark.List, args starlark.Tuple) {
	if name == "clear" {
		r.spend(list.Len() / 8)
	}
	if len(args) == 0 {
		return
	}
	switch name {
	case "append":
		r.allocate(2 * itemBytes)
	case "extend":
		n := r.length(args[0])
		r.allocateItems(product(n, 2))
		r.spend(n / 2)
	case "insert", "pop":
		r.allocate(2 * itemBytes)
		if i, _ := small(args[0]); i >= 0 {
			r.spend(max(0, list.Len()-i) / 32)
		} else {
			r.spend(min(-i, list.Len()) / 32)
		}
	case "remove":
		r.find(list, args[0], 0)
		r.spend(list.Len() / 32)
	case "index":
		start := 0
		if len(args) > 1 {
			if start, _ = small(args[1]); start < 0 {
				start = max(0, start+list.Len())
			}
		}
		r.find(list, args[0], start)
	}
}

func (r *Run) callTableMethod(method *starlark.Builtin, table starlark.Value, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	before := starlark.Len(table)
	switch name := method.Name(); name {
	case "clear":
		r.payToSweep(table)
	case "keys", "values":
		r.allocateItems(before)
		r.spend(before)
	case "items":
		r.allocateItems(6 * before)
		r.spend(3 * before)
	case "update":
		r.payToUpdate(table, args, kwargs)
	case "issubset", "issuperset":
		for _, other := range args {
			r.payToSearch(table, other)
		}
	case "union", "intersection", "difference", "symmetric_difference":
		r.payToBuild(append(starlark.Tuple{table}, args...)...)
	default:
		c, hash := r.payToFind(table, subjectOf(table, args))
		result := r.callLibrary(method, args, kwargs)
		if starlark.Len(table) > before {
			r.payForEntry(c, hash)
		}
		return result
	}
	return r.callLibrary(method, args, kwargs)
}

// subjectOf returns the key that a method works on: its argument, or else the table's first.
func subjectOf(table starlark.Value, args starlark.Tuple) starlark.Value {
	if len(args) > 0 {
		return args[0]
	}
	var first starlark.Value = starlark.None
	iterator := starlark.Iterate(table)
	defer iterator.Done()
	iterator.Next(&first)
	return first
}

func (r *Run) payToUpdate(table starlark.Value, args starlark.Tuple, kwargs []starlark.Tuple) {
	sources := args
	if _, ok := table.(*starlark.Dict); ok {
		sources = r.keysIn(args, kwargs)
	}
	r.payToBuild(sources...)
	for _, source := range sources {
		r.each(source, func(key starlark.Value) { r.payToFind(table, key) })
		if c := r.crowds[table]; c != nil {
			c.room -= r.length(source)
		}
	}
}

// keysIn returns iterables of the keys that the arguments of dict or of its update hold.
func (r *Run) keysIn(args starlark.Tuple, kwargs []starlark.Tuple) []starlark.Value {
	var keys starlark.Tuple
	for _, pair := range kwargs {
		keys = append(keys, pair[0])
	}
	if len(args) != 1 {
		return []starlark.Value{keys}
	}
	if _, ok := args[0].(starlark.IterableMapping); ok {
		return []starlark.Value{keys, args[0]}
	}
	r.allocateItems(r.length(args[0]))
	r.each(args[0], func(pair starlark.Value) {
		if r.length(pair) == 2 {
			keys = append(keys, subjectOf(pair, nil))
		}
	})
	return []starlark.Value{keys}
}
