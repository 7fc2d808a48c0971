package gcc

import (
	"bytes"
	"fmt"

	"botarcade/vm"
)

// MaxInstructions is the size of the code memory.
const MaxInstructions = 1 << 20

// Op is an operation.
type Op uint8

// The operations.
const (
	LDC Op = iota
	LD
	ADD
	SUB
	MUL
	DIV
	CEQ
	CGT
	CGTE
	ATOM
	CONS
	CAR
	CDR
	SEL
	JOIN
	LDF
	AP
	RTN
	DUM
	RAP
	STOP
	TSEL
	TAP
	TRAP
	ST
	DBUG
	BRK
	opCount
)

// operandKind tells what an operation's operands mean. Both are of one kind.
type operandKind uint8

const (
	constantOperand operandKind = iota
	countOperand
	addressOperand
)

var syntax = [opCount]struct {
	name     string
	operands int
	kind     operandKind
}{
	LDC: {"LDC", 1, constantOperand}, LD: {"LD", 2, countOperand}, ST: {"ST", 2, countOperand},
	ADD: {name: "ADD"}, SUB: {name: "SUB"}, MUL: {name: "MUL"}, DIV: {name: "DIV"},
	CEQ: {name: "CEQ"}, CGT: {name: "CGT"}, CGTE: {name: "CGTE"}, ATOM: {name: "ATOM"},
	CONS: {name: "CONS"}, CAR: {name: "CAR"}, CDR: {name: "CDR"},
	SEL: {"SEL", 2, addressOperand}, TSEL: {"TSEL", 2, addressOperand}, JOIN: {name: "JOIN"},
	LDF: {"LDF", 1, addressOperand}, DUM: {"DUM", 1, countOperand}, RTN: {name: "RTN"},
	AP: {"AP", 1, countOperand}, RAP: {"RAP", 1, countOperand},
	TAP: {"TAP", 1, countOperand}, TRAP: {"TRAP", 1, countOperand},
	STOP: {name: "STOP"}, DBUG: {name: "DBUG"}, BRK: {name: "BRK"},
}

// String returns the mnemonic.
func (op Op) String() string {
	if op >= opCount {
		return fmt.Sprintf("Op(%d)", uint8(op))
	}
	return syntax[op].name
}

// Instruction is an operation with its operands in the order they are written.
type Instruction struct {
	Op   Op
	A, B int32
}

// String returns the instruction in the strict syntax.
func (in Instruction) String() string {
	switch {
	case in.Op >= opCount || syntax[in.Op].operands == 0:
		return in.Op.String()
	case syntax[in.Op].operands == 1:
		return fmt.Sprintf("%s %d", in.Op, in.A)
	}
	return fmt.Sprintf("%s %d %d", in.Op, in.A, in.B)
}

// Scope is a compiler's description of a frame.
type Scope struct {
	// Name says what the frame belongs to: a function's name, "let", "globals".
	Name string
	// Slots names the frame's values. An empty or missing name leaves a slot unnamed.
	Slots []string
	// Parent describes the frame's parent, or is nil.
	Parent *Scope
}

// Program is code that is ready to run. It never changes, and any number of
// machines may share it.
type Program struct {
	code    []Instruction
	listing *vm.Listing
	scopes  []*Scope
	fused   []fused
	names   names
	// language is nil for a program that was not compiled.
	language Language
}

// NewProgram makes a program of a compiler's output, and keeps its arguments.
//
// The listing's symbols name functions in the inspector; a nil listing stands
// for a disassembly. scopes is indexed by address and describes the frame that
// is current just before that instruction runs. It may be short or hold nils.
func NewProgram(code []Instruction, listing *vm.Listing, scopes []*Scope) (*Program, error) {
	if len(code) == 0 || len(code) > MaxInstructions {
		return nil, fmt.Errorf("a program must have from 1 to %d instructions, not %d", MaxInstructions, len(code))
	}
	for address, in := range code {
		if in.Op >= opCount || syntax[in.Op].kind == countOperand && (in.A < 0 || in.B < 0) {
			return nil, fmt.Errorf("address %d: %s is not an instruction", address, in)
		}
	}
	p := &Program{code: code, fused: fuse(code), listing: listing, scopes: scopes, names: namesIn(scopes)}
	if listing == nil {
		p.listing = p.disassembly()
	}
	return p, nil
}

// Len returns the number of instructions.
func (p *Program) Len() int { return len(p.code) }

// Listing maps addresses to source.
func (p *Program) Listing() *vm.Listing { return p.listing }

// Strict returns the program in the form that the contest's simulator loads:
// an instruction a line, in upper case, with decimal addresses.
func (p *Program) Strict() []byte {
	var out bytes.Buffer
	for _, in := range p.code {
		out.WriteString(in.String())
		out.WriteByte('\n')
	}
	return out.Bytes()
}

func (p *Program) disassembly() *vm.Listing {
	const name = "disassembly.gcc"
	positions := make([]vm.Pos, len(p.code))
	for address := range positions {
		positions[address] = vm.Pos{File: name, Line: address + 1}
	}
	files := []vm.File{{Name: name, Text: string(p.Strict())}}
	return &vm.Listing{Files: files, Positions: positions, Symbols: functionSymbols(p.code)}
}

// functionSymbols names the functions of a program that has no labels.
func functionSymbols(code []Instruction) []vm.Symbol {
	starts := make([]bool, len(code))
	for _, in := range code {
		if in.Op == LDF && uint(in.A) < uint(len(code)) {
			starts[in.A] = true
		}
	}
	symbols := []vm.Symbol{{Name: "main"}}
	for address := 1; address < len(code); address++ {
		if starts[address] {
			symbols = append(symbols, vm.Symbol{Name: fmt.Sprintf("fn_%d", address), Address: address})
		}
	}
	return symbols
}

func (p *Program) holds(address int) bool { return uint(address) < uint(len(p.code)) }

func (p *Program) scopeAt(address int) *Scope {
	if uint(address) >= uint(len(p.scopes)) {
		return nil
	}
	return p.scopes[address]
}

// functionAt names the code at address for a person.
func (p *Program) functionAt(address int) string {
	if symbol, ok := p.listing.SymbolAt(address); ok && p.holds(address) {
		return symbol.Name
	}
	return fmt.Sprintf("address %d", address)
}
