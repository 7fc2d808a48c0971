package tinyvm

import "botarcade/vm"

// needlessReach is the distance below which a long branch draws a warning. It is
// ten short of a plain branch's reach, so that small edits do not flip the advice.
const needlessReach = 118

func comparisonWord(c condition, left, right uint8) instruction {
	return withRegisters(opCompare, left, right) | instruction(c)<<8
}

// compare takes one register, to compare with zero, or two.
func (a *assembler) compare(c condition, operands []token) {
	left, right := a.register(operands[0]), a.register(operands[len(operands)-1])
	if len(operands) == 2 && left == right {
		a.fail(operands[1], "a register named twice is compared with zero; eqz, nez, ltsz, lesz, gtsz and gesz say so")
	}
	a.emit(comparisonWord(c, left, right))
}

// test emits what leaves a register non-zero if c holds, and returns that register.
func (a *assembler) test(c condition, registers []token) uint8 {
	left, right := a.register(registers[0]), a.register(registers[len(registers)-1])
	if len(registers) == 2 && left == right && !a.failed {
		a.warnAt(a.posOf(registers[1]), "a register named twice is compared with zero, not with itself")
	}
	if len(registers) == 2 || c != less|greater {
		a.emit(comparisonWord(c, left, right))
	}
	return right
}

func (a *assembler) branch(c condition, operands []token) {
	last := len(operands) - 1
	register := a.test(c, operands[:last])
	a.resolveBranch(a.emit(withByte(opBranch, register, 0)), operands[last], 0, false)
}

// longBranch branches over a jump when c does not hold.
func (a *assembler) longBranch(c condition, operands []token) {
	last := len(operands) - 1
	a.emit(withByte(opBranch, a.test(c.negated(), operands[:last]), 0))
	a.resolveBranch(a.emit(instruction(opJump)), operands[last], 0, true)
}

func (a *assembler) jump(operands []token) {
	target, extra := operands[0], 0
	if len(operands) == 2 {
		extra = a.number(operands[1])
	}
	if _, ok := parseRegister(target.text); ok {
		if extra < -128 || extra > 127 {
			a.fail(operands[1], "a jump to a register adds from -128 to 127, not %d", extra)
		}
		a.emit(withByte(opJumpRegister, a.register(target), uint8(extra)))
		return
	}
	if len(operands) == 2 && !isLabel(target) {
		a.fail(target, "expected a register or a label before the number, not %s", target)
	}
	a.resolveBranch(a.emit(instruction(opJump)), target, extra, false)
}

func (a *assembler) jumpHigh(operands []token) {
	register, base := a.register(operands[0]), a.number(operands[1])
	if base < 0 || base&0xFF != 0 {
		a.fail(operands[1], "jhi takes a multiple of 0x100, from 0 to 0xFF00")
	}
	a.emit(withByte(opJumpHigh, register, uint8(base>>8)))
}

// resolveBranch completes the branch or jump at address from. Its target is an offset, or
// a label plus extra.
func (a *assembler) resolveBranch(from uint16, target token, extra int, long bool) {
	pos := a.posOf(target)
	if isLabel(target) {
		a.refer(target, func(address uint16) {
			a.setDistance(from, int(int16(address+uint16(extra)-from)), long, pos)
		})
		return
	}
	if offset, err := parseNumber(target.text); err != nil {
		a.fail(target, "expected a label such as _loop or an offset such as -3, not %s", target)
	} else if !a.failed {
		a.setDistance(from, offset, long, pos)
	}
}

func (a *assembler) setDistance(from uint16, offset int, long bool, pos vm.Pos) {
	op := a.code[from].opcode()
	backward := backwardBit(op)
	switch {
	case offset == 0:
		a.errorAt(pos, "a jump cannot lead to itself; put an instruction such as nop in the loop")
	case offset == 1:
		a.errorAt(pos, "a jump cannot lead to the very next word; leave it out")
	case offset < -backward || offset > backward+1:
		advice := "load the address with lla and jump to that register"
		if op == opBranch {
			advice = "use the long form, which starts with lb"
		}
		a.errorAt(pos, "this reaches from %d to %+d words, not %+d; %s", -backward, backward+1, offset, advice)
	case offset < 0:
		a.code[from] |= instruction(backward | (-1 - offset))
	default:
		a.code[from] |= instruction(offset - 2)
	}
	if long && -needlessReach < offset && offset <= needlessReach {
		a.warnAt(pos, "a plain branch would reach these %+d words; drop the l", offset)
	}
}
