package session

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"botarcade/engines/match"
	"botarcade/vm/crash"
)

const (
	noTarget  = -1
	crashTask = "running the game"
	// framePeriod is the shortest time between frames while a game runs.
	framePeriod = 16 * time.Millisecond
	// publishShare keeps the copying of a large state to a fifth of the time.
	publishShare = 4
	// maxLag is how far behind its pace a game may fall and still catch up.
	maxLag = 100 * time.Millisecond
	// previewAfter is how long a seek may take unseen.
	previewAfter = 50 * time.Millisecond
	// maxStale is how long a slow step may keep the position before it off the screen.
	maxStale = 150 * time.Millisecond
)

// runner is the state of the session's goroutine.
type runner struct {
	session *Session
	ctx     context.Context
	cancel  context.CancelFunc
	closed  bool

	serial  int
	match   *match.Match
	journal *journal
	retired sync.WaitGroup // old matches whose programs are still exiting

	playing, hidden bool
	interval        time.Duration
	due             time.Time
	stepsDue        int // single steps still to take, whatever the pace
	target          int // the step being sought
	soughtAt        time.Time
	deferred        []deferredCall
	detour          bool // on the way to the end for a swap, and neither shown nor to be redirected
	stalled         bool // waiting for a person
	trouble         string

	onDrop func(Snapshot)
	// journaled is the last step that a restored journal holds already, or -1.
	journaled int
	// branching is set while a new input is given, which no journal holds yet.
	branching bool
	// crashed is set after a panic, when the match cannot be trusted until another is opened.
	crashed bool

	dirty       bool // the frame is out of date
	shown       match.State
	nextPublish time.Time
	// stale is set while a step runs from a position that has not been shown.
	stale    atomic.Bool
	watchdog *time.Timer
}

func (r *runner) run() {
	defer close(r.session.done)
	timer := time.NewTimer(time.Hour)
	defer timer.Stop()
	r.watchdog = time.AfterFunc(time.Hour, func() {
		if r.stale.Load() {
			r.session.sendUrgent(func(*runner) {})
		}
	})
	defer r.watchdog.Stop()
	for {
		if r.session.attention.Load() {
			r.takeCommands()
		}
		if r.closed {
			r.retire()
			r.retired.Wait()
			r.cancel()
			return
		}
		wait, busy := r.guardedWork()
		if busy && wait <= 0 {
			continue
		}
		var due <-chan time.Time
		if busy {
			timer.Reset(wait)
			due = timer.C
		}
		select {
		case <-r.session.wake:
		case <-due:
		}
	}
}

func (r *runner) takeCommands() {
	s := r.session
	s.mu.Lock()
	s.attention.Store(false)
	commands, output := s.commands, s.output
	s.commands, s.output = nil, nil
	// A fresh context, so that the interrupt meant for the last step hits no later one.
	if r.cancel != nil {
		r.cancel()
	}
	r.ctx, r.cancel = context.WithCancel(context.Background())
	s.interrupt = r.cancel
	s.mu.Unlock()

	for _, line := range output {
		if line.serial == r.serial && !r.crashed {
			r.note(match.Print, line.seat, line.text)
		}
	}
	for _, command := range commands {
		r.attempt(func() error {
			command(r)
			return nil
		}, nil)
		r.stalled = false
	}
	r.dirty = true
}

// work does the next small thing, and tells how long it is until the one after, if any.
func (r *runner) work() (wait time.Duration, busy bool) {
	switch {
	case r.match == nil || r.crashed:
		return 0, false
	case r.target != noTarget:
		r.seekToTarget()
		return 0, true
	case r.match.State() == nil:
		r.showTrouble() // the record cannot be played
		return 0, false
	}
	now := time.Now()
	running := !r.hidden && !r.stalled && (r.stepsDue > 0 || r.playing && r.match.State().Result() == nil)
	if r.dirty && !now.Before(r.nextPublish) {
		r.publish()
	}
	if running && (r.stepsDue > 0 || !now.Before(r.due)) {
		r.step(now)
		return 0, true
	}
	switch {
	case running && (!r.dirty || r.due.Before(r.nextPublish)):
		return r.due.Sub(now), true
	case r.dirty:
		return r.nextPublish.Sub(now), true
	}
	return 0, false
}

func (r *runner) step(now time.Time) {
	before := r.match.Position()
	r.stale.Store(r.dirty)
	err := r.match.Step(r.ctx)
	r.stale.Store(false)
	r.dirty = true
	switch {
	case err == nil:
		r.shown, r.stepsDue = nil, max(0, r.stepsDue-1)
		if now.Sub(r.due) > maxLag || now.Before(r.due) {
			r.due = now
		}
		r.due = r.due.Add(r.interval)
	case errors.Is(err, context.Canceled):
		r.target = before
	case errors.Is(err, match.ErrWaiting), errors.Is(err, match.ErrOver):
		r.stalled, r.stepsDue = true, 0
	default:
		r.fail(err)
		r.target = before
	}
}

func (r *runner) fail(err error) {
	r.trouble, r.playing, r.stepsDue, r.dirty = err.Error(), false, 0, true
}

// seekToTarget works toward the target, and on arrival runs what was waiting for it.
func (r *runner) seekToTarget() {
	before := r.match.State()
	position := r.match.Position()
	arrived, err := r.match.Toward(r.ctx, r.target)
	if r.match.State() != before || r.match.Position() != position {
		r.shown = nil
	}
	switch {
	case errors.Is(err, context.Canceled):
	case err != nil:
		r.fail(err)
		// Settle on the last step that can be played.
		r.target = max(noTarget, min(r.target, r.match.Position()+1)-1)
		r.failDeferred(err)
	case !arrived:
		r.preview()
	default:
		r.target, r.dirty = noTarget, true
		for len(r.deferred) > 0 && r.target == noTarget {
			next := r.deferred[0]
			r.deferred = r.deferred[1:]
			r.whenSettled(next.run, next.done)
		}
	}
}

// preview shows a long seek on its way, whenever that is much nearer than what is shown.
func (r *runner) preview() {
	away := func(step int) int { return max(step-r.target, r.target-step) }
	if !r.detour && 2*away(r.match.Position()) < away(r.session.Frame().Step) && time.Since(r.soughtAt) > previewAfter && time.Now().After(r.nextPublish) {
		r.publish()
	}
}

// guardedWork is work, with a panic in the game's code turned into the game's trouble.
func (r *runner) guardedWork() (wait time.Duration, busy bool) {
	if err := crash.Guard(crashTask, func() { wait, busy = r.work() }); err != nil {
		r.crash(err)
	}
	return wait, busy
}

func (r *runner) publish() {
	began := time.Now()
	if r.shown == nil {
		r.shown = r.match.State().Clone()
	}
	record := r.match.Record()
	r.journal.truncate(record.Steps)
	r.session.frame.Store(&Frame{
		Serial: r.serial, Record: record, State: r.shown, Step: r.match.Position(),
		Parts: r.match.Parts(), Waiting: r.match.Waiting(),
		Playing: r.playing && r.shown.Result() == nil, Interval: r.interval, Trouble: r.trouble,
		Log: r.journal.log, Marks: r.journal.marks, Samples: r.journal.samples, Plots: r.journal.plots.fork(),
	})
	r.dirty = false
	r.nextPublish = began.Add(max(framePeriod, publishShare*time.Since(began)))
	r.watchdog.Reset(time.Until(r.nextPublish) + maxStale)
	r.session.notify()
}
