package inspect

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"botarcade/app/desktop/internal/settings"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/debugger"
	"botarcade/vm"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// codeLine returns the line that a breakpoint set at line would stop at, or 0 if there is no code.
func (d *debug) codeLine(line int) int {
	p, listing := d.panel, d.listing()
	if listing == nil || p.showsFailedBuild() {
		return 0
	}
	return debugger.CodeLine(listing, p.source.File().Name, line)
}

func (d *debug) breakpointAt(file vm.File, line int) (debugger.Breakpoint, bool) {
	for _, breakpoint := range d.stops.Breakpoints.In(file) {
		if breakpoint.Line == line {
			return breakpoint, true
		}
	}
	return debugger.Breakpoint{Line: line}, false
}

func (d *debug) toggleBreakpoint(line int) {
	file := d.panel.source.File()
	if _, set := d.breakpointAt(file, line); !set {
		line = d.codeLine(line)
	}
	if breakpoint, set := d.breakpointAt(file, line); set {
		d.setBreakpoints(d.stops.Breakpoints.Without(file, line))
	} else if line > 0 {
		d.setBreakpoints(d.stops.Breakpoints.With(file, breakpoint))
		d.panel.shell.Say(fmt.Sprintf("Breakpoint at line %d. Continue (F5) or Continue Back (F6) runs to it.", d.panel.source.EditedLine(line)), widgets.Muted)
	} else {
		d.panel.shell.Say(d.whyNoBreakpoint(), widgets.Warning)
	}
}

func (d *debug) whyNoBreakpoint() string {
	switch p := d.panel; {
	case p.showsFailedBuild():
		return "Breakpoints can be set once this file builds."
	case d.listing() == nil:
		return "Only a script, or a bot that runs on a CPU, can have breakpoints."
	case p.editor.Modified():
		return "The saved version has no code to stop at here. Save first."
	}
	return "There is no code to stop at, at this line or after it."
}

func (d *debug) setBreakpoints(breakpoints debugger.Breakpoints) {
	d.stops.Breakpoints = breakpoints
	d.panel.annotate()
	d.panel.details.stops.render()
	d.storeBreakpoints()
}

// followFile moves the breakpoints into a file's new text.
func (d *debug) followFile(file vm.File) {
	if len(d.stops.Breakpoints.In(file)) == 0 {
		return
	}
	d.stops.Breakpoints = d.stops.Breakpoints.Rebased(file)
	if listing := d.panel.snapshot.listing; listing != nil && slices.Contains(listing.Files, file) {
		d.stops.Breakpoints = d.stops.Breakpoints.OnCode(listing, file)
	}
	d.storeBreakpoints()
}

func (d *debug) storeBreakpoints() {
	store := d.panel.shell.Settings
	stored := store.Game(d.panel.game.ID)
	stored.Breakpoints = nil
	for _, saved := range d.stops.Breakpoints.Save() {
		stored.Breakpoints = append(stored.Breakpoints, settings.Breakpoint(saved))
	}
	store.Changed()
}

func (d *debug) restoreBreakpoints() {
	var saved []debugger.Saved
	for _, stored := range d.panel.shell.Settings.Game(d.panel.game.ID).Breakpoints {
		saved = append(saved, debugger.Saved(stored))
	}
	d.stops.Breakpoints = debugger.Restore(saved)
}

func (d *debug) askCondition(file vm.File, line int) {
	explanation := "Stop here only if this holds, such as  r3 == 5 && [0x10] > r2. Compare registers, memory words, variables and numbers. Empty means always."
	parse := debugger.ParseCondition
	if d.panel.snapshot.script != nil {
		explanation = "Stop here only if this expression is true, such as  depth == 0 and len(moves) > 3. Empty means always."
		parse = debugger.ParseScriptCondition
	}
	breakpoint, _ := d.breakpointAt(file, line)
	d.panel.shell.Ask(fmt.Sprintf("Breakpoint at line %d", d.panel.source.EditedLine(line)), explanation, breakpoint.Condition.String(), func(text string) (err error) {
		if breakpoint.Condition, err = parse(text); err != nil {
			return err
		}
		d.setBreakpoints(d.stops.Breakpoints.With(file, breakpoint))
		if machine := d.panel.snapshot.machine; machine != nil {
			if name := breakpoint.Condition.Unknown(machine); name != "" {
				d.panel.shell.Say("There is no "+name+" at the moment. If there is none at the breakpoint either, it always stops.", widgets.Warning)
			}
		}
		return nil
	})
}

func (d *debug) lineMenu(line int) []*fyne.MenuItem {
	file := d.panel.source.File()
	line = d.codeLine(line)
	if line == 0 {
		return nil
	}
	_, set := d.breakpointAt(file, line)
	return []*fyne.MenuItem{
		fyne.NewMenuItem(fmt.Sprint("Run to line ", d.panel.source.EditedLine(line)), func() { d.runToLine(line) }),
		{Label: "Breakpoint", Checked: set, Action: func() { d.toggleBreakpoint(line) }},
		fyne.NewMenuItem("Breakpoint with a condition…", func() { d.askCondition(file, line) }),
	}
}

