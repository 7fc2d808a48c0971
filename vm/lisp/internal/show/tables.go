package show

import (
	"fmt"
	"strconv"

	"botarcade/vm/gcc"
)

const (
	// rowName marks a row of a grid, which is known to be a vector. No Lisp name has a bracket.
	rowName = "(row)"
	// maxChecked bounds how much of a table is looked at to recognise it.
	maxChecked = 1 << 12
	// A shorter vector has the shape of an ordinary list or tuple, and below
	// certainLength it counts as one only if its items are alike.
	leastLength, certainLength = 4, 8
)

// vector is the prelude's (length . tree).
type vector struct {
	m      *gcc.Machine
	length int
	tree   gcc.Value
}

func asVector(m *gcc.Machine, v gcc.Value) (vector, bool) {
	head, tree, _ := m.Pair(v)
	length, isInteger := head.Int()
	budget := maxChecked
	var halves func(tree gcc.Value, count int32) bool
	halves = func(tree gcc.Value, count int32) bool {
		budget--
		if count == 1 || budget < 0 {
			return true
		}
		left, right, isPair := m.Pair(tree)
		return isPair && halves(left, count/2) && halves(right, count-count/2)
	}
	return vector{m, int(length), tree}, isInteger && length > 0 && halves(tree, length)
}

func (v vector) item(index int) gcc.Value {
	tree := v.tree
	for count := v.length; count > 1; {
		left, right, _ := v.m.Pair(tree)
		if half := count / 2; index < half {
			tree, count = left, half
		} else {
			tree, count, index = right, count-half, index-half
		}
	}
	return tree
}

func (v vector) structure(kind, itemName string) gcc.Structure {
	return gcc.Structure{Kind: kind, Count: v.length, Part: func(i int) gcc.Part { return gcc.Part{Name: itemName, Value: v.item(i)} }}
}

// isLikelyVector tells a vector from a short list or tuple that happens to have its shape.
func (v vector) isLikelyVector() bool {
	if v.length >= certainLength {
		return true
	}
	integers := 0
	for i := range v.length {
		if _, isInteger := v.item(i).Int(); isInteger {
			integers++
		}
	}
	return v.length >= leastLength && (integers == 0 || integers == v.length)
}

// width returns the length that the first rows share, or 0 if they are not vectors of one length.
func (v vector) width() (width int) {
	for y := range min(v.length, certainLength) {
		row, isVector := asVector(v.m, v.item(y))
		if !isVector || y > 0 && row.length != width {
			return 0
		}
		width = row.length
	}
	return width
}

// table recognises a vector or a grid.
func table(m *gcc.Machine, name string, value gcc.Value) (gcc.Structure, bool) {
	v, isVector := asVector(m, value)
	if !isVector {
		return gcc.Structure{}, false
	} else if name == rowName {
		return v.structure("", ""), true
	}
	if width := v.width(); width > 1 && v.length > 1 {
		return v.structure(fmt.Sprintf("grid %d×%d", width, v.length), rowName), true
	}
	return v.structure(fmt.Sprint("vector of ", v.length), ""), v.isLikelyVector()
}

// dictionary recognises the prelude's AVL tree by its keys and heights.
func dictionary(m *gcc.Machine, root gcc.Value) (gcc.Structure, bool) {
	const maxHeight, maxEntries = 40, 1 << 16
	var entries []gcc.Part
	var lastKey int32
	var walk func(node gcc.Value, above int32) (height int32, valid bool)
	walk = func(node gcc.Value, above int32) (int32, bool) {
		if node == gcc.Int(0) {
			return 0, true
		}
		fields, isNode := split(m, node, 4)
		if !isNode {
			return 0, false
		}
		first, value, isEntry := m.Pair(fields[0])
		key, hasKey := first.Int()
		height, hasHeight := fields[3].Int()
		if !isEntry || !hasKey || !hasHeight || height < 1 || height >= above {
			return 0, false
		}
		left, valid := walk(fields[1], height)
		if !valid || len(entries) > 0 && key <= lastKey || len(entries) == maxEntries {
			return 0, false
		}
		entries, lastKey = append(entries, gcc.Part{Label: strconv.Itoa(int(key)), Value: value}), key
		right, valid := walk(fields[2], height)
		return height, valid && height == 1+max(left, right)
	}
	if _, valid := walk(root, maxHeight); !valid {
		return gcc.Structure{}, false
	}
	return gcc.Structure{Kind: fmt.Sprint("dict of ", len(entries)), Count: len(entries), Part: func(i int) gcc.Part { return entries[i] }}, true
}

// split takes a tuple of count values apart.
func split(m *gcc.Machine, tuple gcc.Value, count int) ([]gcc.Value, bool) {
	values := make([]gcc.Value, 0, count)
	for range count - 1 {
		value, rest, isPair := m.Pair(tuple)
		if !isPair {
			return nil, false
		}
		values, tuple = append(values, value), rest
	}
	return append(values, tuple), true
}
