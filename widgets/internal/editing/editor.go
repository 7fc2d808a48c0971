// Package editing is what the keys of a code editor do to a buffer: moves,
// indentation, comments and brackets, for each language that a bot can be in.
package editing

import (
	"strings"

	"botarcade/widgets/textbuf"
)

// Editor is a buffer in a language.
type Editor struct {
	*textbuf.Buffer
	language *language
	// open holds, for the first lines, the comment or string that each starts inside of.
	open []*delimiter
	// goal is the column that a run of moves up and down aims for, and goalAt where the last one ended.
	goal   int
	goalAt textbuf.Pos
}

// New returns an editor for the language of a file's name. Its owner passes it each change of the buffer.
func New(buffer *textbuf.Buffer, file string) *Editor {
	return &Editor{Buffer: buffer, language: languageOf(file), open: []*delimiter{nil}}
}

// Changed forgets what a change has outdated.
func (e *Editor) Changed(change textbuf.Change) {
	e.open = e.open[:min(len(e.open), change.From.Line+1)]
	e.goalAt = textbuf.Pos{Line: -1}
}

// Cursor returns the moving end of the selection.
func (e *Editor) Cursor() textbuf.Pos { return e.Selection().Cursor }

func (e *Editor) openAt(line int) *delimiter {
	if !e.language.multiline {
		return nil
	}
	for last := len(e.open) - 1; last < line; last++ {
		e.open = append(e.open, e.language.scan(e.Lines()[last], e.open[last], nil))
	}
	return e.open[line]
}

// Spans returns the comments and strings of a line.
func (e *Editor) Spans(line int) []Span {
	var spans []Span
	e.language.scan(e.Lines()[line], e.openAt(line), func(span Span) { spans = append(spans, span) })
	return spans
}

// Code returns a line with spaces in place of its comments, and quotes in place of its strings.
func (e *Editor) Code(line int) string {
	spans := e.Spans(line)
	if len(spans) == 0 {
		return e.Lines()[line]
	}
	code := []byte(e.Lines()[line])
	for _, span := range spans {
		filler := byte(' ')
		if span.Kind == String {
			filler = '"'
		}
		for i := span.From; i < span.To; i++ {
			code[i] = filler
		}
	}
	return string(code)
}

// FirstCode returns where a newcomer to the file would start: the first line
// that is not a comment, a docstring or an import.
func (e *Editor) FirstCode() textbuf.Pos {
	for line := range e.Lines() {
		code := e.Code(line)
		words := strings.Fields(strings.Trim(code, `"; ()`))
		if len(words) == 0 || strings.Contains(code, "require(") {
			continue
		}
		if first := words[0]; first != "import" && first != "from" && first != "package" {
			return textbuf.Pos{Line: line, Byte: len(indentOf(code))}
		}
	}
	return textbuf.Pos{}
}

func indentOf(line string) string { return line[:len(line)-len(strings.TrimLeft(line, " \t"))] }
