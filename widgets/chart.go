package widgets

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"botarcade/widgets/paint"
)

const chartButtonSize = 22

// Chart shows a plot, with its values under the pointer. A click seeks there.
type Chart struct {
	widget.BaseWidget
	OnSeek func(step int)
	// OnEnlarge, if not nil, gets a click on a button in the top right corner.
	OnEnlarge func()

	plot    Plot
	hovered bool
	pointer fyne.Position
}

// NewChart returns an empty chart.
func NewChart(seek func(step int)) *Chart {
	c := &Chart{OnSeek: seek}
	c.ExtendBaseWidget(c)
	return c
}

// Set replaces the plot.
func (c *Chart) Set(plot Plot) {
	c.plot = plot
	c.Refresh()
}

// Tapped implements fyne.Tappable.
func (c *Chart) Tapped(event *fyne.PointEvent) {
	if c.onButton(event.Position) {
		c.OnEnlarge()
	} else if sample, ok := c.plot.nearest(c.Size(), event.Position.X); ok {
		c.OnSeek(sample.Step)
	}
}

// Plot returns what is shown.
func (c *Chart) Plot() Plot { return c.plot }

func (c *Chart) button() paint.Box {
	return paint.Box{X: c.Size().Width - chartButtonSize - 10, Y: 3, W: chartButtonSize, H: chartButtonSize}
}

func (c *Chart) onButton(at fyne.Position) bool { return c.OnEnlarge != nil && c.button().Has(at) }

// drawButton draws two arrows that point apart.
func (c *Chart) drawButton(on *paint.Canvas) {
	middle, ink := c.button().Center(), on.Muted
	if c.hovered && c.onButton(c.pointer) {
		ink = on.Ink
		on.RoundRect(c.button(), 4, on.Raised)
	}
	for _, sign := range []float32{-1, 1} {
		tip := middle.AddXY(5*sign, -5*sign)
		on.Line(middle.AddXY(1.5*sign, -1.5*sign), tip, 1.3, ink)
		on.Line(tip, tip.AddXY(-4*sign, 0), 1.3, ink)
		on.Line(tip, tip.AddXY(0, 4*sign), 1.3, ink)
	}
}

// MouseIn implements desktop.Hoverable.
func (c *Chart) MouseIn(event *desktop.MouseEvent) { c.MouseMoved(event) }

// MouseMoved implements desktop.Hoverable.
func (c *Chart) MouseMoved(event *desktop.MouseEvent) {
	c.hovered, c.pointer = true, event.Position
	c.Refresh()
}

// MouseOut implements desktop.Hoverable.
func (c *Chart) MouseOut() {
	c.hovered = false
	c.Refresh()
}

// CreateRenderer implements fyne.Widget.
func (c *Chart) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(c, paint.Fixed(160, 180), c.draw)
}

func (c *Chart) draw(on *paint.Canvas) {
	var a axes
	if c.OnEnlarge == nil {
		a = c.plot.draw(on, 0)
	} else {
		a = c.plot.draw(on, chartButtonSize+4)
		c.drawButton(on)
	}
	if !c.hovered {
		return
	}
	if c.onButton(c.pointer) {
		on.Callout(c.pointer, on.Border, "Enlarge")
		return
	}
	sample, ok := c.plot.nearest(on.Size, c.pointer.X)
	if !ok {
		return
	}
	on.Rect(paint.Box{X: a.at(sample.Time, 0).X, Y: a.box.Y, W: 1, H: a.box.H}, on.Muted)
	for _, i := range c.plot.drawn() {
		if value := sample.Values[c.plot.First+i]; !math.IsNaN(value) {
			on.Disc(a.at(sample.Time, value), 3.5, c.plot.colour(i, on.Palette))
		}
	}
	on.Callout(c.pointer, on.Border, c.plot.describe(sample)...)
}
