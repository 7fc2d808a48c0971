package tinyvm

import (
	"encoding/binary"

	"botarcade/vm"
)

// segmentBytes is the size of a segment file: all of code memory, big-endian.
const segmentBytes = 2 * memoryWords

type codeMemory [memoryWords]instruction

func (code *codeMemory) segment() []byte {
	data := make([]byte, 0, segmentBytes)
	for _, word := range code {
		data = binary.BigEndian.AppendUint16(data, uint16(word))
	}
	return data
}

// length counts the words up to the last that is not zero.
func (code *codeMemory) length() int {
	n := len(code)
	for n > 0 && code[n-1] == 0 {
		n--
	}
	return n
}

// Program is code that is ready to run. It never changes, and any number of
// CPUs may run it at once.
type Program struct {
	code    *codeMemory
	groups  []group
	listing *vm.Listing
}

func newProgram(code *codeMemory, listing *vm.Listing) *Program {
	return &Program{code: code, groups: decode(code), listing: listing}
}

// ReadSegment loads the binary file called name. The program's listing is a
// disassembly, called name + ".asm", that assembles to the same words.
func ReadSegment(name string, data []byte) (*Program, error) {
	if len(data) != segmentBytes {
		return nil, vm.Errorf(vm.Pos{File: name}, "a segment is exactly %d bytes, but this file has %d", segmentBytes, len(data))
	}
	code := new(codeMemory)
	for i := range code {
		code[i] = instruction(binary.BigEndian.Uint16(data[2*i:]))
	}
	return newProgram(code, disassemble(name+".asm", code)), nil
}

// Segment returns the program as a binary file.
func (p *Program) Segment() []byte { return p.code.segment() }

// Listing maps addresses to the source, or to the disassembly.
func (p *Program) Listing() *vm.Listing { return p.listing }
