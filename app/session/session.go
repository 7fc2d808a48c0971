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
	go (&runner{session: s, target: noTarget}).run()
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

// urge sends a command that does not wait for a long step.
func (s *Session) urge(command func(*runner)) {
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

// Start begins a new game in place of the present one. done, which may be nil,
// gets the outcome on the session's goroutine; after an error the old game stays.
func (s *Session) Start(game *match.Game, setup match.Setup, done func(error)) {
	s.urge(func(r *runner) {
		complete, err := game.Complete(setup)
		if err == nil {
			err = r.open(match.Record{Game: game, Setup: complete})
		}
		report(done, err)
	})
}

// Open plays a record from its start. done is as for Start.
func (s *Session) Open(record match.Record, done func(error)) {
	s.urge(func(r *runner) { report(done, r.open(record)) })
}

// Play goes on from the shown step, or from the start if the game ends there.
func (s *Session) Play() { s.urge((*runner).play) }

// Pause stops at the shown step.
func (s *Session) Pause() { s.urge(func(r *runner) { r.playing, r.stepsDue = false, 0 }) }

// Step pauses and moves n steps, forward or back.
func (s *Session) Step(n int) {
	if n > 0 {
		s.send(func(r *runner) { r.stepForward(n) })
		return
	}
	s.urge(func(r *runner) { r.seek(r.heading() + n) })
}

// Seek pauses at a step. Beyond the record's end, it plays on as far as it can.
func (s *Session) Seek(step int) { s.urge(func(r *runner) { r.seek(step) }) }

// SetSpeed sets the steps a second; 0 is flat out.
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
func (s *Session) SetHidden(hidden bool) { s.urge(func(r *runner) { r.hidden = hidden }) }

// Act takes a person's action at the shown step, dropping what came after. An
// answer sets the game going. done is as for Start.
func (s *Session) Act(seat int, action string, done func(error)) {
	s.send(func(r *runner) { r.whenSettled(func() { report(done, r.act(seat, action)) }) })
}

// Swap seats another part at the shown step, dropping what came after. done is as for Start.
func (s *Session) Swap(seat int, part match.Part, done func(error)) {
	s.urge(func(r *runner) { r.whenSettled(func() { report(done, r.match.Swap(seat, part)) }) })
}

// Undo takes back the latest answer of a person, and all that followed it.
func (s *Session) Undo() { s.urge(func(r *runner) { r.whenSettled(r.undo) }) }

// Note adds a line to the log.
func (s *Session) Note(seat int, text string) {
	s.send(func(r *runner) { r.whenSettled(func() { r.note(match.Note, seat, text) }) })
}

// Close returns when the game's goroutine and its program bots have ended.
func (s *Session) Close() {
	s.urge(func(r *runner) { r.closed = true })
	<-s.done
}

func report(done func(error), err error) {
	if done != nil {
		done(err)
	}
}
