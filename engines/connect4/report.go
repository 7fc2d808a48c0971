package connect4

import (
	"encoding/json"
	"strconv"

	"botarcade/engines/match"
)

// Time counts the moves, with the one that forfeited the game.
func (s *State) Time() int {
	if s.latest.fault != "" {
		return len(s.columns) + 1
	}
	return len(s.columns)
}

// Status says whose move it is, or how the game ended.
func (s *State) Status() string {
	move := strconv.Itoa(s.Time())
	switch s.reason {
	case "":
		return seatNames[s.turn()] + " to move"
	case draw:
		return "Draw: the board is full"
	case fourInARow:
		return seatNames[s.latest.seat] + " wins: four in a row on move " + move
	}
	wins, loser := seatNames[1-s.latest.seat]+" wins: ", seatNames[s.latest.seat]+" "
	if s.latest.failed {
		return wins + "on move " + move + ", " + loser + s.latest.fault
	}
	return wins + loser + forfeits[s.reason] + " on move " + move + " (" + s.latest.fault + ")"
}

var forfeits = map[string]string{
	timeout:            "ran out of time",
	illegalInstruction: "crashed",
	illegalColumn:      "made an illegal move",
	fullColumn:         "made an illegal move",
}

// winner is the winning seat plus one, or 0.
func (s *State) winner() int {
	switch s.reason {
	case "", draw:
		return 0
	case fourInARow:
		return 1 + s.latest.seat
	}
	return 2 - s.latest.seat
}

// Result is nil until the game is over. A win scores 1 and a draw a half.
func (s *State) Result() *match.Result {
	if s.reason == "" {
		return nil
	}
	result := &match.Result{Winner: s.winner(), Reason: s.reason, Text: s.Status(), Scores: []float64{0.5, 0.5}}
	if result.Winner != 0 {
		result.Scores[result.Winner-1], result.Scores[2-result.Winner] = 1, 0
	}
	if s.latest.fault != "" {
		result.Blame = &match.Blame{Seat: s.latest.seat, Pos: s.latest.pos}
	}
	return result
}

type summary struct {
	Winner       int       `json:"winner"`
	Reason       string    `json:"reason"`
	Moves        []int     `json:"moves"`
	Instructions [2]uint64 `json:"instructions"`
}

// Summary is the JSON object that --json prints.
func (s *State) Summary() ([]byte, error) {
	return json.Marshal(summary{s.winner(), s.reason, s.Columns(), [2]uint64{s.seats[0].total, s.seats[1].total}})
}

// Moves returns the column that was named in the latest step, legal or not.
func (s *State) Moves() []match.Move {
	switch {
	case !s.latest.made:
		return nil
	case s.latest.column == noAnswer:
		return []match.Move{{Seat: s.latest.seat, Text: "no move"}}
	}
	return []match.Move{{Seat: s.latest.seat, Text: "column " + strconv.Itoa(s.latest.column)}}
}

// Events reports the latest move, and the end of the game.
func (s *State) Events() []match.Event {
	if !s.latest.made {
		return nil
	}
	events := s.seats[s.latest.seat].AppendOutput(nil, s.latest.seat, s.Time())
	event := match.Event{Kind: match.Note, Seat: s.latest.seat, Time: s.Time()}
	if s.latest.fault != "" {
		event.Kind, event.Text, event.Pos = match.Fault, s.latest.fault, s.latest.pos
		if s.latest.failed {
			event.Text = seatNames[event.Seat] + " " + event.Text
		}
		return append(events, event)
	}
	event.Text = "column " + strconv.Itoa(s.latest.column)
	used := s.seats[s.latest.seat].latest
	if s.latest.byCPU {
		event.Text += ", after " + strconv.FormatUint(used, 10) + " of " + strconv.FormatUint(s.budget, 10) + " instructions"
	}
	if s.reason == fourInARow {
		return append(events, event, match.Event{Kind: match.Gain, Seat: event.Seat, Time: event.Time, Text: "four in a row"})
	}
	return append(events, event)
}

// Charts has the work of each seat's latest move, against its budget.
func (s *State) Charts() []match.Chart {
	seats := []match.Series{{Name: seatNames[0], Seat: 0}, {Name: seatNames[1], Seat: 1}}
	charts := []match.Chart{{Title: "Instructions per move", Series: seats, Limit: float64(s.budget), Peaks: true}}
	if s.scripted {
		charts = append(charts, match.Chart{Title: "Script steps", Series: seats, Limit: stepBudget, Peaks: true})
	}
	return charts
}

// Sample appends the values of Charts.
func (s *State) Sample(values []float64) []float64 {
	values = append(values, float64(s.seats[0].latest), float64(s.seats[1].latest))
	if s.scripted {
		values = append(values, float64(s.seats[0].Steps()), float64(s.seats[1].Steps()))
	}
	return values
}
