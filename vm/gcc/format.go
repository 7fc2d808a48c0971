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
	return cutShort(formatter{Machine: m}.appendValue(nil, "", v))
}

func cutShort(text []byte) string {
	if len(text) > formatLimit {
		return strings.ToValidUTF8(string(text[:formatLimit]), "") + "…"
	}
	return string(text)
}

type formatter struct {
	*Machine
	// structured has the program's language recognise its records and tables.
	structured bool
}

func (f formatter) recognize(name string, v Value) (Structure, bool) {
	if !f.structured {
		return Structure{}, false
	}
	return f.structure(name, v)
}

// appendValue adds a byte before each call of itself, so formatLimit bounds its depth.
func (f formatter) appendValue(out []byte, name string, v Value) []byte {
	switch {
	case v.isInt():
		return strconv.AppendInt(out, int64(int32(v)), 10)
	case v.IsClosure():
		return append(out, "<"+f.program.functionAt(v.code())+">"...)
	}
	if s, found := f.recognize(name, v); found {
		return f.appendStructure(out, s)
	}
	start, brackets := len(out), "()"
	if _, isList := f.measure(v); isList {
		brackets = "[]"
	}
	out = append(out, brackets[0])
	for len(out) <= formatLimit {
		car, cdr, _ := f.Pair(v)
		out = f.appendValue(out, "", car)
		if cdr == 0 {
			break
		}
		out, v = append(out, ", "...), cdr
		// A table in the last place of a tuple goes on along the same spine.
		if _, isTable := f.recognize("", v); isTable || !v.isPair() {
			if isTable {
				brackets, out[start] = "()", '('
			}
			out = f.appendValue(out, "", v)
			break
		}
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
