package lifetab

import (
	"sync/atomic"
	"time"

	"botarcade/engines/life"
)

// savePeriod is the most that a kill can lose.
const savePeriod = 3 * time.Second

// snapshot is a world that nobody changes, and whether the person has paused it.
type snapshot struct {
	world  *life.World
	paused bool
}

func (s snapshot) encode() []byte {
	world := *s.world
	if s.paused {
		world.Pause()
	}
	return world.Encode()
}

// saver writes the latest world that it was offered, on its own goroutine. It
// sleeps while there is nothing new.
type saver struct {
	write  func([]byte) error
	report func(error)

	latest     atomic.Pointer[snapshot]
	offered    chan struct{}
	stop, done chan struct{}

	saved *snapshot
	err   error
}

// newSaver calls report, on its own goroutine, when writing begins to fail, and with nil when it works again.
func newSaver(period time.Duration, write func([]byte) error, report func(error)) *saver {
	s := &saver{write: write, report: report, offered: make(chan struct{}, 1), stop: make(chan struct{}), done: make(chan struct{})}
	go s.run(period)
	return s
}

func (s *saver) offer(next snapshot) {
	if last := s.latest.Load(); last == nil || *last != next {
		s.latest.Store(&next)
		s.remind()
	}
}

func (s *saver) remind() {
	select {
	case s.offered <- struct{}{}:
	default:
	}
}

func (s *saver) run(period time.Duration) {
	defer close(s.done)
	var due <-chan time.Time
	for offered := s.offered; ; {
		select {
		case <-offered:
			offered, due = nil, time.After(period)
		case <-due:
			offered, due = s.offered, nil
			failedBefore := s.err != nil
			s.save()
			if s.err != nil {
				s.remind()
			}
			if failedBefore != (s.err != nil) {
				s.report(s.err)
			}
		case <-s.stop:
			s.save()
			return
		}
	}
}

func (s *saver) save() {
	if latest := s.latest.Load(); latest != s.saved {
		s.err = s.write(latest.encode())
		if s.err == nil {
			s.saved = latest
		}
	}
}

// close saves once more, and returns the error if the latest world is not on disk.
func (s *saver) close() error {
	close(s.stop)
	<-s.done
	return s.err
}
