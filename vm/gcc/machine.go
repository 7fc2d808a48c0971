package gcc

import (
	"context"
	"math"
	"slices"

	"botarcade/vm"
)

var _ vm.Machine = (*Machine)(nil)

// Rules are the host's terms for one turn.
type Rules struct {
	// Limit is the budget of instructions, at least 1.
	Limit uint64
	// Check, if not nil, judges the result. Its error fails the turn.
	Check func(m *Machine, result Value) error
	// MessageTag, if not 0, turns each DBUG of a pair that starts with it into a Message, in place of a Trace.
	MessageTag int32
}

// Trace is the output of one DBUG.
type Trace struct {
	Address int
	Text    string
}

// maxTraces bounds the output of a turn.
const maxTraces = 64

// Machine is one coprocessor with its memory.
type Machine struct {
	registers
	program *Program
	// capacity is MaxCells, except in tests.
	capacity int
	stack    []Value
	control  []link
	kept     []keptValue
	traces   []Trace
	messages []Message

	heap      heap
	collector collector
}

type registers struct {
	pc  int
	env uint32
	// joins counts the entries of the control stack that SEL made.
	joins  int
	steps  uint64
	rules  Rules
	status vm.Status
	fault  string
	// entry is the address at which the turn began.
	entry int
	// unrecorded counts the traces beyond maxTraces.
	unrecorded int
	// largeFrames counts this turn's large DUMs, and directSlots the slots that they cleared since the last audit.
	largeFrames, directSlots int
}

type keptValue struct {
	name  string
	value Value
}

// New returns an idle machine with empty memory.
func New(program *Program) *Machine {
	m := &Machine{program: program, capacity: MaxCells, registers: registers{status: vm.Finished}}
	m.heap.init()
	return m
}

// Cons makes a pair. It leaves all other values valid.
func (m *Machine) Cons(car, cdr Value) Value {
	m.heap.thaw()
	address := m.heap.allocate(2)
	m.heap.words[address], m.heap.words[address+1] = car, cdr
	return pairAt(address)
}

// Pair returns the halves of v, if it is a pair.
func (m *Machine) Pair(v Value) (car, cdr Value, ok bool) {
	if !v.isPair() {
		return 0, 0, false
	}
	return m.heap.word(v.address()), m.heap.word(v.address() + 1), true
}

// Keep holds on to a value across turns. The inspector shows it by its name.
func (m *Machine) Keep(name string, v Value) {
	for i := range m.kept {
		if m.kept[i].name == name {
			m.kept[i].value = v
			return
		}
	}
	m.kept = append(m.kept, keptValue{name, v})
}

// Kept returns the value last kept under name, or the integer 0.
func (m *Machine) Kept(name string) Value {
	for _, k := range m.kept {
		if k.name == name {
			return k.value
		}
	}
	return 0
}

// Reset clears away a turn, and undoes its stores unless it finished. It comes
// before the arguments of the next turn are made.
func (m *Machine) Reset() {
	m.heap.thaw()
	if m.status != vm.Finished {
		m.heap.undo()
	}
	m.registers = registers{status: vm.Finished}
	m.stack, m.control, m.traces, m.messages = m.stack[:0], m.control[:0], nil, nil
	m.collectYoung() // or the turn's arguments would all grow old
	m.heap.age()
	if m.heap.backlog() > m.heap.collectAt {
		m.collectOld()
	}
}

// Start begins a turn at address 0, on a new or reset machine.
func (m *Machine) Start(rules Rules, args ...Value) {
	m.begin(0, noFrame, rules, args)
}

// Call begins a turn that applies a closure, on a reset machine.
func (m *Machine) Call(closure Value, rules Rules, args ...Value) {
	if !closure.IsClosure() || !m.program.holds(closure.code()) {
		m.begin(0, noFrame, rules, args)
		m.fail("there is no function of this program to call")
		return
	}
	m.begin(closure.code(), m.heap.word(closure.address()).address(), rules, args)
}

func (m *Machine) begin(address int, parent uint32, rules Rules, args []Value) {
	m.heap.thaw()
	m.registers = registers{pc: address, entry: address, rules: rules, env: m.newFrame(parent, args)}
	m.control = append(m.control, stopLink)
}

func (m *Machine) newFrame(parent uint32, values []Value) uint32 {
	frame := m.heap.allocate(1 + uint32(len(values)))
	m.heap.words[frame] = header(uint32(len(values)), parent)
	copy(m.heap.words[frame+1:], values)
	return frame
}

// Finish runs the turn to its end. If ctx ends first, the machine is spoilt.
func (m *Machine) Finish(ctx context.Context) error {
	m.heap.thaw()
	m.collector.cancel = ctx.Done()
	for m.status == vm.Running && ctx.Err() == nil {
		m.advance(math.MaxUint64)
	}
	m.collectYoung() // so that clones carry no garbage
	m.collector.cancel = nil
	return ctx.Err()
}

// Run executes up to n instructions.
func (m *Machine) Run(n uint64) {
	m.heap.thaw()
	for start := m.steps; m.status == vm.Running && m.steps-start < n; {
		m.advance(n - (m.steps - start))
	}
}

// Result returns what a finished turn left on top of the data stack.
func (m *Machine) Result() (Value, bool) {
	if m.status != vm.Finished || len(m.stack) == 0 {
		return 0, false
	}
	return m.peek(0), true
}

// Traces returns the first DBUG outputs of the turn, and how many more there were.
func (m *Machine) Traces() (first []Trace, more int) { return m.traces, m.unrecorded }

// Copy is Clone with the concrete type. It costs what changed since the last copy.
func (m *Machine) Copy() *Machine {
	c := &Machine{
		registers: m.registers,
		program:   m.program,
		capacity:  m.capacity,
		stack:     slices.Clone(m.stack),
		control:   slices.Clone(m.control),
		kept:      slices.Clone(m.kept),
		traces:    slices.Clip(m.traces),
		messages:  slices.Clip(m.messages),
	}
	m.heap.freezeInto(&c.heap)
	return c
}

// Clone returns an independent copy.
func (m *Machine) Clone() vm.Machine { return m.Copy() }

// BytesBeyond estimates the memory that a copy holds on to and does not share
// with another copy, which may be nil.
func (m *Machine) BytesBeyond(other *Machine) int {
	var shared []*page
	if other != nil && other.heap.words == nil {
		shared = other.heap.pages
	}
	return m.heap.bytesBeyond(shared) + 8*(len(m.stack)+len(m.control)) + 16*len(m.heap.log)
}

// Listing maps addresses to source.
func (m *Machine) Listing() *vm.Listing { return m.program.listing }

// Progress tells where the machine stands in its turn.
func (m *Machine) Progress() vm.Progress {
	return vm.Progress{Status: m.status, PC: m.pc, Steps: m.steps, Limit: m.rules.Limit, Depth: m.depth()}
}

// Fault is the cause of a failed turn.
func (m *Machine) Fault() string { return m.fault }

func (m *Machine) depth() int { return max(0, len(m.control)-1-m.joins) }
