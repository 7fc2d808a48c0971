// Package connect4 is Connect4 between TinyVM programs and people, judged by
// TinyVM's Connect4 conventions.
//
// A step is one move. Columns count from 0 at the left, rows from 0 at the
// bottom, and a seat's action is its column in decimal.
package connect4

import (
	"math"

	"botarcade/engines/match"
	"botarcade/resources"
	"botarcade/vm"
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
			{Key: budgetKey, Label: "Budget", Help: "Instructions that a bot may use for one move.", Default: "30000", Min: 1, Max: math.MaxUint64},
			{Key: widthKey, Label: "Width", Help: "Columns of the board.", Default: "7", Min: minSide, Max: maxSide},
			{Key: heightKey, Label: "Height", Help: "Rows of the board.", Default: "6", Min: minSide, Max: maxSide},
		},
		Build:     build,
		Start:     start,
		Translate: translate,
	}
}

func seatSlot(key, label, builtin string) match.Slot {
	return match.Slot{
		Key:   key,
		Label: label,
		Seat:  true, Role: match.RoleBot,
		Extensions: []string{sourceExtension, segmentExtension},
		Human:      true,
		Default:    match.BuiltinPrefix + builtin,
		Bundled:    match.Folder(resources.Connect4, "connect4/bots"),
		Native:     []string{perfectName},
		Templates:  match.Folder(resources.Connect4, "connect4/templates"),
	}
}

// bot is the part for a TinyVM program.
type bot struct {
	source  match.Source
	program *tinyvm.Program
}

func (b *bot) Source() match.Source { return b.source }

func build(_ int, src match.Source, _ match.Include) (match.Part, vm.Diagnostics) {
	if src.Origin == match.FromBuiltin && src.Name == perfectName {
		return newPerfect(src), nil
	}
	program, diagnostics := load(src, tinyvm.WarnOfStaleHash)
	if program == nil {
		return nil, diagnostics
	}
	return &bot{source: src, program: program}, diagnostics
}

func load(src match.Source, stale tinyvm.StaleHash) (*tinyvm.Program, vm.Diagnostics) {
	switch text.Ext(src.Name) {
	case sourceExtension:
		return tinyvm.Assemble(src.Name, src.Data, stale)
	case segmentExtension:
		program, err := tinyvm.ReadSegment(src.Name, src.Data)
		return program, vm.Diagnose(src.Name, err)
	}
	return nil, vm.Diagnostics{vm.Errorf(vm.Pos{File: src.Name}, "the name of a Connect4 bot ends in %s or %s", sourceExtension, segmentExtension)}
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
