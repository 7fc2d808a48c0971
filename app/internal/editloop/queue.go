package editloop

import (
	"context"
	"sync"
)

// Queue is a dispatcher for an owner that has no event loop of its own.
type Queue struct {
	mu    sync.Mutex
	calls []func()
	wake  chan struct{}
}

// NewQueue returns an empty queue.
func NewQueue() *Queue { return &Queue{wake: make(chan struct{}, 1)} }

// Dispatch adds a function. Any goroutine may call it.
func (q *Queue) Dispatch(f func()) {
	q.mu.Lock()
	q.calls = append(q.calls, f)
	q.mu.Unlock()
	select {
	case q.wake <- struct{}{}:
	default:
	}
}

// Flush runs the functions that are waiting, in order.
func (q *Queue) Flush() {
	q.mu.Lock()
	calls := q.calls
	q.calls = nil
	q.mu.Unlock()
	for _, f := range calls {
		f()
	}
}

// Ready receives when there may be something to flush.
func (q *Queue) Ready() <-chan struct{} { return q.wake }

// Run runs the functions as they arrive, until ctx ends.
func (q *Queue) Run(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-q.wake:
			q.Flush()
		}
	}
}
