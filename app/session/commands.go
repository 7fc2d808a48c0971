package session

import (
	"slices"
	"time"

	"botarcade/engines/match"
)

// heading is the step that the game is at, or on its way to.
func (r *runner) heading() int {
	switch {
	case r.match == nil:
		return 0
	case r.target != noTarget:
		return r.target + r.stepsDue
	}
	return r.match.Position() + r.stepsDue
}

func (r *runner) seek(step int) {
	if r.match == nil {
		return
	}
	end := r.match.Record().Steps
	if r.target == noTarget {
		r.soughtAt = time.Now()
	}
	r.playing, r.trouble = false, ""
	r.target, r.stepsDue = max(0, min(step, end)), max(0, step-end)
}

func (r *runner) stepForward(n int) {
	r.playing = false
	r.stepsDue += n
}

func (r *runner) play() {
	r.playing, r.trouble, r.due = true, "", time.Now()
	r.whenSettled(func() {
		if r.playing && r.match.State().Result() != nil {
			r.target, r.due = 0, time.Now().Add(r.interval)
		}
	})
}

func (r *runner) act(seat int, action string) error {
	answering := slices.Contains(r.match.Waiting(), seat)
	if err := r.match.Act(seat, action); err != nil {
		return err
	}
	if answering {
		r.playing, r.due = true, time.Now()
	}
	r.stalled, r.trouble = false, ""
	return nil
}

func (r *runner) undo() {
	record := r.match.Record()
	for _, input := range slices.Backward(record.Inputs) {
		if input.Step < r.match.Position() && input.Kind == match.InputAnswer && match.IsHuman(record.PartsAt(input.Step)[input.Seat]) {
			r.seek(input.Step)
			r.whenSettled(func() {
				r.match.Branch()
				r.playing = true
			})
			return
		}
	}
}

func (r *runner) note(kind match.EventKind, seat int, text string) {
	entry := Entry{Event: match.Event{Kind: kind, Seat: seat, Text: text}, Step: r.match.Position()}
	if state := r.match.State(); state != nil {
		entry.Time = state.Time()
	}
	r.journal.add(entry)
}
