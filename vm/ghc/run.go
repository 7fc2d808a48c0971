package ghc

import "botarcade/vm"

// decoded is an instruction laid out for the tuned loop.
type decoded struct {
	op Op
	// next follows the instruction, and target a jump that is taken. For INT, target is the service.
	next, target uint8
	x, y         access
}

// access reads an operand without a branch on its mode, but for indirection.
type access struct {
	index          uint16
	indirect       bool
	mask, constant uint8
}

// leaveToStep stands for an instruction that ends the turn or may do so, and for rare ones.
const leaveToStep = opCount

func (p *Program) decode() {
	for address, in := range p.code {
		pc := uint8(address)
		d := decoded{op: in.Op, next: pc + 1}
		operands := in.Operands
		if len(operands) > 0 && operands[0].Mode == Literal {
			d.target, operands = operands[0].Value, operands[1:]
		}
		if len(operands) > 0 {
			d.x = accessTo(operands[0], pc)
		}
		if len(operands) > 1 {
			d.y = accessTo(operands[1], pc)
		}
		if in.Op == MOV && operands[0] == (Operand{Register, pcRegister}) {
			d.op = leaveToStep
			if d.y.mask == 0 { // a plain jump is a JEQ that always holds
				d.op, d.target, d.x = JEQ, d.y.constant, d.y
			}
		}
		isJump := d.op == JLT || d.op == JEQ || d.op == JGT
		if isJump && d.target == pc {
			d.target = d.next
		}
		if int(d.next) >= len(p.code) || isJump && int(d.target) >= len(p.code) {
			d.op = leaveToStep
		}
		p.decoded[address] = d
	}
}

func accessTo(o Operand, pc uint8) access {
	switch {
	case o.Mode == Constant:
		return access{constant: o.Value}
	case o == Operand{Register, pcRegister}:
		return access{constant: pc}
	case o.Mode == Memory:
		return access{index: uint16(o.Value), mask: 0xff}
	}
	return access{index: registerA + uint16(o.Value), indirect: o.Mode == Indirect, mask: 0xff}
}

func (a *access) cell(cells *[cellCount]uint8) *uint8 {
	if a.indirect {
		return &cells[cells[a.index]]
	}
	return &cells[a.index]
}

// Run executes up to n instructions.
func (m *Machine) Run(n uint64) {
	for stop := uint16(min(uint64(m.steps)+min(n, TurnLimit), TurnLimit)); m.status == vm.Running && m.steps < stop; {
		m.runFast(stop - 1) // the last instruction may be the one that runs out of time
		m.Step()
	}
}

// runFast runs until steps reaches stop, or an instruction needs Step.
func (m *Machine) runFast(stop uint16) {
	code, cells, pc, steps := &m.program.decoded, &m.cells, m.pc, m.steps
loop:
	for ; steps < stop; steps++ {
		in := &code[pc]
		dest, y := in.x.cell(cells), *in.y.cell(cells)&in.y.mask|in.y.constant
		next := in.next
		switch in.op {
		case MOV:
			*dest = y
		case INC:
			*dest++
		case DEC:
			*dest--
		case ADD:
			*dest += y
		case SUB:
			*dest -= y
		case MUL:
			*dest *= y
		case DIV:
			if y == 0 {
				break loop
			}
			*dest /= y
		case AND:
			*dest &= y
		case OR:
			*dest |= y
		case XOR:
			*dest ^= y
		case JLT:
			if *dest&in.x.mask|in.x.constant < y {
				pc = in.target
				continue
			}
		case JEQ:
			if *dest&in.x.mask|in.x.constant == y {
				pc = in.target
				continue
			}
		case JGT:
			if *dest&in.x.mask|in.x.constant > y {
				pc = in.target
				continue
			}
		case INT:
			m.pc = pc
			m.interrupt(in.target)
		default:
			break loop
		}
		pc = next
	}
	m.pc, m.steps = pc, steps
}
