package gcc

import "strconv"

// Language shows a compiled program's values and faults in the terms of its
// source. Its methods may be called from several goroutines at once.
type Language interface {
	// Structure recognises a record or a table in the pairs of a value. name is
	// that of the variable or the part that holds the value, or empty.
	Structure(m *Machine, name string, v Value) (Structure, bool)
	// ExplainOperand words the fault of the instruction at an address, which got a
	// value of the wrong kind. value describes that, as in "the integer 3".
	ExplainOperand(address int, op Op, value string) string
	// ExplainSlot words the fault of an instruction that reaches beyond the end of a frame.
	ExplainSlot(scope *Scope, slot int) string
}

// Structure is a value as its language sees it.
type Structure struct {
	// Kind begins the value's text, as in "grid 3×2". It may be empty.
	Kind string
	// Count is how many parts there are.
	Count int
	Part  func(index int) Part
}

// Part is a member of a Structure.
type Part struct {
	// Label is a field's name or a key. It is empty for an item that is known by its index.
	Label string
	// Name is passed on to Language.Structure.
	Name  string
	Value Value
}

// WithLanguage returns the same program, shown in the terms of a language.
func (p *Program) WithLanguage(language Language) *Program {
	shown := *p
	shown.language = language
	return &shown
}

func (m *Machine) structure(name string, v Value) (Structure, bool) {
	if m.program.language == nil || !v.isPair() {
		return Structure{}, false
	}
	return m.program.language.Structure(m, name, v)
}

// describe is Format with the language's structures.
func (m *Machine) describe(name string, v Value) string {
	return cutShort(formatter{m, true}.appendValue(nil, name, v))
}

func (f formatter) appendStructure(out []byte, s Structure) []byte {
	if s.Kind != "" {
		out = append(out, s.Kind+" "...)
	}
	brackets := "[]"
	if s.Count > 0 && s.Part(0).Label != "" {
		brackets = "{}"
	}
	out = append(out, brackets[0])
	for i := 0; i < s.Count && len(out) <= formatLimit; i++ {
		if i > 0 {
			out = append(out, ", "...)
		}
		part := s.Part(i)
		if part.Label != "" {
			out = append(out, part.Label+": "...)
		}
		out = f.appendValue(out, part.Name, part.Value)
	}
	return append(out, brackets[1])
}

// phraseOf names a value in a sentence.
func (m *Machine) phraseOf(v Value) string {
	switch {
	case v.isInt():
		return "the integer " + strconv.Itoa(int(int32(v)))
	case v.isPair():
		return "the pair " + m.describe("", v)
	}
	return "the function " + m.program.functionAt(v.code())
}
