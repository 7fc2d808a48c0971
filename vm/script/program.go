// Package script runs bots written in Starlark, for any game.
//
// A file is compiled once. Its top level runs then, and its globals are frozen,
// so any number of bots can share the Program. All that one Bot has of its own is
// its random state and its memory, a dict that is kept as an immutable image
// between turns. That makes a clone a few words, and exact.
//
// Every limit is counted, never measured, so a bot fails at the same point on
// every machine and in every replay.
package script

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"botarcade/vm"
	"botarcade/vm/script/internal/interp"
	"botarcade/vm/text"
)

const (
	maxSourceBytes = 1 << 20
	topLevelSteps  = 5_000_000
)

// Dialect is what a game asks of its scripts and offers to them.
type Dialect struct {
	// Entry is the function that a turn calls. It takes Params and then the bot's memory.
	Entry  string
	Params []string
	// Builtins are the game's own global names. All bots share them, so they must be immutable.
	Builtins starlark.StringDict
}

func (d Dialect) signature() string {
	return fmt.Sprintf("def %s(%s)", d.Entry, strings.Join(append(slices.Clip(d.Params), "memory"), ", "))
}

const needsEntry = "the script needs a function "

func (d Dialect) missingEntry(file string) vm.Diagnostic {
	return vm.Errorf(vm.Pos{File: file, Line: 1, Column: 1}, "%s`%s`", needsEntry, d.signature())
}

// LacksEntry reports whether Compile found a script to be without its dialect's
// function, as one that was written for another game is.
func LacksEntry(diagnostics vm.Diagnostics) bool {
	return slices.ContainsFunc(diagnostics, func(d vm.Diagnostic) bool { return strings.HasPrefix(d.Message, needsEntry) })
}

var (
	topLevelName = regexp.MustCompile(`(?m)^(?:def\s+)?(\w+)\s*[(=]`)
	entryShape   = regexp.MustCompile(`(?m)^def\s+\w+\s*\([^)]*\bmemory\b`)
)

// withMissingEntry adds to the errors of a script that cannot be run, if its text
// shows something like an entry function, but not this dialect's.
func (d Dialect) withMissingEntry(diagnostics vm.Diagnostics, file, source string) vm.Diagnostics {
	isEntry := func(found []string) bool { return found[1] == d.Entry }
	if entryShape.MatchString(source) && !slices.ContainsFunc(topLevelName.FindAllStringSubmatch(source, -1), isEntry) {
		return append(diagnostics, d.missingEntry(file))
	}
	return diagnostics
}

// Program is a compiled script. It is immutable.
type Program struct {
	file  vm.File
	entry *interp.Function
}

// Compile builds the file called name and runs its top level. The program is nil
// exactly when there are diagnostics.
func Compile(name string, data []byte, dialect Dialect) (*Program, vm.Diagnostics) {
	return CompileWith(name, data, dialect, Options{})
}

// Options are the less usual inputs of a compilation.
type Options struct {
	// Include reads a file that the script loads, by a slash-separated name
	// relative to the main file's folder.
	Include func(name string) ([]byte, error)
	// Version1 selects the language as version 1 replays recorded it.
	Version1 bool
}

// CompileWith is Compile with options. Its diagnostics may be warnings beside a program.
func CompileWith(name string, data []byte, dialect Dialect, options Options) (*Program, vm.Diagnostics) {
	if len(data) > maxSourceBytes {
		return nil, vm.Diagnostics{vm.Errorf(vm.Pos{File: name}, "the script is larger than the limit of %d MiB", maxSourceBytes>>20)}
	}
	source, err := text.Decode(name, data)
	if err != nil {
		return nil, vm.Diagnose(name, err)
	}
	predeclared := starlark.StringDict{"random": randomModule}
	maps.Copy(predeclared, dialect.Builtins)
	tree, diagnostics := parse(name, source, predeclared)
	if diagnostics != nil {
		return nil, dialect.withMissingEntry(diagnostics, name, source)
	}
	program := &Program{file: vm.File{Name: name, Text: source}}
	globals, err := interp.NewRun(context.Background(), topLevelSteps).Exec(tree, predeclared)
	if err != nil {
		failure := program.failure(err)
		return nil, dialect.withMissingEntry(vm.Diagnostics{vm.Errorf(failure.Pos, "%s", failure.Message)}, name, source)
	}
	entry, ok := globals[dialect.Entry].(*interp.Function)
	if !ok {
		return nil, vm.Diagnostics{dialect.missingEntry(name)}
	}
	if !entry.Accepts(len(dialect.Params) + 1) {
		return nil, vm.Diagnostics{vm.Errorf(program.position(entry.Place()), "this function has the wrong parameters: write `%s`", dialect.signature())}
	}
	program.entry = entry
	return program, nil
}

func (p *Program) position(at interp.Place) vm.Pos {
	return vm.Pos{File: p.file.Name, Line: int(at.Line), Column: int(at.Column)}
}
