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
	"errors"
	"fmt"
	"maps"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"botarcade/vm"
	"botarcade/vm/text"
)

const (
	maxSourceBytes = 1 << 20
	topLevelSteps  = 5_000_000
)

var language = &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true, Recursion: true}

// Dialect is what a game asks of its scripts and offers to them.
type Dialect struct {
	// Entry is the function that a turn calls. It takes Params and then the bot's memory.
	Entry  string
	Params []string
	// Builtins are the game's own global names. All bots share them, so they must be immutable.
	Builtins starlark.StringDict
}

func (d Dialect) signature() string {
	return fmt.Sprintf("def %s(%s)", d.Entry, strings.Join(append(d.Params[:len(d.Params):len(d.Params)], "memory"), ", "))
}

// Program is a compiled script. It is immutable.
type Program struct {
	file  vm.File
	entry *starlark.Function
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
	_, compiled, err := starlark.SourceProgramOptions(language, name, source, predeclared.Has)
	if err != nil {
		return nil, diagnose(name, err)
	}
	t := newTurn(context.Background(), topLevelSteps, nil)
	globals, err := compiled.Init(t.thread, predeclared)
	if err != nil {
		failure := t.failure(err)
		return nil, vm.Diagnostics{vm.Errorf(failure.Pos, "%s", failure.Message)}
	}
	globals.Freeze()
	entry, ok := globals[dialect.Entry].(*starlark.Function)
	if !ok || entry.NumParams() != len(dialect.Params)+1 {
		return nil, vm.Diagnostics{vm.Errorf(vm.Pos{File: name, Line: 1, Column: 1}, "the script needs a function `%s`", dialect.signature())}
	}
	return &Program{file: vm.File{Name: name, Text: source}, entry: entry}, nil
}

func diagnose(name string, err error) vm.Diagnostics {
	if one, ok := errors.AsType[syntax.Error](err); ok {
		return vm.Diagnostics{vm.Errorf(position(one.Pos), "%s", one.Msg)}
	}
	list, ok := errors.AsType[resolve.ErrorList](err)
	if !ok {
		return vm.Diagnose(name, err)
	}
	var all vm.Diagnostics
	for _, one := range list {
		all.Add(vm.Errorf(position(one.Pos), "%s", one.Msg))
	}
	return all
}

func position(p syntax.Position) vm.Pos {
	return vm.Pos{File: p.Filename(), Line: int(p.Line), Column: int(p.Col)}
}
