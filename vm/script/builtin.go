package script

import (
	"context"

	"go.starlark.net/starlark"

	"botarcade/vm"
	"botarcade/vm/script/internal/interp"
)

// Charge bills the running bot for a builtin's work and for the bytes that it is
// about to allocate; a list item is 16. The builtin must return the error, if any.
func Charge(thread *starlark.Thread, steps, bytes int) error {
	return interp.RunOf(thread).Charge(steps, bytes)
}

// Context returns the context of the turn that has called a builtin.
func Context(thread *starlark.Thread) context.Context { return interp.RunOf(thread).Context() }

// Caller returns the place from which a script has called a builtin.
func Caller(thread *starlark.Thread) vm.Pos { return interp.RunOf(thread).Caller() }

// ChangesGame is the first call of a builtin that changes the game. It returns an
// error if the caller is an expression in the debugger, which must change nothing.
func ChangesGame(thread *starlark.Thread) error { return interp.RunOf(thread).MayChange() }

// NewObserver returns a builtin that cannot affect a game, such as one that draws.
// It returns None at a fixed cost in steps. It calls observe only in a turn whose
// context comes from Observed, and prints an error as a warning. observe must not call Charge.
func NewObserver(name string, observe func(thread *starlark.Thread, args starlark.Tuple, kwargs []starlark.Tuple) error) starlark.Value {
	return interp.NewObserver(name, observe)
}

type observedKey struct{}

// Observed returns a context under which a turn calls its observers.
func Observed(ctx context.Context) context.Context {
	return context.WithValue(ctx, observedKey{}, true)
}
