package tactixboard

import (
	"fmt"
	"image"
	"image/color"
	"strconv"

	"fyne.io/fyne/v2"

	"botarcade/engines/tactix"
	"botarcade/widgets/internal/camera"
	"botarcade/widgets/paint"
)

// The sizes of a cell from which tokens are drawn as shapes, and get labels.
const (
	shapeCell = 8
	labelCell = 14
)

const tokenRadius = 0.37

func (b *Board) draw(c *paint.Canvas) {
	if b.scene.Board == nil {
		return
	}
	p := b.projection()
	view := p.InView()
	cells := view.Intersect(extent(b.scene.Board))
	table := p.Box(view.Inset(-2).Intersect(extent(b.scene.Board))).Inset(-8)
	c.RoundRect(table, 10, c.Sunken)
	if b.scene.Mode == Editing {
		c.Outline(table, 10, 1.5, c.Accent)
	} else {
		c.Outline(table, 10, 1, c.Border)
	}
	if p.Cell < shapeCell {
		b.drawPixels(c, p)
	} else {
		b.drawTokens(c, p, cells)
	}
	if last := b.scene.Last; last != nil {
		b.drawTaken(c, p, *last, 1-b.scene.Mover, view)
	}
	b.drawMarks(c, p, table)
	for i, hint := range b.hints {
		// Hints often share tokens, so their outlines keep apart.
		outline(c, p, hint.Cells().Intersect(view.Inset(-1)), float32(i%3)*0.045-0.01, c.Good)
	}
	if b.choosing {
		run, ink := b.run().Cells().Intersect(view.Inset(-1)), paint.DefaultPlayers.Color(b.scene.Mover)
		c.RoundRect(p.Box(run), p.Cell/2, paint.Fade(ink, 0.5))
		outline(c, p, run, 0, ink)
	}
	if !b.spotlight.Empty() {
		c.Outline(p.Box(b.spotlight.Intersect(view.Inset(-1))).Inset(-2), 6, 2, c.Accent)
	}
	b.drawCursor(c, p)
}

// drawPixels gives each pixel the colour of the cell under it, so its cost does not depend on the board.
func (b *Board) drawPixels(c *paint.Canvas, p camera.Projection) {
	size, board := c.Image.Rect.Size(), b.scene.Board
	// A board thinner than a pixel still gets one.
	cellsAlong := func(pixels, cells int, origin float64) []int {
		along := make([]int, pixels)
		for i := range along {
			from := (float64(i)/float64(c.Scale) - origin) / float64(p.Cell)
			along[i] = -1
			if from+1/float64(c.Scale*p.Cell) > 0 && from < float64(cells) {
				along[i] = int(max(from, 0))
			}
		}
		return along
	}
	columns := cellsAlong(size.X, board.Width(), p.Left)
	for y, row := range cellsAlong(size.Y, board.Height(), p.Top) {
		line := c.Image.Pix[y*c.Image.Stride:]
		for x, column := range columns {
			if board.Has(column, row) {
				ink := b.tint(image.Pt(column, row))
				line[4*x], line[4*x+1], line[4*x+2], line[4*x+3] = ink.R, ink.G, ink.B, 255
			}
		}
	}
}

// tint may use the picture of an earlier position, so that a large board does not flicker.
func (b *Board) tint(cell image.Point) color.NRGBA {
	_, nimsum, known := b.picture.at(cell)
	return Tint(nimsum, known)
}

