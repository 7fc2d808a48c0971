package maze

import (
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2"

	"botarcade/engines/lambdaman"
	"botarcade/widgets/paint"
)

// colors is the maze's own palette.
type colors struct {
	floor, wall, edge, glow color.NRGBA
	pill, power             color.NRGBA
	frightened, flash       color.NRGBA
	// tinyWall and tinyPill fill squares that are too small for a drawing.
	tinyWall, tinyPill color.NRGBA
}

var (
	darkColors = colors{
		floor: paint.RGB(0x080a14), wall: paint.RGB(0x141c4d), edge: paint.RGB(0x5b7cff), glow: paint.RGB(0x182358),
		pill: paint.RGB(0xffdcb0), power: paint.RGB(0xffe9c9), frightened: paint.RGB(0x4a4fe8), flash: paint.RGB(0xf1f3ff),
		tinyWall: paint.RGB(0x3650b8), tinyPill: paint.RGB(0x26232a),
	}
	lightColors = colors{
		floor: paint.RGB(0xfffdf7), wall: paint.RGB(0xd3defc), edge: paint.RGB(0x3758cf), glow: paint.RGB(0xeef0f8),
		pill: paint.RGB(0xb9772c), power: paint.RGB(0xe07b12), frightened: paint.RGB(0x3a3fd0), flash: paint.RGB(0xb4b9d6),
		tinyWall: paint.RGB(0x9fb2ee), tinyPill: paint.RGB(0xf3e2c6),
	}
)

func colorsFor(p paint.Palette) *colors {
	if p.Dark {
		return &darkColors
	}
	return &lightColors
}

// A wall's shape follows from which of its eight neighbours are walls: bit 3*(dy+1) + dx+1.
type neighbours uint16

func (n neighbours) has(dx, dy int) bool { return n>>(3*(dy+1)+dx+1)&1 != 0 }

// The other tiles take shapes that no wall can have, since a wall's own bit is set.
const (
	floorShape neighbours = iota
	pillShape
	homeShape
)

// tileSet keeps each shape's picture at the present size.
type tileSet struct {
	start  *lambdaman.Grid
	shapes []neighbours

	pixels   int
	colors   *colors
	pictures [1 << 9]*image.RGBA
}

func (t *tileSet) prepare(start *lambdaman.Grid, pixels int, colors *colors) {
	if t.pixels != pixels || t.colors != colors {
		t.pixels, t.colors = pixels, colors
		clear(t.pictures[:])
	}
	if t.start == start {
		return
	}
	columns, rows := start.Size()
	t.start, t.shapes = start, make([]neighbours, columns*rows)
	for i := range t.shapes {
		for bit := range 9 {
			x, y := i%columns+bit%3-1, i/columns+bit/3-1
			if x >= 0 && y >= 0 && x < columns && y < rows && start.At(lambdaman.Point{X: x, Y: y}) == lambdaman.Wall {
				t.shapes[i] |= 1 << bit
			}
		}
	}
}

// draw copies a picture for each square in sight.
func (t *tileSet) draw(c *paint.Canvas, p projection, v lambdaman.View) {
	t.prepare(v.Start, floor(p.Cell*p.scale+0.5), colorsFor(c.Palette))
	area := pixelsOf(c, p.shown())
	origin := image.Pt(floor(p.origin().X*p.scale+0.5), floor(p.origin().Y*p.scale+0.5))
	first, last := area.Min.Sub(origin).Div(t.pixels), area.Max.Sub(origin).Div(t.pixels)
	for y := max(first.Y, 0); y <= min(last.Y, p.Rows-1); y++ {
		for x := max(first.X, 0); x <= min(last.X, p.Columns-1); x++ {
			shape := floorShape
			switch v.Grid.At(lambdaman.Point{X: x, Y: y}) {
			case lambdaman.Wall:
				shape = t.shapes[y*p.Columns+x]
			case lambdaman.Pill:
				shape = pillShape
			case lambdaman.GhostStart:
				shape = homeShape
			}
			picture, corner := t.picture(shape), origin.Add(image.Pt(x, y).Mul(t.pixels))
			part := picture.Rect.Add(corner).Intersect(area)
			for row := part.Min.Y; row < part.Max.Y; row++ {
				copy(c.Image.Pix[c.Image.PixOffset(part.Min.X, row):][:4*part.Dx()], picture.Pix[picture.PixOffset(part.Min.X-corner.X, row-corner.Y):])
			}
		}
	}
}

func pixelsOf(c *paint.Canvas, b paint.Box) image.Rectangle {
	corner := func(x, y float32) image.Point { return image.Pt(floor(x*c.Scale+0.5), floor(y*c.Scale+0.5)) }
	return image.Rectangle{Min: corner(b.X, b.Y), Max: corner(b.X+b.W, b.Y+b.H)}.Intersect(c.Image.Rect)
}

const pillRadius = 0.115

func (t *tileSet) picture(shape neighbours) *image.RGBA {
	if t.pictures[shape] != nil {
		return t.pictures[shape]
	}
	side := float32(t.pixels)
	c := paint.NewCanvas(fyne.NewSquareSize(side), 1, paint.Palette{})
	c.Rect(c.Bounds(), t.colors.floor)
	switch shape {
	case floorShape:
	case pillShape:
		c.Disc(c.Bounds().Center(), max(pillRadius*side, 1.1), t.colors.pill)
	case homeShape:
		c.Ring(c.Bounds().Center(), 0.2*side, max(1, side/24), paint.Fade(t.colors.edge, 0.4))
	default:
		t.drawWall(c.Image, shape)
	}
	t.pictures[shape] = c.Image
	return c.Image
}

// wallHalfWidth leaves a margin in each wall's square, so that corridors look wider than the figures.
const wallHalfWidth = 0.27

func (t *tileSet) drawWall(picture *image.RGBA, shape neighbours) {
	side := float32(t.pixels)
	stroke := max(1, side*0.075)
	for y := range t.pixels {
		for x := range t.pixels {
			depth := side * wallDepth(shape, (float32(x)+0.5)/side-0.5, (float32(y)+0.5)/side-0.5)
			glow := clamp(1+depth/(side*(0.5-wallHalfWidth)), 0, 1)
			ink := paint.Mix(t.colors.floor, t.colors.glow, glow*glow)
			ink = paint.Mix(ink, t.colors.edge, clamp(depth+0.5, 0, 1))
			ink = paint.Mix(ink, t.colors.wall, clamp(depth-stroke+0.5, 0, 1))
			picture.SetRGBA(x, y, color.RGBA(ink))
		}
	}
}

// wallDepth is how far inside the wall a point lies, measured from its square's
// middle. Each quarter of the square depends only on the three neighbours that it touches.
func wallDepth(shape neighbours, x, y float32) float32 {
	dx, dy := int(math.Copysign(1, float64(x))), int(math.Copysign(1, float64(y)))
	x, y = x*float32(dx), y*float32(dy)
	hypot := func(x, y float32) float32 { return float32(math.Hypot(float64(x), float64(y))) }
	switch across, down := shape.has(dx, 0), shape.has(0, dy); {
	case across && down && shape.has(dx, dy):
		return 1
	case across && down:
		return hypot(0.5-x, 0.5-y) - (0.5 - wallHalfWidth)
	case across:
		return wallHalfWidth - y
	case down:
		return wallHalfWidth - x
	}
	return wallHalfWidth - hypot(x, y)
}
