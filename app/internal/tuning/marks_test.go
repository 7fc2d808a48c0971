package tuning

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"botarcade/engines/match"
)

func parse(name, source string) (*Template, error) {
	return Parse(match.Source{Origin: match.FromFile, Name: name, Data: []byte(source)})
}

// lowest sets every mark to the low end of its range.
func lowest(t *Template) string {
	var values Values
	for _, mark := range t.Marks {
		values = append(values, mark.at(0))
	}
	return string(t.Fill(values))
}

func TestParse_FindsTheLastNumberBeforeTheComment(t *testing.T) {
	// «old|new» stands for the marked number, before and after.
	for _, c := range []struct{ file, source, name string }{
		{"a.star", "RIPE = «16|4»  # tune 4..100\n", "RIPE"},
		{"a.star", "x = f(3, «5|1», y2, 'a 7')  #tune 1 .. 9 rounds", "line 1"},
		{"a.star", "W = «-5|-9»  # weight; tune -9..9", "W"},
		{"a.star", "    return «-5|-9»  ## Tune: -9..9", "line 1"},
		{"a.star", "y = x - «5|-9»  # tune -9..9", "line 1"},
		{"a.js", "y = x-«5| -9»; // tune -9..9", "line 1"},
		{"a.py", "rate: float = «.5|0.0»  # tune 0..1.0", "rate"},
		{"a.py", "T = {'far': «1e-2|0.001»}  # tune 1e-3..0.1", "far"},
		{"a.py", "BIG = «1_000|10»  # tune 10..2_000", "BIG"},
		{"a.py", "K = «2.|1.0»  # tune 1..5", "K"},
		{"a.py", "'''\nA = 1  # tune 0..5\n'''\ns = \"\\\"2 # tune 0..5\"\n# B = 2  # tune 0..5\nC = 3  # tune this later\n# tune by ear\nD = «4|0»  # tune 0..5", "D"},
		{"a.js", "const s = `\n1 // tune 0..5`, depth = «3|1»n; /* 7 */ // tune 1..8", "depth"},
		{"a.go", "\tdepth := «3|1» /* tune 1..8 */", "depth"},
		{"a.lisp", "#| 1 ; tune 0..5\n|#\n(define caution-2 «30|0»)  ;; tune 0..200", "caution-2"},
		{"a.lisp", "(far? «-3|-5» level-2 'x) ; tune -5..5", "far?"},
		{"a.asm", "lw r0, «0x1F|0xA» # tune 10..0xFF", "line 1"},
		{"a.gcc", "LDC «007|1» ; tune 1..9", "line 1"},
		{"a.ghc", "jlt l1,[«3|0»],b ; tune 0..9", "line 1"},
		{"bot", "#!/bin/sh\nn=$#; DEPTH=\"«4|1»\" # tune 1..8", "DEPTH"},
		{"bot.lua", "local depth = 9 % «4|1» -- tune 1..8", "line 1"},
	} {
		before, rest, _ := strings.Cut(c.source, "«")
		numbers, after, _ := strings.Cut(rest, "»")
		old, low, _ := strings.Cut(numbers, "|")
		template, err := parse(c.file, before+old+after)
		if err != nil {
			t.Errorf("%q: %v", c.source, err)
			continue
		}
		if got := lowest(template); got != before+low+after || template.Marks[0].Name != c.name {
			t.Errorf("%q becomes %q, named %q", c.source, got, template.Marks[0].Name)
		}
		if got := string(template.Fill(template.Original())); got != before+old+after {
			t.Errorf("%q with its own values becomes %q", c.source, got)
		}
	}
}

func TestParse_ABadMarkIsAnErrorAtItsLine(t *testing.T) {
	for line, want := range map[string]string{
		"A = 5  # tune":                       `a mark is "tune LOW..HIGH"`,
		"A = 5  # tune 4..":                   `a mark is "tune LOW..HIGH"`,
		"A = 5  # tune 4-10":                  `a mark is "tune LOW..HIGH"`,
		"A = 5  # tune 4...10":                `a mark is "tune LOW..HIGH"`,
		"A = 5  # tune low..high":             `a mark is "tune LOW..HIGH"`,
		"A = 5  # tune from 1 to 9":           `a mark is "tune LOW..HIGH"`,
		"A = 5  # tune 1..9x":                 `a mark is "tune LOW..HIGH"`,
		"A = 5  # tune 1..6..9":               `a mark is "tune LOW..HIGH"`,
		"A = 5  # tune 9..1":                  "must go from a lower number to a higher one",
		"A = 5  # tune 5..5":                  "must go from a lower number to a higher one",
		"A = 5  # tune 6..9":                  "5, is outside its range 6..9",
		"A = .5  # tune 0..1":                 "write 0.0..1.0 for fractions",
		"A = 5  # tune 0..1e999":              "too large",
		"A2 = B3  # tune 1..9":                "no number before this mark",
		"# tune 1..9":                         "no number before this mark",
		strings.Repeat("5#tune 1..9\n", 1000): "at most 200 numbers",
	} {
		_, err := parse("a.star", "x = 1\r\n\r\n"+line)
		if err == nil || !strings.Contains(err.Error(), want) || len(line) < 99 && !strings.HasPrefix(err.Error(), "a.star:3: ") {
			t.Errorf("%.40q: got %v, want %q", line, err, want)
		}
	}
	if _, err := parse("a.lisp", "(define a 1)"); err == nil || !strings.Contains(err.Error(), `"; tune 4..100"`) {
		t.Errorf("a file with no mark: %v", err)
	}
}

func TestTemplate_KeepsTheEncodingAndTheLineEnds(t *testing.T) {
	for name, code := range map[string]encoding.Encoding{
		"UTF-8": encoding.Nop, "UTF-8 with a mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32BE": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			file := func(a, b int) string {
				encoded, _ := code.NewEncoder().String(fmt.Sprintf("A = %d # tune 4..100%s# voilà, 5 €%[2]sé1 = %d\u00a0#\u00a0tune -10..9", a, end, b))
				return encoded
			}
			template, err := parse("a.star", file(16, 5))
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			if got := lowest(template); got != file(4, -10) || template.Marks[1].Pos.Line != 3 {
				t.Errorf("%s: got %q and %+v", name, got, template.Marks)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("a.js", "a = -1.5 /* tune -2..2.0 */ + 0x3 // tune 0..9\r\n")
	f.Fuzz(func(t *testing.T, name, source string) {
		if template, err := parse(name, source); err == nil && string(template.Fill(template.Original())) != source {
			t.Error("the original values give another file")
		}
	})
}
