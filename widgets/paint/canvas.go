// Package paint draws shapes and text into one image at the screen's own
// resolution. Boards, charts and long lists use it in place of thousands of Fyne
// objects: they stay crisp at any scale, and no texture is kept for each string.
package paint

import (
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"golang.org/x/image/vector"
)

// Box is a rectangle in Fyne's units.
type Box struct{ X, Y, W, H float32 }

// Inset returns the box with a margin taken off each side.
func (b Box) Inset(margin float32) Box {
	return Box{b.X + margin, b.Y + margin, b.W - 2*margin, b.H - 2*margin}
}

// Center returns the middle of the box.
func (b Box) Center() fyne.Position { return fyne.NewPos(b.X+b.W/2, b.Y+b.H/2) }

// Has reports whether p lies in the box.
func (b Box) Has(p fyne.Position) bool {
	return p.X >= b.X && p.X < b.X+b.W && p.Y >= b.Y && p.Y < b.Y+b.H
}

// Canvas takes coordinates in Fyne's units, and draws with smooth edges.
type Canvas struct {
	// Image may be written directly, in device pixels.
	Image *image.RGBA
	// Scale is the device pixels in a unit.
	Scale float32
	Size  fyne.Size
	Palette

	clip image.Rectangle
}

// NewCanvas returns a transparent canvas.
func NewCanvas(size fyne.Size, scale float32, palette Palette) *Canvas {
	bounds := image.Rect(0, 0, round(size.Width*scale), round(size.Height*scale))
	return &Canvas{Image: image.NewRGBA(bounds), Scale: scale, Size: size, Palette: palette, clip: bounds}
}

// Bounds returns the whole canvas.
func (c *Canvas) Bounds() Box { return Box{W: c.Size.Width, H: c.Size.Height} }

// Clipped returns a canvas that draws only inside box.
func (c *Canvas) Clipped(box Box) *Canvas {
	clipped := *c
	clipped.clip = c.pixels(box)
	return &clipped
}

func round(v float32) int { return int(math.Floor(float64(v) + 0.5)) }

func (c *Canvas) pixels(b Box) image.Rectangle {
	// Not image.Rect, which would turn a negative size into a positive one.
	corner := func(x, y float32) image.Point { return image.Pt(round(x*c.Scale), round(y*c.Scale)) }
	return image.Rectangle{Min: corner(b.X, b.Y), Max: corner(b.X+b.W, b.Y+b.H)}.Intersect(c.clip)
}

// blend lays ink over one pixel with a coverage from 0 to 255.
func (c *Canvas) blend(x, y int, ink color.NRGBA, coverage uint32) {
	alpha := coverage * uint32(ink.A) / 255
	p := c.Image.Pix[y*c.Image.Stride+4*x:][:4]
	rest := 255 - alpha
	p[0] = uint8((uint32(ink.R)*alpha + uint32(p[0])*rest) / 255)
	p[1] = uint8((uint32(ink.G)*alpha + uint32(p[1])*rest) / 255)
	p[2] = uint8((uint32(ink.B)*alpha + uint32(p[2])*rest) / 255)
	p[3] = uint8(alpha + uint32(p[3])*rest/255)
}

// span fills the pixels from x0 up to x1, which the caller has clipped.
func (c *Canvas) span(x0, x1, y int, ink color.NRGBA) {
	if x0 >= x1 {
		return
	}
	if ink.A < 255 {
		for x := x0; x < x1; x++ {
			c.blend(x, y, ink, 255)
		}
		return
	}
	row := c.Image.Pix[y*c.Image.Stride+4*x0 : y*c.Image.Stride+4*x1]
	row[0], row[1], row[2], row[3] = ink.R, ink.G, ink.B, 255
	for done := 4; done < len(row); done *= 2 {
		copy(row[done:], row[:done])
	}
}

// Rect fills a box, snapped to whole pixels.
func (c *Canvas) Rect(box Box, ink color.NRGBA) {
	r := c.pixels(box)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		c.span(r.Min.X, r.Max.X, y, ink)
	}
}

func (c *Canvas) cover(x, y int, ink color.NRGBA, coverage float32) {
	if coverage > 0 {
		c.blend(x, y, ink, uint32(min(coverage, 1)*255))
	}
}

func sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }

func abs(v float32) float32 { return max(v, -v) }

// RoundRect fills a box with rounded corners.
func (c *Canvas) RoundRect(box Box, radius float32, ink color.NRGBA) {
	c.rounded(c.snap(box), radius, 0, ink)
}

// Outline draws a rounded border just inside a box.
func (c *Canvas) Outline(box Box, radius, width float32, ink color.NRGBA) {
	c.rounded(c.snap(box), radius, width, ink)
}

// Disc fills a circle.
func (c *Canvas) Disc(center fyne.Position, radius float32, ink color.NRGBA) {
	c.Ring(center, radius, 0, ink)
}

// Ring draws a circle's border, inside the radius.
func (c *Canvas) Ring(center fyne.Position, radius, width float32, ink color.NRGBA) {
	c.rounded(Box{center.X - radius, center.Y - radius, 2 * radius, 2 * radius}, radius, width, ink)
}

