package life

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
func (s *State) ScriptTurn(ctx context.Context, seat int) *script.Turn {
	if s.isOver() || !s.seats[seat].IsScript() || !s.seats[seat].hasTurn(s.world.generation) {
		return nil
	}
	then := s.Clone().(*State)
	if err := then.playTurns(ctx, seat); err != nil {
		return nil
	}
	then.seats[seat].move = move{}
	// A script places its cells at once, so each run needs a world of its own.
	return then.seats[seat].NextTurn(turnSteps, func() starlark.Value {
		return worldType.Value(view{state: then.Clone().(*State), player: seat + 1})
	})
}

// Drawing returns what a seat drew in its latest turn.
func (s *State) Drawing(seat int) match.Drawing { return s.seats[seat].Drawing() }

// TakeDrawn keeps the drawing commands that came with a program's answer.
func (s *State) TakeDrawn(seat int, commands string) { s.seats[seat].TakeDrawn(commands) }

// MoveMarks has the cells that a bot asked to place before the latest generation.
func (s *State) MoveMarks(seat int) []match.Mark {
	var marks []match.Mark
	for _, at := range s.seats[seat].move.cells {
		marks = append(marks, match.Mark{Kind: match.MarkCell, At: at})
	}
	return marks
}
