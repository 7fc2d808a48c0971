// Package interp evaluates Starlark under limits that hold.
//
// The parser and the resolver are those of go.starlark.net. Its interpreter is not
// used, because it counts `s + s` or `sorted(x)` as one step whatever their size,
// and has no hook to meter them. Nor are its values, which allocate for every float,
// string and 64-bit integer: they are converted at the border with the host, the
// program that runs the script. The library still does the rare operations, and words
// the errors of builtins. Tests hold the two evaluators equal.
//
// A function becomes a graph of instructions, one or two a statement, and an
// expression a tree of closures. Each operation pays for its work and its allocation
// before it runs. Prices are part of the rules, since replays depend on them: they
// do not follow what an operation takes here.
//
// Inside the package a failure travels as a panic, which Run.do turns into an error.
package interp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"unsafe"

	"go.starlark.net/starlark"

	"botarcade/vm"
)

const (
	// MaxAllocation bounds what one run allocates in all, whether it keeps it or not.
	MaxAllocation = 64 << 20

	// pollSteps is how often a run looks at its context.
	pollSteps = 1 << 14
	// sampleSteps is a prime, so that samples do not keep step with a loop.
	sampleSteps = 53
	// enormous is beyond every limit, yet sums of it do not overflow.
	enormous = math.MaxInt32
)

// What things cost, in bytes.
const (
	itemBytes   = 16
	headerBytes = 32
	entryBytes  = 96
	tableBytes  = 512
	// bytesPerStep is how much copying costs a step.
	bytesPerStep = 128
)

// The errors of a run that meets a limit, and of one that its Trace has stopped.
var (
	ErrSteps   = errors.New("out of steps")
	ErrMemory  = errors.New("out of memory")
	ErrStopped = errors.New("stopped")
)

// Error is a failed run. Stack ends with the innermost call.
type Error struct {
	Err   error
	Stack []Call
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// Hooks connect a run with its host. All are optional.
type Hooks struct {
	// Print takes what the script prints.
	Print func(line string)
	// Random is the source of the random module.
	Random *rand.Rand
	// Observed tells whether observers are called.
	Observed bool
	// Sample is told now and then where the steps since the last time went.
	Sample func(call vm.Call, steps uint64)
	// Trace is called with its address before each statement that starts when
	// TraceFrom steps or more are used. It returns whether to go on.
	Trace     func(address int) bool
	TraceFrom uint64
}

// Run is one metered stretch of evaluation.
type Run struct {
	// fuel counts down to the next poll, which is due when granted steps are used.
	fuel int
	// at is the place that the innermost call has reached.
	at place
	// areas holds the locals of the innermost call, and the program's pool.
	areas     [2]unsafe.Pointer
	allocated int

	// stack has room for so many values, of which top are in use.
	stack         unsafe.Pointer
	top, room     int
	frames        []frame
	depth, weight int
	heap

	Hooks
	ctx                 context.Context
	program             *Program
	granted, limit      uint64
	sampled, nextCancel uint64
	// returnedAt is where the latest call returned.
	returnedAt place
	// counted tells which of the program's shared loads the run has paid for.
	counted []bool
	// text is where strings are put together.
	text []byte
	border
	// inspected and memory are what an expression in the debugger looks at.
	inspected Call
	memory    Value
}

// NewRun returns a run of a program that may take limit steps.
func NewRun(ctx context.Context, program *Program, limit uint64) *Run {
	r := &Run{ctx: ctx, program: program, limit: limit}
	r.areas[poolArea] = unsafe.Pointer(unsafe.SliceData(program.pool))
	return r
}

func (r *Run) used() uint64 { return r.granted - uint64(r.fuel) }

// Steps returns how much of the limit has been used.
func (r *Run) Steps() uint64 { return min(r.used(), r.limit) }

// do runs f, and returns its failure as an *Error.
func (r *Run) do(f func()) (err error) {
	depth, weight, top, at, areas := r.depth, r.weight, r.top, r.at, r.areas
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *Error:
			err = cause
		default:
			// The library panics on a few odd arguments, such as ranges whose length overflows.
			err = r.errorHere(fmt.Errorf("this operation cannot be done: %v", cause))
		}
		r.depth, r.weight, r.top, r.at, r.areas = depth, weight, top, at, areas
	}()
	f()
	return nil
}

