// Package connect4 is Connect4 between TinyVM code, scripts, programs and people,
// judged by TinyVM's Connect4 conventions.
//
// A step is one move. Columns count from 0 at the left, rows from 0 at the
// bottom, and a seat's action is its column in decimal.
package connect4

import (
	"context"
	"math"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
	"botarcade/resources"
	"botarcade/vm"
	"botarcade/vm/script"
	"botarcade/vm/text"
	"botarcade/vm/tinyvm"
)

const (
	budgetKey = "budget"
	widthKey  = "width"
	heightKey = "height"

	minSide = 4
	maxSide = 32

	sourceExtension  = ".asm"
	segmentExtension = ".segment"
)

var seatNames = [2]string{"Red", "Yellow"}

var botRules = &seating.Rules{
	Title:    "Connect4",
	Dialect:  script.Dialect{Entry: "drop", Params: []string{"board"}},
	Native:   []string{sourceExtension, segmentExtension},
	Protocol: seating.JSONLines("connect4", `{"column": 3}`, func(int) seating.Conversation { return conversation{} }),
	Python:   &seating.PythonHost{Driver: connectXDriver, Protocol: newConnectX},
}

// Game describes Connect4.
func Game() *match.Game {
	return &match.Game{
		ID:    "connect4",
		Title: "Connect4",
		Unit:  "move",
		Pace:  1.5,
		Slots: []match.Slot{
			seatSlot("first", seatNames[0], "careful"),
			seatSlot("second", seatNames[1], "champion"),
		},
		Options: []match.Option{
			{Key: budgetKey, Label: "Budget", Help: "Instructions that a TinyVM bot may use for one move.", Default: "30000", Min: 1, Max: math.MaxUint64},
			{Key: widthKey, Label: "Width", Help: "Columns of the board.", Default: "7", Min: minSide, Max: maxSide},
			{Key: heightKey, Label: "Height", Help: "Rows of the board.", Default: "6", Min: minSide, Max: maxSide},
			seating.AnswerOption(connectXMoveTime),
		},
		Build: build, BuildContext: buildContext,
		Start:     start,
		Translate: translate,
	}
}

func seatSlot(key, label, builtin string) match.Slot {
	return match.Slot{
		Key:   key,
		Label: label,
		Seat:  true, Role: match.RoleBot,
		Extensions: botRules.Extensions(), Executables: true,
		Human:     true,
		Default:   match.BuiltinPrefix + builtin,
		Bundled:   match.Folder(resources.Connect4, "connect4/bots"),
		Native:    []string{perfectName},
		Templates: match.Folder(resources.Connect4, "connect4/templates"),
	}
}

// bot is the part for a TinyVM program.
type bot struct {
	source  match.Source
	program *tinyvm.Program
}

func (b *bot) Source() match.Source { return b.source }

var build = seating.Uncancelled(buildContext)

func buildContext(ctx context.Context, _ int, src match.Source, include match.Include) (match.Part, vm.Diagnostics) {
	if src.Origin == match.FromBuiltin && src.Name == perfectName {
		return newPerfect(src), nil
	}
	if !botRules.IsNative(src) {
		return botRules.Build(ctx, src, include)
	}
	program, diagnostics := load(src, tinyvm.WarnOfStaleHash)
	if program == nil {
		return nil, diagnostics
	}
	return &bot{source: src, program: program}, diagnostics
}

func load(src match.Source, stale tinyvm.StaleHash) (*tinyvm.Program, vm.Diagnostics) {
	if text.Ext(src.Name) == sourceExtension {
		return tinyvm.Assemble(src.Name, src.Data, stale)
	}
	program, err := tinyvm.ReadSegment(src.Name, src.Data)
	return program, vm.Diagnose(src.Name, err)
}

// translate assembles a source, and disassembles a segment.
func translate(src match.Source, _ match.Include) ([]byte, vm.Diagnostics, error) {
	extension := text.Ext(src.Name)
	if extension != sourceExtension && extension != segmentExtension {
		return nil, nil, match.ErrNotTranslatable
	}
	program, diagnostics := load(src, tinyvm.RefuseStaleHash)
	switch {
	case program == nil:
		return nil, nil, diagnostics
	case extension == segmentExtension:
		return []byte(program.Listing().Files[0].Text), nil, nil
	}
	return program.Segment(), diagnostics, nil
}
