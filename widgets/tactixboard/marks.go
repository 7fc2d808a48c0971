package tactixboard

import (
	"botarcade/widgets/internal/camera"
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
func (b *Board) drawMarks(c *paint.Canvas, p camera.Projection, table paint.Box) {
	half := float64(p.Cell) / 2
	if b.scene.Mode != Editing {
		marks.Draw(c, marks.Grid{X: p.Left + half, Y: p.Top + half, Cell: p.Cell, View: table}, b.marks)
	}
}
