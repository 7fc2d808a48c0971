package textbuf

import (
	"flag"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"
)

func init() { _ = flag.Set("rapid.seed", "1") }

var snippets = rapid.StringOfN(rapid.SampledFrom([]rune("ab \t\n\né世")), 0, 12, -1)

// model is a plain string, with every text that undo and redo may come back to.
type model struct {
	text         string
	past, future []string
}

func (m *model) set(text string) {
	if text != m.text {
		m.text, m.past, m.future = text, append(m.past, m.text), nil
	}
}

func (m *model) pos(offset int) Pos {
	head := m.text[:offset]
	return Pos{strings.Count(head, "\n"), offset - strings.LastIndexByte(head, '\n') - 1}
}

func (m *model) offset(p Pos) int {
	return len(strings.Join(strings.SplitAfter(m.text, "\n")[:p.Line], "")) + p.Byte
}

func (m *model) drawOffset(t *rapid.T) int {
	runes := []rune(m.text)
	return len(string(runes[:rapid.IntRange(0, len(runes)).Draw(t, "character")]))
}

// travel follows an undo or a redo. One step of it may span several keystrokes,
// but it must end at a text that was really there.
func (m *model) travel(t *rapid.T, from, to *[]string, steps *[]int, otherSteps *[]int) {
	count := (*steps)[len(*steps)-1]
	*steps, *otherSteps = (*steps)[:len(*steps)-1], append(*otherSteps, count)
	if count > len(*from) {
		t.Fatalf("a step of %d edits, but only %d were made", count, len(*from))
	}
	for range count {
		last := len(*from) - 1
		*to = append(*to, m.text)
		m.text, *from = (*from)[last], (*from)[:last]
	}
}

func TestBuffer_AgreesWithAString(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		first := snippets.Draw(t, "first")
		b, m := New(first), &model{text: first}
		// A mirror is kept up to date from the reported changes alone.
		mirror := &model{text: first}
		b.Observe(func(c Change) {
			mirror.text = mirror.text[:mirror.offset(c.From)] + b.Slice(c.From, c.NewEnd) + mirror.text[mirror.offset(c.OldEnd):]
		})
		var undoSteps, redoSteps []int // how many edits each step holds
		edited := func(text string, mayJoin bool) {
			if text == m.text {
				return
			}
			m.set(text)
			redoSteps = nil
			if mayJoin && len(b.history.done) == len(undoSteps) {
				undoSteps[len(undoSteps)-1]++
			} else {
				undoSteps = append(undoSteps, 1)
			}
		}
		replace := func(t *rapid.T, from, to int, text string, typed bool) {
			old := Selection{m.pos(to), m.pos(from)}
			if typed {
				b.Type(old, text)
			} else {
				b.Replace(old, text)
			}
			edited(m.text[:from]+text+m.text[to:], typed)
			if want := At(m.pos(from + len(text))); b.Selection() != want {
				t.Fatalf("the selection is %v, want %v", b.Selection(), want)
			}
		}
		t.Repeat(map[string]func(*rapid.T){
			"replace": func(t *rapid.T) {
				one, other := m.drawOffset(t), m.drawOffset(t)
				replace(t, min(one, other), max(one, other), snippets.Draw(t, "text"), false)
			},
			"type": func(t *rapid.T) {
				for _, char := range snippets.Draw(t, "keys") {
					from, to := b.Selection().Range()
					replace(t, m.offset(from), m.offset(to), string(char), true)
				}
			},
			"backspace": func(t *rapid.T) {
				at := m.offset(b.Selection().Cursor)
				_, size := utf8.DecodeLastRuneInString(m.text[:at])
				replace(t, at-size, at, "", true)
			},
			"delete": func(t *rapid.T) {
				at := m.offset(b.Selection().Cursor)
				_, size := utf8.DecodeRuneInString(m.text[at:])
				replace(t, at, at+size, "", true)
			},
			"select": func(t *rapid.T) {
				one, other := m.drawOffset(t), m.drawOffset(t)
				b.Select(Selection{m.pos(one), m.pos(other)})
				if got, want := b.Slice(b.Selection().Range()), m.text[min(one, other):max(one, other)]; got != want {
					t.Fatalf("selected %q, want %q", got, want)
				}
			},
			"reload": func(t *rapid.T) {
				text := m.text[:m.drawOffset(t)] + snippets.Draw(t, "text") + m.text[m.drawOffset(t):]
				b.SetText(text)
				edited(text, false)
			},
			"undo": func(t *rapid.T) {
				if b.Undo() != (len(m.past) > 0) {
					t.Fatalf("Undo is wrong about %d earlier texts", len(m.past))
				} else if len(m.past) > 0 {
					m.travel(t, &m.past, &m.future, &undoSteps, &redoSteps)
				}
			},
			"redo": func(t *rapid.T) {
				if b.Redo() != (len(m.future) > 0) {
					t.Fatalf("Redo is wrong about %d later texts", len(m.future))
				} else if len(m.future) > 0 {
					m.travel(t, &m.future, &m.past, &redoSteps, &undoSteps)
				}
			},
			"": func(t *rapid.T) {
				if b.Text() != m.text || mirror.text != m.text || !slices.Equal(b.Lines(), strings.Split(m.text, "\n")) {
					t.Fatalf("the buffer holds %q and its observer %q, want %q", b.Lines(), mirror.text, m.text)
				}
				if cursor := b.Selection().Cursor; !utf8.ValidString(m.text[:m.offset(cursor)]) {
					t.Fatalf("the cursor %v is inside a character", cursor)
				}
			},
		})
		for b.Undo() {
		}
		if b.Text() != first {
			t.Fatalf("undoing everything gives %q, want %q", b.Text(), first)
		}
	})
}

