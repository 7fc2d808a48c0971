package cli

import (
	"context"

	"botarcade/vm/crash"
)

// guarded turns a panic in job into an error that names a saved stack trace.
func guarded(job func() error) (err error) {
	defer crash.Catch("running a command", &err)
	return job()
}

// interruptible runs a job that cannot be cancelled, such as a read or a
// compilation, and leaves it behind if ctx ends first.
func interruptible[T any](ctx context.Context, job func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		done <- guarded(func() (err error) {
			result, err = job()
			return err
		})
	}()
	select {
	case err := <-done:
		if ctx.Err() == nil {
			return result, err
		}
	case <-ctx.Done():
	}
	return none, ctx.Err()
}
