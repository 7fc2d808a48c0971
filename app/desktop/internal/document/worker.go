package document

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"botarcade/engines/atomicfile"
	"botarcade/widgets/textbuf"
)

// draftRest is the least time between two writes of a draft, and so about the most typing that a kill can lose.
const draftRest = 200 * time.Millisecond

type saveRequest struct {
	// over is what the file is believed to hold.
	over   *contents
	lines  []string
	asUTF8 bool
	// done gets what the file holds afterwards, if that is known.
	done func(*contents, error)
}

// draftRequest has no lines when nothing is unsaved.
type draftRequest struct {
	lines  []string
	base   base
	cursor textbuf.Pos
}

// worker does a document's reading and writing, one thing at a time, and reports in that order.
type worker struct {
	document *Document // touched only through its store's do
	path     string
	store    *Store
	draft    *draftFile
	warned   bool

	saves  chan saveRequest // the document sends one at a time
	drafts chan draftRequest
	stop   chan struct{}
}

func newWorker(d *Document) *worker {
	return &worker{
		document: d, path: d.Path, store: d.store, draft: newDraftFile(d.store.drafts, d.Path),
		saves: make(chan saveRequest, 1), drafts: make(chan draftRequest, 1), stop: make(chan struct{}),
	}
}

// setDraft replaces a request that is still waiting.
func (w *worker) setDraft(request draftRequest) {
	select {
	case <-w.drafts:
	default:
	}
	w.drafts <- request
}

func (w *worker) run() {
	files := w.store.watcher.Subscribe()
	defer files.Close()
	files.Set([]string{w.path})
	w.open()
	drafts := w.drafts // nil during the rest after a write
	var rested <-chan time.Time
	for {
		select {
		case <-files.Changed():
			file, err := readContents(w.path)
			w.store.do(func() { w.document.reread(file, err) })
		case request := <-w.saves:
			w.save(request)
		case request := <-drafts:
			w.writeDraft(request)
			if request.lines != nil {
				drafts, rested = nil, time.After(draftRest)
			}
		case <-rested:
			drafts, rested = w.drafts, nil
		case <-w.stop:
			w.finish()
			return
		}
	}
}

func (w *worker) open() {
	unsaved, trouble := w.draft.read()
	file, err := readContents(w.path)
	w.store.do(func() {
		w.document.opened(file, err, unsaved)
		if trouble != nil {
			w.store.warn(fmt.Errorf("%s: %w", filepath.Base(w.path), trouble))
		}
	})
}

// finish writes the draft first, in case the save fails.
func (w *worker) finish() {
	if len(w.drafts) > 0 {
		w.writeDraft(<-w.drafts)
	}
	if len(w.saves) > 0 {
		w.save(<-w.saves)
	}
}

func (w *worker) save(request saveRequest) {
	now, err := write(w.path, request)
	w.store.do(func() { request.done(now, err) })
}

func write(path string, request saveRequest) (*contents, error) {
	// The watcher may not have seen the latest outside change yet.
	found, err := readContents(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		_ = os.MkdirAll(filepath.Dir(path), 0o777) // if this fails, so does the write
	case err != nil:
		return nil, err
	case !bytes.Equal(found.data, request.over.data):
		return found, ErrConflict
	}
	model := request.over
	if request.asUTF8 {
		model = model.asUTF8()
	}
	data, err := model.encode(request.lines)
	if err != nil {
		return nil, err
	}
	written, err := decode(path, data)
	if err != nil {
		return nil, err
	}
	if len(data) > maxBytes {
		return nil, fmt.Errorf("the text is larger than the editor's limit of %d MiB", maxBytes>>20)
	}
	return written, atomicfile.Write(path, data)
}

func (w *worker) writeDraft(request draftRequest) {
	var err error
	if request.lines == nil {
		err = w.draft.remove()
	} else {
		cursor := request.cursor
		unsaved := draft{Path: w.path, Base: request.base.digest, Line: cursor.Line, Byte: cursor.Byte, Text: strings.Join(request.lines, "\n")}
		if request.base.lines != nil {
			unsaved.BaseText = new(strings.Join(request.base.lines, "\n"))
		}
		err = w.draft.write(unsaved)
	}
	if err != nil && !w.warned {
		err = fmt.Errorf("unsaved edits to %s will not survive quitting, so save them: %w", filepath.Base(w.path), err)
		w.store.do(func() { w.store.warn(err) })
	}
	w.warned = err != nil
}
