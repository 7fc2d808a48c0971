// Package asmline splits assembly into labels, mnemonics and operand text, in
// the syntax that the GCC and GHC assemblers share.
package asmline

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"botarcade/vm"
)

// Word is a piece of a line, with its place.
type Word struct {
	Text string
	Pos  vm.Pos
}

// Statement is a label, or an instruction.
type Statement struct {
	// Head is the label without its colon, or the mnemonic.
	Head    Word
	IsLabel bool
	// Operands is the rest of the line, less any comment.
	Operands Word
}

// Statements yields the statements of a source in order.
func Statements(file, source string) iter.Seq[Statement] {
	return func(yield func(Statement) bool) {
		number := 0
		for line := range strings.Lines(source) {
			number++
			line, _, _ = strings.Cut(line, ";")
			rest := Word{line, vm.Pos{File: file, Line: number, Column: 1}}.Trim()
			for rest.Text != "" {
				var s Statement
				s.Head, rest = rest.Cut(func(r rune) bool { return r == ':' || unicode.IsSpace(r) })
				rest = rest.Trim()
				s.IsLabel = strings.HasPrefix(rest.Text, ":")
				if s.IsLabel {
					rest = rest.Skip(1).Trim()
				} else {
					s.Operands, rest = rest, Word{}
				}
				if !yield(s) {
					return
				}
			}
		}
	}
}

// Skip drops the first n bytes.
func (w Word) Skip(n int) Word {
	w.Pos.Column += utf8.RuneCountInString(w.Text[:n])
	w.Text = w.Text[n:]
	return w
}

// Trim drops white space from both ends.
func (w Word) Trim() Word {
	w.Text = strings.TrimRightFunc(w.Text, unicode.IsSpace)
	return w.Skip(len(w.Text) - len(strings.TrimLeftFunc(w.Text, unicode.IsSpace)))
}

// Cut splits w just before the first rune that ends a word.
func (w Word) Cut(ends func(rune) bool) (before, rest Word) {
	at := strings.IndexFunc(w.Text, ends)
	if at < 0 {
		at = len(w.Text)
	}
	return Word{w.Text[:at], w.Pos}, w.Skip(at)
}

// Fields splits operands at commas and at white space outside brackets. It stops
// after limit of them.
func (w Word) Fields(limit int) []Word {
	var fields []Word
	for len(fields) < limit {
		_, w = w.Cut(func(r rune) bool { return !separates(r) })
		if w.Text == "" {
			break
		}
		var field Word
		bracketed := false
		field, w = w.Cut(func(r rune) bool {
			bracketed = r == '[' || bracketed && r != ']'
			return !bracketed && separates(r)
		})
		fields = append(fields, field)
	}
	return fields
}

func separates(r rune) bool { return r == ',' || unicode.IsSpace(r) }

// Short returns the text, cut to a length that suits a message.
func (w Word) Short() string {
	const limit = 40
	if len(w.Text) <= limit {
		return w.Text
	}
	return strings.ToValidUTF8(w.Text[:limit], "") + "…"
}

// IsNumeric reports whether the word starts as a number does, which no label may.
func (w Word) IsNumeric() bool {
	digits := strings.TrimLeft(w.Text, "+-")
	return digits != "" && digits[0] >= '0' && digits[0] <= '9'
}

// Number reads a signed decimal or 0x hexadecimal number of any length. It
// returns the value modulo 2^32, and whether that is the whole of it.
func (w Word) Number() (n int32, exact, ok bool) {
	digits, negative := strings.CutPrefix(strings.ToLower(w.Text), "-")
	if !negative {
		digits = strings.TrimPrefix(digits, "+")
	}
	base := 10
	if hex, found := strings.CutPrefix(digits, "0x"); found {
		digits, base = hex, 16
	}
	var value int64
	overflowed := false
	for _, r := range digits {
		digit := strings.IndexRune("0123456789abcdef"[:base], r)
		if digit < 0 {
			return 0, false, false
		}
		value = value*int64(base) + int64(digit)
		overflowed = overflowed || value >= 1<<32
		value %= 1 << 32
	}
	if negative {
		value = -value
	}
	return int32(value), !overflowed && value == int64(int32(value)), digits != ""
}
