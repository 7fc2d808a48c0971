// Package watch reports that a file's content has changed, however it was saved.
//
// Editors replace files as often as they write them, and a watch on a file dies
// with the file. So folders are watched, any event is only a hint to look again,
// and what is compared is content. Slow polling covers what sends no events.
package watch

import (
	"maps"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

// timing is a field of the watcher so that tests can take polling out of the picture.
type timing struct {
	// quiet is the pause in events after which a save counts as complete.
	quiet time.Duration
	// maxDelay bounds the wait while events keep coming.
	maxDelay time.Duration
	// gap is how long a missing or empty file is taken for a save in progress.
	gap  time.Duration
	poll time.Duration
}

var defaultTiming = timing{quiet: 25 * time.Millisecond, maxDelay: 150 * time.Millisecond, gap: 600 * time.Millisecond, poll: time.Second}

// Watcher serves any number of subscriptions with one scanning goroutine.
type Watcher struct {
	timing timing
	events *fsnotify.Watcher // nil where the system has none to give

	mu      sync.Mutex
	subs    []*Subscription
	folders map[string]os.FileInfo
	filter  eventFilter

	wake    chan struct{}
	stop    chan struct{}
	done    chan struct{}
	drained sync.WaitGroup
}

// Subscription is a set of files with one listener.
type Subscription struct {
	watcher *Watcher
	changed chan struct{}
	files   map[string]*file
	// untaken has the paths that changed since the last Take.
	untaken map[string]bool
}

// New starts a watcher. If the system refuses events, it polls.
func New() *Watcher {
	events, _ := fsnotify.NewWatcher()
	return start(defaultTiming, events)
}

func start(timing timing, events *fsnotify.Watcher) *Watcher {
	w := &Watcher{
		timing: timing, events: events, folders: map[string]os.FileInfo{},
		wake: make(chan struct{}, 1), stop: make(chan struct{}), done: make(chan struct{}),
	}
	if events != nil {
		w.drained.Go(w.drainEvents)
		w.drained.Go(w.drainErrors)
	}
	go w.run()
	return w
}

// Close stops the watcher.
func (w *Watcher) Close() {
	close(w.stop)
	<-w.done
	if w.events != nil {
		_ = w.events.Close()
	}
	w.drained.Wait()
}

// Subscribe returns a subscription to no files yet.
func (w *Watcher) Subscribe() *Subscription {
	s := &Subscription{watcher: w, changed: make(chan struct{}, 1), untaken: map[string]bool{}}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.subs = append(w.subs, s)
	return s
}

// Changed receives after one of the files has changed. Changes that nobody has taken yet merge.
func (s *Subscription) Changed() <-chan struct{} { return s.changed }

// Take returns the paths that have changed since the last call.
func (s *Subscription) Take() []string {
	s.watcher.mu.Lock()
	defer s.watcher.mu.Unlock()
	paths := slices.Sorted(maps.Keys(s.untaken))
	clear(s.untaken)
	return paths
}

// Set replaces the files, given by absolute path, and reports whether any is
// new. Changes to a new file count from now, so read it again afterwards.
func (s *Subscription) Set(paths []string) (added bool) {
	w := s.watcher
	w.mu.Lock()
	defer w.mu.Unlock()
	files := make(map[string]*file, len(paths))
	for _, path := range paths {
		files[path] = s.files[path]
		if files[path] == nil {
			files[path], added = &file{path: path}, true
		}
	}
	old := s.files
	s.files = files
	w.syncFolders()
	for path, f := range files {
		if old[path] == nil {
			f.content, f.info = read(path)
		}
	}
	signal(w.wake)
	return added
}

// Close ends the subscription.
func (s *Subscription) Close() {
	w := s.watcher
	w.mu.Lock()
	defer w.mu.Unlock()
	w.subs = slices.DeleteFunc(w.subs, func(other *Subscription) bool { return other == s })
	w.syncFolders()
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

func (w *Watcher) run() {
	defer close(w.done)
	timer := time.NewTimer(w.timing.poll)
	defer timer.Stop()
	var firstEvent time.Time
	for {
		select {
		case <-w.stop:
			return
		case <-w.wake:
			if firstEvent.IsZero() {
				firstEvent = time.Now()
			}
			timer.Reset(min(w.timing.quiet, w.timing.maxDelay-time.Since(firstEvent)))
		case <-timer.C:
			if next := w.scan(!firstEvent.IsZero()); next > 0 {
				timer.Reset(next)
			}
			firstEvent = time.Time{}
		}
	}
}

// scan looks at every file, and returns when to look again: 0 if nothing is watched.
func (w *Watcher) scan(hinted bool) (next time.Duration) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.syncFolders()
	for _, s := range w.subs {
		for _, f := range s.files {
			if f.changed(hinted, w.timing.gap) {
				s.untaken[f.path] = true
				signal(s.changed)
			}
			if !f.emptySince.IsZero() {
				next = min(w.timing.gap/4, w.timing.poll)
			} else if next == 0 {
				next = w.timing.poll
			}
		}
	}
	return next
}
