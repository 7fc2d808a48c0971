package verdict

import (
	"context"
	"fmt"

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

const (
	// regressionsWidth is the dialog's, unless the window is narrower.
	regressionsWidth, regressionsHeight = 860, 480
	numberRight, detailLeft             = 40, 96
	narrowestDetail                     = 200
)

// regressionList has the games that went worse. A click opens one at its first differing move.
// The panel has only a link to it, since the left column is too narrow for a cause, and scrolls itself.
type regressionList struct {
	tab        *frame.Tab
	difference *difference
	link       *widgets.Link
	rows       *widgets.Rows
	dialog     *shell.Dialog
	verdict    tournament.Verdict
	lines      []regressionLine
	// cancel ends the search for the first difference of the game that was clicked last.
	cancel context.CancelFunc
}

// regressionLine is one row. A game takes as many as its text needs.
type regressionLine struct {
	game  *tournament.Regression
	text  string
	first bool
}

func newRegressionList(tab *frame.Tab, difference *difference) *regressionList {
	l := &regressionList{tab: tab, difference: difference, cancel: func() {}}
	l.link = smallLink(l.showDialog)
	l.rows = widgets.NewRows(l.drawRow)
	l.rows.Empty = "No game has gone worse."
	l.rows.OnTapped = func(int, float32) { l.openSelected() }
	l.rows.OnResized = l.wrap
	return l
}

func (l *regressionList) set(v tournament.Verdict) {
	if v.Games == 0 {
		l.cancel()
	}
	l.verdict = v
	l.wrap()
}

// wrap makes the rows anew, and keeps the selected game: failed ones are listed first, and move the others down as they come in.
func (l *regressionList) wrap() {
	selected, before := -1, l.selected()
	l.lines = nil
	for i := range l.verdict.Regressions {
		r := &l.verdict.Regressions[i]
		if before != nil && r.Game == before.Game {
			selected = len(l.lines)
		}
		for n, text := range paint.Small.Wrap(l.describe(*r), max(l.rows.Size().Width-detailLeft-16, narrowestDetail)) {
			l.lines = append(l.lines, regressionLine{r, text, n == 0})
		}
	}
	l.rows.SetCount(len(l.lines))
	if selected != l.rows.Selected() {
		l.rows.Select(selected)
	}
}

func (l *regressionList) selected() *tournament.Regression {
	if row := l.rows.Selected(); row >= 0 {
		return l.lines[row].game
	}
	return nil
}

func (l *regressionList) describe(r tournament.Regression) string {
	switch seating := verdicttext.Seating(r); {
	case r.Kind == tournament.Failed:
		return seating + ": " + r.Cause
	case l.verdict.ByScore:
		return fmt.Sprintf("%s: %s (was %s)", seating, phrase.Count(int64(r.NewValue)), phrase.Count(int64(r.OldValue)))
	default:
		return seating
	}
}

func (l *regressionList) showDialog() {
	if len(l.lines) == 0 {
		l.tab.Shell.Say("No game has gone worse in this verdict.", widgets.Muted)
		return
	}
	explanation := widgets.NewLabel("Click a game to open it where the two versions first differ. Your own game is kept.", widgets.Muted)
	l.dialog = l.tab.Shell.NewDialog("Where it got worse", container.NewBorder(explanation, nil, nil, nil, l.rows), "Open", l.openSelected)
	l.dialog.Resize(fyne.NewSize(regressionsWidth, regressionsHeight))
	l.dialog.Show(l.rows)
	l.rows.Select(max(l.rows.Selected(), 0))
}

func (l *regressionList) openSelected() {
	l.dialog.Hide()
	if r := l.selected(); r != nil {
		l.open(*r)
	}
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
	line, y := l.lines[row], box.Center().Y
	c.Text(fyne.NewPos(detailLeft, y), line.text, paint.Small, paint.Left, c.Ink)
	if !line.first {
		return
	}
	word, ink := "Lost", c.Warning
	switch line.game.Kind {
	case tournament.Failed:
		word, ink = "Failed", c.Bad
	case tournament.ScoredWorse:
		word, ink = "Score", c.Muted
	}
	c.Text(fyne.NewPos(numberRight, y), fmt.Sprint(line.game.Game), paint.Small, paint.Right, c.Muted)
	c.Text(fyne.NewPos(numberRight+10, y), word, paint.Small, paint.Left, ink)
}
