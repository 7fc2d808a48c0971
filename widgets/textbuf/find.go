package textbuf

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Query is plain text to look for within a line.
type Query struct {
	Text                 string
	MatchCase, WholeWord bool
}

// In yields the start and end of each match in a line.
func (q Query) In(line string) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		text, wanted := line, q.Text
		if !q.MatchCase {
			text, wanted = fold(text), fold(wanted)
		}
		for at := 0; wanted != ""; {
			skipped := strings.Index(text[at:], wanted)
			if skipped < 0 {
				return
			}
			from := at + skipped
			at = from + len(wanted)
			if q.WholeWord && !standsAlone(text, from, at) {
				at = from + 1
			} else if !yield(from, at) {
				return
			}
		}
	}
}

// fold lowers the case, but keeps every character at its offset.
func fold(s string) string {
	return strings.Map(func(char rune) rune {
		if lower := unicode.ToLower(char); utf8.RuneLen(lower) == utf8.RuneLen(char) {
			return lower
		}
		return char
	}, s)
}

func standsAlone(text string, from, to int) bool {
	inWord := func(char rune, _ int) bool { return char == '_' || unicode.IsLetter(char) || unicode.IsDigit(char) }
	return !inWord(utf8.DecodeLastRuneInString(text[:from])) && !inWord(utf8.DecodeRuneInString(text[to:]))
}

// Find returns all matches, in order.
func (b *Buffer) Find(q Query) []Selection {
	var matches []Selection
	for i, line := range b.lines {
		for from, to := range q.In(line) {
			matches = append(matches, Selection{Pos{i, from}, Pos{i, to}})
		}
	}
	return matches
}

// ReplaceAll replaces every match as one step of undo, and returns how many there were.
func (b *Buffer) ReplaceAll(q Query, with string) int {
	matches := b.Find(q)
	if len(matches) == 0 {
		return 0
	}
	var text strings.Builder
	done := matches[0].Anchor
	for _, match := range matches {
		text.WriteString(b.Slice(done, match.Anchor))
		text.WriteString(with)
		done = match.Cursor
	}
	b.ReplaceAndSelect(Selection{matches[0].Anchor, done}, text.String(), At(b.selection.Cursor))
	return len(matches)
}
