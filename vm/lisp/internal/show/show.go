// Package show tells the debugger how a Lisp program's values and faults read.
//
// Values carry no type at run time. So the prelude's tables are recognised by
// their shape, and records by how the source uses the name that holds them.
package show

import (
	"fmt"
	"regexp"
	"strings"
	"sync"

	"botarcade/vm"
	"botarcade/vm/gcc"
)

// Language is the gcc.Language of one program.
type Language struct {
	listing *vm.Listing
	// records reads the source again, once somebody looks at a value.
	records func() recordsByName
}

// New describes the program with a listing. The prelude's files have names that start with libraryPrefix.
func New(listing *vm.Listing, libraryPrefix string) *Language {
	return &Language{listing, sync.OnceValue(func() recordsByName { return findRecords(listing.Files, libraryPrefix) })}
}

// Structure implements gcc.Language.
func (l *Language) Structure(m *gcc.Machine, name string, v gcc.Value) (gcc.Structure, bool) {
	if name != "" && name != rowName {
		// The host names what it keeps by a phrase, such as "AI state".
		lastWord := name[strings.LastIndexByte(name, ' ')+1:]
		if s, found := l.records().structure(m, lastWord, v); found {
			return s, true
		}
	}
	if s, found := dictionary(m, v); found {
		return s, true
	}
	return table(m, name, v)
}

var callee = regexp.MustCompile(`^[(\[]\s*([^\s()\[\];]+)`)

// formAt returns the name at the head of the form that an instruction came from, or "".
func (l *Language) formAt(address int) string {
	pos := l.listing.PosAt(address)
	for _, file := range l.listing.Files {
		if file.Name != pos.File {
			continue
		}
		number := 0
		for line := range strings.Lines(file.Text) {
			number++
			if number != pos.Line {
				continue
			}
			chars := []rune(line)
			if found := callee.FindStringSubmatch(string(chars[max(0, min(pos.Column-1, len(chars))):])); found != nil {
				return found[1]
			}
		}
	}
	return ""
}

// indexing lists the prelude's functions that fault on an index out of range, by taking its car.
var indexing = map[string]bool{"vector-check-index": true, "vector-ref": true, "vector-set": true, "grid-ref": true, "grid-set": true}

// ExplainOperand implements gcc.Language.
func (l *Language) ExplainOperand(address int, op gcc.Op, value string) string {
	form := l.formAt(address)
	in := ""
	if form != "" {
		in = " in (" + form + " …)"
	}
	switch op {
	case gcc.SEL, gcc.TSEL:
		return fmt.Sprintf("a test must be an integer, not %s; (pair? x) tells whether a list has items", value)
	case gcc.AP, gcc.TAP, gcc.RAP, gcc.TRAP:
		return fmt.Sprintf("only a function can be called%s, not %s", in, value)
	case gcc.CAR, gcc.CDR:
		return explainTakingApart(form, in, value)
	}
	return fmt.Sprintf("an integer is needed%s, not %s", in, value)
}

func explainTakingApart(form, in, value string) string {
	index, isInteger := strings.CutPrefix(value, "the integer ")
	switch {
	case form == "vector-check-index" && isInteger:
		return "the index " + index + " is out of range"
	case indexing[form] && isInteger:
		return fmt.Sprintf("the index %s is out of range%s, or %[1]s stands where a table or a position belongs", index, in)
	case index == "0":
		return fmt.Sprintf("a pair is needed%s, not 0, which is the empty list", in)
	}
	return fmt.Sprintf("a pair is needed%s, not %s", in, value)
}

// ExplainSlot implements gcc.Language.
func (l *Language) ExplainSlot(scope *gcc.Scope, slot int) string {
	if slot < len(scope.Slots) && scope.Slots[slot] != "" {
		return fmt.Sprintf("%s was called with too few arguments: it has none for %s", scope.Name, scope.Slots[slot])
	}
	return scope.Name + " was called with too few arguments"
}
