package tactix

import (
	"errors"
	"fmt"
	"image"
	"strconv"
	"strings"
)

var (
	right = image.Pt(1, 0)
	down  = image.Pt(0, 1)
)

// Move takes the tokens from one cell to another of the same row or column, both included.
type Move struct{ From, To image.Point }

// Cells returns the cells that the move takes.
func (m Move) Cells() image.Rectangle {
	cells := image.Rectangle{Min: m.From, Max: m.To}.Canon()
	cells.Max = cells.Max.Add(image.Pt(1, 1))
	return cells
}

// ordered puts the end that comes first in reading order first.
func (m Move) ordered() Move {
	if m.From.Y > m.To.Y || m.From.Y == m.To.Y && m.From.X > m.To.X {
		return Move{m.To, m.From}
	}
	return m
}

func (m Move) size() int { return m.Cells().Dx() * m.Cells().Dy() }

// String gives the move as an action: "x,y" for one token, else "x,y-x,y". Replays store this form.
func (m Move) String() string {
	m = m.ordered()
	if m.From == m.To {
		return fmt.Sprintf("%d,%d", m.From.X, m.From.Y)
	}
	return fmt.Sprintf("%d,%d-%d,%d", m.From.X, m.From.Y, m.To.X, m.To.Y)
}

func parseMove(action string) (Move, error) {
	from, to, several := strings.Cut(action, "-")
	if !several {
		to = from
	}
	first, okFirst := parseCell(from)
	last, okLast := parseCell(to)
	if !okFirst || !okLast {
		return Move{}, fmt.Errorf("%.40q is not a move: write x,y or x,y-x,y", action)
	}
	return Move{first, last}.ordered(), nil
}

func parseCell(cell string) (image.Point, bool) {
	column, row, _ := strings.Cut(cell, ",")
	x, errX := strconv.ParseUint(column, 10, 31)
	y, errY := strconv.ParseUint(row, 10, 31)
	return image.Pt(int(x), int(y)), errX == nil && errY == nil
}

// Check tells why a move is not legal.
func (b *Board) Check(m Move) error {
	if m.From.X != m.To.X && m.From.Y != m.To.Y {
		return errors.New("the tokens of a move must lie in one row or one column")
	}
	for _, end := range []image.Point{m.From, m.To} {
		if !b.inside(end.X, end.Y) {
			return fmt.Errorf("%d,%d is off the board", end.X, end.Y)
		}
	}
	for p := range m.each {
		if !b.Has(p.X, p.Y) {
			return fmt.Errorf("there is no token at %d,%d", p.X, p.Y)
		}
	}
	return nil
}

func (m Move) each(yield func(image.Point) bool) {
	cells := m.Cells()
	for y := cells.Min.Y; y < cells.Max.Y; y++ {
		for x := cells.Min.X; x < cells.Max.X; x++ {
			if !yield(image.Pt(x, y)) {
				return
			}
		}
	}
}

// after returns the board that a legal move leaves.
func (b *Board) after(m Move) *Board {
	next := b.Clone()
	for p := range m.each {
		next.Set(p.X, p.Y, false)
	}
	return next
}

// movesFrom yields the legal moves that start at p and go right or down.
func (b *Board) movesFrom(p image.Point, yield func(Move) bool) bool {
	for q := p; b.Has(q.X, q.Y); q.X++ {
		if !yield(Move{p, q}) {
			return false
		}
	}
	for q := p.Add(down); b.Has(q.X, q.Y); q.Y++ {
		if !yield(Move{p, q}) {
			return false
		}
	}
	return true
}

// moves yields every legal move once, in the reading order of their first tokens.
func (b *Board) moves(yield func(Move) bool) {
	for p := range b.each {
		if !b.movesFrom(p, yield) {
			return
		}
	}
}
