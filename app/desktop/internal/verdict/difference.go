package verdict

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/verdicttext"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/engines/tournament"
	"botarcade/widgets"
)

// The ways to look at a first difference, in the order in which the key goes through them.
const (
	sharedPosition = iota
	oldChoice
	newChoice
	differenceViews
)

// difference offers the first move that two versions chose differently: the
// verdict's own, or that of the listed game that was opened last.
type difference struct {
	tab     *frame.Tab
	object  *fyne.Container
	links   [differenceViews]*widgets.Link
	resized func()

	// offered is the verdict's first difference, and shown the one that the links lead to.
	offered, shown *tournament.Parting
	// game names the listed game, or is empty.
	game     string
	nextView int
}

func newDifference(tab *frame.Tab, resized func()) *difference {
	d := &difference{tab: tab, object: paragraph(), resized: resized}
	for view := range d.links {
		d.links[view] = smallLink(func() { d.show(view) })
		d.object.Add(d.links[view])
	}
	return d
}

// offer takes the verdict's first difference, or nil, and reports whether the links' size has changed.
func (d *difference) offer(first *tournament.Parting, sameMoves bool) (resized bool) {
	if first != d.offered || first == nil {
		d.offered, d.shown, d.game, d.nextView = first, first, "", sharedPosition
	}
	return d.setLinks(sameMoves)
}

func (d *difference) setLinks(sameMoves bool) (resized bool) {
	var texts [differenceViews]string
	tone := widgets.Muted
	if d.shown != nil {
		before, after := verdicttext.Choices(d.shown)
		texts, tone = [...]string{"First difference at " + verdicttext.Moment(d.shown), "    Baseline: " + before, "    New: " + after}, widgets.Accent
	} else if sameMoves {
		texts[sharedPosition] = verdicttext.SameMoves
	}
	for view, link := range d.links {
		link.Active = d.shown != nil
		link.Set(texts[view], tone)
		resized = shell.SetShown(link, texts[view] != "") || resized
	}
	return resized
}

// open shows a listed game's first difference, which the links then stand for.
func (d *difference) open(game string, first *tournament.Parting) {
	d.shown, d.game = first, game
	if d.setLinks(false) {
		d.resized()
	}
	d.show(sharedPosition)
}

func (d *difference) showNext() {
	if d.shown == nil {
		d.tab.Shell.Say("There is no first difference until a save makes a bot play differently.", widgets.Warning)
		return
	}
	d.show(d.nextView)
}

// show opens the game before the move, or after either choice.
func (d *difference) show(view int) {
	p := d.shown
	d.nextView = (view + 1) % differenceViews
	marks := choiceMarks(p)
	d.tab.SetOverlay(func(frame *session.Frame) []match.Mark {
		if d.tab.Replaying() && showsMove(frame, p) {
			return marks
		}
		return nil
	})
	title := func(format string, args ...any) string {
		return strings.TrimPrefix(d.game+": "+fmt.Sprintf(format, args...), ": ")
	}
	before, after := verdicttext.Choices(p)
	switch view {
	case sharedPosition:
		d.tab.OpenRecord(title("first difference at %s", verdicttext.Moment(p)), p.New.Record, p.Step)
	case oldChoice:
		d.tab.OpenRecord(title("the baseline at %s: %s", verdicttext.Moment(p), before), p.Old.Record, p.Step+1)
	case newChoice:
		d.tab.OpenRecord(title("the new version at %s: %s", verdicttext.Moment(p), after), p.New.Record, p.Step+1)
	}
	d.tab.Shell.Say(fmt.Sprintf("Baseline (purple): %s.   New (green): %s.", p.Old.Move, p.New.Move), widgets.Plain)
}
