package tactix

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/script"
)

var _ match.Scripts = (*State)(nil)

const (
	reasonLastToken = "last-token"
	reasonIllegal   = "illegal"
)

// State is a game between two moves. Boards and turns never change, so clones share them.
type State struct {
	seed    uint64
	opening *Board
	board   *Board
	seats   [2]seat
	last    *turn
	// answer is the next move of a person or of the solver, once it is given.
	answer *turn
	events []match.Event
	result *match.Result
}

type seat struct {
	human bool
	// bot is nil unless the seat holds a script.
	bot   *script.Bot
	said  verdict
	taken int
}

type turn struct {
	move   Move
	said   verdict
	number int
	before *turn
	// fault is why an answer of the solver is no move, which only a damaged replay can have.
	fault error
}

// Board returns the tokens that are left. The caller must not change it.
func (s *State) Board() *Board { return s.board }

// Opening returns the board as it was before the first move. The caller must not change it.
func (s *State) Opening() *Board { return s.opening }

// Mover returns the seat whose turn it is.
func (s *State) Mover() int { return s.Time() % 2 }

// LastMove returns the move that led here, which the other seat than Mover made.
func (s *State) LastMove() (Move, bool) {
	if s.last == nil {
		return Move{}, false
	}
	return s.last.move, true
}

// Needs lists the mover, if that is a person or the solver and has not answered yet.
func (s *State) Needs() []int {
	if s.result != nil || s.answer != nil || s.seats[s.Mover()].bot != nil {
		return nil
	}
	return []int{s.Mover()}
}

// Act takes a move as Move.String writes it. The solver adds a space and its verdict.
func (s *State) Act(seat int, action string) error {
	if !slices.Contains(s.Needs(), seat) {
		return errors.New("it is not that player's turn")
	}
	notation, said, _ := strings.Cut(action, " ")
	move, err := parseMove(notation)
	if err == nil {
		err = s.board.Check(move)
	}
	answer := &turn{move: move, fault: err}
	if !s.seats[seat].human {
		answer.said = verdict(said)
	} else if err != nil {
		return err
	}
	s.answer, s.events = answer, nil
	return nil
}

// Swap seats another part, with an empty memory.
func (s *State) Swap(index int, part match.Part) error {
	if index < 0 || index >= len(s.seats) {
		return errors.New("only a player can be swapped during a game")
	}
	next := seat{taken: s.seats[index].taken}
	switch part := part.(type) {
	case *scriptPart:
		next.bot = part.program.Start(s.seed, index)
	case *solverPart:
	default:
		if next.human = match.IsHuman(part); !next.human {
			return fmt.Errorf("%s needs a TacTix bot or a person", playerName(index))
		}
	}
	if s.seats[index] = next; index == s.Mover() {
		s.answer = nil
	}
	return nil
}

// Advance plays one move.
func (s *State) Advance(ctx context.Context) error {
	if s.result != nil || len(s.Needs()) > 0 {
		return errors.New("the game cannot go on: it is over, or waits for a move")
	}
	answer := s.answer
	s.answer, s.events = nil, nil
	switch {
	case answer == nil:
		return s.playScript(ctx)
	case answer.fault != nil:
		s.forfeit(reasonIllegal, "made no legal move: "+answer.fault.Error(), vm.Pos{})
	default:
		s.play(answer.move, answer.said)
	}
	return nil
}

var remarks = map[verdict]string{
	winning: "The solver has found a sure win",
	losing:  "The solver loses against best play, and plays on",
	unsure:  "The solver is unsure: the board is too large for its thinking time, so it plays its best try",
}

func (s *State) play(move Move, said verdict) {
	mover := s.Mover()
	seat := &s.seats[mover]
	if remark := remarks[said]; remark != "" && said != seat.said {
		kind := match.Note
		if said == winning {
			kind = match.Gain
		}
		s.report(kind, remark, vm.Pos{})
	}
	seat.said, seat.taken = said, seat.taken+move.size()
	s.board = s.board.after(move)
	s.last = &turn{move: move, said: said, number: s.Time() + 1, before: s.last}
	if s.board.tokens == 0 {
		s.result = won(mover, reasonLastToken, fmt.Sprintf("took the last token on move %d", s.Time()))
	}
}

func (s *State) forfeit(reason, text string, pos vm.Pos) {
	mover := s.Mover()
	text = playerName(mover) + " " + text
	s.report(match.Fault, text, pos)
	s.result = won(1-mover, reason, text)
	s.result.Blame = &match.Blame{Seat: mover, Pos: pos}
}

// report adds an event to the move in progress.
func (s *State) report(kind match.EventKind, text string, pos vm.Pos) {
	s.events = append(s.events, match.Event{Kind: kind, Seat: s.Mover(), Time: s.Time() + 1, Text: text, Pos: pos})
}

func won(seat int, reason, why string) *match.Result {
	scores := make([]float64, 2)
	scores[seat] = 1
	return &match.Result{Winner: seat + 1, Reason: reason, Text: playerName(seat) + " wins: " + why, Scores: scores}
}

// Clone returns an independent copy, in constant time.
func (s *State) Clone() match.State {
	clone := *s
	for i := range s.seats {
		clone.seats[i].bot = s.seats[i].bot.Clone()
	}
	return &clone
}

// Bytes estimates the memory that a clone holds on to.
func (s *State) Bytes() int {
	const stateBytes = 320
	return stateBytes + 8*len(s.board.bits) + s.seats[0].bot.Bytes() + s.seats[1].bot.Bytes()
}
