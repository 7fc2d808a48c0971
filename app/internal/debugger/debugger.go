// Package debugger steps through the instructions and statements behind a
// recorded game, in both directions, and profiles them.
//
// It works on a private copy of the match and of each bot, so it cannot change
// a game and costs nothing while closed. Going back means running a checkpoint
// forward: the match's checkpoints reach a turn, and a runner reaches a point
// within it. There is a runner for CPUs and one for scripts; all else is shared.
package debugger

import (
	"context"
	"errors"
	"math"

	"botarcade/engines/match"
	"botarcade/vm"
)

const endOfTurn = math.MaxUint64

// ErrNoTurn means that an actor has run no code and will run none.
var ErrNoTurn = errors.New("this seat has no code to step through here")

// innermost stands for the innermost call, however deep it is.
const innermost = math.MaxInt

// Debugger stands at one instruction or statement of one actor. One goroutine at a time may use it.
// A command that its context interrupts leaves it at some valid point on the way.
type Debugger struct {
	match  *match.Match
	actor  int
	turn   *turn
	reason string
	// frame is the chosen call of a script, counted from the outermost. A move goes back to the innermost.
	frame int
}

// View is an immutable snapshot of where a debugger stands.
type View struct {
	// One of Machine and Script is nil.
	Machine vm.Machine
	Script  *ScriptView
	// Step is the game step to show: the one before the turn, until the turn is over.
	Step int
	// Turn is the step that the turn starts from.
	Turn int
	// Reason tells why the last command stopped here. It is empty after a plain step.
	Reason string
}

// Actors lists a game's CPUs. In a game without CPUs, each seat is an actor.
func Actors(game *match.Game, state match.State) []match.Actor {
	if machines, ok := state.(match.Machines); ok {
		return machines.Actors()
	}
	actors := make([]match.Actor, game.Seats())
	for seat := range actors {
		actors[seat] = match.Actor{Name: game.Slots[seat].Label, Seat: seat}
	}
	return actors
}

func seatOf(state match.State, actor int) int {
	if machines, ok := state.(match.Machines); ok {
		return machines.Actors()[actor].Seat
	}
	return actor
}

// ListingOf returns an actor's code, or nil unless it runs on a CPU or is a script.
func ListingOf(state match.State, actor int) *vm.Listing {
	if machines, ok := state.(match.Machines); ok {
		if actor >= len(machines.Actors()) {
			return nil
		} else if machine := machines.Machine(actor); machine != nil {
			return machine.Listing()
		}
	}
	if scripts, ok := state.(match.Scripts); ok {
		if report := scripts.Script(seatOf(state, actor)); report != nil {
			return report.Listing
		}
	}
	return nil
}

// Open stands at the end of the actor's last turn before step. If there was
// none, it stands at the start of the first.
func Open(ctx context.Context, record match.Record, actor, step int) (*Debugger, error) {
	m, err := record.Open()
	if err != nil {
		return nil, err
	}
	m.KeepCheckpoints()
	d := &Debugger{match: m, actor: actor, frame: innermost}
	if err := m.Seek(ctx, step); err != nil {
		return nil, err
	}
	if ListingOf(m.State(), actor) == nil {
		return nil, ErrNoTurn
	}
	d.turn, err = d.turnBefore(ctx, step)
	if d.turn == nil && err == nil {
		d.turn, err = d.turnAfter(ctx, step-1)
	}
	if err != nil {
		return nil, err
	} else if d.turn == nil {
		return nil, ErrNoTurn
	}
	return d, nil
}

// View returns where the debugger stands.
func (d *Debugger) View() View {
	view := View{Step: d.turn.step, Turn: d.turn.step}
	d.turn.describe(&view, d.frame)
	if d.turn.over() {
		view.Step++
	}
	if d.reason != reasonStep {
		view.Reason = d.reason
	}
	return view
}

