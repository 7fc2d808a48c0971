package editing

import (
	"regexp"
	"strings"

	"botarcade/widgets/textbuf"
)

var (
	endsBlock      = regexp.MustCompile(`^\s*(return|pass|break|continue|raise)\b`)
	continuesBlock = regexp.MustCompile(`^\s*(else|elif\b.*|except\b.*|finally)\s*:$`)
	startsBranch   = regexp.MustCompile(`^\s*(if|elif|try|except)\b`)
	isLabel        = regexp.MustCompile(`^(\.label\s+\S+|\S+:)$`)
	lispHead       = regexp.MustCompile(`^([^\s()\[\]]+)(\s+\S)?`)
	lispBodyForm   = regexp.MustCompile(`^(define.*|lambda|let.*|when|unless|case|begin)$`)
)

// unit returns one level of indentation: the file's own, or else the language's.
func (e *Editor) unit() string {
	const searched = 500
	lines := e.Lines()
	for line := 1; line < min(len(lines), searched); line++ {
		indent := indentOf(lines[line])
		if indent == "" || indent == lines[line] || indentOf(lines[line-1]) != "" {
			continue
		}
		above := strings.TrimSpace(e.Code(line - 1))
		if strings.HasSuffix(above, ":") || strings.HasSuffix(above, "{") || isLabel.MatchString(above) {
			return indent
		}
	}
	return e.language.indent
}

// indentAfter returns the indentation for a line that is broken off at a place.
func (e *Editor) indentAfter(p textbuf.Pos) string {
	indent := indentOf(e.Lines()[p.Line][:p.Byte])
	code := strings.TrimRight(e.Code(p.Line)[:p.Byte], " \t")
	switch e.language.style {
	case assembly:
		if isLabel.MatchString(code) {
			return e.unit()
		}
	case lisp:
		return e.lispIndent(p)
	case python, braces:
		if code != "" {
			return e.blockIndent(p, code)
		}
	}
	return indent
}

func (e *Editor) blockIndent(p textbuf.Pos, code string) string {
	last := code[len(code)-1]
	// A statement of several lines is as deep as its first.
	start := textbuf.Pos{Line: p.Line}
	open, inside := e.enclosing(p)
	for {
		outer, found := e.enclosing(start)
		if !found || inside && outer.Compare(open) <= 0 {
			break
		}
		start = textbuf.Pos{Line: outer.Line}
	}
	indent := indentOf(e.Lines()[start.Line])
	switch {
	case inside && open.Line == p.Line && open.Byte == len(code)-1, last == ':' && (!inside || e.language.style == braces):
		return indent + e.unit()
	case inside && open.Line == p.Line && e.language.style == python:
		return strings.Repeat(" ", e.Column(open)+1)
	case !inside && e.language.style == python && endsBlock.MatchString(e.Code(start.Line)):
		return strings.TrimSuffix(indent, e.unit())
	}
	return indent
}

// lispIndent puts a body two columns in, and an argument under the first one.
func (e *Editor) lispIndent(p textbuf.Pos) string {
	open, inside := e.enclosing(p)
	if !inside {
		return ""
	}
	form := e.Code(open.Line)
	if open.Line == p.Line {
		form = form[:p.Byte]
	}
	column := e.Column(open) + 1
	switch head := lispHead.FindStringSubmatch(form[open.Byte+1:]); {
	case head == nil:
	case lispBodyForm.MatchString(head[1]):
		column++
	case head[2] != "":
		column += Width(head[0]) - 1
	}
	return strings.Repeat(" ", column)
}

// indentOfTyped returns where a line belongs that has just become "else:" or a closing bracket.
func (e *Editor) indentOfTyped(line int) (indent string, known bool) {
	code, style := e.Code(line), e.language.style
	own, typed := indentOf(code), strings.TrimSpace(code)
	if (style == python || style == braces) && len(typed) == 1 && strings.Contains(closing, typed) {
		open, found := e.enclosing(textbuf.Pos{Line: line})
		return indentOf(e.Lines()[open.Line]), found
	}
	if style != python || !continuesBlock.MatchString(code) {
		return "", false
	}
	// Only a line that still stands in the block above it is moved, and only out of that block.
	for above := line - 1; above >= 0; above-- {
		other := e.Code(above)
		_, continued := e.enclosing(textbuf.Pos{Line: above})
		switch depth := len(indentOf(other)); {
		case depth == len(other), continued:
		case depth > len(own), depth == len(own) && startsBranch.MatchString(other):
			return "", false
		case depth < len(own):
			return indentOf(other), startsBranch.MatchString(other)
		}
	}
	return "", false
}
