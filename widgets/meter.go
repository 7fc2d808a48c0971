package widgets

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"botarcade/vm/phrase"
	"botarcade/widgets/paint"
)

// Meter shows how much of a budget has been used.
type Meter struct {
	widget.BaseWidget
	used, limit uint64
	unit, aside string
}

// NewMeter returns an empty meter.
func NewMeter() *Meter {
	m := &Meter{}
	m.ExtendBaseWidget(m)
	return m
}

// Set shows used of limit, in a plural unit, with a remark on the right.
func (m *Meter) Set(used, limit uint64, unit, aside string) {
	m.used, m.limit, m.unit, m.aside = used, limit, unit, aside
	m.Refresh()
}

// Text returns the meter's figures.
func (m *Meter) Text() string {
	if m.limit == 0 {
		return "No " + m.unit + " yet"
	}
	return fmt.Sprintf("%s of %s %s", phrase.Count(m.used), phrase.Count(m.limit), m.unit)
}

// CreateRenderer implements fyne.Widget.
func (m *Meter) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(m, paint.Fixed(60, 20), func(c *paint.Canvas) {
		share, ink := min(1, float32(m.used)/float32(max(m.limit, 1))), c.Accent
		if m.used >= m.limit {
			ink = c.Bad
		}
		c.RoundRect(c.Bounds(), 4, c.Sunken)
		c.Clipped(paint.Box{W: c.Size.Width * share, H: c.Size.Height}).RoundRect(c.Bounds(), 4, paint.Fade(ink, 0.3))
		middle := c.Size.Height / 2
		end := c.Text(fyne.NewPos(7, middle), m.Text(), paint.Small, paint.Left, c.Ink)
		if room := c.Size.Width - end - 20; room > 20 {
			c.Text(fyne.NewPos(c.Size.Width-7, middle), paint.Small.Fit(m.aside, room), paint.Small, paint.Right, c.Muted)
		}
	})
}
