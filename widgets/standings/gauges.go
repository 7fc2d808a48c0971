// Package standings draws how bots compare: an interval, progress, and a crosstable.
package standings

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// Estimate is a value with its interval.
type Estimate struct{ Value, Low, High float64 }

// draw shows the estimate on an axis from -reach to reach, with a tick at zero.
func (e Estimate) draw(c *paint.Canvas, box paint.Box, reach float64, tone widgets.Tone) {
	middle := box.Center()
	x := func(value float64) float32 { return middle.X + box.W/2*float32(max(-1, min(value/reach, 1))) }
	ink := tone.Color(c.Palette)
	c.Rect(paint.Box{X: box.X, Y: middle.Y - 0.5, W: box.W, H: 1}, c.Border)
	c.RoundRect(paint.Box{X: x(e.Low), Y: middle.Y - 3.5, W: max(1, x(e.High)-x(e.Low)), H: 7}, 3.5, paint.Fade(ink, 0.4))
	c.Rect(paint.Box{X: middle.X - 0.5, Y: box.Y, W: 1, H: box.H}, c.Muted)
	c.Disc(fyne.NewPos(x(e.Value), middle.Y), 3.5, ink)
}

// Interval shows an estimate against zero.
type Interval struct {
	widget.BaseWidget
	estimate Estimate
	tone     widgets.Tone
}

// NewInterval returns an interval at zero.
func NewInterval() *Interval {
	i := &Interval{}
	i.ExtendBaseWidget(i)
	return i
}

// Set shows an estimate that lies within -1 and 1.
func (i *Interval) Set(estimate Estimate, tone widgets.Tone) {
	i.estimate, i.tone = estimate, tone
	i.Refresh()
}

// CreateRenderer implements fyne.Widget.
func (i *Interval) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(i, paint.Fixed(60, 14), func(c *paint.Canvas) {
		// The axis zooms in by whole steps, so that it holds still while the interval shrinks.
		reach := 1.0
		for reach > 0.1 && max(-i.estimate.Low, i.estimate.High) < reach/4 {
			reach /= 3
		}
		i.estimate.draw(c, paint.Box{X: 5, Y: 1, W: c.Size.Width - 10, H: c.Size.Height - 2}, reach, i.tone)
	})
}

// Progress is a thin bar that shows nothing unless work is under way.
type Progress struct {
	widget.BaseWidget
	share   float64
	working bool
}

// NewProgress returns an idle bar.
func NewProgress() *Progress {
	p := &Progress{}
	p.ExtendBaseWidget(p)
	return p
}

// Set shows a share from 0 to 1.
func (p *Progress) Set(share float64, working bool) {
	p.share, p.working = share, working
	p.Refresh()
}

// Working reports whether the bar is shown.
func (p *Progress) Working() bool { return p.working }

// CreateRenderer implements fyne.Widget.
func (p *Progress) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(p, paint.Fixed(60, 3), func(c *paint.Canvas) {
		bar := paint.Box{X: 3, W: c.Size.Width - 6, H: c.Size.Height}
		if p.working {
			c.RoundRect(bar, 1.5, c.Border)
			bar.W = max(3, bar.W*float32(min(p.share, 1)))
			c.RoundRect(bar, 1.5, c.Accent)
		}
	})
}
