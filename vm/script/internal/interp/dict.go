package interp

import "go.starlark.net/starlark"

var dictMethods = map[string]implementation{
	"clear": tableClear, "get": dictGet, "items": dictItems, "pop": dictPop, "popitem": dictPopItem,
	"setdefault": dictSetDefault, "update": tableUpdate,
	"keys":   dictColumn("keys"),
	"values": dictColumn("values"),
}

// searchFor pays for the key that a method works on: its first argument, or else
// the table's first key. It fails unless the method has from least to most arguments.
func (r *Run) searchFor(method string, x Value, args, named []Value, least, most int) (probe, error) {
	t, key := x.table(), none
	if len(args) > 0 {
		key = args[0]
	} else if t.live > 0 {
		key = t.entries[t.first].key
	}
	p, err := r.search(t, key)
	if !positional(args, named, least, most) {
		r.methodByLibrary(method, x, args, named)
	}
	return p, err
}

func (r *Run) checkKey(method string, err error) {
	if err != nil {
		r.fail("%s: %v", method, err)
	}
}

func optional(args []Value, i int) Value {
	if i < len(args) {
		return args[i]
	}
	return none
}

func dictGet(r *Run, x Value, args, named []Value) Value {
	p, err := r.searchFor("get", x, args, named, 1, 2)
	r.checkKey("get", err)
	if p.index == missing {
		return optional(args, 1)
	}
	return x.table().entries[p.index].value
}

func dictSetDefault(r *Run, x Value, args, named []Value) Value {
	t := x.table()
	p, err := r.searchFor("setdefault", x, args, named, 1, 2)
	r.checkKey("setdefault", err)
	if p.index != missing {
		return t.entries[p.index].value
	}
	r.mayChangeTable(t, "setdefault: ", "insert into")
	r.insert(t, p, args[0], optional(args, 1))
	return optional(args, 1)
}

func dictPop(r *Run, x Value, args, named []Value) Value {
	t := x.table()
	p, err := r.searchFor("pop", x, args, named, 1, 2)
	r.mayChangeTable(t, "pop: ", "delete from")
	if t.entries != nil { // as in the library, a new table takes any key as missing
		r.checkKey("pop", err)
	}
	if p.index == missing {
		if len(args) < 2 {
			r.fail("pop: missing key")
		}
		return args[1]
	}
	value := t.entries[p.index].value
	r.remove(t, p.index)
	return value
}

// popFirst removes the first entry of a dict or set.
func (r *Run) popFirst(method string, x Value, args, named []Value) (key, value Value) {
	t := x.table()
	_, err := r.searchFor(method, x, args, named, 0, 0)
	if t.live == 0 {
		r.fail("%s: empty %s", method, x.typeName())
	}
	if t.guard != r.epoch {
		r.mayChangeTable(t, method+": ", "delete from")
	}
	r.checkKey(method, err)
	first := t.entries[t.first]
	r.remove(t, int(t.first))
	return first.key, first.value
}

func dictPopItem(r *Run, x Value, args, named []Value) Value {
	return r.newPair(r.popFirst("popitem", x, args, named))
}

func tableClear(r *Run, x Value, args, named []Value) Value {
	t := x.table()
	r.payToSweep(t)
	switch {
	case !positional(args, named, 0, 0):
		return r.methodByLibrary("clear", x, args, named)
	case x.is(kindDict):
		r.mayChangeTable(t, "", "clear")
	case t.live == 0:
		return none
	default:
		r.mayChangeTable(t, "clear: ", "clear")
	}
	t.clear()
	return none
}

// dictColumn makes the method keys or values.
func dictColumn(name string) implementation {
	keys := name == "keys"
	return func(r *Run, x Value, args, named []Value) Value {
		t := x.table()
		r.allocateItems(t.live)
		r.spend(t.live)
		if !positional(args, named, 0, 0) {
			return r.methodByLibrary(name, x, args, named)
		}
		items := r.newItems(t.live)[:0]
		for e := range t.all {
			if keys {
				items = append(items, e.key)
			} else {
				items = append(items, e.value)
			}
		}
		return r.newList(items)
	}
}

func dictItems(r *Run, x Value, args, named []Value) Value {
	t := x.table()
	r.allocateItems(6 * t.live)
	r.spend(3 * t.live)
	if !positional(args, named, 0, 0) {
		return r.methodByLibrary("items", x, args, named)
	}
	items, cells := r.newItems(t.live)[:0], r.newItems(2*t.live)
	for e := range t.all {
		items = append(items, pairIn(cells[2*len(items):], e.key, e.value))
	}
	return r.newList(items)
}

