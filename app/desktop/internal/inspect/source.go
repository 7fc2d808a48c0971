package inspect

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/editloop"
	"botarcade/vm"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const maxProblemRows = 5

// broken reports whether the source view shows a file that did not build.
func (p *Panel) broken() bool {
	return p.builds[p.subject.slot].diagnostics.Err() != nil && !p.showRunning && p.loop.Replay() == ""
}

// explainFailure says what is wrong with a slot and what plays instead, and names the button that shows that.
func explainFailure(seat editloop.Seat) (status, button string) {
	status = "This does not build. "
	if seat.Missing {
		status = "This file is missing. "
	}
	switch {
	case seat.Part == nil:
		return status + "Nothing plays in its place.", "Hide errors"
	case seat.Version == editloop.LastGood:
		return status + "The last good version stays in the game.", "Last good version"
	}
	return status + seat.Part.Source().Name + " plays in its place.", "Show the stand-in"
}

func (p *Panel) shownFiles() []vm.File {
	if p.broken() {
		return p.builds[p.subject.slot].files
	}
	return p.picture.files
}

// render brings the upper half up to date. follow scrolls to the line that matters.
func (p *Panel) render(follow bool) {
	diagnostics := p.builds[p.subject.slot].diagnostics
	focus, status, tone := p.picture.at, p.picture.status, widgets.Muted
	if p.picture.failed {
		tone = widgets.Bad
	} else if p.debug.attached() {
		tone = widgets.Accent
	}
	toggle := "Show errors"
	if p.broken() {
		focus = diagnostics[slices.IndexFunc(diagnostics, func(d vm.Diagnostic) bool { return !d.Warning })].Pos
		status, toggle = explainFailure(p.loop.Seat(p.subject.slot))
		tone = widgets.Bad
	}
	p.subjects.Set(p.describe(p.subject), widgets.Plain)
	mark := color.NRGBA{}
	if p.subject.slot < p.game.Seats() {
		mark = p.players.Color(p.subject.slot)
	}
	p.subjects.SetMark(p.subject.slot, mark)
	p.status.Set(status, tone)
	if p.toggle.Text != toggle {
		p.toggle.SetText(toggle)
	}
	p.debug.enableTools()

	rows := min(len(diagnostics), maxProblemRows)
	moved := rows != p.problems.MinRows
	p.problems.MinRows, p.problems.ContentWidth = rows, 0
	for _, d := range diagnostics {
		p.problems.ContentWidth = max(p.problems.ContentWidth, 30+paint.Small.Width(d.Error()))
	}
	p.problems.SetCount(len(diagnostics))
	for object, shown := range map[fyne.CanvasObject]bool{
		p.problems: rows > 0, p.toggle: diagnostics.Err() != nil, p.files: len(p.shownFiles()) > 1,
		p.debug.toolbar:  p.subject.actor != noActor,
		p.details.object: !p.broken() && (p.picture.machine != nil || p.picture.script != nil),
	} {
		moved = shell.SetShown(object, shown) || moved
	}
	if moved {
		p.Object.Refresh()
	}

	name := p.source.File().Name
	if follow && focus.File != "" {
		name = focus.File
	}
	p.showFile(name)
	if follow && focus.File == p.source.File().Name {
		p.source.Reveal(focus.Line - 1)
	}
}

// showFile shows one of the subject's files, or else its main one.
func (p *Panel) showFile(name string) {
	var file vm.File
	if files := p.shownFiles(); len(files) > 0 {
		file = files[max(0, slices.IndexFunc(files, func(f vm.File) bool { return f.Name == name }))]
	}
	if file != p.source.File() && !p.broken() {
		p.debug.stops.Breakpoints = p.debug.stops.Breakpoints.Rebased(file)
	}
	p.source.SetFile(file)
	p.files.Set(file.Name, widgets.Plain)
	p.annotate()
}

func (p *Panel) annotate() {
	file, diagnostics := p.source.File(), p.builds[p.subject.slot].diagnostics
	var notes widgets.Annotations
	if slices.Contains(p.builds[p.subject.slot].files, file) {
		notes.Problems = diagnostics
	}
	if !p.broken() {
		if notes.Failed = p.picture.failed; p.picture.at.File == file.Name {
			notes.Current = p.picture.at.Line
		}
		if script := p.picture.script; script != nil {
			notes.Problems = slices.Concat(notes.Problems, backtraceNotes(script))
		}
		notes.Breakpoints = map[int]bool{}
		for _, breakpoint := range p.debug.stops.Breakpoints.In(file) {
			notes.Breakpoints[breakpoint.Line] = breakpoint.Condition.String() != ""
		}
		notes.Heat, notes.HeatTotal = p.details.profile.heat(file.Name)
	}
	p.source.Annotate(notes)
}

func backtraceNotes(script *vm.ScriptReport) vm.Diagnostics {
	var notes vm.Diagnostics
	for i, call := range script.Backtrace {
		if i == len(script.Backtrace)-1 {
			notes = append(notes, vm.Errorf(call.Pos, "%s", script.Failure))
		} else {
			notes = append(notes, vm.Warningf(call.Pos, "calls %s", script.Backtrace[i+1].Function))
		}
	}
	return notes
}

func (p *Panel) reveal(pos vm.Pos) {
	if p.showFile(pos.File); pos.Line > 0 && pos.File == p.source.File().Name {
		p.source.Select(pos.Line - 1)
	}
}

func (p *Panel) fileMenu() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, file := range p.shownFiles() {
		items = append(items, &fyne.MenuItem{Label: file.Name, Checked: file.Name == p.source.File().Name, Action: func() { p.showFile(file.Name) }})
	}
	return items
}

func (p *Panel) drawProblem(c *paint.Canvas, row int, box paint.Box) {
	diagnostics := p.builds[p.subject.slot].diagnostics
	if row >= len(diagnostics) {
		return
	}
	ink, middle := c.Bad, box.Center().Y
	if diagnostics[row].Warning {
		ink = c.Warning
	}
	c.Disc(fyne.NewPos(box.X+10, middle), 3.5, ink)
	c.Text(fyne.NewPos(box.X+20, middle), diagnostics[row].Error(), paint.Small, paint.Left, c.Ink)
}
