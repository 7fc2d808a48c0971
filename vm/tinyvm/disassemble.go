package tinyvm

import (
	"fmt"
	"strings"

	"botarcade/vm"
)

// disassemble lists every word but the empty ones, a line each, with a label
// wherever a branch or a jump leads.
func disassemble(name string, code *codeMemory) *vm.Listing {
	labels := map[uint16]string{}
	for address, in := range code {
		if op := in.opcode(); op == opBranch || op == opJump {
			if target := uint16(address + in.offset()); code[target] != 0 {
				labels[target] = fmt.Sprintf("_%04X", target)
			}
		}
	}

	listing := &vm.Listing{Positions: make([]vm.Pos, code.length())}
	lines := []string{"# Disassembled. Each comment gives the address and the word."}
	const indent = "    "
	for i := range listing.Positions {
		address, in := uint16(i), code[i]
		if in == 0 {
			continue
		}
		if i > 0 && code[i-1] == 0 {
			lines = append(lines, "", fmt.Sprintf(".offset 0x%04X", address))
		}
		if label, ok := labels[address]; ok {
			lines = append(lines, ".label "+label)
			listing.Symbols = append(listing.Symbols, vm.Symbol{Name: label, Address: i})
		}
		lines = append(lines, fmt.Sprintf("%s%-20s# %04X: %04X", indent, in.statementFor(address, labels), address, uint16(in)))
		listing.Positions[i] = vm.Pos{File: name, Line: len(lines), Column: 1 + len(indent)}
	}
	listing.Files = []vm.File{{Name: name, Text: strings.Join(lines, "\n") + "\n"}}
	return listing
}

// statementFor returns a statement that assembles to this word at address.
func (in instruction) statementFor(address uint16, labels map[uint16]string) string {
	if name, ok := bareNames[in]; ok {
		return name
	}
	target := func() string {
		if label, ok := labels[address+uint16(in.offset())]; ok {
			return label
		}
		return fmt.Sprintf("%+d", in.offset())
	}
	left, right := in.left(), in.right()
	switch op := in.opcode(); {
	case op == opStore:
		return fmt.Sprintf("sw r%d, r%d", left, right)
	case op == opLoad:
		return fmt.Sprintf("lw r%d, r%d", right, left)
	case op == opLoadCode:
		return fmt.Sprintf("lwi r%d, r%d", right, left)
	case op == opLoadLow:
		return fmt.Sprintf("lw r%d, %d", in.register(), int8(in))
	case op == opLoadHigh:
		return fmt.Sprintf("lhi r%d, 0x%04X", in.register(), in.highByte())
	case op == opMov && left != right:
		return fmt.Sprintf("mov r%d, r%d", right, left)
	case unaryNames[op] != "" && left == right:
		return fmt.Sprintf("%s r%d", unaryNames[op], right)
	case unaryNames[op] != "":
		return fmt.Sprintf("%s r%d, r%d", unaryNames[op], right, left)
	case binaryNames[op] != "":
		return fmt.Sprintf("%s r%d r%d", binaryNames[op], left, right)
	case op == opCompare && left == right && zeroComparisonNames[in.condition()] != "":
		return fmt.Sprintf("%s r%d", zeroComparisonNames[in.condition()], right)
	case op == opCompare && left != right && comparisonNames[in.condition()] != "":
		return fmt.Sprintf("%s r%d r%d", comparisonNames[in.condition()], left, right)
	case op == opBranch:
		return fmt.Sprintf("b r%d %s", in.register(), target())
	case op == opJump:
		return "j " + target()
	case op == opJumpRegister && in.signedByte() == 0:
		return fmt.Sprintf("j r%d", in.register())
	case op == opJumpRegister:
		return fmt.Sprintf("j r%d %+d", in.register(), int8(in))
	case op == opJumpHigh:
		return fmt.Sprintf("jhi r%d 0x%04X", in.register(), in.highByte())
	}
	return fmt.Sprintf(".word 0x%04X", uint16(in))
}
