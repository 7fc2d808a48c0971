package tinyvm

import (
	"strconv"
	"strings"

	"botarcade/vm"
)

// A data word's location is its address. The rest follow.
const (
	firstRegister  vm.Location = memoryWords
	programCounter             = firstRegister + registerCount
	clock                      = programCounter + 1
)

// Locate resolves "r0" to "r15", "pc", "time", and "[address]".
func (c *CPU) Locate(name string) (vm.Location, bool) {
	name = strings.ToLower(strings.TrimSpace(name))
	switch {
	case name == "pc":
		return programCounter, true
	case name == "time":
		return clock, true
	case strings.HasPrefix(name, "[") && strings.HasSuffix(name, "]"):
		address, err := parseNumber(strings.TrimSpace(name[1 : len(name)-1]))
		return vm.Location(uint16(address)), err == nil
	}
	register, ok := parseRegister(name)
	return firstRegister + vm.Location(register), ok
}

// Read returns a word as an unsigned number.
func (c *CPU) Read(at vm.Location) (int64, bool) {
	switch {
	case at < firstRegister:
		return int64(c.data.load(uint16(at))), true
	case at < programCounter:
		return int64(c.registers[at-firstRegister]), true
	case at == programCounter:
		return int64(c.Progress().PC), true
	case at == clock:
		return int64(c.clock), true
	}
	return 0, false
}

// Inspect lays out the registers and a copy of data memory.
func (c *CPU) Inspect() vm.Inspection {
	registers := make([]vm.Register, registerCount)
	for i := range registers {
		registers[i] = vm.Register{Name: "r" + strconv.Itoa(i), Value: int64(c.registers[i]), AtStart: int64(c.atStart[i])}
	}
	return vm.Inspection{
		WordBits:    16,
		Registers:   registers,
		Memory:      c.data.flatten(),
		Regions:     c.regions,
		Facts:       []vm.Fact{{Name: "Clock", Value: strconv.FormatUint(c.clock, 10)}},
		MemoryBytes: c.Bytes(),
	}
}
