package tinyvm

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"botarcade/vm"
)

// randomCode favours few registers, short jumps and the idioms that are fused,
// so that programs loop, and land in the middle of groups.
func randomCode(random *rand.Rand) []uint16 {
	var words []uint16
	emit := func(ins ...instruction) {
		for _, in := range ins {
			words = append(words, uint16(in))
		}
	}
	register := func() uint8 { return uint8(random.IntN(4) * 5) }
	length := 8 + random.IntN(40)
	relative := func(op opcode, in instruction) instruction {
		if offset := random.IntN(length) - len(words); offset > 1 {
			return in | instruction(offset-2)
		} else if offset < 0 {
			return in | instruction(backwardBit(op)|(-1-offset))
		}
		return in
	}
	// Most instructions write the same register as the one before.
	for to := register(); len(words) < length; {
		if random.IntN(3) == 0 {
			to = register()
		}
		switch roll := random.IntN(100); {
		case roll < 10:
			emit(withByte(opLoadLow, to, uint8(random.IntN(length)-2)))
		case roll < 14:
			emit(withByte(opLoadLow, to, uint8(random.Uint32())), withByte(opLoadHigh, to, uint8(random.Uint32())))
		case roll < 16:
			emit(withByte(opLoadHigh, to, uint8(random.Uint32())))
		case roll < 38:
			emit(withRegisters([]opcode{opMov, opIncr, opDecr, opAdd}[random.IntN(4)], register(), to))
		case roll < 54:
			emit(withRegisters(opDecr+opcode(random.IntN(22))<<8, register(), to))
		case roll < 66:
			emit(withRegisters([]opcode{opStore, opLoad, opLoad, opLoadCode, opAnd}[random.IntN(5)], register(), to))
		case roll < 77:
			emit(comparisonWord(condition(random.IntN(16)), register(), to))
		case roll < 92:
			emit(relative(opBranch, withByte(opBranch, to, 0)))
		case roll < 95:
			emit(relative(opJump, instruction(opJump)))
		case roll < 96:
			emit(withByte(opLoadLow, to, uint8(random.IntN(length))), withByte(opJumpRegister+opcode(random.IntN(2))<<12, to, uint8(random.IntN(3)-1)))
		case roll < 99:
			emit(instruction(opYield) + instruction(random.IntN(4)))
		default:
			emit(instruction(random.Uint32()))
		}
	}
	emit(relative(opJump, instruction(opJump)))
	return words
}

func randomCPU(random *rand.Rand) *CPU {
	origin := uint16(0)
	if random.IntN(50) == 0 {
		origin -= uint16(random.IntN(8))
	}
	c := New(programOf(origin, randomCode(random)), random.Uint64())
	c.clock = random.Uint64() >> random.IntN(64)
	for i := range c.registers {
		c.registers[i] = []uint16{0, 1, 0x7FFF, 0x8000, 0xFFFF, uint16(random.Uint32())}[random.IntN(6)]
	}
	return c
}

func sameState(a, b *CPU) bool {
	return a.registers == b.registers && a.atStart == b.atStart && a.pc == b.pc && a.last == b.last &&
		a.clock == b.clock && a.rng == b.rng && a.Progress() == b.Progress() &&
		a.data.places == b.data.places && slices.Equal(a.data.written, b.data.written)
}

func describe(c *CPU) string {
	return fmt.Sprintf("%+v, pc %04X after %04X, clock %d, registers %04X, data %s", c.Progress(), c.pc, c.last, c.clock, c.registers, nonZero(c.data.flatten()))
}

func TestCPU_RunEqualsStepAtEveryBudget(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	seen := map[action]bool{}
	for trial := range 1500 {
		start := randomCPU(random)
		for _, g := range start.program.groups[:min(64, len(start.program.groups))] {
			seen[g.action] = true
		}
		for budget := range uint64(70) {
			fast, plain := start.Fork(), start.Fork()
			fast.BeginTurn(budget)
			plain.BeginTurn(budget)
			fast.Run(1 << 63)
			stepTimes(plain, budget)
			if !sameState(fast, plain) {
				t.Fatalf("trial %d, budget %d: %s\n Run: %s\nStep: %s", trial, budget, nonZero(start.program.code[:]), describe(fast), describe(plain))
			}
		}
	}
	for a := range doJumpHigh + 1 {
		if !seen[a] {
			t.Errorf("no random program has action %d", a)
		}
	}
}

func TestCPU_RunEqualsStepOverTurns(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 3000 {
		fast := randomCPU(random)
		plain := fast.Fork()
		for range 12 {
			if fast.status != vm.Running {
				limit, argument := random.Uint64N(2000), uint16(random.Uint32())
				fast.BeginTurn(limit, argument)
				plain.BeginTurn(limit, argument)
			}
			n := random.Uint64N(300)
			fast.Run(n)
			stepTimes(plain, n)
			if !sameState(fast, plain) {
				t.Fatalf("trial %d: %s\n Run: %s\nStep: %s", trial, nonZero(fast.program.code[:]), describe(fast), describe(plain))
			}
		}
	}
}

// This is how a debugger steps back: it runs an earlier clone forward.
func TestCPU_CloneIsUntouchedByItsOriginal(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for trial := range 1000 {
		original := randomCPU(random)
		original.BeginTurn(1000)
		reference := original.Fork()
		before := random.Uint64N(200)
		original.Run(before)
		clone := original.Fork()
		original.Run(500)
		stepTimes(reference, before)
		if !sameState(clone, reference) {
			t.Fatalf("trial %d: running the original changed its clone", trial)
		}
		clone.Run(500)
		if !sameState(clone, original) {
			t.Fatalf("trial %d: the clone did not catch up with its original", trial)
		}
	}
}

func TestDecode_FusesIdioms(t *testing.T) {
	for source, cost := range map[string]uint8{
		"lw r1, 0x1234|and r2 r1":                3,
		"lw r1, 5|add r2 r1|lw r1, r1":           3,
		"incr r4|lw r5, 1000|blt r4 r5 +3|yield": 5,
		"add r1 r2|sw r2, r3|j +2|yield":         3,
		"decr r1|b r1 +2|yield":                  2,
	} {
		if got := mustAssemble(t, source+"|yield|yield").groups[0].nextCost; got != cost {
			t.Errorf("%s: the first group holds %d instructions, want %d", source, got, cost)
		}
	}
}
