// Package tuner is the tuning window.
package tuner

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/tuning"
	"botarcade/engines/match"
	"botarcade/vm/crash"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/standings"
)

const redrawEvery = 200 * time.Millisecond

// window is one game's. It keeps its result while it is closed, and tuning goes on meanwhile.
type window struct {
	tab *frame.Tab
	own *shell.ToolWindow // nil until it is first shown

	form     *form
	start    *widgets.Button
	status   *widgets.Label
	progress *standings.Progress
	chart    *chart
	offer    *offer

	// stop is nil unless a job is running.
	stop context.CancelFunc
	// tuned is nil, or the version whose result is in view.
	tuned match.Part
	// previews counts the readings of marks, so that a late one is ignored.
	previews int
}

// NewView adds the tuning window to a tab.
func NewView(tab *frame.Tab) frame.View {
	w := &window{tab: tab}
	return frame.View{
		Commands: []shell.Command{{Menu: shell.BotMenu, Label: "Tune Marked Numbers…", Key: fyne.KeyT, Modifier: shell.Ctrl | fyne.KeyModifierShift, Action: w.show}},
		Loaded: func(int, string, match.Part, match.Part) {
			if w.own != nil && w.own.IsOpen() {
				w.preview()
			}
		},
	}
}

func (w *window) show() {
	if w.own == nil {
		w.build()
	}
	if mine := w.tab.MyBot(); w.stop == nil && !w.offer.isOpen() && slices.Contains(w.form.files(), mine) {
		w.form.ref = mine
	}
	w.preview()
	w.own.Show(w.start)
}

func (w *window) build() {
	w.own = w.tab.Shell.NewToolWindow("tuning", w.tab.Game.Title+" Tuning", fyne.NewSize(860, 640))
	w.form = newForm(w.tab, w.own.Shell, w.preview)
	w.start = widgets.NewButton("Start", w.startOrStop)
	w.status, w.progress = widgets.NewLabel("", widgets.Muted), standings.NewProgress()
	w.chart, w.offer = newChart(), newOffer(w.own.Shell, w.settled)
	w.showState()

	controls := container.New(layout.NewBorderLayout(nil, nil, nil, w.start), w.form.object, w.start)
	top := container.NewVBox(controls, container.New(layout.NewCustomPaddedVBoxLayout(2), w.status, w.progress))
	body := container.NewGridWithRows(2, shell.VScroll(w.chart), w.offer.object)
	// The top comes first, as Tab goes through the objects in this order.
	w.own.SetContent(container.New(layout.NewBorderLayout(top, nil, nil, nil), top, body))
}

func (w *window) showState() {
	w.start.Text, w.start.Importance = "Start", widget.HighImportance
	if w.stop != nil {
		w.start.Text = "Stop"
	}
	if w.stop != nil || w.offer.isOpen() {
		w.start.Importance = widget.MediumImportance
	}
	w.start.Refresh()
}

// settled is called when an offer has been accepted or discarded.
func (w *window) settled() {
	w.tuned = nil
	w.showState()
	w.preview()
}

// preview shows the marks of the chosen bot, unless a job or its result is in view.
func (w *window) preview() {
	w.form.followTab()
	if w.stop != nil || w.offer.isOpen() {
		return
	}
	bot, err := w.form.chosen()
	if err == nil && bot == w.tuned {
		return
	}
	w.previews++
	w.tuned = nil
	w.status.Set("", widgets.Muted)
	if w.tab.HasUnsavedEdits(w.form.ref) {
		w.status.Set(filepath.Base(w.form.ref)+" has unsaved edits. Tuning uses the saved text, so save first to include them.", widgets.Warning)
	}
	if err != nil {
		w.showProblem(err)
		return
	}
	number := w.previews
	w.own.Go(func(context.Context) {
		template, err := tuning.Parse(bot.Source())
		w.own.Do(func() {
			switch {
			case number != w.previews:
			case err != nil:
				w.showProblem(err)
			default:
				w.chart.set(template.Marks, nil, 0)
				w.offer.showNote(phrase.Plural(len(template.Marks), "marked number"), widgets.Plain,
					"Start plays games to find better values. "+bot.Source().Name+" changes only if you accept them.\n"+template.Warnings.Error())
			}
		})
	})
}

func (w *window) showProblem(err error) {
	w.chart.set(nil, nil, 0)
	w.offer.showNote("Cannot tune", widgets.Bad, err.Error())
}

