package script

import (
	"fmt"
	"strings"
	"testing"
)

func TestCompile_ReportsErrorsWithPlaces(t *testing.T) {
	const entry = "def play(memory): pass\n"
	for _, c := range []struct {
		source string
		want   []string
	}{
		{"", []string{"bot.star:1:1: the script needs a function `def play(memory)`"}},
		{"\ndef play(a, b): pass", []string{"bot.star:2:1: this function has the wrong parameters"}},
		{"def a(:\n  pass\ndef b():\n  if x\n    pass\ndef c():\n  return 1 +* 2\n", []string{"bot.star:1:", "bot.star:4:7: got newline", "bot.star:7:"}},
		{"def play(memory):\n  a\n  break\n  memry", []string{":2:3: undefined: a", ":3:3: break not in a loop", ":4:3: undefined: memry (did you mean memory?)"}},
		{"def other(memory):\n  a", []string{":2:3: undefined: a", "needs a function `def play(memory)`"}},
		{"def other(memory):\n  a\nplay = other", []string{":2:3: undefined: a"}},
		{"def play(memory):\n\ta = 1\n    return a", []string{":3:5: unindent does not match any outer indentation level (the file indents with both tabs and spaces)"}},
		{"x = " + strings.Repeat("[", 70) + strings.Repeat("]", 70), []string{"needs a function"}},
		{"import random\n" + entry, []string{"there is no import"}},
		{"x = any(y for y in [])\n" + entry, []string{"there are no generators"}},
		{"load('a.star', 'b')\n" + entry, []string{":1:6: cannot load a.star"}},
		{entry + "x = 1 // 0", []string{":2:7: floored division by zero"}},
		{entry + "x = random.random()", []string{":2:18: random.random works only during a turn"}},
		{entry + "while True: pass", []string{"out of steps"}},
		{entry + "x = ()\nfor _ in range(99): x = (x, x)", []string{":2:1: out of steps"}},
		{entry + "x = []\nfor _ in range(99999): x = [x]", []string{":2:1: out of memory: a global is nested"}},
		{"x = " + strings.Repeat("(", 100_000), []string{"excessive nesting"}},
		{"x = " + strings.Repeat("-", 100_000) + "1", []string{"excessive nesting"}},
		{"x = 1" + strings.Repeat("+1", 100_000), []string{"nested more than 1000 deep"}},
		{"x = len" + strings.Repeat("()", 100_000), []string{"nested more than 1000 deep"}},
		{"x = [1 for y in []" + strings.Repeat(" if y", 5000) + "]", []string{"nested more than 1000 deep"}},
		{strings.Repeat("x", 1000), []string{"a name is longer"}},
		{strings.Repeat("#", 2<<20), []string{"larger than the limit of 1 MiB"}},
		{"x\x00y", []string{"not a text file"}},
	} {
		program, diagnostics := Compile("bot.star", []byte(c.source), testDialect)
		if program != nil || len(diagnostics) != len(c.want) {
			t.Errorf("%.60q: got %v, want %q", c.source, diagnostics, c.want)
			continue
		}
		for i, want := range c.want {
			if !strings.Contains(diagnostics[i].Error(), want) {
				t.Errorf("%.60q: got %q, want %q", c.source, diagnostics[i], want)
			}
		}
	}
}

func TestCompile_ReadsTextAsEditorsSaveIt(t *testing.T) {
	bot := start(t, "\ufeff# caf\xe9\r\ndef play(memory, spare = 2):\r\n\treturn\u00a0spare")
	if got := answer(t, bot).String(); got != "2" {
		t.Errorf("got %s, want 2", got)
	}
}

func FuzzCompileAndTurn(f *testing.F) {
	for _, bodies := range runaways {
		for _, body := range bodies {
			f.Add("def play(memory):\n " + strings.ReplaceAll(body, "\n", "\n "))
		}
	}
	f.Add("def play(memory, *a, b = 1, **c):\n memory[1], (x, y) = {k: [k][::-1] for k in a}, 'ab'.elems()\n return lambda: x")
	f.Fuzz(func(t *testing.T, source string) {
		program, diagnostics := Compile("bot.star", []byte(source), testDialect)
		if (program == nil) != (diagnostics.Err() != nil) {
			t.Fatalf("program %v with diagnostics %v", program, diagnostics)
		}
		if program == nil {
			return
		}
		bot := program.Start(1, 0)
		for range 2 {
			if _, err := bot.Turn(t.Context(), 5000); err != nil && strings.Contains(err.Error(), "runtime error") {
				t.Fatal(err)
			}
			bot.Report()
		}
	})
}

// BenchmarkCompile shows that the time grows in step with the source.
func BenchmarkCompile(b *testing.B) {
	for _, functions := range []int{50, 500, 5000} {
		var source strings.Builder
		for i := range functions {
			fmt.Fprintf(&source, "def f%d(xs):\n    if xs:\n        return [x * 2 for x in xs if x > %d]\n", i, i)
		}
		source.WriteString("def play(memory): pass\n")
		b.Run(fmt.Sprint(functions), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				start(b, source.String())
			}
		})
	}
}
