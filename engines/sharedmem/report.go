package sharedmem

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"botarcade/engines/match"
	"botarcade/vm/phrase"
)

// Time returns the number of rounds played.
func (s *State) Time() int { return s.round }

// Result is nil until the game is over.
func (s *State) Result() *match.Result { return s.result }

// Status gives the result, or else the round and the territories.
func (s *State) Status() string {
	if s.result != nil {
		return s.result.Text
	}
	return fmt.Sprintf("Round %d of %d: %s against %s, value %s against %s",
		s.round, s.limit,
		phrase.Plural(s.held.cells[0], "cell"), phrase.Count(s.held.cells[1]), phrase.Count(s.held.values[0]), phrase.Count(s.held.values[1]))
}

// Summary is the JSON object that --json prints.
func (s *State) Summary() ([]byte, error) {
	summary := struct {
		Winner int    `json:"winner"`
		Reason string `json:"reason"`
		Rounds int    `json:"rounds"`
		Cells  [2]int `json:"cells"`
		Values [2]int `json:"values"`
	}{Rounds: s.round, Cells: s.held.cells, Values: s.held.values}
	if s.result != nil {
		summary.Winner, summary.Reason = s.result.Winner, s.result.Reason
	}
	return json.Marshal(summary)
}

// Events returns what the scripts printed in the latest round, and any bot's failure.
func (s *State) Events() []match.Event {
	if s.seats[0].committed || s.seats[1].committed {
		return nil
	}
	round := s.round
	if s.aborted() {
		round++ // it was begun, though not counted
	}
	var events []match.Event
	for i := range s.seats {
		events = s.seats[i].AppendOutput(events, i, round)
		if f := s.forfeits[i]; f != nil {
			text := fmt.Sprintf("Thread %d %s", i+1, f.Text)
			events = append(events, match.Event{Kind: match.Fault, Seat: i, Time: round, Text: text, Pos: f.Pos})
		}
	}
	return events
}

// Moves returns both seats' orders of the latest step.
func (s *State) Moves() []match.Move {
	if s.round == 0 && s.result == nil {
		return nil
	}
	return []match.Move{{Seat: 0, Text: s.choice(0)}, {Seat: 1, Text: s.choice(1)}}
}

func (s *State) choice(seat int) string {
	moves := s.played[seat]
	if f := s.forfeits[seat]; f != nil && f.violation == nil {
		return f.Reason
	}
	if len(moves) == 0 {
		return passAction
	}
	// The order of moves can matter only when one has amount 0.
	if !slices.ContainsFunc(moves, func(m Move) bool { return m.Amount == 0 }) {
		moves = slices.SortedStableFunc(slices.Values(moves), func(a, b Move) int { return cmp.Compare(a.From, b.From) })
	}
	return "MOV " + strings.ReplaceAll(Action(moves), ",", ", ")
}

// Charts names the series that Sample fills.
func (s *State) Charts() []match.Chart {
	threads := []match.Series{{Name: "Thread 1", Seat: 0}, {Name: "Thread 2", Seat: 1}}
	return []match.Chart{
		{Title: "Territory", Series: threads},
		{Title: "Total value", Series: threads},
		{Title: "Script steps", Series: threads, Peaks: true, Limit: float64(stepBudget(s.chip.size))},
	}
}

// Sample appends both seats' cells, total values and script steps.
func (s *State) Sample(values []float64) []float64 {
	var steps [2]int
	for i := range s.seats {
		steps[i] = int(s.seats[i].Steps())
	}
	for _, pair := range [...][2]int{s.held.cells, s.held.values, steps} {
		values = append(values, float64(pair[0]), float64(pair[1]))
	}
	return values
}
