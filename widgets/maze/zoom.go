package maze

import (
	"math"

	"fyne.io/fyne/v2"

	"botarcade/engines/lambdaman"
	"botarcade/widgets"
	"botarcade/widgets/internal/camera"
	"botarcade/widgets/paint"
)

// The sizes of a square, in Fyne's units.
const (
	// legibleSquare is the least at which a new map is shown whole.
	legibleSquare = 11
	// comfortableSquare is the size at which larger maps are followed.
	comfortableSquare = 22
	largestSquare     = 72
)

// minTilePixels is the least size of a square that is drawn as a tile rather than a shade.
const minTilePixels = 6

const minimapSide = 112

// spot is a place on the map. The middle of the first square is (0.5, 0.5).
type spot struct{ x, y float32 }

func spotOf(square lambdaman.Point) spot {
	return spot{float32(square.X) + 0.5, float32(square.Y) + 0.5}
}

func floor(v float32) int { return int(math.Floor(float64(v))) }

func clamp(v, low, high float32) float32 { return max(low, min(v, high)) }

func (s spot) point() camera.Point { return camera.Point{X: float64(s.x), Y: float64(s.y)} }

// followCamera is a camera that keeps Lambda-Man in the middle until the user pans away.
type followCamera struct {
	camera.Camera
	columns, rows int
	// zoomChosen is false until the user zooms or pans. Until then a map is
	// shown whole only if it is legible so.
	zoomChosen bool
	// panned is true while the camera looks at its own Center, and not at Lambda-Man.
	panned bool
	// minimapLeft puts the minimap in the other corner.
	minimapLeft bool
}

// setMap keeps the view through a restart on a map of the same size.
func (c *followCamera) setMap(columns, rows int) {
	if columns != c.columns || rows != c.rows {
		*c = followCamera{columns: columns, rows: rows}
	}
}

func (c *followCamera) fit() { c.Cell, c.zoomChosen, c.panned = 0, true, false }

// wantedSquare is the size before it is rounded to pixels.
func (c *followCamera) wantedSquare(fitting float32) float32 {
	if !c.zoomChosen && fitting < legibleSquare {
		return comfortableSquare
	}
	return max(c.Cell, fitting)
}

func (c *followCamera) zoomBy(factor float32, about fyne.Position, p projection) {
	square := min(c.wantedSquare(p.FitCell)*factor, largestSquare)
	if square <= p.FitCell {
		c.fit()
		return
	}
	// A zoom about the middle is the keyboard's or a button's, and goes on following.
	c.panned = c.panned || about != p.Viewport.Center() && p.showsAll()
	c.zoomChosen = true
	c.ZoomTo(square, about, p.Projection)
}

// stopFollowing keeps the present zoom, and leaves the position to the user.
func (c *followCamera) stopFollowing(p projection) {
	c.Cell = c.wantedSquare(p.FitCell)
	c.zoomChosen, c.panned = true, true
}

func (c *followCamera) lookAt(center camera.Point, p projection) {
	c.stopFollowing(p)
	c.LookAt(center, p.Projection)
}

func (c *followCamera) pan(by fyne.Delta, p projection) {
	c.stopFollowing(p)
	c.Pan(by, p.Projection)
}

func (c *followCamera) isFollowing(p projection) bool { return !c.panned && !p.showsAll() }

func (c *followCamera) toggleFollow(p projection) {
	switch {
	case c.isFollowing(p):
		c.lookAt(p.Center, p)
	case p.showsAll():
		c.Cell = clamp(p.Cell*widgets.ZoomStep*widgets.ZoomStep, comfortableSquare, largestSquare)
		c.zoomChosen, c.panned = true, false
	default:
		c.panned = false
	}
}

// snapSquare makes tiles a whole number of pixels.
func snapSquare(square, scale float32) float32 {
	if pixels := square * scale; pixels >= minTilePixels {
		return float32(floor(pixels+0.001)) / scale
	}
	return square
}

func (c *followCamera) project(viewport paint.Box, scale float32, man spot) projection {
	fitting := min(viewport.W/float32(max(c.columns, 1)), viewport.H/float32(max(c.rows, 1)), largestSquare)
	current := camera.Camera{Cell: c.wantedSquare(fitting), Center: man.point()}
	if c.panned {
		current.Center = c.Center
	}
	layout := camera.Layout{
		Viewport: viewport, Columns: c.columns, Rows: c.rows, FitCell: fitting,
		RoundCell:   func(square float32) float32 { return snapSquare(square, scale) },
		RoundOrigin: func(at float64) float64 { return float64(float32(floor(float32(at)*scale+0.5)) / scale) },
	}
	return projection{current.Project(layout), scale, c.minimapLeft}
}

// keepMinimapOff moves the minimap to the other corner when the camera has followed
// Lambda-Man up to it. It stays put while the user pans, perhaps by dragging in it.
func (c *followCamera) keepMinimapOff(man spot, p projection) {
	const clearance = 4 // in squares
	at := p.position(man)
	if small, shown := p.minimap(); shown && !c.panned && small.Viewport.Inset(-clearance*p.Cell).Has(at) {
		if off := at.X - p.Viewport.Center().X; off > p.Cell || off < -p.Cell {
			c.minimapLeft = off > 0
		}
	}
}

// projection places the map in a viewport, with its corner on a whole pixel.
type projection struct {
	camera.Projection
	// scale is the device pixels in a unit.
	scale       float32
	minimapLeft bool
}

func (p projection) position(s spot) fyne.Position { return p.Position(s.point()) }

func (p projection) squareAt(at fyne.Position) lambdaman.Point {
	cell := p.CellAt(at)
	return lambdaman.Point{X: cell.X, Y: cell.Y}
}

// origin is the map's top left corner.
func (p projection) origin() fyne.Position { return p.Position(camera.Point{}) }

func (p projection) isTiled() bool { return p.Cell*p.scale >= minTilePixels-0.01 }

func (p projection) showsAll() bool {
	return float32(p.Columns)*p.Cell <= p.Viewport.W+0.5 && float32(p.Rows)*p.Cell <= p.Viewport.H+0.5
}

// shown is the part of the viewport that the map covers.
func (p projection) shown() paint.Box {
	v, end := p.Viewport, p.position(spot{float32(p.Columns), float32(p.Rows)})
	left, top := max(v.X, p.origin().X), max(v.Y, p.origin().Y)
	return paint.Box{X: left, Y: top, W: min(v.X+v.W, end.X) - left, H: min(v.Y+v.H, end.Y) - top}
}

// minimap places the whole map in a corner, if the view leaves some of it out.
func (p projection) minimap() (small projection, shown bool) {
	const gap = 10
	v := p.Viewport
	small = p
	small.Cell = min(minimapSide, v.W/3, v.H/3) / float32(max(p.Columns, p.Rows))
	width, height := float32(p.Columns)*small.Cell, float32(p.Rows)*small.Cell
	left, top := floor(v.X+v.W-gap-width), floor(v.Y+v.H-gap-height)
	if p.minimapLeft {
		left = floor(v.X + gap)
	}
	small.Left, small.Top = float64(left), float64(top)
	small.Viewport = paint.Box{X: float32(left), Y: float32(top), W: width, H: height}
	return small, !p.showsAll()
}
