package tactixboard

import (
	"image"
	"math"

	"fyne.io/fyne/v2"

	"botarcade/widgets"
	"botarcade/widgets/internal/camera"
	"botarcade/widgets/paint"
)

const (
	maxCell = 84
	margin  = 14
)

func (b *Board) fitCell() float32 {
	size, board := b.Size(), b.scene.Board
	cell := min((size.Width-2*margin)/float32(max(board.Width(), 1)), (size.Height-2*margin)/float32(max(board.Height(), 1)), maxCell)
	if cell >= shapeCell {
		return float32(int(cell))
	}
	return max(cell, 1e-6)
}

func (b *Board) projection() camera.Projection {
	size, board := b.Size(), b.scene.Board
	return b.camera.Project(camera.Layout{
		Viewport: paint.Box{W: size.Width, H: size.Height},
		Columns:  board.Width(), Rows: board.Height(), FitCell: b.fitCell(), Margin: margin, RoundOrigin: math.Round,
	})
}

// CellCenter returns where a cell is drawn.
func (b *Board) CellCenter(cell image.Point) fyne.Position { return b.projection().CellCenter(cell) }

func (b *Board) middle() fyne.Position { return fyne.NewPos(b.Size().Width/2, b.Size().Height/2) }

// zoom keeps the point under at in its place.
func (b *Board) zoom(factor float32, at fyne.Position) {
	p := b.projection()
	if cell := min(p.Cell*factor, maxCell); cell > p.FitCell {
		b.camera.ZoomTo(cell, at, p)
	} else {
		b.camera = camera.Camera{}
	}
	b.Refresh()
}

func (b *Board) pan(by fyne.Delta) {
	if p := b.projection(); p.ZoomedIn() {
		b.camera.LookAt(p.PointAt(b.middle().Subtract(by)), p)
		b.Refresh()
	}
}

func (b *Board) reveal(cells image.Rectangle) {
	if p := b.projection(); p.ZoomedIn() && !cells.In(p.InView().Inset(1)) {
		sum := cells.Min.Add(cells.Max)
		b.camera.LookAt(camera.Point{X: float64(sum.X) / 2, Y: float64(sum.Y) / 2}, p)
	}
}

// ZoomIn magnifies the board around the cursor, or else its middle.
func (b *Board) ZoomIn() { b.zoomAtCursor(widgets.ZoomStep) }

// ZoomOut is the reverse of ZoomIn.
func (b *Board) ZoomOut() { b.zoomAtCursor(1 / widgets.ZoomStep) }

// Fit shows the whole board.
func (b *Board) Fit() { b.zoomAtCursor(0) }

func (b *Board) zoomAtCursor(factor float32) {
	if b.scene.Board == nil {
		return
	}
	at := b.middle()
	if b.hasCursor {
		at = b.CellCenter(b.cursor)
	}
	b.zoom(factor, at)
}
