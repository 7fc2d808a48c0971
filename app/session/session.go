// Package session runs a game for a person to watch: play, pause, seek, swap a bot.
//
// One goroutine owns the game. Methods queue a command and return at once, and
// the goroutine publishes immutable frames, of which a window draws the latest.
package session

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"botarcade/engines/match"
)

// Session is one running game. Its methods may be called from any goroutine.
type Session struct {
	notify func()
	frame  atomic.Pointer[Frame]
	wake   chan struct{}
	done   chan struct{}
	// attention is set while commands or output are queued, and spares the loop a lock a step.
	attention atomic.Bool

	mu        sync.Mutex
	commands  []func(*runner)
	output    []outputLine
	interrupt context.CancelFunc // ends the step in progress
}

type outputLine struct {
	serial, seat int
	text         string
}

// stepGrace lets an ordinary step finish before a command interrupts it, since
// an interrupted step has to be made good from a checkpoint.
const stepGrace = 40 * time.Millisecond

// New starts a session with no game. notify is called, on the session's
// goroutine, after each new frame; it must not block.
func New(notify func()) *Session {
	s := &Session{notify: notify, wake: make(chan struct{}, 1), done: make(chan struct{}), interrupt: func() {}}
	go (&runner{session: s, target: noTarget, onDrop: func(Snapshot) {}}).run()
	return s
}

// Frame returns the latest snapshot, or nil before the first game.
func (s *Session) Frame() *Frame { return s.frame.Load() }

func (s *Session) send(command func(*runner)) {
	s.mu.Lock()
	s.commands = append(s.commands, command)
	s.mu.Unlock()
	s.alert()
}

// sendUrgent sends a command that does not wait for a long step.
func (s *Session) sendUrgent(command func(*runner)) {
	s.mu.Lock()
	s.commands = append(s.commands, command)
	time.AfterFunc(stepGrace, s.interrupt)
	s.mu.Unlock()
	s.alert()
}

func (s *Session) alert() {
	s.attention.Store(true)
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

func (s *Session) print(line outputLine) {
	s.mu.Lock()
	if len(s.output) == maxLog {
		s.output = slices.Delete(s.output, 0, maxLog/2)
	}
	s.output = append(s.output, line)
	s.mu.Unlock()
	s.alert()
}

// Start begins a new game in place of the present one. done, which may be nil, always
// gets the outcome, on the session's goroutine; after an error the old game stays.
func (s *Session) Start(game *match.Game, setup match.Setup, done func(error)) {
	s.sendUrgent(func(r *runner) { r.attempt(func() error { return r.start(game, setup) }, done) })
}

// Rerun is Start, except that a paused game stays paused, and is played up to the step that was shown.
func (s *Session) Rerun(game *match.Game, setup match.Setup, done func(error)) {
	s.sendUrgent(func(r *runner) { r.attempt(func() error { return r.rerun(game, setup) }, done) })
}

// Restore pauses in a game that was dropped, with its log and charts. done is as for Start.
func (s *Session) Restore(snapshot Snapshot, done func(error)) {
	s.sendUrgent(func(r *runner) { r.attempt(func() error { return r.restore(snapshot) }, done) })
}

// OnDrop has f called, on the session's goroutine, with the game as it was before
// another replaced it, or before an action, a swap or an undo cut off its later steps.
func (s *Session) OnDrop(f func(Snapshot)) { s.send(func(r *runner) { r.onDrop = f }) }

// Open plays a record from its start. done is as for Start.
func (s *Session) Open(record match.Record, done func(error)) {
	s.sendUrgent(func(r *runner) { r.attempt(func() error { return r.open(record) }, done) })
}

// Play goes on from the shown step, or from the start if the game ends there.
func (s *Session) Play() { s.sendUrgent((*runner).play) }

// Pause stops at the shown step.
func (s *Session) Pause() { s.sendUrgent(func(r *runner) { r.playing, r.stepsDue = false, 0 }) }

// Step pauses and moves n steps, forward or back.
func (s *Session) Step(n int) {
	if n > 0 {
		s.send(func(r *runner) { r.stepForward(n) })
		return
	}
	s.sendUrgent(func(r *runner) { r.seek(r.targetStep() + n) })
}

// Seek pauses at a step. Beyond the record's end, it plays on as far as it can.
func (s *Session) Seek(step int) { s.sendUrgent(func(r *runner) { r.seek(step) }) }

// SeekLatest goes to the last step that has been played. A game that is playing goes on from there.
func (s *Session) SeekLatest() { s.sendUrgent((*runner).seekLatest) }

// SetSpeed sets the steps a second; 0 is the maximum speed.
func (s *Session) SetSpeed(stepsPerSecond float64) {
	s.send(func(r *runner) {
		r.interval = 0
		if stepsPerSecond > 0 {
			r.interval = time.Duration(float64(time.Second) / stepsPerSecond)
		}
		r.due = time.Now().Add(min(r.interval, time.Until(r.due)))
	})
}

// SetHidden holds the game while nobody can see it.
func (s *Session) SetHidden(hidden bool) { s.sendUrgent(func(r *runner) { r.hidden = hidden }) }

// Act takes a person's action at the shown step, dropping what came after. An
// answer sets the game going. done is as for Start.
func (s *Session) Act(seat int, action string, done func(error)) {
	s.send(func(r *runner) { r.whenSettled(func() error { return r.act(seat, action) }, done) })
}

// Swap seats another part at the shown step, dropping what came after. done is as for Start.
func (s *Session) Swap(seat int, part match.Part, done func(error)) {
	s.sendUrgent(func(r *runner) { r.whenSettled(func() error { return r.swap(seat, part) }, done) })
}

// SwapAtEnd seats another part at the latest step, so that nothing is dropped.
// The shown step stays. done is as for Start.
func (s *Session) SwapAtEnd(seat int, part match.Part, done func(error)) {
	s.sendUrgent(func(r *runner) { r.swapAtEnd(seat, part, done) })
}

// Undo takes back the latest answer of a person, and all that followed it.
func (s *Session) Undo() { s.sendUrgent(func(r *runner) { r.whenSettled(r.undo, nil) }) }

// UndoAction takes back a person's latest action of the kind that takes effect at once,
// such as a placement, and pauses there. done is as for Start.
func (s *Session) UndoAction(done func(error)) {
	s.sendUrgent(func(r *runner) { r.whenSettled(r.undoAction, done) })
}

// Note adds a line to the log.
func (s *Session) Note(seat int, text string) {
	s.send(func(r *runner) {
		r.whenSettled(func() error {
			r.note(match.Note, seat, text)
			return nil
		}, nil)
	})
}

// Close returns when the game's goroutine and its program bots have ended.
// The game counts as dropped.
func (s *Session) Close() {
	s.sendUrgent(func(r *runner) { r.closed = true })
	<-s.done
}

func report(done func(error), err error) {
	if done != nil {
		done(err)
	}
}
