package tinyvm

import (
	"math/bits"

	"botarcade/vm"
)

// Step executes one instruction, and reports whether it was debug.
func (c *CPU) Step() (trap bool) {
	if c.status != vm.Running {
		return false
	}
	c.steps++
	in := c.program.code[c.pc]
	op := in.opcode()
	if op == opIllegal {
		c.status = vm.Faulted
		if in != 0 {
			c.last = c.pc
		}
		return false
	}
	c.last, c.pc = c.pc, c.execute(op, in)
	c.clock++
	if op == opYield {
		c.status = vm.Finished
	} else if c.steps == c.limit {
		c.status = vm.OutOfTime
	}
	return op == opDebug
}

// execute applies a legal instruction and returns the address of the next.
func (c *CPU) execute(op opcode, in instruction) (next uint16) {
	r := &c.registers
	left, right := r[in.left()], &r[in.right()]
	switch op {
	case opYield, opDebug:
	case opCPUID:
		r[0], r[1], r[2], r[3] = truth(r[0] == 0)<<15, 0, 0, 0
	case opTime:
		r[0], r[1], r[2], r[3] = uint16(c.clock>>48), uint16(c.clock>>32), uint16(c.clock>>16), uint16(c.clock)
	case opStore:
		c.data.writable(left)[0] = *right
	case opLoad:
		*right = c.data.load(left)
	case opLoadCode:
		*right = uint16(c.program.code[left])
	case opLoadLow:
		r[in.register()] = in.signedByte()
	case opLoadHigh:
		r[in.register()] = in.highByte() | r[in.register()]&0xFF
	case opRnd:
		*right = c.rng.upTo(left)
	case opCompare:
		against := *right
		if in.left() == in.right() {
			against = 0
		}
		*right = truth(in.condition().holds(left, against))
	case opBranch:
		if r[in.register()] != 0 {
			return c.pc + uint16(in.offset())
		}
	case opJump:
		return c.pc + uint16(in.offset())
	case opJumpRegister:
		return r[in.register()] + in.signedByte()
	case opJumpHigh:
		return in.highByte() | r[in.register()]&0xFF
	default:
		*right = calculate(op, left, *right)
	}
	return c.pc + 1
}

// calculate is the arithmetic unit. Unary functions take left.
func calculate(op opcode, left, right uint16) uint16 {
	switch op {
	case opDecr:
		return left - 1
	case opIncr:
		return left + 1
	case opNot:
		return ^left
	case opPopcnt:
		return uint16(bits.OnesCount16(left))
	case opClz:
		return uint16(bits.LeadingZeros16(left))
	case opCtz:
		return uint16(bits.TrailingZeros16(left))
	case opAdd:
		return left + right
	case opSub:
		return left - right
	case opMul:
		return left * right
	case opMulh:
		return multiplyHigh(left, right)
	case opDivu:
		return divideUnsigned(left, right)
	case opDivs:
		return divideSigned(left, right)
	case opModu:
		return remainderUnsigned(left, right)
	case opMods:
		return remainderSigned(left, right)
	case opAnd:
		return left & right
	case opOr:
		return left | right
	case opXor:
		return left ^ right
	case opSl:
		return left << right
	case opSrl:
		return left >> right
	case opSra:
		return uint16(int16(left) >> right)
	default: // opMov
		return left
	}
}
