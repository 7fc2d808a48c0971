package editing

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"botarcade/widgets/textbuf"
)

const tabWidth = 4

// Advance returns the column after a character that starts at a column.
func Advance(column int, char rune) int {
	switch {
	case char == '\t':
		return column + tabWidth - column%tabWidth
	case combines(char):
		return column
	}
	return column + 1
}

// combines reports whether a character is an accent on the one before it.
func combines(char rune) bool {
	return char >= utf8.RuneSelf && unicode.In(char, unicode.Mn, unicode.Me)
}

// Width returns how many columns the start of a line takes.
func Width(text string) (columns int) {
	for _, char := range text {
		columns = Advance(columns, char)
	}
	return columns
}

// Column returns the column of a place, from 0.
func (e *Editor) Column(p textbuf.Pos) int { return Width(e.Lines()[p.Line][:p.Byte]) }

// Nearest returns the place that is closest to a column of a line.
func (e *Editor) Nearest(line int, column float32) textbuf.Pos {
	if line < 0 || line >= len(e.Lines()) {
		return e.Clamp(textbuf.Pos{Line: line})
	}
	left := 0
	for at, char := range e.Lines()[line] {
		right := Advance(left, char)
		if right > left && column < float32(left+right)/2 {
			return textbuf.Pos{Line: line, Byte: at}
		}
		left = right
	}
	return e.LineEnd(line)
}

// LineEnd returns the end of a line.
func (e *Editor) LineEnd(line int) textbuf.Pos {
	return textbuf.Pos{Line: line, Byte: len(e.Lines()[line])}
}

// MoveTo moves the cursor, and with extend selects up to there.
func (e *Editor) MoveTo(p textbuf.Pos, extend bool) {
	next := textbuf.At(p)
	if extend {
		next.Anchor = e.Selection().Anchor
	}
	e.Select(next)
	e.goalAt = textbuf.Pos{Line: -1}
}

// MoveLines moves down, or up, and comes back to its column after a shorter line.
func (e *Editor) MoveLines(by int, extend bool) {
	if e.Cursor() != e.goalAt {
		e.goal = e.Column(e.Cursor())
	}
	e.MoveTo(e.Nearest(e.Cursor().Line+by, float32(e.goal)), extend)
	e.goalAt = e.Cursor()
}

// Before returns the place one character back.
func (e *Editor) Before(p textbuf.Pos) textbuf.Pos {
	if p.Byte == 0 && p.Line > 0 {
		return e.LineEnd(p.Line - 1)
	}
	rest := strings.TrimRightFunc(e.Lines()[p.Line][:p.Byte], combines)
	_, size := utf8.DecodeLastRuneInString(rest)
	return textbuf.Pos{Line: p.Line, Byte: len(rest) - size}
}

// After returns the place one character on.
func (e *Editor) After(p textbuf.Pos) textbuf.Pos {
	line := e.Lines()[p.Line]
	if p.Byte == len(line) {
		return e.Clamp(textbuf.Pos{Line: p.Line + 1})
	}
	_, size := utf8.DecodeRuneInString(line[p.Byte:])
	return textbuf.Pos{Line: p.Line, Byte: len(line) - len(strings.TrimLeftFunc(line[p.Byte+size:], combines))}
}

// Home returns the start of the line's text or, from there, the start of the line.
func (e *Editor) Home() textbuf.Pos {
	p := e.Cursor()
	if indent := len(indentOf(e.Lines()[p.Line])); p.Byte != indent {
		return textbuf.Pos{Line: p.Line, Byte: indent}
	}
	return textbuf.Pos{Line: p.Line}
}

func (e *Editor) inWord(char rune) bool {
	return char == '_' || unicode.IsLetter(char) || unicode.IsDigit(char) || combines(char) ||
		e.language.style == lisp && strings.ContainsRune("-?!*<>=+/", char)
}

// alike returns a test for the characters that make a run with char: a word, spaces or punctuation.
func (e *Editor) alike(char rune) func(rune) bool {
	return func(other rune) bool {
		return e.inWord(other) == e.inWord(char) && unicode.IsSpace(other) == unicode.IsSpace(char)
	}
}

// WordBefore returns the start of the word before a place.
func (e *Editor) WordBefore(p textbuf.Pos) textbuf.Pos {
	if p.Byte == 0 {
		return e.Before(p)
	}
	rest := strings.TrimRightFunc(e.Lines()[p.Line][:p.Byte], unicode.IsSpace)
	last, _ := utf8.DecodeLastRuneInString(rest)
	return textbuf.Pos{Line: p.Line, Byte: len(strings.TrimRightFunc(rest, e.alike(last)))}
}

// WordAfter returns the end of the word after a place.
func (e *Editor) WordAfter(p textbuf.Pos) textbuf.Pos {
	line := e.Lines()[p.Line]
	if p.Byte == len(line) {
		return e.After(p)
	}
	rest := strings.TrimLeftFunc(line[p.Byte:], unicode.IsSpace)
	first, _ := utf8.DecodeRuneInString(rest)
	return textbuf.Pos{Line: p.Line, Byte: len(line) - len(strings.TrimLeftFunc(rest, e.alike(first)))}
}

// WordAt returns the word, or else the run of spaces or punctuation, at a place.
func (e *Editor) WordAt(p textbuf.Pos) textbuf.Selection {
	line := e.Lines()[p.Line]
	char, _ := utf8.DecodeRuneInString(line[p.Byte:])
	if last, _ := utf8.DecodeLastRuneInString(line[:p.Byte]); p.Byte == len(line) || e.inWord(last) {
		char = last
	}
	return e.run(p, e.alike(char), e.alike(char))
}

// NameAt returns the name at a place with the names that lead to it, such as chip.mine. It may be empty.
func (e *Editor) NameAt(p textbuf.Pos) textbuf.Selection {
	return e.run(p, e.inName, e.inWord)
}

func (e *Editor) inName(char rune) bool {
	return e.inWord(char) || char == '.' && e.language.style != lisp
}

func (e *Editor) run(p textbuf.Pos, before, after func(rune) bool) textbuf.Selection {
	line := e.Lines()[p.Line]
	return textbuf.Selection{
		Anchor: textbuf.Pos{Line: p.Line, Byte: len(strings.TrimRightFunc(line[:p.Byte], before))},
		Cursor: textbuf.Pos{Line: p.Line, Byte: len(line) - len(strings.TrimLeftFunc(line[p.Byte:], after))},
	}
}

// LineAt returns a whole line with its line end.
func (e *Editor) LineAt(p textbuf.Pos) textbuf.Selection {
	return textbuf.Selection{Anchor: textbuf.Pos{Line: p.Line}, Cursor: e.Clamp(textbuf.Pos{Line: p.Line + 1})}
}

// InCode reports whether the character before a place is neither in a comment nor in a string.
func (e *Editor) InCode(p textbuf.Pos) bool {
	for _, span := range e.Spans(p.Line) {
		if span.From < p.Byte && p.Byte <= span.To {
			return false
		}
	}
	return true
}

// NamesNear returns the names that the code around the cursor uses, with repeats.
func (e *Editor) NamesNear() []string {
	const reach = 500
	var names []string
	for line := max(0, e.Cursor().Line-reach); line < min(len(e.Lines()), e.Cursor().Line+reach); line++ {
		names = append(names, strings.FieldsFunc(e.Code(line), func(char rune) bool { return !e.inWord(char) })...)
	}
	return names
}
