package editor

import (
	"slices"

	"fyne.io/fyne/v2"

	"botarcade/vm"
	"botarcade/widgets"
	"botarcade/widgets/paint"
	"botarcade/widgets/textbuf"
)

const (
	maxProblemRows = 5
	problemIndent  = 20
)

// problemList shows errors in full, each on as many rows as it needs.
type problemList struct {
	pane *Pane
	rows *widgets.Rows
	// built are the last save's diagnostics, and faults what went wrong in play.
	built, faults vm.Diagnostics

	all   []problem
	lines []problemLine
}

type problem struct {
	vm.Diagnostic
	// unsaved tells that it counts the lines of the buffer, and not those of the version that was built.
	unsaved bool
}

type problemLine struct {
	problem int
	text    string
}

func newProblemList(p *Pane) *problemList {
	l := &problemList{pane: p}
	l.rows = widgets.NewRows(l.draw)
	l.rows.Hide()
	l.rows.OnTapped = func(row int, _ float32) { l.goTo(l.all[l.lines[row].problem]) }
	l.rows.OnResized = l.show
	l.rows.Menu = func(row int, _ float32) []*fyne.MenuItem {
		chosen := l.all[l.lines[row].problem]
		return []*fyne.MenuItem{
			fyne.NewMenuItem("Copy", func() { fyne.CurrentApp().Clipboard().SetContent(chosen.Error()) }),
			fyne.NewMenuItem("Copy all", l.copyAll),
		}
	}
	return l
}

// SetProblems takes the diagnostics of the last save, and the faults and warnings of the bot in play.
func (p *Pane) SetProblems(built, faults vm.Diagnostics) {
	if l := p.problems; !slices.Equal(built, l.built) || !slices.Equal(faults, l.faults) {
		l.built, l.faults = built, faults
		l.show()
	}
}

// Rebuilt tells the pane that the saved files of a slot have been built again.
func (p *Pane) Rebuilt(slot int) {
	if slot == p.target.Slot {
		p.check.built()
	}
}

// Unsaved returns the diagnostics of the unsaved text, if they are known. They then replace the last save's.
func (p *Pane) Unsaved() (diagnostics vm.Diagnostics, known bool) {
	return p.check.diagnostics, p.check.done
}

func (l *problemList) show() {
	diagnostics, unsaved := l.pane.Unsaved()
	if !unsaved {
		diagnostics = l.built
	}
	l.all, l.lines = nil, nil
	// Errors come before warnings, which would push them out of view.
	for _, warnings := range []bool{false, true} {
		for _, d := range l.faults {
			if d.Warning == warnings {
				l.all = append(l.all, problem{d, false})
			}
		}
		for _, d := range diagnostics {
			if d.Warning == warnings {
				l.all = append(l.all, problem{d, unsaved})
			}
		}
	}
	room := max(l.pane.Source.Size().Width, 200) - problemIndent - 14
	for i, each := range l.all {
		for _, text := range paint.Small.Wrap(each.Error(), room) {
			l.lines = append(l.lines, problemLine{i, text})
		}
	}
	l.rows.SetCount(len(l.lines))
	l.pane.find.recount()
	if rows := min(len(l.lines), maxProblemRows); rows != l.rows.MinRows || l.rows.Visible() != (rows > 0) {
		l.rows.MinRows, l.rows.Hidden = rows, rows == 0
		l.pane.Object.Refresh()
	}
}

func (l *problemList) goTo(chosen problem) {
	p, pos := l.pane, chosen.Pos
	p.OnShowFile(pos.File)
	p.WhenOpen(func() {
		if pos.Line > 0 && pos.File == p.Source.File().Name {
			if !chosen.unsaved {
				pos.Line = p.Source.EditedLine(pos.Line)
			}
			p.Source.GoTo(pos.Line, pos.Column)
		}
		if p.editing() {
			p.Focus()
		}
	})
}

// next goes to the problem after the selected one.
func (l *problemList) next() {
	if len(l.all) == 0 {
		l.pane.shell.Say("There are no errors.", widgets.Muted)
		return
	}
	index := 0
	if row := l.rows.Selected(); row >= 0 {
		index = (l.lines[row].problem + 1) % len(l.all)
	}
	l.rows.Select(l.firstRow(index))
	l.goTo(l.all[index])
}

func (l *problemList) firstRow(problem int) int {
	return slices.IndexFunc(l.lines, func(line problemLine) bool { return line.problem == problem })
}

func (l *problemList) copyAll() {
	var all vm.Diagnostics
	for _, each := range l.all {
		all = append(all, each.Diagnostic)
	}
	if len(all) > 0 {
		fyne.CurrentApp().Clipboard().SetContent(all.Error())
	}
}

func (p problem) matches(query textbuf.Query) bool {
	for range query.In(p.Error()) {
		return true
	}
	return false
}

// search brings the first problem that matches into view, and returns how many do.
func (l *problemList) search(query textbuf.Query) (count int) {
	for i, each := range slices.Backward(l.all) {
		if each.matches(query) {
			l.rows.ScrollToRow(l.firstRow(i))
			count++
		}
	}
	l.rows.Refresh()
	return count
}

func (l *problemList) draw(c *paint.Canvas, row int, box paint.Box) {
	line, middle := l.lines[row], box.Center().Y
	shown := l.all[line.problem]
	if shown.matches(l.pane.find.query()) {
		c.Rect(box, paint.Fade(c.Warning, 0.22))
	}
	if row == 0 || l.lines[row-1].problem != line.problem {
		ink := c.Bad
		if shown.Warning {
			ink = c.Warning
		}
		c.Disc(fyne.NewPos(box.X+problemIndent/2, middle), 3.5, ink)
	}
	c.Text(fyne.NewPos(box.X+problemIndent, middle), line.text, paint.Small, paint.Left, c.Ink)
}
