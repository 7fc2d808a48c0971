package lambdaman

import (
	"image"

	"botarcade/engines/match"
	"botarcade/vm"
)

// Script describes a script's latest turn, or is nil for a seat that holds none.
func (s *State) Script(seat int) *vm.ScriptReport {
	if seat != manSeat {
		return nil
	}
	return s.pilot.Report(botRules)
}

// Drawing returns what Lambda-Man drew in his latest turn. Ghosts do not draw.
func (s *State) Drawing(seat int) match.Drawing {
	if seat != manSeat {
		return match.Drawing{}
	}
	return s.pilot.Drawing()
}

// TakeDrawn keeps the drawing commands that came with a program's answer.
func (s *State) TakeDrawn(_ int, commands string) { s.pilot.TakeDrawn(commands) }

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
	for i := range s.minds {
		if m := &s.minds[i]; m.seat == seat {
			add(m.from, m.move)
		}
	}
	return marks
}
