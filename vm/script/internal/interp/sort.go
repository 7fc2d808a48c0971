package interp

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// keyOf applies the key function of sorted, min or max, which may be the zero Value.
func (r *Run) keyOf(key, item Value) Value {
	if !key.bound() {
		return item
	}
	return r.callOne(key, item)
}

func sorted(r *Run, _ Value, args, named []Value) Value {
	given, ok := unpack(args, named, "iterable", "key", "reverse")
	source, key, reverse := given[0], given[1], given[2]
	if !ok || !source.iterable() || key.bound() && !key.callable() || reverse.bound() && !reverse.isBool() {
		return r.byLibrary("sorted", args, named)
	}
	// As in the library, the key function may not change what is being sorted.
	var lock cursor
	r.open(&lock, source)
	items := r.collect(source)
	r.allocateItems(2 * len(items))
	keys := items
	if key.bound() {
		keys = r.newItems(len(items))
		for i, item := range items {
			keys[i] = r.callOne(key, item)
		}
	}
	r.spend(len(keys) * bits.Len(uint(len(keys))))
	result := r.newItems(len(items))
	for i, ranked := range r.order(keys, reverse.n != 0) {
		result[i] = items[ranked.index]
	}
	r.close(&lock)
	return r.newList(result)
}

// ranked is the index of a key, with a number that orders as the key does if there is one.
type ranked struct {
	rank  uint64
	index int
}

// order sorts the indexes of keys, and keeps equal ones as they are.
func (r *Run) order(keys []Value, reverse bool) []ranked {
	order := r.ranks.take(len(keys))
	if rank(order, keys) {
		if reverse {
			for i := range order {
				order[i].rank = ^order[i].rank
			}
		}
		return r.sortRanks(order)
	}
	for i := range order {
		order[i].index = i
	}
	// These comparisons have prices, so which ones are made is part of the rules.
	slices.SortFunc(order, func(a, b ranked) int {
		x, y := keys[a.index], keys[b.index]
		if reverse {
			x, y = y, x
		}
		if order := r.threeWay(x, y); order != 0 {
			return order
		}
		return a.index - b.index
	})
	return order
}

// rank fills order, and reports whether the keys are all numbers, or all words, that compare for free.
func rank(order []ranked, keys []Value) bool {
	ints := !slices.ContainsFunc(keys, func(key Value) bool { return !key.isInt() })
	if !ints && keys[0].is(kindString) {
		return rankWords(order, keys)
	}
	for i, key := range keys {
		if ints {
			order[i] = ranked{key.n ^ 1<<63, i}
			continue
		}
		f, exact := key.exactFloat()
		if !exact || math.IsNaN(f) {
			return false
		}
		if f == 0 {
			f = 0 // not -0
		}
		word := math.Float64bits(f)
		order[i] = ranked{word ^ (uint64(int64(word)>>63) | 1<<63), i}
	}
	return true
}

// rankWords takes strings of up to 7 bytes. Their ranks are those bytes and then their length.
func rankWords(order []ranked, keys []Value) bool {
	for i, key := range keys {
		var word [8]byte
		if !key.is(kindString) || key.length() >= len(word) {
			return false
		}
		word[7] = byte(copy(word[:], key.text()))
		order[i] = ranked{binary.BigEndian.Uint64(word[:]), i}
	}
	return true
}

// sortRanks is a stable sort: by insertion for few items, and else by the bytes in which they differ.
func (r *Run) sortRanks(order []ranked) []ranked {
	if len(order) <= 48 {
		for i := 1; i < len(order); i++ {
			item, j := order[i], i
			for ; j > 0 && order[j-1].rank > item.rank; j-- {
				order[j] = order[j-1]
			}
			order[j] = item
		}
		return order
	}
	least, differing := order[0].rank, uint64(0)
	ascending := true
	for i, item := range order[1:] {
		least = min(least, item.rank)
		ascending = ascending && order[i].rank <= item.rank
	}
	if ascending {
		return order
	}
	for i := range order {
		order[i].rank -= least
		differing |= order[i].rank
	}
	spare := r.ranks.take(len(order))
	for shift := 0; differing>>shift != 0; shift += 8 {
		if uint8(differing>>shift) == 0 {
			continue
		}
		var starts [256]int32
		for _, item := range order {
			starts[uint8(item.rank>>shift)]++
		}
		var total int32
		for i, count := range starts {
			starts[i], total = total, total+count
		}
		for _, item := range order {
			start := &starts[uint8(item.rank>>shift)]
			spare[*start] = item
			*start++
		}
		order, spare = spare, order
	}
	return order
}

// threeWay pays for x < y, and unless that holds for y < x.
func (r *Run) threeWay(x, y Value) int {
	if order, steps := quickOrder(x, y); steps >= 0 {
		if order >= 0 {
			steps *= 2
		}
		r.spend(steps)
		return order
	}
	switch {
	case r.compare(syntax.LT, x, y, 0):
		return -1
	case r.compare(syntax.LT, y, x, 0):
		return 1
	}
	return 0
}

