package script

import (
	"context"
	"sync"

	"go.starlark.net/starlark"

	"botarcade/vm"
)

// markEvery is how many statements lie between the marks of a Turn.
const markEvery = 256

// Turn is a turn that a bot has yet to take. A debugger runs it as often as it
// likes, always with the same result, and goes back by running it less far.
// It is safe for concurrent use.
type Turn struct {
	bot   Bot
	steps uint64
	args  func() []starlark.Value

	mutex sync.Mutex
	// marks holds the steps used before every markEvery-th statement that a trace
	// has met. Up to a mark a turn runs at full speed, since it counts steps anyway.
	marks []uint64
}

// Next returns the turn that Turn would take now. args gives the arguments for one
// run, and they must be fresh ones if the script can change anything through them.
func (b *Bot) Next(steps uint64, args func() []starlark.Value) *Turn {
	return &Turn{bot: *b, steps: steps, args: args, marks: []uint64{0}}
}

// Listing has an address for each statement of the script and of the files that it
// loads. It is the same for all turns of one Program.
func (t *Turn) Listing() *vm.Listing { return &t.bot.program.code.Listing }

// markBefore returns the last known statement up to index, and the steps used before it.
func (t *Turn) markBefore(index uint64) (marked, steps uint64) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	i := min(index/markEvery, uint64(len(t.marks)-1))
	return i * markEvery, t.marks[i]
}

func (t *Turn) mark(index, steps uint64) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if index/markEvery == uint64(len(t.marks)) {
		t.marks = append(t.marks, steps)
	}
}

// Trace runs the turn. It calls visit before each statement, from the one with the
// index from on, until visit returns false. A loop counts as a statement for each
// pass, unless it is in a comprehension. If the turn gets to its end visit is called
// there too, whatever from is.
//
// The Stop is valid during the call, or for good if that was the last one.
// The error is that of ctx.
func (t *Turn) Trace(ctx context.Context, from uint64, visit func(*Stop) (goOn bool)) error {
	a := t.bot.prepare(ctx, t.steps)
	release := a.run.Recycle()
	stop := &Stop{attempt: a, progress: vm.Progress{Limit: t.steps}}
	progress, stopped := &stop.progress, false
	progress.Steps, a.run.TraceFrom = t.markBefore(from)
	a.run.Trace = func(address int) bool {
		if progress.Steps%markEvery == 0 {
			t.mark(progress.Steps, a.run.Steps())
		}
		if progress.Steps >= from && !stopped {
			progress.PC, progress.Depth = address, a.run.Depth()
			stop.lent = false
			stopped = !visit(stop)
		}
		if !stopped {
			progress.Steps++
		}
		return !stopped
	}
	a.play(t.args())
	switch {
	case stopped:
		a.failure = nil
	case ctx.Err() != nil:
		return ctx.Err()
	default:
		stop.end()
		stop.lent = false
	}
	// The next run is much quicker if it can have this one's memory.
	if !stop.lent && a.run.Detach(a.stack, &a.memory, &a.answer) {
		stop.inspector = nil
		release()
	}
	stop.over = true
	if !stopped {
		visit(stop)
	}
	return nil
}

// Profile runs the turn, and returns the steps that each statement took, by address.
// Those of the functions that a statement calls are their own.
func (t *Turn) Profile(ctx context.Context) ([]uint64, error) {
	counts := make([]uint64, len(t.Listing().Positions))
	a := t.bot.prepare(ctx, t.steps)
	defer a.run.Recycle()()
	// running holds the statement of each call.
	var running []int
	a.run.Trace = func(address int) bool {
		running = append(running[:a.run.Depth()-1], address)
		return true
	}
	// Under Trace each step is sampled as it is paid.
	var unplaced uint64
	a.run.Sample = func(_ vm.Call, steps uint64) {
		unplaced += steps
		if len(running) > 0 {
			counts[running[min(max(a.run.Depth(), 1), len(running))-1]] += unplaced
			unplaced = 0
		}
	}
	a.play(t.args())
	return counts, ctx.Err()
}
