package connect4tab

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/engines/match"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const perfectRef = match.BuiltinPrefix + "perfect"

// panel is the analysis's part of the left column.
type panel struct {
	tab      *frame.Tab
	object   *fyne.Container
	toggle   *widgets.Check
	outlook  *widgets.Label
	mistake  *widgets.Link
	opponent *widgets.Picker
	// mistakeStep is where the mistake on show was about to be made.
	mistakeStep int
}

func newPanel(tab *frame.Tab, on bool, switched func(bool)) *panel {
	p := &panel{tab: tab, toggle: widgets.NewCheck("Perfect analysis", on, switched), outlook: widgets.NewLabel("", widgets.Plain)}
	p.mistake = widgets.NewLink(func() { tab.Seek(p.mistakeStep) })
	p.mistake.Font, p.mistake.Lines = paint.Small, 2
	p.opponent = widgets.NewPicker("Seat the solver…", p.opponentItems)
	p.object = container.New(layout.NewCustomPaddedVBoxLayout(3), p.toggle, p.outlook, p.mistake, p.opponent)
	p.showIdle(false)
	return p
}

func (p *panel) opponentItems() []*fyne.MenuItem {
	var seats, challenges []*fyne.MenuItem
	for seat := range 2 {
		name := p.tab.Game.Slots[seat].Label
		seats = append(seats, fyne.NewMenuItem("Seat it as "+name, func() { p.tab.Choose(seat, perfectRef) }))
		challenges = append(challenges, fyne.NewMenuItem("Play "+name+" against it myself", func() {
			p.tab.Choose(seat, match.HumanRef)
			p.tab.Choose(1-seat, perfectRef)
		}))
	}
	return append(append(seats, fyne.NewMenuItemSeparator()), challenges...)
}

// showIdle is for a switch that is off, or that is on for a board that the solver does not know.
func (p *panel) showIdle(on bool) {
	p.outlook.Set("Only for the 7 × 6 board", widgets.Muted)
	p.reveal(on, false)
}

// show names the mistake that is about to be made at step, or else the latest before it.
func (p *panel) show(outlook string, mistakes []widgets.Mark, step int) {
	p.outlook.Set(outlook, widgets.Plain)
	latest := widgets.Mark{Text: "No mistake found up to this move", Tone: widgets.Muted}
	for _, mark := range mistakes {
		if mark.Step <= step+1 {
			latest = mark
		}
	}
	p.mistake.Set(latest.Text, latest.Tone)
	p.mistakeStep = latest.Step - 1
	p.mistake.Active = latest.Step > 0 && p.mistakeStep != step
	p.reveal(true, true)
}

func (p *panel) reveal(outlook, rest bool) {
	moved := shell.SetShown(p.outlook, outlook)
	moved = shell.SetShown(p.mistake, rest) || moved
	if shell.SetShown(p.opponent, rest) || moved {
		p.object.Refresh()
	}
}
