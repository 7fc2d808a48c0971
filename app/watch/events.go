package watch

import (
	"os"
	"path/filepath"
	"sync"

	"github.com/fsnotify/fsnotify"
)

// fsnotify sends on its channels while it holds the lock that Add and Remove
// need. So each channel has a reader that never calls fsnotify, and never waits
// for a lock that is held around such a call.

func (w *Watcher) drainEvents() {
	for event := range w.events.Events {
		if w.filter.isRelevant(event) {
			signal(w.wake)
		}
	}
}

func (w *Watcher) drainErrors() {
	for range w.events.Errors {
		signal(w.wake) // events may have been lost
	}
}

// eventFilter tells which events are about a watched file or its folder.
type eventFilter struct {
	mu      sync.Mutex
	names   map[string]bool
	folders map[string]os.FileInfo
	// gone has the folders that were removed or renamed since the last update.
	gone map[string]bool
}

func (f *eventFilter) isRelevant(event fsnotify.Event) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	name := filepath.Clean(event.Name)
	if f.folders[name] != nil && event.Has(fsnotify.Remove|fsnotify.Rename) {
		f.gone[name] = true
		return true
	}
	return f.names[name]
}

// update keeps both maps, which the caller must not change afterwards.
func (f *eventFilter) update(names map[string]bool, folders map[string]os.FileInfo) (gone map[string]bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	gone = f.gone
	f.names, f.folders, f.gone = names, folders, map[string]bool{}
	return gone
}
