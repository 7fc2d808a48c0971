package tactix

import (
	"encoding/json"
	"fmt"

	"botarcade/engines/match"
)

// Time counts the moves played.
func (s *State) Time() int {
	if s.last == nil {
		return 0
	}
	return s.last.number
}

// Status tells whose turn it is, and whether the solver was unsure of the last move.
func (s *State) Status() string {
	if s.result != nil {
		return s.result.Text
	}
	tokens := "tokens"
	if s.board.tokens == 1 {
		tokens = "token"
	}
	status := fmt.Sprintf("%s to move, %d %s left", playerName(s.Mover()), s.board.tokens, tokens)
	if s.last != nil && s.last.said == unsure {
		status += "; the solver was unsure of its move"
	}
	return status
}

// Result is nil until the game is over.
func (s *State) Result() *match.Result { return s.result }

// Summary gives the result, the number of moves, how many of them the solver was unsure of, and the moves themselves.
func (s *State) Summary() ([]byte, error) {
	summary := struct {
		Winner  int      `json:"winner"`
		Reason  string   `json:"reason"`
		Moves   int      `json:"moves"`
		Unsure  int      `json:"unsure"`
		History []string `json:"history"`
	}{Moves: s.Time(), History: make([]string, s.Time())}
	if s.result != nil {
		summary.Winner, summary.Reason = s.result.Winner, s.result.Reason
	}
	for t := s.last; t != nil; t = t.before {
		summary.History[t.number-1] = t.move.String()
		if t.said == unsure {
			summary.Unsure++
		}
	}
	return json.Marshal(summary)
}

// Events returns the prints, remarks and faults of the latest move.
func (s *State) Events() []match.Event { return s.events }

// Moves returns the latest move, unless a bot failed to make it.
func (s *State) Moves() []match.Move {
	if s.last == nil || s.result != nil && s.result.Blame != nil {
		return nil
	}
	return []match.Move{{Seat: 1 - s.Mover(), Text: "take " + s.last.move.String()}}
}

// Charts describes the tokens and the scripts' work.
func (s *State) Charts() []match.Chart {
	first, second := match.Series{Name: playerName(0), Seat: 0}, match.Series{Name: playerName(1), Seat: 1}
	return []match.Chart{
		{Title: "Tokens left and taken", Series: []match.Series{{Name: "Left", Seat: match.NoSeat}, first, second}},
		{Title: "Script steps", Series: []match.Series{first, second}, Limit: stepBudget, Peaks: true},
	}
}

// Sample appends the present value of each series.
func (s *State) Sample(values []float64) []float64 {
	values = append(values, float64(s.board.tokens), float64(s.seats[0].taken), float64(s.seats[1].taken))
	return append(values, float64(s.seats[0].Steps()), float64(s.seats[1].Steps()))
}
