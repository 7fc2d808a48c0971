package solver

import (
	"errors"
	"fmt"
)

// The only board that the solver knows.
const (
	Columns = 7
	Rows    = 6
	cells   = Columns * Rows
)

var errOver = errors.New("the game is already over")

// Position is a board that legal play can reach. The zero value is the empty
// board, and equal boards compare equal.
type Position struct {
	mover, filled uint64
}

// Stones returns how many moves have been played.
func (p Position) Stones() int { return count(p.filled) }

// Over reports whether the last move made a four or filled the board.
func (p Position) Over() bool { return p.filled == allCells || p.lost() }

func (p Position) lost() bool { return hasFour(p.mover ^ p.filled) }

func (p Position) key() uint64 { return keyOf(p.mover, p.filled) }

// Play returns the position after a move in a column counted from 0. Its errors
// name no column, since callers count them differently.
func (p Position) Play(column int) (Position, error) {
	switch {
	case column < 0 || column >= Columns:
		return p, errors.New("there is no such column")
	case p.Over():
		return p, errOver
	}
	cell := playable(p.filled) & columnCells(column)
	if cell == 0 {
		return p, errors.New("the column is full")
	}
	return Position{mover: p.mover ^ p.filled, filled: p.filled | cell}, nil
}

// Parse reads a position written as its moves, each a digit from 1 to 7.
func Parse(moves string) (Position, error) {
	var p Position
	for _, digit := range moves {
		if digit < '1' || digit > '0'+Columns {
			return Position{}, fmt.Errorf("move %d is %q, not a column from 1 to %d", p.Stones()+1, digit, Columns)
		}
		next, err := p.Play(int(digit - '1'))
		if err != nil {
			return Position{}, fmt.Errorf("move %d, in column %c: %w", p.Stones()+1, digit, err)
		}
		p = next
	}
	return p, nil
}

// winWith returns the score of the player who wins with the game's nth stone.
func winWith(n int) int { return (cells + 2 - n) / 2 }
