package inspect

import (
	"context"
	"errors"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/debugger"
	"botarcade/vm"
	"botarcade/widgets"
)

// maxQueued bounds how far a held key can run ahead of the debugger.
const maxQueued = 4

// move is one debugger command.
type move func(ctx context.Context, d *debugger.Debugger) error

func stay(context.Context, *debugger.Debugger) error { return nil }

// debug drives a debugger from the UI goroutine. The debugger opens with the
// first command, at the moment that the panel shows, and runs in the background.
type debug struct {
	panel   *Panel
	toolbar *fyne.Container
	tools   []*widgets.Tool
	resume  *widgets.Tool

	stops debugger.Stops
	grain debugger.Grain
	// expressions are evaluated at every stop in a script. The latest comes first.
	expressions []string
	// run is nil while the debugger is closed.
	run *debugRun
}

type debugRun struct {
	debugger *debugger.Debugger // nil until it has opened
	// turn is the step that the present turn starts from.
	turn int
	// from is the step to open at.
	from int
	// wantsField asks for the focus in the expression field, once that shows.
	wantsField bool
	queue      []move
	cancel     context.CancelFunc // nil while idle
}

func newDebug(p *Panel) *debug {
	d := &debug{panel: p, stops: debugger.Stops{Traps: true, Faults: true}, grain: debugger.ByLine}
	d.restoreBreakpoints()
	d.toolbar = container.New(layout.NewCustomPaddedHBoxLayout(0))
	commands := d.commands()
	for i, icon := range []fyne.Resource{enterIcon, continueBackIcon, stepBackIcon, stepIcon, stepOverIcon, stepOutIcon, continueIcon} {
		d.resume = p.shell.Tips.Tool(icon, commands[i].Tip(), commands[i].Action)
		d.tools = append(d.tools, d.resume)
		d.toolbar.Add(d.resume)
	}
	p.source.OnGutter = d.toggleBreakpoint
	p.source.Menu = func(row int, _ float32) []*fyne.MenuItem { return d.lineMenu(row + 1) }
	return d
}

// commands starts with those of the toolbar, in its order.
func (d *debug) commands() []shell.Command {
	selected := func(action func(line int)) func() {
		return func() {
			if line := d.panel.source.Selected() + 1; line > 0 {
				action(line)
			} else {
				d.panel.shell.Say("Pick a line of the source first.", widgets.Warning)
			}
		}
	}
	commands := []shell.Command{
		{Label: "Debug This Move", Key: fyne.KeyF4, Action: func() {
			d.send(func(ctx context.Context, on *debugger.Debugger) error { return on.Rewind(ctx) })
		}},
		{Label: "Continue Back", Key: fyne.KeyF6, Separated: true, Action: func() { d.sendWithStops((*debugger.Debugger).ContinueBack) }},
		{Label: "Step Back", Key: fyne.KeyF7, Action: func() { d.sendWithGrain((*debugger.Debugger).StepBack) }},
		{Label: "Step", Key: fyne.KeyF8, Action: func() { d.sendWithGrain((*debugger.Debugger).Step) }},
		{Label: "Step Over", Key: fyne.KeyF10, Action: func() {
			grain, stops := d.grain, d.stops
			d.send(func(ctx context.Context, on *debugger.Debugger) error { return on.StepOver(ctx, grain, stops) })
		}},
		{Label: "Step Out", Key: fyne.KeyF12, Action: func() { d.sendWithStops((*debugger.Debugger).StepOut) }},
		{Label: "Continue or Interrupt", Key: fyne.KeyF5, Action: d.continueOrInterrupt},
		{Label: "Run to Selected Line", Key: fyne.KeyF3, Action: selected(d.runToLine)},
		{Label: "Toggle Breakpoint", Key: fyne.KeyF9, Separated: true, Action: selected(d.toggleBreakpoint)},
		{Label: "Evaluate an Expression", Key: fyne.KeyX, Modifier: shell.Ctrl | fyne.KeyModifierShift, Action: d.focusExpression},
		{Label: "Step by Source Line", Checked: func() bool { return bool(d.grain) }, Action: func() { d.grain = !d.grain }},
		{Label: "Profile This Move", Separated: true, Action: func() { d.panel.details.profile.start(false) }},
		{Label: "Profile the Whole Game", Action: func() { d.panel.details.profile.start(true) }},
	}
	for i := range commands {
		commands[i].Menu = shell.DebugMenu
	}
	return commands
}

func (d *debug) attached() bool { return d.run != nil }

func (d *debug) busy() bool { return d.run != nil && d.run.cancel != nil }

// usable reports whether the panel shows a bot with code, and says so if it does not.
func (d *debug) usable() bool {
	p := d.panel
	p.OnAttention()
	if p.frame != nil && !d.attached() {
		p.settleSubject()
	}
	if !d.hasCode() {
		p.shell.Say("Only a script, or a bot that runs on a CPU, can be stepped through.", widgets.Warning)
		return false
	}
	return true
}

func (d *debug) hasCode() bool {
	return d.attached() || d.listing() != nil
}

