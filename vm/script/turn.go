package script

import (
	"context"
	"slices"
	"sort"
	"sync"

	"go.starlark.net/starlark"

	"botarcade/vm"
	"botarcade/vm/script/internal/interp"
)

// markEvery is about how many steps lie between the marks of a Turn. They are not
// counted in statements, since one comprehension may take thousands of steps.
const markEvery = 2048

// A mark is the index of a statement, and the steps used before it.
type mark struct{ index, steps uint64 }

// Turn is a turn that a bot has yet to take. A debugger runs it as often as it
// likes, always with the same result, and goes back by running it less far.
// It is safe for concurrent use.
type Turn struct {
	bot   Bot
	steps uint64
	args  func() []starlark.Value

	mutex sync.Mutex
	// marks reaches as far as any trace has. Up to a mark a turn runs at full
	// speed, since it counts steps anyway.
	marks []mark
	// slabs is the memory of the latest run. Fresh memory would double the time of the next.
	slabs interp.Reservation
}

// Next returns the turn that Turn would take now. args gives the arguments for one
// run, and they must be fresh ones if the script can change anything through them.
func (b *Bot) Next(steps uint64, args func() []starlark.Value) *Turn {
	return &Turn{bot: *b, steps: steps, args: args, marks: []mark{{}}}
}

// Listing has an address for each statement of the script and of the files that it
// loads. It is the same for all turns of one Program.
func (t *Turn) Listing() *vm.Listing { return &t.bot.program.code.Listing }

// markBefore returns the last mark up to a statement.
func (t *Turn) markBefore(index uint64) mark {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.marks[sort.Search(len(t.marks), func(i int) bool { return t.marks[i].index > index })-1]
}

func (t *Turn) addMark(m mark) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if m.index > t.marks[len(t.marks)-1].index {
		t.marks = append(t.marks, m)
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
	stop, release, err := t.run(ctx, from, visit)
	if err != nil {
		return err
	}
	finish([]*Stop{stop}, release)
	if stop.progress.Status != vm.Running {
		visit(stop)
	}
	return nil
}

// run is Trace without the visit at the end. It returns where the turn has stopped, and what releases its memory.
func (t *Turn) run(ctx context.Context, from uint64, visit func(*Stop) bool) (_ *Stop, release func(), _ error) {
	a := t.bot.prepare(ctx, t.steps)
	release = a.run.RecycleFrom(&t.slabs)
	marked := t.markBefore(from)
	stop := &Stop{attempt: a, lease: t.newLease(ctx), progress: vm.Progress{Steps: marked.index, Limit: t.steps}}
	progress, stopped := &stop.progress, false
	a.run.TraceFrom = marked.steps
	a.run.Trace = func(address int) bool {
		if stopped {
			return false
		}
		stop.used = a.run.Steps()
		if stop.used >= marked.steps+markEvery {
			marked = mark{progress.Steps, stop.used}
			t.addMark(marked)
		}
		if progress.Steps >= from {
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
		return nil, nil, ctx.Err()
	default:
		stop.end()
		stop.lent = false
	}
	return stop, release, nil
}

func (t *Turn) newLease(ctx context.Context) *lease {
	return &lease{rerun: func(index uint64) *Stop {
		// Only a cancelled run has an error.
		stop, _, _ := t.run(context.WithoutCancel(ctx), index, func(*Stop) bool { return false })
		return stop
	}}
}

// finish ends the run of some stops. The next is much quicker if it can have this one's memory.
func finish(stops []*Stop, release func()) {
	var calls []interp.Call
	var others []*interp.Value
	for _, stop := range stops {
		stop.over, stop.inspector = true, nil
		calls = append(calls, stop.attempt.stack...)
		others = append(others, &stop.attempt.memory, &stop.attempt.answer)
	}
	lent := slices.ContainsFunc(stops, func(stop *Stop) bool { return stop.lent })
	if lent || !stops[0].attempt.run.Detach(calls, others...) {
		stops[0].lease.release = release
		return
	}
	for _, stop := range stops {
		calls = calls[copy(stop.attempt.stack, calls):]
	}
	release()
}

// Profile runs the turn, and returns the steps that each statement took, by address.
// Those of the functions that a statement calls are their own.
func (t *Turn) Profile(ctx context.Context) ([]uint64, error) {
	counts := make([]uint64, len(t.Listing().Positions))
	a := t.bot.prepare(ctx, t.steps)
	defer a.run.RecycleFrom(&t.slabs)()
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
