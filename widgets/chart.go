package widgets

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"botarcade/widgets/paint"
)

// Chart shows a plot, with its values under the pointer. A click seeks there.
type Chart struct {
	widget.BaseWidget
	OnSeek func(step int)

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
	if sample, ok := c.plot.nearest(c.Size(), event.Position.X); ok {
		c.OnSeek(sample.Step)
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
	return paint.Renderer(c, paint.Fixed(160, 132), func(on *paint.Canvas) {
		a := c.plot.draw(on)
		if !c.hovered {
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
	})
}