func tableUpdate(r *Run, x Value, args, named []Value) Value {
	t, sources := x.table(), args
	if x.is(kindDict) {
		sources = r.keysIn(args, named)
	}
	r.payToBuild(false, sources...)
	for _, source := range sources {
		r.payToFindEach(t, source)
		if t.load != nil && t.guard >= r.epoch {
			t.load.room -= r.lengthOf(source)
		}
	}
	if x.is(kindDict) && !r.updateDict(t, args, named) || x.is(kindSet) && !r.updateSet(t, args, named) {
		return r.methodByLibrary("update", x, args, named)
	}
	return none
}

func toDict(r *Run, _ Value, args, named []Value) Value {
	r.payToBuild(false, r.keysIn(args, named)...)
	if len(args) == 1 && len(named) == 0 && args[0].is(kindDict) {
		return pointerValue(kindDict, r.cloneTable(args[0].table()))
	}
	t := r.newTable()
	if len(args) == 1 && args[0].is(kindList) && args[0].size() > 0 {
		r.resize(t, min(args[0].size(), 1024))
	}
	if !r.updateDict(t, args, named) {
		return r.byLibrary("dict", args, named)
	}
	return pointerValue(kindDict, t)
}

// keysIn returns iterables of the keys that the arguments of dict or of its update hold.
func (r *Run) keysIn(args, named []Value) []Value {
	sources, keys := r.newItems(2)[:0], r.newItems(len(named) / 2)[:0]
	for i := 0; i < len(named); i += 2 {
		keys = append(keys, named[i])
	}
	if len(args) != 1 {
		return append(sources, tupleValue(keys))
	}
	if args[0].is(kindDict) || hostIs[starlark.IterableMapping](args[0]) {
		return append(sources, tupleValue(keys), args[0])
	}
	n := r.lengthOf(args[0])
	r.allocateItems(n)
	keys = append(r.newItems(len(keys) + n)[:0], keys...)
	r.each(args[0], func(pair Value) {
		if isPair(pair) {
			keys = append(keys, pair.tupleItem(0))
		} else if r.lengthOf(pair) == 2 {
			keys = append(keys, r.itemsOf(pair)[0])
		}
	})
	return append(sources, tupleValue(keys))
}

func isPair(v Value) bool { return v.is(kindTuple) && v.length() == 2 }

// put sets a key whose hashing has been paid for, and reports whether it can be a key.
func (r *Run) put(t *table, key, value Value, h keyHash) bool {
	r.mayChangeTable(t, "update: ", "insert into")
	index, err := r.find(t, key, h.hash)
	switch {
	case h.hash == 0 || err != nil:
		return false
	case index == missing:
		r.add(t, key, value, h)
	default:
		t.entries[index].value = value
	}
	return true
}

// mappingItems returns the keys and values of a mapping in turn.
func (r *Run) mappingItems(mapping Value) (items []Value, ok bool) {
	if mapping.is(kindDict) {
		return mapping.flatten(), true
	}
	if !hostIs[starlark.IterableMapping](mapping) {
		return nil, false
	}
	for _, pair := range mapping.host().(starlark.IterableMapping).Items() {
		items = append(items, r.load(pair[0]), r.load(pair[1]))
	}
	return items, true
}

// updateDict reports whether the arguments were valid.
func (r *Run) updateDict(t *table, args, named []Value) bool {
	if len(args) > 1 || len(args) == 1 && !r.putAll(t, args[0]) {
		return false
	}
	if len(named) == 0 {
		return true
	}
	// The names are counted in a set, which an empty dict can stand in for.
	names := t
	if t.live > 0 {
		names = r.newTable()
	}
	for i := 0; i < len(named); i += 2 {
		hash := r.hashAgain(named[i])
		r.put(t, named[i], named[i+1], hash)
		if names != t {
			r.put(names, named[i], none, hash)
		}
	}
	return 2*names.live == len(named)
}

func (r *Run) putAll(t *table, source Value) bool {
	if source.is(kindDict) {
		for e := range source.table().all {
			if !r.put(t, e.key, e.value, e.keyHash) {
				return false
			}
		}
		return true
	}
	if items, ok := r.mappingItems(source); ok {
		for i := 0; ok && i < len(items); i += 2 {
			ok = r.put(t, items[i], items[i+1], r.hashAgain(items[i]))
		}
		return ok
	}
	var c cursor
	r.open(&c, source)
	defer r.close(&c)
	for pair := r.next(&c); pair.bound(); pair = r.next(&c) {
		if !isPair(pair) && (!pair.iterable() || pair.size() != 2) {
			return false
		}
		if items := r.itemsOf(pair); !r.put(t, items[0], items[1], r.hashAgain(items[0])) {
			return false
		}
	}
	return true
}
