package lifeboard

import (
	"image"
	"math"

	"fyne.io/fyne/v2"

	"botarcade/engines/life"
)

// zoomLevels are the widths of a cell beyond the one that fits the whole world.
// They are whole numbers, so that cells come out alike.
var zoomLevels = []float64{1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48}

// camera looks at a plane that is tiled with the world, so that nothing ends at a seam.
type camera struct {
	size fyne.Size
	// x and y are the point of the world in the middle of the view.
	x, y float64
	// level is the width of a cell, or 0 to fit.
	level float64
}

func (c *camera) fit() { c.x, c.y, c.level = life.Size/2, life.Size/2, 0 }

func (c *camera) fitZoom() float64 {
	zoom := float64(max(min(c.size.Width, c.size.Height), 64)) / life.Size
	if whole := math.Floor(zoom); zoom < whole*1.15 {
		return whole // a little smaller, and much sharper
	}
	return zoom
}

func (c *camera) zoom() float64 { return max(c.level, c.fitZoom()) }

func (c *camera) zoomedIn() bool { return c.level > c.fitZoom() }

// locate returns the point of the plane under a position.
func (c *camera) locate(at fyne.Position) (x, y float64) {
	zoom := c.zoom()
	return c.x + float64(at.X-c.size.Width/2)/zoom, c.y + float64(at.Y-c.size.Height/2)/zoom
}

// cellAt returns a cell of the plane, which may lie outside the first copy of the world.
func (c *camera) cellAt(at fyne.Position) image.Point {
	x, y := c.locate(at)
	return image.Pt(int(math.Floor(x)), int(math.Floor(y)))
}

// position is the inverse of locate.
func (c *camera) position(x, y float64) fyne.Position {
	zoom := c.zoom()
	return fyne.NewPos(c.size.Width/2+float32((x-c.x)*zoom), c.size.Height/2+float32((y-c.y)*zoom))
}

func (c *camera) centre(x, y float64) {
	c.x, c.y = x-life.Size*math.Floor(x/life.Size), y-life.Size*math.Floor(y/life.Size)
}

func (c *camera) pan(by fyne.Delta) {
	c.centre(c.x-float64(by.DX)/c.zoom(), c.y-float64(by.DY)/c.zoom())
}

// step goes one level in or out, and keeps what is under a position there.
func (c *camera) step(in bool, about fyne.Position) {
	x, y := c.locate(about)
	now, next := c.zoom(), 0.0
	for _, level := range zoomLevels {
		// A level that is hardly larger than the fitted view would feel like no step.
		if level < 1.2*c.fitZoom() {
			continue
		}
		if in || level < now {
			next = level
		}
		if level > now {
			break
		}
	}
	c.level = next
	movedX, movedY := c.locate(about)
	c.centre(c.x+x-movedX, c.y+y-movedY)
}

func wrapped(cell image.Point) image.Point { return cell.Mod(image.Rect(0, 0, life.Size, life.Size)) }
