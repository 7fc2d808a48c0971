package seating

import (
	"context"
	"errors"
	"strings"

	"go.starlark.net/starlark"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/script"
)

// State is what a game's state offers once its seats are Seats.
type State interface {
	match.Scripts
	match.ScriptTurns
	match.Drawings
	match.DrawnTaker
}

// Seat is a player within a game's state. The zero value is an empty seat, or one
// whose player the game runs itself. A copy needs Clone.
type Seat struct {
	name           string
	human, outside bool
	// bot is nil unless the seat holds a script.
	bot *script.Bot

	// These are of the latest turn, and never change.
	rejected *Failure
	sheet    *sheet
	drawn    *drawnText

	aboutAnswer, aboutDrawing warning
}

// warning is given once, so that a mistake that is made on every turn does not fill the log.
type warning struct {
	// latest is set only in the turn that it is about.
	latest *vm.Diagnostic
	given  bool
}

func (w *warning) give(d *vm.Diagnostic) {
	if d != nil && !w.given {
		w.latest, w.given = d, true
	}
}

// Sit seats a person, a script or an Outside part, and reports whether part is one
// of those. A script starts with an empty memory; seed and index fix its random numbers.
func Sit(part match.Part, seed uint64, index int) (Seat, bool) {
	var seat Seat
	switch part := part.(type) {
	case *scriptPart:
		seat.bot = part.program.Start(seed, index)
	case match.Outside:
		seat.outside = true
	default:
		if !match.IsHuman(part) {
			return Seat{}, false
		}
		seat.human = true
	}
	seat.name = part.Source().Name
	return seat, true
}

// IsHuman reports whether a person has the seat.
func (s *Seat) IsHuman() bool { return s.human }

// IsScript reports whether the seat's turns are played by Play.
func (s *Seat) IsScript() bool { return s.bot != nil }

// IsOutside reports whether a program or a solver answers for the seat, through State.Act.
func (s *Seat) IsOutside() bool { return s.outside }

// Clone returns an independent copy in constant time.
func (s *Seat) Clone() Seat {
	clone := *s
	clone.bot = s.bot.Clone()
	return clone
}

// Bytes estimates the memory that a clone holds on to.
func (s *Seat) Bytes() int { return s.bot.Bytes() + s.sheet.bytes() }

// Play gives a script its turn, with a budget of steps and a view of the game. It
// returns the script's answer or its failure. The error is that of ctx.
func (s *Seat) Play(ctx context.Context, steps uint64, view starlark.Value) (starlark.Value, *Failure, error) {
	turn := &drawingTurn{Context: ctx}
	if match.WantsDrawings(ctx) {
		ctx = script.Observed(turn)
	}
	answer, err := s.bot.Turn(ctx, steps, view)
	s.sheet, s.rejected = turn.sheet, nil
	s.aboutAnswer.latest, s.aboutDrawing.latest = nil, nil
	if s.sheet != nil {
		s.aboutDrawing.give(s.sheet.mistake)
	}
	if failure, failed := errors.AsType[*script.Failure](err); failed {
		return nil, &Failure{Reason: failure.Reason(), Text: scriptFailed + failure.Message, Pos: failure.Pos}, nil
	}
	return answer, nil, err
}

// NextTurn returns the turn that Play would take, or nil if the seat holds no script.
// view is called for each run of it, and must not depend on a state that may yet change.
func (s *Seat) NextTurn(steps uint64, view func() starlark.Value) *script.Turn {
	if s.bot == nil {
		return nil
	}
	return s.bot.Next(steps, func() []starlark.Value { return []starlark.Value{view()} })
}

// Reject returns the failure of an answer that is no legal move. text continues a
// sentence about the bot. A script is blamed at the line where it returned.
func (s *Seat) Reject(text string) *Failure {
	s.rejected = &Failure{Reason: Illegal, Text: text, Pos: s.answeredAt()}
	return s.rejected
}

// Warn notes a likely mistake in a script's latest answer, unless the seat was warned before.
func (s *Seat) Warn(message string) {
	s.aboutAnswer.give(new(vm.Warningf(s.answeredAt(), "%s", message)))
}

func (s *Seat) answeredAt() vm.Pos {
	if s.bot == nil {
		return vm.Pos{File: s.name}
	}
	return s.bot.AnsweredAt()
}

// Failed returns the failure that an Outside part's action stands for. It returns
// nil for any other action, and an error for one that is damaged.
func (s *Seat) Failed(action string) (*Failure, error) {
	if !s.outside || !strings.HasPrefix(action, failureMark) {
		return nil, nil
	}
	return parseFailure(action, s.name)
}

// AppendOutput adds what a script printed in its latest turn, and any warning about it.
func (s *Seat) AppendOutput(events []match.Event, seat, time int) []match.Event {
	if s.bot == nil {
		return events
	}
	for _, line := range s.bot.Prints() {
		events = append(events, match.Event{Kind: match.Print, Seat: seat, Time: time, Text: line})
	}
	for _, w := range [...]*vm.Diagnostic{s.aboutDrawing.latest, s.aboutAnswer.latest} {
		if w != nil {
			events = append(events, match.Event{Kind: match.Note, Warning: true, Seat: seat, Time: time, Text: w.Message, Pos: w.Pos})
		}
	}
	return events
}

// Steps returns what a script's latest turn used of its budget, or 0.
func (s *Seat) Steps() uint64 {
	if s.bot == nil {
		return 0
	}
	return s.bot.Steps()
}

// Report describes a script's latest turn. It is nil if the seat holds no script.
func (s *Seat) Report(rules *Rules) *vm.ScriptReport {
	report := s.bot.Report()
	if report != nil && s.rejected != nil {
		report.Failure = "the bot " + s.rejected.Text
		report.Backtrace = []vm.Call{{Function: rules.Dialect.Entry, Pos: s.rejected.Pos}}
	}
	return report
}

// TakeDrawn keeps the drawing commands that came with an Outside part's answer.
func (s *Seat) TakeDrawn(commands string) {
	s.drawn = nil
	if commands != "" {
		s.drawn = &drawnText{commands: commands}
	}
}

// Drawing returns what the seat drew in its latest turn.
func (s *Seat) Drawing() match.Drawing {
	switch {
	case s.sheet != nil:
		return s.sheet.Drawing
	case s.drawn != nil:
		return s.drawn.drawing()
	}
	return match.Drawing{}
}
