package verdict

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/engines/tournament"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/paint"
	"botarcade/widgets/standings"
)

const (
	// narrowest is the width of text in the narrowest left column.
	narrowest = 200
	maxLines  = 4
)

// The ways to look at a parting, in the order in which the key goes through them.
const (
	sharedPosition = iota
	oldChoice
	newChoice
	partingViews
)

type panel struct {
	tab    *frame.Tab
	object *fyne.Container
	toggle *widgets.Check

	note             *widgets.Label
	figures          *fyne.Container
	headline, margin *widgets.Label
	interval         *standings.Interval
	progress         *standings.Progress
	details          [3]*widgets.Label
	caution          *widgets.Label
	links            [partingViews]*widgets.Link

	parting  *tournament.Parting
	nextView int
}

func newPanel(tab *frame.Tab, on bool, switched func(bool)) *panel {
	p := &panel{
		tab: tab, toggle: widgets.NewCheck("After a save", on, switched), note: smallLabel(), caution: smallLabel(),
		headline: widgets.NewLabel("", widgets.Plain), margin: widgets.NewLabel("", widgets.Plain),
		interval: standings.NewInterval(), progress: standings.NewProgress(),
	}
	p.headline.Font, p.margin.Font = paint.Font{Size: 14, Bold: true}, paint.Font{Size: 14, Bold: true}
	p.margin.Align, p.margin.MinWidth = paint.Right, 56
	// Labels bring more room of their own than a paragraph's lines need between them.
	lines := container.New(layout.NewCustomPaddedVBoxLayout(-3))
	for i := range p.details {
		p.details[i] = smallLabel()
		lines.Add(p.details[i])
	}
	lines.Add(p.caution)
	for view := range p.links {
		p.links[view] = widgets.NewLink(func() { p.showParting(view) })
		p.links[view].Font = paint.Small
		lines.Add(p.links[view])
	}
	p.figures = container.New(layout.NewCustomPaddedVBoxLayout(1), container.NewBorder(nil, nil, nil, p.margin, p.headline), p.interval, lines, p.progress)
	heading := container.NewBorder(nil, nil, nil, p.toggle, widgets.NewHeading("VERDICT"))
	p.object = container.New(layout.NewCustomPaddedVBoxLayout(-3), heading, p.note, p.figures)
	return p
}

func smallLabel() *widgets.Label {
	label := widgets.NewLabel("", widgets.Muted)
	label.Font = paint.Small
	return label
}

// setText gives a label the lines that its text needs, and reports whether its size has changed.
func (p *panel) setText(label *widgets.Label, text string, tone widgets.Tone) (resized bool) {
	lines := min(len(label.Font.Wrap(text, max(narrowest, p.object.Size().Width-8))), maxLines)
	resized, label.Lines = lines != label.Lines, lines
	label.Set(text, tone)
	return shell.SetShown(label, text != "") || resized
}

// showNote shows a sentence in place of a verdict.
func (p *panel) showNote(text string) {
	p.parting = nil
	p.progress.Set(0, false)
	p.figures.Hide()
	p.setText(p.note, text, widgets.Muted)
	p.object.Refresh()
}

func (p *panel) show(v tournament.Verdict, name string) {
	moved := shell.SetShown(p.figures, true)
	moved = p.setText(p.note, "", widgets.Muted) || moved
	word, tone := headline(v)
	p.headline.Set(word, tone)
	if p.margin.Set(percent(v.Margin), tone); v.Games == 0 {
		p.margin.Set("", tone)
	}
	if tone == widgets.Plain {
		tone = widgets.Muted
	}
	p.interval.Set(standings.Estimate{Value: v.Margin, Low: v.Low, High: v.High}, tone)
	p.progress.Set(v.Progress, v.Progress < 1)
	texts := append(details(v, name), "", "")
	for i, label := range p.details {
		moved = p.setText(label, texts[i], widgets.Muted) || moved
	}
	moved = p.setText(p.caution, caution(v), widgets.Warning) || moved
	if p.setParting(v) || moved {
		p.object.Refresh()
	}
}

func (p *panel) setParting(v tournament.Verdict) (moved bool) {
	if v.Parting != p.parting {
		p.parting, p.nextView = v.Parting, sharedPosition
	}
	var texts [partingViews]string
	tone := widgets.Muted
	if v.Parting != nil {
		before, after := differingParts(v.Parting.Old.Move, v.Parting.New.Move)
		texts, tone = [...]string{"They first part at " + p.moment(), "    Before: " + before, "    Now: " + after}, widgets.Accent
	} else if v.Games > 0 && v.Margin == 0 {
		texts[sharedPosition] = "The versions have not parted."
	}
	for view, link := range p.links {
		link.Active = v.Parting != nil
		link.Set(texts[view], tone)
		moved = shell.SetShown(link, texts[view] != "") || moved
	}
	return moved
}

func (p *panel) moment() string { return p.tab.Game.Unit + " " + phrase.Count(p.parting.Time) }

func (p *panel) cycleParting() {
	if p.parting == nil {
		p.tab.Shell.Say("No two versions of a bot have parted yet.", widgets.Warning)
		return
	}
	p.showParting(p.nextView)
}

// showParting opens the game in which the versions part, before the move or after either choice.
func (p *panel) showParting(view int) {
	parting := p.parting
	p.nextView = (view + 1) % partingViews
	switch before, after := differingParts(parting.Old.Move, parting.New.Move); view {
	case sharedPosition:
		p.tab.OpenRecord(fmt.Sprintf("they part at %s. Before: %s. Now: %s", p.moment(), before, after), parting.New.Record, parting.Step)
	case oldChoice:
		p.tab.OpenRecord(fmt.Sprintf("the version before, %s: %s", p.moment(), before), parting.Old.Record, parting.Step+1)
	case newChoice:
		p.tab.OpenRecord(fmt.Sprintf("the new version, %s: %s", p.moment(), after), parting.New.Record, parting.Step+1)
	}
	p.tab.Shell.Say(fmt.Sprintf("Before: %s.   Now: %s.", parting.Old.Move, parting.New.Move), widgets.Plain)
}
