package connect4

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
	"botarcade/vm"
)

var (
	_ match.Machines = (*State)(nil)
	_ seating.State  = (*State)(nil)
)

// How a game ends.
const (
	fourInARow         = "four-in-a-row"
	draw               = "draw"
	timeout            = seating.Timeout
	crashed            = seating.Crashed
	illegalInstruction = "illegal-instruction"
	illegalColumn      = "illegal-column"
	fullColumn         = "full-column"
)

// State is a game between two moves.
type State struct {
	seed, budget uint64
	regions      []vm.Region
	// scripted is set if a script sat down at the start, and so has a chart.
	scripted bool

	board   board
	columns []uint8
	seats   [2]seat

	// answer, or else failure, is what Act gave for the next move.
	answer   int
	failure  *seating.Failure
	answered bool

	// latest is the zero attempt until a move has been played.
	latest attempt
	// reason is empty until the game is over.
	reason string
}

// attempt is a seat's try at a move.
type attempt struct {
	made bool
	seat int
	// column is noAnswer if the seat named none.
	column int
	byCPU  bool
	// fault and pos are set if a bot lost by it. failed tells that fault continues a sentence about the bot.
	failed bool
	fault  string
	pos    vm.Pos
}

const noAnswer = -1

func start(setup match.Setup) (match.State, error) {
	s := &State{
		seed:   setup.Seed,
		budget: setup.Options.Number(budgetKey),
		board:  newBoard(int(setup.Options.Number(widthKey)), int(setup.Options.Number(heightKey))),
	}
	s.scripted = slices.ContainsFunc(setup.Parts, seating.IsScript)
	s.regions = regions(s.board.slots())
	s.columns = make([]uint8, 0, s.board.slots())
	if setup.Variation != 0 {
		s.columns = s.board.playOpening(setup.Variation, s.columns)
	}
	for seat, part := range setup.Parts {
		if err := s.Swap(seat, part); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// Clone returns an independent copy.
func (s *State) Clone() match.State {
	c := *s
	c.board, c.columns = s.board.clone(), slices.Clone(s.columns)
	for i := range s.seats {
		p := &s.seats[i]
		c.seats[i].Seat = p.Clone()
		if p.cpu != nil {
			c.seats[i].cpu = p.cpu.Fork()
		}
	}
	return &c
}

// Bytes estimates the memory that a clone holds on to.
func (s *State) Bytes() int {
	bytes := int(unsafe.Sizeof(*s)) + 2*len(s.board.views) + len(s.columns)
	for _, p := range s.seats {
		bytes += p.Bytes()
		if p.cpu != nil {
			bytes += p.cpu.Bytes()
		}
	}
	return bytes
}

func (s *State) turn() int { return len(s.columns) % 2 }

// Needs names the seat to move, unless it plays by itself or has answered.
func (s *State) Needs() []int {
	if seat := s.ToMove(); seat != match.NoSeat && !s.seats[seat].playsItself() && !s.answered {
		return []int{seat}
	}
	return nil
}

// Act takes the column that the seat to move plays next.
func (s *State) Act(seat int, action string) error {
	switch {
	case s.reason != "":
		return match.ErrOver
	case seat != s.turn():
		return fmt.Errorf("it is %s's move", seatNames[s.turn()])
	case s.seats[seat].playsItself():
		return fmt.Errorf("a bot plays %s", seatNames[seat])
	}
	failure, err := s.seats[seat].Failed(action)
	if err != nil {
		return err
	}
	column, err := strconv.Atoi(strings.TrimSpace(action))
	if err != nil || column < 0 {
		column = noAnswer
	}
	if reason := s.refusal(column); reason != "" && s.seats[seat].IsHuman() {
		return errors.New(s.explain(reason, column))
	}
	s.answer, s.failure, s.answered = column, failure, true
	return nil
}

// refusal returns the reason why a column cannot be played, or "".
func (s *State) refusal(column int) string {
	if column < 0 || column >= s.board.width {
		return illegalColumn
	}
	if _, room := s.board.landing(column); !room {
		return fullColumn
	}
	return ""
}

func (s *State) explain(refusal string, column int) string {
	switch {
	case refusal == fullColumn:
		return fmt.Sprintf("column %d is full", column)
	case column == noAnswer:
		return fmt.Sprintf("a move is a column from 0 to %d", s.board.width-1)
	}
	return fmt.Sprintf("there is no column %d, only 0 to %d", column, s.board.width-1)
}

// Advance plays the next move.
func (s *State) Advance(ctx context.Context) error {
	if s.reason != "" {
		return match.ErrOver
	}
	player := &s.seats[s.turn()]
	switch {
	case player.cpu != nil:
		return s.playCPU(ctx, player)
	case player.IsScript():
		return s.playScript(ctx, player)
	case !s.answered:
		return match.ErrWaiting
	}
	s.answered = false
	s.playAnswer(player, s.answer, s.failure)
	return nil
}

// playAnswer plays the answer of a seat without a CPU, or has it lose by its failure.
func (s *State) playAnswer(player *seat, column int, failure *seating.Failure) {
	player.latest = 0
	s.latest = attempt{made: true, seat: s.turn(), column: column}
	if failure == nil {
		s.judge(column)
		return
	}
	s.reason, s.latest.fault, s.latest.pos, s.latest.failed = failure.Reason, failure.Text, failure.Pos, true
	if failure.Reason == seating.Illegal {
		s.reason = illegalColumn
	}
}

func (s *State) playCPU(ctx context.Context, player *seat) error {
	s.beginCPUTurn(player.cpu)
	status, err := player.finishCPUTurn(ctx)
	if err != nil {
		return err
	}
	s.latest = attempt{made: true, seat: s.turn(), column: noAnswer, byCPU: true}
	switch status {
	case vm.OutOfTime:
		s.forfeit(timeout, player.cpu.Fault())
	case vm.Faulted:
		s.forfeit(illegalInstruction, player.cpu.Fault())
	default:
		s.latest.column = int(player.cpu.Answer())
		s.judge(s.latest.column)
	}
	return nil
}

func (s *State) judge(column int) {
	if reason := s.refusal(column); reason != "" {
		s.forfeit(reason, s.explain(reason, column))
		return
	}
	seat := s.turn()
	at := s.board.drop(seat, column)
	s.columns = append(s.columns, uint8(column))
	if s.board.connects(seat, at) {
		s.reason = fourInARow
	} else if len(s.columns) == s.board.slots() {
		s.reason = draw
	}
}

func (s *State) forfeit(reason, fault string) {
	s.reason, s.latest.fault = reason, fault
	if player := &s.seats[s.turn()]; player.cpu != nil {
		s.latest.pos = player.cpu.Pos()
	} else {
		s.latest.pos = player.Reject("made an illegal move: " + fault).Pos
	}
}
