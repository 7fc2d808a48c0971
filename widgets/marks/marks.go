// Package marks paints what bots draw, in the same way on every board.
package marks

import (
	"image"
	"image/color"
	"math"
	"slices"

	"fyne.io/fyne/v2"

	"botarcade/engines/match"
	"botarcade/widgets/paint"
)

// Layer is one bot's drawing. Nobody changes its marks.
type Layer struct {
	Marks []match.Mark
	// Ink is the colour of the marks that name none.
	Ink color.NRGBA
	// Captions makes its labels the names of its other marks. They show at any zoom, and stand clear of a short arrow.
	Captions bool
}

// Board is a board that shows marks.
type Board interface {
	// SetMarks replaces the layers, of which the last lies on top.
	SetMarks(layers []Layer)
}

// Same reports whether two lists hold the very same drawings, without comparing their marks.
func Same(a, b []Layer) bool {
	return slices.EqualFunc(a, b, func(a, b Layer) bool {
		return a.Ink == b.Ink && a.Captions == b.Captions && len(a.Marks) == len(b.Marks) && (len(a.Marks) == 0 || &a.Marks[0] == &b.Marks[0])
	})
}

// Grid tells where a board's cells lie on a canvas.
type Grid struct {
	// X and Y are the middle of cell (0, 0), which on a long board is too far off for a float32.
	X, Y float64
	// Cell is the side of a cell.
	Cell float32
	// Upward is set if rows count from the bottom.
	Upward bool
	// Wrap, if not 0, is the number of cells after which the board repeats in both directions.
	Wrap int
	// View is all that marks may cover.
	View paint.Box
}

// point is a position on the canvas, or far beyond it.
type point struct{ x, y float64 }

func (p point) position() fyne.Position { return fyne.NewPos(float32(p.x), float32(p.y)) }

func (g Grid) center(cell image.Point) point {
	if g.Upward {
		cell.Y = -cell.Y
	}
	return point{g.X + float64(cell.X)*float64(g.Cell), g.Y + float64(cell.Y)*float64(g.Cell)}
}

// place calls visit with the ends of a mark, for each copy of it that may be in view.
// On a board that wraps, a line takes the shorter way round.
func (g Grid) place(mark match.Mark, visit func(at, to point)) {
	if mark.Kind != match.MarkLine && mark.Kind != match.MarkArrow {
		mark.To = mark.At
	}
	if g.Wrap == 0 {
		visit(g.center(mark.At), g.center(mark.To))
		return
	}
	half := g.Wrap / 2
	way := mark.To.Sub(mark.At).Mod(image.Rect(-half, -half, g.Wrap-half, g.Wrap-half))
	at, to := g.center(mark.At), g.center(mark.At.Add(way))
	period, middle := float64(g.Wrap)*float64(g.Cell), g.View.Center()
	nearX, nearY := math.Round((float64(middle.X)-at.x)/period), math.Round((float64(middle.Y)-at.y)/period)
	for i := range 9 {
		dx, dy := (nearX+float64(i%3-1))*period, (nearY+float64(i/3-1))*period
		visit(point{at.x + dx, at.y + dy}, point{to.x + dx, to.y + dy})
	}
}

// clip cuts a line down to its part within a box, if it has one.
func clip(from, to point, box paint.Box) (start, end point, visible bool) {
	enter, leave := 0.0, 1.0
	axis := func(origin, delta float64, low, size float32) {
		if delta == 0 {
			if origin < float64(low) || origin > float64(low+size) {
				leave = -1
			}
			return
		}
		a, b := (float64(low)-origin)/delta, (float64(low+size)-origin)/delta
		enter, leave = max(enter, min(a, b)), min(leave, max(a, b))
	}
	dx, dy := to.x-from.x, to.y-from.y
	axis(from.x, dx, box.X, box.W)
	axis(from.y, dy, box.Y, box.H)
	return point{from.x + enter*dx, from.y + enter*dy}, point{from.x + leave*dx, from.y + leave*dy}, enter <= leave
}
