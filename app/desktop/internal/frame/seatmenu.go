package frame

import (
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/widgets"
)

func (t *Tab) slotMenu(slot int) []*fyne.MenuItem {
	info := t.Game.Slots[slot]
	choice := func(label, ref string) *fyne.MenuItem {
		chosen := t.Ref(slot) == ref && (ref != "" || t.Seat(slot).Part == nil)
		return &fyne.MenuItem{Label: label, Checked: chosen, Action: func() { t.pick(slot, ref) }}
	}
	var basics, builtins, recent []*fyne.MenuItem
	if info.Human {
		basics = append(basics, choice("Human", match.HumanRef))
	}
	if info.Optional {
		basics = append(basics, choice("None", ""))
	}
	for _, name := range info.Builtins() {
		builtins = append(builtins, choice(name, match.BuiltinPrefix+name))
	}
	for _, path := range t.stored.Recent {
		if len(recent) < maxRecent && t.offers(info, path) {
			recent = append(recent, choice(recentLabel(path), path))
		}
	}
	actions := []*fyne.MenuItem{fyne.NewMenuItem("Open a file…", func() {
		t.Shell.OpenFile("Open a file for "+info.Label, info.Extensions, func(path string) { t.pick(slot, path) })
	})}
	if info.Executables {
		actions = append(actions, fyne.NewMenuItem("Run a command…", func() { t.askForCommand(slot) }))
	}
	if len(info.StartingPoints()) > 0 {
		actions = append(actions, fyne.NewMenuItem("New bot…", func() { t.newBot(slot) }))
	}
	if part := t.Seat(slot).Part; part != nil && part.Source().Origin == match.FromBuiltin && part.Source().Data != nil {
		actions = append(actions, fyne.NewMenuItem("Edit a copy…", func() { t.copyBuiltin(slot, part.Source(), 0, 0) }))
	}
	actions = append(actions, t.marksItems(slot)...)
	for _, view := range t.views {
		if view.SlotItems != nil {
			actions = append(actions, view.SlotItems(slot)...)
		}
	}
	var items []*fyne.MenuItem
	for _, group := range [][]*fyne.MenuItem{actions, basics, builtins, recent} {
		if len(items) > 0 && len(group) > 0 {
			items = append(items, fyne.NewMenuItemSeparator())
		}
		items = append(items, group...)
	}
	return items
}

// offers reports whether a recent file or command suits a slot. What no slot knows by its name is an executable.
func (t *Tab) offers(slot match.Slot, ref string) bool {
	if match.IsCommand(ref) || !slices.ContainsFunc(t.Game.Slots, func(other match.Slot) bool { return other.Takes(ref) }) {
		return slot.Executables
	}
	return slot.Takes(ref)
}

func recentLabel(ref string) string {
	const longest = 60
	if !match.IsCommand(ref) {
		return filepath.Join(filepath.Base(filepath.Dir(ref)), filepath.Base(ref))
	}
	if characters := []rune(ref); len(characters) > longest {
		return string(characters[:longest]) + "…"
	}
	return ref
}

// pick takes a choice from a slot's menu.
func (t *Tab) pick(slot int, ref string) {
	if choose := t.views[0].Choose; choose == nil || !choose(slot, ref) {
		t.Choose(slot, ref)
	}
}

// seatFor picks, among the slots like first, the one where a new file displaces least. taken are not considered.
func (t *Tab) seatFor(first int, path string, taken []int) int {
	const (
		sameFile = iota
		emptySeat
		bundledBot
		otherFile
		person
	)
	best, bestRank := first, person
	for _, slot := range t.Game.SlotsLike(first) {
		rank := bundledBot
		switch seat := t.Seat(slot); {
		case slices.Contains(taken, slot):
			continue
		case seat.Ref == path:
			rank = sameFile
		case seat.Ref == match.HumanRef:
			rank = person
		case session.HasFiles(seat.Ref):
			rank = otherFile
		case seat.Ref == "" && seat.Part == nil && t.Game.Lasting:
			rank = emptySeat // elsewhere, an empty seat may have no figure on the board
		}
		// Of files and people, the last gives way.
		if rank < bestRank || rank == bestRank && rank >= otherFile {
			best, bestRank = slot, rank
		}
	}
	return best
}

// open puts a file in a slot like first, and returns the slot.
func (t *Tab) open(first int, path string, taken []int) int {
	slot := t.seatFor(first, path, taken)
	if view := t.views[0]; view.OpenFile == nil || !view.OpenFile(slot, path) {
		t.Choose(slot, path)
		t.Shell.Say(fmt.Sprintf("%s: %s", t.Game.Slots[slot].Label, path), widgets.Muted)
	}
	return slot
}
