// Package budget bounds the time, memory and work of a solve, and counts its progress.
package budget

import (
	"context"
	"errors"
	"math"
	"sync/atomic"
)

// The reasons, other than its context, for which a solve stops.
var (
	ErrMemory = errors.New("not enough memory")
	ErrEffort = errors.New("the position takes more work than was allowed")
)

// hopeless is how many times the memory an estimate must be for a solve to be
// refused untried. Estimates of large shapes are good to about a tenth.
const hopeless = 2

// Shortage is an ErrMemory that was foreseen, with the bytes that would be needed.
type Shortage float64

func (Shortage) Error() string { return ErrMemory.Error() }
func (Shortage) Unwrap() error { return ErrMemory }

// Budget is shared by all the goroutines of one solve.
type Budget struct {
	// Wanted is the bytes of the latest table that did not fit, and that a search stood in for.
	Wanted atomic.Int64

	ctx    context.Context
	memory int64
	effort int64

	held, spent    atomic.Int64
	done, expected atomic.Int64
}

// New makes a budget of memory bytes. Effort is counted from the position alone,
// in units of about a nanosecond on one core; 0 sets no limit.
func New(ctx context.Context, memory, effort int64) *Budget {
	return &Budget{ctx: ctx, memory: memory, effort: effort}
}

// Err returns the cause once the solve has been told to stop.
func (b *Budget) Err() error {
	if b.ctx.Err() == nil {
		return nil
	}
	return context.Cause(b.ctx)
}

// Allows tells, without taking either, whether so much work is left and an estimate
// of memory leaves any hope.
func (b *Budget) Allows(work, bytes float64) error {
	switch {
	case b.effort > 0 && work > float64(b.effort-b.spent.Load()):
		return ErrEffort
	case bytes > hopeless*float64(b.memory):
		return Shortage(bytes)
	}
	return b.Err()
}

// Spend takes work from the effort, or takes nothing and fails.
func (b *Budget) Spend(work float64) error {
	if err := b.Allows(work, 0); err != nil {
		return err
	}
	if b.effort > 0 {
		b.spent.Add(int64(work))
	}
	return nil
}

// Effort returns the limit of work, or 0.
func (b *Budget) Effort() int64 { return b.effort }

// Memory returns the limit in bytes.
func (b *Budget) Memory() int64 { return b.memory }

// Held returns the bytes that are reserved now.
func (b *Budget) Held() int64 { return b.held.Load() }

// Reserve accounts for memory that the caller is about to allocate.
func (b *Budget) Reserve(bytes int64) error {
	if b.held.Add(bytes) > b.memory {
		b.held.Add(-bytes)
		return ErrMemory
	}
	return nil
}

// Release undoes Reserve.
func (b *Budget) Release(bytes int64) { b.held.Add(-bytes) }

// Expect announces positions that are about to be valued.
func (b *Budget) Expect(positions float64) {
	b.expected.Add(int64(math.Min(positions, 1<<50)))
}

// Count reports positions that have been valued.
func (b *Budget) Count(positions int64) { b.done.Add(positions) }

// Progress returns the sums of what Count and Expect were told.
func (b *Budget) Progress() (done, expected int64) {
	return b.done.Load(), b.expected.Load()
}
