package maze

import (
	"image/color"

	"fyne.io/fyne/v2"

	"botarcade/engines/lambdaman"
	"botarcade/widgets/marks"
	"botarcade/widgets/paint"
)

const (
	// figureRadius is in squares. Figures overlap the walls' margins.
	figureRadius = 0.62
	// flashTicks is how long before the end of fright the ghosts start to flash.
	flashTicks = lambdaman.FrightTicks / 4
)

func (b *Board) draw(c *paint.Canvas) {
	if b.view.Start == nil {
		return
	}
	b.scale = c.Scale
	c.RoundRect(c.Bounds(), 8, colorsFor(c.Palette).floor)
	c.Outline(c.Bounds(), 8, 1, c.Border)

	b.camera.keepMinimapOff(b.scene.man.spot(), b.projection())
	p := b.projection()
	field := c.Clipped(p.Viewport)
	if p.isTiled() {
		b.tiles.draw(c, p, b.view)
		b.drawFood(field, p)
		marks.DrawShapes(c, p.markGrid(), b.marks)
		b.drawFigures(field, p)
	} else {
		drawOverview(c, p, b.view.Grid)
		marks.DrawShapes(c, p.markGrid(), b.marks)
		b.drawDots(field, p, 3)
	}
	marks.DrawLabels(c, p.markGrid(), b.marks)
	b.drawEffects(field, p)
	if small, shown := p.minimap(); shown {
		c.Outline(p.shown().Inset(-1), 2, 1, c.Border)
		b.drawMinimap(c, small, p)
	}
	b.drawHeader(c)
	b.drawFooter(c)
	b.drawBanner(c, p)
	if square, ok := b.squareAt(b.pointer); ok && b.hovering && b.dragStart == nil {
		corner := p.position(spot{float32(square.X), float32(square.Y)})
		field.Outline(paint.Box{X: corner.X, Y: corner.Y, W: p.Cell, H: p.Cell}, p.Cell/5, 1, c.Muted)
		c.Callout(b.pointer, c.Border, b.describe(square)...)
	}
}

// cycle goes from 0 to 1 once in each period of ticks.
func (b *Board) cycle(period int) float32 {
	// In two parts, since a float32 cannot count the ticks of a long game.
	share := (float32(b.scene.tick%period) + b.scene.lead()) / float32(period)
	return share - float32(floor(share))
}

func (b *Board) drawFood(c *paint.Canvas, p projection) {
	ink := colorsFor(c.Palette)
	pulse, _ := sincos(b.cycle(6 * lambdaman.StepTicks))
	powerPill := func(at spot) {
		c.Disc(p.position(at), p.Cell*(0.42+0.05*pulse), paint.Fade(ink.power, 0.18))
		c.Disc(p.position(at), p.Cell*(0.28+0.03*pulse), ink.power)
	}
	v := p.Viewport
	first, last := p.squareAt(fyne.NewPos(v.X, v.Y)), p.squareAt(fyne.NewPos(v.X+v.W, v.Y+v.H))
	for y := first.Y; y <= last.Y; y++ {
		for x := first.X; x <= last.X; x++ {
			if square := (lambdaman.Point{X: x, Y: y}); b.view.Grid.At(square) == lambdaman.PowerPill {
				powerPill(spotOf(square))
			}
		}
	}
	const bite = 0.7
	for _, l := range []leg{b.scene.man.earlier, b.scene.man.latest} {
		switch {
		case l.done > bite:
		case l.meal == lambdaman.Pill:
			c.Disc(p.position(l.to), p.Cell*pillRadius, ink.pill)
		case l.meal == lambdaman.PowerPill:
			powerPill(l.to)
		}
	}
	if b.view.FruitLeft > 0 {
		pen{c, p.position(spotOf(b.view.Fruit)), p.Cell * 0.56}.fruit(b.view.Flavour)
	}
}

