package engines

import (
	"fmt"
	"slices"
	"strings"

	"botarcade/engines/internal/clues"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/process"
	"botarcade/vm/text"
)

// Candidate is a place where a file may belong.
type Candidate struct {
	Game *match.Game
	Slot int
}

// AmbiguousError is Identify's answer to a bot whose content does not tell its game.
type AmbiguousError struct {
	Path       string
	Candidates []Candidate
}

func (e *AmbiguousError) Error() string {
	var titles []string
	for _, candidate := range e.Candidates {
		titles = append(titles, candidate.Game.Title)
	}
	return fmt.Sprintf("%s: this bot may be for any of %s: open it in that game's tab", e.Path, strings.Join(titles, ", "))
}

func isProgram(src match.Source) bool {
	return slices.Contains(process.Extensions(), text.Ext(src.Name)) || isExecutable(src)
}

// likelyGames narrows the games down to those that a program's text points to.
func likelyGames(games []*match.Game, src match.Source) []*match.Game {
	if !isProgram(src) {
		return games
	}
	ids := clues.Games(src)
	likely := slices.DeleteFunc(slices.Clone(games), func(game *match.Game) bool { return !slices.Contains(ids, game.ID) })
	if len(likely) == 0 {
		return games
	}
	return likely
}

// wrongGameWarnings warns of a program that builds, but is unlikely to play in this game.
func wrongGameWarnings(games []*match.Game, game *match.Game, src match.Source) vm.Diagnostics {
	at := vm.Pos{File: src.Name}
	if likely := likelyGames(games, src); len(likely) == 1 && likely[0].ID != game.ID {
		// Any program that does without JSON looks like SharedMem's, which is too little for a warning.
		if likely[0].ID != "sharedmem" {
			return vm.Diagnostics{vm.Warningf(at, "this looks like a bot for %s", likely[0].Title)}
		}
	}
	if game.ID == "connect4" && text.Ext(src.Name) == ".py" && clues.ReadsInput(src) && !clues.IsAgent(src) {
		return vm.Diagnostics{vm.Warningf(at, "a .py file plays Connect4 as a Kaggle ConnectX agent, which has no standard input: "+
			"for JSON lines, seat %spython3 %s", match.CommandPrefix, src.Name)}
	}
	return nil
}
