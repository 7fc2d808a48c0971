package camera

import (
	"image"
	"math"

	"fyne.io/fyne/v2"

	"botarcade/widgets/paint"
)

// Projection is where a camera has placed a board.
type Projection struct {
	Layout
	// Cell is the side of a cell as it is drawn.
	Cell float32
	// Center is the point in the middle of the viewport.
	Center Point
	// Left and Top are the position of the board's corner. They are float64,
	// since a long board reaches millions of units off the screen.
	Left, Top float64
}

// ZoomedIn reports whether cells are larger than in the fitted view.
func (p Projection) ZoomedIn() bool { return p.Cell > p.FitCell }

// Position returns where a point is drawn.
func (p Projection) Position(at Point) fyne.Position {
	cell := float64(p.Cell)
	return fyne.NewPos(float32(p.Left+at.X*cell), float32(p.Top+at.Y*cell))
}

// PointAt is the inverse of Position.
func (p Projection) PointAt(at fyne.Position) Point {
	cell := float64(p.Cell)
	return Point{(float64(at.X) - p.Left) / cell, (float64(at.Y) - p.Top) / cell}
}

// CellAt returns the cell under a position, which may lie outside the board.
func (p Projection) CellAt(at fyne.Position) image.Point {
	point := p.PointAt(at)
	return image.Pt(int(math.Floor(point.X)), int(math.Floor(point.Y)))
}

func (p Projection) corner(cell image.Point) fyne.Position {
	return p.Position(Point{float64(cell.X), float64(cell.Y)})
}

// CellCenter returns where the middle of a cell is drawn.
func (p Projection) CellCenter(cell image.Point) fyne.Position {
	return p.corner(cell).AddXY(p.Cell/2, p.Cell/2)
}

// Box returns where a rectangle of cells is drawn.
func (p Projection) Box(cells image.Rectangle) paint.Box {
	from, to := p.corner(cells.Min), p.corner(cells.Max)
	return paint.Box{X: from.X, Y: from.Y, W: to.X - from.X, H: to.Y - from.Y}
}

// InView returns the cells that the viewport touches, whether or not the board has them.
func (p Projection) InView() image.Rectangle {
	v := p.Viewport
	first, last := p.CellAt(fyne.NewPos(v.X, v.Y)), p.CellAt(fyne.NewPos(v.X+v.W, v.Y+v.H))
	return image.Rectangle{Min: first, Max: last.Add(image.Pt(1, 1))}
}
