package inspect

import (
	"context"
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"botarcade/app/internal/debugger"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const profileHint = "Count where this bot spends its time. The source is tinted to match."

// profiler is the page that lists the hottest labels and functions.
type profiler struct {
	object *fyne.Container
	panel  *Panel
	list   *widgets.Rows
	total  *widgets.Label

	cancel  context.CancelFunc
	profile *debugger.Profile
	spots   []debugger.Spot
	lines   map[string]map[int]uint64
}

func newProfiler(p *Panel) *profiler {
	r := &profiler{panel: p, total: widgets.NewLabel("", widgets.Muted), cancel: func() {}}
	r.total.Font, r.total.Align = paint.Small, paint.Right
	r.list = widgets.NewRows(r.drawSpot)
	r.list.Empty = profileHint
	r.list.OnTapped = func(row int, _ float32) { p.reveal(r.spots[row].Pos) }
	buttons := container.NewHBox(
		widgets.NewButton("This move", func() { r.start(false) }),
		widgets.NewButton("Whole game", func() { r.start(true) }),
		widgets.NewButton("Clear", func() { r.set(nil, profileHint) }))
	r.object = container.NewBorder(container.NewBorder(nil, nil, buttons, nil, r.total), nil, nil, nil, r.list)
	return r
}

func (r *profiler) start(wholeGame bool) {
	p := r.panel
	if !p.debug.usable() {
		return
	}
	p.details.pages.Select(profilePage)
	r.set(nil, "Counting…")
	record, actor, step, listing := p.frame.Record, p.subject.actor, p.frame.Step, p.debug.listing()
	if run := p.debug.run; run != nil && run.debugger != nil {
		step = run.turn + 1
	}
	r.cancel = p.shell.Go(func(ctx context.Context) {
		var profile *debugger.Profile
		var err error
		if wholeGame {
			profile, err = debugger.ProfileProgram(ctx, record, actor, listing)
		} else {
			profile, err = debugger.ProfileTurn(ctx, record, actor, step)
		}
		if errors.Is(err, context.Canceled) {
			return
		}
		p.shell.Do(func() {
			if err != nil {
				r.set(nil, err.Error())
			} else {
				r.set(profile, "It has not run.")
			}
		})
	})
}

func (r *profiler) set(profile *debugger.Profile, ifEmpty string) {
	r.cancel()
	r.profile, r.spots, r.lines, r.list.Empty = profile, nil, map[string]map[int]uint64{}, ifEmpty
	r.total.Set("", widgets.Muted)
	if profile != nil {
		r.spots = profile.Hottest()
		r.total.Set(phrase.Count(profile.Total)+" "+profile.Unit, widgets.Muted)
	}
	r.list.SetCount(len(r.spots))
	r.panel.annotate()
	if len(r.spots) > 0 && !r.panel.debug.attached() {
		r.panel.reveal(r.spots[0].Pos)
	}
}

// forgetIfStale drops the profile of a program that is no longer shown.
func (r *profiler) forgetIfStale() {
	if r.profile != nil && r.panel.snapshot.listing != r.profile.Listing {
		r.set(nil, profileHint)
	}
}

func (r *profiler) heat(file string) (lines map[int]uint64, total uint64) {
	if r.profile == nil {
		return nil, 0
	}
	if r.lines[file] == nil {
		r.lines[file] = r.profile.Lines(file)
	}
	return r.lines[file], r.profile.Total
}

func (r *profiler) drawSpot(c *paint.Canvas, row int, box paint.Box) {
	spot, middle := r.spots[row], box.Center().Y
	bar := box.Inset(1)
	bar.W *= float32(spot.Count) / float32(r.profile.Total)
	c.RoundRect(bar, 3, paint.Fade(widgets.HeatColor, 0.25))
	c.Text(fyne.NewPos(48, middle), widgets.Percent(spot.Count, r.profile.Total), paint.Small, paint.Right, c.Ink)
	c.Text(fyne.NewPos(58, middle), paint.Code.Fit(spot.Name, box.W-160), paint.Code, paint.Left, c.Ink)
	c.Text(fyne.NewPos(box.W-14, middle), phrase.Count(spot.Count), paint.Small, paint.Right, c.Muted)
}
