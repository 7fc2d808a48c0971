// Package lisp compiles a small Scheme to the code of [gcc].
//
// Each stage is a package under internal: syntax reads text, expand resolves
// names and finds the errors, optimise rewrites the tree that ir defines, and
// emit lays out frames and code; show words values and faults for the debugger.
// The prelude is Lisp, and is compiled with each program; only what main needs
// reaches the output.
package lisp

import (
	"cmp"
	"embed"
	"io/fs"
	"slices"

	"botarcade/vm"
	"botarcade/vm/gcc"
	"botarcade/vm/lisp/internal/emit"
	"botarcade/vm/lisp/internal/expand"
	"botarcade/vm/lisp/internal/optimise"
	"botarcade/vm/lisp/internal/show"
)

//go:embed prelude/*.lisp
var prelude embed.FS

// Host is what a program is compiled for.
type Host struct {
	// Arguments is the number of values that the host passes to main.
	Arguments int
	// Library, if not nil, holds .lisp files that join the prelude.
	Library fs.FS
	// Include, if not nil, reads a file by a slash-separated name that is
	// relative to the main file's folder.
	Include func(name string) ([]byte, error)
}

// Compile translates the file called name. The program is nil exactly when the
// diagnostics hold an error.
func Compile(name string, source []byte, host Host) (*gcc.Program, vm.Diagnostics) {
	l := newLoader(host.Include)
	program := l.load(name, source)
	library := l.library(prelude, "prelude/*.lisp")
	if host.Library != nil {
		library = append(library, l.library(host.Library, "*.lisp")...)
	}
	if l.incomplete {
		return nil, l.sortedDiagnostics()
	}
	tree := expand.Program(library, program, name, host.Arguments, &l.diagnostics)
	if l.diagnostics.Err() != nil {
		return nil, l.sortedDiagnostics()
	}
	optimise.Program(tree, &l.diagnostics)
	code, err := emit.Program(tree, l.files)
	if code != nil {
		code = code.WithLanguage(show.New(code.Listing(), libraryPrefix))
	}
	return code, append(l.sortedDiagnostics(), vm.Diagnose(name, err)...)
}

func (l *loader) sortedDiagnostics() vm.Diagnostics {
	fileIndex := func(d vm.Diagnostic) int {
		return slices.IndexFunc(l.files, func(file vm.File) bool { return file.Name == d.Pos.File })
	}
	slices.SortStableFunc(l.diagnostics, func(a, b vm.Diagnostic) int {
		return cmp.Or(fileIndex(a)-fileIndex(b), a.Pos.Line-b.Pos.Line, a.Pos.Column-b.Pos.Column)
	})
	return l.diagnostics
}