func (d *debug) toggleWatch(name string) {
	// A copy, since a command in the background may be reading the old list.
	watches := slices.Clone(d.stops.Watches)
	if at := slices.Index(watches, name); at >= 0 {
		watches = slices.Delete(watches, at, at+1)
	} else {
		watches = append(watches, name)
	}
	d.stops.Watches = watches
	d.panel.details.stops.render()
	if d.panel.snapshot.stopped != nil {
		d.send(stay) // for its value
	}
}

// checkWatch tells why the bot that is shown cannot have a watch.
func (d *debug) checkWatch(name string) error {
	p := d.panel.snapshot
	if p.script != nil {
		_, err := debugger.ParseScriptCondition(name)
		return err
	}
	if p.machine != nil {
		if _, known := p.machine.Locate(name); known {
			return nil
		}
	}
	return fmt.Errorf("there is no %s here; name a register, a variable, or a word such as [0x10]", name)
}

// stopsList is the page of breakpoints, watchpoints and switches.
type stopsList struct {
	object *fyne.Container
	panel  *Panel
	list   *widgets.Rows
	traps  *widgets.Check
	rows   []stopRow
}

type stopRow struct {
	text  string
	watch bool
	menu  []*fyne.MenuItem
}

func newStopsList(p *Panel) *stopsList {
	s, stops := &stopsList{panel: p}, &p.debug.stops
	s.list = widgets.NewRows(s.drawRow)
	s.list.Empty = "Click beside a line for a breakpoint, or on a value to watch it."
	s.list.Menu = func(row int, _ float32) []*fyne.MenuItem { return s.rows[row].menu }
	s.list.OnTapped = func(_ int, x float32) { s.list.ShowMenu(x) }
	s.list.OnSubmitted = func(int) { s.list.ShowKeyMenu() }
	var watch *widgets.Field
	watch = widgets.NewField("", func(name string) error {
		defer watch.SetValue("")
		return s.addWatch(strings.TrimSpace(name))
	})
	watch.PlaceHolder = "Watch…"
	s.traps = widgets.NewCheck("debug, BRK, INT 8", stops.Traps, func(on bool) { stops.Traps = on })
	switches := container.NewHBox(widgets.NewCheck("Faults", stops.Faults, func(on bool) { stops.Faults = on }), s.traps)
	s.object = container.NewBorder(container.NewBorder(nil, nil, switches, nil, watch), nil, nil, nil, s.list)
	return s
}

func (s *stopsList) addWatch(name string) error {
	p := s.panel
	if name == "" || slices.Contains(p.debug.stops.Watches, name) {
		return nil
	}
	if err := p.debug.checkWatch(name); err != nil {
		p.shell.Say(err.Error(), widgets.Bad)
		return err
	}
	p.debug.toggleWatch(name)
	return nil
}

func (s *stopsList) render() {
	p, d := s.panel, s.panel.debug
	s.rows = nil
	if shell.SetShown(s.traps, p.snapshot.script == nil) {
		s.object.Refresh()
	}
	for _, file := range p.snapshot.files {
		for _, breakpoint := range d.stops.Breakpoints.In(file) {
			pos := vm.Pos{File: file.Name, Line: breakpoint.Line}
			text := pos.String()
			if condition := breakpoint.Condition.String(); condition != "" {
				text += "  if " + condition
			}
			s.rows = append(s.rows, stopRow{text: text, menu: []*fyne.MenuItem{
				fyne.NewMenuItem("Show", func() { p.reveal(pos) }),
				fyne.NewMenuItem("Condition…", func() { d.askCondition(file, pos.Line) }),
				fyne.NewMenuItem("Remove", func() { d.setBreakpoints(d.stops.Breakpoints.Without(file, pos.Line)) }),
			}})
		}
	}
	for _, name := range d.stops.Watches {
		s.rows = append(s.rows, stopRow{text: name + s.value(name), watch: true, menu: []*fyne.MenuItem{
			fyne.NewMenuItem("Remove", func() { d.toggleWatch(name) }),
		}})
	}
	s.list.SetCount(len(s.rows))
}

func (s *stopsList) value(name string) string {
	p := s.panel.snapshot
	for _, node := range p.watched {
		if node.Name == name {
			return " = " + node.Text
		}
	}
	if p.script != nil {
		return ""
	}
	if p.machine != nil {
		if location, known := p.machine.Locate(name); known {
			if value, exists := p.machine.Read(location); exists && value >= vm.Opaque {
				return "  (not a number)"
			} else if exists {
				return " = " + widgets.Radix(s.panel.details.radix.Text()).Format(value, p.inspection.WordBits)
			}
		}
	}
	return "  (not here)"
}

func (s *stopsList) drawRow(c *paint.Canvas, row int, box paint.Box) {
	at := fyne.NewPos(11, box.Center().Y)
	if s.rows[row].watch {
		c.Mark(1, at, 4.5, c.Warning)
	} else {
		c.Disc(at, 4.5, c.Bad)
	}
	c.Text(at.AddXY(12, 0), s.rows[row].text, paint.Code, paint.Left, c.Ink)
}
