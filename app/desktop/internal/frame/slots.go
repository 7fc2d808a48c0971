package frame

import (
	"context"
	"errors"
	"slices"
	"time"

	"botarcade/app/session"
	"botarcade/engines"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/widgets"
)

const (
	maxRecent = 8

	restartOnSave = "restart"
	swapOnSave    = "swap"
)

// slot is what the person has put in one of the game's slots.
type slot struct {
	// ref is empty for an empty slot, and for a source that is held in memory.
	ref string
	// part is the last one that built.
	part match.Part
	// own tells that part came from ref, and is not standing in for it.
	own         bool
	diagnostics vm.Diagnostics
	reloaded    time.Time
	pending     bool
	touched     bool
	generation  int
	cancel      context.CancelFunc
}

// change is a new part on its way into the game.
type change struct {
	slot  int
	saved bool
}

func (t *Tab) restoreSlots() {
	for i, info := range t.Game.Slots {
		ref, stored := t.stored.Slots[info.Key]
		if !stored || ref == "" && !info.Optional || ref == match.HumanRef && !info.Human {
			ref = info.Default
		}
		if !t.slots[i].touched {
			t.follow(i, ref)
		}
	}
}

// Ref returns what the person chose for a slot.
func (t *Tab) Ref(slot int) string { return t.slots[slot].ref }

// Choose fills a slot with a path, a builtin, match.HumanRef or "", remembers
// that, and follows the file's saves. A seat of a lasting game is swapped; otherwise the game restarts.
func (t *Tab) Choose(slot int, ref string) {
	t.stored.Slots[t.Game.Slots[slot].Key] = ref
	if session.IsFile(ref) {
		recent := slices.DeleteFunc(t.stored.Recent, func(path string) bool { return path == ref })
		t.stored.Recent = slices.Insert(recent[:min(len(recent), 3*maxRecent)], 0, ref)
	}
	t.Shell.Settings.Changed()
	t.follow(slot, ref)
}

// Fill is Choose for a source that is in no file of the person's: an edited
// board, a saved world, an earlier version. It is not remembered. read runs in the
// background; if it returns a source with no Origin, the slot is emptied.
func (t *Tab) Fill(slot int, read func() (match.Source, error)) {
	t.load(slot, "", func(_ context.Context, report func(match.Loaded)) {
		src, err := read()
		loaded := match.Loaded{Source: src, Diagnostics: vm.Diagnose(src.Name, err)}
		if err == nil && src.Origin != "" {
			loaded.Part, loaded.Diagnostics = t.Game.Build(slot, src, src.Included)
		}
		report(loaded)
	})
}

func (t *Tab) follow(slot int, ref string) {
	t.load(slot, ref, func(ctx context.Context, report func(match.Loaded)) {
		session.Follow(ctx, t.window.watcher, ref, func() match.Loaded { return engines.Load(t.window.games, t.Game, slot, ref) }, report)
	})
}

func (t *Tab) load(index int, ref string, loader func(ctx context.Context, report func(match.Loaded))) {
	s, info := t.slots[index], t.Game.Slots[index]
	s.cancel()
	s.generation++
	s.ref, s.own, s.pending, s.touched, s.diagnostics, s.reloaded = ref, false, true, true, nil, time.Time{}
	generation, needsStandIn := s.generation, s.part == nil && !info.Optional
	s.cancel = t.Shell.Go(func(ctx context.Context) {
		loader(ctx, func(loaded match.Loaded) {
			// With no last good bot, the bundled one plays until the file builds.
			var standIn match.Part
			if loaded.Part == nil && needsStandIn {
				standIn = t.Game.Load(index, info.Default).Part
			}
			needsStandIn = false
			t.Shell.Do(func() {
				if s.generation == generation {
					t.loaded(index, loaded, standIn)
				}
			})
		})
	})
	t.setup.showSlots()
}

func (t *Tab) loaded(index int, loaded match.Loaded, standIn match.Part) {
	s := t.slots[index]
	saved := !s.pending
	s.pending, s.diagnostics = false, loaded.Diagnostics
	t.inspector.SetLoaded(index, loaded)
	if standIn != nil {
		s.part = standIn
	} else if loaded.Diagnostics.Err() == nil {
		t.accept(index, loaded.Part, saved)
	} else if saved {
		t.Shell.Say("", widgets.Muted) // "reloaded" no longer holds
	}
	t.setup.showSlots()
	t.window.showProblem()
	if !t.loading() {
		t.applyChanges()
	}
}

func (t *Tab) accept(index int, part match.Part, saved bool) {
	s := t.slots[index]
	var previous match.Part
	if s.own {
		previous = s.part
	}
	s.part, s.own = part, true
	t.changes = append(t.changes, change{index, saved})
	if saved {
		s.reloaded = time.Now()
		t.Shell.Say(part.Source().Name+" reloaded", widgets.Good)
	}
	if part == nil {
		return
	}
	if t.Game.Slots[index].Seat && session.IsFile(s.ref) {
		t.inspector.Follow(index)
	}
	for _, view := range t.views {
		if view.Loaded != nil {
			view.Loaded(index, s.ref, previous, part)
		}
	}
}

func (t *Tab) loading() bool {
	return slices.ContainsFunc(t.slots, func(s *slot) bool { return s.pending })
}

func (t *Tab) onSave() string {
	if t.stored.OnSave == swapOnSave || t.stored.OnSave != restartOnSave && t.Game.Lasting {
		return swapOnSave
	}
	return restartOnSave
}

// applyChanges swaps the new parts in if all of them allow it, and otherwise restarts.
func (t *Tab) applyChanges() {
	changes := t.changes
	t.changes = nil
	if t.quiet && t.started {
		t.quiet = false
		return
	}
	if !t.started {
		t.start()
		return
	}
	restarts := func(c change) bool {
		return !t.Game.Slots[c.slot].Seat || c.saved && t.onSave() == restartOnSave || !c.saved && (!t.Game.Lasting || t.replay != "")
	}
	if slices.ContainsFunc(changes, restarts) {
		t.Restart()
		return
	}
	for _, c := range changes {
		t.swap(c)
	}
}

func (t *Tab) swap(c change) {
	part := t.slots[c.slot].part
	t.control().Swap(c.slot, part, func(err error) {
		switch {
		case errors.Is(err, match.ErrOver): // there is nothing to go on with
			t.Shell.Do(t.Restart)
		case err != nil:
			t.complain(err)
		case c.saved:
			t.session.Note(c.slot, part.Source().Name+" swapped in")
			t.session.Play()
		}
	})
}

// firstProblem returns an error of any slot, and that slot.
func (t *Tab) firstProblem() (slot int, problem vm.Diagnostic, found bool) {
	for i, s := range t.slots {
		for _, d := range s.diagnostics {
			if !d.Warning {
				return i, d, true
			}
		}
	}
	return 0, vm.Diagnostic{}, false
}
