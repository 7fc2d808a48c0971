package editloop

import (
	"context"
	"path/filepath"
	"slices"
	"sync"

	"botarcade/app/session"
	"botarcade/app/watch"
	"botarcade/engines/match"
)

// watchList knows which slots each watched file belongs to. It has one
// subscription for all slots, so that a file's slots hear of a save together.
// Its methods touch the disk, and run in the background.
type watchList struct {
	subscription *watch.Subscription

	mu     sync.Mutex
	bySlot map[int][]string
}

func newWatchList(watcher *watch.Watcher) *watchList {
	return &watchList{subscription: watcher.Subscribe(), bySlot: map[int][]string{}}
}

func (w *watchList) close() { w.subscription.Close() }

// run reports the slots whose files have changed, until ctx ends.
func (w *watchList) run(ctx context.Context, changed func(slots []int)) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-w.subscription.Changed():
			changed(w.slotsOf(w.subscription.Take()))
		}
	}
}

func (w *watchList) slotsOf(paths []string) []int {
	w.mu.Lock()
	defer w.mu.Unlock()
	var slots []int
	for slot, files := range w.bySlot {
		if slices.ContainsFunc(files, func(file string) bool { return slices.Contains(paths, file) }) {
			slots = append(slots, slot)
		}
	}
	slices.Sort(slots)
	return slots
}

// load calls build until every file that it has read was being watched before it began.
func (w *watchList) load(ctx context.Context, slot int, ref string, build func() match.Loaded) match.Loaded {
	if path, err := filepath.Abs(ref); err == nil && session.IsFile(ref) {
		w.set(ctx, slot, append(w.filesOf(slot), path))
	}
	for {
		loaded := build()
		if added := w.set(ctx, slot, loaded.Files); !added {
			return loaded
		}
	}
}

func (w *watchList) filesOf(slot int) []string {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Clone(w.bySlot[slot])
}

// set replaces a slot's files, unless ctx has ended, and reports whether any is new to the slot.
func (w *watchList) set(ctx context.Context, slot int, files []string) (added bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if ctx.Err() != nil {
		return false
	}
	added = slices.ContainsFunc(files, func(file string) bool { return !slices.Contains(w.bySlot[slot], file) })
	w.bySlot[slot] = files
	var all []string
	for _, files := range w.bySlot {
		all = append(all, files...)
	}
	w.subscription.Set(all)
	return added
}
