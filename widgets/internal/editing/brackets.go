package editing

import (
	"strings"

	"botarcade/widgets/textbuf"
)

const (
	opening = "([{"
	closing = ")]}"
	// bracketReach bounds, in lines, the search for a bracket that has no partner.
	bracketReach = 2000
)

// Brackets returns the bracket beside the cursor and its partner, if there are both.
func (e *Editor) Brackets() (near, partner textbuf.Pos, found bool) {
	cursor := e.Cursor()
	code := e.Code(cursor.Line)
	for _, at := range []int{cursor.Byte - 1, cursor.Byte} {
		if at < 0 || at >= len(code) {
			continue
		}
		near = textbuf.Pos{Line: cursor.Line, Byte: at}
		if kind := strings.IndexByte(opening, code[at]); kind >= 0 {
			partner, found = e.unmatched(near, 1, closing, opening)
			return near, partner, found && e.Lines()[partner.Line][partner.Byte] == closing[kind]
		}
		if kind := strings.IndexByte(closing, code[at]); kind >= 0 {
			partner, found = e.enclosing(near)
			return near, partner, found && e.Lines()[partner.Line][partner.Byte] == opening[kind]
		}
	}
	return near, partner, false
}

// enclosing returns the innermost bracket that is open at a place.
func (e *Editor) enclosing(p textbuf.Pos) (textbuf.Pos, bool) {
	return e.unmatched(p, -1, opening, closing)
}

// unmatched walks from a character, which it skips, to the first of wanted that none of others pairs with.
func (e *Editor) unmatched(from textbuf.Pos, direction int, wanted, others string) (textbuf.Pos, bool) {
	depth := 0
	for line := from.Line; line >= max(0, from.Line-bracketReach) && line < min(len(e.Lines()), from.Line+bracketReach); line += direction {
		code, at := e.Code(line), 0
		if line == from.Line {
			at = from.Byte + direction
		} else if direction < 0 {
			at = len(code) - 1
		}
		for ; at >= 0 && at < len(code); at += direction {
			switch {
			case strings.IndexByte(others, code[at]) >= 0:
				depth++
			case strings.IndexByte(wanted, code[at]) < 0:
			case depth == 0:
				return textbuf.Pos{Line: line, Byte: at}, true
			default:
				depth--
			}
		}
	}
	return textbuf.Pos{}, false
}
