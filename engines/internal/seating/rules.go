// Package seating seats scripts and programs, for every game.
//
// A game declares its Rules: the function that it calls in a script, and how it
// talks to a program. It describes what a bot sees as a Type, whose fields are both
// a script's attributes and the keys of a program's line of JSON. A program's answer
// is read as the value that a script would return, so one function judges both.
//
// A Seat is the part of a game's state that holds a bot: its memory, its latest
// failure and its latest drawing.
package seating

import (
	"context"
	"maps"
	"strconv"
	"time"

	"go.starlark.net/starlark"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/process"
	"botarcade/vm/script"
	"botarcade/vm/text"
)

// ScriptExtension ends the name of a Starlark bot.
const ScriptExtension = ".star"

// Rules is how bots sit at one game.
type Rules struct {
	// Title names the game in messages.
	Title   string
	Dialect script.Dialect
	// Native lists the extensions of the game's own languages, which the game builds itself.
	Native []string
	// Forgiving marks a game that asks a program again after an illegal answer.
	Forgiving bool
	// Protocol begins the conversation with a program that has just been started.
	Protocol func(seat int, setup match.Setup) Protocol
	// Python, if not nil, takes the place of Protocol for .py files.
	Python *PythonHost
	// MaxLine bounds a line of a program's answer, in bytes. The default is 1 MiB.
	MaxLine int
}

// Extensions lists all that a seat takes: Starlark first, then the game's own languages, then programs.
func (r *Rules) Extensions() []string {
	extensions := append([]string{ScriptExtension}, r.Native...)
	return append(extensions, process.Extensions()...)
}

// IsNative reports whether a source is in one of the game's own languages.
func (r *Rules) IsNative(src match.Source) bool {
	return src.Origin != match.FromCommand && match.Slot{Extensions: r.Native}.Takes(src.Name)
}

// extensionOf is empty for a command, whose last word may end in anything.
func extensionOf(src match.Source) string {
	if src.Origin == match.FromCommand {
		return ""
	}
	return text.Ext(src.Name)
}

// Build makes a script or a program of a source, as match.Game.BuildContext does.
func (r *Rules) Build(ctx context.Context, src match.Source, include match.Include) (match.Part, vm.Diagnostics) {
	if extensionOf(src) != ScriptExtension {
		return r.buildProgram(ctx, src, include)
	}
	dialect := r.Dialect
	dialect.Builtins = starlark.StringDict{"draw": drawModule}
	maps.Copy(dialect.Builtins, r.Dialect.Builtins)
	program, diagnostics := script.CompileWith(src.Name, src.Data, dialect, script.Options{Include: include, Version1: src.Version1})
	if program == nil {
		return nil, diagnostics
	}
	return &scriptPart{source: src, program: program}, diagnostics
}

type scriptPart struct {
	source  match.Source
	program *script.Program
}

func (p *scriptPart) Source() match.Source { return p.source }

// IsScript reports whether a part is a Starlark bot.
func IsScript(part match.Part) bool {
	_, ok := part.(*scriptPart)
	return ok
}

// Uncancelled makes a game's Build of its BuildContext.
func Uncancelled(
	build func(context.Context, int, match.Source, match.Include) (match.Part, vm.Diagnostics),
) func(int, match.Source, match.Include) (match.Part, vm.Diagnostics) {
	return func(slot int, src match.Source, include match.Include) (match.Part, vm.Diagnostics) {
		return build(context.Background(), slot, src, include)
	}
}

const answerKey = "answer-ms"

// AnswerOption is the setting for a program's time, with a game's default.
func AnswerOption(usual time.Duration) match.Option {
	return match.Option{
		Key: answerKey, Label: "Answer time (ms)", Default: strconv.FormatInt(usual.Milliseconds(), 10),
		Min: 10, Max: 3_600_000, Words: []string{"off"},
		Help: "Milliseconds that a program bot has for each answer, or off while you debug it. The first answer has at least 5 s.",
	}
}

// AnswerLimit is a program's time for one answer, or 0 if there is no limit.
func AnswerLimit(setup match.Setup) time.Duration {
	return time.Duration(setup.Options.Number(answerKey)) * time.Millisecond
}
