package ghc

import (
	"cmp"
	"slices"
	"strings"

	"botarcade/vm"
	"botarcade/vm/internal/asmline"
	"botarcade/vm/text"
)

// maxLabels bounds the labels of a source.
const maxLabels = 16 * MaxInstructions

type assembler struct {
	labels asmline.Labels
	report vm.Diagnostics
}

// Assemble reads a source called name, strict or with labels. The program is nil
// if the diagnostics hold an error. It may have no instructions.
func Assemble(name string, data []byte) (*Program, vm.Diagnostics) {
	source, err := text.Decode(name, data)
	if err != nil {
		return nil, vm.Diagnose(name, err)
	}
	var a assembler
	var statements []asmline.Statement
	labels := 0
	for s := range asmline.Statements(name, source) {
		if s.IsLabel {
			a.labels.Define(s.Head, len(statements), &a.report)
			labels++
		} else {
			statements = append(statements, s)
		}
		if len(statements) > MaxInstructions || labels > maxLabels {
			return nil, vm.Diagnostics{vm.Errorf(s.Head.Pos,
				"a ghost program holds at most %d instructions and %d labels", MaxInstructions, maxLabels)}
		}
	}
	p := &Program{listing: &vm.Listing{Files: []vm.File{{Name: name, Text: source}}, Symbols: a.labels.Symbols}}
	for _, s := range statements {
		p.code = append(p.code, a.instruction(s))
		p.listing.Positions = append(p.listing.Positions, s.Head.Pos)
	}
	slices.SortStableFunc(a.report, func(x, y vm.Diagnostic) int { return cmp.Compare(x.Pos.Line, y.Pos.Line) })
	if a.report.Err() != nil {
		return nil, text.ExplainAssembly(a.report, source, ";")
	}
	if symbols := p.listing.Symbols; len(symbols) == 0 || symbols[0].Address > 0 {
		p.listing.Symbols = slices.Insert(symbols, 0, vm.Symbol{Name: "(start)"})
	}
	p.decode()
	return p, a.report
}

func (a *assembler) errorf(w asmline.Word, format string, args ...any) {
	a.report.Add(vm.Errorf(w.Pos, format, args...))
}

func (a *assembler) instruction(s asmline.Statement) Instruction {
	var in Instruction
	for in.Op < opCount && !strings.EqualFold(syntax[in.Op].name, s.Head.Text) {
		in.Op++
	}
	if in.Op == opCount {
		a.errorf(s.Head, "unknown instruction %q", s.Head.Short())
		return in
	}
	form := syntax[in.Op]
	fields := s.Operands.Fields(len(form.roles) + 1)
	if len(fields) != len(form.roles) {
		counts := [...]string{"no operands", "1 operand", "2 operands", "3 operands"}
		a.errorf(s.Head, "%s takes %s", form.name, counts[len(form.roles)])
		return in
	}
	for i, field := range fields {
		in.Operands = append(in.Operands, a.operandFor(form.roles[i], field))
	}
	return in
}

func (a *assembler) operandFor(r role, w asmline.Word) Operand {
	// Only a label can be meant here, even one that is spelt like a register.
	if _, isLabel := a.labels.Address(w.Text); isLabel && r == jumpTarget {
		n, _ := a.number(w)
		return Operand{Literal, n}
	}
	o, ok := a.operand(w)
	switch {
	case !ok || r == source:
	case r == jumpTarget && o.Mode != Constant:
		a.errorf(w, "a jump target must be a number or a label; MOV PC,%s jumps to a computed address", o)
	case r == service && (o.Mode != Constant || o.Value > traceService):
		a.errorf(w, "an interrupt must be a number from 0 to %d", traceService)
	case r == jumpTarget || r == service:
		o.Mode = Literal
	case o.Mode == Constant:
		a.errorf(w, "a constant cannot be a destination; [%d] is memory", o.Value)
	case r == destination && o == Operand{Register, pcRegister}:
		a.errorf(w, "only MOV can write to PC")
	}
	return o
}

func (a *assembler) operand(w asmline.Word) (Operand, bool) {
	registerMode, numberMode := Register, Constant
	if strings.HasPrefix(w.Text, "[") {
		if !strings.HasSuffix(w.Text, "]") {
			a.errorf(w, "%q lacks its closing bracket", w.Short())
			return Operand{}, false
		}
		w.Text = strings.TrimSuffix(w.Text, "]")
		w, registerMode, numberMode = w.Skip(1).Trim(), Indirect, Memory
	}
	register := slices.Index(registerNames, strings.ToUpper(w.Text))
	switch {
	case register == pcRegister && registerMode == Indirect:
		a.errorf(w, "PC cannot be used as an address")
		return Operand{}, false
	case register >= 0:
		return Operand{registerMode, uint8(register)}, true
	}
	n, ok := a.number(w)
	return Operand{numberMode, n}, ok
}

func (a *assembler) number(w asmline.Word) (uint8, bool) {
	n, exact, ok := w.Number()
	if !w.IsNumeric() {
		address, known := a.labels.Address(w.Text)
		if !known {
			a.errorf(w, "no register or label %q", w.Short())
			return 0, false
		}
		n, exact, ok = int32(address), true, true
	}
	if !ok || !exact || n < 0 || n > 255 {
		a.errorf(w, "%q is not a number from 0 to 255", w.Short())
		return 0, false
	}
	return uint8(n), true
}
