// Package tactix is the game in which two players take runs of tokens from the
// rows and columns of a grid, and whoever takes the last token wins. It has the
// rules, the PBM board format, and an exact solver for a board's nimsum.
//
// The solver takes a board apart into components, cancels congruent ones, and
// gives each of the rest to the method that suits its shape. Those methods are in
// the internal packages small, thin and block.
package tactix

import (
	"errors"
	"fmt"
	"math/rand/v2"

	"botarcade/engines/match"
	"botarcade/resources"
	"botarcade/vm"
	"botarcade/vm/script"
	"botarcade/vm/text"
)

// BoardSlot is the index of the board in the game's slots. The two seats come before it.
const BoardSlot = 2

// MaxPlayCells bounds a board that is played on.
const MaxPlayCells = 1 << 22

const (
	thinkOption = "think-ms"
	solverName  = "solver"
)

// Game describes TacTix.
func Game() *match.Game {
	return &match.Game{
		ID: "tactix", Title: "TacTix", Unit: "move", Pace: 1,
		Slots: []match.Slot{
			playerSlot(1, "builtin:nimmer"),
			playerSlot(2, "builtin:solver"),
			{
				Key: "board", Label: "Board", Role: "board", Flag: "board", Extensions: []string{".pbm"}, Default: "builtin:islands",
				Bundled: match.Folder(resources.TacTix, "tactix/boards"),
			},
		},
		Options: []match.Option{{
			Key: thinkOption, Label: "Thinking (ms)", Default: "1000", Min: 1, Max: 60_000,
			Help: "The solver's thinking time for a move, in milliseconds of one core. It is counted in work, so that games repeat exactly.",
		}},
		Build: build,
		Start: start,
	}
}

func playerSlot(player int, bot string) match.Slot {
	return match.Slot{
		Key: fmt.Sprintf("player%d", player), Label: playerName(player - 1), Seat: true, Role: match.RoleBot,
		Extensions: []string{".star"}, Human: true, Default: bot, Native: []string{solverName},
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

func build(slot int, src match.Source, _ match.Include) (match.Part, vm.Diagnostics) {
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
	case text.Ext(src.Name) != ".star":
		return nil, vm.Diagnose(src.Name, errors.New("this is not a TacTix bot: that is a .star file"))
	}
	program, diagnostics := script.Compile(src.Name, src.Data, dialect)
	if program == nil {
		return nil, diagnostics
	}
	return &scriptPart{source: src, program: program}, diagnostics
}

func start(setup match.Setup) (match.State, error) {
	part, ok := setup.Parts[BoardSlot].(*boardPart)
	if !ok {
		return nil, errors.New("the game needs a TacTix board")
	}
	s := &State{seed: setup.Seed, opening: vary(part.board, setup.Variation)}
	s.board = s.opening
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
