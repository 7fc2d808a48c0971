package gcc

import (
	"fmt"

	"botarcade/vm"
)

// auditInterval is the number of instructions between tests of the memory limit.
const auditInterval = 1 << 16

// Step executes one instruction, and reports whether it was BRK. An instruction
// that faults leaves the stacks as they were, for a person to look at.
func (m *Machine) Step() (trap bool) {
	if m.status != vm.Running {
		return false
	}
	m.heap.thaw()
	in := m.program.code[m.pc]
	m.steps++
	if m.steps%auditInterval == 0 {
		m.directSlots = 0
	}
	next := m.execute(in)
	switch {
	case m.status != vm.Running:
	case !m.program.holds(next):
		m.fail("bad address: %s leads outside the program", in)
	case m.steps%auditInterval == 0 && !m.fits(0):
		m.failMemory()
	case m.steps >= m.rules.Limit:
		m.status, m.fault = vm.OutOfTime, fmt.Sprintf("out of time: no result after %d instructions", m.steps)
	default:
		m.pc = next
	}
	return in.Op == BRK
}

func (m *Machine) fail(format string, args ...any) {
	m.status, m.fault = vm.Faulted, fmt.Sprintf(format, args...)
}

func (m *Machine) failMemory() { m.fail("out of memory: more than %d cells are in use", m.capacity) }

// execute returns the address of the next instruction.
func (m *Machine) execute(in Instruction) int {
	switch in.Op {
	case LDC:
		m.push(Int(in.A))
	case LD:
		if address, ok := m.slot(in); ok {
			m.push(m.heap.words[address])
		}
	case ST:
		if address, ok := m.slot(in); ok && m.has(in, 1) {
			m.heap.store(address, m.pop())
		}
	case ADD, SUB, MUL, DIV, CEQ, CGT, CGTE:
		m.calculate(in)
	case ATOM:
		if m.has(in, 1) {
			m.push(truth(m.pop().isInt()))
		}
	case CONS:
		if m.has(in, 2) {
			m.reserve(2)
			cdr, car := m.pop(), m.pop()
			m.push(m.Cons(car, cdr))
		}
	case CAR, CDR:
		if m.has(in, 1) && m.expect(in, m.peek(0), pairAt(0)) {
			m.push(m.heap.words[m.pop().address()+uint32(in.Op-CAR)])
		}
	case LDF:
		m.reserve(1)
		m.push(closureAt(min(uint32(in.A), MaxInstructions), m.newFrame(m.env, nil)))
	case DUM:
		m.dummy(uint32(in.A))
	case DBUG:
		if m.has(in, 1) {
			m.trace(m.pop())
		}
	case STOP:
		m.stop()
	case SEL, TSEL:
		return m.branch(in)
	case JOIN:
		return m.join()
	case AP, TAP, RAP, TRAP:
		return m.apply(in)
	case RTN:
		return m.leave()
	}
	return m.pc + 1
}

func (m *Machine) push(v Value)     { m.stack = append(m.stack, v) }
func (m *Machine) peek(n int) Value { return m.stack[len(m.stack)-1-n] }

func (m *Machine) pop() Value {
	v := m.peek(0)
	m.stack = m.stack[:len(m.stack)-1]
	return v
}

// has faults unless the data stack holds n values.
func (m *Machine) has(in Instruction, n int64) bool {
	if int64(len(m.stack)) < n {
		m.fail("empty stack: %s takes %d from the data stack, which holds %d", in, n, len(m.stack))
		return false
	}
	return true
}

// expect faults unless v is of the same kind as like.
func (m *Machine) expect(in Instruction, v, like Value) bool {
	switch language := m.program.language; {
	case min(v.tag(), closureTag) == like.tag():
		return true
	case language != nil:
		m.fail("%s", language.ExplainOperand(m.pc, in.Op, m.phraseOf(v)))
	default:
		m.fail("tag mismatch: %s needs %s, not %s: %s", in, like.kind(), v.kind(), m.Format(v))
	}
	return false
}

func (m *Machine) failSlot(in Instruction, size uint32) {
	scope := m.program.scopeAt(m.pc)
	for outward := in.A; outward > 0 && scope != nil; outward-- {
		scope = scope.Parent
	}
	if language := m.program.language; language != nil && scope != nil {
		m.fail("%s", language.ExplainSlot(scope, int(in.B)))
	} else {
		m.fail("frame mismatch: %s reaches a frame of size %d", in, size)
	}
}

