package session

import (
	"time"

	"botarcade/engines/match"
)

// Frame is an immutable snapshot of a session.
type Frame struct {
	// Serial changes whenever another game is started or opened. No two sessions share one.
	Serial int
	// Record is the game as far as it has been played.
	Record match.Record
	// State is the game after Step steps. Nobody advances it.
	State match.State
	Step  int
	// Parts tells who sits where at this step.
	Parts []match.Part
	// Waiting lists the people who may answer now.
	Waiting []int

	// Playing is false while paused, and once the game is over.
	Playing bool
	// Interval is the time between steps, or 0 at the maximum speed.
	Interval time.Duration
	// Trouble tells why the game cannot go on, if that is not because it is over.
	Trouble string

	Log     []Entry
	Marks   []Entry
	Samples []match.Sample
	Plots   []Plot
}

// Status is the line to show under the board.
func (f *Frame) Status() string {
	if f.Trouble != "" {
		return f.Trouble
	}
	if result := f.State.Result(); result != nil {
		return result.Text
	}
	return f.State.Status()
}
