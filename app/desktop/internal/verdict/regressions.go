package verdict

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/verdicttext"
	"botarcade/engines/tournament"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// visibleRegressions is the height of the list in rows.
const visibleRegressions = 4

// regressionList has the games that went worse. A click opens one at its first differing move.
type regressionList struct {
	tab        *frame.Tab
	difference *difference
	object     *fyne.Container
	heading    *widgets.Label
	rows       *widgets.Rows
	verdict    tournament.Verdict
	// cancel ends the search for the first difference of the game that was clicked last.
	cancel context.CancelFunc
}

func newRegressionList(tab *frame.Tab, difference *difference) *regressionList {
	l := &regressionList{tab: tab, difference: difference, heading: smallLabel(), cancel: func() {}}
	l.rows = widgets.NewRows(l.drawRow)
	l.rows.OnTapped = func(row int, _ float32) { l.open(l.verdict.Regressions[row]) }
	l.object = container.NewBorder(l.heading, nil, nil, nil, l.rows)
	return l
}

// show reports whether the list's size has changed.
func (l *regressionList) show(v tournament.Verdict) (resized bool) {
	selected := -1
	if row := l.rows.Selected(); row >= 0 {
		// Failed games are listed first, and move the others down as they come in.
		game := l.verdict.Regressions[row].Game
		selected = slices.IndexFunc(v.Regressions, func(r tournament.Regression) bool { return r.Game == game })
	}
	if v.Games == 0 {
		l.cancel()
	}
	l.verdict = v
	l.rows.SetCount(len(v.Regressions))
	if selected != l.rows.Selected() {
		l.rows.Select(selected)
	}
	height := min(len(v.Regressions), visibleRegressions)
	resized, l.rows.MinRows = height != l.rows.MinRows, height
	return shell.SetShown(l.object, height > 0) || resized
}

func (l *regressionList) open(r tournament.Regression) {
	title := fmt.Sprintf("game %d, %s", r.Game, verdicttext.Seating(r))
	outcome := verdicttext.Outcome(r, l.verdict)
	l.cancel()
	l.cancel = l.tab.Shell.Go(func(ctx context.Context) {
		first, err := r.FirstDifference(ctx)
		if ctx.Err() != nil {
			return
		}
		l.tab.Shell.Do(func() {
			switch {
			case err != nil:
				l.tab.Shell.Alert(fmt.Errorf("%s: %w", title, err))
				return
			case first != nil && (r.Kind != tournament.Failed || first.Step < r.FailedStep):
				l.difference.open(title, first)
			default:
				// The versions play alike until the failure, or to the end.
				l.tab.OpenRecord(title, r.New, r.FailedStep)
			}
			l.tab.Shell.Say(outcome, widgets.Plain)
		})
	})
}

func (l *regressionList) drawRow(c *paint.Canvas, row int, box paint.Box) {
	r, y := l.verdict.Regressions[row], box.Center().Y
	word, ink, detail := "Lost", c.Warning, verdicttext.Seating(r)
	if l.verdict.ByScore {
		detail = fmt.Sprintf("%s (was %s)", phrase.Count(int64(r.NewValue)), phrase.Count(int64(r.OldValue)))
	}
	switch r.Kind {
	case tournament.Failed:
		word, ink, detail = "Failed", c.Bad, r.Cause
	case tournament.ScoredWorse:
		word, ink = "Score", c.Muted
	}
	const numberRight, detailLeft = 30, 74
	c.Text(fyne.NewPos(numberRight, y), fmt.Sprint(r.Game), paint.Small, paint.Right, c.Muted)
	c.Text(fyne.NewPos(numberRight+6, y), word, paint.Small, paint.Left, ink)
	detail = strings.Replace(detail, " against ", " vs ", 1)
	c.Text(fyne.NewPos(detailLeft, y), paint.Small.Fit(detail, box.W-detailLeft-10), paint.Small, paint.Left, c.Ink)
}
