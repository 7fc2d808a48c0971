package tactix

import (
	"context"

	"go.starlark.net/starlark"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/script"
)

// Script describes a script's latest turn, or is nil for a seat that holds none.
func (s *State) Script(seat int) *vm.ScriptReport { return s.seats[seat].Report(botRules) }

// ScriptTurn returns the turn that a seat's script takes in the next step, or nil.
func (s *State) ScriptTurn(_ context.Context, seat int) *script.Turn {
	if s.result != nil || seat != s.Mover() {
		return nil
	}
	s.share()
	view := s.view()
	return s.seats[seat].NextTurn(stepBudget, func() starlark.Value { return boardType.Value(view) })
}

// Drawing returns what a seat drew in its latest turn.
func (s *State) Drawing(seat int) match.Drawing { return s.seats[seat].Drawing() }

// TakeDrawn keeps the drawing commands that came with a program's answer.
func (s *State) TakeDrawn(seat int, commands string) { s.seats[seat].TakeDrawn(commands) }

// MoveMarks has the cell that the latest move took, or the two ends of its run and a line between them.
func (s *State) MoveMarks(seat int) []match.Mark {
	if len(s.Moves()) == 0 || seat == s.Mover() {
		return nil
	}
	move := s.last.move
	marks := []match.Mark{{Kind: match.MarkCell, At: move.From}}
	if move.To != move.From {
		marks = append(marks, match.Mark{Kind: match.MarkCell, At: move.To}, match.Mark{Kind: match.MarkLine, At: move.From, To: move.To})
	}
	return marks
}
