package tournament

import (
	"cmp"
	"context"
	"runtime"
	"sync"

	"botarcade/engines/match"
)

// scriptHeadroom is untouched memory that is held for each worker. Scripts make garbage
// so fast that, on a small heap, the collector would run every few milliseconds and hold up all workers.
const scriptHeadroom = 8 << 20

// Run is a tournament, or a shard of it, under way. Its methods may be called from any goroutine.
type Run struct {
	tournament *Tournament
	shard      Shard

	mu    sync.Mutex
	tally *tally
	log   *logFile // nil without one
	// next is the first game that no worker has taken, and left counts those that are not over.
	next, left, total int
}

// Open prepares to play a shard. Unless log is empty, every finished game is
// added to that file, and those that it holds already are not played again.
// A log of the same tournament with fewer games is extended.
func (t *Tournament) Open(ctx context.Context, shard Shard, log string) (*Run, error) {
	r := &Run{tournament: t, shard: shard, tally: newTally(t.plan)}
	if log != "" {
		r.tally = newTally(t.planFor(ctx, log))
		var err error
		if r.log, err = openLog(ctx, log, shard, r.tally); err != nil {
			return nil, cmp.Or(ctx.Err(), err)
		}
	}
	for index := range t.schedule.games() {
		if t.schedule.holds(shard, index) {
			r.total++
			if !r.tally.has(index) {
				r.left++
			}
		}
	}
	return r, nil
}

// Play, which is called once, plays the games that are left. It returns when no bot runs any more.
// keep, unless it is nil, is given each game that was played before the log is,
// from several goroutines at once.
func (r *Run) Play(ctx context.Context, workers int, keep func(Outcome, match.Record) error) error {
	inner, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	workers = max(1, min(workers, r.total))
	if r.tournament.scripted {
		defer runtime.KeepAlive(make([]byte, min(workers, runtime.GOMAXPROCS(0))*scriptHeadroom))
	}
	var working sync.WaitGroup
	for range workers {
		working.Go(func() {
			if err := r.work(inner, keep); err != nil {
				stop(err)
			}
		})
	}
	working.Wait()
	return cmp.Or(ctx.Err(), context.Cause(inner))
}

func (r *Run) work(ctx context.Context, keep func(Outcome, match.Record) error) error {
	for index, ok := r.take(); ok && ctx.Err() == nil; index, ok = r.take() {
		outcome, record, err := r.tournament.play(ctx, index)
		if err == nil && keep != nil && !outcome.Forfeited() {
			err = keep(outcome, record)
		}
		if err == nil {
			err = r.add(outcome)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *Run) take() (index int, ok bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for s := r.tally.schedule; r.next < s.games(); {
		index, r.next = r.next, r.next+1
		if s.holds(r.shard, index) && !r.tally.has(index) {
			return index, true
		}
	}
	return 0, false
}

func (r *Run) add(o Outcome) error {
	line := encodeLine(o)
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.tally.has(o.Number - 1) {
		return nil
	}
	if r.log != nil {
		if err := r.log.write(line); err != nil {
			return err
		}
	}
	r.tally.add(o)
	r.left--
	return nil
}

// Progress tells how many of the shard's games are over.
func (r *Run) Progress() (done, total int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.total - r.left, r.total
}

// Failures returns Report.Failures, and is much quicker.
func (r *Run) Failures() []Failure {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.tally.failures()
}

// Report returns the standings so far.
func (r *Run) Report() Report {
	r.mu.Lock()
	finish := r.tally.snapshot()
	r.mu.Unlock()
	return finish()
}

// Close completes the log, after Play has returned.
func (r *Run) Close() error {
	if r.log == nil {
		return nil
	}
	return r.log.close()
}