// slot returns the address that an LD or ST names.
func (m *Machine) slot(in Instruction) (address uint32, ok bool) {
	var frame uint32
	if in.A > maxFusedDepth {
		frame = m.heap.distantAncestor(m.env, uint32(in.A))
	} else {
		frame = m.ancestor(m.env, int(in.A))
	}
	switch view := m.viewFrame(frame); {
	case frame == noFrame:
		m.fail("frame mismatch: %s goes beyond the outermost frame", in)
	case !view.filled:
		m.fail("frame mismatch: %s reaches a frame that RAP has not filled yet", in)
	case uint32(in.B) >= view.slots:
		m.failSlot(in, view.slots)
	default:
		return view.first + uint32(in.B), true
	}
	return 0, false
}

func (m *Machine) calculate(in Instruction) {
	if !m.has(in, 2) || !m.expect(in, m.peek(1), Int(0)) || !m.expect(in, m.peek(0), Int(0)) {
		return
	}
	if in.Op == DIV && m.peek(0) == 0 {
		m.fail("division by zero")
		return
	}
	y, x := int32(m.pop()), int32(m.pop())
	switch in.Op {
	case ADD:
		m.push(Int(x + y))
	case SUB:
		m.push(Int(x - y))
	case MUL:
		m.push(Int(x * y))
	case DIV:
		m.push(Int(floorDivide(x, y)))
	case CEQ:
		m.push(truth(x == y))
	case CGT:
		m.push(truth(x > y))
	case CGTE:
		m.push(truth(x >= y))
	}
}

func (m *Machine) branch(in Instruction) int {
	if !m.has(in, 1) || !m.expect(in, m.peek(0), Int(0)) {
		return 0
	}
	if in.Op == SEL {
		m.control = append(m.control, joinLink(uint32(m.pc+1)))
		m.joins++
	}
	if m.pop() == 0 {
		return int(in.B)
	}
	return int(in.A)
}

func (m *Machine) join() int {
	l := m.control[len(m.control)-1]
	if !l.isJoin() {
		m.fail("control mismatch: JOIN has no SEL to go back to")
		return 0
	}
	m.control = m.control[:len(m.control)-1]
	m.joins--
	return l.code()
}

func (m *Machine) apply(in Instruction) int {
	if !m.has(in, int64(in.A)+1) || !m.expect(in, m.peek(0), closureAt(0, 0)) {
		return 0
	}
	m.reserve(1 + uint32(in.A))
	closure, base := m.peek(0), len(m.stack)-1-int(in.A)
	args, home := m.stack[base:len(m.stack)-1], m.heap.words[closure.address()].address()
	caller := m.env
	switch {
	case in.Op == AP || in.Op == TAP:
		m.env = m.newFrame(home, args)
	case m.canFill(in, home):
		m.fill(args)
		caller = m.heap.words[home].address()
	default:
		return 0
	}
	m.stack = m.stack[:base]
	if in.Op == AP || in.Op == RAP {
		m.control = append(m.control, returnLink(uint32(m.pc+1), caller))
	}
	return closure.code()
}

// canFill faults unless RAP or TRAP may fill the frame that its closure holds.
func (m *Machine) canFill(in Instruction, frame uint32) bool {
	switch view := m.viewFrame(m.env); {
	case view.filled:
		m.fail("frame mismatch: %s needs the current frame to come from DUM", in)
	case view.slots != uint32(in.A):
		m.fail("frame mismatch: %s follows DUM %d", in, view.slots)
	case frame != m.env:
		m.fail("frame mismatch: the closure of %s was not made in the current frame", in)
	default:
		return true
	}
	return false
}

func (m *Machine) leave() int {
	l := m.control[len(m.control)-1]
	switch {
	case l == stopLink:
		m.stop()
	case l.isJoin():
		m.fail("control mismatch: RTN inside a SEL that has had no JOIN")
	default:
		m.control, m.env = m.control[:len(m.control)-1], l.frame()
	}
	return l.code()
}

func (m *Machine) stop() {
	switch {
	case len(m.stack) == 0:
		m.fail("empty stack: the program stopped without a result")
		return
	case !m.fits(0):
		m.failMemory()
		return
	}
	m.status = vm.Finished
	if m.rules.Check != nil {
		if err := m.rules.Check(m, m.peek(0)); err != nil {
			m.fail("bad result: %v", err)
		}
	}
}

func (m *Machine) trace(v Value) {
	if m.keepMessage(v) {
		return
	}
	if len(m.traces) == maxTraces {
		m.unrecorded++
		return
	}
	m.traces = append(m.traces, Trace{m.pc, m.Format(v)})
}
