package tinyvm

import (
	"math/bits"

	"botarcade/vm"
)

// maxFastRun keeps a count of instructions within an int on any platform.
const maxFastRun = 1 << 30

// Run has the effect of n calls of Step.
func (c *CPU) Run(n uint64) {
	end := c.steps + min(n, c.limit-c.steps)
	for c.status == vm.Running && c.steps < end {
		// A group is all or nothing, so the last few instructions are stepped.
		if left := end - c.steps; left > maxGroupCost && int(c.pc) < len(c.program.groups) {
			c.runFast(int(min(left-maxGroupCost, maxFastRun)))
		}
		c.Step()
	}
}

// runFast runs groups until allowed instructions are used, which the last group
// may exceed, or until one needs Step. It calls no function, which would make
// the compiler keep the loop's variables on the stack.
func (c *CPU) runFast(allowed int) {
	// A byte indexes this without a bounds check.
	var r [256]uint16
	copy(r[:], c.registers[:])
	g, left := &c.program.groups[c.pc], allowed
	var done uint8 // instructions of g that ran before it had to stop

loop:
	for left > 0 {
		if g.leadCost != 0 {
			r[g.before.to] = r[g.before.x] + r[g.before.y] + g.before.constant
		}
		switch g.action {
		case doStep:
			break loop
		case doNothing:
		case doSum:
			r[g.to] = r[g.x] + r[g.y] + g.constant
		case doStore:
			i := c.data.index(r[g.x])
			if i >= uint(len(c.data.written)) {
				done = g.leadCost
				break loop
			}
			c.data.written[i] = r[g.y]
		case doLoad:
			r[g.to] = c.data.load(r[g.x] + r[g.y] + g.constant)
		case doLoadCode:
			r[g.to] = uint16(c.program.code[r[g.x]+r[g.y]+g.constant])
		case doLoadHigh:
			r[g.to] = g.constant | r[g.to]&0xFF
		case doTime:
			now := c.clock + uint64(allowed-left) + uint64(g.leadCost)
			r[0], r[1], r[2], r[3] = uint16(now>>48), uint16(now>>32), uint16(now>>16), uint16(now)
		case doNot:
			r[g.to] = ^r[g.x]
		case doPopcnt:
			r[g.to] = uint16(onesInByte[uint8(r[g.x])] + onesInByte[r[g.x]>>8])
		case doClz:
			r[g.to] = uint16(bits.LeadingZeros16(r[g.x]))
		case doCtz:
			r[g.to] = uint16(bits.TrailingZeros16(r[g.x]))
		case doRnd:
			r[g.to] = c.rng.upTo(r[g.x])
		case doSub:
			r[g.to] = r[g.x] - (r[g.y] + g.constant)
		case doMul:
			r[g.to] = r[g.x] * (r[g.y] + g.constant)
		case doMulh:
			r[g.to] = multiplyHigh(r[g.x], r[g.y]+g.constant)
		case doDivu:
			r[g.to] = divideUnsigned(r[g.x], r[g.y]+g.constant)
		case doDivs:
			r[g.to] = divideSigned(r[g.x], r[g.y]+g.constant)
		case doModu:
			r[g.to] = remainderUnsigned(r[g.x], r[g.y]+g.constant)
		case doMods:
			r[g.to] = remainderSigned(r[g.x], r[g.y]+g.constant)
		case doAnd:
			r[g.to] = r[g.x] & (r[g.y] + g.constant)
		case doOr:
			r[g.to] = r[g.x] | (r[g.y] + g.constant)
		case doXor:
			r[g.to] = r[g.x] ^ (r[g.y] + g.constant)
		case doSl:
			r[g.to] = r[g.x] << (r[g.y] + g.constant)
		case doSrl:
			r[g.to] = r[g.x] >> (r[g.y] + g.constant)
		case doSra:
			r[g.to] = uint16(int16(r[g.x]) >> (r[g.y] + g.constant))
		case doCompare:
			r[g.to] = truth(g.condition.holds(r[g.x], r[g.y]+g.constant))
		case doBranch:
			if r[g.x] != 0 {
				goto taken
			}
		case doLoadBranch:
			value := c.data.load(r[g.x] + r[g.y] + g.constant)
			r[g.to] = value
			if value != 0 {
				goto taken
			}
		case doAndBranch:
			value := r[g.x] & (r[g.y] + g.constant)
			r[g.to] = value
			if value != 0 {
				goto taken
			}
		case doLessBranch:
			if r[g.x] < r[g.y]+g.constant {
				goto holds
			}
			r[g.to] = uint16(g.condition ^ 1)
		case doGreaterBranch:
			if r[g.x] > r[g.y]+g.constant {
				goto holds
			}
			r[g.to] = uint16(g.condition ^ 1)
		case doLessSignedBranch:
			if int16(r[g.x]) < int16(r[g.y]+g.constant) {
				goto holds
			}
			r[g.to] = uint16(g.condition ^ 1)
		case doGreaterSignedBranch:
			if int16(r[g.x]) > int16(r[g.y]+g.constant) {
				goto holds
			}
			r[g.to] = uint16(g.condition ^ 1)
		case doEqualBranch:
			if r[g.x] == r[g.y]+g.constant {
				goto holds
			}
			r[g.to] = uint16(g.condition ^ 1)
		case doJumpRegister, doJumpHigh:
			target := r[g.x] + g.constant
			if g.action == doJumpHigh {
				target = r[g.x]&0xFF | g.constant
			}
			if int(target) >= len(c.program.groups) || c.program.code[target] == 0 {
				done = g.leadCost
				break loop
			}
			g, left = &c.program.groups[target], left-int(g.nextCost)
			continue
		}
		g, left = g.next, left-int(g.nextCost)
		continue
	holds:
		r[g.to] = uint16(g.condition)
	taken:
		g, left = g.taken, left-int(g.takenCost)
	}

	copy(c.registers[:], r[:])
	c.pc = g.address + uint16(done)
	used := uint64(allowed-left) + uint64(done)
	c.steps += used
	c.clock += used
}

// onesInByte stands in for bits.OnesCount16, which hides a function call on
// processors without the instruction.
var onesInByte = func() (ones [256]uint8) {
	for i := range ones {
		ones[i] = uint8(bits.OnesCount(uint(i)))
	}
	return ones
}()
