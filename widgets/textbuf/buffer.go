// Package textbuf holds a text that is being edited: its lines, its selection
// and its undo history. It knows nothing of Fyne or of files.
package textbuf

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"
)

// Pos is a place between two characters. Both fields count from 0.
type Pos struct{ Line, Byte int }

// Compare orders two places as cmp.Compare does.
func (p Pos) Compare(other Pos) int {
	return cmp.Or(cmp.Compare(p.Line, other.Line), cmp.Compare(p.Byte, other.Byte))
}

// after returns where a text ends if it starts at p.
func (p Pos) after(text string) Pos {
	if last := strings.LastIndexByte(text, '\n'); last >= 0 {
		return Pos{p.Line + strings.Count(text, "\n"), len(text) - last - 1}
	}
	return Pos{p.Line, p.Byte + len(text)}
}

// Selection runs from its anchor to the cursor, in either direction. It may be empty.
type Selection struct{ Anchor, Cursor Pos }

// At returns the empty selection at a place.
func At(p Pos) Selection { return Selection{p, p} }

// Range returns the selection's ends in the order of the text.
func (s Selection) Range() (from, to Pos) {
	if s.Anchor.Compare(s.Cursor) > 0 {
		return s.Cursor, s.Anchor
	}
	return s.Anchor, s.Cursor
}

// Empty reports whether nothing is selected.
func (s Selection) Empty() bool { return s.Anchor == s.Cursor }

// Change tells that the text from From to OldEnd was replaced by one that ends at NewEnd.
type Change struct {
	From, OldEnd, NewEnd Pos
	// Restored is set for undo and redo.
	Restored bool
}

// Buffer is a text with "\n" between its lines. It always has a line, which may be empty.
type Buffer struct {
	lines     []string
	selection Selection
	history   history
	observers []*func(Change)
	version   int
}

// New returns a buffer with the cursor at its start.
func New(text string) *Buffer { return &Buffer{lines: strings.Split(text, "\n")} }

// Lines returns the lines, which must not be changed and hold until the next edit.
func (b *Buffer) Lines() []string { return b.lines }

// Text returns the whole text.
func (b *Buffer) Text() string { return strings.Join(b.lines, "\n") }

// Version changes with every edit, undo and redo.
func (b *Buffer) Version() int { return b.version }

// End returns the place after the last character.
func (b *Buffer) End() Pos {
	last := len(b.lines) - 1
	return Pos{last, len(b.lines[last])}
}

// Clamp returns the nearest place that exists.
func (b *Buffer) Clamp(p Pos) Pos {
	switch {
	case p.Line < 0:
		return Pos{}
	case p.Line >= len(b.lines):
		return b.End()
	}
	line := b.lines[p.Line]
	p.Byte = max(0, min(p.Byte, len(line)))
	for p.Byte > 0 && p.Byte < len(line) && !utf8.RuneStart(line[p.Byte]) {
		p.Byte--
	}
	return p
}

// Slice returns the text between two places that exist and are in order.
func (b *Buffer) Slice(from, to Pos) string {
	if from.Line == to.Line {
		return b.lines[from.Line][from.Byte:to.Byte]
	}
	lines := slices.Clone(b.lines[from.Line : to.Line+1])
	lines[0], lines[len(lines)-1] = lines[0][from.Byte:], lines[len(lines)-1][:to.Byte]
	return strings.Join(lines, "\n")
}

// Selection returns the selection.
func (b *Buffer) Selection() Selection { return b.selection }

// Select sets the selection. What is typed next is undone separately from what came before.
func (b *Buffer) Select(s Selection) {
	b.selection = Selection{b.Clamp(s.Anchor), b.Clamp(s.Cursor)}
	b.history.typing = false
}

// Observe has changed called after each change of the text, until stop is called.
func (b *Buffer) Observe(changed func(Change)) (stop func()) {
	b.observers = append(b.observers, &changed)
	return func() {
		b.observers = slices.DeleteFunc(slices.Clone(b.observers), func(each *func(Change)) bool { return each == &changed })
	}
}

// Replace puts text in place of a range, as one step of undo, and leaves the cursor after it.
func (b *Buffer) Replace(old Selection, text string) { b.edit(old, text, nil, false) }

// ReplaceAndSelect is Replace, with the selection that it leaves and that redo brings back.
func (b *Buffer) ReplaceAndSelect(old Selection, text string, then Selection) {
	b.edit(old, text, &then, false)
}

// Type is Replace for one keystroke. A word that is typed or erased key by key is undone at once.
func (b *Buffer) Type(old Selection, text string) { b.edit(old, text, nil, true) }

// SetText replaces the lines that differ from text, as one step of undo. The cursor keeps to its line.
func (b *Buffer) SetText(text string) {
	lines := strings.Split(text, "\n")
	moved := MatchLines(b.lines, lines)
	cursor := b.selection.Cursor
	for cursor.Line > 0 && moved[cursor.Line] < 0 {
		cursor.Line--
	}
	cursor.Line = max(0, moved[cursor.Line])

	// One line is always left to replace, so that the range has a line end on neither side.
	most := min(len(lines), len(b.lines)) - 1
	head, tail := 0, 0
	for head < most && lines[head] == b.lines[head] {
		head++
	}
	for head+tail < most && lines[len(lines)-1-tail] == b.lines[len(b.lines)-1-tail] {
		tail++
	}
	last := len(b.lines) - 1 - tail
	old := Selection{Pos{head, 0}, Pos{last, len(b.lines[last])}}
	b.ReplaceAndSelect(old, strings.Join(lines[head:len(lines)-tail], "\n"), At(cursor))
}

func (b *Buffer) edit(old Selection, text string, then *Selection, typed bool) {
	from, to := Selection{b.Clamp(old.Anchor), b.Clamp(old.Cursor)}.Range()
	s := step{at: from, removed: b.Slice(from, to), inserted: text, before: b.selection, after: At(from.after(text))}
	if then != nil {
		s.after = *then
	}
	if s.removed == s.inserted {
		b.Select(s.after)
		return
	}
	b.history.record(s, typed)
	b.apply(Change{From: from, OldEnd: to}, text, s.after)
}

func (b *Buffer) apply(change Change, text string, then Selection) {
	from, to := change.From, change.OldEnd
	lines := strings.Split(text, "\n")
	lines[0] = b.lines[from.Line][:from.Byte] + lines[0]
	lines[len(lines)-1] += b.lines[to.Line][to.Byte:]
	b.lines = slices.Replace(b.lines, from.Line, to.Line+1, lines...)
	b.selection = Selection{b.Clamp(then.Anchor), b.Clamp(then.Cursor)}
	b.version++
	change.NewEnd = from.after(text)
	for _, changed := range b.observers {
		(*changed)(change)
	}
}
