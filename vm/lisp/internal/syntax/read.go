package syntax

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"botarcade/vm"
	"botarcade/vm/text"
)

// The limits of the reader.
const (
	MaxNesting   = 200
	maxAtomBytes = 200
)

// Read returns the top-level data of a file, and adds what is wrong with it to
// diagnostics. It reports false if the brackets do not match: the data then say
// little about what the author meant.
func Read(file vm.File, diagnostics *vm.Diagnostics) (data []*Datum, balanced bool) {
	r := reader{rest: file.Text, pos: vm.Pos{File: file.Name, Line: 1, Column: 1}, diagnostics: diagnostics}
	for r.skipBlanks() {
		if r.atCloser() {
			r.errorf(r.pos, "this %c closes nothing", r.rest[0])
			r.unbalanced = true
			r.advance(1)
			continue
		}
		d := r.datum(0)
		if !r.stopped {
			data = append(data, d)
		}
	}
	return data, !r.unbalanced
}

type reader struct {
	rest        string
	pos         vm.Pos
	diagnostics *vm.Diagnostics
	unbalanced  bool
	stopped     bool
}

func (r *reader) errorf(pos vm.Pos, format string, args ...any) {
	if !r.stopped {
		r.diagnostics.Add(vm.Errorf(pos, format, args...))
	}
}

// stop reports an error after which the rest of the file cannot be read.
func (r *reader) stop(pos vm.Pos, format string, args ...any) {
	r.errorf(pos, format, args...)
	r.rest, r.stopped, r.unbalanced = "", true, true
}

func (r *reader) advance(bytes int) {
	for _, c := range r.rest[:bytes] {
		r.pos.Column++
		if c == '\n' {
			r.pos.Line++
			r.pos.Column = 1
		}
	}
	r.rest = r.rest[bytes:]
}

// skipBlanks passes white space and comments, and reports whether text is left.
func (r *reader) skipBlanks() bool {
	for r.rest != "" {
		c, size := utf8.DecodeRuneInString(r.rest)
		switch {
		case unicode.IsSpace(c):
			r.advance(size)
		case c == ';':
			comment, _, _ := strings.Cut(r.rest, "\n")
			r.advance(len(comment))
		case strings.HasPrefix(r.rest, "#|"):
			if comment, _, closed := strings.Cut(r.rest[2:], "|#"); closed {
				r.advance(len(comment) + 4)
			} else {
				r.stop(r.pos, "this #| comment is never closed")
			}
		default:
			return true
		}
	}
	return false
}

func (r *reader) atCloser() bool {
	return r.rest[0] == ')' || r.rest[0] == ']'
}

// datum reads from text that starts with neither a blank nor a closing bracket.
// After an error the number 0 stands in, so that checking can go on.
func (r *reader) datum(depth int) *Datum {
	d := &Datum{Pos: r.pos}
	if depth > MaxNesting {
		r.stop(r.pos, "expressions are nested more than %d deep", MaxNesting)
		return d
	}
	switch r.rest[0] {
	case '(':
		r.list(d, '(', ')', depth)
	case '[':
		r.list(d, '[', ']', depth)
	case '\'':
		r.quotation(d, depth)
	case '"':
		r.string(d)
	default:
		r.atom(d)
	}
	return d
}

func (r *reader) list(d *Datum, opener, closer byte, depth int) {
	d.Kind = List
	r.advance(1)
	for r.skipBlanks() {
		if !r.atCloser() {
			d.Items = append(d.Items, r.datum(depth+1))
			continue
		}
		if r.rest[0] != closer {
			r.errorf(r.pos, "this %c does not match the %c on line %d", r.rest[0], opener, d.Pos.Line)
			r.unbalanced = true
		}
		r.advance(1)
		r.splitAtDot(d)
		return
	}
	r.stop(d.Pos, "this %c is never closed", opener)
}

func (r *reader) splitAtDot(d *Datum) {
	for i, item := range d.Items {
		if !item.IsSymbol(".") {
			continue
		}
		if i == 0 || i != len(d.Items)-2 {
			r.errorf(item.Pos, "a dot belongs before the last item of a list, as in (a b . c)")
			*d = Datum{Pos: d.Pos}
			return
		}
		d.Items, d.Tail = d.Items[:i], d.Items[i+1]
		if d.Tail.Kind == List {
			d.Items, d.Tail = append(d.Items, d.Tail.Items...), d.Tail.Tail
		}
		return
	}
}

func (r *reader) quotation(d *Datum, depth int) {
	r.advance(1)
	if !r.skipBlanks() || r.atCloser() {
		r.errorf(d.Pos, "nothing follows this quote")
		return
	}
	d.Kind = List
	d.Items = []*Datum{{Kind: Symbol, Text: "quote", Pos: d.Pos}, r.datum(depth + 1)}
}

func (r *reader) string(d *Datum) {
	length := strings.IndexAny(r.rest[1:], "\"\n")
	if length < 0 || r.rest[1+length] != '"' {
		r.stop(d.Pos, "this string is not closed on its line")
		return
	}
	d.Kind, d.Text = String, r.rest[1:1+length]
	r.advance(length + 2)
}

func (r *reader) atom(d *Datum) {
	length := strings.IndexFunc(r.rest, endsAtom)
	if length < 0 {
		length = len(r.rest)
	}
	word := r.rest[:length]
	r.advance(length)
	switch {
	case length > maxAtomBytes:
		r.errorf(d.Pos, "this word is longer than %d bytes", maxAtomBytes)
	case word == "#t":
		d.Number = 1
	case word == "#f":
	case looksNumeric(word):
		d.Number = r.number(d.Pos, word)
	case strings.ContainsAny(word, curlyQuotes):
		quote, _ := utf8.DecodeRuneInString(word[strings.IndexAny(word, curlyQuotes):])
		r.errorf(d.Pos, "%s", text.Lookalike(quote))
	case word == "#":
		r.errorf(d.Pos, "comments start with ;, not #")
		comment, _, _ := strings.Cut(r.rest, "\n")
		r.advance(len(comment))
	case word[0] == '#' || strings.ContainsFunc(word, barredFromNames):
		r.errorf(d.Pos, "%q is neither a number nor a name", word)
	default:
		d.Kind, d.Text = Symbol, word
	}
}

const curlyQuotes = "‘’“”"

func endsAtom(c rune) bool {
	switch c {
	case '(', ')', '[', ']', ';', '"', '\'':
		return true
	}
	return unicode.IsSpace(c)
}

func barredFromNames(c rune) bool {
	return strings.ContainsRune("`,{}\\", c) || !unicode.IsPrint(c)
}

func looksNumeric(word string) bool {
	if len(word) > 1 && (word[0] == '-' || word[0] == '+') {
		word = word[1:]
	}
	return word[0] >= '0' && word[0] <= '9'
}

func (r *reader) number(pos vm.Pos, word string) int32 {
	base := 10
	if strings.HasPrefix(strings.TrimLeft(word, "+-"), "0x") {
		base = 0
	}
	n, err := strconv.ParseInt(word, base, 32)
	switch {
	case errors.Is(err, strconv.ErrRange):
		r.errorf(pos, "%s is outside the integers, which run from %d to %d", word, math.MinInt32, math.MaxInt32)
	case err != nil:
		r.errorf(pos, "%q is not a whole number, and a name cannot start with a digit", word)
	}
	return int32(n)
}