func (c *Canvas) snap(b Box) Box {
	at := func(v float32) float32 { return float32(round(v*c.Scale)) / c.Scale }
	return Box{at(b.X), at(b.Y), at(b.X+b.W) - at(b.X), at(b.Y+b.H) - at(b.Y)}
}

// rounded shades by distance from the edge. A stroke of 0 fills. Each row walks
// in from both sides only until the shade stops changing.
func (c *Canvas) rounded(box Box, radius, stroke float32, ink color.NRGBA) {
	if box.W <= 0 || box.H <= 0 {
		return
	}
	area := c.pixels(box.Inset(-1 / c.Scale))
	halfW, halfH := box.W/2*c.Scale, box.H/2*c.Scale
	midX, midY := box.X*c.Scale+halfW, box.Y*c.Scale+halfH
	radius, stroke = min(radius*c.Scale, halfW, halfH), stroke*c.Scale
	for y := area.Min.Y; y < area.Max.Y; y++ {
		dy := abs(float32(y)+0.5-midY) - (halfH - radius)
		shade := func(x int) (settled bool) {
			dx := abs(float32(x)+0.5-midX) - (halfW - radius)
			depth := radius - sqrt(max(dx, 0)*max(dx, 0)+max(dy, 0)*max(dy, 0)) - min(max(dx, dy), 0)
			coverage := min(depth+0.5, 1)
			if stroke > 0 {
				coverage = min(coverage, stroke-depth+0.5)
			}
			c.cover(x, y, ink, coverage)
			return depth >= stroke+0.5
		}
		left, right := area.Min.X, area.Max.X-1
		for left <= right && !shade(left) {
			left++
		}
		for right > left && !shade(right) {
			right--
		}
		if stroke == 0 {
			c.span(left+1, right, y, ink)
		}
	}
}

// Line draws a line with round ends.
func (c *Canvas) Line(from, to fyne.Position, width float32, ink color.NRGBA) {
	bounds := Box{min(from.X, to.X), min(from.Y, to.Y), abs(to.X - from.X), abs(to.Y - from.Y)}
	area := c.pixels(bounds.Inset(-width/2 - 1/c.Scale))
	x0, y0, dx, dy := from.X*c.Scale, from.Y*c.Scale, (to.X-from.X)*c.Scale, (to.Y-from.Y)*c.Scale
	reach, lengthSquared := width/2*c.Scale+0.5, max(dx*dx+dy*dy, 1e-6)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		py := float32(y) + 0.5 - y0
		left, right := area.Min.X, area.Max.X
		if abs(dy) > 1 {
			middle, spread := x0+py*dx/dy, reach*sqrt(lengthSquared)/abs(dy)+1
			left, right = max(left, round(middle-spread)), min(right, round(middle+spread))
		}
		for x := left; x < right; x++ {
			px := float32(x) + 0.5 - x0
			along := min(max((px*dx+py*dy)/lengthSquared, 0), 1)
			offX, offY := px-along*dx, py-along*dy
			c.cover(x, y, ink, reach-sqrt(offX*offX+offY*offY))
		}
	}
}

// Polygon fills the shape through the points.
func (c *Canvas) Polygon(ink color.NRGBA, points ...fyne.Position) {
	low, high := points[0], points[0]
	for _, p := range points {
		low, high = fyne.NewPos(min(low.X, p.X), min(low.Y, p.Y)), fyne.NewPos(max(high.X, p.X), max(high.Y, p.Y))
	}
	area := c.pixels(Box{low.X, low.Y, high.X - low.X, high.Y - low.Y}.Inset(-1 / c.Scale))
	if area.Empty() {
		return
	}
	path := vector.NewRasterizer(area.Dx(), area.Dy())
	for i, p := range points {
		x, y := p.X*c.Scale-float32(area.Min.X), p.Y*c.Scale-float32(area.Min.Y)
		if i == 0 {
			path.MoveTo(x, y)
		} else {
			path.LineTo(x, y)
		}
	}
	path.ClosePath()
	mask := image.NewAlpha(path.Bounds())
	path.Draw(mask, mask.Rect, image.Opaque, image.Point{})
	c.stamp(mask, area.Min, ink)
}

// Arrow draws a line that ends in a head.
func (c *Canvas) Arrow(from, to fyne.Position, width float32, ink color.NRGBA) {
	dx, dy := to.X-from.X, to.Y-from.Y
	length := sqrt(dx*dx + dy*dy)
	if length == 0 {
		return
	}
	head := min(width*3.2, length*0.7)
	dx, dy = dx/length*head, dy/length*head
	base := to.SubtractXY(dx, dy)
	c.Line(from, base, width, ink)
	c.Polygon(ink, to, base.AddXY(-dy*0.55, dx*0.55), base.AddXY(dy*0.55, -dx*0.55))
}

// stamp draws ink through a mask whose origin goes to a pixel.
func (c *Canvas) stamp(mask *image.Alpha, at image.Point, ink color.NRGBA) {
	area := mask.Rect.Add(at).Intersect(c.clip)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := mask.Pix[mask.PixOffset(area.Min.X-at.X, y-at.Y):][:area.Dx()]
		for i, coverage := range row {
			if coverage != 0 {
				c.blend(area.Min.X+i, y, ink, uint32(coverage))
			}
		}
	}
}
