package tinyvm

import (
	"fmt"
	"slices"
	"unsafe"

	"botarcade/vm"
)

var _ vm.Machine = (*CPU)(nil)

// CPU runs one program, a turn at a time.
type CPU struct {
	program *Program
	regions []vm.Region

	registers [registerCount]uint16
	pc        uint16
	clock     uint64
	rng       rng

	status       vm.Status
	steps, limit uint64
	atStart      [registerCount]uint16
	// last is the address of the latest instruction that Step executed. The
	// tuned loop leaves to Step whatever can end a turn or lead to an empty word.
	last uint16

	data memory
}

// New returns a CPU with everything at zero, between turns. seed determines
// what rnd draws.
func New(program *Program, seed uint64) *CPU {
	return &CPU{program: program, rng: rng(seed), status: vm.Finished, data: memory{image: &zeroImage}}
}

// Fork returns an independent copy.
func (c *CPU) Fork() *CPU {
	fork := *c
	fork.data.written = slices.Clone(c.data.written)
	return &fork
}

// Clone is Fork for a vm.Machine.
func (c *CPU) Clone() vm.Machine { return c.Fork() }

// Map replaces all of data memory with image, and names its regions for Inspect.
func (c *CPU) Map(image *Image, regions []vm.Region) {
	c.data, c.regions = memory{image: image}, regions
}

// Store writes words to data memory from address on.
func (c *CPU) Store(address uint16, words []uint16) {
	for len(words) > 0 {
		stored := copy(c.data.writable(address), words)
		address, words = address+uint16(stored), words[stored:]
	}
}

// BeginTurn puts arguments in the first registers, and lets the program go on
// from where it stopped for at most limit instructions.
func (c *CPU) BeginTurn(limit uint64, arguments ...uint16) {
	copy(c.registers[:], arguments)
	c.atStart = c.registers
	c.status, c.steps, c.limit = vm.Running, 0, limit
	if limit == 0 {
		c.status = vm.OutOfTime
	}
}

// Answer is what a finished turn yielded.
func (c *CPU) Answer() uint16 { return c.registers[0] }

// Listing maps addresses to the program's source.
func (c *CPU) Listing() *vm.Listing { return c.program.listing }

// Progress tells where the CPU stands in its turn.
func (c *CPU) Progress() vm.Progress {
	pc := c.pc
	if c.status == vm.Finished || c.status == vm.OutOfTime {
		pc = c.last
	}
	return vm.Progress{Status: c.status, PC: int(pc), Steps: c.steps, Limit: c.limit}
}

// Pos is the source of the instruction at Progress().PC. For a program that ran
// into an address that its source leaves empty, it is the line that led there.
func (c *CPU) Pos() vm.Pos {
	if pos := c.program.listing.PosAt(c.Progress().PC); pos.Line > 0 {
		return pos
	}
	if pos := c.program.listing.PosAt(int(c.last)); pos.Line > 0 {
		return pos
	}
	return vm.Pos{File: c.program.listing.Files[0].Name}
}

// Fault says why a turn failed.
func (c *CPU) Fault() string {
	switch {
	case c.status == vm.OutOfTime && c.limit == 1:
		return "no yield within 1 instruction"
	case c.status == vm.OutOfTime:
		return fmt.Sprintf("no yield within %d instructions", c.limit)
	case c.status != vm.Faulted:
		return ""
	}
	word := c.program.code[c.pc]
	if word == 0 && c.program.listing.PosAt(int(c.pc)).Line == 0 {
		return fmt.Sprintf("illegal instruction 0x0000 at address 0x%04X, where the program has no code", c.pc)
	}
	return fmt.Sprintf("illegal instruction 0x%04X at address 0x%04X", uint16(word), c.pc)
}

// Bytes estimates the memory that a copy takes.
func (c *CPU) Bytes() int { return int(unsafe.Sizeof(*c)) + 2*len(c.data.written) }
