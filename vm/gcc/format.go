package gcc

import (
	"strconv"
	"strings"
)

// formatLimit is the length at which a value's text is cut short.
const formatLimit = 240

// Format writes a value on one line of bounded length: lists as [1, 2], other
// pairs as tuples (1, 2), closures by the name of their function.
func (m *Machine) Format(v Value) string {
	text := m.appendValue(nil, v)
	if len(text) > formatLimit {
		return strings.ToValidUTF8(string(text[:formatLimit]), "") + "…"
	}
	return string(text)
}

// appendValue adds a byte before each call of itself, so formatLimit bounds its depth.
func (m *Machine) appendValue(out []byte, v Value) []byte {
	switch {
	case v.isInt():
		return strconv.AppendInt(out, int64(int32(v)), 10)
	case v.IsClosure():
		return append(out, "<"+m.program.functionAt(v.code())+">"...)
	}
	brackets := "()"
	if _, isList := m.measure(v); isList {
		brackets = "[]"
	}
	out = append(out, brackets[0])
	for len(out) <= formatLimit {
		car, cdr, ok := m.Pair(v)
		if !ok {
			out = m.appendValue(out, v)
			break
		}
		out = m.appendValue(out, car)
		if cdr == 0 {
			break
		}
		out, v = append(out, ", "...), cdr
	}
	return append(out, brackets[1])
}

// measureLimit is how far a chain of pairs is followed to see how it ends.
const measureLimit = 1000

// measure counts the pairs along v's spine, up to measureLimit, and tells whether
// to show them as a list. The machine cannot tell (3, 0) from [3]; like the
// programs that it runs, we take whatever ends in 0 for a list.
func (m *Machine) measure(v Value) (pairs int, isList bool) {
	for ; v.isPair() && pairs < measureLimit; pairs++ {
		v = m.heap.word(v.address() + 1)
	}
	return pairs, v == 0 || v.isPair()
}
