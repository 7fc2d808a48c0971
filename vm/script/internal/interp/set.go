package interp

import "go.starlark.net/syntax"

var setMethods = map[string]implementation{
	"add": setAdd, "clear": tableClear, "pop": setPop, "union": setUnion, "update": tableUpdate,
	"discard":              setDelete("discard"),
	"remove":               setDelete("remove"),
	"issubset":             setTest("issubset", (*Run).isSubset),
	"issuperset":           setTest("issuperset", (*Run).isSuperset),
	"difference":           setMethod("difference", (*Run).difference),
	"intersection":         setMethod("intersection", (*Run).intersection),
	"symmetric_difference": setMethod("symmetric_difference", (*Run).symmetricDifference),
}

// A setOperation returns a new set, or nil if one of the keys cannot be one. It pays nothing.
type setOperation func(r *Run, t *table, keys Value) *table

// setOperations is indexed by the token of an operator.
var setOperations = [syntax.GTGT + 1]setOperation{
	syntax.PIPE: (*Run).union, syntax.AMP: (*Run).intersection,
	syntax.MINUS: (*Run).difference, syntax.CIRCUMFLEX: (*Run).symmetricDifference,
}

func toSet(r *Run, _ Value, args, named []Value) Value {
	t := r.payToBuild(true, args...)
	if t == nil || !positional(args, named, 0, 1) {
		return r.byLibrary("set", args, named)
	}
	return pointerValue(kindSet, t)
}

func setAdd(r *Run, x Value, args, named []Value) Value {
	t := x.table()
	p, err := r.searchFor("add", x, args, named, 1, 1)
	r.mayChangeTable(t, "add: ", "insert into")
	r.checkKey("add", err)
	if p.index == missing {
		r.insert(t, p, args[0], none)
	}
	return none
}

func setPop(r *Run, x Value, args, named []Value) Value {
	key, _ := r.popFirst("pop", x, args, named)
	return key
}

// setDelete makes the method discard or remove.
func setDelete(name string) implementation {
	prefix := name + ": "
	return func(r *Run, x Value, args, named []Value) Value {
		p, err := r.searchFor(name, x, args, named, 1, 1)
		r.mayChangeTable(x.table(), prefix, "delete from")
		if name == "discard" || x.table().entries != nil {
			r.checkKey(name, err)
		}
		if p.index != missing {
			r.remove(x.table(), p.index)
		} else if name == "remove" {
			r.fail("remove: missing key")
		}
		return none
	}
}

func (r *Run) withReceiver(x Value, args []Value) []Value {
	return append(append(r.newItems(1 + len(args))[:0], x), args...)
}

func setUnion(r *Run, x Value, args, named []Value) Value {
	t := r.payToBuild(true, r.withReceiver(x, args)...)
	if t == nil || len(named) > 0 {
		return r.methodByLibrary("union", x, args, named)
	}
	return pointerValue(kindSet, t)
}

func setMethod(name string, operation setOperation) implementation {
	return func(r *Run, x Value, args, named []Value) Value {
		r.payToBuild(false, r.withReceiver(x, args)...)
		if positional(args, named, 1, 1) && args[0].iterable() {
			if t := operation(r, x.table(), args[0]); t != nil {
				return pointerValue(kindSet, t)
			}
		}
		return r.methodByLibrary(name, x, args, named)
	}
}

func setTest(name string, test func(r *Run, t *table, keys Value) (holds, valid bool)) implementation {
	return func(r *Run, x Value, args, named []Value) Value {
		for _, other := range args {
			r.payToSearch(x.table(), other)
		}
		if positional(args, named, 1, 1) && args[0].iterable() {
			if holds, valid := test(r, x.table(), args[0]); valid {
				return boolValue(holds)
			}
		}
		return r.methodByLibrary(name, x, args, named)
	}
}

// findEach looks for each of the keys in a table, as long as visit returns true.
// It reports whether all that it met can be keys.
func (r *Run) findEach(t *table, keys Value, visit func(key Value, hash keyHash, index int) bool) bool {
	var c cursor
	r.open(&c, keys)
	defer r.close(&c)
	if keys.kind().isTable() {
		for e := range keys.table().all {
			if index, err := r.find(t, e.key, e.hash); err != nil || !visit(e.key, e.keyHash, index) {
				return err == nil
			}
		}
		return true
	}
	for key := r.next(&c); key.bound(); key = r.next(&c) {
		h := r.hashAgain(key)
		if index, err := r.find(t, key, h.hash); h.hash == 0 || err != nil || !visit(key, h, index) {
			return h.hash != 0 && err == nil
		}
	}
	return true
}

func (r *Run) isSuperset(t *table, keys Value) (holds, valid bool) {
	holds = true
	valid = r.findEach(t, keys, func(_ Value, _ keyHash, index int) bool {
		holds = index != missing
		return holds
	})
	return holds, valid
}

