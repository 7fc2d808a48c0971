package connect4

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
	if seat != s.ToMove() {
		return nil
	}
	view := s.boardView()
	view.board = s.board.clone()
	return s.seats[seat].NextTurn(stepBudget, func() starlark.Value { return boardType.Value(view) })
}

// Drawing returns what a seat drew in its latest turn.
func (s *State) Drawing(seat int) match.Drawing { return s.seats[seat].Drawing() }

// TakeDrawn keeps the drawing commands that came with a program's answer.
func (s *State) TakeDrawn(seat int, commands string) { s.seats[seat].TakeDrawn(commands) }

// MoveMarks has the slot in which the latest disc came to rest.
func (s *State) MoveMarks(seat int) []match.Mark {
	if !s.latest.made || s.latest.seat != seat || s.latest.fault != "" {
		return nil
	}
	x := s.latest.column
	return []match.Mark{{Kind: match.MarkCell, At: image.Pt(x, int(s.board.filled[x])-1)}}
}
