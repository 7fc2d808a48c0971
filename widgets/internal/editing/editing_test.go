package editing

import (
	"slices"
	"strings"
	"testing"

	"botarcade/widgets/textbuf"
)

// open reads a text in which ‸ marks the cursor, and « the other end of a selection.
func open(file, marked string) *Editor {
	buffer := textbuf.New(marked)
	e := New(buffer, file)
	buffer.Observe(e.Changed)
	find := func(mark, other string) []textbuf.Selection {
		return textbuf.New(strings.Replace(marked, other, "", 1)).Find(textbuf.Query{Text: mark})
	}
	cursor := find("‸", "«")[0].Anchor
	buffer.SetText(strings.NewReplacer("‸", "", "«", "").Replace(marked))
	e.Select(textbuf.At(cursor))
	for _, anchor := range find("«", "‸") {
		e.Select(textbuf.Selection{Anchor: anchor.Anchor, Cursor: cursor})
	}
	return e
}

func (e *Editor) marked() string {
	from, to := e.Selection().Range()
	selected := "‸"
	if from != to {
		selected = "«" + e.Slice(from, to) + "‸"
	}
	return e.Slice(textbuf.Pos{}, from) + selected + e.Slice(to, e.End())
}

func TestEditor_IndentsAsOneTypes(t *testing.T) {
	for file, want := range map[string]string{
		"a.star": "def f(x):  # why:\n    if x == \"(\":\n        y = g(1,\n              2)\n    else:\n        y = [\n            1,\n        ]\n        return y\n    pass\nz = 1",
		"b.py":   "if a:\n    if b:\n        return 1\n    else:\n        c()",
		"a.js":   "function f(a) {\n  if (a) {\n    g(\"{\");\n  }\n}\nf(1);",
		"a.go":   "func f() {\n\tfor {\n\t\tg()\n\t}\n}",
		"a.lisp": "(define (f x) ; (\n  (let ((a 1)\n        (b 2))\n    (if a\n        b\n        x)))\n(f 1)",
		"a.asm":  ".label _a\n    nop\n    yield",
	} {
		e := open(file, "‸")
		for i, line := range strings.Split(want, "\n") {
			if i > 0 {
				e.BreakLine()
			}
			for _, char := range strings.TrimSpace(line) {
				e.TypeRune(char)
			}
		}
		if e.Text() != want {
			t.Errorf("%s: got\n%s", file, e.Text())
		}
	}
}

func TestEditor_Commands(t *testing.T) {
	for _, c := range []struct {
		file, before string
		command      func(*Editor)
		after        string
	}{
		{"a.js", "f({‸})", (*Editor).BreakLine, "f({\n  ‸\n})"},
		{"a.py", "if a:\n\tb\n\t‸", (*Editor).BreakLine, "if a:\n\tb\n\n\t‸"},
		{"a.py", "  ‸  b", (*Editor).BreakLine, "\n  ‸  b"},
		{"map.txt", "# ‸ #", (*Editor).BreakLine, "# \n‸ #"},
		{"a.py", "if a:\n  b\nx‸", (*Editor).Tab, "if a:\n  b\nx ‸"},
		{"a.py", "«a\n\n b\n‸c", (*Editor).Tab, "«    a\n\n     b\n‸c"},
		{"a.py", "\t«a\n  b\n     c‸", (*Editor).Outdent, "«a\nb\n c‸"},
		{"a.py", "      ‸a", (*Editor).Backspace, "    ‸a"},
		{"a.py", "ae\u0301‸", (*Editor).Backspace, "a‸"},
		{"a.py", "a\n‸b", (*Editor).Backspace, "a‸b"},
		{"a.py", "  «a\n\n    # b‸", (*Editor).ToggleComment, "  # «a\n\n  #   # b‸"},
		{"a.py", "  # «a\n\n  #   # b‸", (*Editor).ToggleComment, "  «a\n\n    # b‸"},
		{"a.lisp", ";; ‸a", (*Editor).ToggleComment, "‸a"},
		{"a.py", "‸", func(e *Editor) { e.Paste("a\r\nb\x00\xff") }, "a\nb\ufffd‸"},
		{"a.py", "one.two  ‸", func(e *Editor) { e.Erase(e.WordBefore(e.Cursor())) }, "one.‸"},
		{"a.lisp", "(world-m‸an w)", func(e *Editor) { e.Select(e.WordAt(e.Cursor())) }, "(«world-man‸ w)"},
		{"a.star", "x[chip.m‸ine.y]", func(e *Editor) { e.Select(e.NameAt(e.Cursor())) }, "x[«chip.mine‸.y]"},
		{"a.py", "\tab‸\n\nxéxxxxxx", func(e *Editor) {
			e.MoveLines(1, false)
			e.MoveLines(1, false)
		}, "\tab\n\nxéxxxx‸xx"},
		{"a.py", "‸#!x\n\"\"\"Doc\nimport\"\"\"\nimport sys\n\nA = 1", func(e *Editor) { e.MoveTo(e.FirstCode(), false) }, "#!x\n\"\"\"Doc\nimport\"\"\"\nimport sys\n\n‸A = 1"},
	} {
		e := open(c.file, c.before)
		c.command(e)
		if e.marked() != c.after {
			t.Errorf("%s, %q: got %q, want %q", c.file, c.before, e.marked(), c.after)
		}
	}
}

func TestEditor_MatchesBracketsPastStringsAndComments(t *testing.T) {
	for marked, want := range map[string]textbuf.Pos{
		"f(‸')', # )\n [1])": {Line: 1, Byte: 4},
		"f(')', # )\n [1])‸": {Line: 0, Byte: 1},
		"f(‸1]":              {},
		"'(‸)'":              {},
	} {
		if _, partner, found := open("a.py", marked).Brackets(); found != (want != textbuf.Pos{}) || found && partner != want {
			t.Errorf("%q: got %v, %v", marked, partner, found)
		}
	}
}

func TestEditor_ADocstringIsAStringUntilItCloses(t *testing.T) {
	e := open("a.py", "‸\"\"\"One\nif it's \\\"\"\" for\n\"\"\" + x # c")
	if got, want := slices.Concat(e.Spans(1), e.Spans(2)), []Span{{0, 16, String}, {0, 3, String}, {8, 11, Comment}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	e.TypeRune('#')
	if got := e.Code(1); !strings.HasPrefix(got, "if it") {
		t.Errorf("with its opening commented out, the second line is %q", got)
	}
}

func TestOrigins_FollowEdits(t *testing.T) {
	e := open("a.asm", "nop\n‸nop\nnop\nyield")
	origins := NewOrigins(e.Buffer, e.Text())
	e.Observe(origins.Changed)
	want := func(lines ...int) {
		t.Helper()
		if !slices.Equal(origins.all(), lines) {
			t.Errorf("%q: got %v, want %v", e.Text(), origins.all(), lines)
		}
	}
	want(0, 1, 2, 3)
	e.Paste("nop\n")
	want(0, -1, 1, 2, 3)
	e.MoveTo(e.LineEnd(2), false)
	e.BreakLine()
	want(0, -1, 1, -1, 2, 3)
	e.Replace(e.LineAt(textbuf.Pos{Line: 4}), "")
	want(0, -1, 1, -1, 3)
	if origins.From(1) != 1 || origins.Now(2) != 4 {
		t.Errorf("got %d and %d", origins.From(1), origins.Now(2))
	}
	for range 3 {
		e.Undo()
	}
	want(0, 1, 2, 3)
}
