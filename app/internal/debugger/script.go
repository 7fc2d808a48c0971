package debugger

import (
	"context"
	"hash/fnv"
	"regexp"
	"strconv"

	"botarcade/vm"
	"botarcade/vm/script"
)

// topLevel is the symbol of the statements that run before the game, each def among them.
const topLevel = "<top level>"

// scriptRunner reaches a point by running the turn again from its start: a
// script's stack cannot be copied, and a turn's budget keeps the run short.
type scriptRunner struct {
	turn *script.Turn
	stop *script.Stop
	// trail serves steps back, and prepared is the next one. Either may be nil.
	trail    *script.Trail
	prepared *preparedTrail
}

// ScriptView is an immutable snapshot of a script within a turn.
type ScriptView struct {
	Listing *vm.Listing
	Status  vm.Status
	// Steps is how much of the turn's Limit is used.
	Steps, Limit uint64
	// Fault or Answer is set once the turn is over.
	Fault, Answer string
	Prints        []string
	// Stack ends with the innermost call. Locals and Globals are those of Stack[Frame].
	Stack                   []vm.Call
	Frame                   int
	Locals, Globals, Memory []vm.Node
}

func newScriptRunner(ctx context.Context, turn *script.Turn) (*scriptRunner, error) {
	r := &scriptRunner{turn: turn}
	return r, r.moveTo(ctx, 0)
}

func (r *scriptRunner) listing() *vm.Listing  { return r.turn.Listing() }
func (r *scriptRunner) progress() vm.Progress { return r.stop.Progress() }
func (r *scriptRunner) fault() string         { return r.stop.Fault() }
func (r *scriptRunner) returnsMidLine() bool  { return false }

// widen grows fast, since every window costs a run from the start.
func (r *scriptRunner) widen(window uint64) uint64 { return window * 128 }

// release gives up the memory of the present point, which the runner is about to leave.
func (r *scriptRunner) release() {
	if r.stop != nil {
		r.stop.Release()
	}
	r.trail.Release()
	r.trail = nil
}

// trace stays at the point where arrived returns true, or at the end. If it is interrupted, it stays where it was.
func (r *scriptRunner) trace(ctx context.Context, first uint64, arrived func() bool) error {
	origin := r.stop
	r.release()
	err := r.turn.Trace(ctx, first, func(stop *script.Stop) bool {
		r.stop = stop
		return !arrived() && ctx.Err() == nil && stop.Progress().Status == vm.Running
	})
	if err == nil {
		err = ctx.Err()
	}
	if err != nil {
		r.stop = origin
	}
	return err
}

func (r *scriptRunner) moveTo(ctx context.Context, target uint64) error {
	if r.stop != nil {
		if here := r.progress(); here.Steps == target || here.Steps < target && here.Status != vm.Running {
			return nil
		}
	}
	return r.trace(ctx, target, func() bool { return true })
}

func (r *scriptRunner) scan(ctx context.Context, first, last uint64, begin func(), visit func(before, after *vm.Progress, trap bool) bool) error {
	var before, after vm.Progress
	begun := false
	return r.trace(ctx, first, func() bool {
		before, after = after, r.progress()
		if !begun {
			begun = true
			begin()
			return after.Steps >= last
		}
		return visit(&before, &after, false) || after.Steps >= last
	})
}

func (r *scriptRunner) holds(c Condition) (bool, error) {
	if c.expression == nil {
		return true, nil
	}
	return r.stop.Holds(c.expression)
}

// inMemory matches an expression that is about the bot's memory, which the entry function always sees.
var inMemory = regexp.MustCompile(`^memory\b`)

// locate takes any expression. It stays that of the function and the depth of calls at which it was given.
func (r *scriptRunner) locate(name string, frame int) (watch, bool) {
	frames := r.stop.Frames()
	value, err := script.ParseExpr(name)
	if err != nil || len(frames) == 0 {
		return watch{}, false
	}
	if inMemory.MatchString(name) {
		frame = 0
	}
	frame = min(frame, len(frames)-1)
	digest, err := script.ParseExpr("hash(repr((" + name + "\n)))")
	return watch{name: name, expression: value, digest: digest, frame: frame, function: frames[frame].Function}, err == nil
}

func (r *scriptRunner) read(w watch) (int64, bool) {
	if w.expression == nil || r.progress().Depth <= w.frame || r.stop.Frames()[w.frame].Function != w.function {
		return 0, false
	}
	node, _, err := r.stop.Eval(w.frame, w.expression)
	if err != nil {
		return 0, false
	}
	if number, err := strconv.ParseInt(node.Text, 10, 64); err == nil && number < vm.Opaque {
		return number, true
	}
	// The text is cut short, so a change far inside a value shows only in its digest.
	digest, _, _ := r.stop.Eval(w.frame, w.digest)
	hash := fnv.New64a()
	hash.Write([]byte(node.Text + digest.Text))
	return int64(hash.Sum64()>>2 | vm.Opaque), true
}

func (r *scriptRunner) describe(view *View, frame int) {
	stop := r.stop
	v := &ScriptView{Listing: r.listing(), Status: r.progress().Status, Fault: stop.Fault(), Answer: stop.Answer(), Prints: stop.Prints(), Memory: stop.Memory()}
	v.Steps, v.Limit = stop.Used()
	frames := stop.Frames()
	for _, each := range frames {
		v.Stack = append(v.Stack, vm.Call{Function: each.Function, Pos: each.Pos})
	}
	if len(frames) > 0 {
		v.Frame = min(frame, len(frames)-1)
		v.Locals, v.Globals = frames[v.Frame].Locals(), stop.Globals(v.Frame)
	}
	view.Script = v
}

func (r *scriptRunner) evaluate(text string, frame int) (vm.Node, error) {
	expression, err := script.ParseExpr(text)
	if err != nil {
		return vm.Node{}, err
	}
	node, _, err := r.stop.Eval(min(frame, r.progress().Depth-1), expression)
	return node, err
}

func (r *scriptRunner) count(ctx context.Context, p *Profile) error {
	counts, err := r.turn.Profile(ctx)
	p.Unit = "steps"
	if p.Counts == nil {
		p.Counts = make([]uint64, len(r.listing().Positions))
	}
	for address, count := range counts {
		p.Counts[address] += count
		p.Total += count
	}
	return err
}
