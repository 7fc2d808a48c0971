// Package tourney is the tournament window.
package tourney

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/atomicfile"
	"botarcade/engines/tournament"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/standings"
)

// window is one game's. It keeps its form and its results while it is closed, and a tournament goes on meanwhile.
type window struct {
	tab     *frame.Tab
	own     *shell.ToolWindow // nil until it is first shown
	form    *form
	results *results
	archive archive
	// alive ends as the app does.
	alive context.Context

	start, export, saveLog *widgets.Button
	status                 *widgets.Label
	progress               *standings.Progress
	// stop is nil unless a tournament is being played.
	stop context.CancelFunc
}

// NewView adds the tournament window to a tab.
func NewView(tab *frame.Tab) frame.View {
	alive, end := context.WithCancel(context.Background())
	w := &window{tab: tab, alive: alive}
	return frame.View{
		Commands: []shell.Command{{Menu: shell.GameMenu, Label: "Tournament…", Key: fyne.KeyT, Modifier: shell.Ctrl, Action: w.show}},
		Show:     w.followTab,
		Close: func() {
			end()
			w.archive.close()
		},
	}
}

func (w *window) show() {
	if w.own == nil {
		w.build()
	}
	w.form.followTab()
	if w.results.event == nil {
		w.own.Show(w.start)
	} else {
		w.own.Show(w.results.focus())
	}
}

// followTab keeps an open form true while the person works in the main window.
func (w *window) followTab(*session.Frame) {
	if w.own != nil && w.own.IsOpen() {
		w.form.followTab()
	}
}

func (w *window) build() {
	w.own = w.tab.Shell.NewToolWindow("tournament", w.tab.Game.Title+" Tournament", fyne.NewSize(1120, 660))
	w.form = newForm(w.tab, w.own.Shell)
	w.results = newResults(w.alive, w.tab, w.own.Shell)
	w.start = widgets.NewButton("Start", w.startOrStop)
	w.start.Importance = widget.HighImportance
	w.export, w.saveLog = widgets.NewButton("Export CSV…", w.exportCSV), widgets.NewButton("Save Log…", w.exportLog)
	w.status, w.progress = widgets.NewLabel("", widgets.Muted), standings.NewProgress()
	w.showState()

	top := container.NewBorder(nil, nil, nil, container.NewHBox(w.export, w.saveLog),
		container.New(layout.NewCustomPaddedVBoxLayout(2), w.status, w.progress))
	right := container.New(layout.NewCustomPaddedLayout(0, 0, 10, 0), container.NewBorder(top, nil, nil, nil, w.results.object))
	// The form comes first, as Tab goes through the objects in this order.
	left := container.New(layout.NewBorderLayout(nil, w.start, nil, nil), w.form.object, w.start)
	content := container.New(layout.NewBorderLayout(nil, nil, left, nil), left, right)
	w.own.SetContent(content)
}

func (w *window) showState() {
	if w.stop != nil {
		w.start.SetText("Stop")
	} else {
		w.start.SetText("Start")
	}
	shell.SetEnabled(w.export, w.results.event != nil)
	shell.SetEnabled(w.saveLog, w.results.event != nil && w.stop == nil)
}

func (w *window) startOrStop() {
	if w.stop != nil {
		w.stop()
		return
	}
	settings, err := w.form.settings()
	if err != nil {
		w.own.Say(err.Error(), widgets.Bad)
		return
	}
	w.own.Say("", widgets.Muted)
	w.status.Set("Building the bots…", widgets.Muted)
	w.progress.Set(0, true)
	previous, sh := w.results.event, w.tab.Shell
	w.archive.busy.Add(1)
	w.stop = sh.Go(func(ctx context.Context) {
		defer w.archive.busy.Done()
		e, run, err := w.archive.open(ctx, settings, previous)
		if err == nil {
			sh.Do(func() { w.showSkipped(e.tournament.Skipped()) })
			err = e.play(ctx, run, func(report tournament.Report, left time.Duration) {
				sh.Do(func() { w.showReport(e, report, left) })
			})
		}
		sh.Do(func() { w.ended(err) })
	})
	w.showState()
}

func (w *window) showSkipped(skipped []tournament.Skipped) {
	var reasons []string
	for _, each := range skipped {
		reasons = append(reasons, filepath.Base(each.Path)+" ("+each.Reason+")")
	}
	if len(reasons) > 0 {
		w.own.Message.Set("Left out: "+strings.Join(reasons, ", "), widgets.Warning)
	}
}

// showReport takes the time that is left, or 0 if that is unknown.
func (w *window) showReport(e *event, report tournament.Report, left time.Duration) {
	w.results.show(e, report)
	line := count(report)
	if left >= time.Second {
		line += fmt.Sprintf(", about %s to go", left.Round(time.Second))
	}
	w.status.Set(line, widgets.Plain)
	w.progress.Set(float64(report.Played)/float64(report.Planned), true)
	w.showState()
}

func count(report tournament.Report) string {
	return phrase.Count(report.Played) + " of " + phrase.Plural(report.Planned, "game")
}

func (w *window) ended(err error) {
	w.stop = nil
	w.progress.Set(0, false)
	w.showState()
	report, line := w.results.report, ""
	switch {
	case w.results.event == nil:
	case report.Played < report.Planned:
		line = "Stopped after " + count(report) + ". Start resumes it, unless you change the settings."
	case report.Repeated >= 0.01:
		line = fmt.Sprintf("%s. %.0f%% of the pairs repeat another, which the intervals allow for.", phrase.Plural(report.Played, "game"), 100*report.Repeated)
	default:
		line = phrase.Plural(report.Played, "game")
	}
	w.status.Set(line, widgets.Plain)
	if err == nil {
		w.tab.Shell.Say(fmt.Sprintf("The %s tournament is over, with %s on top.", w.tab.Game.Title, report.Standings[0].Name), widgets.Good)
	} else if !errors.Is(err, context.Canceled) {
		w.alert(err)
	}
}

// alert goes to the main window if this one has been closed.
func (w *window) alert(err error) {
	if w.own.IsOpen() {
		w.own.Alert(err)
	} else {
		w.tab.Shell.Alert(fmt.Errorf("the %s tournament stopped: %w", w.tab.Game.Title, err))
	}
}

func (w *window) exportCSV() {
	report := w.results.report
	w.save("Export the standings", ".csv", func(path string) error { return atomicfile.Write(path, report.CSV()) })
}

func (w *window) exportLog() {
	w.save("Save the log", tournament.LogExtension, w.results.event.saveLog)
}

func (w *window) save(title, extension string, write func(path string) error) {
	sh := w.own.Shell
	sh.SaveFile(title, w.tab.Game.ID+"-tournament"+extension, func(path string) {
		sh.Write("Saved "+path, func() error { return write(path) })
	})
}
