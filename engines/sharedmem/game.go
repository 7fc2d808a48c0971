// Package sharedmem is the game in which two threads fight over the cells of a
// memory chip. Each round both send value to neighbouring cells at the same time,
// and the cells that are left alone grow.
//
// Scripts run inside State.Advance. The orders of people and of programs arrive
// through State.Act, and are recorded.
package sharedmem

import (
	"context"
	"fmt"
	"time"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
	"botarcade/resources"
	"botarcade/vm"
	"botarcade/vm/script"
)

const (
	sizeOption   = "size"
	roundsOption = "rounds"
)

var botRules = &seating.Rules{
	Title:    "SharedMem",
	Dialect:  script.Dialect{Entry: "move", Params: []string{"chip"}},
	Protocol: newProtocol,
	MaxLine:  4 << 10,
}

// Game describes SharedMem.
func Game() *match.Game {
	return &match.Game{
		ID: "sharedmem", Title: "SharedMem", Unit: "round", Pace: 6,
		Slots: []match.Slot{threadSlot(1, "builtin:sprinkler"), threadSlot(2, "builtin:farmer")},
		Options: []match.Option{
			{Key: sizeOption, Label: "Chip size", Help: "Cells along each side of the chip.", Default: "8", Min: minSize, Max: maxSize},
			{Key: roundsOption, Label: "Rounds", Help: "Rounds after which the game is scored.", Default: "5000", Min: 1, Max: 1_000_000},
			seating.AnswerOption(500 * time.Millisecond),
		},
		Build: seating.Uncancelled(build), BuildContext: build,
		Start: start,
	}
}

func threadSlot(thread int, bot string) match.Slot {
	return match.Slot{
		Key: fmt.Sprintf("thread%d", thread), Label: fmt.Sprintf("Thread %d", thread), Seat: true, Role: match.RoleBot,
		Extensions: botRules.Extensions(), Executables: true, Human: true, Default: bot,
		Bundled:   match.Folder(resources.SharedMem, "sharedmem/bots"),
		Templates: match.Folder(resources.SharedMem, "sharedmem/templates"),
	}
}

func build(ctx context.Context, _ int, src match.Source, include match.Include) (match.Part, vm.Diagnostics) {
	return botRules.Build(ctx, src, include)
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
