package text

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"

	"botarcade/vm"
)

// Lookalike says what to type for a character that word processors and web
// pages put in place of a plain one. For any other it returns "".
func Lookalike(c rune) string {
	switch c {
	case '“', '”', '„', '«', '»':
		return fmt.Sprintf(`%c is a curly quote: type a straight " instead`, c)
	case '‘', '’', '‚':
		return fmt.Sprintf("%c is a curly quote: type a straight ' instead", c)
	case '–', '—', '−', '‐', '‑':
		return fmt.Sprintf("%c is a typographic dash: type a plain - instead", c)
	}
	return ""
}

// ExplainAssembly rewords each error whose line has another language's comment
// or a lookalike character, since that is the likely cause. comment is the sign
// that does start a comment, and the diagnostics are in the order of their lines.
func ExplainAssembly(diagnostics vm.Diagnostics, source, comment string) vm.Diagnostics {
	var explained vm.Diagnostics
	number, line, reworded := 0, "", 0
	for _, d := range diagnostics {
		for ; number < d.Pos.Line; number++ {
			line, source, _ = strings.Cut(source, "\n")
		}
		code, _, _ := strings.Cut(line, comment)
		if at, advice := adviseOnLine(code, comment); advice != "" && !d.Warning {
			if reworded == number {
				continue
			}
			reworded, d.Message, d.Pos.Column = number, advice, 1+utf8.RuneCountInString(code[:at])
		}
		explained = append(explained, d)
	}
	return explained
}

func adviseOnLine(code, comment string) (at int, advice string) {
	for at, c := range code {
		if advice := Lookalike(c); advice != "" {
			return at, advice
		}
		for _, sign := range [...]string{";", "#", "//", "/*"} {
			if !strings.HasPrefix(code[at:], sign) {
				continue
			}
			if sign == "#" && strings.IndexAny(code[at+1:], "0123456789") == 0 {
				return at, "write a number without #; comments start with " + comment
			}
			return at, fmt.Sprintf("comments start with %s, not %s", comment, sign)
		}
	}
	return 0, ""
}

// ExplainJSON words a syntax error in source. encoding/json shows only the first
// byte of a character, and knows nothing of the usual slips.
func ExplainJSON(source string, err *json.SyntaxError) string {
	at := int(err.Offset) - 1
	if at < 0 || at >= len(source) || !strings.HasPrefix(err.Error(), "invalid character") {
		return err.Error()
	}
	c, _ := utf8.DecodeRuneInString(source[at:])
	before := strings.TrimRight(source[:at], " \t\n")
	lineBefore := source[strings.LastIndexByte(source[:at], '\n')+1 : at]
	switch {
	case c == '\'' || c == '‘' || c == '’':
		return fmt.Sprintf(`JSON takes only straight double quotes ("), not the %s %c`, quoteName(c), c)
	case Lookalike(c) != "":
		return Lookalike(c)
	case strings.ContainsAny(lineBefore, "“”"):
		// A string that a curly quote was meant to close has run on.
		return Lookalike('”')
	case c == '`':
		return "remove the Markdown backticks around the JSON"
	case strings.HasPrefix(source[at:], "NaN") || strings.HasPrefix(source[at:], "Infinity"):
		return "JSON has no NaN or Infinity"
	case c == '/' || c == '#':
		return "JSON has no comments"
	case (c == ']' || c == '}') && strings.HasSuffix(before, ","):
		return fmt.Sprintf("JSON allows no comma before %c", c)
	case c >= utf8.RuneSelf:
		return fmt.Sprintf("invalid character %q", c)
	}
	return err.Error()
}

func quoteName(c rune) string {
	if c == '\'' {
		return "single quote"
	}
	return "curly quote"
}