// quickOrder orders strings, and tuples of numbers and short strings. It returns
// the price of one comparison, or -1 for other values.
func quickOrder(x, y Value) (order, steps int) {
	if x.is(kindString) && y.is(kindString) {
		return strings.Compare(x.text(), y.text()), min(x.length(), y.length()) / 16
	}
	if !x.is(kindTuple) || !y.is(kindTuple) {
		return 0, -1
	}
	n := min(x.length(), y.length())
	for i := range n {
		switch a, b := x.tupleItem(i), y.tupleItem(i); {
		case bothInts(a, b):
			order = cmp.Compare(a.int(), b.int())
		case bothFloats(a, b):
			order = compareFloats(a.float(), b.float())
		case a.is(kindString) && b.is(kindString) && a.length() < 16:
			order = strings.Compare(a.text(), b.text())
		case a.is(kindTuple) && b.is(kindTuple):
			order, _, steps = orderNested(x, y, 2)
			return order, steps
		default:
			return 0, -1
		}
		if order != 0 {
			return order, 2 * (i + 1)
		}
	}
	return cmp.Compare(x.length(), y.length()), 2 * n
}

// orderNested is quickOrder for short tuples with others in them, down to a depth. By the rules items
// are tested for equality, and then those that differ are ordered: equalSteps is the price of that test.
func orderNested(x, y Value, depth int) (order, equalSteps, steps int) {
	n := min(x.length(), y.length())
	if n > 16 {
		return 0, 0, -1
	}
	for i := 0; i < n && order == 0; i++ {
		equalSteps += 2
		switch a, b := x.tupleItem(i), y.tupleItem(i); {
		case bothInts(a, b):
			order = cmp.Compare(a.int(), b.int())
		case bothFloats(a, b):
			order = compareFloats(a.float(), b.float())
		case a.isWord() && b.is(kindString):
			order = strings.Compare(a.text(), b.text())
		case depth > 0 && a.is(kindTuple) && b.is(kindTuple):
			var testing, ordering int
			if order, testing, ordering = orderNested(a, b, depth-1); ordering < 0 {
				return 0, 0, -1
			}
			equalSteps += testing
			if order != 0 {
				steps = ordering
			}
		default:
			return 0, 0, -1
		}
	}
	steps += equalSteps
	if x.length() != y.length() {
		return cmp.Or(order, cmp.Compare(x.length(), y.length())), 0, steps
	}
	return order, equalSteps, steps
}

// extreme makes min or max.
func extreme(name string, better syntax.Token) implementation {
	return func(r *Run, _ Value, args, named []Value) Value {
		key := r.keyArgument(name, named)
		var best, bestKey Value
		consider := func(item Value) {
			if k := r.keyOf(key, item); !best.bound() || r.beats(better, k, bestKey) {
				best, bestKey = item, k
			}
		}
		if len(args) == 1 {
			var c cursor
			r.iterate(&c, args[0])
			if (args[0].is(kindList) || args[0].is(kindTuple)) && !key.bound() {
				var passed int
				best, passed = extremeNumber(args[0].items(), better == syntax.LT)
				bestKey, c.index = best, uint64(passed)
				r.spend(passed)
			}
			for item := r.next(&c); item.bound(); item = r.next(&c) {
				r.spend(1)
				consider(item)
			}
			r.close(&c)
		} else {
			for _, item := range args {
				consider(item)
			}
		}
		if !best.bound() {
			r.fail("%s: there is nothing to choose from", name)
		}
		return best
	}
}

// extremeNumber finds the least or greatest of the first items, as far as they are all int64s or all floats.
func extremeNumber(items []Value, least bool) (best Value, passed int) {
	if len(items) == 0 || !items[0].isInt() && !items[0].isFloat() {
		return best, 0
	}
	best, better := items[0], 1
	if least {
		better = -1
	}
	for passed = 1; passed < len(items) && items[passed].p == best.p; passed++ {
		item := items[passed]
		if item.isInt() && cmp.Compare(item.int(), best.int()) == better || item.isFloat() && compareFloats(item.float(), best.float()) == better {
			best = item
		}
	}
	return best, passed
}

// beats is compare for < and >.
func (r *Run) beats(better syntax.Token, x, y Value) bool {
	if bothInts(x, y) {
		return x.n != y.n && (x.int() < y.int()) == (better == syntax.LT)
	}
	return r.compare(better, x, y, 0)
}

func (r *Run) keyArgument(function string, named []Value) Value {
	if len(named) == 0 {
		return Value{}
	}
	given, ok := unpack(nil, named, "key")
	if !ok || !given[0].callable() {
		var key starlark.Callable
		_, kwargs := r.exportArguments(nil, named)
		r.check(starlark.UnpackArgs(function, nil, kwargs, "key?", &key))
	}
	return given[0]
}
