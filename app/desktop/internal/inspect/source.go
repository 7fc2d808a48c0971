package inspect

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/editloop"
	"botarcade/vm"
	"botarcade/widgets"
)

// showsFailedBuild reports whether the source view shows a file that did not build.
func (p *Panel) showsFailedBuild() bool {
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
	return status + seat.Part.Source().Name + " plays in its place.", "Show that bot"
}

// render brings the upper half up to date. follow scrolls to the line that matters.
func (p *Panel) render(follow bool) {
	diagnostics := p.builds[p.subject.slot].diagnostics
	focus, status, tone := p.snapshot.at, p.snapshot.status, widgets.Muted
	if p.snapshot.failed {
		tone = widgets.Bad
	} else if p.debug.attached() {
		tone = widgets.Accent
	}
	toggle := "Show errors"
	if p.showsFailedBuild() {
		focus = diagnostics[slices.IndexFunc(diagnostics, func(d vm.Diagnostic) bool { return !d.Warning })].Pos
		status, toggle = explainFailure(p.loop.Seat(p.subject.slot))
		tone = widgets.Bad
	}
	subjectWidth := p.subjects.FullWidth()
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

	moved := p.subjects.FullWidth() != subjectWidth
	for object, shown := range map[fyne.CanvasObject]bool{
		p.toggle: diagnostics.Err() != nil, p.files: len(p.shownFiles()) > 1,
		p.debug.toolbar: p.subject.actor != noActor && !p.showsFailedBuild(),
	} {
		moved = shell.SetShown(object, shown) || moved
	}
	if moved {
		p.Object.Refresh()
	}

	follow = follow && p.toEdit == nil
	name := p.source.File().Name
	if follow && focus.File != "" {
		name = focus.File
	}
	p.showFile(name)
	if follow && focus.File == p.source.File().Name {
		p.source.Reveal(focus.Line - 1)
	}
	p.openRequested()
}

// showFile shows one of the subject's files, or else its main one.
func (p *Panel) showFile(name string) {
	var file vm.File
	if files := p.shownFiles(); len(files) > 0 {
		file = files[max(0, slices.IndexFunc(files, func(f vm.File) bool { return f.Name == name }))]
	}
	// A saved file may be shown before its listing comes, and only that tells which lines run.
	if (file != p.source.File() || p.snapshot.listing != p.followed) && !p.showsFailedBuild() {
		p.followed = p.snapshot.listing
		p.debug.followFile(file)
	}
	p.editor.Show(p.target(file))
	p.files.Set(file.Name, widgets.Plain)
	p.annotate()
}

func (p *Panel) annotate() {
	file, build := p.source.File(), p.shownBuild()
	var notes widgets.Annotations
	if _, replaced := p.editor.Unsaved(); !replaced && slices.Contains(build.files, file) {
		notes.Problems = build.diagnostics
	}
	var faults vm.Diagnostics
	if p.snapshot.failed && !p.showsFailedBuild() {
		faults.Add(vm.Errorf(p.snapshot.at, "%s", p.snapshot.status))
	}
	if !p.showsFailedBuild() {
		warnings := p.subjectWarnings()
		faults, notes.Problems = append(faults, warnings...), slices.Concat(notes.Problems, warnings)
	}
	p.editor.SetProblems(build.diagnostics, faults)
	if !p.showsFailedBuild() {
		notes.Failed = p.snapshot.failed
		if p.snapshot.at.File == file.Name {
			notes.Current = p.snapshot.at.Line
		}
		if script := p.snapshot.script; script != nil {
			notes.Problems = slices.Concat(notes.Problems, backtraceNotes(script))
		}
		notes.Breakpoints = map[int]bool{}
		for _, breakpoint := range p.debug.stops.Breakpoints.In(file) {
			notes.Breakpoints[breakpoint.Line] = breakpoint.Condition.String() != ""
		}
		notes.Heat, notes.HeatTotal = p.details.profile.heat(file.Name)
	}
	p.source.Annotate(notes)
	if p.split.adjust() {
		p.Object.Refresh()
	}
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

// reveal puts the cursor at a place in the version that was built.
func (p *Panel) reveal(pos vm.Pos) {
	p.showFile(pos.File)
	p.editor.WhenOpen(func() {
		if pos.Line > 0 && pos.File == p.source.File().Name {
			p.source.GoTo(p.source.EditedLine(pos.Line), pos.Column)
		}
	})
}
