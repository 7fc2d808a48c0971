package sharedmem

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
)

var _ seating.State = (*State)(nil)

// State is a game between two rounds.
type State struct {
	chip         chip
	held         tally
	round, limit int
	seed         uint64
	seats        [2]seat

	// played and forfeits are what the seats gave in the latest step.
	played   [2][]Move
	forfeits [2]*forfeit
	result   *match.Result
}

type seat struct {
	seating.Seat

	// These are the orders for the next round. No method shows them.
	committed bool
	orders    []Move
	forfeit   *forfeit
}

// Size returns the number of cells along a side.
func (s *State) Size() int { return s.chip.size }

// Cell returns the cell at index row*Size() + column.
func (s *State) Cell(index int) Cell { return s.chip.cells[index] }

// Played returns a seat's moves of the latest round. There are none if a bot's
// failure ended the game, since no move runs then. The caller must not change them.
func (s *State) Played(seat int) []Move {
	if s.aborted() {
		return nil
	}
	return s.played[seat]
}

// aborted reports whether a bot failed in the latest step.
func (s *State) aborted() bool { return s.forfeits != [2]*forfeit{} }

// Illegal returns the move by which a seat broke a rule, or nil.
func (s *State) Illegal(seat int) *Violation {
	if s.forfeits[seat] == nil {
		return nil
	}
	return s.forfeits[seat].violation
}

// Check returns the first of the moves that a seat could not make in the next round, or nil.
func (s *State) Check(seat int, moves ...Move) *Violation { return s.chip.check(seat, moves) }

// seatLists is indexed by a bit for each seat.
var seatLists = [4][]int{nil, {0}, {1}, {0, 1}}

// Needs lists the people and programs that have not yet given their orders.
func (s *State) Needs() []int {
	needed := 0
	for i := range s.seats {
		if s.result == nil && !s.seats[i].IsScript() && !s.seats[i].committed {
			needed |= 1 << i
		}
	}
	return seatLists[needed]
}

// Act takes a seat's orders for the next round, as Action writes them.
func (s *State) Act(index int, action string) error {
	if !slices.Contains(s.Needs(), index) {
		return fmt.Errorf("thread %d has no orders to give now", index+1)
	}
	seat := &s.seats[index]
	failure, err := seat.Failed(action)
	seat.forfeit = forfeitOf(failure)
	if failure == nil && err == nil {
		seat.orders, err = appendMoves(seat.orders[:0], action, mostMoves(s.chip.size))
	}
	if err == nil && seat.IsHuman() {
		if violation := s.chip.check(index, seat.orders); violation != nil {
			err = violation
		}
	}
	seat.committed = err == nil
	if err != nil {
		seat.orders = seat.orders[:0]
	}
	return err
}

// mostMoves is how many of a bot's moves are read. A list that long holds an illegal one.
func mostMoves(size int) int { return size*size + 1 }

// Swap seats another part, with an empty memory and no orders.
func (s *State) Swap(index int, part match.Part) error {
	if index < 0 || index >= len(s.seats) {
		return fmt.Errorf("there is no thread %d", index+1)
	}
	player, ok := seating.Sit(part, s.seed, index)
	if !ok {
		return fmt.Errorf("thread %d needs a SharedMem bot or a person", index+1)
	}
	s.seats[index] = seat{Seat: player}
	return nil
}

// Advance plays a round. If a bot fails, no move runs and the round is not counted.
func (s *State) Advance(ctx context.Context) error {
	if s.result != nil || len(s.Needs()) > 0 {
		return errors.New("the game cannot go on: it is over, or waits for orders")
	}
	for i := range s.seats {
		seat := &s.seats[i]
		if seat.IsScript() {
			if err := s.askScript(ctx, i); err != nil {
				return err
			}
		}
		if seat.forfeit == nil {
			seat.forfeit = s.judge(i)
		}
		// The two lists of a seat take turns, so that a round allocates nothing.
		s.played[i], seat.orders = seat.orders, s.played[i][:0]
		s.forfeits[i], seat.forfeit, seat.committed = seat.forfeit, nil, false
	}
	if !s.aborted() {
		s.chip.play(&s.played)
		s.held = s.chip.tally()
		s.round++
	}
	s.result = s.decide()
	return nil
}

func (s *State) judge(index int) *forfeit {
	seat := &s.seats[index]
	violation := s.chip.check(index, seat.orders)
	if violation == nil {
		return nil
	}
	failure := seat.Reject(fmt.Sprintf("played %v, but %s", violation.Move, violation.Rule))
	return &forfeit{Failure: *failure, violation: violation}
}

// Clone returns an independent copy.
func (s *State) Clone() match.State {
	clone := *s
	clone.chip.cells = slices.Clone(s.chip.cells)
	for i := range s.seats {
		clone.played[i] = slices.Clone(s.played[i])
		clone.seats[i].orders = append([]Move(nil), s.seats[i].orders...)
		clone.seats[i].Seat = s.seats[i].Clone()
	}
	return &clone
}

// Bytes estimates the memory that a clone holds on to.
func (s *State) Bytes() int {
	const stateBytes, cellBytes, moveBytes = 320, 2, 24
	n := stateBytes + cellBytes*len(s.chip.cells)
	for i := range s.seats {
		n += moveBytes*(len(s.played[i])+len(s.seats[i].orders)) + s.seats[i].Bytes()
	}
	return n
}
