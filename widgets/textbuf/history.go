package textbuf

import "strings"

// step is one edit as undo sees it.
type step struct {
	at                Pos
	removed, inserted string
	before, after     Selection
}

type history struct {
	done, undone []step
	// typing tells that the last step is a run of keystrokes that may grow.
	typing bool
}

func (h *history) record(s step, typed bool) {
	if !typed || !h.typing || !h.done[len(h.done)-1].absorb(s) {
		h.done = append(h.done, s)
	}
	h.undone, h.typing = nil, typed
}

// absorb adds the next keystroke to a run, unless it starts a new word or line.
func (s *step) absorb(next step) bool {
	erasing := s.inserted == "" && next.inserted == ""
	switch {
	case strings.Contains(next.inserted+next.removed, "\n"):
		return false
	case next.removed == "" && s.inserted != "" && next.at == s.at.after(s.inserted):
		if next.inserted == " " && !strings.HasSuffix(s.inserted, " ") {
			return false
		}
		s.inserted += next.inserted
	case erasing && next.at.after(next.removed) == s.at:
		s.at, s.removed = next.at, next.removed+s.removed
	case erasing && next.at == s.at:
		s.removed += next.removed
	default:
		return false
	}
	s.after = next.after
	return true
}

// Undo takes back the last step, and reports whether there was one.
func (b *Buffer) Undo() bool {
	s, ok := b.history.move(&b.history.done, &b.history.undone)
	if ok {
		b.apply(Change{From: s.at, OldEnd: s.at.after(s.inserted), Restored: true}, s.removed, s.before)
	}
	return ok
}

// Redo repeats the last step that was undone, and reports whether there was one.
func (b *Buffer) Redo() bool {
	s, ok := b.history.move(&b.history.undone, &b.history.done)
	if ok {
		b.apply(Change{From: s.at, OldEnd: s.at.after(s.removed), Restored: true}, s.inserted, s.after)
	}
	return ok
}

func (h *history) move(from, to *[]step) (step, bool) {
	if len(*from) == 0 {
		return step{}, false
	}
	last := len(*from) - 1
	s := (*from)[last]
	*from, *to, h.typing = (*from)[:last], append(*to, s), false
	return s, true
}
