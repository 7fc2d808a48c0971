package maze

import (
	"fmt"
	"image/color"
	"strconv"

	"fyne.io/fyne/v2"

	"botarcade/engines/lambdaman"
	"botarcade/widgets/paint"
)

// The space around the maze, in Fyne's units.
const (
	margin       = 8
	headerHeight = 52
	footerHeight = 36
)

var (
	captionFont = paint.Font{Size: 9.5, Bold: true}
	figureFont  = paint.Font{Size: 19, Bold: true}
)

// gauge is a column of the header.
type gauge struct {
	*paint.Canvas
	left, width float32
}

const captionY, figureY = 15, 34

func (g gauge) caption(text string) {
	g.Text(fyne.NewPos(g.left, captionY), text, captionFont, paint.Left, g.Muted)
}

func (g gauge) figure(caption, text string) {
	g.caption(caption)
	font := figureFont
	font.Size *= min(1, g.width/font.Width(text))
	g.Text(fyne.NewPos(g.left, figureY), text, font, paint.Left, g.Ink)
}

// countdown draws a bar of the ticks left, and returns a pen for its icon.
func (g gauge) countdown(caption string, left, full int, ink color.NRGBA) pen {
	const iconRoom, thickness = 25, 6
	if numbered := fmt.Sprintf("%s  %d", caption, left); left > 0 && captionFont.Width(numbered) <= g.width {
		caption = numbered
	}
	g.caption(caption)
	bar := paint.Box{X: g.left + iconRoom, Y: figureY - thickness/2, W: g.width - iconRoom, H: thickness}
	g.RoundRect(bar, thickness/2, g.Raised)
	bar.W *= float32(left) / float32(full)
	g.RoundRect(bar, thickness/2, ink)
	return pen{g.Canvas, fyne.NewPos(g.left+9, figureY), 9}
}

// dim fades the icon of a countdown that is not running.
func (p pen) dim(ground color.NRGBA, left int) {
	if left == 0 {
		p.Rect(paint.Box{X: p.middle.X, Y: p.middle.Y}.Inset(-p.radius-1), paint.Fade(ground, 0.7))
	}
}

func (b *Board) drawHeader(c *paint.Canvas) {
	const inset, gap, widest = 16, 12, 720
	v, ink := b.view, colorsFor(c.Palette)
	total := min(c.Size.Width-2*inset, widest) + gap
	left := (c.Size.Width - total + gap) / 2
	next := func(share float32) gauge {
		left += share * total
		return gauge{c, left - share*total, share*total - gap}
	}
	next(0.21).figure("SCORE", fmt.Sprintf("%06d", v.Score))

	lives := next(0.18)
	lives.caption("LIVES")
	radius := min(9, lives.width/6.8)
	for life := range 3 {
		icon := pen{c, fyne.NewPos(lives.left+radius*(1+2.4*float32(life)), figureY), radius}
		if life < v.Lives {
			icon.man(lambdaman.Right, 0.8)
		} else {
			c.Ring(icon.middle, radius*0.85, 1.2, c.Border)
		}
	}
	next(0.15).figure("PILLS", strconv.Itoa(v.Pills))

	icon := next(0.23).countdown("FRIGHT", v.FrightLeft, lambdaman.FrightTicks, ink.edge)
	icon.frightenedGhost(ink.frightened, 0)
	icon.dim(ink.floor, v.FrightLeft)
	icon = next(0.23).countdown("FRUIT", v.FruitLeft, lambdaman.FruitTicks, c.Good)
	icon.fruit(v.Flavour)
	icon.dim(ink.floor, v.FruitLeft)
}

type button struct {
	label string
	box   paint.Box
	on    bool
	press func()
}

func (b *Board) buttons() []button {
	p := b.projection()
	buttons := []button{
		{label: "Follow", on: b.camera.isFollowing(p), press: b.ToggleFollow},
		{label: "Fit", on: p.showsAll(), press: b.Fit},
		{label: "+", press: b.ZoomIn},
		{label: "−", press: b.ZoomOut},
	}
	const height, gap = 22, 4
	right := b.Size().Width - margin
	for i := range buttons {
		width := max(26, paint.Small.Width(buttons[i].label)+16)
		buttons[i].box = paint.Box{X: right - width, Y: b.Size().Height - (footerHeight+height)/2, W: width, H: height}
		right -= width + gap
	}
	return buttons
}

func (b *Board) drawFooter(c *paint.Canvas) {
	var last paint.Box
	for _, button := range b.buttons() {
		face, ink := c.Raised, c.Ink
		if button.on {
			face, ink = paint.Mix(c.Raised, c.Accent, 0.18), c.Accent
		}
		if b.hovering && button.box.Has(b.pointer) {
			face = paint.Mix(face, c.Ink, 0.12)
		}
		c.RoundRect(button.box, 5, face)
		c.Text(button.box.Center(), button.label, paint.Small, paint.Center, ink)
		last = button.box
	}
	const inset = 2 * margin
	c.Text(fyne.NewPos(inset, last.Center().Y), paint.Small.Fit(b.hint, last.X-inset-margin), paint.Small, paint.Left, c.Muted)
}

// drawBanner keeps to the half of the view that Lambda-Man is not in.
func (b *Board) drawBanner(c *paint.Canvas, p projection) {
	text, ink := "READY!", c.Warning
	switch {
	case b.view.Outcome == "win":
		text, ink = "MAZE CLEARED", c.Good
	case b.view.Outcome == "dead":
		text, ink = "GAME OVER", c.Bad
	case b.view.Outcome != "":
		text, ink = "TIME UP", c.Bad
	case b.view.Tick > 0:
		return
	}
	font, shown := paint.Font{Size: 22, Bold: true}, p.shown()
	at := shown.Center()
	if p.position(spotOf(b.view.Man.At)).Y < at.Y {
		at.Y += shown.H / 4
	} else {
		at.Y -= shown.H / 4
	}
	width := font.Width(text) + 40
	box := paint.Box{X: at.X - width/2, Y: at.Y - 22, W: width, H: 44}
	c.RoundRect(box, 10, paint.Fade(colorsFor(c.Palette).floor, 0.92))
	c.Outline(box, 10, 2, ink)
	c.Text(at, text, font, paint.Center, ink)
}
