package interp

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"botarcade/vm"
	"botarcade/vm/script/internal/addressspace"
)

func init() { addressspace.Restore() }

// border is what a run keeps for its dealings with the host.
type border struct {
	thread                 *starlark.Thread
	arguments              slab[starlark.Value]
	found                  [16]foundMethod
	hostCalls, gameChanges int
	// mirrors is keyed by the host's copies, and shared lists those that it has kept.
	mirrors map[starlark.Value]*mirror
	shared  []*mirror
	// observed counts the items that were copied for observers.
	observed int
}

const (
	runKey = "run"
	// maxObserved bounds the copying for observers, which no step pays for.
	maxObserved = 1 << 20
)

var errChanges = errors.New("an expression in the debugger cannot change anything")

// RunOf returns the run that has called a builtin, or nil.
func RunOf(thread *starlark.Thread) *Run {
	r, _ := thread.Local(runKey).(*Run)
	return r
}

func (r *Run) hostThread() *starlark.Thread {
	if r.thread == nil {
		r.thread = &starlark.Thread{}
		r.thread.SetLocal(runKey, r)
	}
	return r.thread
}

// Context returns the context that the run was made with.
func (r *Run) Context() context.Context { return r.ctx }

// Caller returns the place that the innermost call has reached.
func (r *Run) Caller() vm.Pos { return r.CallAt(r.depth - 1).Describe().Pos }

// MayChange returns an error if the run must leave the game as it is.
func (r *Run) MayChange() error {
	if r.epoch == inspecting {
		return errChanges
	}
	r.gameChanges++
	return nil
}

// GameChanges counts the times that MayChange has allowed a change.
func (r *Run) GameChanges() int { return r.gameChanges }

// Charge bills the run for work that is done outside this package.
func (r *Run) Charge(steps, bytes int) error {
	steps, bytes = min(max(steps, 0), enormous), min(max(bytes, 0), enormous)
	if all := steps + bytes/bytesPerStep; all <= r.fuel && bytes <= MaxAllocation-r.allocated {
		r.fuel -= all
		r.allocated += bytes
		return nil
	}
	return r.do(func() {
		r.allocate(bytes)
		r.spend(steps)
	})
}

func (r *Run) callHost(callee Value, args, named []Value) Value {
	var fn starlark.Callable
	if callee.is(kindHost) {
		if b, ok := callee.host().(*starlark.Builtin); ok {
			r.spend(methodSteps)
			fn = b
		} else {
			fn, _ = callee.host().(starlark.Callable)
		}
	}
	if fn == nil {
		r.fail("invalid call of non-function (%s)", callee.typeName())
	}
	if len(named) > 0 {
		return r.callWithCopies(fn, args, named)
	}
	return r.callHostPlain(fn, args)
}

// callHostPlain takes positional arguments, and a call that is paid for.
func (r *Run) callHostPlain(fn starlark.Callable, args []Value) Value {
	tuple := r.arguments.take(len(args))
	for i, arg := range args {
		switch {
		case arg.isInt():
			tuple[i] = starlark.MakeInt64(arg.int())
		case arg.needsCopy():
			r.arguments.giveBack(tuple)
			return r.callWithCopies(fn, args, nil)
		default:
			tuple[i] = exportAtom(arg)
		}
	}
	var value Value
	switch result := r.enterHost(fn, tuple, nil).(type) {
	case starlark.Bool:
		value = boolValue(bool(result))
	case starlark.Int:
		value = r.loadInt(result)
	default:
		value = r.loadResult(result)
	}
	// Any other result may hold the tuple.
	if value.scalar() {
		r.arguments.giveBack(tuple)
	}
	return value
}

func (r *Run) callWithCopies(fn starlark.Callable, args, named []Value) Value {
	var e exporter
	tuple, kwargs := e.arguments(r, args, named)
	for _, m := range e.mirrors {
		m.theirItems = slices.Clone(m.theirItems) // a list lives in them
	}
	if e.items > 0 {
		r.check(r.ctx.Err()) // no step has paid for the copy
	}
	return r.takeBack(e.mirrors, r.enterHost(fn, tuple, kwargs))
}

func (r *Run) enterHost(fn starlark.Callable, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	result, err := fn.CallInternal(r.hostThread(), args, kwargs)
	r.hostCalls++
	r.check(err)
	if result == nil {
		r.fail("%s returned no value", fn.Name())
	}
	return result
}

// shortList is the length up to which copying a list is quicker than remembering it.
const shortList = 256

// loadResult takes a container for a new one, unless it is known.
func (r *Run) loadResult(result starlark.Value) Value {
	switch v := result.(type) {
	case *starlark.List:
		if v.Len() > shortList || r.mirrors[result] != nil || isFrozen(v) {
			return r.mirrorOf(result, false).ours
		}
		return r.loadList(v)
	case *starlark.Dict, *starlark.Set:
		return r.mirrorOf(result, false).ours
	}
	return r.load(result)
}

// takeBack sees to it that a builtin can change or return the containers that it was given.
func (r *Run) takeBack(mirrors []*mirror, result starlark.Value) Value {
	for _, m := range mirrors {
		r.remember(m)
	}
	for _, m := range mirrors {
		r.pull(m)
	}
	value := r.loadResult(result)
	if !value.is(kindHostTuple) && !value.is(kindHost) {
		// The result holds none of the copies.
		for _, m := range mirrors {
			delete(r.mirrors, m.theirs)
		}
	}
	return value
}

// CallInternal lets a builtin of the host call back into the script.
func (f *Function) CallInternal(thread *starlark.Thread, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	r := RunOf(thread)
	if r != nil && !r.load(f).is(kindFunction) {
		r = nil
	}
	return r.callBack(pointerValue(kindFunction, f), args, kwargs)
}

func (b *builtin) CallInternal(thread *starlark.Thread, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	return RunOf(thread).callBack(pointerValue(kindBuiltin, b), args, kwargs)
}

func (r *Run) callBack(callee Value, args starlark.Tuple, kwargs []starlark.Tuple) (result starlark.Value, err error) {
	if r == nil {
		return nil, errors.New("a script's function can be called only during one of its turns")
	}
	err = r.do(func() {
		result = r.Export(r.call(callee, r.loadAll(args), r.loadAll(slices.Concat(kwargs...))))
	})
	return result, err
}

// NewObserver returns a builtin that does nothing unless the run is observed.
func NewObserver(name string, observe func(*starlark.Thread, starlark.Tuple, []starlark.Tuple) error) starlark.Value {
	return &builtin{name: name, steps: methodSteps, run: func(r *Run, _ Value, args, named []Value) Value {
		if !r.Observed || r.observed > maxObserved {
			return none
		}
		var e exporter
		tuple, kwargs := e.arguments(r, args, named)
		err := observe(r.hostThread(), tuple, kwargs)
		r.observed += e.items
		if r.observed > maxObserved {
			err = fmt.Errorf("%s: this turn has passed more than %d items to be shown; the rest is left out", name, maxObserved)
		}
		if err != nil && r.Print != nil {
			r.Print(fmt.Sprintf("%s: warning: %v", r.Caller(), err))
		}
		return none
	}}
}
