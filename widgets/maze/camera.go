package maze

import (
	"math"

	"fyne.io/fyne/v2"

	"botarcade/engines/lambdaman"
	"botarcade/widgets"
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

func (s spot) square() lambdaman.Point { return lambdaman.Point{X: floor(s.x), Y: floor(s.y)} }

func floor(v float32) int { return int(math.Floor(float64(v))) }

func clamp(v, low, high float32) float32 { return max(low, min(v, high)) }

type framing uint8

const (
	automatic framing = iota // whole if that is legible, and otherwise following
	whole
	zoomed
)

// camera is what the person has asked to see.
type camera struct {
	columns, rows int
	framing       framing
	// square and center apply when zoomed, and center only when roaming.
	square  float32
	center  spot
	roaming bool
}

// setMap keeps the view through a restart on a map of the same size.
func (c *camera) setMap(columns, rows int) {
	if columns != c.columns || rows != c.rows {
		*c = camera{columns: columns, rows: rows}
	}
}

func (c *camera) fit() { c.framing, c.roaming = whole, false }

func (c *camera) fittingSquare(viewport paint.Box) float32 {
	return min(viewport.W/float32(max(c.columns, 1)), viewport.H/float32(max(c.rows, 1)), largestSquare)
}

// wantedSquare is the size before it is rounded to pixels.
func (c *camera) wantedSquare(viewport paint.Box) float32 {
	switch fitting := c.fittingSquare(viewport); {
	case c.framing == zoomed:
		return max(c.square, fitting)
	case c.framing == automatic && fitting < legibleSquare:
		return comfortableSquare
	default:
		return fitting
	}
}

func (c *camera) zoomBy(factor float32, about fyne.Position, p projection) {
	square := min(c.wantedSquare(p.viewport)*factor, largestSquare)
	if square <= c.fittingSquare(p.viewport) {
		c.fit()
		return
	}
	// A zoom about the middle is the keyboard's or a button's, and goes on following.
	middle := p.viewport.Center()
	c.roaming = c.roaming || about != middle && p.showsAll()
	c.framing, c.square = zoomed, square
	held, actual := p.spot(about), snapSquare(square, p.scale)
	c.center = spot{held.x + (middle.X-about.X)/actual, held.y + (middle.Y-about.Y)/actual}
}

func (c *camera) lookAt(center spot, p projection) {
	c.square, c.framing = c.wantedSquare(p.viewport), zoomed
	c.center, c.roaming = center, true
}

func (c *camera) pan(by fyne.Delta, p projection) {
	from := p.center
	c.lookAt(spot{from.x - by.DX/p.square, from.y - by.DY/p.square}, p)
}

func (c *camera) isFollowing(p projection) bool { return !c.roaming && !p.showsAll() }

func (c *camera) toggleFollow(p projection) {
	switch {
	case c.isFollowing(p):
		c.lookAt(p.center, p)
	case p.showsAll():
		c.framing, c.square, c.roaming = zoomed, clamp(p.square*widgets.ZoomStep*widgets.ZoomStep, comfortableSquare, largestSquare), false
	default:
		c.roaming = false
	}
}

// snapSquare makes tiles a whole number of pixels.
func snapSquare(square, scale float32) float32 {
	if pixels := square * scale; pixels >= minTilePixels {
		return float32(floor(pixels+0.001)) / scale
	}
	return square
}

func (c *camera) project(viewport paint.Box, scale float32, man spot) projection {
	p := projection{viewport: viewport, scale: scale, columns: c.columns, rows: c.rows, center: man}
	p.square = snapSquare(c.wantedSquare(viewport), scale)
	if c.roaming {
		p.center = c.center
	}
	axis := func(center *float32, squares int, start, room float32) float32 {
		half := min(room/p.square, float32(squares)) / 2
		*center = clamp(*center, half, float32(squares)-half)
		return float32(floor((start+room/2-*center*p.square)*scale+0.5)) / scale
	}
	p.origin = fyne.NewPos(axis(&p.center.x, c.columns, viewport.X, viewport.W), axis(&p.center.y, c.rows, viewport.Y, viewport.H))
	return p
}

// projection places the map in a viewport.
type projection struct {
	viewport      paint.Box
	scale         float32
	columns, rows int
	// origin is the map's top left corner, on a whole pixel.
	origin fyne.Position
	square float32
	center spot
}

func (p projection) position(s spot) fyne.Position {
	return p.origin.AddXY(s.x*p.square, s.y*p.square)
}

func (p projection) spot(at fyne.Position) spot {
	return spot{(at.X - p.origin.X) / p.square, (at.Y - p.origin.Y) / p.square}
}

func (p projection) isTiled() bool { return p.square*p.scale >= minTilePixels-0.01 }

func (p projection) showsAll() bool {
	return float32(p.columns)*p.square <= p.viewport.W+0.5 && float32(p.rows)*p.square <= p.viewport.H+0.5
}

// shown is the part of the viewport that the map covers.
func (p projection) shown() paint.Box {
	v, end := p.viewport, p.position(spot{float32(p.columns), float32(p.rows)})
	left, top := max(v.X, p.origin.X), max(v.Y, p.origin.Y)
	return paint.Box{X: left, Y: top, W: min(v.X+v.W, end.X) - left, H: min(v.Y+v.H, end.Y) - top}
}

// minimap places the whole map in a corner, if the view leaves some of it out.
func (p projection) minimap() (small projection, shown bool) {
	const gap = 10
	v := p.viewport
	small = p
	small.square = min(minimapSide, v.W/3, v.H/3) / float32(max(p.columns, p.rows))
	width, height := float32(p.columns)*small.square, float32(p.rows)*small.square
	small.origin = fyne.NewPos(float32(floor(v.X+v.W-gap-width)), float32(floor(v.Y+v.H-gap-height)))
	small.viewport = paint.Box{X: small.origin.X, Y: small.origin.Y, W: width, H: height}
	return small, !p.showsAll()
}
