package editloop

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"slices"
	"sync"
	"time"

	"botarcade/app/session"
	"botarcade/app/watch"
	"botarcade/engines"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/crash"
)

// Environment is what Seats and Loop need from their owner.
type Environment struct {
	Game *match.Game
	// Games lets an error say that a file belongs to another game.
	Games   []*match.Game
	Watcher *watch.Watcher
	// Dispatch queues a function for the owner's goroutine. Any goroutine may call it, and it must not block.
	Dispatch func(func())
}

// Seats builds what the person has chosen for a game's slots, and again after each save.
//
// Builds that begin together, such as those of one file in two seats, form a
// batch, and take effect together. A slow build holds up only its own batch.
type Seats struct {
	Environment
	onChanges func([]Change)
	// onBuilding is told when a build begins.
	onBuilding func()
	// fallback finds something to play in a slot whose first build has failed. It runs in the background, and may be nil.
	fallback func(ctx context.Context, slot int, failed result) (match.Part, Version)

	ctx     context.Context
	stop    context.CancelFunc
	workers sync.WaitGroup
	files   *watchList
	slots   []*slot
	batches int
	// openBatch is joined by all that is chosen before the owner's goroutine moves on, or is 0.
	openBatch int
}

type slot struct {
	Seat
	// used is set once anything has been chosen.
	used bool
	// outcome identifies the last build, so that a save that changes nothing is ignored.
	outcome string
	// build is nil unless Building is set.
	build *build
}

type build struct {
	cause  Cause
	batch  int
	cancel context.CancelFunc
	// result is nil while the build runs.
	result *result
}

type result struct {
	ref     string
	loaded  match.Loaded
	outcome string
	missing bool
	// fallback is nil unless the slot needed one.
	fallback        match.Part
	fallbackVersion Version
}

// NewSeats returns empty seats. onChanges gets each batch when all of it has been built.
func NewSeats(env Environment, onChanges func([]Change)) *Seats {
	s := &Seats{Environment: env, onChanges: onChanges, onBuilding: func() {}, files: newWatchList(env.Watcher)}
	s.ctx, s.stop = context.WithCancel(context.Background())
	for range env.Game.Slots {
		s.slots = append(s.slots, &slot{})
	}
	s.workers.Go(func() {
		s.files.run(s.ctx, func(slots []int) { s.do(func() { s.reload(slots) }) })
	})
	return s
}

// Close cancels the builds, and returns when they have ended.
func (s *Seats) Close() {
	s.stop()
	s.workers.Wait()
	s.files.close()
}

func (s *Seats) do(f func()) {
	s.Dispatch(func() {
		if s.ctx.Err() == nil {
			f()
		}
	})
}

// Seat returns the state of a slot.
func (s *Seats) Seat(slot int) Seat { return s.slots[slot].Seat }

// Parts returns what a new game would be played with.
func (s *Seats) Parts() []match.Part {
	parts := make([]match.Part, len(s.slots))
	for i, slot := range s.slots {
		parts[i] = slot.Part
	}
	return parts
}

// Building reports whether any build is under way.
func (s *Seats) Building() bool {
	return slices.ContainsFunc(s.slots, func(slot *slot) bool { return slot.Building })
}

// AllBuilt reports whether every slot has some version of what was chosen for it.
func (s *Seats) AllBuilt() bool {
	return !slices.ContainsFunc(s.slots, func(slot *slot) bool { return slot.Version == StandIn })
}

// Choose fills a slot with a path, a builtin, match.HumanRef or "", and follows the saves of its files.
func (s *Seats) Choose(slot int, ref string) { s.choose(slot, ref, Chosen) }

func (s *Seats) choose(slot int, ref string, cause Cause) {
	s.replace(slot, Seat{Ref: ref, Part: s.slots[slot].Part, Version: StandIn})
	s.load(slot, cause, s.joinOpenBatch())
}

// fill puts a source that is in no file into a slot. read runs in the background;
// if it returns a source with no Origin, the slot is emptied.
func (s *Seats) fill(slot int, read func() (match.Source, error)) {
	s.replace(slot, Seat{Part: s.slots[slot].Part, Version: StandIn})
	s.begin(slot, Chosen, s.joinOpenBatch(), func(ctx context.Context) match.Loaded {
		s.files.set(ctx, slot, nil)
		src, err := read()
		loaded := match.Loaded{Source: src, Diagnostics: vm.Diagnose(src.Name, err)}
		if err == nil && src.Origin != "" {
			loaded.Part, loaded.Diagnostics = s.Game.BuildPart(ctx, slot, src, src.Included)
		}
		return loaded
	})
}

