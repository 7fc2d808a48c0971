package lambdaman

import (
	"encoding/json"
	"fmt"
	"strings"

	"botarcade/engines/match"
)

// Time is the last tick played.
func (s *State) Time() int { return s.tick }

// Status gives the score, the lives and the pills.
func (s *State) Status() string {
	if result := s.Result(); result != nil {
		return result.Text
	}
	status := fmt.Sprintf("Score %d, %s, %s to go", s.score, countOf(s.lives, "life", "lives"), countOf(s.pills, "pill", "pills"))
	switch s.controller.stage {
	case mainFailed:
		status += "; main failed, so Lambda-Man cannot turn"
	case stopped:
		status += "; the program has stopped, so Lambda-Man cannot turn"
	}
	return status
}

func countOf(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// Result gives the score to Lambda-Man's seat and its negation to each ghost seat.
// The first ghost seat stands for them all as the winner.
func (s *State) Result() *match.Result {
	if s.outcome == "" {
		return nil
	}
	result := &match.Result{Winner: firstGhostSeat + 1, Reason: s.outcome, Blame: s.blame, Scores: make([]float64, seatCount)}
	for seat := range result.Scores {
		result.Scores[seat] = float64(-int64(s.score))
	}
	result.Scores[manSeat] = float64(s.score)
	pills := countOf(s.pills, "pill", "pills")
	switch s.outcome {
	case won:
		result.Winner, result.Blame = manSeat+1, nil
		result.Text = fmt.Sprintf("Lambda-Man clears the maze on tick %d with %s left: score %d", s.tick, countOf(s.lives, "life", "lives"), s.score)
	case dead:
		result.Text = fmt.Sprintf("The ghosts take the last life on tick %d with %s to go: score %d", s.tick, pills, s.score)
	default:
		result.Text = fmt.Sprintf("Time runs out on tick %d with %s to go: score %d", s.tick, pills, s.score)
	}
	return result
}

// Summary counts ticks as the contest's simulator does: one more than the last played.
func (s *State) Summary() ([]byte, error) {
	return json.Marshal(struct {
		Score   int32  `json:"score"`
		Lives   int    `json:"lives"`
		Ticks   int    `json:"ticks"`
		Outcome string `json:"outcome"`
	}{s.score, s.lives, s.tick + 1, s.outcome})
}

// Events returns what the latest step has to report.
func (s *State) Events() []match.Event { return s.events }

// Moves gives Lambda-Man's direction, and for a ghost seat the way that each of its ghosts went.
func (s *State) Moves() []match.Move {
	var moves []match.Move
	if s.manMove != noDirection {
		moves = append(moves, match.Move{Seat: manSeat, Text: s.manMove.String()})
	}
	var ways [seatCount][]string
	for i := range s.controllers {
		if m := &s.controllers[i]; m.move != noDirection {
			ways[m.seat] = append(ways[m.seat], ghostName(i)+" "+m.move.String())
		}
	}
	for seat, taken := range ways {
		if len(taken) > 0 {
			moves = append(moves, match.Move{Seat: seat, Text: strings.Join(taken, ", ")})
		}
	}
	return moves
}

// Charts has the score, and the instructions of each step against the limit.
func (s *State) Charts() []match.Chart {
	return []match.Chart{
		{Title: "Score", Series: []match.Series{{Name: "Score", Seat: manSeat}}},
		{Title: "Instructions per step", Series: []match.Series{{Name: "Lambda-Man", Seat: manSeat}}, Limit: stepLimit, Peaks: true},
	}
}

// Sample appends the value of each chart.
func (s *State) Sample(values []float64) []float64 {
	return append(values, float64(s.score), float64(s.controller.spent))
}
