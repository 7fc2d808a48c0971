package interp

import (
	"reflect"
	"slices"
	"unsafe"

	"go.starlark.net/starlark"
)

// A mirror is a list, dict or set that both the script and the host have a copy of.
type mirror struct {
	ours   Value
	theirs starlark.Value
	// theirItems and ourItems are the contents when the two were last equal. ourItems
	// is nil if the host has let go of its copy, so that it need not hear of changes.
	theirItems []starlark.Value
	ourItems   []Value
	// calls is the run's count of calls to the host at that time.
	calls int
}

func hostTupleValue(t starlark.Tuple) Value {
	if len(t) == 0 {
		return emptyTuple
	}
	return sized(kindHostTuple, unsafe.Pointer(&t[0]), len(t))
}

// load converts a value that the host has, and may keep.
func (r *Run) load(value starlark.Value) Value {
	switch v := value.(type) {
	case starlark.Int:
		return r.loadInt(v)
	case starlark.Tuple:
		return hostTupleValue(v)
	case starlark.Bool:
		return boolValue(bool(v))
	case starlark.NoneType:
		return none
	case starlark.Float:
		return floatValue(float64(v))
	case starlark.String:
		return stringValue(string(v))
	case starlark.Bytes:
		return textValue(kindBytes, string(v))
	case *starlark.List, *starlark.Dict, *starlark.Set:
		return r.mirrorOf(value, true).ours
	case *builtin:
		return pointerValue(kindBuiltin, v)
	case *Function:
		if module := v.code.module; module == nil || module.program == r.program {
			return pointerValue(kindFunction, v)
		}
	case nil:
		r.fail("the game has given no value")
	}
	boxed := new(starlark.Value)
	*boxed = value
	return pointerValue(kindHost, boxed)
}

func (h *heap) loadInt(v starlark.Int) Value {
	if n, fits := v.Int64(); fits {
		return intValue(n)
	}
	return h.newInteger(v.BigInt())
}

// adopt converts the outcome of one of the library's own functions, which nobody else has.
func (r *Run) adopt(value starlark.Value, err error) Value {
	r.check(err)
	if l, ok := value.(*starlark.List); ok {
		return r.loadList(l)
	}
	return r.load(value)
}

func (r *Run) loadList(l *starlark.List) Value {
	items := r.newItems(l.Len())
	for i := range items {
		items[i] = r.load(l.Index(i))
	}
	return r.newList(items)
}

func (r *Run) loadAll(values []starlark.Value) []Value {
	items := r.newItems(len(values))
	for i, value := range values {
		items[i] = r.load(value)
	}
	return items
}

// mirrorOf takes a list, dict or set, and brings the script's copy up to date.
func (r *Run) mirrorOf(theirs starlark.Value, hostKeepsIt bool) *mirror {
	if m := r.mirrors[theirs]; m != nil {
		if m.calls != r.hostCalls && *guardOf(m.ours) != frozen {
			r.pull(m)
		}
		return m
	}
	m := &mirror{theirs: theirs}
	switch theirs.(type) {
	case *starlark.List:
		m.ours = r.newList(nil)
	case *starlark.Dict:
		m.ours = pointerValue(kindDict, r.newTable())
	default:
		m.ours = pointerValue(kindSet, r.newTable())
	}
	r.remember(m)
	r.pull(m)
	if isFrozen(theirs) {
		*guardOf(m.ours) = frozen
	} else if hostKeepsIt && r.epoch != inspecting {
		m.ourItems = append([]Value{}, contentsOf(m.ours)...)
		r.shared = append(r.shared, m)
	}
	return m
}

func (r *Run) remember(m *mirror) {
	if r.mirrors == nil {
		r.mirrors = map[starlark.Value]*mirror{}
	}
	r.mirrors[m.theirs] = m
}

func guardOf(v Value) *guard {
	if v.is(kindList) {
		return &v.list().guard
	}
	return &v.table().guard
}

// The library does not tell whether a container is frozen, short of changing it.
var (
	frozenList  = fieldIndex[starlark.List]("frozen")
	frozenTable = append(fieldIndex[starlark.Dict]("ht"), fieldIndexOf(reflect.TypeFor[starlark.Dict]().Field(0).Type, "frozen")...)
)

func fieldIndex[T any](name string) []int { return fieldIndexOf(reflect.TypeFor[T](), name) }

func fieldIndexOf(t reflect.Type, name string) []int {
	field, _ := t.FieldByName(name)
	return field.Index
}

func isFrozen(container starlark.Value) bool {
	index := frozenTable
	if _, ok := container.(*starlark.List); ok {
		index = frozenList
	}
	return reflect.ValueOf(container).Elem().FieldByIndex(index).Bool()
}

// identical is == for values that may be tuples, which Go does not compare.
func identical(a, b starlark.Value) bool {
	x, isTuple := a.(starlark.Tuple)
	y, _ := b.(starlark.Tuple)
	if isTuple {
		return b.Type() == x.Type() && hostTupleValue(x) == hostTupleValue(y)
	}
	if reflect.TypeOf(a).Comparable() {
		return a == b || a != a && b != b //nolint:staticcheck // NaN
	}
	return reflect.TypeOf(a) == reflect.TypeOf(b)
}

// pull copies the host's contents if they have changed.
func (r *Run) pull(m *mirror) {
	m.calls = r.hostCalls
	now := Items(m.theirs.(starlark.Sequence), 0, starlark.Len(m.theirs))
	if slices.EqualFunc(now, m.theirItems, identical) {
		return
	}
	m.theirItems = now
	items := r.loadAll(now)
	if m.ours.is(kindList) {
		r.mayChangeList(m.ours.list(), "", "change")
		m.ours.list().items = items
	} else {
		r.mayChangeTable(m.ours.table(), "", "change")
		m.ours.table().clear()
		for ; len(items) > 0; items = items[1:] {
			key, value := items[0], none
			if m.ours.is(kindDict) {
				items = items[1:]
				value = items[0]
			}
			r.put(m.ours.table(), key, value, r.hashAgain(key))
		}
	}
	if m.ourItems != nil {
		m.ourItems = append([]Value{}, contentsOf(m.ours)...)
	}
}

// updateHost copies back what the script has changed in containers that the host has kept.
func (r *Run) updateHost() {
	for _, m := range r.shared {
		if now := contentsOf(m.ours); !slices.Equal(now, m.ourItems) {
			items, _ := r.exportArguments(now, nil)
			r.check(m.theirs.(interface{ Clear() error }).Clear())
			addAll(m.theirs, items)
		}
	}
}