// restore puts a slot back as it was, and then looks whether its files have changed since.
func (s *Seats) restore(slot int, seat Seat) {
	s.replace(slot, Seat{Ref: seat.Ref, Part: seat.Part, Version: seat.Version})
	if seat.Ref != "" {
		s.load(slot, Restored, s.joinOpenBatch())
	}
}

func (s *Seats) replace(index int, seat Seat) {
	if running := s.slots[index].build; running != nil {
		running.cancel()
		s.do(s.release) // its batch may have been waiting for it alone
	}
	*s.slots[index] = slot{Seat: seat, used: true}
}

func (s *Seats) joinOpenBatch() int {
	if s.openBatch == 0 {
		s.batches++
		s.openBatch = s.batches
		s.do(func() { s.openBatch = 0 })
	}
	return s.openBatch
}

func (s *Seats) reload(slots []int) {
	s.batches++
	for _, index := range slots {
		slot, cause := s.slots[index], Saved
		if !session.HasFiles(slot.Ref) {
			continue // it was filled anew while the save was on its way
		}
		if slot.build != nil {
			slot.build.cancel()
			cause = slot.build.cause
		}
		s.load(index, cause, s.batches)
	}
	s.release()
}

func (s *Seats) load(slot int, cause Cause, batch int) {
	ref := s.slots[slot].Ref
	s.begin(slot, cause, batch, func(ctx context.Context) match.Loaded {
		return s.files.load(ctx, slot, ref, func() match.Loaded { return engines.LoadContext(ctx, s.Games, s.Game, slot, ref) })
	})
}

func (s *Seats) begin(index int, cause Cause, batch int, load func(context.Context) match.Loaded) {
	ctx, cancel := context.WithCancel(s.ctx)
	slot, b := s.slots[index], &build{cause: cause, batch: batch, cancel: cancel}
	slot.build, slot.Building = b, true
	r, fallback := result{ref: slot.Ref}, s.fallback
	needsFallback := slot.Part == nil && fallback != nil
	s.workers.Go(func() {
		defer cancel()
		if err := crash.Guard("loading "+s.Game.Slots[index].Label, func() { r.loaded = load(ctx) }); err != nil {
			r.loaded = match.Loaded{Diagnostics: vm.Diagnose("", err)}
		}
		r.outcome = r.loaded.Source.Digest() + r.loaded.Diagnostics.Error()
		r.missing = isMissing(r.ref, r.loaded)
		if needsFallback && r.loaded.Diagnostics.Err() != nil {
			r.fallback, r.fallbackVersion = fallback(ctx, index, r)
		}
		s.do(func() {
			b.result = &r
			s.release()
		})
	})
	s.onBuilding()
}

func isMissing(ref string, loaded match.Loaded) bool {
	if !session.IsFile(ref) || loaded.Source.Origin != "" {
		return false
	}
	_, err := os.Stat(ref)
	return errors.Is(err, fs.ErrNotExist)
}

// release lets the batches that are complete take effect.
func (s *Seats) release() {
	waiting := map[int]bool{}
	for _, slot := range s.slots {
		if slot.build != nil && slot.build.result == nil {
			waiting[slot.build.batch] = true
		}
	}
	var changes []Change
	released := false
	for index, slot := range s.slots {
		if slot.build == nil || waiting[slot.build.batch] {
			continue
		}
		b := slot.build
		slot.build, slot.Building, released = nil, false, true
		if b.result.outcome != slot.outcome {
			changes = append(changes, slot.take(index, b.cause, *b.result))
		}
	}
	if released {
		s.onChanges(changes)
	}
}

func (s *slot) take(index int, cause Cause, r result) Change {
	change := Change{Slot: index, Cause: cause, Loaded: r.loaded}
	if s.Version != StandIn {
		change.Previous = s.Part
	}
	s.outcome, s.Diagnostics, s.Missing = r.outcome, r.loaded.Diagnostics, r.missing
	switch {
	case r.fallback != nil:
		s.Part, s.Version = r.fallback, r.fallbackVersion
	case change.Failed():
		s.Version = max(s.Version, LastGood)
	default:
		if change.isNew() {
			s.Part = r.loaded.Part
		}
		s.Version = Latest
		if cause == Saved {
			s.Reloaded = time.Now()
		}
	}
	return change
}
