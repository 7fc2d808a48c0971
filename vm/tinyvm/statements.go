package tinyvm

import (
	"crypto/sha256"
	"encoding/hex"
	"strings"
)

// A statement with a faulty operand still emits its words, with zero for that
// operand, so that the addresses after it, and their errors, are the true ones.

func (a *assembler) register(t token) uint8 {
	register, ok := parseRegister(t.text)
	switch {
	case ok:
		return register
	case strings.Contains(t.text, ","):
		a.fail(t, "separate these operands with a space: a comma is for instructions that write their left operand")
	case isRegister(t) && strings.ContainsFunc(t.text, isSpace):
		a.fail(t, "separate these operands with a comma: it marks an instruction that writes its left operand")
	default:
		a.fail(t, "expected a register from r0 to r15, not %s", t)
	}
	return 0
}

func (a *assembler) number(t token) int {
	value, err := parseNumber(t.text)
	if err != nil {
		a.fail(t, "%s %v", t, err)
	}
	return value
}

const notInLabels = `$%&()='"[]`

func (a *assembler) labelName(t token) string {
	switch {
	case !isLabel(t) || len(t.text) < 2:
		a.fail(t, "expected a label such as _loop, not %s", t)
	case strings.ContainsAny(t.text, notInLabels):
		a.fail(t, "a label cannot hold any of %s", notInLabels)
	}
	return t.text
}

func isLabel(t token) bool { return strings.HasPrefix(t.text, "_") }

func isRegister(t token) bool {
	return strings.HasPrefix(t.text, "r") || strings.HasPrefix(t.text, "R")
}

func withRegisters(op opcode, left, right uint8) instruction {
	return instruction(op) | instruction(left<<4|right)
}

func withByte(op opcode, register, value uint8) instruction {
	return instruction(op) | instruction(register)<<8 | instruction(value)
}

func fitsSignedByte(word uint16) bool { return uint16(int8(word)) == word }

func (a *assembler) unary(op opcode, operands []token) {
	to := a.register(operands[0])
	a.emit(withRegisters(op, a.register(operands[len(operands)-1]), to))
}

func (a *assembler) binary(op opcode, operands []token) {
	a.emit(withRegisters(op, a.register(operands[0]), a.register(operands[1])))
}

func (a *assembler) store(operands []token) { a.binary(opStore, operands) }

func (a *assembler) move(operands []token) {
	if a.register(operands[0]) == a.register(operands[1]) {
		a.fail(operands[1], "this moves a register to itself; write nop if that is meant")
	}
	a.unary(opMov, operands)
}

func (a *assembler) load(operands []token) {
	if isRegister(operands[1]) {
		a.unary(opLoad, operands)
		return
	}
	register := a.register(operands[0])
	if isLabel(operands[1]) {
		a.fail(operands[1], "lw takes a register or a number; la and lla load a label's address")
	}
	value := uint16(a.number(operands[1]))
	a.emit(withByte(opLoadLow, register, uint8(value)))
	if !fitsSignedByte(value) {
		a.emit(withByte(opLoadHigh, register, uint8(value>>8)))
	}
}

func (a *assembler) loadHigh(operands []token) {
	register, value := a.register(operands[0]), a.number(operands[1])
	if value < 0 || value > 0xFF && value&0xFF != 0 {
		a.fail(operands[1], "lhi takes one byte, written as 0xAB or as 0xAB00")
	}
	a.emit(withByte(opLoadHigh, register, uint8(value|value>>8)))
}

func (a *assembler) loadAddress(operands []token) {
	low := a.emit(withByte(opLoadLow, a.register(operands[0]), 0))
	pos := a.posOf(operands[1])
	a.refer(operands[1], func(address uint16) {
		if !fitsSignedByte(address) {
			a.errorAt(pos, "la reaches addresses from -128 to 127, but this label is at 0x%04X; use lla", address)
		}
		a.code[low] |= instruction(address & 0xFF)
	})
}

func (a *assembler) loadLongAddress(operands []token) {
	register := a.register(operands[0])
	low, high := a.emit(withByte(opLoadLow, register, 0)), a.emit(withByte(opLoadHigh, register, 0))
	a.refer(operands[1], func(address uint16) {
		a.code[low] |= instruction(address & 0xFF)
		a.code[high] |= instruction(address >> 8)
	})
}

func (a *assembler) literal(operands []token) { a.emit(instruction(a.number(operands[0]))) }

func (a *assembler) defineLabel(operands []token) {
	name := a.labelName(operands[0])
	if earlier, taken := a.labels[name]; taken {
		a.fail(operands[0], "label %s is already declared on line %d", clip(name), earlier.pos.Line)
		return
	}
	a.labels[name] = &label{name: name, address: a.pointer, pos: a.posOf(operands[0])}
	a.declared = append(a.declared, a.labels[name])
}

func (a *assembler) setOffset(operands []token) {
	t := operands[0]
	if !isLabel(t) {
		if address := a.number(t); address < 0 {
			a.fail(t, "an offset cannot be negative")
		} else if !a.failed {
			a.pointer = uint16(address)
		}
		return
	}
	earlier, known := a.labels[t.text]
	if !known {
		a.fail(t, ".offset needs a label that is declared above it, and %s is not", clip(t.text))
		return
	}
	a.pointer, earlier.used = earlier.address, true
}

func (a *assembler) assertHash(operands []token) {
	t := operands[0]
	switch digest, err := hex.DecodeString(t.text); {
	case err != nil || len(digest) != sha256.Size:
		a.fail(t, "a hash is %d hexadecimal digits", 2*sha256.Size)
	case a.hash != "":
		a.fail(t, "the hash is already asserted on line %d", a.hashPos.Line)
	default:
		a.hash, a.hashPos = t.text, a.posOf(t)
	}
}