func (b *Board) drawFigures(c *paint.Canvas, p projection) {
	radius := p.Cell * figureRadius
	move := b.scene.man.current()
	_, chew := sincos(move.done)
	pen{c, p.position(b.scene.man.spot()), radius}.man(move.facing, (1+chew)/2)

	ripple, inSight := b.cycle(3*lambdaman.StepTicks), p.Viewport.Inset(-2*radius)
	for i, ghost := range b.view.Ghosts {
		moving := &b.scene.ghosts[i]
		figure := pen{c, p.position(moving.spot()), radius}
		switch {
		case !inSight.Has(figure.middle):
			continue
		case ghost.Vitality == lambdaman.Frightened:
			figure.frightenedGhost(b.frightColor(c), ripple)
		case ghost.Vitality == lambdaman.Invisible:
			figure.eatenGhost(ghost.Seat, moving.current().facing, ripple)
		default:
			figure.ghost(ghost.Seat, moving.current().facing, ripple)
		}
		if ghost.Human {
			figure.fill(c.Ink, -0.35, -1.55, 0.35, -1.55, 0, -1.12)
		}
	}
}

func (b *Board) frightColor(c *paint.Canvas) color.NRGBA {
	if b.view.FrightLeft < flashTicks && b.view.FrightLeft/lambdaman.StepTicks%2 == 1 {
		return colorsFor(c.Palette).flash
	}
	return colorsFor(c.Palette).frightened
}

// drawDots stands in for the figures where squares are tiny.
func (b *Board) drawDots(c *paint.Canvas, p projection, radius float32) {
	ground := colorsFor(c.Palette).floor
	dot := func(at spot, radius float32, ink color.NRGBA) {
		c.Disc(p.position(at), radius*1.35, ground)
		c.Disc(p.position(at), radius, ink)
	}
	if b.view.FruitLeft > 0 {
		pen{c, p.position(spotOf(b.view.Fruit)), 2.4 * radius}.fruit(b.view.Flavour)
	}
	for i, ghost := range b.view.Ghosts {
		switch ghost.Vitality {
		case lambdaman.Standard:
			dot(b.scene.ghosts[i].spot(), radius, Players.Color(ghost.Seat))
		case lambdaman.Frightened:
			dot(b.scene.ghosts[i].spot(), radius, paint.Mix(b.frightColor(c), c.Ink, 0.3))
		}
	}
	dot(b.scene.man.spot(), radius*1.5, Players[0])
	c.Ring(p.position(b.scene.man.spot()), radius*3, radius/2, Players[0])
}

func (b *Board) drawMinimap(c *paint.Canvas, small, p projection) {
	frame := small.Viewport.Inset(-3)
	c.RoundRect(frame, 4, colorsFor(c.Palette).floor)
	c.Outline(frame, 4, 1, c.Muted)
	drawOverview(c, small, b.view.Grid)
	c = c.Clipped(frame)
	b.drawDots(c, small, clamp(small.Cell*0.6, 1, 2))
	seen, ratio := p.shown(), small.Cell/p.Cell
	corner := small.Position(p.PointAt(fyne.NewPos(seen.X, seen.Y)))
	c.Outline(paint.Box{X: corner.X, Y: corner.Y, W: seen.W * ratio, H: seen.H * ratio}.Inset(-1), 1, 1, c.Ink)
}

func (b *Board) drawEffects(c *paint.Canvas, p projection) {
	size, ground := max(p.Cell, 14), colorsFor(c.Palette).floor
	if b.view.Caught != nil {
		mark := pen{c, p.position(spotOf(*b.view.Caught)), size}
		c.Ring(mark.middle, size*0.95, max(1.5, size/12), c.Bad)
		if b.view.Lives > 0 {
			mark.stroke(0.14, c.Bad, -0.3, -0.3, 0.3, 0.3)
			mark.stroke(0.14, c.Bad, -0.3, 0.3, 0.3, -0.3)
		}
	}
	for _, e := range b.scene.effects {
		age := min(1, float32(e.age+b.scene.elapsed)/float32(effectTime))
		opacity, burst := 1-age*age, pen{c, p.position(e.at), size}
		if e.text == "" {
			for ray := range 10 {
				sin, cos := sincos(float32(ray) / 10)
				burst.disc(cos*(0.5+1.6*age), sin*(0.5+1.6*age), 0.16, paint.Fade(Players[0], opacity))
			}
			continue
		}
		font, at := paint.Font{Size: clamp(size*0.55, 11, 24), Bold: true}, burst.at(0, -0.8-0.7*age)
		width := font.Width(e.text) + 8
		c.RoundRect(paint.Box{X: at.X - width/2, Y: at.Y - font.Size*0.65, W: width, H: font.Size * 1.3}, 5, paint.Fade(ground, 0.85*opacity))
		c.Text(at, e.text, font, paint.Center, paint.Fade(c.Good, opacity))
	}
}
