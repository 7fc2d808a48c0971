package ghc

import (
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"botarcade/vm"
	"botarcade/vm/internal/asmline"
)

// Locations are indexes into Machine.cells, and these.
const (
	atPC vm.Location = cellCount + iota
	atOut
)

// outName is what the inspector calls the answer that INT 0 sets.
const outName = "OUT"

// Locate resolves a register, "PC", "OUT", or a memory address such as "[16]" or "[0x10]".
func (m *Machine) Locate(name string) (vm.Location, bool) {
	name = strings.ToUpper(strings.TrimSpace(name))
	if register := slices.Index(registerNames, name); register >= 0 {
		return vm.Location(registerA + register), true
	}
	if name == outName {
		return atOut, true
	}
	if !strings.HasPrefix(name, "[") || !strings.HasSuffix(name, "]") {
		return 0, false
	}
	address, exact, ok := asmline.Word{Text: name[1 : len(name)-1]}.Trim().Number()
	return vm.Location(address), ok && exact && address >= 0 && address < memorySize
}

// Read returns what a location holds.
func (m *Machine) Read(at vm.Location) (int64, bool) {
	switch {
	case at < cellCount:
		return int64(m.cells[at]), true
	case at == atPC:
		return int64(m.pc), true
	}
	return int64(m.out), at == atOut
}

// Inspect lays out the registers, the memory and the INT 8 traces.
func (m *Machine) Inspect() vm.Inspection {
	view := vm.Inspection{WordBits: 8, Memory: make([]uint16, memorySize), MemoryBytes: int(unsafe.Sizeof(*m))}
	for i, before := range m.registersAtStart {
		view.Registers = append(view.Registers,
			vm.Register{Name: registerNames[i], Value: int64(m.cells[registerA+i]), AtStart: int64(before)})
	}
	view.Registers = append(view.Registers,
		vm.Register{Name: registerNames[pcRegister], Value: int64(m.pc)},
		vm.Register{Name: outName, Value: int64(m.out), AtStart: int64(m.outAtStart)})
	for address := range view.Memory {
		view.Memory[address] = uint16(m.cells[address])
	}
	for _, t := range m.traces {
		view.Output = append(view.Output, t.String())
	}
	if m.unrecorded > 0 {
		view.Output = append(view.Output, fmt.Sprintf("… and %d more", m.unrecorded))
	}
	return view
}
