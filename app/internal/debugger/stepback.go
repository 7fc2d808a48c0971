package debugger

import "context"

// quickSteps is how many steps of a script run again in a few milliseconds.
const quickSteps = 200_000

// preparedStep is a step back that is worked out while the person looks at a stop.
type preparedStep struct {
	from  *turn
	point uint64
	grain Grain
	// done is closed when arrival is set. That stays nil if the job was interrupted, or the step leaves the turn.
	done    chan struct{}
	arrival *scriptRunner
}

// PrepareStepBack returns a job that makes the next StepBack immediate, or nil if
// there is no need for one. Far into a turn a script takes a while to run again.
// The caller must run the job, and may do so beside the debugger's commands.
func (d *Debugger) PrepareStepBack(grain Grain) (job func(context.Context)) {
	r, isScript := d.turn.runner.(*scriptRunner)
	if !isScript || d.isPrepared(grain) {
		return nil
	}
	if used, _ := r.stop.Used(); used < quickSteps || d.turn.point() == 0 {
		return nil
	}
	p := &preparedStep{from: d.turn, point: d.turn.point(), grain: grain, done: make(chan struct{})}
	twin := *r
	d.prepared = p
	return func(ctx context.Context) {
		defer close(p.done)
		t := &turn{runner: &twin}
		if reason, err := t.previous(ctx, p.point-1, single(grain)); reason != "" && err == nil {
			p.arrival = &twin
		}
	}
}

func (d *Debugger) isPrepared(grain Grain) bool {
	p := d.prepared
	return p != nil && p.from == d.turn && p.point == d.turn.point() && p.grain == grain
}

// takePrepared makes the step back if a job has worked it out, and waits for one that is at it.
func (d *Debugger) takePrepared(ctx context.Context, grain Grain) (taken bool) {
	if !d.isPrepared(grain) {
		return false
	}
	p := d.prepared
	select {
	case <-p.done:
	case <-ctx.Done():
		return false
	}
	d.prepared = nil
	if p.arrival == nil {
		return false
	}
	d.turn.runner, d.reason, d.frame = p.arrival, reasonStep, innermost
	return true
}
