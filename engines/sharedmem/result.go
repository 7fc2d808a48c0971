package sharedmem

import (
	"fmt"

	"botarcade/engines/match"
)

// decide returns nil while the game goes on. Where both threads fail, or both
// are wiped out, thread 1 wins, as in the original controller.
func (s *State) decide() *match.Result {
	cells, values := s.held.cells, s.held.values
	switch {
	case s.forfeits[1] != nil:
		return s.forfeited(1)
	case s.forfeits[0] != nil:
		return s.forfeited(0)
	case cells == [2]int{}:
		return s.won(0, reasonEliminated, "both threads lost their last cell in round %d, which counts for thread 1", s.round)
	case cells[0] == 0 || cells[1] == 0:
		winner := leader(cells)
		return s.won(winner, reasonEliminated, "thread %d lost its last cell in round %d", 2-winner, s.round)
	case s.round < s.limit:
		return nil
	case cells[0] != cells[1]:
		winner := leader(cells)
		return s.won(winner, reasonCells, "%d cells to %d after round %d", cells[winner], cells[1-winner], s.round)
	case values[0] != values[1]:
		winner := leader(values)
		return s.won(winner, reasonValue, "level on cells after round %d, with a total value of %d to %d", s.round, values[winner], values[1-winner])
	}
	return s.won(1, reasonTie, "level on cells and value after round %d, which counts for thread 2", s.round)
}

func leader(scores [2]int) (seat int) {
	if scores[1] > scores[0] {
		return 1
	}
	return 0
}

func (s *State) won(seat int, reason, format string, args ...any) *match.Result {
	return &match.Result{
		Winner: seat + 1, Reason: reason,
		Text:   fmt.Sprintf("Thread %d wins: ", seat+1) + fmt.Sprintf(format, args...),
		Scores: []float64{float64(s.held.cells[0]), float64(s.held.cells[1])},
	}
}

func (s *State) forfeited(loser int) *match.Result {
	f, both := s.forfeits[loser], ""
	if s.forfeits[1-loser] != nil {
		both = "both threads failed, which counts for thread 1; "
	}
	result := s.won(1-loser, f.Reason, "%sin round %d, thread %d %s", both, s.round+1, loser+1, f.Text)
	result.Blame = &match.Blame{Seat: loser, Pos: f.Pos}
	return result
}
