package life

import (
	"botarcade/engines/match"
	"botarcade/vm"
)

// Script describes a script's latest turn, or is nil for a seat that holds none.
func (s *State) Script(seat int) *vm.ScriptReport { return s.seats[seat].Report(botRules) }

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
