package lifeboard

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2"

	"botarcade/engines/life"
	"botarcade/widgets/internal/camera"
	"botarcade/widgets/paint"
)

func (b *Board) draw(c *paint.Canvas) {
	b.painter.prepare(b.world, c.Palette)
	p := b.projection()
	corner := p.PointAt(fyne.Position{})
	b.painter.paint(c.Image, corner.X, corner.Y, float64(p.Cell)*float64(c.Scale))
	b.drawSeams(c)
	b.drawMarks(c)
	for cell := range b.sketch {
		b.drawGhost(c, cell)
	}
	at, aiming := b.aim()
	aiming = aiming && b.gesture != panning && b.gesture != draggingMinimap && !b.onMinimap(at)
	if aiming {
		b.drawTool(c, p.CellAt(at))
	}
	b.dimRepeats(c)
	if p.ZoomedIn() {
		b.drawMinimap(c)
	}
	if aiming {
		b.drawCallout(c, at)
	}
	if b.focused {
		c.Outline(c.Bounds(), 0, 1.5, c.Accent)
	}
}

// nearest returns the copy of a coordinate that is closest to the middle of the view.
func nearest(v, middle float64) float64 { return v - life.Size*math.Round((v-middle)/life.Size) }

func (b *Board) drawSeams(c *paint.Canvas) {
	const dash = 4
	seam := b.projection().Position(camera.Point{X: nearest(0, b.camera.Center.X), Y: nearest(0, b.camera.Center.Y)})
	ink := paint.Fade(c.Muted, 0.55)
	for along := float32(0); along < max(c.Size.Width, c.Size.Height); along += 2 * dash {
		// A seam at the very edge of one whole world is shown by the frame.
		if b.camera.Center.X != life.Size/2 {
			c.Rect(paint.Box{X: seam.X, Y: along, W: 1, H: dash}, ink)
		}
		if b.camera.Center.Y != life.Size/2 {
			c.Rect(paint.Box{X: along, Y: seam.Y, W: dash, H: 1}, ink)
		}
	}
}

// dimRepeats dims what the view shows beyond one whole world.
func (b *Board) dimRepeats(c *paint.Canvas) {
	side := life.Size * b.projection().Cell
	whole := paint.Box{X: (c.Size.Width - side) / 2, Y: (c.Size.Height - side) / 2, W: side, H: side}
	veil := paint.Fade(c.Window, 0.72)
	c.Rect(paint.Box{W: whole.X, H: c.Size.Height}, veil)
	c.Rect(paint.Box{X: whole.X + side, W: whole.X + 1, H: c.Size.Height}, veil)
	c.Rect(paint.Box{X: whole.X, W: side, H: whole.Y}, veil)
	c.Rect(paint.Box{X: whole.X, Y: whole.Y + side, W: side, H: whole.Y + 1}, veil)
	c.Outline(whole.Inset(-1), 0, 1, c.Border)
}

func (b *Board) boxOf(x, y float64, width, height int) paint.Box {
	p := b.projection()
	corner := p.Position(camera.Point{X: x, Y: y})
	return paint.Box{X: corner.X, Y: corner.Y, W: max(float32(width)*p.Cell, 1), H: max(float32(height)*p.Cell, 1)}
}

// drawGhost shows a cell that would be placed, or in the colour of errors one that would be skipped.
func (b *Board) drawGhost(c *paint.Canvas, at image.Point) {
	box := b.boxOf(nearest(float64(at.X), b.camera.Center.X), nearest(float64(at.Y), b.camera.Center.Y), 1, 1)
	ink := liveColor(b.player, c.Palette)
	if cell := b.world.At(at.X, at.Y); cell.Alive() || cell.Coins() == life.MaxCoins {
		ink = c.Bad
	}
	if box.W < gridFrom {
		c.Rect(box, ink)
		return
	}
	c.Rect(box, paint.Fade(ink, 0.45))
	c.Outline(box, 0, 1, ink)
}

func (b *Board) drawTool(c *paint.Canvas, cell image.Point) {
	if b.tool != Stamp {
		c.Outline(b.boxOf(float64(cell.X), float64(cell.Y), 1, 1).Inset(-1.5), 2, 1.5, c.Ink)
		return
	}
	cells, border := b.stampAt(cell), paint.Fade(c.Ink, 0.7)
	if _, err := b.world.Quote(b.player, cells); err != nil {
		cells, border = nil, c.Bad
	}
	for _, at := range cells {
		b.drawGhost(c, at)
	}
	corner := cell.Sub(b.stamp.Centre)
	c.Outline(b.boxOf(float64(corner.X), float64(corner.Y), b.stamp.Width, b.stamp.Height).Inset(-3), 3, 1, border)
}

