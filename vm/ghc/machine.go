package ghc

import (
	"fmt"
	"slices"

	"botarcade/vm"
)

var _ vm.Machine = (*Machine)(nil)

// Ports is what an interrupt may read and change.
type Ports struct {
	A, B uint8
	// Out is the machine's answer for this turn.
	Out uint8
}

// Host serves INT 0 to INT 7. It must answer alike for as long as a turn's
// machine or any clone of it runs.
type Host interface {
	Interrupt(service uint8, in Ports) Ports
}

// traceService is the interrupt that reports the registers.
const traceService = 8

// maxTraces bounds the output of a turn.
const maxTraces = 32

// Trace is the output of one INT 8.
type Trace struct {
	Address   uint8
	Registers [8]uint8
}

func (t Trace) String() string {
	r := t.Registers
	return fmt.Sprintf("PC=%d A=%d B=%d C=%d D=%d E=%d F=%d G=%d H=%d", t.Address, r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7])
}

// Memory and registers share one array, so that an operand is an index.
const (
	memorySize = 256
	registerA  = memorySize
	registerB  = registerA + 1
	cellCount  = memorySize + 8
)

// Machine is one CPU. Assigning it makes an independent copy.
type Machine struct {
	program *Program
	host    Host
	// traces is never written in place.
	traces     []Trace
	unrecorded uint16
	steps      uint16
	status     vm.Status
	pc, out    uint8
	cells      [cellCount]uint8

	registersAtStart [8]uint8
	outAtStart       uint8
}

// New returns an idle machine whose registers and memory are 0.
func New(program *Program) Machine {
	return Machine{program: program, status: vm.Finished}
}

// Start begins a turn, in which Out stays out unless an interrupt changes it.
func (m *Machine) Start(host Host, out uint8) {
	m.host, m.out, m.outAtStart = host, out, out
	m.traces, m.unrecorded, m.steps, m.pc, m.status = nil, 0, 0, 0, vm.Running
	m.registersAtStart = [8]uint8(m.cells[registerA:])
	if m.program.Len() == 0 {
		m.end(vm.Finished)
	}
}

// Out returns the answer so far. It stands even if the turn fails.
func (m *Machine) Out() uint8 { return m.out }

// Traces returns the first INT 8 outputs of the turn.
func (m *Machine) Traces() []Trace { return m.traces }

func (m *Machine) end(status vm.Status) { m.status, m.host = status, nil }

// Step executes one instruction, and reports whether it was INT 8.
func (m *Machine) Step() (trap bool) {
	if m.status != vm.Running {
		return false
	}
	in := m.program.code[m.pc]
	m.steps++
	next := m.execute(in)
	if next == m.pc {
		next++
	}
	switch {
	case m.status != vm.Running:
	case int(next) >= m.program.Len():
		m.end(vm.Finished)
	case m.steps == TurnLimit:
		m.end(vm.OutOfTime)
	default:
		m.pc = next
	}
	return in.Op == INT && in.Operands[0].Value == traceService
}

// execute returns the PC as the instruction leaves it.
func (m *Machine) execute(in Instruction) uint8 {
	operands := in.Operands
	switch in.Op {
	case HLT:
		m.end(vm.Finished)
	case INT:
		m.interrupt(operands[0].Value)
	case JLT, JEQ, JGT:
		x, y := m.read(operands[1]), m.read(operands[2])
		if in.Op == JLT && x < y || in.Op == JEQ && x == y || in.Op == JGT && x > y {
			return operands[0].Value
		}
	case INC:
		*m.cell(operands[0])++
	case DEC:
		*m.cell(operands[0])--
	default:
		if operands[0] == (Operand{Register, pcRegister}) {
			return m.read(operands[1])
		}
		m.combine(in.Op, m.cell(operands[0]), m.read(operands[1]))
	}
	return m.pc
}

func (m *Machine) combine(op Op, dest *uint8, src uint8) {
	switch op {
	case MOV:
		*dest = src
	case ADD:
		*dest += src
	case SUB:
		*dest -= src
	case MUL:
		*dest *= src
	case DIV:
		if src == 0 {
			m.end(vm.Faulted)
			return
		}
		*dest /= src
	case AND:
		*dest &= src
	case OR:
		*dest |= src
	case XOR:
		*dest ^= src
	}
}

func (m *Machine) read(o Operand) uint8 {
	switch {
	case o.Mode == Constant:
		return o.Value
	case o == Operand{Register, pcRegister}:
		return m.pc
	}
	return *m.cell(o)
}

func (m *Machine) cell(o Operand) *uint8 {
	switch o.Mode {
	case Register:
		return &m.cells[registerA+int(o.Value)]
	case Indirect:
		return &m.cells[m.cells[registerA+int(o.Value)]]
	}
	return &m.cells[o.Value]
}

func (m *Machine) interrupt(service uint8) {
	switch {
	case service != traceService:
		ports := m.host.Interrupt(service, Ports{m.cells[registerA], m.cells[registerB], m.out})
		m.cells[registerA], m.cells[registerB], m.out = ports.A, ports.B, ports.Out
	case len(m.traces) == maxTraces:
		m.unrecorded++
	default:
		m.traces = append(slices.Clip(m.traces), Trace{m.pc, [8]uint8(m.cells[registerA:])})
	}
}

// Clone returns an independent copy.
func (m *Machine) Clone() vm.Machine {
	clone := *m
	return &clone
}

// Listing maps addresses to source.
func (m *Machine) Listing() *vm.Listing { return m.program.listing }

// Progress tells where the machine stands in its turn.
func (m *Machine) Progress() vm.Progress {
	return vm.Progress{Status: m.status, PC: int(m.pc), Steps: uint64(m.steps), Limit: TurnLimit}
}

// Fault is the cause of a turn that was cut short.
func (m *Machine) Fault() string {
	switch m.status {
	case vm.Faulted:
		return "division by zero"
	case vm.OutOfTime:
		return "out of time: no HLT within 1024 instructions"
	}
	return ""
}
