package lifeboard

import (
	"botarcade/engines/life"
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

func (b *Board) drawMarks(c *paint.Canvas) {
	first := b.camera.position(0.5, 0.5)
	grid := marks.Grid{X: float64(first.X), Y: float64(first.Y), Cell: float32(b.camera.zoom()), Wrap: life.Size, View: c.Bounds()}
	marks.Draw(c, grid, b.marks)
}
