package script

import (
	"fmt"
	"strconv"

	"go.starlark.net/starlark"

	"botarcade/vm"
	"botarcade/vm/script/internal/interp"
)

const rowsPerPage = 200

// Describe writes a value as a script would, cut to a short line. Unlike String
// it is safe for a value of any size or depth.
func Describe(value starlark.Value) string { return interp.Describe(value) }

func (m *image) rows() []vm.Node {
	if m == nil {
		return nil
	}
	return m.root.rows(0)
}

func (c *container) rows(from int) []vm.Node {
	count := len(c.items)
	if c.shape == interp.DictShape {
		count /= 2
	}
	var rows []vm.Node
	for i := from; i < count; i++ {
		if i == from+rowsPerPage {
			rest := func() []vm.Node { return c.rows(i) }
			return append(rows, vm.Node{Label: "…", Text: fmt.Sprintf("%d more", count-i), Children: rest})
		}
		label, item := strconv.Itoa(i), c.items[i]
		if c.shape == interp.DictShape {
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
