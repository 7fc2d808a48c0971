package lifetab

import (
	"fmt"
	"image"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/session"
	"botarcade/engines/life"
	"botarcade/engines/match"
	"botarcade/vm/phrase"
	"botarcade/widgets"
)

// hotSeat tracks which of the people who share the window has the mouse.
type hotSeat struct {
	tab      *frame.Tab
	picker   *widgets.Picker
	onChange func()

	// seat is a person's, or match.NoSeat. It is chosen wherever that person is seated.
	seat, chosen int
	// joining is a seat that a person is about to get, and then is what they asked for meanwhile.
	joining int
	then    []func()
	serial  int
	// placing is set until a placement later than placed shows in a frame.
	placing bool
	placed  session.Entry
}

func newHotSeat(tab *frame.Tab, onChange func()) *hotSeat {
	p := &hotSeat{tab: tab, onChange: onChange, seat: match.NoSeat, chosen: match.NoSeat, joining: match.NoSeat}
	p.picker = widgets.NewPicker("", p.menu)
	return p
}

func (p *hotSeat) isPerson(seat int) bool {
	f := p.tab.Shown()
	return f != nil && seat != match.NoSeat && match.IsHuman(f.Parts[seat])
}

func (p *hotSeat) name(seat int) string {
	player, _ := stateOf(p.tab.Shown()).World().Player(seat + 1)
	return player.Name
}

// freeSeat prefers a seat whose player has not joined, and so gets fresh coins.
func (p *hotSeat) freeSeat() int {
	f, free := p.tab.Shown(), match.NoSeat
	for seat := 0; f != nil && seat < life.MaxPlayers; seat++ {
		switch {
		case f.Parts[seat] != nil:
		case p.name(seat) == "":
			return seat
		case free == match.NoSeat:
			free = seat
		}
	}
	return free
}

// seatToPlace is where a placement would come from, if there is such a seat.
func (p *hotSeat) seatToPlace() int {
	if p.seat != match.NoSeat {
		return p.seat
	}
	return p.freeSeat()
}

func (p *hotSeat) show(f *session.Frame) {
	if f.Serial > p.serial && !p.tab.Replaying() {
		p.serial = f.Serial
		p.restoreNames(f)
	}
	p.announce(f)
	if p.isPerson(p.joining) {
		then := p.then
		p.seat, p.chosen, p.joining, p.then = p.joining, p.joining, match.NoSeat, nil
		for _, do := range then {
			do()
		}
	}
	p.seat = p.chosen
	if !p.isPerson(p.seat) {
		p.seat = slices.IndexFunc(f.Parts, match.IsHuman)
	}
	p.showPicker()
}

// inPresent runs do at once at the world's latest generation. In its past it asks first, since the later generations will go.
func (p *hotSeat) inPresent(do func()) {
	f := p.tab.Shown()
	if f == nil || f.Step == f.Record.Steps || p.tab.Replaying() {
		do()
		return
	}
	p.tab.Pause()
	question := fmt.Sprintf("The world continues from here, without its %s. Game > Earlier Games keeps a replay.",
		phrase.Plural(f.Record.Steps-f.Step, "later generation"))
	p.tab.Shell.Confirm("Discard the later generations?", question, "Continue from Here", do)
}

func (p *hotSeat) showPicker() {
	if p.seat == match.NoSeat {
		p.picker.Set("Join in…", widgets.Muted)
		p.picker.SetMark(p.seat, color.NRGBA{})
		return
	}
	p.picker.Set(p.name(p.seat), widgets.Plain)
	p.picker.SetMark(p.seat, p.tab.Players.Color(p.seat))
}

func (p *hotSeat) menu() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for seat := range life.MaxPlayers {
		if p.isPerson(seat) {
			label := fmt.Sprintf("%d  %s", seat+1, p.name(seat))
			items = append(items, &fyne.MenuItem{Label: label, Checked: seat == p.seat, Action: func() { p.choose(seat) }})
		}
	}
	if len(items) > 0 {
		items = append(items, fyne.NewMenuItemSeparator(), fyne.NewMenuItem("Rename…", p.askForName))
	}
	return append(items, fyne.NewMenuItem("Add a person", func() { p.choose(p.freeSeat()) }))
}

