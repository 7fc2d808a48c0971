package interp

import (
	"sync"
	"sync/atomic"
)

// spare is memory that a run has released. Several may know of it, so a run must claim it.
type spare struct {
	slabs
	free atomic.Bool
}

func (s *spare) claim() bool { return s != nil && s.free.CompareAndSwap(true, false) }

var spares sync.Pool

// claimSpare returns memory from the pool, or new memory.
func claimSpare() *spare {
	for {
		s, found := spares.Get().(*spare)
		if !found {
			return new(spare)
		}
		if s.claim() {
			return s
		}
	}
}

// Recycle lets a run that has not begun use the memory of earlier ones. After release
// none of its values may be used.
func (r *Run) Recycle() (release func()) { return r.borrow(claimSpare(), nil) }

// A Reservation keeps track of the memory of a series of runs. The pool alone loses it
// in a pause, and hides it from a goroutine that has moved to another processor.
type Reservation struct{ latest atomic.Pointer[spare] }

// RecycleFrom is Recycle, with the memory of the series if no other run has it.
func (r *Run) RecycleFrom(series *Reservation) (release func()) {
	s := series.latest.Load()
	if !s.claim() {
		s = claimSpare()
	}
	return r.borrow(s, series)
}

func (r *Run) borrow(s *spare, series *Reservation) (release func()) {
	s.rewind()
	r.slabs, s.slabs = s.slabs, slabs{}
	return func() {
		if r.escaped.Load() {
			return
		}
		s.slabs, r.slabs, r.stack, r.room = r.slabs, slabs{}, nil, 0
		s.free.Store(true)
		spares.Put(s)
		if series != nil {
			series.latest.Store(s)
		}
	}
}
