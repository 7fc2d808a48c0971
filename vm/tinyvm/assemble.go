package tinyvm

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"botarcade/vm"
	"botarcade/vm/text"
)

const (
	// maxSourceBytes allows 256 bytes for each word of code memory.
	maxSourceBytes = 16 << 20
	// maxErrors is where the assembler gives up on what is hardly a program.
	maxErrors = 100
)

// StaleHash says what becomes of an .assert_hash that the code does not match.
type StaleHash uint8

// A program that is being edited has a stale hash as a matter of course.
const (
	RefuseStaleHash StaleHash = iota
	WarnOfStaleHash
)

// Assemble builds the source file called name. The program is nil exactly when
// the diagnostics hold an error.
func Assemble(name string, data []byte, stale StaleHash) (*Program, vm.Diagnostics) {
	if len(data) > maxSourceBytes {
		return nil, vm.Diagnostics{vm.Errorf(vm.Pos{File: name}, "the source is larger than the limit of %d MiB", maxSourceBytes>>20)}
	}
	source, err := text.Decode(name, data)
	if err != nil {
		return nil, vm.Diagnose(name, err)
	}
	a := &assembler{pos: vm.Pos{File: name}, code: new(codeMemory), labels: map[string]*label{}}
	for line := range strings.Lines(source) {
		if a.errors >= maxErrors {
			explained := text.ExplainAssembly(a.diagnostics, source, "#")
			return nil, append(explained, vm.Errorf(a.pos, "too many errors: the rest of the file was not read"))
		}
		a.pos.Line++
		a.statement(line)
	}
	a.resolveReferences()
	if a.errors == 0 {
		a.addWarnings()
		a.checkHash(stale)
	}
	slices.SortStableFunc(a.diagnostics, func(x, y vm.Diagnostic) int { return cmp.Compare(x.Pos.Line, y.Pos.Line) })
	if a.errors > 0 {
		return nil, text.ExplainAssembly(a.diagnostics, source, "#")
	}
	listing := &vm.Listing{Files: []vm.File{{Name: name, Text: source}}, Positions: a.positions, Symbols: a.symbols()}
	return newProgram(a.code, listing), a.diagnostics
}

// assembler reads the source once. No statement's size depends on a label, so
// words that refer to one are completed at the end.
type assembler struct {
	code      *codeMemory
	positions []vm.Pos
	pointer   uint16

	labels     map[string]*label
	declared   []*label
	references []reference
	hash       string
	hashPos    vm.Pos

	diagnostics vm.Diagnostics
	errors      int

	// The statement being read.
	line   string
	pos    vm.Pos
	failed bool
}

type label struct {
	name    string
	address uint16
	pos     vm.Pos
	used    bool
}

// reference is a use of a label. complete finishes its words, given the label's address.
type reference struct {
	name     string
	pos      vm.Pos
	complete func(address uint16)
}

func (a *assembler) statement(line string) {
	line, _, _ = strings.Cut(line, "#")
	name, rest := token{text: line}.trimmed().firstWord()
	if name.text == "" {
		return
	}
	a.line, a.failed = line, false
	a.pos = a.posOf(name)
	mnemonic := strings.ToLower(name.text)
	form, known := forms[mnemonic]
	if !known {
		a.fail(name, "%s", unknownStatement(name))
		a.pointer++
		return
	}
	operands := rest.splitAtSpaces()
	if form.commas {
		operands = rest.splitAtCommas()
	}
	if len(operands) < form.least || len(operands) > form.most {
		a.fail(name, "write this as %q", strings.TrimSpace(mnemonic+" "+form.example))
		a.pointer++
		return
	}
	form.assemble(a, operands)
}

func (a *assembler) posOf(t token) vm.Pos {
	return vm.Pos{File: a.pos.File, Line: a.pos.Line, Column: 1 + utf8.RuneCountInString(a.line[:t.at])}
}

// fail reports the first fault of the statement being read; others tend to follow from it.
func (a *assembler) fail(t token, format string, args ...any) {
	if !a.failed {
		a.failed = true
		a.errorAt(a.posOf(t), format, args...)
	}
}

func (a *assembler) errorAt(pos vm.Pos, format string, args ...any) {
	a.errors++
	a.diagnostics.Add(vm.Errorf(pos, format, args...))
}

func (a *assembler) warnAt(pos vm.Pos, format string, args ...any) {
	a.diagnostics.Add(vm.Warningf(pos, format, args...))
}

// emit writes the next word, and returns its address.
func (a *assembler) emit(word instruction) uint16 {
	address := a.pointer
	if missing := int(address) + 1 - len(a.positions); missing > 0 {
		a.positions = append(a.positions, make([]vm.Pos, missing)...)
	}
	if earlier := a.positions[address]; earlier.Line == 0 {
		a.code[address], a.positions[address] = word, a.pos
	} else if !a.failed {
		a.failed = true
		a.errorAt(a.pos, "address 0x%04X is already taken by line %d", address, earlier.Line)
	}
	a.pointer++
	return address
}

func (a *assembler) refer(t token, complete func(address uint16)) {
	name := a.labelName(t)
	if !a.failed {
		a.references = append(a.references, reference{name, a.posOf(t), complete})
	}
}

func (a *assembler) resolveReferences() {
	for _, ref := range a.references {
		if a.errors >= maxErrors {
			a.diagnostics.Add(vm.Errorf(ref.pos, "too many errors: the labels from here on were not checked"))
			return
		}
		if target, known := a.labels[ref.name]; known {
			target.used = true
			ref.complete(target.address)
		} else {
			a.errorAt(ref.pos, "no label %s%s", clip(ref.name), a.similarLabel(ref.name))
		}
	}
}

// similarLabel looks through all labels, so it does that for the first errors only.
func (a *assembler) similarLabel(name string) string {
	if a.errors*len(a.labels) > 100_000 {
		return ""
	}
	return suggestion(name, maps.Keys(a.labels))
}

func (a *assembler) addWarnings() {
	for _, l := range a.declared {
		if !l.used {
			a.warnAt(l.pos, "label %s is never used", clip(l.name))
		}
	}
	if len(a.positions) == 0 {
		a.warnAt(vm.Pos{File: a.pos.File, Line: 1}, "the program has no instructions")
	}
}

func (a *assembler) symbols() []vm.Symbol {
	symbols := make([]vm.Symbol, 0, len(a.labels))
	for _, l := range a.declared {
		symbols = append(symbols, vm.Symbol{Name: l.name, Address: int(l.address)})
	}
	slices.SortStableFunc(symbols, func(x, y vm.Symbol) int { return cmp.Compare(x.Address, y.Address) })
	return symbols
}

func (a *assembler) checkHash(stale StaleHash) {
	if a.hash == "" {
		return
	}
	actual := fmt.Sprintf("%X", sha256.Sum256(a.code.segment()))
	if strings.EqualFold(actual, a.hash) {
		return
	}
	const message = "the code no longer has this hash; it is now %s"
	if stale == WarnOfStaleHash {
		a.warnAt(a.hashPos, message, actual)
	} else {
		a.errorAt(a.hashPos, message, actual)
	}
}
