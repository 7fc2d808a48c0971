package vm

import "sort"

// File is the text of one source, or a disassembly where there is no source.
type File struct {
	// Name matches Pos.File. Its extension selects the highlighting.
	Name string
	Text string
}

// Symbol is a label or a function. It covers the addresses up to the next one.
type Symbol struct {
	Name    string
	Address int
}

// Listing maps a program's addresses back to its source. It never changes once built.
type Listing struct {
	// Files starts with the main file.
	Files []File
	// Positions is indexed by address. It may end early, and is zero where no source applies.
	Positions []Pos
	// Symbols is sorted by address.
	Symbols []Symbol
}

// PosAt returns the source of the instruction at address, or the zero Pos.
func (l *Listing) PosAt(address int) Pos {
	if address < 0 || address >= len(l.Positions) {
		return Pos{}
	}
	return l.Positions[address]
}

// SymbolAt returns the label or function that covers address.
func (l *Listing) SymbolAt(address int) (Symbol, bool) {
	after := sort.Search(len(l.Symbols), func(i int) bool { return l.Symbols[i].Address > address })
	if after == 0 {
		return Symbol{}, false
	}
	return l.Symbols[after-1], true
}
