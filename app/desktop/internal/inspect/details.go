package inspect

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/debugger"
	"botarcade/vm"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// The pages under the registers.
const (
	memoryPage = iota
	outputPage
	stopsPage
	profilePage
)

// details is the lower half: budget, registers, and a page of memory, output, stops or profile.
type details struct {
	object *fyne.Container
	panel  *Panel

	meter     *widgets.Meter
	registers *widgets.Registers
	pages     *widgets.Tabs
	radix     *widgets.Picker
	address   *widgets.Field
	goTo      fyne.CanvasObject
	memory    *widgets.Memory
	values    *values
	output    *widgets.Rows
	stops     *stopsList
	profile   *profiler

	radixChosen bool
	lines       []string
	shown       []vm.Register
	earlier     []uint16
}

func newDetails(p *Panel) *details {
	d := &details{
		panel: p, meter: widgets.NewMeter(), registers: widgets.NewRegisters(), pages: widgets.NewTabs(paint.SmallSize, "Memory"),
		memory: widgets.NewMemory(), values: newValues(p), stops: newStopsList(p), profile: newProfiler(p),
	}
	d.pages.OnSelected = func(int) { d.render() }
	radixes := []string{string(widgets.Hex), string(widgets.Unsigned), string(widgets.Signed)}
	d.radix = widgets.NewChoice(radixes, radixes[0], func(string) {
		d.radixChosen = true
		d.render()
	})
	d.radix.MinWidth = 92
	d.address = widgets.NewField("", d.goToAddress)
	d.address.PlaceHolder = "Go to…"
	d.goTo = container.New(layout.NewGridWrapLayout(fyne.NewSize(70, 30)), d.address)
	d.output = widgets.NewRows(func(c *paint.Canvas, row int, box paint.Box) {
		c.Text(fyne.NewPos(box.X+8, box.Center().Y), d.lines[row], paint.Code, paint.Left, c.Ink)
	})
	d.output.Empty = "Nothing was printed in this turn."
	d.registers.Menu = p.debug.valueMenu
	d.memory.WordMenu = func(address int) []*fyne.MenuItem { return p.debug.valueMenu(fmt.Sprintf("[0x%04X]", address)) }

	// The pages have a row to themselves, since they fill it in the narrowest panel.
	top := container.NewBorder(nil, nil, nil, container.NewHBox(d.goTo, d.radix), container.NewGridWithRows(1, d.meter, d.values.field))
	d.object = container.NewBorder(container.NewVBox(top, d.registers, d.pages), nil, nil, nil,
		container.NewStack(d.memory, d.values.object, d.output, d.stops.object, d.profile.object))
	return d
}

func (d *details) goToAddress(text string) error {
	text = strings.TrimSpace(text)
	if text == "" {
		return nil
	}
	address, err := debugger.ParseNumber(text)
	if err != nil {
		address, err = debugger.ParseNumber("0x" + text)
	}
	if err != nil || !d.memory.GoTo(int(address)) {
		err = fmt.Errorf("there is no address %s; write one such as 200 or 0x1F40", text)
		d.panel.shell.Say(err.Error(), widgets.Bad)
	}
	return err
}

// show takes a new snapshot. In the debugger, changes are marked against the stop before.
func (d *details) show(previous, next snapshot, debugged bool) {
	// Bytes and words are bit patterns more often than a wide CPU's integers are.
	radix := widgets.Hex
	if !d.radixChosen {
		if next.inspection.WordBits > 16 {
			radix = widgets.Signed
		}
		d.radix.Set(string(radix), widgets.Plain)
	}
	d.shown, d.earlier = next.inspection.Registers, nil
	if previous.subject == next.subject && previous.serial == next.serial {
		d.earlier = previous.inspection.Memory
		if debugged && len(previous.inspection.Registers) == len(d.shown) {
			d.shown = slices.Clone(d.shown)
			for i := range d.shown {
				d.shown[i].AtStart = previous.inspection.Registers[i].Value
			}
		}
	}
	d.render()
}

func (d *details) render() {
	p, radix := d.panel.snapshot, widgets.Radix(d.radix.Text())
	hasMemory, titles := p.inspection.Memory != nil, []string{"Memory", "Output", "Breakpoints", "Profile"}
	switch {
	case p.script != nil:
		d.meter.Set(p.script.Steps, p.script.Limit, "steps", "")
		d.lines = p.script.Prints
	case p.machine != nil:
		var facts []string
		for _, fact := range p.inspection.Facts {
			facts = append(facts, fact.Name+" "+fact.Value)
		}
		progress := p.machine.Progress()
		d.meter.Set(progress.Steps, progress.Limit, "instructions", strings.Join(facts, ", "))
		d.registers.Set(d.shown, p.inspection.WordBits, radix)
		d.memory.Set(p.inspection, d.earlier, radix)
		d.lines = p.inspection.Output
	default:
		return
	}
	if !hasMemory {
		titles[memoryPage] = "Variables"
		d.values.show(p, radix)
	}
	if len(d.lines) > 0 {
		titles[outputPage] += " •"
	}
	d.output.ContentWidth = 0
	for _, line := range d.lines {
		d.output.ContentWidth = max(d.output.ContentWidth, float32(len(line)+2)*paint.Code.Width("0"))
	}
	d.output.SetCount(len(d.lines))
	d.pages.SetTitles(titles...)
	d.stops.render()

	page, moved := d.pages.Selected(), false
	for object, shown := range map[fyne.CanvasObject]bool{
		d.registers: p.machine != nil && len(d.shown) > 0, d.radix: p.machine != nil, d.values.field: p.script != nil,
		d.memory: page == memoryPage && hasMemory, d.goTo: page == memoryPage && hasMemory, d.values.object: page == memoryPage && !hasMemory,
		d.output: page == outputPage, d.stops.object: page == stopsPage, d.profile.object: page == profilePage,
	} {
		moved = shell.SetShown(object, shown) || moved
	}
	if moved {
		d.object.Refresh()
	}
}
