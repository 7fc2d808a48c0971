package discboard

import (
	"botarcade/widgets/marks"
	"botarcade/widgets/paint"
)

// SetMarks implements marks.Board.
func (b *Board) SetMarks(layers []marks.Layer) {
	if !marks.Same(layers, b.marks) {
		b.marks = layers
		b.Refresh()
	}
}

// drawMarks also has room for the row above the grid.
func (b *Board) drawMarks(c *paint.Canvas, g geometry) {
	first, view := g.center(0, 0), paint.Box{X: g.grid.X, Y: g.grid.Y - g.cell, W: g.grid.W, H: g.grid.H + g.cell}
	marks.Draw(c, marks.Grid{X: float64(first.X), Y: float64(first.Y), Cell: g.cell, Upward: true, View: view.Inset(-2)}, b.marks)
}
