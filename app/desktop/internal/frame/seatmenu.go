package frame

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"botarcade/app/session"
	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
	"botarcade/vm/text"
	"botarcade/widgets"
)

func (t *Tab) slotMenu(slot int) []*fyne.MenuItem {
	info := t.Game.Slots[slot]
	choice := func(label, ref string) *fyne.MenuItem {
		chosen := t.Ref(slot) == ref && (ref != "" || t.slots[slot].part == nil)
		return &fyne.MenuItem{Label: label, Checked: chosen, Action: func() { t.Choose(slot, ref) }}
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
		if len(recent) < maxRecent && (info.Takes(path) || info.Executables) {
			recent = append(recent, choice(filepath.Join(filepath.Base(filepath.Dir(path)), filepath.Base(path)), path))
		}
	}
	actions := []*fyne.MenuItem{fyne.NewMenuItem("Open a file…", func() {
		t.Shell.OpenFile("Open a file for "+info.Label, info.Extensions, func(path string) { t.Choose(slot, path) })
	})}
	if len(info.StartingPoints()) > 0 {
		actions = append(actions, fyne.NewMenuItem("New bot…", func() { t.newBot(slot) }))
	}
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

// seatFor picks, among the slots like first, the one that a new file should take:
// the first that holds no file or person, or else the last. taken are not considered.
func (t *Tab) seatFor(first int, path string, taken []int) int {
	like, best := t.Game.Slots[first], -1
	for i, info := range t.Game.Slots {
		if info.Flag != like.Flag || info.Seat != like.Seat || !info.Seat && i != first || slices.Contains(taken, i) {
			continue
		}
		if t.Ref(i) == path {
			return i
		}
		if best < 0 || session.IsFile(t.Ref(best)) || t.Ref(best) == match.HumanRef {
			best = i
		}
	}
	if best < 0 {
		return first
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

// startingPoint is a template, with the first slot that it suits.
type startingPoint struct {
	match.Template
	slot  int
	label string
}

const anySlot = -1

func (t *Tab) startingPoints(only int) []startingPoint {
	var points []startingPoint
	for slot, info := range t.Game.Slots {
		for _, template := range info.StartingPoints() {
			label := fmt.Sprintf("The %s (%s)", template.Name, template.Extension)
			if info.Flag != "" {
				label = fmt.Sprintf("The %s %s (%s)", template.Name, info.Flag, template.Extension)
			}
			if (only == anySlot || slot == only) && !slices.ContainsFunc(points, func(p startingPoint) bool { return p.label == label }) {
				points = append(points, startingPoint{template, slot, label})
			}
		}
	}
	return points
}

// newBot writes a template where the person chooses, seats it and opens the editor.
func (t *Tab) newBot(slot int) {
	points := t.startingPoints(slot)
	if len(points) == 0 {
		return
	}
	var labels []string
	for _, point := range points {
		labels = append(labels, point.label)
	}
	chosen := points[0]
	var setExtension func(string)
	from := widgets.NewChoice(labels, chosen.label, func(label string) {
		chosen = points[slices.Index(labels, label)]
		setExtension(chosen.Extension)
	})
	setExtension = t.Shell.NewFile("New "+t.Game.Title+" bot", "my-bot"+chosen.Extension, Labelled("Start from", from), func(path string) {
		// A typed extension picks the language.
		if at := slices.IndexFunc(points, func(p startingPoint) bool { return p.Extension == text.Ext(path) }); at < 0 {
			path += chosen.Extension
		} else if chosen.Extension != text.Ext(path) {
			chosen = points[at]
		}
		if slot == anySlot {
			slot = t.seatFor(chosen.slot, path, nil)
		}
		t.createBot(slot, path, chosen.Data)
	})
}

func (t *Tab) createBot(slot int, path string, data []byte) {
	t.Shell.Go(func(context.Context) {
		err := atomicfile.Create(path, data)
		t.Shell.Do(func() {
			if err != nil {
				t.Shell.Alert(err)
				return
			}
			t.Choose(slot, path)
			t.Shell.Say("Created "+path+". Every save reloads it.", widgets.Good)
			t.Shell.Edit(path)
		})
	})
}

// editBot opens the most recent file that is seated.
func (t *Tab) editBot() {
	for _, path := range t.stored.Recent {
		if slices.ContainsFunc(t.slots[:t.Game.Seats()], func(s *slot) bool { return s.ref == path }) {
			t.Shell.Edit(path)
			return
		}
	}
	t.Shell.Say("No file of yours is seated. Bot > New Bot writes one.", widgets.Warning)
}
