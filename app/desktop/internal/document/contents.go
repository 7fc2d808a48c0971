package document

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"

	"botarcade/vm/text"
	"botarcade/widgets/textbuf"
)

// maxBytes keeps a huge file of the wrong kind out of the editor.
const maxBytes = 32 << 20

const (
	byteOrderMark = "\ufeff"
	dosEndOfFile  = "\x1a"
)

// lineEnd matches what text.Decode takes for one, so that line numbers agree with the compilers'.
var lineEnd = regexp.MustCompile(`^(\r?\r?\n|\r)`)

// contents is a file's bytes with the lines that they stand for. It never changes.
type contents struct {
	data  []byte
	lines []string

	// stored and ends hold each line as it is written, short of a wide encoding.
	stored, ends []string
	// usualEnd is what most lines end in, and what new ones get.
	usualEnd       string
	prefix, suffix string
	wide           encoding.Encoding // nil unless it is UTF-16 or UTF-32
	windows1252    bool
}

// EncodingError tells that the file's encoding lacks a character of the text.
type EncodingError struct {
	Line int
	Char rune
}

func (e *EncodingError) Error() string {
	return fmt.Sprintf("the file is in the Windows-1252 encoding, which lacks the %q of line %d", e.Char, e.Line)
}

func readContents(path string) (*contents, error) {
	data, err := text.ReadFile(path, maxBytes)
	if err != nil {
		return nil, err
	}
	return decode(path, data)
}

func decode(name string, data []byte) (*contents, error) {
	if _, err := text.Decode(name, data); err != nil {
		return nil, err
	}
	c := &contents{data: data, wide: text.WideEncoding(data), usualEnd: "\n"}
	rest := string(data)
	if c.wide != nil {
		var err error
		if rest, err = c.wide.NewDecoder().String(rest); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	c.windows1252 = !utf8.ValidString(rest) && isASCII(strings.ToValidUTF8(rest, ""))
	if after, found := strings.CutPrefix(rest, byteOrderMark); found {
		c.prefix, rest = byteOrderMark, after
	}
	if before, found := strings.CutSuffix(rest, dosEndOfFile); found {
		c.suffix, rest = dosEndOfFile, before
	}
	counts := map[string]int{}
	for {
		line, end := cutLine(rest)
		c.lines, c.stored, c.ends = append(c.lines, text.ToUTF8(line)), append(c.stored, line), append(c.ends, end)
		if end == "" {
			return c, nil
		}
		rest = rest[len(line)+len(end):]
		counts[end]++
		if counts[end] > counts[c.usualEnd] {
			c.usualEnd = end
		}
	}
}

func cutLine(text string) (line, end string) {
	at := strings.IndexAny(text, "\r\n")
	if at < 0 {
		return text, ""
	}
	return text[:at], lineEnd.FindString(text[at:])
}

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(char rune) bool { return char >= utf8.RuneSelf })
}

// asUTF8 returns the same lines and line ends in plain UTF-8, as a model for encode.
func (c *contents) asUTF8() *contents {
	return &contents{lines: c.lines, stored: c.lines, ends: c.ends, usualEnd: c.usualEnd, suffix: c.suffix}
}

// encode writes new lines in the manner of the file. A line that was not edited keeps its bytes.
func (c *contents) encode(lines []string) ([]byte, error) {
	var out bytes.Buffer
	out.WriteString(c.prefix)
	for i, old := range textbuf.MatchLines(lines, c.lines) {
		stored, end := lines[i], c.usualEnd
		if old >= 0 && c.ends[old] != "" {
			end = c.ends[old]
		}
		var err error
		if old >= 0 && c.lines[old] == lines[i] {
			stored = c.stored[old]
		} else if c.windows1252 {
			stored, err = toWindows1252(lines[i], i+1)
		}
		if err != nil {
			return nil, err
		}
		if i == len(lines)-1 {
			end = c.suffix
		} else if stored == "" && bytes.HasSuffix(out.Bytes(), []byte("\r")) {
			end = "\r" // anything else would merge with the line end before it
		}
		out.WriteString(stored)
		out.WriteString(end)
	}
	if c.wide != nil {
		return c.wide.NewEncoder().Bytes(out.Bytes())
	}
	return out.Bytes(), nil
}

func toWindows1252(line string, number int) (string, error) {
	var out []byte
	for _, char := range line {
		code, ok := charmap.Windows1252.EncodeRune(char)
		if !ok {
			return "", &EncodingError{number, char}
		}
		out = append(out, code)
	}
	return string(out), nil
}
