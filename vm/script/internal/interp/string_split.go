package interp

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

func splitting(name string) implementation {
	lines, fromRight := name == "splitlines", name == "rsplit"
	return func(r *Run, x Value, args, named []Value) Value {
		text, separator := x.text(), stringArgument(args, 0)
		pieces := len(text)/2 + 1
		if lines {
			separator = "\n"
		}
		if separator != "" {
			pieces = strings.Count(text, separator) + 1
		}
		r.allocateItems(3 * pieces)
		r.spend(2 * pieces)
		most := pieces
		limited := len(args) == 2 && args[1].isSmall() && args[1].int() >= 0
		if limited {
			most = int(min(int64(pieces), args[1].int()+1))
		}
		switch {
		case lines && positional(args, named, 0, 0):
			if text == "" || strings.HasSuffix(text, "\n") {
				pieces--
			}
			return r.newList(r.cut(strings.TrimSuffix(text, "\n"), "\n", pieces))
		case lines || !positional(args, named, 0, 2) || len(args) == 2 && !limited:
		case optional(args, 0).isNone() && limited:
			if consistsOf(text, 0, utf8.RuneSelf-1) {
				return r.newList(r.someFields(text, most, fromRight))
			}
		case optional(args, 0).isNone():
			return r.newList(r.fields(text, pieces))
		case separator == "":
		case !fromRight || !limited:
			return r.newList(r.cut(text, separator, most))
		case len(separator) == 1: // the library finds longer ones from the left, which matters if they overlap
			return r.newList(r.cutFromRight(text, separator[0], most))
		}
		// The library reserves room for as many pieces as are allowed.
		if len(args) == 2 && repeats(args[1]) > pieces {
			args = []Value{args[0], intValue(int64(pieces))}
		}
		return r.methodByLibrary(name, x, args, named)
	}
}

// cut splits a text into n pieces, of which the last holds the rest.
func (r *Run) cut(text, separator string, n int) []Value {
	items := r.newItems(n)
	for i := range items {
		piece := text
		if i < n-1 {
			piece, text, _ = strings.Cut(text, separator)
		}
		items[i] = stringValue(piece)
	}
	return items
}

// cutFromRight splits a text into n pieces, of which the first holds the rest.
func (r *Run) cutFromRight(text string, separator byte, n int) []Value {
	items := r.newItems(n)
	for i := n - 1; i > 0; i-- {
		at := strings.LastIndexByte(text, separator)
		items[i], text = stringValue(text[at+1:]), text[:at]
	}
	items[0] = stringValue(text)
	return items
}

// fields splits a text at its spaces, into at most n pieces.
func (r *Run) fields(text string, n int) []Value {
	items := r.newItems(min(n, 16))[:0]
	for word := range strings.FieldsSeq(text) {
		items = append(items, stringValue(word))
	}
	return items
}

// someFields splits ASCII at its spaces. The nth piece, if there is one, holds the rest.
func (r *Run) someFields(text string, n int, fromRight bool) []Value {
	spaceAt := func(i int) bool {
		if fromRight {
			i = len(text) - 1 - i
		}
		return unicode.IsSpace(rune(text[i]))
	}
	items := r.newItems(n)[:0]
	for start := 0; start < len(text); start++ {
		if spaceAt(start) {
			continue
		}
		end := start
		if len(items) == n-1 {
			end = len(text)
		}
		for end < len(text) && !spaceAt(end) {
			end++
		}
		if fromRight {
			items = append(items, stringValue(text[len(text)-end:len(text)-start]))
		} else {
			items = append(items, stringValue(text[start:end]))
		}
		start = end
	}
	if fromRight {
		slices.Reverse(items)
	}
	return items
}