func (b *Board) drawCallout(c *paint.Canvas, at fyne.Position) {
	cell := b.projection().CellAt(at)
	lines, border := []string{b.describe(cell)}, c.Border
	if owner := b.world.At(cell.X, cell.Y).Owner(); owner != 0 {
		border = playerColor(owner)
	}
	switch {
	case b.tool == Stamp:
		lines = append(lines, "")
		lines[1], border = b.quote(c, b.stamp.Name, b.stampAt(cell))
		// Clear of the preview.
		reach := b.projection().Cell / 2
		at = at.AddXY(0, min(float32(b.stamp.Height)*reach, c.Size.Height-at.Y-60))
	case b.tool == Draw && len(b.sketch) > 0:
		lines = append(lines, "", "Enter places it, Escape discards it")
		lines[1], border = b.quote(c, "The sketch", b.Sketch())
	}
	c.Callout(at, border, lines...)
}

// describe tells a cell's place, owner and coins.
func (b *Board) describe(at image.Point) string {
	at = wrapped(at)
	cell := b.world.At(at.X, at.Y)
	owner, owned := b.world.Player(cell.Owner())
	switch {
	case !owned:
		return fmt.Sprintf("%d, %d · nobody's", at.X, at.Y)
	case cell.Alive():
		return fmt.Sprintf("%d, %d · live cell of %s · %s", at.X, at.Y, owner.Name, coins(cell.Coins()))
	}
	return fmt.Sprintf("%d, %d · territory of %s · %s", at.X, at.Y, owner.Name, coins(cell.Coins()))
}

// quote tells what placing cells would cost, or why it would not go through.
func (b *Board) quote(c *paint.Canvas, what string, cells []image.Point) (string, color.NRGBA) {
	quoted, err := b.world.Quote(b.player, cells)
	switch {
	case err != nil:
		return fmt.Sprintf("%s costs too much: %v", what, err), c.Bad
	case quoted.Obstacles() != "":
		return fmt.Sprintf("%s costs %s; it skips %s", what, coins(quoted.Placed), quoted.Obstacles()), c.Warning
	}
	return fmt.Sprintf("%s costs %s", what, coins(quoted.Placed)), playerColor(b.player)
}

func coins(n int) string {
	switch n {
	case 0:
		return "no coins"
	case 1:
		return "1 coin"
	}
	return fmt.Sprintf("%d coins", n)
}

func (b *Board) minimapBox() paint.Box {
	const margin = 10
	size := b.Size()
	side := min(128, size.Width/3, size.Height/3)
	return paint.Box{X: size.Width - side - margin, Y: size.Height - side - margin, W: side, H: side}
}

func (b *Board) onMinimap(at fyne.Position) bool {
	return b.projection().ZoomedIn() && b.minimapBox().Has(at)
}

func (b *Board) drawMinimap(c *paint.Canvas) {
	box := b.minimapBox()
	c.RoundRect(box.Inset(-3), 4, c.Raised)
	c.Outline(box.Inset(-3), 4, 1, c.Muted)
	pixel := func(v float32) int { return int(v*c.Scale + 0.5) }
	area := image.Rect(pixel(box.X), pixel(box.Y), pixel(box.X+box.W), pixel(box.Y+box.H)).Intersect(c.Image.Rect)
	if area.Empty() {
		return
	}
	b.painter.paint(c.Image.SubImage(area).(*image.RGBA), 0, 0, float64(area.Dx())/life.Size)

	p, shrink := b.projection(), box.W/life.Size
	width, height := max(c.Size.Width/p.Cell*shrink, 5), max(c.Size.Height/p.Cell*shrink, 5)
	view := paint.Box{X: box.X + float32(p.Center.X)*shrink - width/2, Y: box.Y + float32(p.Center.Y)*shrink - height/2, W: width, H: height}
	inside := c.Clipped(box)
	for i := range 9 {
		copied := view
		copied.X, copied.Y = view.X+float32(i%3-1)*box.W, view.Y+float32(i/3-1)*box.H
		inside.Outline(copied.Inset(-1), 1, 3.5, c.Sunken)
		inside.Outline(copied, 0, 1.5, c.Ink)
	}
}
