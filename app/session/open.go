package session

import (
	"slices"
	"sync/atomic"
	"time"

	"botarcade/engines/match"
)

// serials numbers the games of all sessions, since one view shows several sessions in turn.
var serials atomic.Int64

// Snapshot is a game that can be restored.
type Snapshot struct {
	Record match.Record
	// Step is the step that was shown.
	Step int
	// Branch is nil if the whole game was replaced. Otherwise the game went on from Step, and only its later steps were dropped.
	Branch *Branch

	// journal is nil if the log and the charts have to be made again.
	journal *journal
}

// Branch tells what cut a game short.
type Branch struct {
	// Parts tells who sits where in the game that goes on.
	Parts []match.Part
	// Swapped is the seat that got another part, or match.NoSeat.
	Swapped int
	// Undo tells that a person took a move back.
	Undo bool
}

func (r *runner) snapshot() Snapshot {
	record := r.match.Record()
	record.Inputs = slices.Clip(record.Inputs)
	return Snapshot{Record: record, Step: r.match.Position(), journal: r.journal.fork()}
}

func (r *runner) start(game *match.Game, setup match.Setup) error {
	complete, err := game.Complete(setup)
	if err != nil {
		return err
	}
	return r.open(match.Record{Game: game, Setup: complete})
}

func (r *runner) rerun(game *match.Game, setup match.Setup) error {
	// A game that stopped by its own trouble was not paused by the person.
	paused, step := r.match != nil && !r.playing && r.trouble == "", r.targetStep()
	if err := r.start(game, setup); err != nil || !paused {
		return err
	}
	r.playing = false
	if !game.Lasting {
		r.seek(step)
	}
	return nil
}

func (r *runner) restore(snapshot Snapshot) error {
	if err := r.open(snapshot.Record); err != nil {
		return err
	}
	if snapshot.journal != nil {
		r.journal, r.journaled = snapshot.journal.fork(), snapshot.Record.Steps
	}
	r.seek(snapshot.Step)
	return nil
}

// open replaces the game.
func (r *runner) open(record match.Record) error {
	m, err := record.Open()
	if err != nil {
		return err
	}
	journal := newJournal(m.State(), m.Record().Game.Seats())
	r.retire()
	serial, session := int(serials.Add(1)), r.session
	m.Live(func(seat int, line string) { session.print(outputLine{serial, seat, line}) })
	m.KeepCheckpoints()
	m.Observe(r.observe)
	r.serial, r.match, r.journal, r.journaled = serial, m, journal, -1
	r.target, r.trouble, r.stepsDue, r.crashed = noTarget, "", 0, false
	r.playing, r.due = true, time.Now().Add(r.interval)
	r.shown = nil
	r.publish()
	return nil
}

func (r *runner) observe(step int, state match.State, advanced bool) {
	if step > r.journaled || r.branching {
		r.journal.observe(step, state, advanced)
	}
}

func (r *runner) retire() {
	r.failDeferred(errReplaced)
	if r.match != nil {
		r.onDrop(r.snapshot())
		r.retired.Go(r.match.Close)
	}
}
