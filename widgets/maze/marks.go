package maze

import "botarcade/widgets/marks"

// SetMarks implements marks.Board.
func (b *Board) SetMarks(layers []marks.Layer) {
	if !marks.Same(layers, b.marks) {
		b.marks = layers
		b.Refresh()
	}
}

func (p projection) markGrid() marks.Grid {
	first := p.position(spot{0.5, 0.5})
	return marks.Grid{X: float64(first.X), Y: float64(first.Y), Cell: p.Cell, View: p.shown()}
}
