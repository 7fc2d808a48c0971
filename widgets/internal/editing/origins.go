package editing

import (
	"slices"
	"strings"

	"botarcade/widgets/textbuf"
)

// Origins tells which line of an earlier text each line of a buffer was, so that
// marks on the earlier text move with edits. Plain typing is followed exactly;
// after anything else the two texts are compared.
type Origins struct {
	buffer  *textbuf.Buffer
	earlier []string
	// lines is nil when it has to be worked out again. A new line has -1.
	lines []int
}

// NewOrigins follows a buffer from an earlier text. Its owner passes it each change of the buffer.
func NewOrigins(buffer *textbuf.Buffer, earlier string) *Origins {
	return &Origins{buffer: buffer, earlier: trimmed(strings.Split(earlier, "\n"))}
}

func trimmed(lines []string) []string {
	out := make([]string, len(lines))
	for i, line := range lines {
		out[i] = strings.TrimSpace(line)
	}
	return out
}

// Changed follows a change.
func (o *Origins) Changed(c textbuf.Change) {
	removed, added := c.OldEnd.Line-c.From.Line, c.NewEnd.Line-c.From.Line
	if o.lines == nil || removed+added == 0 {
		return
	}
	if c.Restored || removed > 0 && added > 0 {
		o.lines = nil
		return
	}
	next := slices.Repeat([]int{-1}, added+1)
	lines := o.buffer.Lines()
	// The mark stays with the text before the change, unless all its text is after it.
	if strings.TrimSpace(lines[c.From.Line][:c.From.Byte]) == "" && (removed > 0 || c.NewEnd.Byte < len(lines[c.NewEnd.Line])) {
		next[added] = o.lines[c.OldEnd.Line]
	} else {
		next[0] = o.lines[c.From.Line]
	}
	o.lines = slices.Replace(o.lines, c.From.Line, c.OldEnd.Line+1, next...)
}

func (o *Origins) all() []int {
	if o.lines == nil {
		o.lines = textbuf.MatchLines(trimmed(o.buffer.Lines()), o.earlier)
	}
	return o.lines
}

// Of returns the earlier line that a line was, or -1 for a new one.
func (o *Origins) Of(line int) int { return o.all()[line] }

// From is Of, but for a new line it takes the next that is not.
func (o *Origins) From(line int) int {
	for _, origin := range o.all()[line:] {
		if origin >= 0 {
			return origin
		}
	}
	return len(o.earlier) - 1
}

// Now returns where an earlier line is or, if it was deleted, the line after it.
func (o *Origins) Now(earlier int) int {
	if line := slices.IndexFunc(o.all(), func(origin int) bool { return origin >= earlier }); line >= 0 {
		return line
	}
	return len(o.lines) - 1
}
