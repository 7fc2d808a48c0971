// Package tinyvm is the TinyVM CPU, with its assembler and disassembler.
//
// The machine has sixteen 16-bit registers, a 64-bit clock, and separate code
// and data memories of 65,536 words. One word is one instruction, and costs one
// tick. A program runs in turns: each ends at a yield, at an illegal word or
// when its budget is spent, and the next resumes with everything as it was left.
//
// [CPU.Step] is the definition of the machine. [CPU.Run] reaches the same states
// through groups of instructions that are decoded once for each [Program].
package tinyvm

import "math/bits"

const (
	memoryWords   = 1 << 16
	registerCount = 16
)

// opcode is an instruction word with its operands cleared.
type opcode uint16

const (
	opIllegal opcode = 0x0000

	opYield opcode = 0x102A
	opCPUID opcode = 0x102B
	opDebug opcode = 0x102C
	opTime  opcode = 0x102D

	opStore    opcode = 0x2000
	opLoad     opcode = 0x2100
	opLoadCode opcode = 0x2200
	opLoadLow  opcode = 0x3000
	opLoadHigh opcode = 0x4000

	opDecr   opcode = 0x5800
	opIncr   opcode = 0x5900
	opNot    opcode = 0x5A00
	opPopcnt opcode = 0x5B00
	opClz    opcode = 0x5C00
	opCtz    opcode = 0x5D00
	opRnd    opcode = 0x5E00
	opMov    opcode = 0x5F00

	opAdd  opcode = 0x6000
	opSub  opcode = 0x6100
	opMul  opcode = 0x6200
	opMulh opcode = 0x6300
	opDivu opcode = 0x6400
	opDivs opcode = 0x6500
	opModu opcode = 0x6600
	opMods opcode = 0x6700
	opAnd  opcode = 0x6800
	opOr   opcode = 0x6900
	opXor  opcode = 0x6A00
	opSl   opcode = 0x6B00
	opSrl  opcode = 0x6C00
	opSra  opcode = 0x6D00

	opCompare      opcode = 0x8000
	opBranch       opcode = 0x9000
	opJump         opcode = 0xA000
	opJumpRegister opcode = 0xB000
	opJumpHigh     opcode = 0xC000
)

// The assembler's spellings of "do nothing" and "stop here".
const (
	nopWord = instruction(opMov)
	illWord = instruction(0xFFFF)
)

// instruction is a word of code memory.
type instruction uint16

func (in instruction) opcode() opcode {
	word := opcode(in)
	switch class, function := word&0xF000, word&0xFF00; {
	case word >= opYield && word <= opTime:
		return word
	case function >= opStore && function <= opLoadCode, function >= opDecr && function <= opSra:
		return function
	case class == opLoadLow, class == opLoadHigh, class >= opCompare && class <= opJumpHigh:
		return class
	}
	return opIllegal
}

// register is the register of an instruction that has an immediate byte.
func (in instruction) register() uint8 { return uint8(in>>8) & 15 }

// left and right are the registers of an instruction that has two. Only right is ever written.
func (in instruction) left() uint8  { return uint8(in>>4) & 15 }
func (in instruction) right() uint8 { return uint8(in) & 15 }

func (in instruction) signedByte() uint16 { return uint16(int8(in)) }
func (in instruction) highByte() uint16   { return uint16(in) << 8 }

func (in instruction) condition() condition { return condition(in>>8) & 15 }

// offset is how far a branch or a relative jump leads from its own address.
func (in instruction) offset() int {
	sign := backwardBit(in.opcode())
	distance := int(in) & (sign - 1)
	if int(in)&sign != 0 {
		return -1 - distance
	}
	return 2 + distance
}

// backwardBit is the sign of an offset; the bits below it hold the distance.
func backwardBit(op opcode) int {
	if op == opBranch {
		return 0x80
	}
	return 0x800
}

// condition is the set of outcomes for which a comparison gives 1.
type condition uint8

const (
	signed condition = 1 << iota
	greater
	equal
	less
)

func (c condition) negated() condition { return c ^ (less | equal | greater) }

func (c condition) holds(left, right uint16) bool {
	if c&signed != 0 {
		left, right = left^0x8000, right^0x8000
	}
	switch {
	case left < right:
		return c&less != 0
	case left > right:
		return c&greater != 0
	}
	return c&equal != 0
}

func truth(holds bool) uint16 {
	if holds {
		return 1
	}
	return 0
}

func multiplyHigh(left, right uint16) uint16 {
	return uint16(uint32(left) * uint32(right) >> 16)
}

func divideUnsigned(left, right uint16) uint16 {
	if right == 0 {
		return 0xFFFF
	}
	return left / right
}

func divideSigned(left, right uint16) uint16 {
	if right == 0 {
		return 0x7FFF
	}
	return uint16(int16(left) / int16(right))
}

func remainderUnsigned(left, right uint16) uint16 {
	if right == 0 {
		return 0
	}
	return left % right
}

func remainderSigned(left, right uint16) uint16 {
	if right == 0 {
		return 0
	}
	return uint16(int16(left) % int16(right))
}

// rng is a SplitMix64 generator. Replays depend on its exact output.
type rng uint64

// upTo draws from 0 to most, inclusive.
func (d *rng) upTo(most uint16) uint16 {
	*d += 0x9E3779B97F4A7C15
	z := uint64(*d)
	z = (z ^ z>>30) * 0xBF58476D1CE4E5B9
	z = (z ^ z>>27) * 0x94D049BB133111EB
	drawn, _ := bits.Mul64(z^z>>31, uint64(most)+1)
	return uint16(drawn)
}
