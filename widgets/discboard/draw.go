package discboard

import (
	"image/color"
	"strconv"

	"fyne.io/fyne/v2"

	"botarcade/engines/match"
	"botarcade/widgets/paint"
)

const discRadius = 0.41

func (b *Board) draw(c *paint.Canvas) {
	if b.state == nil {
		return
	}
	g := b.geometry()
	frame := paint.RGB(0x2b55b8)
	if c.Dark {
		frame = paint.RGB(0x27448f)
	}
	c.RoundRect(g.grid.Inset(-0.14*g.cell), 0.3*g.cell, frame)
	if b.open && b.aim != noColumn {
		c.RoundRect(paint.Box{X: g.grid.X + float32(b.aim)*g.cell, Y: g.grid.Y, W: g.cell, H: g.grid.H}, g.cell/2, paint.Fade(paint.RGB(0xffffff), 0.14))
	}
	last := noColumn
	if n := len(b.columns); n > 0 {
		last = b.columns[n-1]
	}
	for column := range b.state.Width() {
		for row := range b.state.Height() {
			at, seat := g.center(column, float32(row)), b.state.Cell(column, row)
			if seat == match.NoSeat || column == last && row == b.filled(column)-1 {
				c.Disc(at, discRadius*g.cell, c.Window)
			} else {
				drawDisc(c, at, g.cell, seat, 1)
			}
		}
		b.drawNumber(c, g, column)
	}
	if last != noColumn {
		b.drawLatest(c, g, last)
	}
	if b.open && b.aim != noColumn && b.filled(b.aim) < g.rows && b.fallen == 1 {
		seat := b.state.ToMove()
		drawDisc(c, g.center(b.aim, float32(g.rows)+0.12), g.cell, seat, 1)
		drawDisc(c, g.center(b.aim, float32(b.filled(b.aim))), g.cell, seat, 0.3)
	}
	b.drawMarks(c, g)
	b.drawRefusal(c, g)
	b.drawHints(c, g)
}

func (b *Board) drawNumber(c *paint.Canvas, g geometry, column int) {
	font, ink := paint.Font{Size: min(paint.TextSize, g.cell*0.6)}, c.Muted
	if b.open && column == b.aim {
		font.Bold, ink = true, c.Ink
	}
	c.Text(fyne.NewPos(g.center(column, 0).X, g.grid.Y+g.grid.H+0.14*g.cell+numbersHeight/2), strconv.Itoa(column), font, paint.Center, ink)
}

func drawDisc(c *paint.Canvas, at fyne.Position, cell float32, seat int, opacity float32) {
	face := Players.Color(seat)
	shade := paint.Fade(paint.Mix(face, color.NRGBA{A: 255}, 0.2), opacity)
	c.Disc(at, discRadius*cell, paint.Fade(face, opacity))
	c.Ring(at, discRadius*cell*0.8, max(0.035*cell, 0.5), shade)
	c.Mark(seat, at, 0.12*cell, shade)
}

// drawLatest draws the last disc, on its way down or at rest, and then any line that it completed.
func (b *Board) drawLatest(c *paint.Canvas, g geometry, column int) {
	const landing = 0.8 // the rest of the time is a small bounce
	row := b.filled(column) - 1
	height := float32(g.rows-row) * (1 - b.fallen*b.fallen/(landing*landing))
	if bounce := (b.fallen - landing) / (1 - landing); bounce > 0 {
		height = 0.5 * bounce * (1 - bounce)
	}
	at := g.center(column, float32(row)+height)
	drawDisc(c, at, g.cell, b.state.Cell(column, row), 1)
	if b.fallen < 1 {
		return
	}
	white := paint.RGB(0xffffff)
	c.Ring(at, (discRadius+0.03)*g.cell, max(0.05*g.cell, 1), white)
	for _, line := range b.state.WinningLines() {
		from, to := g.center(line[0].X, float32(line[0].Y)), g.center(line[len(line)-1].X, float32(line[len(line)-1].Y))
		c.Line(from, to, 0.17*g.cell, paint.Fade(color.NRGBA{A: 255}, 0.35))
		c.Line(from, to, 0.11*g.cell, white)
	}
}

// drawRefusal shows the disc by which a bot lost, over its column or at the edge beyond which that lies.
func (b *Board) drawRefusal(c *paint.Canvas, g geometry) {
	column, refused := b.state.Refused()
	if !refused {
		return
	}
	text := "column " + strconv.Itoa(column) + " is full"
	if column >= b.state.Width() {
		text, column = "there is no column "+strconv.Itoa(column), b.state.Width()-1
	}
	at := g.center(column, float32(g.rows)+0.12)
	drawDisc(c, at, g.cell, len(b.columns)%2, 0.45)
	const crossMark = 6
	c.Mark(crossMark, at, 0.3*g.cell, c.Bad)
	side := (discRadius + 0.1) * g.cell
	if column < b.state.Width()/2 {
		c.Text(at.AddXY(side, 0), text, paint.Strong, paint.Left, c.Bad)
	} else {
		c.Text(at.AddXY(-side, 0), text, paint.Strong, paint.Right, c.Bad)
	}
}
