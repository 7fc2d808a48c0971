// Package interp evaluates Starlark under limits that hold.
//
// The parser, the resolver, the values and most builtins are those of
// go.starlark.net. Its interpreter is not used, because it counts `s + s` or
// `sorted(x)` as one step whatever their size, and has no hook to meter them. Here
// the syntax tree becomes a tree of closures, and each operation pays for its work
// and its allocation before it runs. Tests hold the two evaluators equal.
//
// Inside the package a failure travels as a panic, which Run.do turns into an error.
package interp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

const (
	// MaxAllocation bounds what one run allocates in all, whether it keeps it or not.
	MaxAllocation = 64 << 20

	maxCalls = 10_000
	// maxStackWeight bounds Go's stack where the functions are large as well as many.
	maxStackWeight = 400_000
	// pollSteps is how often a run looks at its context.
	pollSteps = 1 << 14
	// sampleSteps is a prime, so that samples do not keep step with a loop.
	sampleSteps = 53
	// enormous is beyond every limit, yet sums of it do not overflow.
	enormous = math.MaxInt32
)

// What things cost, in bytes. These are part of the rules, so they are fixed, not measured.
const (
	itemBytes   = 16
	headerBytes = 32
	entryBytes  = 96
	tableBytes  = 512
	// bytesPerStep is how much copying takes as long as a step.
	bytesPerStep = 128
)

// The errors of a run that meets a limit.
var (
	ErrSteps  = errors.New("out of steps")
	ErrMemory = errors.New("out of memory")
)

// Place is a line and a column.
type Place struct{ Line, Column int32 }

func placeOf(p syntax.Position) Place { return Place{p.Line, p.Col} }

// Call is a function at work.
type Call struct {
	Function string
	At       Place
}

// Error is a failed run. Stack ends with the innermost call.
type Error struct {
	Err   error
	Stack []Call
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// Run is one metered stretch of evaluation.
type Run struct {
	// Thread is what builtins are called with.
	Thread *starlark.Thread
	// Print takes what the script prints.
	Print func(line string)
	// Sample, if set, is told now and then where the steps since the last time went.
	Sample func(call Call, steps uint64)
	// Returned is the return statement of the outermost call, if it had one.
	Returned Place
	// File names the script.
	File string
	// Observed tells whether observers are called.
	Observed bool

	ctx                    context.Context
	steps, limit, nextPoll uint64
	sampled                uint64
	allocated              int

	frames        []*frame
	depth, weight int
	stack         []starlark.Value
	top           int

	crowds map[starlark.Value]*crowd
}

const runKey = "run"

// NewRun returns a run that may take limit steps.
func NewRun(ctx context.Context, limit uint64) *Run {
	r := &Run{Thread: &starlark.Thread{}, ctx: ctx, limit: limit}
	r.Thread.SetLocal(runKey, r)
	return r
}

// RunOf returns the run that has called a builtin, or nil.
func RunOf(thread *starlark.Thread) *Run {
	r, _ := thread.Local(runKey).(*Run)
	return r
}

// Steps returns how much of the limit has been used.
func (r *Run) Steps() uint64 { return min(r.steps, r.limit) }

// do runs f, and returns its failure as an *Error.
func (r *Run) do(f func()) (err error) {
	depth, weight, top := r.depth, r.weight, r.top
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *Error:
			err = cause
		default:
			// The library panics on a few odd arguments, such as ranges whose length overflows.
			err = r.errorHere(fmt.Errorf("this operation cannot be done: %v", cause))
		}
		r.depth, r.weight, r.top = depth, weight, top
	}()
	f()
	return nil
}

// Call calls a function of the script.
func (r *Run) Call(fn starlark.Value, args starlark.Tuple) (result starlark.Value, err error) {
	err = r.do(func() { result = r.call(fn, args, nil) })
	if r.Sample != nil {
		r.sample(min(1, len(r.frames)))
	}
	return result, err
}

// Charge bills the run for work that is done outside this package.
func (r *Run) Charge(steps, bytes int) error {
	return r.do(func() {
		r.allocate(min(max(bytes, 0), enormous))
		r.spend(min(max(steps, 0), enormous))
	})
}

func (r *Run) errorHere(err error) *Error {
	stack := make([]Call, r.depth)
	for i, f := range r.frames[:r.depth] {
		stack[i] = Call{Function: f.fn.code.name, At: f.at}
	}
	return &Error{Err: err, Stack: stack}
}

func (r *Run) fail(format string, args ...any) { panic(r.errorHere(fmt.Errorf(format, args...))) }

func (r *Run) check(err error) {
	if err == nil {
		return
	}
	if inner, ok := errors.AsType[*Error](err); ok {
		panic(inner)
	}
	if text := err.Error(); strings.Contains(text, "cannot ") && strings.Contains(text, " frozen ") {
		r.fail("%w (globals cannot change once the top level has run: keep what changes in `memory`)", err)
	}
	panic(r.errorHere(err))
}

func (r *Run) must(value starlark.Value, err error) starlark.Value {
	r.check(err)
	return value
}

func (r *Run) spend(steps int) {
	if r.steps += uint64(steps); r.steps > r.nextPoll {
		r.poll()
	}
}

func (r *Run) poll() {
	interval := uint64(pollSteps)
	if r.Sample != nil {
		r.sample(r.depth)
		interval = sampleSteps
	}
	if r.steps > r.limit {
		r.fail("%w: the script has used all %d", ErrSteps, r.limit)
	}
	r.check(r.ctx.Err())
	r.nextPoll = min(r.steps+interval, r.limit)
}

// sample puts the steps that no sample has had yet on the call at a depth.
func (r *Run) sample(depth int) {
	if depth > 0 && r.Steps() > r.sampled {
		f := r.frames[depth-1]
		r.Sample(Call{Function: f.fn.code.name, At: f.at}, r.Steps()-r.sampled)
		r.sampled = r.Steps()
	}
}

// afford fails unless the run could allocate so much.
func (r *Run) afford(bytes int) {
	if bytes > MaxAllocation-r.allocated {
		r.fail("%w: the script would allocate more than %d MiB in one turn", ErrMemory, MaxAllocation>>20)
	}
}

func (r *Run) allocate(bytes int) {
	r.afford(bytes)
	r.allocated += bytes
	r.spend(bytes / bytesPerStep)
}

func (r *Run) allocateItems(n int) { r.allocate(headerBytes + product(n, itemBytes)) }

// product multiplies two sizes, and stops at enormous.
func product(a, b int) int {
	return int(min(int64(min(a, enormous))*int64(min(b, enormous)), enormous))
}

// push reserves n nil values, until the caller resets r.top. When the stack grows
// nothing is copied: earlier callers go on using the old one.
func (r *Run) push(n int) []starlark.Value {
	end := r.top + n
	if end > len(r.stack) {
		r.stack = make([]starlark.Value, 2*end+64)
	}
	values := r.stack[r.top:end:end]
	r.top = end
	clear(values)
	return values
}
