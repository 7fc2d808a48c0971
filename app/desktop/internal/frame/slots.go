package frame

import (
	"maps"
	"path/filepath"
	"slices"

	"botarcade/app/internal/editloop"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/widgets"
)

const maxRecent = 8

func (t *Tab) newLoop() *editloop.Loop {
	return editloop.New(editloop.Config{
		Environment: editloop.Environment{Game: t.Game, Games: t.window.games, Watcher: t.window.watcher, Dispatch: t.Shell.Do},
		Choices:     editloop.Choices{Refs: t.stored.Slots, Options: t.stored.Options, Seed: t.stored.Seed, OnSave: editloop.OnSave(t.stored.OnSave)},
		Folder:      filepath.Join(t.Shell.DataDir, "games", t.Game.ID),
		LastGood:    t.lastGood, BeforeRestart: t.beforeRestart,
		OnUpdate: t.showLatest, OnLoaded: t.showLoaded, OnChoices: t.storeChoices, OnNotice: t.showNotice,
	})
}

// lastGood runs in the background, when the views no longer change.
func (t *Tab) lastGood(path string) (match.Source, bool) {
	for _, view := range t.views {
		if view.LastGood != nil {
			return view.LastGood(path)
		}
	}
	return match.Source{}, false
}

func (t *Tab) beforeRestart(restart editloop.Restart) {
	if ask := t.views[0].BeforeRestart; ask != nil {
		ask(restart)
	} else {
		restart.Proceed()
	}
}

func (t *Tab) storeChoices(choices editloop.Choices) {
	maps.Copy(t.stored.Slots, choices.Refs)
	maps.Copy(t.stored.Options, choices.Options)
	t.stored.Seed, t.stored.OnSave = choices.Seed, string(choices.OnSave)
	t.Shell.Settings.Changed()
}

func (t *Tab) showNotice(notice editloop.Notice) {
	switch {
	case notice.Failure:
		t.Shell.Say(notice.Text, widgets.Bad)
	case !t.hidden:
		t.Shell.Say(notice.Text, widgets.Good)
	}
}

func (t *Tab) showLoaded(change editloop.Change) {
	t.inspector.SetLoaded(change.Slot, change.Loaded)
	t.window.showProblem()
	seat := t.loop.Seat(change.Slot)
	if change.Failed() && change.Cause == editloop.Saved {
		t.Shell.Say("", widgets.Muted) // "reloaded" no longer holds
	}
	if change.Failed() || seat.Part == nil {
		return
	}
	if change.Cause == editloop.Saved {
		t.Shell.Say(seat.Part.Source().Name+" reloaded", widgets.Good)
	}
	if t.Game.Slots[change.Slot].Seat && session.HasFiles(seat.Ref) {
		t.inspector.Follow(change.Slot)
	}
	previous := change.Previous
	if change.Cause != editloop.Saved {
		previous = nil
	}
	for _, view := range t.views {
		if view.Loaded != nil {
			view.Loaded(change.Slot, seat.Ref, previous, seat.Part)
		}
	}
}

// Seat returns the state of a slot.
func (t *Tab) Seat(slot int) editloop.Seat { return t.loop.Seat(slot) }

// Ref returns what the person chose for a slot.
func (t *Tab) Ref(slot int) string { return t.loop.Seat(slot).Ref }

// Choose is editloop.Loop.Choose. A file or a command also goes on the list of recent ones.
func (t *Tab) Choose(slot int, ref string) {
	if session.HasFiles(ref) {
		t.AddRecent(ref)
	}
	t.loop.Choose(slot, ref)
}

// AddRecent has the menus of the slots that take a file offer it.
func (t *Tab) AddRecent(path string) {
	recent := slices.DeleteFunc(t.stored.Recent, func(other string) bool { return other == path })
	t.stored.Recent = slices.Insert(recent[:min(len(recent), 3*maxRecent)], 0, path)
	t.Shell.Settings.Changed()
}

// Fill is editloop.Loop.Fill.
func (t *Tab) Fill(slot int, read func() (match.Source, error)) { t.loop.Fill(slot, read) }

// firstProblem returns an error of any slot, and that slot.
func (t *Tab) firstProblem() (slot int, problem vm.Diagnostic, found bool) {
	for slot := range t.Game.Slots {
		for _, d := range t.loop.Seat(slot).Diagnostics {
			if !d.Warning {
				return slot, d, true
			}
		}
	}
	return 0, vm.Diagnostic{}, false
}
