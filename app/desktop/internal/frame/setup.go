package frame

import (
	"errors"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"botarcade/engines/match"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const optionLabelWidth = 114

// setupPanel is the left column: seats, files and options.
type setupPanel struct {
	tab     *Tab
	column  *fyne.Container
	rows    []*slotRow
	seed    *widgets.Field
	options []func() // each shows its option's value
}

type slotRow struct {
	object *fyne.Container
	picker *widgets.Picker
	edit   *widgets.Tool
	note   *widgets.Link
}

func newSetupPanel(t *Tab) *setupPanel {
	p := &setupPanel{tab: t, column: container.NewVBox()}
	for i, info := range t.Game.Slots {
		row := &slotRow{note: widgets.NewLink(func() { p.showTrouble(i) })}
		row.picker = widgets.NewPicker("", func() []*fyne.MenuItem { return t.slotMenu(i) })
		row.edit = t.Shell.Tips.Tool(theme.DocumentCreateIcon(), "Open in your editor", func() { t.Shell.Edit(t.Ref(i)) })
		row.note.Font = paint.Small
		line := container.NewBorder(nil, nil, nil, row.edit, row.picker)
		if info.Seat {
			row.picker.SetMark(i, t.Players.Color(i))
		} else {
			line = container.NewBorder(nil, nil, optionLabel(info.Label, optionLabelWidth/2), row.edit, row.picker)
		}
		row.object = container.New(layout.NewCustomPaddedVBoxLayout(0), line, row.note)
		p.rows = append(p.rows, row)
	}
	p.seed = widgets.NewField(strconv.FormatUint(t.stored.Seed, 10), func(text string) error {
		seed, err := strconv.ParseUint(strings.TrimSpace(text), 10, 64)
		if err != nil {
			return p.refuse(errors.New("the seed must be a whole number, 0 or more"))
		}
		t.setSeed(seed)
		return nil
	})
	return p
}

func (p *setupPanel) refuse(err error) error {
	if err != nil {
		p.tab.Shell.Say(err.Error(), widgets.Bad)
	}
	return err
}

func optionLabel(text string, width float32) *widgets.Label {
	label := widgets.NewLabel(text, widgets.Muted)
	label.MinWidth = max(width, label.Font.Width(text)+8)
	return label
}

// Labelled returns a row for the left column: a name, and a control that takes the rest.
func Labelled(name string, control fyne.CanvasObject) *fyne.Container {
	return container.NewBorder(nil, nil, optionLabel(name, optionLabelWidth), nil, control)
}

// Section returns a titled part of the left column.
func Section(title string, objects ...fyne.CanvasObject) *fyne.Container {
	heading := container.New(layout.NewCustomPaddedLayout(6, 0, 0, 0), widgets.NewHeading(strings.ToUpper(title)))
	return container.NewVBox(append([]fyne.CanvasObject{heading}, objects...)...)
}

// build lays the column out, once the views are known.
func (p *setupPanel) build() fyne.CanvasObject {
	t := p.tab
	seats, setup := Section("Seats"), Section("Setup")
	for i, row := range p.rows {
		if t.Game.Slots[i].Seat {
			seats.Add(row.object)
		} else {
			setup.Add(row.object)
		}
	}
	for _, option := range t.Game.Options {
		setup.Add(Labelled(option.Label, p.optionControl(option)))
	}
	if !t.Game.Unseeded {
		dice := t.Shell.Tips.Tool(theme.ViewRefreshIcon(), "Restart with a new seed", t.newSeed)
		setup.Add(Labelled("Seed", container.NewBorder(nil, nil, nil, dice, p.seed)))
	}
	words := map[string]string{restartOnSave: "Restart", swapOnSave: "Swap in"}
	setup.Add(Labelled("On save", widgets.NewChoice([]string{words[restartOnSave], words[swapOnSave]}, words[t.onSave()], func(word string) {
		if t.stored.OnSave = restartOnSave; word == words[swapOnSave] {
			t.stored.OnSave = swapOnSave
		}
		t.Shell.Settings.Changed()
	})))

	p.column.Add(seats)
	for _, view := range t.views {
		if view.Panel != nil {
			p.column.Add(view.Panel)
		}
	}
	p.column.Add(setup)
	p.showSlots()
	return container.NewVScroll(container.New(layout.NewCustomPaddedLayout(0, 4, 0, 6), p.column))
}

func (p *setupPanel) optionControl(option match.Option) fyne.CanvasObject {
	t := p.tab
	if option.Max == 0 {
		choice := widgets.NewChoice(option.Words, t.option(option), func(word string) { _ = p.refuse(t.SetOption(option.Key, word)) })
		p.options = append(p.options, func() { choice.Set(t.option(option), widgets.Plain) })
		return choice
	}
	field := widgets.NewField(t.option(option), func(text string) error {
		return p.refuse(t.SetOption(option.Key, strings.ToLower(strings.TrimSpace(text))))
	})
	p.options = append(p.options, func() { field.SetValue(t.option(option)) })
	return field
}

func (p *setupPanel) showOptions() {
	for _, show := range p.options {
		show()
	}
}
