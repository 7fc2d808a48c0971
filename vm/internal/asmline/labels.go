package asmline

import (
	"strings"

	"botarcade/vm"
)

// Labels holds the addresses of a source's labels.
type Labels struct {
	// Symbols is in order of address.
	Symbols []vm.Symbol
	exact   map[string]label
	// folded is keyed in lower case, with -1 where labels differ only by case.
	folded map[string]int
}

type label struct{ address, line int }

// Define records a label, or tells why it cannot be one.
func (l *Labels) Define(name Word, address int, report *vm.Diagnostics) {
	if l.exact == nil {
		l.exact, l.folded = map[string]label{}, map[string]int{}
	}
	earlier, taken := l.exact[name.Text]
	switch {
	case name.Text == "":
		report.Add(vm.Errorf(name.Pos, "a label needs a name before its colon"))
	case name.IsNumeric():
		// Listings often number their lines, which is harmless while the numbers are right.
		if n, exact, _ := name.Number(); !exact || int(n) != address {
			report.Add(vm.Errorf(name.Pos, "label %s is a number, but not this address, %d", name.Short(), address))
		}
	case taken:
		report.Add(vm.Errorf(name.Pos, "label %s is already defined on line %d", name.Short(), earlier.line))
	default:
		l.exact[name.Text] = label{address, name.Pos.Line}
		l.Symbols = append(l.Symbols, vm.Symbol{Name: name.Text, Address: address})
		key := strings.ToLower(name.Text)
		if _, ambiguous := l.folded[key]; ambiguous {
			address = -1
		}
		l.folded[key] = address
	}
}

// Address finds a label by its exact name, or else in any letter case if that is unambiguous.
func (l *Labels) Address(name string) (int, bool) {
	if found, ok := l.exact[name]; ok {
		return found.address, true
	}
	address, ok := l.folded[strings.ToLower(name)]
	return address, ok && address >= 0
}
