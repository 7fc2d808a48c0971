// Package syntax reads Lisp text into data that remember where they came from.
package syntax

import "botarcade/vm"

// Kind tells what a Datum is.
type Kind uint8

// The kinds of datum.
const (
	Number Kind = iota
	Symbol
	String
	List
)

// Datum is one expression as it was written.
type Datum struct {
	Kind   Kind
	Number int32
	// Text is a symbol's name or a string's content.
	Text  string
	Items []*Datum
	// Tail is what follows the dot in (a b . c), or nil. It is never a list.
	Tail *Datum
	Pos  vm.Pos
}

// IsSymbol reports whether d is the symbol called name.
func (d *Datum) IsSymbol(name string) bool {
	return d.Kind == Symbol && d.Text == name
}

// IsProperList reports whether d is a list without a dot.
func (d *Datum) IsProperList() bool {
	return d.Kind == List && d.Tail == nil
}

// Head returns the name of the symbol that a list starts with, or "".
func (d *Datum) Head() string {
	if len(d.Items) == 0 || d.Items[0].Kind != Symbol {
		return ""
	}
	return d.Items[0].Text
}