func (w *window) startOrStop() {
	switch {
	case w.stop != nil:
		w.stop()
	case w.offer.isOpen():
		w.own.Confirm("Discard the tuned values?", "You have not accepted them, and a new run replaces them.", "Discard and Start", w.begin)
	default:
		w.begin()
	}
}

func (w *window) begin() {
	job, err := w.form.job()
	if err != nil {
		w.own.Say(err.Error(), widgets.Bad)
		return
	}
	src := job.Comparison.Old.Source()
	job.Workers = runtime.GOMAXPROCS(0)
	w.previews++
	w.own.Say("", widgets.Muted)
	w.status.Set("Building "+src.Name+"…", widgets.Muted)
	w.progress.Set(0, true)
	w.offer.showNote("Tuning "+src.Name+"…", widgets.Plain, "Stop keeps the best values so far. Tuning goes on if you close this window.")
	w.stop = w.own.Go(func(ctx context.Context) {
		r := &run{window: w, job: job, began: time.Now()}
		var err error
		if panicked := crash.Guard("tuning "+src.Name, func() { err = r.play(ctx) }); panicked != nil {
			err = panicked
		}
		w.own.Do(func() { w.ended(r, err) })
	})
	w.showState()
}

// run is one job. It belongs to the job's goroutine until that ends.
type run struct {
	window       *window
	job          tuning.Job
	history      []point
	result       tuning.Result
	proposal     proposal
	began, drawn time.Time
}

func (r *run) play(ctx context.Context) (err error) {
	src := r.job.Comparison.Old.Source()
	if r.job.Template, err = tuning.Parse(src); err != nil {
		return err
	}
	r.result, err = r.job.Run(ctx, r.report)
	if err != nil && !errors.Is(err, context.Canceled) {
		return err
	}
	r.history = append(r.history, point{r.result.Played, r.result.Values})
	r.proposal, err = propose(src, r.job.Template.Fill(r.result.Values))
	return err
}

func (r *run) report(progress tuning.Progress) {
	if len(r.history) == 0 || !slices.Equal(r.history[len(r.history)-1].values, progress.Best) {
		r.history = append(r.history, point{progress.Played, progress.Best})
	}
	if time.Since(r.drawn) < redrawEvery {
		return
	}
	r.drawn = time.Now()
	w, marks, line := r.window, r.job.Template.Marks, describe(progress, time.Since(r.began))
	history := append(slices.Clip(r.history), point{progress.Played, progress.Best})
	w.own.Do(func() {
		w.status.Set(line, widgets.Plain)
		w.progress.Set(float64(progress.Played)/float64(progress.Planned), true)
		w.chart.set(marks, history, progress.Planned)
	})
}

func describe(progress tuning.Progress, elapsed time.Duration) string {
	line := "Searching: "
	if progress.Verifying {
		line = "Checking on fresh openings: "
	}
	line += phrase.Count(progress.Played) + " of " + phrase.Plural(progress.Planned, "game")
	if progress.Played > 0 && elapsed > 2*time.Second {
		left := time.Duration(float64(elapsed) * float64(progress.Planned-progress.Played) / float64(progress.Played))
		line += fmt.Sprintf(", about %s to go", left.Round(time.Second))
	}
	return line
}

func (w *window) ended(r *run, err error) {
	w.stop, w.tuned = nil, r.job.Comparison.Old
	w.progress.Set(0, false)
	defer w.showState()
	name := r.job.Comparison.Old.Source().Name
	if err != nil {
		w.status.Set("", widgets.Muted)
		w.showProblem(err)
		w.tab.Shell.Say("Tuning "+name+" failed: "+strings.SplitN(err.Error(), "\n", 2)[0], widgets.Bad)
		return
	}
	summary, tone := r.result.Summary(), widgets.Plain
	if r.result.Improved() {
		tone = widgets.Good
	} else if r.result.Changed {
		tone = widgets.Warning
	}
	w.status.Set(name+": "+phrase.Plural(r.result.Played, "game"), widgets.Plain)
	w.chart.set(r.job.Template.Marks, r.history, r.result.Played)
	w.offer.showNote(summary.Headline, tone, strings.Join(summary.Lines, "\n"))
	if r.result.Changed {
		w.offer.open(r.proposal)
	}
	w.tab.Shell.Say("Tuning "+name+": "+summary.Headline, tone)
}
