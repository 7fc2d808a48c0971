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
	"regexp"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"botarcade/vm"
	"botarcade/vm/script/internal/interp"
)

const topLevelSteps = 5_000_000

// Dialect is what a game asks of its scripts and offers to them.
type Dialect struct {
	// Entry is the function that a turn calls. It takes Params and then the bot's memory.
	Entry  string
	Params []string
	// Builtins are the game's own global names. All bots share them, so they must be immutable.
	// A builtin or method may keep its arguments, but the tuple that holds them only in its result.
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
	code     *interp.Program
	entry    *interp.Function
	version1 bool
}

// Compile builds the file called name and runs its top level. The program is nil
// exactly when there are diagnostics, so warnings are left out.
func Compile(name string, data []byte, dialect Dialect) (*Program, vm.Diagnostics) {
	program, diagnostics := CompileWith(name, data, dialect, Options{})
	if program != nil {
		return program, nil
	}
	return nil, diagnostics
}

// Options are the less usual inputs of a compilation.
type Options struct {
	// Include reads a file that the script loads, by a slash-separated name
	// relative to the main file's folder.
	Include func(name string) ([]byte, error)
	// Version1 selects the language as version 1 replays recorded it: only += on a
	// list and |= on a dict work in place, a format has no width or precision, and
	// a failure comes without advice.
	Version1 bool
}

// CompileWith is Compile with options. Its diagnostics may be warnings beside a program.
func CompileWith(name string, data []byte, dialect Dialect, options Options) (*Program, vm.Diagnostics) {
	code, err := interp.NewProgram(dialect.Builtins, options.Version1)
	if err != nil {
		return nil, vm.Diagnose(name, err)
	}
	program := &Program{code: code, version1: options.Version1}
	files := newLoader(code, name, options.Include)
	main := files.compile(name, data)
	if main != nil {
		run := interp.NewRun(context.Background(), code, topLevelSteps)
		for _, module := range files.order {
			if err := run.Exec(module); err != nil {
				failure := program.failure(err, stackOf(err))
				files.diagnostics.Add(vm.Errorf(failure.Pos, "%s", failure.Message))
				break
			}
		}
	}
	diagnostics := files.diagnostics
	if diagnostics.Err() != nil {
		if len(code.Listing.Files) > 0 {
			diagnostics = dialect.withMissingEntry(diagnostics, name, code.Listing.Files[0].Text)
		}
		return nil, diagnostics
	}
	program.entry = main.Global(dialect.Entry).Function()
	switch {
	case program.entry == nil:
		return nil, append(diagnostics, dialect.missingEntry(name))
	case !program.entry.Accepts(len(dialect.Params) + 1):
		return nil, append(diagnostics, vm.Errorf(program.entry.Pos(), "this function has the wrong parameters: write `%s`", dialect.signature()))
	}
	return program, diagnostics
}
