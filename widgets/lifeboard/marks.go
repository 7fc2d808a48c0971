package lifeboard

import (
	"botarcade/engines/life"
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

func (b *Board) drawMarks(c *paint.Canvas) {
	p := b.projection()
	first := p.Position(camera.Point{X: 0.5, Y: 0.5})
	grid := marks.Grid{X: float64(first.X), Y: float64(first.Y), Cell: p.Cell, Wrap: life.Size, View: c.Bounds()}
	marks.Draw(c, grid, b.marks)
}