// Turn calls a function with args and then memory.
func (r *Run) Turn(fn *Function, args starlark.Tuple, memory Value) (answer Value, err error) {
	err = r.do(func() {
		values := r.push(len(args) + 1)
		for i, arg := range args {
			values[i] = r.load(arg)
		}
		values[len(args)] = memory
		answer = r.call(pointerValue(kindFunction, fn), values, nil)
		r.updateHost()
	})
	if r.Sample != nil {
		last := r.Returned()
		if failed, ok := errors.AsType[*Error](err); ok && len(failed.Stack) > 0 {
			last = failed.Stack[0]
		}
		r.sample(last)
	}
	return answer, err
}

func (r *Run) errorHere(err error) *Error { return &Error{Err: err, Stack: r.Stack()} }

func (r *Run) fail(format string, args ...any) { panic(r.errorHere(fmt.Errorf(format, args...))) }

func (r *Run) check(err error) {
	if err != nil {
		r.raise(err)
	}
}

func (r *Run) raise(err error) {
	if inner, ok := errors.AsType[*Error](err); ok {
		panic(inner)
	}
	if text := err.Error(); strings.Contains(text, "cannot ") && strings.Contains(text, " frozen ") {
		r.fail("%w (globals cannot change once the top level has run: keep what changes in `memory`)", err)
	}
	panic(r.errorHere(err))
}

// refuseChange fails for a container whose guard is not the run's epoch.
func (r *Run) refuseChange(g guard, prefix, verb, noun string) {
	switch {
	case g == frozen:
		r.raise(fmt.Errorf("%scannot %s frozen %s", prefix, verb, noun))
	case g < r.epoch:
		r.raise(errChanges)
	}
	r.fail("%scannot %s %s during iteration", prefix, verb, noun)
}

func (r *Run) spend(steps int) {
	r.fuel -= steps
	if r.fuel < 0 {
		r.poll()
	}
}

func (r *Run) poll() {
	used, interval := r.used(), uint64(pollSteps)
	if r.Sample != nil && r.depth > 0 {
		r.sample(r.CallAt(r.depth - 1))
		interval = sampleSteps
	}
	if used > r.limit {
		r.fail("%w: the script has used all %d", ErrSteps, r.limit)
	}
	if used >= r.nextCancel {
		r.check(r.ctx.Err())
		r.nextCancel = used + pollSteps
	}
	if r.Trace != nil {
		// With no fuel every statement takes the slow way, which is where Trace is called.
		interval = min(interval, r.TraceFrom-min(used, r.TraceFrom))
	}
	interval = min(interval, r.limit-used)
	r.granted, r.fuel = used+interval, int(interval)
}

// sample puts on a call the steps that no sample has had yet.
func (r *Run) sample(call Call) {
	if call.fn != nil && r.Steps() > r.sampled {
		r.Sample(call.Describe(), r.Steps()-r.sampled)
		r.sampled = r.Steps()
	}
}

// scan pays for reading so many bytes.
func (r *Run) scan(bytes int) { r.spend(bytes / 16) }

// afford fails unless the run could allocate so much.
func (r *Run) afford(bytes int) {
	if bytes > MaxAllocation-r.allocated {
		r.outOfMemory()
	}
}

//go:noinline
func (r *Run) outOfMemory() {
	r.fail("%w: the script would allocate more than %d MiB in one turn", ErrMemory, MaxAllocation>>20)
}

func (r *Run) allocate(bytes int) {
	r.afford(bytes)
	r.allocated += bytes
	r.spend(bytes / bytesPerStep)
}

// allocateLittle is allocate for fewer bytes than cost a step.
func (r *Run) allocateLittle(bytes int) {
	r.allocated += bytes
	if r.allocated > MaxAllocation {
		r.outOfMemory()
	}
}

func (r *Run) allocateItems(n int) { r.allocate(headerBytes + product(n, itemBytes)) }

// product multiplies two sizes, and stops at enormous.
func product(a, b int) int {
	return int(min(int64(min(a, enormous))*int64(min(b, enormous)), enormous))
}

// push reserves n values, until the caller resets r.top. They are not cleared.
func (r *Run) push(n int) []Value {
	return unsafe.Slice((*Value)(r.reserve(n)), n)
}

func (r *Run) reserve(n int) unsafe.Pointer { return reserve(r, n, (*Run).growStack) }

// reserve takes grow as a parameter for the same reason as fetch does.
func reserve(r *Run, n int, grow func(*Run)) unsafe.Pointer {
	r.top += n
	if r.top >= r.room {
		grow(r)
	}
	return unsafe.Add(r.stack, (r.top-n)*int(valueSize))
}

// growStack copies nothing: earlier callers go on using the old stack.
//
//go:noinline
func (r *Run) growStack() {
	r.room = 2*r.top + 64
	r.stack = unsafe.Pointer(&r.newItems(r.room)[0])
}
