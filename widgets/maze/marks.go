package maze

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

func (b *Board) drawMarks(c *paint.Canvas, p projection) {
	first := p.position(spot{0.5, 0.5})
	marks.Draw(c, marks.Grid{X: float64(first.X), Y: float64(first.Y), Cell: p.Cell, View: p.shown()}, b.marks)
}
