package lifeboard

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"
	"strconv"

	"fyne.io/fyne/v2"

	"botarcade/engines/life"
	"botarcade/widgets/paint"
)

// The widths of a cell, in pixels, from which it shows more.
const (
	spritesFrom = 4
	gridFrom    = 6
	marksFrom   = 12
	digitsFrom  = 16
)

const cellValues = 256

var gold, goldRim = paint.RGB(0xffdf5e), paint.RGB(0x4a3500)

// painter turns cells into pixels, and keeps what it can from frame to frame.
type painter struct {
	world *life.World
	cells [life.Size][life.Size]life.Cell

	palette paint.Palette
	// dots is a cell's one pixel, with its prominence above the 32 bits of colour.
	// Where cells share a pixel the greatest shows, so that no live cell or coin is lost.
	dots       [cellValues]uint64
	sprites    [cellValues]*image.RGBA
	spriteSide int

	columns, rows []span
}

// span is the pixels from start up to end, which show count cells from first on.
type span struct {
	start, end   int
	first, count int
}

func (p *painter) prepare(world *life.World, palette paint.Palette) {
	if world != p.world {
		p.world = world
		for y := range p.cells {
			world.Row(y, &p.cells[y])
		}
	}
	if palette != p.palette {
		p.palette, p.spriteSide = palette, 0
		for value := range p.dots {
			p.dots[value] = dot(life.Cell(value), palette)
		}
	}
}

func playerColor(player int) color.NRGBA { return paint.DefaultPlayers.Color(player - 1) }

func liveColor(player int, palette paint.Palette) color.NRGBA {
	if palette.Dark {
		return paint.Mix(playerColor(player), paint.RGB(0xffffff), 0.2)
	}
	return paint.Mix(playerColor(player), paint.RGB(0), 0.22)
}

func landColor(player int, palette paint.Palette) color.NRGBA {
	if player == 0 {
		return palette.Sunken
	}
	return paint.Mix(palette.Sunken, playerColor(player), 0.24)
}

func dot(cell life.Cell, palette paint.Palette) uint64 {
	ink, prominence := landColor(cell.Owner(), palette), uint64(min(cell.Owner(), 1))
	switch {
	case cell.Alive():
		ink, prominence = liveColor(cell.Owner(), palette), 3
	case cell.Coins() > 0 && palette.Dark:
		ink, prominence = paint.Mix(gold, paint.RGB(0xffffff), 0.5), 2
	case cell.Coins() > 0:
		ink, prominence = goldRim, 2
	}
	return prominence<<32 | uint64(binary.LittleEndian.Uint32([]byte{ink.R, ink.G, ink.B, 255}))
}

// cut divides pixels among cells of a width, where origin is the point of the plane at pixel 0.
// The first span may start before pixel 0, and the last end beyond the last.
func cut(spans []span, pixels int, origin, width float64) []span {
	edge := func(cell int) int { return int(math.Floor((float64(cell)-origin)*width + 0.5)) }
	first := int(math.Floor(origin))
	for spans = spans[:0]; edge(first) < pixels; {
		count := 1
		for edge(first+count) <= max(edge(first), 0) {
			count++
		}
		spans = append(spans, span{edge(first), edge(first + count), first & (life.Size - 1), count})
		first += count
	}
	return spans
}

// paint fills dst with cells of a width in pixels, where x and y are the point of the plane at its corner.
func (p *painter) paint(dst *image.RGBA, x, y, width float64) {
	p.columns = cut(p.columns, dst.Rect.Dx(), x, width)
	p.rows = cut(p.rows, dst.Rect.Dy(), y, width)
	if width < spritesFrom {
		p.paintDots(dst)
	} else {
		p.paintSprites(dst, int(math.Ceil(width)))
	}
}

func line(dst *image.RGBA, y int) []byte { return dst.Pix[y*dst.Stride:][:4*dst.Rect.Dx()] }

func (p *painter) paintDots(dst *image.RGBA) {
	for _, row := range p.rows {
		var dots [life.Size]uint64
		for i := range row.count {
			for x, cell := range &p.cells[(row.first+i)%life.Size] {
				dots[x] = max(dots[x], p.dots[cell])
			}
		}
		top := max(row.start, 0)
		pixels := line(dst, top)
		for _, column := range p.columns {
			dot := dots[column.first]
			for i := 1; i < column.count; i++ {
				dot = max(dot, dots[(column.first+i)%life.Size])
			}
			for x := max(column.start, 0); x < min(column.end, len(pixels)/4); x++ {
				binary.LittleEndian.PutUint32(pixels[4*x:], uint32(dot))
			}
		}
		for y := top + 1; y < min(row.end, dst.Rect.Dy()); y++ {
			copy(line(dst, y), pixels)
		}
	}
}

func (p *painter) paintSprites(dst *image.RGBA, side int) {
	if side != p.spriteSide {
		p.spriteSide, p.sprites = side, [cellValues]*image.RGBA{}
	}
	for _, row := range p.rows {
		// A sliver of a cell at the view's edge may have joined a span: the last cell is the one to show.
		cells := &p.cells[(row.first+row.count-1)%life.Size]
		for y := max(row.start, 0); y < min(row.end, dst.Rect.Dy()); y++ {
			pixels, fromBottom := line(dst, y), min(row.end-y, side)
			for _, column := range p.columns {
				left := max(column.start, column.end-side, 0)
				sprite := p.sprite(cells[(column.first+column.count-1)%life.Size])
				copy(pixels[4*left:], line(sprite, side-fromBottom)[4*(side-(column.end-left)):])
			}
		}
	}
}

func (p *painter) sprite(cell life.Cell) *image.RGBA {
	if p.sprites[cell] == nil {
		p.sprites[cell] = drawSprite(cell, float32(p.spriteSide), p.palette)
	}
	return p.sprites[cell]
}

// drawSprite puts the grid at the right and the bottom, since a cell that is a pixel narrow loses its left or top.
func drawSprite(cell life.Cell, side float32, palette paint.Palette) *image.RGBA {
	c := paint.NewCanvas(fyne.NewSize(side, side), 1, palette)
	face, land := c.Bounds(), landColor(cell.Owner(), palette)
	if side >= gridFrom {
		c.Rect(face, paint.Mix(land, palette.Ink, 0.07))
		face.W, face.H = side-1, side-1
	}
	c.Rect(face, land)
	ink := liveColor(cell.Owner(), palette)
	if cell.Alive() {
		c.RoundRect(face, float32(int(side/gridFrom)), ink)
		if side >= marksFrom && cell.Coins() == 0 {
			c.Mark(cell.Owner()-1, face.Center(), side*0.2, paint.Fade(paint.On(ink), 0.5))
		}
	}
	if cell.Coins() > 0 {
		drawCoins(c, face, cell)
	}
	return c.Image
}

func drawCoins(c *paint.Canvas, face paint.Box, cell life.Cell) {
	side := c.Size.Width
	radius := side * 0.36
	if cell.Alive() {
		radius = side * 0.3
	}
	c.Disc(face.Center(), radius+0.6, goldRim)
	if c.Dark || side >= gridFrom {
		c.Disc(face.Center(), radius-0.2, gold)
	}
	if side >= digitsFrom {
		c.Text(face.Center(), strconv.Itoa(cell.Coins()), paint.Font{Size: side * 0.52, Bold: true}, paint.Center, goldRim)
	}
}
