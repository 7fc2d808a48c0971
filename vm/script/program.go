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

// Program is a compiled script. It is immutable.
type Program struct {
	file  vm.File
	entry *interp.Function
}

// Compile builds the file called name and runs its top level. The program is nil
// exactly when there are diagnostics.
func Compile(name string, data []byte, dialect Dialect) (*Program, vm.Diagnostics) {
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
		return nil, diagnostics
	}
	program := &Program{file: vm.File{Name: name, Text: source}}
	globals, err := interp.NewRun(context.Background(), topLevelSteps).Exec(tree, predeclared)
	if err != nil {
		failure := program.failure(err)
		return nil, vm.Diagnostics{vm.Errorf(failure.Pos, "%s", failure.Message)}
	}
	entry, ok := globals[dialect.Entry].(*interp.Function)
	if !ok {
		return nil, vm.Diagnostics{vm.Errorf(vm.Pos{File: name, Line: 1, Column: 1}, "the script needs a function `%s`", dialect.signature())}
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
