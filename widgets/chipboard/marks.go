package chipboard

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

func (b *Board) drawMarks(c *paint.Canvas, g geometry) {
	first := g.center(0)
	marks.Draw(c, marks.Grid{X: float64(first.X), Y: float64(first.Y), Cell: g.cell, View: g.grid.Inset(-rim / 2)}, b.marks)
}
