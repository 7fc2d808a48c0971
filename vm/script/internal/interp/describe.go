package interp

import (
	"strings"

	"go.starlark.net/starlark"
)

const summaryBytes = 80

// Shape is a kind of container.
type Shape uint8

// The shapes of container.
const (
	ListShape Shape = iota
	TupleShape
	DictShape
	SetShape
)

// Contents is a value that stands in for a container.
type Contents interface {
	// Contents returns the items; those of a dict are keys and values in turn.
	Contents() (Shape, []starlark.Value)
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

func describe(line *strings.Builder, value starlark.Value) {
	switch v := value.(type) {
	case Contents:
		shape, items := v.Contents()
		describeItems(line, shape, items)
	case starlark.Tuple:
		describeItems(line, TupleShape, v)
	case *starlark.List:
		describeItems(line, ListShape, Items(v, min(v.Len(), summaryBytes)))
	case *starlark.Dict:
		describeItems(line, DictShape, Items(v, min(v.Len(), summaryBytes)))
	case *starlark.Set:
		describeItems(line, SetShape, Items(v, min(v.Len(), summaryBytes)))
	case starlark.String:
		line.WriteString(v[:min(len(v), 2*summaryBytes)].String())
	case starlark.Bytes:
		line.WriteString(v[:min(len(v), 2*summaryBytes)].String())
	default:
		line.WriteString(value.String())
	}
}

func describeItems(line *strings.Builder, shape Shape, items []starlark.Value) {
	line.WriteString([...]string{"[", "(", "{", "set(["}[shape])
	for i, item := range items {
		switch {
		case line.Len() > summaryBytes:
			return
		case shape == DictShape && i%2 == 1:
			line.WriteString(": ")
		case i > 0:
			line.WriteString(", ")
		}
		describe(line, item)
	}
	if shape == TupleShape && len(items) == 1 {
		line.WriteByte(',')
	}
	line.WriteString([...]string{"]", ")", "}", "])"}[shape])
}

// Items copies the first n items of a sequence, or the first n keys and values of a dict.
func Items(value starlark.Sequence, n int) []starlark.Value {
	if dict, ok := value.(*starlark.Dict); ok {
		items := make([]starlark.Value, 0, 2*n)
		for key, item := range dict.Entries() {
			if len(items) == 2*n {
				break
			}
			items = append(items, key, item)
		}
		return items
	}
	items := make([]starlark.Value, n)
	iterator := value.Iterate()
	defer iterator.Done()
	for i := range items {
		iterator.Next(&items[i])
	}
	return items
}
