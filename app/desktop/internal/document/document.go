package document

import (
	"bytes"
	"errors"
	"io/fs"
	"slices"
	"strings"

	"botarcade/app/internal/diff"
	"botarcade/widgets/textbuf"
)

// ErrConflict refuses a save that would overwrite an outside change.
var ErrConflict = errors.New("the file was changed by another program")

// Document is one file and the text that is edited from it.
type Document struct {
	Path string
	// Buffer is nil until the file has been read, and for a file that is not text.
	Buffer *textbuf.Buffer

	store  *Store
	worker *worker
	// saved is the version of the file that the buffer's edits start from.
	saved *contents
	// base is saved, or an earlier version that a draft started from.
	base base
	// outside is a version that another program wrote while there were unsaved edits.
	outside  *contents
	readErr  error
	modified bool
	saving   bool
	// waiting holds the saves that were asked for during another.
	waiting []func()
	// replacement is a text that waits for the first reading of the file.
	replacement *contents
}

// Modified reports whether the buffer differs from what was last saved or read.
func (d *Document) Modified() bool { return d.modified }

// Err tells why the file could not be read the last time. The buffer keeps its text.
func (d *Document) Err() error { return d.readErr }

// Conflict returns the file's text, if another program changed it while there were unsaved edits.
func (d *Document) Conflict() (outside string, exists bool) {
	if d.outside == nil {
		return "", false
	}
	return strings.Join(d.outside.lines, "\n"), true
}

// KeepEdits ends a conflict in favour of the buffer, so that the next save replaces the file.
func (d *Document) KeepEdits() {
	if d.outside != nil {
		d.setSaved(d.outside)
		d.changed()
	}
}

// Merged returns the text with both the unsaved edits and the outside change of a conflict, if they do not clash.
func (d *Document) Merged() (text string, ok bool) {
	if d.outside == nil || d.base.lines == nil {
		return "", false
	}
	lines, ok := diff.Merge(d.base.lines, d.Buffer.Lines(), d.outside.lines)
	return strings.Join(lines, "\n"), ok
}

// KeepBoth ends a conflict with the text of Merged, if there is one.
func (d *Document) KeepBoth() {
	if text, ok := d.Merged(); ok {
		d.setSaved(d.outside)
		d.Buffer.SetText(text)
		d.changed()
	}
}

// Revert takes the text of the file, which also ends a conflict. Undo brings the edits back.
func (d *Document) Revert() {
	if d.outside != nil {
		d.setSaved(d.outside)
	}
	d.Buffer.SetText(strings.Join(d.saved.lines, "\n"))
	d.changed()
}

// Replace puts another version of the file in the buffer, as an edit that can be undone.
func (d *Document) Replace(data []byte) (err error) {
	d.replacement, err = decode(d.Path, data)
	d.applyReplacement()
	return err
}

func (d *Document) applyReplacement() {
	if d.replacement == nil || d.Buffer == nil && d.readErr == nil {
		return
	}
	text := strings.Join(d.replacement.lines, "\n")
	d.replacement = nil
	if d.Buffer == nil {
		d.opened(nil, d.readErr, &draft{Text: text})
	} else {
		d.Buffer.SetText(text)
	}
}

// Save writes the buffer to the file in the background, and then calls done.
// Its error may be ErrConflict or an *EncodingError. The buffer is left as it is.
func (d *Document) Save(done func(error)) { d.save(false, done) }

// SaveAsUTF8 is Save, but changes the file's encoding.
func (d *Document) SaveAsUTF8(done func(error)) { d.save(true, done) }

func (d *Document) save(asUTF8 bool, done func(error)) {
	switch {
	case d.saving:
		d.waiting = append(d.waiting, func() { d.save(asUTF8, done) })
		return
	case d.outside != nil:
		done(ErrConflict)
		return
	}
	d.saving = true
	d.worker.saves <- saveRequest{d.saved, slices.Clone(d.Buffer.Lines()), asUTF8, func(now *contents, err error) {
		d.saving = false
		if err == nil {
			d.readErr = nil
			d.setSaved(now)
		} else if errors.Is(err, ErrConflict) {
			d.outside = now
		}
		d.changed()
		done(err)
		waiting := d.waiting
		d.waiting = nil
		for _, save := range waiting {
			save()
		}
	}}
}

func (d *Document) setSaved(c *contents) {
	d.saved, d.base, d.outside = c, base{digest(c.data), c.lines}, nil
}

// opened takes the first reading of the file, and the draft that an earlier run left.
func (d *Document) opened(file *contents, err error, unsaved *draft) {
	defer d.applyReplacement()
	if unsaved == nil {
		d.reread(file, err)
		return
	}
	d.readErr = err
	if file == nil {
		file = &contents{lines: []string{""}, stored: []string{""}, ends: []string{""}, usualEnd: "\n"}
	}
	d.setSaved(file)
	// The draft goes in as an edit, so that undo leads back to the file.
	buffer := textbuf.New(strings.Join(file.lines, "\n"))
	buffer.SetText(unsaved.Text)
	buffer.Select(textbuf.At(textbuf.Pos{Line: unsaved.Line, Byte: unsaved.Byte}))
	switch from := unsaved.base(); {
	case err != nil:
		d.base = from // the file may come back
	case from.digest != d.base.digest && !slices.Equal(from.lines, file.lines):
		d.base, d.outside = from, file
	}
	d.setBuffer(buffer)
}

func (d *Document) setBuffer(buffer *textbuf.Buffer) {
	d.Buffer = buffer
	buffer.Observe(func(textbuf.Change) { d.changed() })
	d.changed()
}

// reread takes what the file holds after a change.
func (d *Document) reread(file *contents, err error) {
	d.readErr = err
	switch {
	case errors.Is(err, fs.ErrNotExist):
		d.outside = nil // there is nothing left to overwrite
	case err != nil:
	case d.Buffer == nil:
		d.setSaved(file)
		d.setBuffer(textbuf.New(strings.Join(file.lines, "\n")))
		return
	case digest(file.data) == d.base.digest:
		d.setSaved(file)
	case !d.modified:
		d.setSaved(file)
		d.Buffer.SetText(strings.Join(file.lines, "\n"))
	case d.outside == nil && slices.Equal(file.lines, d.saved.lines): // only its form has changed
		d.setSaved(file)
	case d.outside == nil || !bytes.Equal(file.data, d.outside.data):
		d.outside = file
	}
	d.changed()
}

func (d *Document) changed() {
	if d.Buffer != nil {
		if d.outside != nil && slices.Equal(d.Buffer.Lines(), d.outside.lines) {
			d.setSaved(d.outside)
		}
		d.modified = d.outside != nil || !slices.Equal(d.Buffer.Lines(), d.saved.lines)
		d.storeDraft()
	}
	for _, changed := range d.store.observers {
		changed(d)
	}
}

func (d *Document) storeDraft() {
	if d.Buffer == nil {
		return
	}
	var request draftRequest
	if d.modified {
		request = draftRequest{slices.Clone(d.Buffer.Lines()), d.base, d.Buffer.Selection().Cursor}
	}
	d.worker.setDraft(request)
}
