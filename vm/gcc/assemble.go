package gcc

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"botarcade/vm"
	"botarcade/vm/internal/asmline"
	"botarcade/vm/phrase"
	"botarcade/vm/text"
)

// maxLabels bounds the labels of a source.
const maxLabels = 2 * MaxInstructions

var mnemonics = func() map[string]Op {
	ops := map[string]Op{"DEBUG": DBUG}
	for op := range opCount {
		ops[op.String()] = op
	}
	return ops
}()

type assembler struct {
	labels asmline.Labels
	size   int
	report vm.Diagnostics
}

// Assemble reads a source called name, strict or with labels. The program is nil
// if the diagnostics hold an error.
func Assemble(name string, data []byte) (*Program, vm.Diagnostics) {
	source, err := text.Decode(name, data)
	if err != nil {
		return nil, vm.Diagnose(name, err)
	}
	var a assembler
	if err := a.layOut(name, source); err != nil {
		return nil, vm.Diagnose(name, err)
	}
	code := make([]Instruction, 0, a.size)
	listing := &vm.Listing{Files: []vm.File{{Name: name, Text: source}}, Positions: make([]vm.Pos, 0, a.size)}
	for s := range asmline.Statements(name, source) {
		if !s.IsLabel {
			code = append(code, a.instruction(s))
			listing.Positions = append(listing.Positions, s.Head.Pos)
		}
	}
	slices.SortStableFunc(a.report, func(x, y vm.Diagnostic) int { return cmp.Compare(x.Pos.Line, y.Pos.Line) })
	if a.report.Err() != nil {
		return nil, text.ExplainAssembly(a.report, source, ";")
	}
	listing.Symbols = a.labels.Symbols
	switch {
	case len(listing.Symbols) == 0:
		listing.Symbols = functionSymbols(code)
	case listing.Symbols[0].Address > 0:
		listing.Symbols = slices.Insert(listing.Symbols, 0, vm.Symbol{Name: "(start)"})
	}
	program, err := NewProgram(code, listing, nil)
	return program, append(a.report, vm.Diagnose(name, err)...)
}

// layOut is the first pass: it counts instructions and places labels.
func (a *assembler) layOut(name, source string) error {
	labels := 0
	for s := range asmline.Statements(name, source) {
		if s.IsLabel {
			a.labels.Define(s.Head, a.size, &a.report)
			labels++
		} else {
			a.size++
		}
		if a.size > MaxInstructions || labels > maxLabels {
			return vm.Errorf(s.Head.Pos, "a program holds at most %d instructions and %d labels", MaxInstructions, maxLabels)
		}
	}
	if a.size == 0 {
		return vm.Errorf(vm.Pos{File: name, Line: 1}, "the program has no instructions")
	}
	return nil
}

func (a *assembler) instruction(s asmline.Statement) Instruction {
	op, known := mnemonics[strings.ToUpper(s.Head.Text)]
	if !known {
		a.report.Add(vm.Errorf(s.Head.Pos, "unknown instruction %q", s.Head.Short()))
		return Instruction{}
	}
	form := syntax[op]
	fields := s.Operands.Fields(form.operands + 1)
	if len(fields) != form.operands {
		a.report.Add(vm.Errorf(s.Head.Pos, "%s takes %s", op, phrase.Plural(form.operands, "operand")))
		return Instruction{}
	}
	var operands [2]int32
	for i, field := range fields {
		operands[i] = a.operand(field, form.kind)
	}
	return Instruction{op, operands[0], operands[1]}
}

func (a *assembler) operand(w asmline.Word, kind operandKind) int32 {
	if kind == addressOperand && !w.IsNumeric() {
		address, ok := a.labels.Address(w.Text)
		if !ok {
			a.report.Add(vm.Errorf(w.Pos, "no label %s", w.Short()))
		}
		return int32(address)
	}
	n, exact, ok := w.Number()
	switch {
	case !ok:
		a.report.Add(vm.Errorf(w.Pos, "%q is not a number", w.Short()))
	case kind == constantOperand:
		if !exact {
			a.report.Add(vm.Warningf(w.Pos, "%s does not fit in 32 bits, and wraps to %d", w.Short(), n))
		}
		return n
	case kind == countOperand && w.Text[0] == '-' && (n != 0 || !exact):
		a.report.Add(vm.Errorf(w.Pos, "this operand cannot be negative"))
	case !exact:
		n = math.MaxInt32 // as sure to fault, if it is ever reached
	}
	if kind == addressOperand && ok && (n < 0 || int(n) >= a.size) {
		a.report.Add(vm.Warningf(w.Pos, "address %s is outside the program, which ends at %d", w.Short(), a.size-1))
	}
	return n
}
