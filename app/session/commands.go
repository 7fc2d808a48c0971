package session

import (
	"errors"
	"slices"
	"time"

	"botarcade/engines/match"
)

// targetStep is the step that the game is at, or on its way to.
func (r *runner) targetStep() int {
	switch {
	case r.match == nil:
		return 0
	case r.target != noTarget:
		return r.target + r.stepsDue
	}
	return r.match.Position() + r.stepsDue
}

func (r *runner) seek(step int) {
	if r.match != nil {
		r.playing = false
		r.moveTo(step)
	}
}

func (r *runner) seekLatest() {
	if r.match != nil {
		r.moveTo(r.match.Record().Steps)
	}
}

func (r *runner) moveTo(step int) {
	if r.detour {
		r.whenSettled(func() error {
			r.moveTo(step)
			return nil
		}, nil)
		return
	}
	end := r.match.Record().Steps
	if r.target == noTarget {
		r.soughtAt = time.Now()
	}
	r.trouble = ""
	r.target, r.stepsDue = max(0, min(step, end)), max(0, step-end)
}

func (r *runner) stepForward(n int) {
	r.playing = false
	r.stepsDue += n
}

func (r *runner) play() {
	r.playing, r.trouble, r.due = true, "", time.Now()
	r.whenSettled(func() error {
		if r.playing && r.match.State().Result() != nil {
			r.target, r.due = 0, time.Now().Add(r.interval)
		}
		return nil
	}, nil)
}

func (r *runner) act(seat int, action string) error {
	answering := slices.Contains(r.match.Waiting(), seat)
	if err := r.branch(Branch{Swapped: match.NoSeat}, func() error { return r.match.Act(seat, action) }); err != nil {
		return err
	}
	if answering {
		r.playing, r.due = true, time.Now()
	}
	r.stalled, r.trouble = false, ""
	return nil
}

func (r *runner) swap(seat int, part match.Part) error {
	return r.branch(Branch{Swapped: seat}, func() error { return r.match.Swap(seat, part) })
}

func (r *runner) swapAtEnd(seat int, part match.Part, done func(error)) {
	r.whenSettled(func() error {
		shown := r.match.Position()
		if shown == r.match.Record().Steps {
			r.attempt(func() error { return r.swap(seat, part) }, done)
			return nil
		}
		r.detour = true
		r.target = r.match.Record().Steps
		// It goes first in the queue, since the others are meant for the shown step.
		r.deferred = slices.Insert(r.deferred, 0, deferredCall{done: done, run: func() error {
			r.detour, r.target = false, shown
			return r.swap(seat, part)
		}})
		return nil
	}, func(err error) {
		if err != nil {
			report(done, err)
		}
	})
}

// branch runs an action, a swap or an undo, and reports the later steps that it cuts off.
func (r *runner) branch(cause Branch, give func() error) error {
	before := r.snapshot()
	r.branching = true
	err := give()
	r.branching = false
	if err != nil {
		return err
	}
	r.journaled = min(r.journaled, before.Step)
	r.journal.truncate(before.Step) // at once, or the next note would be filed under a dropped step
	if before.Step < before.Record.Steps {
		cause.Parts = r.match.Parts()
		before.Branch = &cause
		r.onDrop(before)
	}
	return nil
}

func (r *runner) undo() error {
	record := r.match.Record()
	for _, input := range slices.Backward(record.Inputs) {
		if input.Step < r.match.Position() && input.Kind == match.InputAnswer && match.IsHuman(record.PartsAt(input.Step)[input.Seat]) {
			r.seek(input.Step)
			r.whenSettled(func() error {
				r.playing = true
				return r.branch(Branch{Swapped: match.NoSeat, Undo: true}, func() error {
					r.match.Branch()
					return nil
				})
			}, nil)
			break
		}
	}
	return nil
}

func (r *runner) undoAction() error {
	before := r.snapshot()
	for i, input := range slices.Backward(before.Record.Inputs) {
		if input.Kind != match.InputAct || input.Step > before.Step {
			continue
		}
		r.match.TakeBack(i)
		r.journal.rewind(input.Step)
		r.journaled = min(r.journaled, input.Step-1)
		r.seek(input.Step)
		before.Step, before.Branch = input.Step, &Branch{Parts: r.match.Record().PartsAt(input.Step), Swapped: match.NoSeat, Undo: input.Step == before.Record.Steps}
		r.onDrop(before)
		return nil
	}
	return errors.New("there is nothing to undo")
}

func (r *runner) note(kind match.EventKind, seat int, text string) {
	entry := Entry{Event: match.Event{Kind: kind, Seat: seat, Text: text}, Step: r.match.Position()}
	if state := r.match.State(); state != nil {
		entry.Time = state.Time()
	}
	r.journal.add(entry)
}
