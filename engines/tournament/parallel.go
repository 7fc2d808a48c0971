package tournament

import (
	"context"
	"iter"
	"sync"
)

// inOrder runs count jobs on several workers, and yields their results in the order of
// their indexes. It ends early with ctx. When the loop is over, no job runs any more.
func inOrder[T any](ctx context.Context, workers, count int, job func(ctx context.Context, index int) T) iter.Seq[T] {
	return func(yield func(T) bool) {
		var working sync.WaitGroup
		defer working.Wait()
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		workers := max(1, min(workers, count))
		queue, busy := make(chan chan T, 4*workers), make(chan struct{}, workers)
		working.Go(func() {
			defer close(queue)
			for index := 0; index < count && ctx.Err() == nil && send(ctx, busy, struct{}{}); index++ {
				result := make(chan T, 1)
				if !send(ctx, queue, result) {
					return
				}
				working.Go(func() {
					result <- job(ctx, index)
					<-busy
				})
			}
		})
		for result := range queue {
			if !yield(<-result) {
				return
			}
		}
	}
}

func send[T any](ctx context.Context, to chan<- T, value T) bool {
	select {
	case to <- value:
		return true
	case <-ctx.Done():
		return false
	}
}
