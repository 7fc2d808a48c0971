package tactixboard

import (
	"image"
	"math"

	"fyne.io/fyne/v2"

	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const (
	maxCell = 84
	margin  = 14
)

// camera's zero value fits the whole board.
type camera struct {
	// cell is the side of a cell, or 0 to fit.
	cell float32
	// x and y are the point, in cells, at the middle of the widget.
	x, y float64
}

// geometry has its origin in float64, since a long board reaches millions of units off the screen.
type geometry struct {
	cell   float32
	x0, y0 float64
	fitted bool
}

func (b *Board) fitCell() float32 {
	size, board := b.Size(), b.scene.Board
	cell := min((size.Width-2*margin)/float32(max(board.Width(), 1)), (size.Height-2*margin)/float32(max(board.Height(), 1)), maxCell)
	if cell >= shapeCell {
		return float32(int(cell))
	}
	return max(cell, 1e-6)
}

func (b *Board) geometry() geometry {
	size, board, fit := b.Size(), b.scene.Board, b.fitCell()
	cell := max(b.camera.cell, fit)
	// Along an axis on which the board fits, it is centred. Otherwise its edge stops at the margin.
	origin := func(room float32, cells int, middle float64) float64 {
		length := float64(cells) * float64(cell)
		if spare := float64(room) - length; cell == fit || spare >= 2*margin {
			return math.Round(spare / 2)
		}
		return math.Round(min(margin, max(float64(room)-margin-length, float64(room)/2-middle*float64(cell))))
	}
	return geometry{cell, origin(size.Width, board.Width(), b.camera.x), origin(size.Height, board.Height(), b.camera.y), cell == fit}
}

func (g geometry) corner(p image.Point) fyne.Position {
	return fyne.NewPos(float32(g.x0+float64(p.X)*float64(g.cell)), float32(g.y0+float64(p.Y)*float64(g.cell)))
}

func (g geometry) center(p image.Point) fyne.Position { return g.corner(p).AddXY(g.cell/2, g.cell/2) }

func (g geometry) box(cells image.Rectangle) paint.Box {
	from, to := g.corner(cells.Min), g.corner(cells.Max)
	return paint.Box{X: from.X, Y: from.Y, W: to.X - from.X, H: to.Y - from.Y}
}

// point returns a position in cells.
func (g geometry) point(at fyne.Position) (x, y float64) {
	return (float64(at.X) - g.x0) / float64(g.cell), (float64(at.Y) - g.y0) / float64(g.cell)
}

func (g geometry) cellAt(at fyne.Position) image.Point {
	x, y := g.point(at)
	return image.Pt(int(math.Floor(x)), int(math.Floor(y)))
}

// inView returns the cells that a widget of this size shows, whether or not the board has them.
func (g geometry) inView(size fyne.Size) image.Rectangle {
	return image.Rectangle{Min: g.cellAt(fyne.Position{}), Max: g.cellAt(fyne.NewPos(size.Width, size.Height)).Add(image.Pt(1, 1))}
}

// CellCenter returns where a cell is drawn.
func (b *Board) CellCenter(cell image.Point) fyne.Position { return b.geometry().center(cell) }

func (b *Board) middle() fyne.Position { return fyne.NewPos(b.Size().Width/2, b.Size().Height/2) }

// zoom keeps the point under at in its place.
func (b *Board) zoom(factor float32, at fyne.Position) {
	g := b.geometry()
	x, y := g.point(at)
	cell, off := min(g.cell*factor, maxCell), b.middle().Subtract(at)
	if b.camera = (camera{cell, x + float64(off.X/cell), y + float64(off.Y/cell)}); cell <= b.fitCell() {
		b.camera = camera{}
	}
	b.Refresh()
}

func (b *Board) pan(by fyne.Delta) {
	if g := b.geometry(); !g.fitted {
		b.camera.x, b.camera.y = g.point(b.middle().Subtract(by))
		b.Refresh()
	}
}

func (b *Board) reveal(cells image.Rectangle) {
	if g := b.geometry(); !g.fitted && !cells.In(g.inView(b.Size()).Inset(1)) {
		b.camera.x, b.camera.y = float64(cells.Min.X+cells.Max.X)/2, float64(cells.Min.Y+cells.Max.Y)/2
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
