package interp

import (
	"fmt"
	"strconv"
	"strings"

	"go.starlark.net/starlark"

	"botarcade/vm"
)

const (
	summaryBytes = 80
	rowsPerPage  = 200
)

// shape is how a kind of container is written.
type shape struct{ opening, closing string }

var (
	listShape  = &shape{"[", "]"}
	tupleShape = &shape{"(", ")"}
	dictShape  = &shape{"{", "}"}
	setShape   = &shape{"set([", "])"}
)

func shapeOf(k kind) *shape {
	return [kinds]*shape{kindList: listShape, kindTuple: tupleShape, kindHostTuple: tupleShape, kindDict: dictShape, kindSet: setShape}[k]
}

// before is what precedes an item. Those of a dict are keys and values in turn.
func (s *shape) before(i int) string {
	switch {
	case i == 0:
		return ""
	case s == dictShape && i%2 == 1:
		return ": "
	}
	return ", "
}

func (s *shape) after(items int) string {
	if s == tupleShape && items == 1 {
		return ",)"
	}
	return s.closing
}

// view shows one of a script's containers among the library's values, without a copy.
type view struct{ container Value }

func (v view) String() string        { return Describe(v) }
func (v view) Type() string          { return v.container.typeName() }
func (v view) Freeze()               {}
func (v view) Truth() starlark.Bool  { return v.container.size() > 0 }
func (v view) Hash() (uint32, error) { return 0, nil }

func (v Value) shown() starlark.Value {
	switch {
	case v.needsCopy():
		return view{v}
	// A function that is only shown does not escape.
	case v.is(kindFunction):
		return v.function()
	case v.is(kindBuiltin):
		return v.builtin()
	}
	return exportAtom(v)
}

func (v view) items(from, n int) (items []starlark.Value) {
	if !v.container.kind().isTable() {
		for _, item := range contentsOf(v.container)[from : from+n] {
			items = append(items, item.shown())
		}
		return items
	}
	skipped := 0
	for e := range v.container.table().all {
		skipped++
		if skipped > from+n {
			break
		} else if skipped > from {
			items = append(items, e.key.shown())
			if v.container.is(kindDict) {
				items = append(items, e.value.shown())
			}
		}
	}
	return items
}

// Items copies n items of a sequence, or n keys and values of a dict in turn.
func Items(value starlark.Sequence, from, n int) []starlark.Value {
	items := make([]starlark.Value, 0, n)
	if indexable, ok := value.(starlark.Indexable); ok {
		for i := range n {
			items = append(items, indexable.Index(from+i))
		}
		return items
	}
	seen := 0
	wanted := func(more ...starlark.Value) bool {
		seen++
		if seen > from && seen <= from+n {
			items = append(items, more...)
		}
		return seen < from+n
	}
	if dict, ok := value.(*starlark.Dict); ok {
		dict.Entries()(func(key, item starlark.Value) bool { return wanted(key, item) })
	} else {
		starlark.Elements(value)(func(item starlark.Value) bool { return wanted(item) })
	}
	return items
}

// page returns up to n items of a container, and how many it has. The shape is nil for other values.
func page(value starlark.Value, from, n int) (s *shape, items []starlark.Value, count int) {
	switch v := value.(type) {
	case view:
		count = v.container.size()
		return shapeOf(v.container.kind()), v.items(from, min(n, count-from)), count
	case starlark.Tuple:
		s = tupleShape
	case *starlark.List:
		s = listShape
	case *starlark.Dict:
		s = dictShape
	case *starlark.Set:
		s = setShape
	default:
		return nil, nil, 0
	}
	count = starlark.Len(value)
	return s, Items(value.(starlark.Sequence), from, min(n, count-from)), count
}

// Describe writes a value as a script would, cut to a short line. Unlike String
// it is safe for a value of any size or depth.
func Describe(value starlark.Value) string {
	var line strings.Builder
	describe(&line, value)
	if line.Len() <= summaryBytes {
		return line.String()
	}
	return strings.ToValidUTF8(line.String()[:summaryBytes], "") + "…"
}

// Describe is the function Describe for a value of a script.
func (v Value) Describe() string { return Describe(v.shown()) }

func describe(line *strings.Builder, value starlark.Value) {
	switch v := value.(type) {
	case starlark.String:
		value = v[:min(len(v), 2*summaryBytes)]
	case starlark.Bytes:
		value = v[:min(len(v), 2*summaryBytes)]
	}
	s, items, _ := page(value, 0, summaryBytes/2)
	if s == nil {
		line.WriteString(value.String())
		return
	}
	line.WriteString(s.opening)
	for i, item := range items {
		if line.Len() > summaryBytes {
			return
		}
		line.WriteString(s.before(i))
		describe(line, item)
	}
	line.WriteString(s.after(len(items)))
}

// Node lays out a value for a person.
func (v Value) Node(label string) vm.Node { return nodeOf(label, v.shown()) }

// Rows returns a node for each item of a container.
func (v Value) Rows() []vm.Node { return rowsOf(v.shown(), 0) }

func nodeOf(label string, value starlark.Value) vm.Node {
	node := vm.Node{Label: label, Text: Describe(value)}
	if s, _, count := page(value, 0, 0); count > 0 {
		node.Children = func() []vm.Node { return rowsOf(value, 0) }
	} else if object, ok := value.(starlark.HasAttrs); ok && s == nil && len(fieldsOf(object)) > 0 {
		node.Children = func() (rows []vm.Node) {
			fields := fieldsOf(object)
			for _, name := range fields.Keys() {
				rows = append(rows, nodeOf(name, fields[name]))
			}
			return rows
		}
	}
	return node
}

// fieldsOf returns those attributes of one of the host's objects that are not methods.
func fieldsOf(object starlark.HasAttrs) starlark.StringDict {
	if _, ok := object.(starlark.String); ok {
		return nil
	}
	fields := starlark.StringDict{}
	for _, name := range object.AttrNames() {
		value, err := object.Attr(name)
		if _, method := value.(starlark.Callable); err == nil && value != nil && !method {
			fields[name] = value
		}
	}
	return fields
}

func rowsOf(container starlark.Value, from int) (rows []vm.Node) {
	s, items, count := page(container, from, rowsPerPage)
	for i := 0; i < len(items); i++ {
		label := strconv.Itoa(from + i)
		if s == dictShape {
			label = Describe(items[i])
			i++
		}
		rows = append(rows, nodeOf(label, items[i]))
	}
	if next := from + rowsPerPage; next < count {
		rest := func() []vm.Node { return rowsOf(container, next) }
		rows = append(rows, vm.Node{Label: "…", Text: fmt.Sprintf("%d more", count-next), Children: rest})
	}
	return rows
}
