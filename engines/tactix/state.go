package tactix

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
	"botarcade/vm"
)

var _ seating.State = (*State)(nil)

const (
	reasonLastToken = "last-token"
	reasonIllegal   = "illegal"
)

// State is a game between two moves. Turns never change, so clones share them.
type State struct {
	seed    uint64
	opening *Board
	*position
	seats [2]seat
	last  *turn
	// answer is the next move of a person, a program or the solver, once it is given.
	answer *turn
	events []match.Event
	result *match.Result
}

type seat struct {
	seating.Seat
	said  assessment
	taken int
}

type turn struct {
	move   Move
	said   assessment
	number int
	before *turn
	// failure is set if an answer is no legal move.
	failure *seating.Failure
}

// Board returns the tokens that are left. It never changes, and the caller must not change it.
func (s *State) Board() *Board {
	s.share()
	return s.board
}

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

// Needs lists the mover, unless that is a script or has answered.
func (s *State) Needs() []int {
	if s.result != nil || s.answer != nil || s.seats[s.Mover()].IsScript() {
		return nil
	}
	return []int{s.Mover()}
}

// Act takes a move as Move.String writes it. The solver adds a space and its assessment.
func (s *State) Act(seat int, action string) error {
	if !slices.Contains(s.Needs(), seat) {
		return errors.New("it is not that player's turn")
	}
	failure, err := s.seats[seat].Failed(action)
	if err != nil {
		return err
	}
	answer := &turn{failure: failure}
	if failure == nil {
		answer, err = s.readAction(&s.seats[seat], action)
	}
	if err == nil {
		s.answer, s.events = answer, nil
	}
	return err
}

// readAction refuses a person's illegal move. Any other player loses by one.
func (s *State) readAction(player *seat, action string) (*turn, error) {
	notation, said, _ := strings.Cut(action, " ")
	move, err := parseMove(notation)
	if err == nil {
		err = s.board.Check(move)
	}
	if player.IsHuman() {
		return &turn{move: move}, err
	}
	answer := &turn{move: move, said: assessment(said)}
	if err != nil {
		answer.failure = player.Reject("made no legal move: " + err.Error())
	}
	return answer, nil
}

// Swap seats another part, with an empty memory.
func (s *State) Swap(index int, part match.Part) error {
	if index < 0 || index >= len(s.seats) {
		return errors.New("only a player can be swapped during a game")
	}
	player, ok := seating.Sit(part, s.seed, index)
	if !ok {
		return fmt.Errorf("%s needs a TacTix bot or a person", playerName(index))
	}
	s.seats[index] = seat{Seat: player, taken: s.seats[index].taken}
	if index == s.Mover() {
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
	case answer.failure != nil:
		s.forfeit(answer.failure)
	default:
		s.play(answer.move, answer.said)
	}
	return nil
}

var remarks = map[assessment]string{
	winning: "The solver has found a sure win",
	losing:  "The solver loses against best play, and plays on",
	unsure:  "The solver is unsure: the board is too large for its thinking time, so it plays its best try",
}

func (s *State) play(move Move, said assessment) {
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
	s.position = s.take(move)
	s.last = &turn{move: move, said: said, number: s.Time() + 1, before: s.last}
	if s.board.tokens == 0 {
		s.result = won(mover, reasonLastToken, fmt.Sprintf("took the last token on move %d", s.Time()))
	}
}

func (s *State) forfeit(failure *seating.Failure) {
	mover, reason := s.Mover(), failure.Reason
	if reason == seating.Illegal {
		reason = reasonIllegal
	}
	text := playerName(mover) + " " + failure.Text
	s.report(match.Fault, text, failure.Pos)
	s.result = won(1-mover, reason, text)
	s.result.Blame = &match.Blame{Seat: mover, Pos: failure.Pos}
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
	s.share()
	clone := *s
	for i := range s.seats {
		clone.seats[i].Seat = s.seats[i].Clone()
	}
	return &clone
}

// Bytes estimates the memory that a clone holds on to.
func (s *State) Bytes() int {
	const stateBytes = 320
	return stateBytes + 8*len(s.board.bits) + 4*len(s.counts) + s.seats[0].Bytes() + s.seats[1].Bytes()
}
