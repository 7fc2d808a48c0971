package debugger

import (
	"context"
	"errors"
	"fmt"

	"botarcade/vm"
)

// Grain is how far a single step goes.
type Grain bool

// The grains of a step.
const (
	ByInstruction Grain = false
	ByLine        Grain = true
)

func single(grain Grain) *stopper {
	return &stopper{everyTurn: true, goal: func(s *stopper, before, after *vm.Progress) bool {
		return grain == ByInstruction || after.Status != vm.Running || s.entersLine(before, after)
	}}
}

// Rewind goes to the start of the present turn.
func (d *Debugger) Rewind(ctx context.Context) error {
	d.reason, d.frame = "", innermost
	return d.turn.moveTo(ctx, 0)
}

// Step goes forward once. From a turn's end it goes to the start of the next.
func (d *Debugger) Step(ctx context.Context, grain Grain) error {
	return d.forward(ctx, single(grain))
}

// StepBack undoes a Step.
func (d *Debugger) StepBack(ctx context.Context, grain Grain) error {
	if r, isScript := d.turn.runner.(*scriptRunner); isScript && d.turn.point() > 0 {
		d.reason, d.frame = reasonStep, innermost
		return r.stepBack(ctx, d.singleStep(grain))
	}
	return d.backward(ctx, single(grain), false)
}

// StepOver is a Step that runs through calls.
func (d *Debugger) StepOver(ctx context.Context, grain Grain, stops Stops) error {
	s, depth := single(grain), d.turn.progress().Depth
	stepped := s.goal
	s.Stops, s.goal = stops, func(s *stopper, before, after *vm.Progress) bool {
		return after.Status != vm.Running || after.Depth <= depth && stepped(s, before, after)
	}
	return d.forward(ctx, s)
}

// StepOut runs until the present call returns, or the turn ends.
func (d *Debugger) StepOut(ctx context.Context, stops Stops) error {
	depth := d.turn.progress().Depth
	return d.forward(ctx, &stopper{Stops: stops, everyTurn: true, goal: func(_ *stopper, _, after *vm.Progress) bool {
		return after.Status != vm.Running || after.Depth < depth
	}})
}

// Continue runs to the next stop.
func (d *Debugger) Continue(ctx context.Context, stops Stops) error {
	return d.forward(ctx, &stopper{Stops: stops})
}

// ContinueBack runs back to the previous stop.
func (d *Debugger) ContinueBack(ctx context.Context, stops Stops) error {
	return d.backward(ctx, &stopper{Stops: stops}, false)
}

// RunToLine is Continue with one more breakpoint.
func (d *Debugger) RunToLine(ctx context.Context, file vm.File, line int, stops Stops) error {
	stops.Breakpoints = stops.Breakpoints.With(file, Breakpoint{Line: line})
	err := d.Continue(ctx, stops)
	if pos := d.turn.listing().PosAt(d.turn.progress().PC); pos.File == file.Name && pos.Line == line {
		d.reason = ""
	}
	return err
}

// ChooseCall picks the call of a script whose variables View and Evaluate see. 0 is the innermost, and 1 its caller.
func (d *Debugger) ChooseCall(outward int) { d.frame = max(d.turn.progress().Depth-1-outward, 0) }

// Evaluate computes an expression in the chosen call of a script. It cannot change the turn.
func (d *Debugger) Evaluate(expression string) (vm.Node, error) {
	r, isScript := d.turn.runner.(*scriptRunner)
	if !isScript {
		return vm.Node{}, errors.New("only a script has expressions")
	}
	return r.evaluate(expression, d.frame)
}

// WhoWrote runs back to the instruction or statement that last changed a register, memory
// word or variable, and stands just before it. If none did, it stays where it is.
func (d *Debugger) WhoWrote(ctx context.Context, name string) error {
	if _, ok := d.turn.locate(name, d.frame); !ok {
		return fmt.Errorf("there is no %s here", name)
	}
	from, at := d.turn, d.turn.point()
	s := &stopper{Stops: Stops{Watches: []string{name}}}
	if err := d.backward(ctx, s, true); err != nil {
		return err
	}
	if here := d.turn.point(); here > 0 {
		return d.turn.moveTo(ctx, here-1)
	}
	if d.reason == reasonFirst {
		d.turn, d.reason = from, "Nothing has changed "+name
		return from.moveTo(ctx, at)
	}
	return nil
}
