// Package sharedmem is the game in which two threads fight over the cells of a
// memory chip. Each round both send value to neighbouring cells at the same time,
// and the cells that are left alone grow.
//
// Scripts run inside State.Advance. The orders of people and of programs arrive
// through State.Act, and are recorded.
package sharedmem

import (
	"errors"
	"fmt"

	"botarcade/engines/match"
	"botarcade/resources"
	"botarcade/vm"
	"botarcade/vm/process"
	"botarcade/vm/script"
	"botarcade/vm/text"
)

const (
	sizeOption   = "size"
	roundsOption = "rounds"
	answerOption = "answer-ms"
)

// Game describes SharedMem.
func Game() *match.Game {
	return &match.Game{
		ID: "sharedmem", Title: "SharedMem", Unit: "round", Pace: 6,
		Slots: []match.Slot{threadSlot(1, "builtin:sprinkler"), threadSlot(2, "builtin:farmer")},
		Options: []match.Option{
			{Key: sizeOption, Label: "Chip size", Help: "Cells along each side of the chip.", Default: "8", Min: minSize, Max: maxSize},
			{Key: roundsOption, Label: "Rounds", Help: "Rounds after which the game is scored.", Default: "5000", Min: 1, Max: 1_000_000},
			{
				Key: answerOption, Label: "Answer time (ms)", Default: "500", Min: 10, Max: 3_600_000, Words: []string{"off"},
				Help: "Milliseconds that a program bot has for each answer, or off while you debug it. The first answer has at least 5 s.",
			},
		},
		Build: build,
		Start: start,
	}
}

func threadSlot(thread int, bot string) match.Slot {
	return match.Slot{
		Key: fmt.Sprintf("thread%d", thread), Label: fmt.Sprintf("Thread %d", thread), Seat: true, Role: match.RoleBot,
		Extensions: []string{".star", ".py", ".js", ".go"}, Executables: true, Human: true, Default: bot,
		Bundled:   match.Folder(resources.SharedMem, "sharedmem/bots"),
		Templates: match.Folder(resources.SharedMem, "sharedmem/templates"),
	}
}

func build(_ int, src match.Source, _ match.Include) (match.Part, vm.Diagnostics) {
	if text.Ext(src.Name) == ".star" {
		program, diagnostics := script.Compile(src.Name, src.Data, dialect)
		if program == nil {
			return nil, diagnostics
		}
		return &scriptPart{source: src, program: program}, diagnostics
	}
	program, err := process.Build(src.Name, src.Path, src.Data)
	if errors.Is(err, process.ErrNotProgram) {
		err = errors.New("this is not a SharedMem bot: that is a .star, .py, .js or .go file, or an executable for this system")
	}
	if err != nil {
		return nil, vm.Diagnose(src.Name, err)
	}
	return &programPart{source: src, program: program}, nil
}

func start(setup match.Setup) (match.State, error) {
	s := &State{
		chip:  newChip(int(setup.Options.Number(sizeOption)), setup.Variation),
		limit: int(setup.Options.Number(roundsOption)),
		seed:  setup.Seed,
	}
	s.held = s.chip.tally()
	for seat, part := range setup.Parts {
		if err := s.Swap(seat, part); err != nil {
			return nil, err
		}
	}
	return s, nil
}
