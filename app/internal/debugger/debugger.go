// Package debugger steps through the instructions behind a recorded game, in
// both directions, and profiles them.
//
// It works on a private copy of the match and of each CPU, so it cannot change
// a game and costs nothing while closed. Going back means running a checkpoint
// forward: the match's checkpoints reach a turn, and the turn's own reach an
// instruction.
package debugger

import (
	"context"
	"errors"
	"math"

	"botarcade/engines/match"
	"botarcade/vm"
)

const endOfTurn = math.MaxUint64

// ErrNoTurn means that an actor has run no instruction and will run none.
var ErrNoTurn = errors.New("this seat has no instructions to step through here")

// Debugger stands at one instruction of one actor. One goroutine at a time may use it.
// A command that its context interrupts leaves it at some valid point on the way.
type Debugger struct {
	match  *match.Match
	actor  int
	turn   *turn
	reason string
}

// View is an immutable picture of where a debugger stands.
type View struct {
	Machine vm.Machine
	// Step is the game step to show: the one before the turn, until the turn is over.
	Step int
	// Turn is the step that the turn starts from.
	Turn int
	// Reason tells why the last command stopped here. It is empty after a plain step.
	Reason string
}

// Open stands at the end of the actor's last turn before step. If there was
// none, it stands at the start of the first.
func Open(ctx context.Context, record match.Record, actor, step int) (*Debugger, error) {
	m, err := record.Open()
	if err != nil {
		return nil, err
	}
	m.KeepCheckpoints()
	d := &Debugger{match: m, actor: actor}
	if err := m.Seek(ctx, step); err != nil {
		return nil, err
	}
	if machines, ok := m.State().(match.Machines); !ok || machines.Machine(actor) == nil {
		return nil, ErrNoTurn
	}
	if d.turn, err = d.turnBefore(ctx, step); d.turn == nil && err == nil {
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
	view := View{Machine: d.turn.machine.Clone(), Step: d.turn.step, Turn: d.turn.step}
	if !running(view.Machine) {
		view.Step++
	}
	if d.reason != reasonStep {
		view.Reason = d.reason
	}
	return view
}

// primedAt returns the game at a step, ready for its turns, or nil where the game goes no further.
func primedAt(ctx context.Context, m *match.Match, step int) (match.Machines, error) {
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
	machines, _ := state.(match.Machines)
	return machines, err
}

// turnAfter returns the actor's first turn that starts after step, at its start, or nil.
func (d *Debugger) turnAfter(ctx context.Context, step int) (*turn, error) {
	for step++; ; step++ {
		state, err := primedAt(ctx, d.match, step)
		if state == nil || err != nil {
			return nil, err
		}
		if start := state.Turn(ctx, d.actor); start != nil || ctx.Err() != nil {
			return begin(ctx, step, start)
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
		if start := state.Turn(ctx, d.actor); start != nil || ctx.Err() != nil {
			t, err := begin(ctx, step, start)
			if err == nil {
				err = t.moveTo(ctx, endOfTurn)
			}
			return t, err
		}
	}
	return nil, nil
}

func begin(ctx context.Context, step int, start vm.Machine) (*turn, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return newTurn(step, start), nil
}

// forward runs to the next stop, through as many turns as it takes.
func (d *Debugger) forward(ctx context.Context, s *stopper) (err error) {
	s.locate(d.turn.machine)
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
	s.locate(d.turn.machine)
	for ; ; inclusive = true {
		last := point(d.turn.machine)
		startCounts := inclusive || last > 0
		if !inclusive && last > 0 {
			last--
		}
		if d.reason, err = d.turn.previous(ctx, last, s); d.reason != "" || err != nil {
			return err
		}
		// Judged alone first, since reaching the turn before means running it.
		if startCounts {
			if d.reason = s.atStart(d.turn, nil); d.reason != "" {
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
			if d.reason = s.atStart(d.turn, earlier); d.reason != "" {
				return nil
			}
		}
		d.turn = earlier
	}
}
