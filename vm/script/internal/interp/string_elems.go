package interp

import (
	"fmt"

	"go.starlark.net/starlark"
)

// elements is what a string's method elems returns. It behaves as the library's
// does, but a loop can get at its text, and so allocates nothing for an item.
type elements string

var _ starlark.Indexable = elements("")

func listingElements(r *Run, text string, args []Value) Value {
	if len(args) > 0 {
		return Value{}
	}
	return r.load(elements(stringValue(text).lastingText()))
}

func (e elements) String() string             { return starlark.String(e).String() + ".elems()" }
func (e elements) Type() string               { return "string.elems" }
func (e elements) Freeze()                    {}
func (e elements) Truth() starlark.Bool       { return true }
func (e elements) Hash() (uint32, error)      { return 0, fmt.Errorf("unhashable: %s", e.Type()) }
func (e elements) Len() int                   { return len(e) }
func (e elements) Index(i int) starlark.Value { return starlark.String(e[i : i+1]) }

func (e elements) Iterate() starlark.Iterator {
	// Every string has this method, and it fails only for arguments.
	method, _ := starlark.String(e).Attr("elems")
	theirs, _ := method.(*starlark.Builtin).CallInternal(nil, nil, nil)
	return starlark.Iterate(theirs)
}
