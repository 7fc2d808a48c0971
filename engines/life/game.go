package life

import (
	"context"
	"fmt"
	"time"

	"go.starlark.net/starlark"

	"botarcade/engines/internal/seating"
	"botarcade/engines/life/pattern"
	"botarcade/engines/match"
	"botarcade/resources"
	"botarcade/vm"
	"botarcade/vm/script"
)

// The slots that follow the nine seats.
const (
	PatternSlot = MaxPlayers + iota
	ScriptSlot
	WorldSlot
)

// GenerationsOption is the key of the last generation.
const GenerationsOption = "generations"

const (
	ownCoinsOption = "own-coins"
	endless        = "endless"
)

var botRules = &seating.Rules{
	Title: "Life",
	Dialect: script.Dialect{
		Entry:    "place",
		Params:   []string{"world"},
		Builtins: starlark.StringDict{"pattern": seating.Function("pattern", patternCells)},
	},
	Protocol: seating.JSONLines("life", `{"place": [[10, 20], [11, 20]], "wait": 10}`, newConversation),
}

// Game describes Life.
func Game() *match.Game {
	return &match.Game{
		ID: "life", Title: "Life", Unit: "generation", Pace: 10, Lasting: true, ImpliesPasses: true,
		Slots: append(seats(),
			match.Slot{Key: "pattern", Label: "Pattern", Role: "pattern", Flag: "pattern", Extensions: pattern.Extensions(), Bundled: pattern.Files(), Optional: true, Solo: true},
			match.Slot{Key: "script", Label: "Script", Role: "script", Flag: "script", Extensions: []string{".json"}, Optional: true, Solo: true},
			match.Slot{Key: "world", Label: "World", Role: "world", Flag: "world", Extensions: []string{WorldExtension}, Optional: true, Solo: true},
		),
		Options: []match.Option{{
			Key: GenerationsOption, Label: "Last generation", Help: "The generation at which the most owned cells wins.",
			Default: endless, Headless: "1000", Max: maxGeneration, Words: []string{endless},
		}, {
			Key: ownCoinsOption, Label: "Own coins", Help: "What a birth does to its own player's coins on the cell.",
			Default: "burn", Words: []string{"burn", "keep"},
		}, seating.AnswerOption(time.Second)},
		Build: seating.Uncancelled(build), BuildContext: build,
		Start: start,
	}
}

func seats() []match.Slot {
	slots := make([]match.Slot, MaxPlayers)
	for i := range slots {
		slots[i] = match.Slot{
			Key: fmt.Sprintf("player%d", i+1), Label: fmt.Sprintf("Player %d", i+1),
			Seat: true, Role: match.RoleBot, Human: true, Optional: true, Extensions: botRules.Extensions(), Executables: true,
			Bundled:   match.Folder(resources.Life, "life/bots"),
			Templates: match.Folder(resources.Life, "life/templates"),
		}
	}
	for i, bot := range []string{"gardener", "gunner", "sailor"} {
		slots[i].Default = match.BuiltinPrefix + bot
	}
	return slots
}

// part is a source with what was built from it.
type part[T any] struct {
	source match.Source
	built  T
}

func (p *part[T]) Source() match.Source { return p.source }

// builtFrom returns what a part holds, if it is a part of that kind.
func builtFrom[T any](p match.Part) (built T, ok bool) {
	if p, ok := p.(*part[T]); ok {
		return p.built, true
	}
	return built, false
}

func newPart[T any](src match.Source, built T, diagnostics vm.Diagnostics) (match.Part, vm.Diagnostics) {
	if diagnostics.Err() != nil {
		return nil, diagnostics
	}
	return &part[T]{src, built}, diagnostics
}

func build(ctx context.Context, slot int, src match.Source, include match.Include) (match.Part, vm.Diagnostics) {
	switch slot {
	case PatternSlot:
		p, diagnostics := pattern.Read(src.Name, src.Data)
		return newPart(src, p, diagnostics)
	case ScriptSlot:
		s, err := readSchedule(src.Name, src.Data)
		return newPart(src, s, vm.Diagnose(src.Name, err))
	case WorldSlot:
		w, err := DecodeWorld(src.Name, src.Data)
		return newPart(src, w, vm.Diagnose(src.Name, err))
	}
	return botRules.Build(ctx, src, include)
}
