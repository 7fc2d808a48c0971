package tuning

import (
	"iter"
	"strings"

	"botarcade/vm/text"
)

// language is as much of a syntax as it takes to tell code, strings and comments apart.
type language struct {
	// comments start one that ends with the line, the usual sign first.
	comments []string
	// blockComment is empty, or the signs that open and close one.
	blockComment [2]string
	// quotes delimit a string on one line, and longQuotes one that may span lines.
	quotes     string
	longQuotes []string
	// spaced tells that a minus is no operator: it belongs to a name or a number.
	spaced bool
}

var (
	python     = language{comments: []string{"#"}, quotes: `"'`, longQuotes: []string{`"""`, `'''`}}
	braces     = language{comments: []string{"//"}, blockComment: [2]string{"/*", "*/"}, quotes: `"'`, longQuotes: []string{"`"}}
	lisp       = language{comments: []string{";"}, blockComment: [2]string{"#|", "|#"}, quotes: `"`, spaced: true}
	tinyVM     = language{comments: []string{"#"}, spaced: true}
	contestCPU = language{comments: []string{";"}, spaced: true}
	// anyScript is for executable scripts, whose language may be unknown.
	anyScript = language{comments: []string{"#", "//", "--", ";", "%"}, quotes: `"'`}
)

var languages = map[string]language{
	".star": python, ".py": python, ".js": braces, ".mjs": braces, ".cjs": braces, ".go": braces,
	".lisp": lisp, ".asm": tinyVM, ".gcc": contestCPU, ".ghc": contestCPU,
}

// languageOf goes by the extension, or else by the interpreter in the first line.
func languageOf(name, source string) (lang language, known bool) {
	lang, known = languages[text.Ext(name)]
	if known {
		return lang, true
	}
	switch first, _, _ := strings.Cut(source, "\n"); {
	case strings.HasPrefix(first, "#!") && strings.Contains(first, "python"):
		return python, true
	case strings.HasPrefix(first, "#!") && strings.Contains(first, "node"):
		return braces, true
	}
	return anyScript, false
}

// comment is the first line of a comment, with the code before it on that line.
type comment struct {
	line, start int // start is the offset of the line in the source
	// code has the line up to the comment, with other comments blanked. In bare, strings are blanked too.
	code, bare string
	text       string
}

// commentsIn yields a source's comments. In an unknown language a sign may as well be
// an operator, so there it counts only at the start of a line or before the word "tune".
func (l language) commentsIn(source string, known bool) iter.Seq[comment] {
	return func(yield func(comment) bool) {
		s := scanner{language: l, known: known}
		number, start := 0, 0
		for line := range strings.Lines(source) {
			number++
			for _, c := range s.scanLine(strings.TrimSuffix(line, "\n")) {
				c.line, c.start = number, start
				if !yield(c) {
					return
				}
			}
			start += len(line)
		}
	}
}

type scanner struct {
	language
	known bool
	// closer ends the string or the block comment that is open.
	closer string
}

// scanLine returns the comments that mention tuning.
func (s *scanner) scanLine(line string) (found []comment) {
	code, bare := []byte(line), []byte(line)
	note := func(at int, text string) {
		if keyword.MatchString(text) && len(found) < maxMarks {
			found = append(found, comment{code: string(code[:at]), bare: string(bare[:at]), text: text})
		}
	}
	for at := 0; at < len(line); {
		rest, size := line[at:], 1
		inComment, inString := s.closer != "" && s.closer == s.blockComment[1], s.closer != ""
		switch {
		case inString && strings.HasPrefix(rest, s.closer):
			size, s.closer = len(s.closer), ""
		case inString:
			if rest[0] == '\\' && !inComment && s.closer != "`" {
				size = min(2, len(rest))
			}
		case s.blockComment[0] != "" && strings.HasPrefix(rest, s.blockComment[0]):
			size, s.closer, inComment = len(s.blockComment[0]), s.blockComment[1], true
			inside, _, _ := strings.Cut(rest[size:], s.closer)
			note(at, inside)
		case s.startsComment(line, at):
			note(at, strings.TrimLeft(rest, rest[:1]))
			return found
		default:
			s.closer = s.openingQuote(rest)
			size, inString = max(1, len(s.closer)), s.closer != ""
		}
		for end := at + size; at < end; at++ {
			if inComment {
				code[at] = ' '
			}
			if inComment || inString {
				bare[at] = ' '
			}
		}
	}
	if len(s.closer) == 1 && strings.Contains(s.quotes, s.closer) {
		s.closer = ""
	}
	return found
}

func (s *scanner) startsComment(line string, at int) bool {
	for _, sign := range s.comments {
		if rest, found := strings.CutPrefix(line[at:], sign); found {
			return s.known || strings.TrimSpace(line[:at]) == "" || leadingKeyword.MatchString(strings.TrimLeft(rest, sign))
		}
	}
	return false
}

func (s *scanner) openingQuote(rest string) string {
	for _, quote := range s.longQuotes {
		if strings.HasPrefix(rest, quote) {
			return quote
		}
	}
	if strings.IndexByte(s.quotes, rest[0]) >= 0 {
		return rest[:1]
	}
	return ""
}
