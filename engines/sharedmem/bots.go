package sharedmem

import (
	"context"
	"image"

	"go.starlark.net/starlark"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/script"
)

// Script describes a script's latest turn, or is nil for a seat that holds none.
func (s *State) Script(seat int) *vm.ScriptReport { return s.seats[seat].Report(botRules) }

// ScriptTurn returns the turn that a seat's script takes in the next step, or nil.
func (s *State) ScriptTurn(_ context.Context, seat int) *script.Turn {
	if s.result != nil {
		return nil
	}
	view := s.view(seat)
	return s.seats[seat].NextTurn(stepBudget(s.chip.size), func() starlark.Value { return view })
}

// Drawing returns what a seat drew in its latest turn.
func (s *State) Drawing(seat int) match.Drawing { return s.seats[seat].Drawing() }

// TakeDrawn keeps the drawing commands that came with a program's answer.
func (s *State) TakeDrawn(seat int, commands string) { s.seats[seat].TakeDrawn(commands) }

// MoveMarks has an arrow for each of a seat's moves of the latest round.
func (s *State) MoveMarks(seat int) []match.Mark {
	point := func(cell int) image.Point { return image.Pt(cell%s.chip.size, cell/s.chip.size) }
	var marks []match.Mark
	for _, move := range s.played[seat] {
		marks = append(marks, match.Mark{Kind: match.MarkArrow, At: point(move.From), To: point(move.To)})
	}
	return marks
}
