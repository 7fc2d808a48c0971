package debugger

import (
	"context"

	"botarcade/vm/script"
)

// quickSteps is how many steps of a script run again in a few milliseconds.
const quickSteps = 200_000

// preparedTrail is a trail that is recorded while the person looks at a stop.
type preparedTrail struct {
	last uint64
	// done is closed when trail is set. That stays nil if the job was interrupted.
	done  chan struct{}
	trail *script.Trail
}

// PrepareStepBack returns a job that makes the next steps back immediate, or nil if
// there is no need for one. Far into a turn a script takes a while to run again.
// The caller must run the job, and may do so beside the debugger's commands.
func (d *Debugger) PrepareStepBack(grain Grain) (job func(context.Context)) {
	r, isScript := d.turn.runner.(*scriptRunner)
	if !isScript {
		return nil
	}
	if used, _ := r.stop.Used(); used < quickSteps {
		return nil
	}
	// The job starts where the present trail gives out, so that a key can be held down.
	s, point := d.singleStep(grain), d.turn.point()
	for point > 0 {
		point = r.stepBefore(point, s)
		if r.trail.Stop(point) == nil {
			return r.prepareTrail(point)
		}
	}
	return nil
}

func (d *Debugger) singleStep(grain Grain) *stopper {
	s := single(grain)
	s.begin(d.turn)
	return s
}

func (r *scriptRunner) prepareTrail(last uint64) (job func(context.Context)) {
	if old := r.prepared; old != nil {
		if old.last == last {
			return nil
		}
		select {
		case <-old.done:
			old.trail.Release()
		default:
		}
	}
	p := &preparedTrail{last: last, done: make(chan struct{})}
	r.prepared = p
	return func(ctx context.Context) {
		defer close(p.done)
		p.trail, _ = r.turn.Trail(ctx, last) // without one the step records its own
	}
}

// stepBack goes to the last stop of s before the present point, which is not the turn's start.
func (r *scriptRunner) stepBack(ctx context.Context, s *stopper) error {
	point := r.progress().Steps
	for ctx.Err() == nil {
		point = r.stepBefore(point, s)
		if stop := r.trail.Stop(point); stop != nil {
			r.stop = stop
			return nil
		}
		trail, err := r.trailTo(ctx, point)
		if err != nil {
			return err
		}
		r.trail = trail
		point++ // the new trail tells whether that is a stop
	}
	return ctx.Err()
}

// stepBefore returns the last point before another that the trail does not rule out as a stop of s.
func (r *scriptRunner) stepBefore(point uint64, s *stopper) uint64 {
	for point--; point > 0; point-- {
		before, knowsBefore := r.trail.Progress(point - 1)
		after, knowsAfter := r.trail.Progress(point)
		if !knowsBefore || !knowsAfter || s.afterStep(&before, &after, false) != "" {
			break
		}
	}
	return point
}

// trailTo records a trail, unless a job has done so or is at it.
func (r *scriptRunner) trailTo(ctx context.Context, last uint64) (*script.Trail, error) {
	if p := r.prepared; p != nil && p.last == last {
		select {
		case <-p.done:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
		r.prepared = nil
		if p.trail != nil {
			r.release()
			return p.trail, nil
		}
	}
	r.release()
	return r.turn.Trail(ctx, last)
}
