package script

import (
	"context"
	"slices"

	"botarcade/vm"
	"botarcade/vm/script/internal/interp"
)

const (
	// trailLength is about a second of steps back with the key held down.
	trailLength = 32
	// trailWork bounds the copying for a trail to a few milliseconds.
	trailWork = 150_000
)

// Trail is what one run of a turn has kept of a few statements in a row, so that
// a debugger can go back over them without another. It never changes.
type Trail struct {
	// passed has the progress at each statement, and stops stand at the last of those.
	passed []vm.Progress
	stops  []*Stop
}

// Trail runs the turn up to the statement with the index last, or else to its end. It keeps a
// stop there, and before it as many as are quick to copy. The error is that of ctx.
func (t *Turn) Trail(ctx context.Context, last uint64) (*Trail, error) {
	trail := new(Trail)
	var snapshots *interp.Snapshotter
	// affordable is how many snapshots like the latest fit in trailWork.
	affordable := uint64(trailLength)
	changes := 0
	end, release, err := t.run(ctx, last-min(last, trailLength), func(stop *Stop) bool {
		run, left := stop.attempt.run, last-stop.progress.Steps
		if snapshots == nil {
			snapshots = run.NewSnapshotter()
		}
		// The game's objects are not copied, so earlier stops would show the change.
		if changes != run.GameChanges() {
			changes, trail.stops = run.GameChanges(), nil
		}
		trail.passed = append(trail.passed, stop.progress)
		if left == 0 || left > affordable && len(trail.stops) == 0 {
			return left > 0
		}
		kept, work := stop.snapshot(snapshots)
		affordable = uint64(trailWork / work)
		if kept == nil || left > 2*affordable {
			trail.stops = nil
		} else {
			trail.stops = append(trail.stops, kept)
		}
		return true
	})
	if err != nil {
		return nil, err
	}
	if end.progress.Status != vm.Running {
		trail.passed, trail.stops = append(trail.passed, end.progress), nil
	}
	trail.stops = append(trail.stops, end)
	finish(trail.stops, release)
	return trail, nil
}

// snapshot returns a stop that stays as s is now, or nil if that is too much work.
func (s *Stop) snapshot(snapshots *interp.Snapshotter) (kept *Stop, work int) {
	a := *s.attempt
	a.stack = a.run.Stack()
	a.printed.kept = slices.Clip(a.printed.kept)
	work, ok := snapshots.Take(trailWork, a.stack, &a.memory)
	if !ok {
		return nil, work
	}
	return &Stop{attempt: &a, lease: s.lease, progress: s.progress, used: s.used}, work
}

// Release is that of each of the trail's stops. It does nothing for nil.
func (t *Trail) Release() {
	if t != nil {
		t.stops[0].Release()
	}
}

// Progress returns that at a statement, if the trail has passed it. A nil trail has passed none.
func (t *Trail) Progress(index uint64) (progress vm.Progress, passed bool) {
	if t == nil || index-t.passed[0].Steps >= uint64(len(t.passed)) {
		return progress, false
	}
	return t.passed[index-t.passed[0].Steps], true
}

// Stop returns the stop before a statement, or nil if the trail has not kept it.
func (t *Trail) Stop(index uint64) *Stop {
	if t == nil || index-t.stops[0].progress.Steps >= uint64(len(t.stops)) {
		return nil
	}
	return t.stops[index-t.stops[0].progress.Steps]
}