// listing is that of the subject's code, or nil. Unlike the snapshot, it does not wait for the panel to be in view.
func (d *debug) listing() *vm.Listing {
	switch p := d.panel; {
	case d.attached() && d.run.debugger != nil:
		return p.snapshot.listing
	case p.frame == nil || p.subject.actor == noActor:
		return nil
	default:
		return debugger.ListingOf(p.frame.State, p.subject.actor)
	}
}

// attach opens the debugger where the panel stands, if there is code to stand in.
func (d *debug) attach() {
	if d.hasCode() {
		d.send(stay)
	}
}

// ShowFault goes to the place at which a bot failed in the step before this one, and opens the debugger there.
func (p *Panel) ShowFault(seat, step int, pos vm.Pos) {
	p.Detach()
	p.showRunning = true
	p.Reveal(seat, pos)
	if p.frame != nil {
		p.settleSubject()
	}
	if p.debug.hasCode() {
		p.debug.open(step)
		p.debug.send(stay)
	}
}

func (d *debug) open(step int) {
	d.run = &debugRun{from: step}
	d.panel.loop.Session().Pause()
}

func (d *debug) detach() {
	if run := d.run; run != nil {
		d.run = nil
		if run.cancel != nil {
			run.cancel()
		}
		d.panel.updateSnapshot()
	}
}

func (d *debug) sendWithStops(command func(*debugger.Debugger, context.Context, debugger.Stops) error) {
	stops := d.stops
	d.send(func(ctx context.Context, on *debugger.Debugger) error { return command(on, ctx, stops) })
}

func (d *debug) sendWithGrain(command func(*debugger.Debugger, context.Context, debugger.Grain) error) {
	grain := d.grain
	d.send(func(ctx context.Context, on *debugger.Debugger) error { return command(on, ctx, grain) })
}

func (d *debug) continueOrInterrupt() {
	if !d.busy() {
		d.sendWithStops((*debugger.Debugger).Continue)
		return
	}
	d.run.queue = nil
	d.run.cancel()
}

func (d *debug) runToLine(line int) {
	file, stops := d.panel.source.File(), d.stops
	d.send(func(ctx context.Context, on *debugger.Debugger) error { return on.RunToLine(ctx, file, line, stops) })
}

func (d *debug) send(command move) {
	if !d.usable() {
		return
	}
	if d.run == nil {
		d.open(d.panel.frame.Step)
	}
	d.panel.showRunning = true
	if len(d.run.queue) < maxQueued {
		d.run.queue = append(d.run.queue, command)
	}
	d.next()
}

func (d *debug) next() {
	p, run := d.panel, d.run
	defer d.enableTools()
	if run.cancel != nil || len(run.queue) == 0 {
		return
	}
	command, on, frame, of := run.queue[0], run.debugger, p.frame, p.subject
	expressions, watches := d.expressions, d.stops.Watches
	run.queue = run.queue[1:]
	run.cancel = p.shell.Go(func(ctx context.Context) {
		var err error
		if on == nil {
			on, err = debugger.Open(ctx, frame.Record, of.actor, run.from)
		}
		var view debugger.View
		var taken snapshot
		if err == nil {
			err = command(ctx, on)
			view = on.View()
			taken = takeDebugSnapshot(view, of, frame.Serial)
		}
		if view.Script != nil {
			taken.results, taken.watched = evaluateAll(on, expressions), evaluateAll(on, watches)
		}
		p.shell.Do(func() {
			if d.run == run {
				run.debugger, run.cancel, run.turn = on, nil, view.Turn
				d.arrived(view, taken, err)
			}
		})
	})
}

func (d *debug) arrived(view debugger.View, taken snapshot, err error) {
	p := d.panel
	if errors.Is(err, context.Canceled) {
		taken.status = "Interrupted"
	} else if err != nil {
		p.shell.Say(err.Error(), widgets.Warning)
	}
	if d.run.debugger == nil {
		d.detach()
		return
	}
	p.loop.Session().Seek(view.Step)
	p.setSnapshot(taken, true)
	if prepare := d.run.debugger.PrepareStepBack(d.grain); prepare != nil {
		p.shell.Go(prepare)
	}
	if d.run.wantsField {
		d.run.wantsField = false
		p.details.values.focusField()
	}
	d.next()
}

func (d *debug) enableTools() {
	for _, tool := range d.tools {
		shell.SetEnabled(tool, d.panel.snapshot.listing != nil)
	}
	icon := continueIcon
	if d.busy() {
		icon = theme.MediaStopIcon()
	}
	if d.resume.Icon != icon {
		d.resume.SetIcon(icon)
	}
}

// valueMenu is the menu of a register, a memory word or a variable.
func (d *debug) valueMenu(name string) []*fyne.MenuItem {
	if d.checkWatch(name) != nil {
		return nil
	}
	items := []*fyne.MenuItem{
		fyne.NewMenuItem("Who wrote "+name+"?", func() {
			d.send(func(ctx context.Context, on *debugger.Debugger) error { return on.WhoWrote(ctx, name) })
		}),
		{Label: "Stop when " + name + " changes", Checked: slices.Contains(d.stops.Watches, name), Action: func() { d.toggleWatch(name) }},
	}
	if slices.Contains(d.expressions, name) {
		items = append(items, fyne.NewMenuItem("Remove", func() {
			d.forgetExpression(name)
			d.send(stay)
		}))
	}
	return items
}
