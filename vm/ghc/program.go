// Package ghc is the GHost CPU of the 2014 ICFP contest: an 8-bit
// microcontroller with eight registers, 256 bytes of data and 256 instructions.
// Registers and memory last from one turn to the next. What the interrupts do is
// up to a [Host].
package ghc

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"botarcade/vm"
)

const (
	// MaxInstructions is the size of the code memory.
	MaxInstructions = 256
	// TurnLimit is the number of instructions that one turn may execute.
	TurnLimit = 1024
)

// Op is an operation, numbered as the contest numbers them.
type Op uint8

// The operations.
const (
	MOV Op = iota
	INC
	DEC
	ADD
	SUB
	MUL
	DIV
	AND
	OR
	XOR
	JLT
	JEQ
	JGT
	INT
	HLT
	opCount
)

// role is what an operation does with an operand.
type role uint8

const (
	source      role = iota
	destination      // a register other than PC, or memory
	moveTarget       // a destination, or PC
	jumpTarget
	service
)

var syntax = [opCount]struct {
	name  string
	roles []role
}{
	MOV: {"MOV", []role{moveTarget, source}},
	INC: {"INC", []role{destination}},
	DEC: {"DEC", []role{destination}},
	ADD: {"ADD", []role{destination, source}},
	SUB: {"SUB", []role{destination, source}},
	MUL: {"MUL", []role{destination, source}},
	DIV: {"DIV", []role{destination, source}},
	AND: {"AND", []role{destination, source}},
	OR:  {"OR", []role{destination, source}},
	XOR: {"XOR", []role{destination, source}},
	JLT: {"JLT", []role{jumpTarget, source, source}},
	JEQ: {"JEQ", []role{jumpTarget, source, source}},
	JGT: {"JGT", []role{jumpTarget, source, source}},
	INT: {"INT", []role{service}},
	HLT: {name: "HLT"},
}

// Mode is how an operand is addressed. The first four are numbered as the contest numbers them.
type Mode uint8

// The modes.
const (
	Register Mode = iota // A to H are 0 to 7, and PC is 8
	Indirect             // the memory that a register points at
	Constant
	Memory
	Literal // a jump target or an interrupt number
)

const pcRegister = 8

var registerNames = []string{"A", "B", "C", "D", "E", "F", "G", "H", "PC"}

// Operand is an argument of an instruction.
type Operand struct {
	Mode  Mode
	Value uint8
}

func (o Operand) String() string {
	text := strconv.Itoa(int(o.Value))
	if (o.Mode == Register || o.Mode == Indirect) && o.Value <= pcRegister {
		text = registerNames[o.Value]
	}
	if o.Mode == Indirect || o.Mode == Memory {
		return "[" + text + "]"
	}
	return text
}

// Instruction is an operation with its operands.
type Instruction struct {
	Op       Op
	Operands []Operand
}

// Program is code that is ready to run. It never changes, and any number of
// machines may share it.
type Program struct {
	code    []Instruction
	decoded [MaxInstructions]decoded
	listing *vm.Listing
}

// Len returns the number of instructions.
func (p *Program) Len() int { return len(p.code) }

// Instruction returns the instruction at an address below Len.
func (p *Program) Instruction(address int) Instruction {
	return Instruction{p.code[address].Op, slices.Clone(p.code[address].Operands)}
}

// Strict returns the program in the form that the contest's simulator loads.
func (p *Program) Strict() []byte {
	var out bytes.Buffer
	for _, in := range p.code {
		operands := make([]string, len(in.Operands))
		for i, operand := range in.Operands {
			operands[i] = operand.String()
		}
		fmt.Fprintln(&out, strings.TrimSpace(syntax[in.Op].name+" "+strings.Join(operands, ",")))
	}
	return out.Bytes()
}
