package script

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

func describe(line *strings.Builder, value starlark.Value) {
	switch v := value.(type) {
	case *container:
		describeItems(line, v.shape, v.items)
	case starlark.Tuple:
		describeItems(line, tupleShape, v)
	case *starlark.List:
		describeItems(line, listShape, itemsOf(v, min(v.Len(), summaryBytes)))
	case *starlark.Dict:
		describeItems(line, dictShape, itemsOf(v, min(v.Len(), summaryBytes)))
	case *starlark.Set:
		describeItems(line, setShape, itemsOf(v, min(v.Len(), summaryBytes)))
	case starlark.String:
		line.WriteString(v[:min(len(v), 2*summaryBytes)].String())
	case starlark.Bytes:
		line.WriteString(v[:min(len(v), 2*summaryBytes)].String())
	default:
		line.WriteString(value.String())
	}
}

func describeItems(line *strings.Builder, shape shape, items []starlark.Value) {
	line.WriteString([...]string{"[", "(", "{", "set(["}[shape])
	for i, item := range items {
		switch {
		case line.Len() > summaryBytes:
			return
		case shape == dictShape && i%2 == 1:
			line.WriteString(": ")
		case i > 0:
			line.WriteString(", ")
		}
		describe(line, item)
	}
	if shape == tupleShape && len(items) == 1 {
		line.WriteByte(',')
	}
	line.WriteString([...]string{"]", ")", "}", "])"}[shape])
}

func (m *image) rows() []vm.Node {
	if m == nil {
		return nil
	}
	return m.root.rows(0)
}

func (c *container) rows(from int) []vm.Node {
	count := len(c.items)
	if c.shape == dictShape {
		count /= 2
	}
	var rows []vm.Node
	for i := from; i < count; i++ {
		if i == from+rowsPerPage {
			rest := func() []vm.Node { return c.rows(i) }
			return append(rows, vm.Node{Label: "…", Text: fmt.Sprintf("%d more", count-i), Children: rest})
		}
		label, item := strconv.Itoa(i), c.items[i]
		if c.shape == dictShape {
			label, item = Describe(c.items[2*i]), c.items[2*i+1]
		}
		row := vm.Node{Label: label, Text: Describe(item)}
		if inner, ok := item.(*container); ok && len(inner.items) > 0 {
			row.Children = func() []vm.Node { return inner.rows(0) }
		}
		rows = append(rows, row)
	}
	return rows
}
