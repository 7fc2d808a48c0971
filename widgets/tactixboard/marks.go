package tactixboard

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

// drawMarks leaves the editor alone, since its board is not the one that the bots saw.
func (b *Board) drawMarks(c *paint.Canvas, g geometry, table paint.Box) {
	if half := float64(g.cell) / 2; b.scene.Mode != Editing {
		marks.Draw(c, marks.Grid{X: g.x0 + half, Y: g.y0 + half, Cell: g.cell, View: table}, b.marks)
	}
}
