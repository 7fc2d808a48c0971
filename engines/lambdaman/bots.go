package lambdaman

import (
	"context"
	"image"

	"go.starlark.net/starlark"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/script"
)

// Script describes a script's latest turn, or is nil for a seat that holds none.
func (s *State) Script(seat int) *vm.ScriptReport {
	if seat != manSeat {
		return nil
	}
	return s.controller.Report(botRules)
}

// ScriptTurn returns the turn that a seat's script takes in the next step, or nil.
func (s *State) ScriptTurn(ctx context.Context, seat int) *script.Turn {
	if seat != manSeat || s.controller.stage != scripted {
		return nil
	}
	then := s.atManTurn(ctx)
	if then == nil {
		return nil
	}
	return then.controller.NextTurn(stepLimit, func() starlark.Value { return worldType.Value(&then.world) })
}

// Drawing returns what Lambda-Man drew in his latest turn. Ghosts do not draw.
func (s *State) Drawing(seat int) match.Drawing {
	if seat != manSeat {
		return match.Drawing{}
	}
	return s.controller.Drawing()
}

// TakeDrawn keeps the drawing commands that came with a program's answer.
func (s *State) TakeDrawn(_ int, commands string) { s.controller.TakeDrawn(commands) }

// MoveMarks has an arrow for each of a seat's figures that moved in the latest step.
func (s *State) MoveMarks(seat int) []match.Mark {
	var marks []match.Mark
	add := func(from Point, d Direction) {
		if d != noDirection {
			marks = append(marks, match.Mark{Kind: match.MarkArrow, At: image.Point(from), To: image.Point(from.Toward(d))})
		}
	}
	if seat == manSeat {
		add(s.manFrom, s.manMove)
	}
	for i := range s.controllers {
		if m := &s.controllers[i]; m.seat == seat {
			add(m.from, m.move)
		}
	}
	return marks
}