// choose gives the mouse to a seat's person. An empty seat gets one.
func (p *hotSeat) choose(seat int) {
	if f := p.tab.Shown(); f != nil && seat != match.NoSeat && f.Parts[seat] == nil {
		p.inPresent(func() { p.sit(seat, func() {}) })
	} else {
		p.sit(seat, func() {})
	}
}

// act runs do, which changes the world, once there is a person with the mouse.
func (p *hotSeat) act(do func()) { p.inPresent(func() { p.sit(p.seatToPlace(), do) }) }

// sit is choose, with something to do once the person is seated.
func (p *hotSeat) sit(seat int, then func()) {
	refuse := func(why string) { p.tab.Shell.Say(why, widgets.Warning) }
	switch f := p.tab.Shown(); {
	case f == nil:
	case p.tab.Replaying():
		refuse("This is a replay. Leave it to play in your own world.")
	case f.State.Result() != nil:
		refuse("The match is over. Set a later last generation, or start a new world.")
	case seat == match.NoSeat:
		refuse("The game is full: bots and people have all nine seats.")
	case p.isPerson(seat):
		p.seat, p.chosen = seat, seat
		p.showPicker()
		p.onChange()
		then()
	case f.Parts[seat] != nil:
		refuse(fmt.Sprintf("%s is a bot. To take its place, choose Human for seat %d.", p.name(seat), seat+1))
	default:
		if p.joining != seat {
			p.joining, p.then = seat, nil
		}
		p.then = append(p.then, then)
		p.tab.Choose(seat, match.HumanRef)
	}
}

// place puts cells down for the current person, and seats one if there is none.
// placed is called if any cell was.
func (p *hotSeat) place(cells []image.Point, placed func()) {
	p.act(func() {
		name := p.name(p.seat)
		p.placing, p.placed = true, latestPlacement(p.tab.Shown())
		p.tab.Act(p.seat, life.PlaceAction(cells), func(err error) {
			if err != nil {
				p.placing = false
				p.tab.Shell.Say(fmt.Sprintf("Refused for %s: %v", name, err), widgets.Bad)
				return
			}
			placed()
		})
	})
}

// announce tells how a placement went. The world may have moved on since the preview, so only the game knows.
func (p *hotSeat) announce(f *session.Frame) {
	if !p.placing {
		return
	}
	if latest := latestPlacement(f); latest != p.placed && latest.Text != "" {
		p.placing = false
		p.tab.Shell.Say(p.name(latest.Seat)+" "+latest.Text, widgets.Plain)
	}
}

func latestPlacement(f *session.Frame) session.Entry {
	for _, entry := range slices.Backward(f.Marks) {
		if entry.Kind == match.Gain {
			return entry
		}
	}
	return session.Entry{}
}

func nameSetting(seat int) string { return fmt.Sprintf("name%d", seat+1) }

func (p *hotSeat) askForName() {
	p.act(func() {
		seat := p.seat
		p.tab.Shell.Ask("Rename the player", fmt.Sprintf("What is player %d called?", seat+1), p.name(seat), func(name string) error {
			// Tried on a copy, so that the dialog can stay open on a refusal.
			if err := p.tab.Shown().State.Clone().Act(seat, life.NameAction(name)); err != nil {
				return err
			}
			p.tab.SetSetting(nameSetting(seat), name)
			p.tab.Act(seat, life.NameAction(name), nil)
			return nil
		})
	})
}

// restoreNames has people keep their names in a new world. A saved one has its own.
func (p *hotSeat) restoreNames(f *session.Frame) {
	if len(f.Record.Inputs) > 0 || f.Step < f.Record.Steps || f.Record.Setup.Parts[life.WorldSlot] != nil || f.State.Result() != nil {
		return
	}
	for seat := range life.MaxPlayers {
		if name := p.tab.Setting(nameSetting(seat)); name != "" && p.isPerson(seat) {
			p.tab.Act(seat, life.NameAction(name), nil)
		}
	}
}
