package script

import (
	"context"
	"errors"
	"math/rand/v2"

	"go.starlark.net/starlark"

	"botarcade/vm"
)

const turnKey = "turn"

type turn struct {
	thread *starlark.Thread
	random *rand.Rand
	limit  uint64
	bytes  int
	prints []string
}

func newTurn(_ context.Context, steps uint64, random *rand.Rand) *turn {
	t := &turn{thread: &starlark.Thread{}, random: random, limit: steps}
	t.thread.SetLocal(turnKey, t)
	t.thread.SetMaxExecutionSteps(steps)
	t.thread.Print = func(_ *starlark.Thread, line string) {
		if len(t.prints) < 100 {
			t.prints = append(t.prints, line)
		}
	}
	return t
}

// Charge bills the running bot for a builtin's work and for the bytes that it is
// about to allocate; a list item is 16. The builtin must return the error, if any.
func Charge(thread *starlark.Thread, steps, bytes int) error {
	t := thread.Local(turnKey).(*turn)
	thread.Steps += uint64(steps)
	t.bytes += bytes
	if thread.Steps >= t.limit || t.bytes > 64<<20 {
		return errors.New("over the limit")
	}
	return nil
}

func randomOf(thread *starlark.Thread) *rand.Rand { return thread.Local(turnKey).(*turn).random }

func (t *turn) failure(err error) *Failure {
	failure := &Failure{Message: err.Error()}
	if t.thread.Steps >= t.limit {
		failure.Cause, failure.Message = OutOfSteps, "the script used up its steps"
	} else if t.bytes > 64<<20 {
		failure.Cause = OutOfMemory
	}
	if trace, ok := errors.AsType[*starlark.EvalError](err); ok {
		for _, frame := range trace.CallStack {
			if frame.Pos.Line > 0 {
				failure.Pos = position(frame.Pos)
				failure.Backtrace = append(failure.Backtrace, vm.Call{Function: frame.Name, Pos: failure.Pos})
			}
		}
	}
	return failure
}
