package interp

import (
	"cmp"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// maxValueDepth bounds the nesting of a value that is compared, hashed or written out.
const maxValueDepth = 100

func (r *Run) checkDepth(depth int) {
	if depth > maxValueDepth {
		r.tooDeep()
	}
}

//go:noinline
func (r *Run) tooDeep() {
	r.fail("a value that is nested more than %d deep cannot be compared, hashed or written out", maxValueDepth)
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

func isEquality(op syntax.Token) bool { return op == syntax.EQL || op == syntax.NEQ }

// compare pays for just the items of containers that it looks at.
func (r *Run) compare(op syntax.Token, x, y Value, depth int) bool {
	switch {
	case bothInts(x, y):
		return ordered(op, cmp.Compare(x.int(), y.int()))
	case bothFloats(x, y):
		return ordered(op, compareFloats(x.float(), y.float()))
	case isEquality(op):
		return r.equal(x, y, depth) == (op == syntax.EQL)
	}
	if a, exact := x.exactFloat(); exact {
		if b, exact := y.exactFloat(); exact {
			return ordered(op, compareFloats(a, b))
		}
	}
	if depth == 0 {
		if order, steps := quickOrder(x, y); steps >= 0 {
			r.spend(steps)
			return ordered(op, order)
		}
	}
	switch xKind, yKind := x.kind(), y.kind(); {
	case alike(xKind, yKind):
		return r.orderItems(op, x, y, depth+1)
	case xKind == kindSet && yKind == kindSet:
		return r.compareSets(op, x, y)
	case !xKind.isContainer():
		r.payToCompare(x, y)
	}
	if order, ok := orderAtoms(x, y); ok {
		return ordered(op, order)
	}
	return r.compareByLibrary(op, x, y)
}

func (r *Run) payToCompare(x, y Value) {
	r.scan(min(x.textLength(), y.textLength()) + x.bits() + y.bits())
}

func (r *Run) equal(x, y Value, depth int) bool {
	xKind, yKind := x.kind(), y.kind()
	switch {
	case xKind == yKind && (xKind == kindInt || xKind == kindBool):
		return x.n == y.n
	case xKind == kindString && yKind == kindString:
		r.scan(min(x.length(), y.length()))
		return x.text() == y.text()
	case xKind == kindNone || yKind == kindNone:
		return xKind == yKind
	case xKind == kindWide && yKind == kindWide:
		r.scan(x.length() + y.length())
		return x.wide() == y.wide()
	case xKind == kindBig && yKind == kindBig:
		r.scan(x.length() + y.length())
		return x.n == y.n && slices.Equal(x.words(), y.words())
	case alike(xKind, yKind):
		return r.equalItems(x, y, depth+1)
	case xKind == kindDict && yKind == kindDict:
		return r.equalDicts(x.table(), y.table(), depth+1)
	case xKind == kindSet && yKind == kindSet:
		return r.compareSets(syntax.EQL, x, y)
	case xKind.isContainer():
		return false
	}
	r.payToCompare(x, y)
	return r.equalAtoms(x, y)
}

// orderAtoms orders the common pairs of values that are not containers.
func orderAtoms(x, y Value) (order int, ok bool) {
	xKind, yKind := x.kind(), y.kind()
	switch {
	case xKind == yKind && (xKind == kindInt || xKind == kindBool):
		return cmp.Compare(x.int(), y.int()), true
	case xKind == yKind && xKind.isText():
		return strings.Compare(x.text(), y.text()), true
	case xKind.isInteger() && yKind.isInteger():
		if xKind == kindBig || yKind == kindBig {
			return compareIntegers(x, y), true
		}
		return x.wide().compare(y.wide()), true
	}
	a, xExact := x.exactFloat()
	b, yExact := y.exactFloat()
	if xExact && yExact {
		return compareFloats(a, b), true
	}
	return 0, false
}

// equalAtoms takes two values of which at most one is a container. It pays nothing.
func (r *Run) equalAtoms(x, y Value) bool {
	if order, ok := orderAtoms(x, y); ok {
		return order == 0
	}
	switch xKind, yKind := x.kind(), y.kind(); {
	case xKind.isContainer() || yKind.isContainer():
		return false
	case xKind == kindHost || yKind == kindHost, xKind == kindRange && yKind == kindRange,
		xKind == kindFloat && yKind.isInteger(), xKind.isInteger() && yKind == kindFloat:
		return r.compareByLibrary(syntax.EQL, x, y)
	}
	return x == y
}

func (r *Run) compareByLibrary(op syntax.Token, x, y Value) bool {
	holds, err := starlark.Compare(op, r.Export(x), r.Export(y))
	r.check(err)
	return holds
}

// isWord reports whether a value is a string so short that it compares for free.
func (v Value) isWord() bool { return uint32(v.n)&^(15<<kindBits) == uint32(kindString) && !v.scalar() }

func sameWord(x, y Value) bool {
	if !x.isWord() || uint32(x.n) != uint32(y.n) || y.scalar() {
		return false
	}
	// Even an empty string points to a byte, and most words differ in their first.
	return x.p == y.p || *(*byte)(x.p) == *(*byte)(y.p) && x.text() == y.text()
}

// firstDifference returns the first index at which two lists or tuples differ, or -1.
func (r *Run) firstDifference(x, y Value, n, depth int) int {
	start := 0
	if !x.is(kindHostTuple) && !y.is(kindHostTuple) {
		xs, ys := x.items()[:n], y.items()[:n]
		for start < n && xs[start] == ys[start] && (xs[start].scalar() || xs[start].isWord()) {
			start++
		}
		for start < n && (xs[start] == ys[start] && xs[start].scalar() || sameWord(xs[start], ys[start])) {
			start++
		}
		if start < n && bothInts(xs[start], ys[start]) {
			r.spend(2*start + 2)
			return start
		}
		r.spend(2 * start)
	}
	for i := start; i < n; i++ {
		r.spend(2)
		a, b := r.itemAt(x, i), r.itemAt(y, i)
		if bothInts(a, b) {
			if a.n != b.n {
				return i
			}
		} else if !r.equal(a, b, depth) {
			return i
		}
	}
	return -1
}

func (r *Run) equalItems(x, y Value, depth int) bool {
	r.checkDepth(depth)
	n := x.size()
	return n == y.size() && r.firstDifference(x, y, n, depth) < 0
}

func (r *Run) orderItems(op syntax.Token, x, y Value, depth int) bool {
	r.checkDepth(depth)
	m, n := x.size(), y.size()
	if i := r.firstDifference(x, y, min(m, n), depth); i >= 0 {
		return r.compare(op, r.itemAt(x, i), r.itemAt(y, i), depth)
	}
	return ordered(op, cmp.Compare(m, n))
}

func (r *Run) equalDicts(x, y *table, depth int) bool {
	r.checkDepth(depth)
	if x.live != y.live {
		return false
	}
	for e := range x.all {
		p, err := r.searchHashed(y, e)
		if err != nil || p.index == missing || !r.equal(e.value, y.entries[p.index].value, depth) {
			return false
		}
	}
	return true
}

func (r *Run) compareSets(op syntax.Token, x, y Value) bool {
	r.payToSearch(x.table(), y)
	r.payToSearch(y.table(), x)
	part, whole := x.table(), y.table()
	if !ordered(op, cmp.Compare(part.live, whole.live)) {
		return false
	}
	if op == syntax.GT || op == syntax.GE {
		part, whole = whole, part
	}
	for e := range part.all {
		index, err := r.find(whole, e.key, e.hash)
		if op != syntax.EQL {
			r.check(err)
		}
		if index == missing || err != nil {
			return false
		}
	}
	return true
}

func (r *Run) contains(container, x Value) bool {
	switch container.kind() {
	case kindDict:
		p, err := r.search(container.table(), x)
		return err == nil && p.index != missing
	case kindSet:
		p, err := r.search(container.table(), x)
		r.check(err)
		return p.index != missing
	case kindTuple, kindHostTuple, kindList:
		return r.indexOf(container, x, 0) >= 0
	case kindString:
		if x.is(kindString) {
			r.scan(container.length() + x.length())
			return strings.Contains(container.text(), x.text())
		}
	default:
		if container.is(kindRange) && x.isSmall() {
			s := container.span()
			offset := int(x.int()) - s.start
			return offset%s.step == 0 && offset/s.step >= 0 && offset/s.step < s.length
		}
		r.scan(container.textLength() + x.textLength() + x.bits())
	}
	return r.adopt(starlark.Binary(syntax.IN, r.Export(x), r.Export(container))).truth()
}

// indexOf returns the first index from start on at which a list or tuple holds x, or -1.
func (r *Run) indexOf(sequence, x Value, start int) int {
	n := sequence.size()
	if x.isInt() && !sequence.is(kindHostTuple) {
		items, from := r.itemsOf(sequence), start
		for start < n && items[start].isInt() && items[start].n != x.n {
			start++
		}
		r.spend(start - from)
	} else if x.isWord() && !sequence.is(kindHostTuple) {
		items, from := sequence.items(), start
		for start < n && items[start].is(kindString) && !sameWord(x, items[start]) {
			start++
		}
		r.spend(start - from)
	} else if x.is(kindTuple) && x.length() > 0 && x.tupleItem(0).isInt() && !sequence.is(kindHostTuple) {
		return r.indexOfTuple(sequence.items(), x, start)
	}
	for i := start; i < n; i++ {
		r.spend(1)
		item := r.itemAt(sequence, i)
		if bothInts(item, x) {
			if item.n == x.n {
				return i
			}
		} else if r.equal(item, x, 0) {
			return i
		}
	}
	return -1
}

// indexOfTuple takes a tuple that starts with an integer, by which most others differ from it.
func (r *Run) indexOfTuple(items []Value, x Value, start int) int {
	for i := start; i < len(items); i++ {
		item := items[i]
		if item.is(kindTuple) && item.length() == x.length() && item.tupleItem(0).isInt() && item.tupleItem(0) != x.tupleItem(0) {
			r.spend(3)
			continue
		}
		r.spend(1)
		if r.equal(item, x, 0) {
			return i
		}
	}
	return -1
}

// compareAs does x < y or x > y for a branch that stands for op, which may be the opposite one.
func (r *Run) compareAs(op syntax.Token, x, y Value) bool {
	return r.compare(op, x, y, 0) == (op == syntax.LT || op == syntax.GT)
}