// primedAt returns the game at a step, ready for its turns, or nil where the game goes no further.
func primedAt(ctx context.Context, m *match.Match, step int) (match.State, error) {
	err := m.Seek(ctx, step)
	for err == nil && m.Position() < step {
		err = m.Step(ctx)
	}
	var state match.State
	if err == nil {
		state, err = m.Primed()
	}
	if errors.Is(err, match.ErrOver) || errors.Is(err, match.ErrWaiting) || errors.Is(err, match.ErrRecordEnds) {
		return nil, nil
	}
	return state, err
}

// turnIn returns the turn that an actor takes from a primed state, at its start, or nil.
func turnIn(ctx context.Context, state match.State, actor, step int) (*turn, error) {
	if machines, ok := state.(match.Machines); ok {
		if start := machines.Turn(ctx, actor); start != nil && ctx.Err() == nil {
			return &turn{step, newCPURunner(start)}, nil
		}
	}
	if scripts, ok := state.(match.ScriptTurns); ok {
		if next := scripts.ScriptTurn(ctx, seatOf(state, actor)); next != nil {
			r, err := newScriptRunner(ctx, next)
			if err != nil {
				return nil, err
			}
			return &turn{step, r}, nil
		}
	}
	return nil, ctx.Err()
}

// turnAfter returns the actor's first turn that starts after step, at its start, or nil.
func (d *Debugger) turnAfter(ctx context.Context, step int) (*turn, error) {
	for step++; ; step++ {
		state, err := primedAt(ctx, d.match, step)
		if state == nil || err != nil {
			return nil, err
		}
		if t, err := turnIn(ctx, state, d.actor, step); t != nil || err != nil {
			return t, err
		}
	}
}

// turnBefore returns the actor's last turn that starts before step, at its end, or nil.
func (d *Debugger) turnBefore(ctx context.Context, step int) (*turn, error) {
	for step--; step >= 0; step-- {
		state, err := primedAt(ctx, d.match, step)
		if err != nil {
			return nil, err
		} else if state == nil {
			continue
		}
		if t, err := turnIn(ctx, state, d.actor, step); err != nil {
			return nil, err
		} else if t != nil {
			return t, t.moveTo(ctx, endOfTurn)
		}
	}
	return nil, nil
}

// forward runs to the next stop, through as many turns as it takes.
func (d *Debugger) forward(ctx context.Context, s *stopper) (err error) {
	s.locate(d.turn, d.frame)
	d.frame = innermost
	for {
		if d.reason, err = d.turn.next(ctx, s); d.reason != "" || err != nil {
			return err
		}
		next, err := d.turnAfter(ctx, d.turn.step)
		if err != nil {
			return err
		} else if next == nil {
			d.reason = reasonLast
			return nil
		}
		d.reason, d.turn = s.atStart(next, d.turn), next
		if d.reason != "" {
			return nil
		}
	}
}

// backward runs to the last stop before the present point, or at it if inclusive.
func (d *Debugger) backward(ctx context.Context, s *stopper, inclusive bool) (err error) {
	s.locate(d.turn, d.frame)
	d.frame = innermost
	for ; ; inclusive = true {
		last := d.turn.point()
		startCounts := inclusive || last > 0
		if !inclusive && last > 0 {
			last--
		}
		if d.reason, err = d.turn.previous(ctx, last, s); d.reason != "" || err != nil {
			return err
		}
		// Judged alone first, since reaching the turn before means running it.
		if startCounts {
			d.reason = s.atStart(d.turn, nil)
			if d.reason != "" {
				return nil
			}
		}
		earlier, err := d.turnBefore(ctx, d.turn.step)
		if err != nil {
			return err
		} else if earlier == nil {
			d.reason = reasonFirst
			return nil
		}
		if startCounts {
			d.reason = s.atStart(d.turn, earlier)
			if d.reason != "" {
				return nil
			}
		}
		d.turn = earlier
	}
}
