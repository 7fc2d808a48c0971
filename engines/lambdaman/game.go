// Package lambdaman is the game of the 2014 ICFP contest. Lambda-Man's program
// runs on a GCC, or is a script or a program of its own. Each ghost's runs on a GHC.
//
// The first step of a match runs the AI's main. Every later one covers 127
// ticks, the shortest wait between two moves, so nobody moves twice in a step.
// Within a step the game jumps from one due event to the next.
package lambdaman

import (
	"fmt"
	"slices"
	"time"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
	"botarcade/resources"
	"botarcade/vm/script"
)

// The slots: Lambda-Man, the ghost programs, and the map.
const (
	manSeat          = 0
	firstGhostSeat   = 1
	maxGhostPrograms = 4
	seatCount        = firstGhostSeat + maxGhostPrograms
	mapSlot          = seatCount
)

const (
	rulesOption    = "rules"
	specRules      = "spec"
	simulatorRules = "simulator"
)

var botRules = &seating.Rules{
	Title:     "Lambda-Man",
	Dialect:   script.Dialect{Entry: "steer", Params: []string{"world"}, Builtins: constants()},
	Native:    slices.Concat([]string{".lisp", ".gcc"}, archiveExtensions),
	Forgiving: true,
	Protocol:  seating.JSONLines("lambdaman", `{"direction": 1}`, func(int) seating.Conversation { return new(conversation) }),
}

// Game describes Lambda-Man.
func Game() *match.Game {
	slots := []match.Slot{{
		Key: "ai", Label: "Lambda-Man", Seat: true, Role: match.RoleBot, Human: true,
		Extensions: botRules.Extensions(), Executables: true,
		Default:   "builtin:champion",
		Bundled:   match.Folder(resources.LambdaMan, "lambdaman/ai"),
		Retired:   match.Folder(resources.LambdaMan, "lambdaman/retired"),
		Templates: match.Folder(resources.LambdaMan, "lambdaman/templates/ai"),
	}}
	for i, name := range [maxGhostPrograms]string{"chaser", "ambusher", "shy", "drifter"} {
		slots = append(slots, match.Slot{
			Key: fmt.Sprintf("ghost%d", i+1), Label: fmt.Sprintf("Ghost program %d", i+1),
			Seat: true, Role: match.RoleGhost, Human: true, Flag: "ghost", Optional: i > 0,
			Extensions: slices.Concat([]string{".ghc"}, archiveExtensions),
			Default:    match.BuiltinPrefix + name,
			Bundled:    match.Folder(resources.LambdaMan, "lambdaman/ghosts"),
			Templates:  match.Folder(resources.LambdaMan, "lambdaman/templates/ghost"),
		})
	}
	slots = append(slots, match.Slot{
		Key: "map", Label: "Map", Role: "map", Flag: "map", Extensions: []string{".txt", ".map"},
		Default: "builtin:arcade",
		Bundled: match.Folder(resources.LambdaMan, "lambdaman/maps"),
	})
	return &match.Game{
		ID: "lambdaman", Title: "Lambda-Man", Unit: "tick", Pace: 7,
		Slots: slots,
		Options: []match.Option{{
			Key: rulesOption, Label: "Rules", Default: specRules, Words: []string{specRules, simulatorRules},
			Help: "Which to follow where the contest's specification and its simulator disagree: spec or simulator.",
		}, seating.AnswerOption(time.Second)},
		Build: build, BuildContext: buildContext,
		Start:     start,
		Translate: translate,
	}
}
