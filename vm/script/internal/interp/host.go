package interp

import (
	"context"
	"fmt"

	"go.starlark.net/starlark"

	"botarcade/vm"
)

// Context returns the context that the run was made with.
func (r *Run) Context() context.Context { return r.ctx }

// Caller returns the place of the innermost call.
func (r *Run) Caller() vm.Pos {
	at := r.frames[r.depth-1].at
	return vm.Pos{File: r.File, Line: int(at.Line), Column: int(at.Column)}
}

// MayChange returns an error if the run must leave the game as it is.
func (r *Run) MayChange() error { return nil }

// NewObserver returns a builtin that does nothing unless the run is observed.
func NewObserver(name string, observe func(*starlark.Thread, starlark.Tuple, []starlark.Tuple) error) starlark.Value {
	return starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		if r := RunOf(thread); r.Observed {
			if err := observe(thread, args, kwargs); err != nil {
				r.Print(fmt.Sprintf("%s: warning: %v", r.Caller(), err))
			}
		}
		return starlark.None, nil
	})
}
