// Package camera zooms and pans a board of square cells, and converts between
// cells and positions on the screen.
package camera

import (
	"math"

	"fyne.io/fyne/v2"

	"botarcade/widgets/paint"
)

// Point is a place on a board, in cells. The middle of the first cell is (0.5, 0.5).
type Point struct{ X, Y float64 }

// Layout describes a board and the room that it is shown in.
type Layout struct {
	Viewport      paint.Box
	Columns, Rows int
	// FitCell is the side of a cell when the whole board is shown. No zoom goes below it.
	FitCell float32
	// Wrap repeats the board in every direction. Otherwise panning stops when
	// the board's edge is Margin inside the viewport.
	Wrap   bool
	Margin float32
	// RoundCell and RoundOrigin, if not nil, align the board with the pixels.
	RoundCell   func(float32) float32
	RoundOrigin func(float64) float64
}

// cell returns the side at which a cell is drawn, given the one that was asked for.
func (l Layout) cell(wanted float32) float32 {
	cell := max(wanted, l.FitCell)
	if l.RoundCell != nil {
		return l.RoundCell(cell)
	}
	return cell
}

// axis places the board along one axis of the viewport. It returns the center
// after the edges have limited it, and the position of the board's first edge.
func (l Layout) axis(wanted float64, cells int, cell, start, room float32) (center, origin float64) {
	length, visible := float64(cells), float64(room-2*l.Margin)/float64(cell)
	switch {
	case l.Wrap:
		center = wanted
	case cell <= l.FitCell || visible >= length:
		center = length / 2
	default:
		center = max(visible/2, min(wanted, length-visible/2))
	}
	origin = float64(start+room/2) - center*float64(cell)
	if l.RoundOrigin != nil {
		origin = l.RoundOrigin(origin)
	}
	return center, origin
}

// Camera is what the user has asked to see. The zero value fits the whole board.
type Camera struct {
	// Cell is the side of a cell, or 0 to fit.
	Cell float32
	// Center is the point in the middle of the viewport, as far as the board's edges allow.
	Center Point
}

// Project places the board in its viewport.
func (c Camera) Project(l Layout) Projection {
	p := Projection{Layout: l, Cell: l.cell(c.Cell)}
	p.Center.X, p.Left = l.axis(c.Center.X, l.Columns, p.Cell, l.Viewport.X, l.Viewport.W)
	p.Center.Y, p.Top = l.axis(c.Center.Y, l.Rows, p.Cell, l.Viewport.Y, l.Viewport.H)
	return p
}

// LookAt moves the camera to a point. On a board that wraps, it stays in the first copy.
func (c *Camera) LookAt(center Point, p Projection) {
	if p.Wrap {
		columns, rows := float64(p.Columns), float64(p.Rows)
		center.X -= columns * math.Floor(center.X/columns)
		center.Y -= rows * math.Floor(center.Y/rows)
	}
	c.Center = center
}

// Pan moves the board with a drag.
func (c *Camera) Pan(by fyne.Delta, p Projection) {
	cell := float64(p.Cell)
	c.LookAt(Point{p.Center.X - float64(by.DX)/cell, p.Center.Y - float64(by.DY)/cell}, p)
}

// ZoomTo changes the side of a cell, and keeps the point under a position in its place.
func (c *Camera) ZoomTo(cell float32, about fyne.Position, p Projection) {
	c.Cell = cell
	anchor, offset := p.PointAt(about), p.Viewport.Center().Subtract(about)
	drawn := float64(p.cell(cell))
	c.LookAt(Point{anchor.X + float64(offset.X)/drawn, anchor.Y + float64(offset.Y)/drawn}, p)
}
