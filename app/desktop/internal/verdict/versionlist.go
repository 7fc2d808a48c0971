package verdict

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/verdicttext"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/paint"
	"botarcade/widgets/standings"
)

// The columns of the list.
const (
	listWidth   = 440
	tagX        = 90
	countsX     = 186
	gaugeX      = 226
	figureWidth = 104
)

// versionList shows a bot's versions, each with its strength on one scale.
type versionList struct {
	listing
	object fyne.CanvasObject
	rows   *widgets.Rows

	strengths strengths
	// high is the end of the scale, which begins at 0.
	high     float64
	selected *widgets.Label
	caption  *widgets.Label
	progress *standings.Progress
	measure  *widgets.Button
	stop     context.CancelFunc
}

func newVersionList(l listing) *versionList {
	list := &versionList{
		listing: l, selected: smallLabel(), caption: smallLabel(), progress: standings.NewProgress(),
		measure: widgets.NewButton("Measure", nil), stop: func() {},
	}
	list.rows = widgets.NewRows(list.drawRow)
	list.rows.SetCount(len(l.entries))
	list.caption.Lines, list.caption.MinWidth = 2, listWidth-90
	list.selected.MinWidth, list.selected.Lines = listWidth, 2
	list.measure.Hide()
	below := container.NewVBox(list.progress, list.selected, container.NewBorder(nil, nil, nil, container.NewCenter(list.measure), list.caption))
	list.object = container.NewBorder(nil, below, nil, nil, list.rows)
	return list
}

// startMeasuring runs until stop is called. If the meter may not play, a button lets the person ask for that.
func (l *versionList) startMeasuring(sh *shell.Shell, m strengthMeter) {
	l.measure.Hide()
	l.measure.OnTapped = func() {
		m.mayPlay, m.mayStartPrograms = true, true
		l.startMeasuring(sh, m)
	}
	l.stop()
	l.stop = sh.Go(func(ctx context.Context) {
		err := m.run(ctx, func(s strengths) { sh.Do(func() { l.show(s) }) })
		if errors.Is(err, errNotAllowed) {
			sh.Do(func() {
				l.progress.Set(0, false)
				l.measure.Show()
				l.object.Refresh()
			})
		}
	})
}

func (l *versionList) show(s strengths) {
	l.strengths, l.high = s, 1
	if s.conditions.ByScore {
		for _, each := range s.byEntry {
			// The wide interval of the first few games may run off the scale.
			l.high = max(l.high, min(each.High, 1.25*each.Mean))
		}
	}
	what := "Share of the points"
	if s.conditions.Conceded {
		what = "Score conceded (less is better)"
	} else if s.conditions.ByScore {
		what = "Mean score"
	}
	l.caption.Set(fmt.Sprintf("%s against %s, on the same openings.", what, strings.Join(s.conditions.Opponents, ", ")), widgets.Muted)
	l.progress.Set(s.progress(), s.progress() < 1)
	l.showSelected()
	l.rows.Refresh()
}

func (l *versionList) strengthOf(row int) strength {
	if row < 0 || row >= len(l.strengths.byEntry) {
		return strength{}
	}
	return l.strengths.byEntry[row]
}

func (l *versionList) figure(value float64) string {
	return verdicttext.Figure(value, l.strengths.conditions.ByScore)
}

func (l *versionList) showSelected() {
	switch s, c := l.strengthOf(l.rows.Selected()), l.strengths.conditions; {
	case s.failure != nil:
		l.selected.Set(s.failure.Error(), widgets.Bad)
	case s.openings == 0:
		l.selected.Set("This version has not been measured yet.", widgets.Muted)
	default:
		mean := verdicttext.Mean(l.figure(s.Mean), c.ByScore, c.Conceded)
		l.selected.Set(fmt.Sprintf("%s over %s. 95%% interval: %s to %s.", mean, phrase.Plural(s.openings, "opening"), l.figure(s.Low), l.figure(s.High)), widgets.Plain)
	}
}

func (l *versionList) drawRow(c *paint.Canvas, row int, box paint.Box) {
	e, y := l.entries[row], box.Center().Y
	c.Text(fyne.NewPos(8, y), timeLabel(e.Saved), paint.Body, paint.Left, c.Ink)
	ink := c.Ink
	if e.digest == l.pinned {
		ink = c.Accent
		c.Text(fyne.NewPos(tagX, y), "baseline", paint.Small, paint.Left, ink)
	} else if row == 0 {
		c.Text(fyne.NewPos(tagX, y), "latest", paint.Small, paint.Left, c.Muted)
	}
	if e.added+e.removed > 0 {
		c.Text(fyne.NewPos(countsX-3, y), fmt.Sprintf("+%d", e.added), paint.Small, paint.Right, c.Good)
		c.Text(fyne.NewPos(countsX+3, y), fmt.Sprintf("−%d", e.removed), paint.Small, paint.Left, c.Bad)
	}

	gauge := paint.Box{X: gaugeX, Y: box.Y, W: box.W - gaugeX - figureWidth, H: box.H}
	x := func(value float64) float32 { return gauge.X + gauge.W*float32(min(value/l.high, 1)) }
	c.Rect(paint.Box{X: gauge.X, Y: y - 0.5, W: gauge.W, H: 1}, c.Border)
	for other, e := range l.entries {
		if base := l.strengthOf(other); e.digest == l.pinned && base.openings > 0 {
			c.Rect(paint.Box{X: x(base.Mean) - 0.5, Y: box.Y, W: 1, H: box.H}, paint.Fade(c.Accent, 0.7))
		}
	}
	right := fyne.NewPos(box.W-figureWidth/2, y)
	if s := l.strengthOf(row); s.openings > 0 {
		c.RoundRect(paint.Box{X: x(s.Low), Y: y - 5, W: max(1, x(s.High)-x(s.Low)), H: 10}, 2, paint.Fade(ink, 0.35))
		c.Disc(fyne.NewPos(x(s.Mean), y), 2.5, ink)
		c.Text(right, l.figure(s.Mean), paint.Small, paint.Right, ink)
		c.Text(right.AddXY(4, 0), "±"+l.figure(max(s.High-s.Mean, s.Mean-s.Low)), paint.Small, paint.Left, c.Muted)
	} else if s.failure != nil {
		c.Text(right, "error", paint.Small, paint.Right, c.Bad)
	}
}