func (r *Run) isSubset(t *table, keys Value) (holds, valid bool) {
	found, count := make([]bool, len(t.entries)), 0
	valid = t.live == 0 || r.findEach(t, keys, func(_ Value, _ keyHash, index int) bool {
		if index != missing && !found[index] {
			found[index] = true
			count++
		}
		return count < t.live
	})
	return count == t.live, valid
}

// toggle goes over keys, and adds those that a set lacks, removes those that it has, or both.
func (r *Run) toggle(t *table, keys Value, add, remove bool) *table {
	valid := r.findEach(t, keys, func(key Value, hash keyHash, index int) bool {
		if index == missing && add {
			r.mayChangeTable(t, "update: ", "insert into")
			r.add(t, key, none, hash)
		} else if index != missing && remove {
			r.remove(t, index)
		} else if add {
			r.mayChangeTable(t, "update: ", "insert into")
		}
		return true
	})
	if !valid {
		return nil
	}
	return t
}

// include adds keys to a set, and reports whether all can be keys.
func (r *Run) include(t *table, keys Value) bool {
	if !keys.is(kindSet) || keys.table() == t || t.guard != r.epoch {
		return r.toggle(t, keys, true, false) != nil
	}
	other := keys.table()
	if t.live == 0 && other.live > 0 {
		clone := r.cloneTable(other)
		clone.load = t.load
		*t = *clone
		return true
	}
	for e := range other.all {
		if index, err := r.find(t, e.key, e.hash); err != nil {
			return false
		} else if index == missing {
			r.add(t, e.key, none, e.keyHash)
		}
	}
	return true
}

func (r *Run) union(t *table, keys Value) *table { return r.toggle(r.cloneTable(t), keys, true, false) }

func (r *Run) difference(t *table, keys Value) *table {
	if !keys.kind().isTable() {
		return r.toggle(r.cloneTable(t), keys, false, true)
	}
	rest := r.newTable()
	r.resize(rest, min(t.live, 256))
	return r.sift(rest, t, keys.table(), false)
}

// sift adds to a new set those keys of one table that another has, or else those that it lacks.
func (r *Run) sift(to, from, other *table, has bool) *table {
	for e := range from.all {
		index := other.findQuickly(e.key, e.hash)
		if index == unsure {
			var err error
			if index, err = r.findSlowly(other, e.key, e.hash); err != nil {
				return nil
			}
		}
		if (index != missing) == has {
			r.add(to, e.key, none, e.keyHash)
		}
	}
	return to
}

func (r *Run) symmetricDifference(t *table, keys Value) *table {
	return r.toggle(r.cloneTable(t), keys, true, true)
}

func (r *Run) intersection(t *table, keys Value) *table {
	common := r.newTable()
	r.resize(common, min(t.live, max(0, keys.size()), 256))
	if keys.kind().isTable() {
		return r.sift(common, keys.table(), t, true)
	}
	valid := r.findEach(t, keys, func(key Value, hash keyHash, index int) bool {
		if index != missing {
			r.put(common, key, none, hash)
		}
		return true
	})
	if !valid {
		return nil
	}
	return common
}

// updateSet reports whether the arguments were valid.
func (r *Run) updateSet(t *table, args, named []Value) bool {
	if len(named) > 0 {
		return false
	}
	for _, keys := range args {
		if !r.include(t, keys) {
			return false
		}
	}
	return true
}

// tableBinary takes two dicts or two sets. It returns the zero Value for an error.
func (r *Run) tableBinary(op syntax.Token, x, y Value) Value {
	union := x.is(kindSet) && op == syntax.PIPE
	t := r.payToBuild(union, x, y)
	switch {
	case union:
	case x.is(kindSet) && setOperations[op] != nil:
		t = setOperations[op](r, x.table(), y)
	case x.is(kindDict) && op == syntax.PIPE:
		t = r.cloneTable(x.table())
		for e := range y.table().all {
			r.put(t, e.key, e.value, e.keyHash)
		}
	default:
		t = nil
	}
	if t == nil {
		return Value{}
	}
	return pointerValue(x.kind(), t)
}

// changeSet does |=, &=, -= or ^= in place, at a price that depends on the other set alone.
func (r *Run) changeSet(op syntax.Token, t *table, other Value) {
	r.spend(methodSteps)
	r.mayChangeTable(t, "", "change")
	keys := other.table()
	if keys == t {
		r.collect(other) // for the price of a copy
		keys = r.cloneTable(t)
	}
	var common *table
	if op == syntax.AMP {
		r.allocate(tableBytes)
		common = r.newTable()
	}
	r.spend(iterateSteps)
	for e := range keys.all {
		r.spend(1)
		p, err := r.searchHashed(t, e)
		r.check(err)
		switch found := p.index != missing; {
		case op == syntax.AMP:
			if found {
				r.insert(common, p, e.key, none)
			}
		case found && op != syntax.PIPE:
			r.remove(t, p.index)
		case !found && op != syntax.MINUS:
			r.insert(t, p, e.key, none)
		}
	}
	if common != nil {
		*t = *common
	}
}
