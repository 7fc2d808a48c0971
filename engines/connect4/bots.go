package connect4

import (
	"image"

	"botarcade/engines/match"
	"botarcade/vm"
)

// Script describes a script's latest turn, or is nil for a seat that holds none.
func (s *State) Script(seat int) *vm.ScriptReport { return s.seats[seat].Report(botRules) }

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
