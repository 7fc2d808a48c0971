package tuner

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"botarcade/app/internal/tuning"
	"botarcade/widgets/paint"
)

const (
	minPanelHeight = 84
	panelGap       = 4
)

// point is the best values after some games.
type point struct {
	games  int
	values tuning.Values
}

// chart has a panel for each marked number, which spans its range and shows its best value over the games.
type chart struct {
	widget.BaseWidget
	marks   []tuning.Mark
	history []point
	// games is the length of the horizontal axis.
	games int
}

func newChart() *chart {
	c := &chart{}
	c.ExtendBaseWidget(c)
	return c
}

func (c *chart) set(marks []tuning.Mark, history []point, games int) {
	c.marks, c.history, c.games = marks, history, games
	c.Refresh()
}

func (c *chart) grid() (columns, rows int) {
	columns = min(max((len(c.marks)+2)/3, 1), 3)
	return columns, max(1, (len(c.marks)+columns-1)/columns)
}

// CreateRenderer implements fyne.Widget.
func (c *chart) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(c, func() fyne.Size {
		_, rows := c.grid()
		return fyne.NewSize(480, float32(rows)*minPanelHeight)
	}, c.draw)
}

func (c *chart) draw(on *paint.Canvas) {
	if len(c.marks) == 0 {
		on.RoundRect(on.Bounds().Inset(panelGap/2), 5, on.Sunken)
		on.Text(on.Bounds().Center(), "The marked numbers are charted here", paint.Body, paint.Center, on.Muted)
	}
	columns, rows := c.grid()
	width, height := on.Size.Width/float32(columns), on.Size.Height/float32(rows)
	for i := range c.marks {
		cell := paint.Box{X: float32(i%columns) * width, Y: float32(i/columns) * height, W: width, H: height}
		c.drawPanel(on, i, cell.Inset(panelGap/2))
	}
}

func (c *chart) drawPanel(on *paint.Canvas, index int, box paint.Box) {
	mark := c.marks[index]
	on.RoundRect(box, 5, on.Sunken)
	figure := mark.Format(mark.Value)
	if len(c.history) > 0 {
		if best := c.history[len(c.history)-1].values[index]; best != mark.Value {
			figure = mark.Format(best) + " (was " + figure + ")"
		}
	}
	on.Text(fyne.NewPos(box.X+box.W-10, box.Y+14), figure, paint.Body, paint.Right, on.Ink)
	on.Text(fyne.NewPos(box.X+10, box.Y+14), paint.Body.Fit(mark.Name, box.W-30-paint.Body.Width(figure)), paint.Body, paint.Left, on.Ink)

	low, high := mark.Format(mark.Low), mark.Format(mark.High)
	margin := min(max(paint.Small.Width(low), paint.Small.Width(high), 24)+16, box.W/3)
	plot := paint.Box{X: box.X + margin, Y: box.Y + 32, W: box.W - margin - 12, H: box.H - 43}
	at := func(games int, value float64) fyne.Position {
		return fyne.NewPos(plot.X+plot.W*float32(games)/float32(max(c.games, 1)), plot.Y+plot.H*float32(1-mark.Share(value)))
	}
	for label, value := range map[string]float64{low: mark.Low, high: mark.High} {
		y := at(0, value).Y
		on.Rect(paint.Box{X: plot.X, Y: y, W: plot.W, H: 1}, on.Border)
		on.Text(fyne.NewPos(plot.X-6, y), paint.Small.Fit(label, margin-10), paint.Small, paint.Right, on.Muted)
	}
	// The dashes are the file's own value.
	for x := plot.X; x < plot.X+plot.W-4; x += 8 {
		on.Rect(paint.Box{X: x, Y: at(0, mark.Value).Y, W: 4, H: 1}, on.Muted)
	}
	pen := at(0, mark.Value)
	for _, p := range c.history {
		next := at(p.games, p.values[index])
		corner := fyne.NewPos(next.X, pen.Y)
		on.Line(pen, corner, 1.8, on.Accent)
		on.Line(corner, next, 1.8, on.Accent)
		pen = next
	}
	on.Disc(pen, 3.5, on.Accent)
}
