package frame

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/editloop"
	"botarcade/engines/match"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const (
	optionLabelWidth = 114
	maxNoteLines     = 5
)

// setupPanel is the left column: seats, files and options.
type setupPanel struct {
	tab    *Tab
	column *fyne.Container
	// results holds the panels that all games have, such as the verdict.
	results *fyne.Container
	rows    []*slotRow
	seed    *widgets.Field
	options map[string]func(value string) // each shows its option's value
	// shown has the values that the controls were last given, so that typing in them is left alone.
	shown match.Setup
}

type slotRow struct {
	object *fyne.Container
	picker *widgets.Picker
	marks  *widgets.Tool
	edit   *widgets.Tool
	note   *widgets.Link
}

func newSetupPanel(t *Tab) *setupPanel {
	p := &setupPanel{tab: t, column: container.NewVBox(), options: map[string]func(string){}}
	p.shown = t.Setup()
	for i, info := range t.Game.Slots {
		row := &slotRow{note: widgets.NewLink(func() { p.showFirstProblem(i) })}
		row.picker = widgets.NewPicker("", func() []*fyne.MenuItem { return t.slotMenu(i) })
		row.edit = t.Shell.Tips.Tool(theme.DocumentCreateIcon(), "Edit", func() { t.edit(i, 0, 0) })
		row.note.Font, row.note.MaxLines = paint.Small, maxNoteLines
		row.marks = t.newMarksSwitch(i)
		line := container.NewBorder(nil, nil, nil, row.edit, container.NewBorder(nil, nil, nil, row.marks, row.picker))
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
		return p.change(func() error {
			if seed != t.Setup().Seed {
				t.loop.SetSeed(seed)
			}
			return nil
		})
	})
	return p
}

// change makes a change to the setup. The controls then show what holds, since a restart may be declined.
func (p *setupPanel) change(apply func() error) error {
	defer p.tab.Shell.Do(func() { p.setOptions(p.setupInView()) })
	if p.tab.Replaying() {
		return p.refuse(errors.New("this is the replay's setup; go back to your game to change yours"))
	}
	return p.refuse(apply())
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
		newSeed := t.Shell.Tips.Tool(theme.ViewRefreshIcon(), "Restart with a new seed", t.newSeed)
		setup.Add(Labelled("Seed", container.NewBorder(nil, nil, nil, newSeed, p.seed)))
	}
	policies, words := []editloop.OnSave{editloop.RestartOnSave, editloop.SwapOnSave}, []string{"Restart", "Swap in"}
	setup.Add(Labelled("On save", widgets.NewChoice(words, words[slices.Index(policies, t.loop.OnSave())], func(word string) {
		t.loop.SetOnSave(policies[slices.Index(words, word)])
	})))

	p.column.Add(seats)
	p.results = container.NewVBox()
	for i, view := range t.views {
		switch {
		case view.Panel == nil:
		case i == 0:
			p.column.Add(view.Panel)
		default:
			p.results.Add(view.Panel)
		}
	}
	p.column.Add(p.results)
	p.column.Add(setup)
	p.showSlots()
	return shell.VScroll(container.New(layout.NewCustomPaddedLayout(0, 4, 0, 6), p.column))
}

func (p *setupPanel) optionControl(option match.Option) fyne.CanvasObject {
	set := func(value string) error {
		return p.change(func() error { return p.tab.SetOption(option.Key, value) })
	}
	if option.Max == 0 {
		choice := widgets.NewChoice(option.Words, p.shown.Options[option.Key], func(word string) { _ = set(word) })
		p.options[option.Key] = func(value string) { choice.Set(value, widgets.Plain) }
		return choice
	}
	field := widgets.NewField(p.shown.Options[option.Key], func(text string) error { return set(strings.ToLower(strings.TrimSpace(text))) })
	p.options[option.Key] = field.SetValue
	return field
}

// setupInView is the replay's setup, or else the person's own.
func (p *setupPanel) setupInView() match.Setup {
	if t := p.tab; t.Replaying() && t.frame != nil {
		return t.frame.Record.Setup
	}
	return p.tab.Setup()
}

func (p *setupPanel) showOptions() {
	if setup := p.setupInView(); setup.Seed != p.shown.Seed || !maps.Equal(setup.Options, p.shown.Options) {
		p.setOptions(setup)
	}
}

func (p *setupPanel) setOptions(setup match.Setup) {
	p.shown = setup
	p.seed.SetValue(strconv.FormatUint(setup.Seed, 10))
	for key, show := range p.options {
		show(setup.Options[key])
	}
}