func TestBuffer_UndoesAWordAtATime(t *testing.T) {
	b := New("")
	for _, char := range "one two\nthree" {
		b.Type(b.Selection(), string(char))
	}
	for _, want := range []string{"one two", "one", ""} {
		b.Undo()
		if b.Text() != want || b.Selection() != At(b.End()) {
			t.Errorf("got %q with %v, want %q", b.Text(), b.Selection(), want)
		}
	}
}

func TestBuffer_SetTextKeepsTheCursorOnItsLine(t *testing.T) {
	b := New("a\nbbb\nc\n")
	b.Select(At(Pos{1, 2}))
	b.SetText("new\nnew\na\nbbb\n")
	if want := At(Pos{3, 2}); b.Selection() != want {
		t.Errorf("got %v, want %v", b.Selection(), want)
	}
}

func TestMatchLines_FollowsMovedAndRewrittenLines(t *testing.T) {
	got := MatchLines(strings.Fields("a b c d e f"), strings.Fields("new a B d e"))
	if want := []int{1, 2, -1, 3, 4, -1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBuffer_ReplacesAllMatchesInOneStep(t *testing.T) {
	const text = "İ mov R1, r10\nÉté r1 été"
	for query, want := range map[Query]string{
		{Text: "r1"}:                  "İ mov x, x0\nÉté x été",
		{Text: "r1", WholeWord: true}: "İ mov x, r10\nÉté x été",
		{Text: "r1", MatchCase: true}: "İ mov R1, x0\nÉté x été",
		{Text: "été"}:                 "İ mov R1, r10\nx r1 x",
		{}:                            text,
	} {
		b := New(text)
		if count := b.ReplaceAll(query, "x"); b.Text() != want || count != strings.Count(want, "x") {
			t.Errorf("%+v: got %q after %d replacements", query, b.Text(), count)
		}
		b.Undo()
		if b.Text() != text {
			t.Errorf("%+v: undo gives %q", query, b.Text())
		}
	}
}
