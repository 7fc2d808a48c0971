package session

import (
	"errors"

	"botarcade/vm/crash"
)

var (
	errNoGame   = errors.New("there is no game yet")
	errReplaced = errors.New("another game has started")
)

// deferredCall is a command that waits for a seek to end.
type deferredCall struct {
	run  func() error
	done func(error)
}

// whenSettled runs f once the game stands at the step that the person asked for.
// done, which may be nil, gets f's outcome, or the reason why f will never run.
func (r *runner) whenSettled(f func() error, done func(error)) {
	switch {
	case r.match == nil:
		report(done, errNoGame)
	case r.target != noTarget && !r.crashed:
		r.deferred = append(r.deferred, deferredCall{f, done})
	case r.crashed || r.match.State() == nil:
		report(done, errors.New(r.session.Frame().Status()))
	default:
		r.attempt(f, done)
		r.shown = nil
	}
}

func (r *runner) failDeferred(err error) {
	calls := r.deferred
	r.deferred, r.detour = nil, false
	for _, call := range calls {
		report(call.done, err)
	}
}

// attempt runs f and gives done its outcome. A panic stops the game.
func (r *runner) attempt(f func() error, done func(error)) {
	var err error
	if panicked := crash.Guard(crashTask, func() { err = f() }); panicked != nil {
		r.crash(panicked)
		err = panicked
	}
	report(done, err)
}

func (r *runner) crash(err error) {
	r.crashed = true
	r.fail(err)
	r.failDeferred(err)
	r.showTrouble()
}

// showTrouble publishes the last frame again with the trouble, when there is no state to make a new one from.
func (r *runner) showTrouble() {
	last := r.session.Frame()
	if last == nil || r.trouble == "" || last.Trouble == r.trouble {
		return
	}
	frame := *last
	frame.Trouble, frame.Playing, frame.Waiting = r.trouble, false, nil
	r.session.frame.Store(&frame)
	r.session.notify()
}
