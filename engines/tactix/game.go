// Package tactix is the game in which two players take runs of tokens from the
// rows and columns of a grid, and whoever takes the last token wins. It has the
// rules, the PBM board format, and an exact solver for a board's nimsum.
//
// The solver takes a board apart into components, cancels congruent ones, and
// gives each of the rest to the method that suits its shape. Those methods are in
// the internal packages small, thin and block.
package tactix

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
	"botarcade/resources"
	"botarcade/vm"
	"botarcade/vm/script"
)

// BoardSlot is the index of the board in the game's slots. The two seats come before it.
const BoardSlot = 2

// MaxPlayCells bounds a board that is played on.
const MaxPlayCells = 1 << 22

const (
	thinkOption = "think-ms"
	solverName  = "solver"
)

var botRules = &seating.Rules{
	Title:    "TacTix",
	Dialect:  script.Dialect{Entry: "take", Params: []string{"board"}},
	Protocol: seating.JSONLines("tactix", `{"take": [0, 0, 2, 0]}`, func(seat int) seating.Conversation { return &conversation{seat: seat} }),
}

// Game describes TacTix.
func Game() *match.Game {
	return &match.Game{
		ID: "tactix", Title: "TacTix", Unit: "move", Pace: 1,
		Slots: []match.Slot{
			playerSlot(1, "builtin:nimmer"),
			playerSlot(2, "builtin:solver"),
			{
				Key: "board", Label: "Board", Role: "board", Flag: "board", Extensions: []string{".pbm", ".png"}, Default: "builtin:islands",
				Bundled: match.Folder(resources.TacTix, "tactix/boards"),
			},
		},
		Options: []match.Option{{
			Key: thinkOption, Label: "Thinking (ms)", Default: "1000", Min: 1, Max: 60_000,
			Help: "The solver's thinking time for a move, in milliseconds of one core. It is counted in work, so that games repeat exactly.",
		}, seating.AnswerOption(2 * time.Second)},
		Build: seating.Uncancelled(build), BuildContext: build,
		Start: start,
	}
}

func playerSlot(player int, bot string) match.Slot {
	return match.Slot{
		Key: fmt.Sprintf("player%d", player), Label: playerName(player - 1), Seat: true, Role: match.RoleBot,
		Extensions: botRules.Extensions(), Executables: true, Human: true, Default: bot, Native: []string{solverName},
		Bundled:   match.Folder(resources.TacTix, "tactix/bots"),
		Templates: match.Folder(resources.TacTix, "tactix/templates"),
	}
}

func playerName(seat int) string { return [2]string{"Player 1", "Player 2"}[seat] }

type boardPart struct {
	source match.Source
	board  *Board
}

func (p *boardPart) Source() match.Source { return p.source }

func build(ctx context.Context, slot int, src match.Source, include match.Include) (match.Part, vm.Diagnostics) {
	switch {
	case slot == BoardSlot:
		board, err := ParsePBM(src.Name, src.Data)
		if err == nil && (board.width*board.height > MaxPlayCells || max(board.width, board.height) > MaxPlayCells) {
			err = fmt.Errorf("a board of %d by %d is beyond the limit of %d cells for play; \"arcade solve tactix\" takes it", board.width, board.height, MaxPlayCells)
		}
		if err != nil {
			return nil, vm.Diagnose(src.Name, err)
		}
		return &boardPart{source: src, board: board}, nil
	case src.Origin == match.FromBuiltin && src.Name == solverName:
		return &solverPart{source: src}, nil
	}
	return botRules.Build(ctx, src, include)
}

func start(setup match.Setup) (match.State, error) {
	part, ok := setup.Parts[BoardSlot].(*boardPart)
	if !ok {
		return nil, errors.New("the game needs a TacTix board")
	}
	s := &State{seed: setup.Seed, opening: vary(part.board, setup.Variation)}
	s.position = sharedPosition(s.opening)
	for seat := range s.seats {
		if err := s.Swap(seat, setup.Parts[seat]); err != nil {
			return nil, err
		}
	}
	if s.board.tokens == 0 {
		s.result = won(1, reasonLastToken, "the board is empty, so Player 1 has no move")
	}
	return s, nil
}

// vary takes a few tokens away at random, and leaves most.
func vary(board *Board, variation uint64) *Board {
	if variation == 0 {
		return board
	}
	varied, random := board.Clone(), rand.New(rand.NewPCG(variation, 0))
	for range min(board.tokens/3, 2+random.IntN(4)) {
		p := varied.token(random.IntN(varied.tokens))
		varied.Set(p.X, p.Y, false)
	}
	return varied
}