func (b *Board) drawTokens(c *paint.Canvas, p camera.Projection, cells image.Rectangle) {
	each := func(draw func(cell image.Point, at fyne.Position)) {
		for y := cells.Min.Y; y < cells.Max.Y; y++ {
			for x := cells.Min.X; x < cells.Max.X; x++ {
				draw(image.Pt(x, y), p.CellCenter(image.Pt(x, y)))
			}
		}
	}
	radius, bond := tokenRadius*p.Cell, 0.3*p.Cell
	each(func(cell image.Point, at fyne.Position) {
		switch opening := b.scene.Opening; {
		case b.has(cell):
			// Bonds show which tokens hang together.
			ink := paint.Mix(c.Sunken, b.tint(cell), 0.45)
			if b.has(cell.Add(image.Pt(1, 0))) {
				c.Rect(paint.Box{X: at.X, Y: at.Y - bond/2, W: p.Cell, H: bond}, ink)
			}
			if b.has(cell.Add(image.Pt(0, 1))) {
				c.Rect(paint.Box{X: at.X - bond/2, Y: at.Y, W: bond, H: p.Cell}, ink)
			}
		case opening != nil && opening.Has(cell.X, cell.Y):
			c.Ring(at, 0.6*radius, 1, c.Border)
		case p.Cell >= labelCell || b.scene.Mode == Editing:
			c.Disc(at, max(1, 0.04*p.Cell), c.Border)
		}
	})
	each(func(cell image.Point, at fyne.Position) {
		if b.has(cell) {
			ink := b.tint(cell)
			c.Disc(at, radius, ink)
			if p.Cell >= labelCell {
				c.Ring(at, radius, max(1, 0.03*p.Cell), paint.Mix(ink, color.NRGBA{A: 255}, 0.18))
			}
		}
	})
	if p.Cell >= labelCell && b.picture != nil && b.picture.board == b.scene.Board {
		each(func(cell image.Point, at fyne.Position) {
			if component, nimsum, known := b.picture.at(cell); component >= 0 && b.picture.labels[component] == cell {
				drawLabel(c, at, p.Cell, nimsum, known)
			}
		})
	}
}

func drawLabel(c *paint.Canvas, at fyne.Position, cell float32, nimsum int, known bool) {
	text, font, ink := "?", paint.Font{Size: float32(int(max(9, 0.44*cell))), Bold: true}, Tint(nimsum, known)
	if known {
		text = strconv.Itoa(nimsum)
	}
	if width := font.Width(text) + 0.2*cell; width > 2*tokenRadius*cell {
		c.RoundRect(paint.Box{X: at.X - width/2, Y: at.Y - tokenRadius*cell, W: width, H: 2 * tokenRadius * cell}, cell, ink)
	}
	c.Text(at, text, font, paint.Center, paint.RGB(0x14171f))
}

// outline draws a capsule around a run. inset is in cells.
func outline(c *paint.Canvas, p camera.Projection, run image.Rectangle, inset float32, ink color.NRGBA) {
	if run.Empty() {
		return
	}
	box := p.Box(run).Inset(inset * p.Cell)
	if p.Cell < shapeCell {
		box = box.Inset(-4)
	}
	c.Outline(box, min(box.W, box.H)/2, max(1.5, 0.05*p.Cell), ink)
}

func (b *Board) drawTaken(c *paint.Canvas, p camera.Projection, move tactix.Move, seat int, view image.Rectangle) {
	run, ink := move.Cells().Intersect(view.Inset(-1)), paint.DefaultPlayers.Color(seat)
	outline(c, p, run, 0.1, ink)
	for y := run.Min.Y; y < run.Max.Y && p.Cell >= shapeCell; y++ {
		for x := run.Min.X; x < run.Max.X; x++ {
			c.Mark(seat, p.CellCenter(image.Pt(x, y)), 0.14*p.Cell, ink)
		}
	}
}

// drawCursor marks the cell in hand, and names it in a corner.
func (b *Board) drawCursor(c *paint.Canvas, p camera.Projection) {
	if !b.hasCursor {
		return
	}
	cell := tactix.Move{From: b.cursor, To: b.cursor}
	text := cell.String()
	switch {
	case b.choosing:
		run := b.run()
		text = fmt.Sprintf("take %d: %v", run.Cells().Dx()*run.Cells().Dy(), run)
	case b.scene.Mode == Playing:
		outline(c, p, cell.Cells(), 0.03, paint.DefaultPlayers.Color(b.scene.Mover))
	case b.scene.Mode == Editing:
		c.Outline(p.Box(cell.Cells()), 0.15*p.Cell, 1.5, c.Accent)
	}
	box := paint.Box{X: 2, Y: c.Size.Height - 20, W: paint.Small.Width(text) + 12, H: 18}
	c.RoundRect(box, 5, paint.Fade(c.Raised, 0.92))
	c.Text(box.Center(), text, paint.Small, paint.Center, c.Ink)
}
