package interp

import (
	"cmp"
	"math/bits"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// maxValueDepth bounds the nesting of a value that is compared, hashed or written out.
const maxValueDepth = 100

func (r *Run) checkDepth(depth int) {
	if depth > maxValueDepth {
		r.fail("a value that is nested more than %d deep cannot be compared, hashed or written out", maxValueDepth)
	}
}

func ordered(op syntax.Token, order int) bool {
	switch op {
	case syntax.EQL:
		return order == 0
	case syntax.NEQ:
		return order != 0
	case syntax.LT:
		return order < 0
	case syntax.LE:
		return order <= 0
	case syntax.GT:
		return order > 0
	}
	return order >= 0
}

// compare walks containers itself, to pay for just the items that it looks at.
func (r *Run) compare(op syntax.Token, x, y starlark.Value, depth int) bool {
	if a, ok := small(x); ok {
		if b, ok := small(y); ok {
			return ordered(op, cmp.Compare(a, b))
		}
	}
	equality := op == syntax.EQL || op == syntax.NEQ
	if equality && (x == starlark.None || y == starlark.None) {
		return (x == y) == (op == syntax.EQL)
	}
	switch a := x.(type) {
	case starlark.Tuple, *starlark.List:
		if x.Type() == y.Type() {
			return r.compareItems(op, x.(starlark.Indexable), y.(starlark.Indexable), depth+1)
		}
	case *starlark.Dict:
		if b, ok := y.(*starlark.Dict); ok && equality {
			return r.equalDicts(a, b, depth+1) == (op == syntax.EQL)
		}
	case *starlark.Set:
		if b, ok := y.(*starlark.Set); ok {
			r.payToSearch(a, b)
			r.payToSearch(b, a)
		}
	default:
		r.scan(min(textLength(x), textLength(y)) + bitsOf(x) + bitsOf(y))
	}
	holds, err := starlark.Compare(op, x, y)
	r.check(err)
	return holds
}

func (r *Run) compareItems(op syntax.Token, x, y starlark.Indexable, depth int) bool {
	r.checkDepth(depth)
	equality := op == syntax.EQL || op == syntax.NEQ
	if equality && x.Len() != y.Len() {
		return op == syntax.NEQ
	}
	for i := range min(x.Len(), y.Len()) {
		r.spend(2)
		if a, b := x.Index(i), y.Index(i); !r.compare(syntax.EQL, a, b, depth) {
			if equality {
				return op == syntax.NEQ
			}
			return r.compare(op, a, b, depth)
		}
	}
	return ordered(op, cmp.Compare(x.Len(), y.Len()))
}

func (r *Run) equalDicts(x, y *starlark.Dict, depth int) bool {
	r.checkDepth(depth)
	if x.Len() != y.Len() {
		return false
	}
	for key, a := range x.Entries() {
		r.payToFind(y, key)
		if b, found, _ := y.Get(key); !found || !r.compare(syntax.EQL, a, b, depth) {
			return false
		}
	}
	return true
}

// keyOf applies the key function of sorted, min or max, which may be nil.
func (r *Run) keyOf(key starlark.Callable, item starlark.Value) starlark.Value {
	if key == nil {
		return item
	}
	args := r.push(1)
	args[0] = item
	result := r.call(key, args, nil)
	r.top--
	return result
}

func sorted(r *Run, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	var iterable starlark.Iterable
	var key starlark.Callable
	var reverse bool
	r.check(starlark.UnpackArgs("sorted", args, kwargs, "iterable", &iterable, "key?", &key, "reverse?", &reverse))
	type keyed struct {
		key   starlark.Value
		index int
	}
	// As in the library, the key function may not change what is being sorted.
	defer iterable.Iterate().Done()
	items := r.collect(iterable)
	r.allocateItems(2 * len(items))
	keys := make([]keyed, len(items))
	for i, item := range items {
		keys[i] = keyed{r.keyOf(key, item), i}
	}
	r.spend(len(keys) * bits.Len(uint(len(keys))))
	slices.SortFunc(keys, func(a, b keyed) int {
		x, y := a.key, b.key
		if reverse {
			x, y = y, x
		}
		switch {
		case r.compare(syntax.LT, x, y, 0):
			return -1
		case r.compare(syntax.LT, y, x, 0):
			return 1
		}
		return a.index - b.index
	})
	result := make([]starlark.Value, len(keys))
	for i, k := range keys {
		result[i] = items[k.index]
	}
	return starlark.NewList(result)
}

// extreme makes min or max.
func extreme(better syntax.Token) implementation {
	return func(r *Run, library *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
		key := r.keyArgument(library.Name(), kwargs)
		var best, bestKey starlark.Value
		consider := func(item starlark.Value) {
			if k := r.keyOf(key, item); best == nil || r.compare(better, k, bestKey, 0) {
				best, bestKey = item, k
			}
		}
		if len(args) == 1 {
			r.each(args[0], consider)
		} else {
			for _, item := range args {
				consider(item)
			}
		}
		if best == nil {
			r.fail("%s: there is nothing to choose from", library.Name())
		}
		return best
	}
}

func (r *Run) keyArgument(function string, kwargs []starlark.Tuple) starlark.Callable {
	if len(kwargs) == 0 {
		return nil
	}
	var key starlark.Callable
	r.check(starlark.UnpackArgs(function, nil, kwargs, "key?", &key))
	return key
}
