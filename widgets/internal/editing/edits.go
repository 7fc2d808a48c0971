package editing

import (
	"slices"
	"strings"

	"botarcade/widgets/textbuf"
)

// TypeRune types one character.
func (e *Editor) TypeRune(char rune) {
	e.Type(e.Selection(), string(char))
	if !strings.ContainsRune(":"+closing, char) || !e.InCode(e.Cursor()) {
		return
	}
	cursor := e.Cursor()
	if indent, known := e.indentOfTyped(cursor.Line); known {
		e.Replace(textbuf.Selection{Anchor: textbuf.Pos{Line: cursor.Line}, Cursor: cursor},
			indent+strings.TrimLeft(e.Lines()[cursor.Line][:cursor.Byte], " \t"))
	}
}

var pasteCleaner = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x00", "")

// Paste puts text from elsewhere in place of the selection.
func (e *Editor) Paste(text string) {
	e.Replace(e.Selection(), pasteCleaner.Replace(strings.ToValidUTF8(text, "\ufffd")))
}

// BreakLine starts a new line at the indentation that the code calls for.
func (e *Editor) BreakLine() {
	from, to := e.Selection().Range()
	if from.Byte == 0 || e.language.style == plain { // in a map, spaces are squares
		e.Type(e.Selection(), "\n")
		return
	}
	line := e.Lines()[from.Line]
	before, indent := strings.TrimRight(line[:from.Byte], " \t"), e.indentAfter(from)
	if before == "" {
		indent = line[:from.Byte]
	} else {
		to.Byte += len(indentOf(e.Lines()[to.Line][to.Byte:]))
	}
	from.Byte = len(before)
	text, rest := "\n"+indent, e.Lines()[to.Line][to.Byte:]
	// Between a pair of brackets, the closing one gets a line of its own.
	if e.language.style != lisp && before != "" && rest != "" && strings.Contains("() [] {}", before[len(before)-1:]+rest[:1]) {
		text += "\n" + indentOf(line)
	}
	e.ReplaceAndSelect(textbuf.Selection{Anchor: from, Cursor: to}, text, textbuf.At(textbuf.Pos{Line: from.Line + 1, Byte: len(indent)}))
}

// Erase deletes the selection, or else up to a place.
func (e *Editor) Erase(upTo textbuf.Pos) {
	if e.Selection().Empty() {
		e.Type(textbuf.Selection{Anchor: e.Cursor(), Cursor: upTo}, "")
	} else {
		e.Replace(e.Selection(), "")
	}
}

// Backspace erases a character or, within the indentation, one level of it.
func (e *Editor) Backspace() {
	cursor := e.Cursor()
	upTo := e.Before(cursor)
	if cursor.Byte > 0 && e.language.style != plain && strings.Trim(e.Lines()[cursor.Line][:cursor.Byte], " ") == "" {
		upTo.Byte -= upTo.Byte % len(e.unit())
	}
	e.Erase(upTo)
}

// Tab indents the selected lines, or else fills up to the next stop.
func (e *Editor) Tab() {
	if !e.Selection().Empty() {
		e.Indent()
		return
	}
	unit := e.unit()
	e.Type(e.Selection(), unit[e.Column(e.Cursor())%len(unit):])
}

// Indent moves the selected lines one level in.
func (e *Editor) Indent() {
	unit := e.unit()
	e.editLines(func(line string) (int, int, string) { return 0, 0, unit })
}

// Outdent moves the selected lines one level out.
func (e *Editor) Outdent() {
	width := Width(e.unit())
	e.editLines(func(line string) (int, int, string) {
		indent, cut := indentOf(line), 0
		for cut < len(indent) && Width(indent[:cut]) < width {
			cut++
		}
		return 0, cut, ""
	})
}

// ToggleComment comments the selected lines out or, if they all are, back in.
func (e *Editor) ToggleComment() {
	sign := e.language.comment
	if sign == "" {
		return
	}
	first, last := e.selectedLines()
	commented, margin := true, -1
	for _, line := range e.Lines()[first : last+1] {
		if indent := len(indentOf(line)); indent < len(line) {
			commented = commented && strings.HasPrefix(line[indent:], sign)
			if margin < 0 || indent < margin {
				margin = indent
			}
		}
	}
	e.editLines(func(line string) (int, int, string) {
		indent := len(indentOf(line))
		switch {
		case margin < 0:
			return indent, indent, sign + " "
		case !commented:
			return margin, margin, sign + " "
		}
		rest := strings.TrimPrefix(line[indent:], sign)
		if e.language.style == lisp {
			rest = strings.TrimLeft(rest, sign)
		}
		return indent, len(line) - len(strings.TrimPrefix(rest, " ")), ""
	})
}

// selectedLines leaves out a last line of which nothing is selected.
func (e *Editor) selectedLines() (first, last int) {
	from, to := e.Selection().Range()
	if to.Line > from.Line && to.Byte == 0 {
		to.Line--
	}
	return from.Line, to.Line
}

// editLines replaces a part of each selected line, as one step, and keeps the
// selection on the same text. In a block it leaves blank lines alone.
func (e *Editor) editLines(edit func(line string) (from, to int, text string)) {
	first, last := e.selectedLines()
	lines, selection := slices.Clone(e.Lines()[first:last+1]), e.Selection()
	blockSelected := !selection.Empty()
	for i, line := range lines {
		if len(lines) > 1 && indentOf(line) == line {
			continue
		}
		from, to, text := edit(line)
		lines[i] = line[:from] + text + line[to:]
		for _, end := range []*textbuf.Pos{&selection.Anchor, &selection.Cursor} {
			if end.Line == first+i && end.Byte >= from && (end.Byte > 0 || !blockSelected) {
				end.Byte = max(end.Byte, to) - to + from + len(text)
			}
		}
	}
	e.ReplaceAndSelect(textbuf.Selection{Anchor: textbuf.Pos{Line: first}, Cursor: e.LineEnd(last)}, strings.Join(lines, "\n"), selection)
}
