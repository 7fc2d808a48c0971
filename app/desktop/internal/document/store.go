// Package document keeps the files that are open in the editor. It saves them
// in the form that they came in, follows outside changes, and stores unsaved
// text as drafts, which survive quitting and a crash. It knows nothing of Fyne.
//
// A Store and its documents belong to one goroutine. Each document reads and
// writes on a worker of its own, so that a slow disk holds up nothing else.
package document

import (
	"path/filepath"
	"sync"

	"botarcade/app/watch"
)

// Store holds every document that has been opened, each with its undo history.
type Store struct {
	drafts  string
	watcher *watch.Watcher
	do      func(func())
	warn    func(error)

	open      map[string]*Document
	observers []func(*Document)
	workers   sync.WaitGroup
}

// NewStore keeps drafts in a data folder. do queues a function for the store's
// goroutine. warn is told there of trouble with drafts.
func NewStore(dataDir string, watcher *watch.Watcher, do func(func()), warn func(error)) *Store {
	return &Store{drafts: filepath.Join(dataDir, "drafts"), watcher: watcher, do: do, warn: warn, open: map[string]*Document{}}
}

// Observe has changed called whenever a document's text or state has changed.
func (s *Store) Observe(changed func(*Document)) { s.observers = append(s.observers, changed) }

// Open returns the document at an absolute path. A new one is read in the background.
func (s *Store) Open(path string) *Document {
	if s.open[path] == nil {
		d := &Document{Path: path, store: s}
		d.worker = newWorker(d)
		s.open[path] = d
		s.workers.Go(d.worker.run)
	}
	return s.open[path]
}

// Unsaved returns the text of each open document that has unsaved edits, by path.
func (s *Store) Unsaved() map[string]string {
	texts := map[string]string{}
	for path, d := range s.open {
		if d.Modified() {
			texts[path] = d.Buffer.Text()
		}
	}
	return texts
}

// Close returns when the saves under way have finished and all unsaved text is stored.
func (s *Store) Close() {
	for _, d := range s.open {
		d.storeDraft()
		close(d.worker.stop)
	}
	s.workers.Wait()
}
