package editing

import (
	"strings"

	"botarcade/vm/text"
)

// Kind tells comments and strings from code.
type Kind uint8

// The kinds of a Span.
const (
	Comment Kind = iota + 1
	String
)

// Span is a comment or a string within one line, with its delimiters.
type Span struct {
	From, To int
	Kind     Kind
}

// delimiter describes a comment or a string. One with no close ends with its line.
type delimiter struct {
	open, close        string
	kind               Kind
	multiline, escapes bool
}

// indentStyle decides how lines are indented.
type indentStyle uint8

const (
	plain indentStyle = iota
	assembly
	python
	braces
	lisp
)

type language struct {
	style   indentStyle
	comment string
	indent  string
	// delimiters has the longer of two that start alike first.
	delimiters []delimiter
	openers    string
	multiline  bool
}

func newLanguage(style indentStyle, comment, indent string, delimiters ...delimiter) *language {
	l := &language{style: style, comment: comment, indent: indent, delimiters: append(delimiters, delimiter{open: comment, kind: Comment})}
	for _, d := range l.delimiters {
		l.openers += d.open[:1]
		l.multiline = l.multiline || d.multiline
	}
	return l
}

var (
	doubleQuotes = delimiter{open: `"`, close: `"`, kind: String, escapes: true}
	singleQuotes = delimiter{open: `'`, close: `'`, kind: String, escapes: true}
	blockComment = delimiter{open: "/*", close: "*/", kind: Comment, multiline: true}

	pythonLanguage = newLanguage(python, "#", "    ",
		delimiter{`"""`, `"""`, String, true, true}, delimiter{`'''`, `'''`, String, true, true}, doubleQuotes, singleQuotes)
	javaScript = newLanguage(braces, "//", "  ", blockComment, delimiter{"`", "`", String, true, true}, doubleQuotes, singleQuotes)
	tinyVM     = newLanguage(assembly, "#", "    ")
	contest    = newLanguage(assembly, ";", "    ")

	languages = map[string]*language{
		".star": pythonLanguage, ".py": pythonLanguage,
		".js": javaScript, ".mjs": javaScript, ".cjs": javaScript,
		".go":  newLanguage(braces, "//", "\t", blockComment, delimiter{"`", "`", String, true, false}, doubleQuotes, singleQuotes),
		".asm": tinyVM, ".segment": tinyVM,
		".gcc": contest, ".ghc": contest,
		".lisp": newLanguage(lisp, ";", "  ", delimiter{open: "#|", close: "|#", kind: Comment, multiline: true}, doubleQuotes),
	}
)

func languageOf(file string) *language {
	if l := languages[text.Ext(file)]; l != nil {
		return l
	}
	return &language{indent: "    "}
}

// scan finds a line's spans. open is the delimiter that the line starts inside of, or
// nil, and the same is returned for the next line. found may be nil.
func (l *language) scan(line string, open *delimiter, found func(Span)) *delimiter {
	for at := 0; ; {
		from := at
		if open == nil {
			from, open = l.nextOpener(line, at)
			if open == nil {
				return nil
			}
			at = from + len(open.open)
		}
		end, closed := open.end(line, at)
		if found != nil {
			found(Span{from, end, open.kind})
		}
		if !closed && open.multiline {
			return open
		}
		at, open = end, nil
	}
}

func (l *language) nextOpener(line string, at int) (int, *delimiter) {
	for ; ; at++ {
		skipped := strings.IndexAny(line[at:], l.openers)
		if skipped < 0 {
			return 0, nil
		}
		at += skipped
		for i := range l.delimiters {
			if strings.HasPrefix(line[at:], l.delimiters[i].open) {
				return at, &l.delimiters[i]
			}
		}
	}
}

func (d *delimiter) end(line string, at int) (end int, closed bool) {
	for ; d.close != "" && at < len(line); at++ {
		if d.escapes && line[at] == '\\' {
			at++
		} else if line[at] == d.close[0] && strings.HasPrefix(line[at:], d.close) {
			return at + len(d.close), true
		}
	}
	return len(line), false
}
