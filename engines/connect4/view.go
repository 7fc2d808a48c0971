package connect4

import "botarcade/engines/match"

// Width counts the board's columns.
func (s *State) Width() int { return s.board.width }

// Height counts the board's rows.
func (s *State) Height() int { return s.board.height }

// Cell returns the seat whose disc is in column x, row y, or match.NoSeat.
func (s *State) Cell(x, y int) int {
	for seat := range s.seats {
		if s.board.holds(seat, x, y) {
			return seat
		}
	}
	return match.NoSeat
}

// ToMove returns the seat whose move it is, or match.NoSeat once the game is over.
func (s *State) ToMove() int {
	if s.reason != "" {
		return match.NoSeat
	}
	return s.turn()
}

// Columns returns the moves so far, those of a varied opening included. The
// seats alternate, from seat 0.
func (s *State) Columns() []int {
	columns := make([]int, len(s.columns))
	for i, x := range s.columns {
		columns[i] = int(x)
	}
	return columns
}

// WinningLines returns each row of four or more that the winning disc
// completed, from one end to the other. It is empty unless a game was won so.
func (s *State) WinningLines() [][]Point {
	if s.reason != fourInARow {
		return nil
	}
	x := s.latest.column
	return s.board.lines(s.latest.seat, Point{x, int(s.board.filled[x]) - 1})
}

// Refused returns the column by which a bot lost: a full one, or one off the board.
func (s *State) Refused() (column int, ok bool) {
	return s.latest.column, s.latest.fault != "" && s.latest.column != noAnswer
}
