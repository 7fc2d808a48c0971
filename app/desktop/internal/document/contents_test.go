package document

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"botarcade/vm/text"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func TestContents_AnEditKeepsTheFilesForm(t *testing.T) {
	// Each file gets the line "é" after its first.
	for name, c := range map[string]struct{ before, after string }{
		"plain":                {"a\nb\n", "a\né\nb\n"},
		"no last line end":     {"a\nb", "a\né\nb"},
		"CRLF with a mark":     {"\xef\xbb\xbfa\r\nb\r\n", "\xef\xbb\xbfa\r\né\r\nb\r\n"},
		"CR":                   {"a\rb\r", "a\ré\rb\r"},
		"mixed line ends":      {"a\r\nb\nc\r\nd\r\r\n", "a\r\né\r\nb\nc\r\nd\r\r\n"},
		"Windows-1252":         {"a\n\xfc\x81\n\x1a", "a\n\xe9\n\xfc\x81\n\x1a"},
		"UTF-8 with old bytes": {"ü\n\xfc\n", "ü\né\n\xfc\n"},
		"odd spaces":           {"a\u00a0\u200b\nb", "a\u00a0\u200b\né\nb"},
		"UTF-16LE":             {"\xff\xfea\x00\r\x00\n\x00", "\xff\xfea\x00\r\x00\n\x00\xe9\x00\r\x00\n\x00"},
		"UTF-16BE, no mark":    {"\x00a\x00\n\x00b", "\x00a\x00\n\x00\xe9\x00\n\x00b"},
		"UTF-32BE":             {"\x00\x00\xfe\xff\x00\x00\x00\n", "\x00\x00\xfe\xff\x00\x00\x00\n\x00\x00\x00\xe9\x00\x00\x00\n"},
	} {
		file, err := decode(name, []byte(c.before))
		if err != nil {
			t.Fatal(err)
		}
		if same, _ := file.encode(file.lines); string(same) != c.before {
			t.Errorf("%s: unedited, it becomes %q", name, same)
		}
		if got, err := file.encode(slices.Insert(slices.Clone(file.lines), 1, "é")); string(got) != c.after {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c.after)
		}
	}
}

func TestContents_WhatIsSavedReadsBackAsTheCompilersSeeIt(t *testing.T) {
	pieces := rapid.SliceOf(rapid.SampledFrom([]string{"a", "b", "\n", "\r", "\r\n", "é", "\xfc"}))
	edits := rapid.SliceOfN(rapid.SampledFrom([]string{"", "a", "b", "ü"}), 1, 9)
	rapid.Check(t, func(t *rapid.T) {
		file, err := decode("file", []byte(strings.Join(pieces.Draw(t, "file"), "")))
		if err != nil {
			t.Fatal(err)
		}
		for _, lines := range [][]string{file.lines, edits.Draw(t, "edited")} {
			data, err := file.encode(lines)
			if read, _ := text.Decode("file", data); err != nil || read != strings.Join(lines, "\n") {
				t.Fatalf("%q is saved as %q, %v", lines, data, err)
			}
		}
	})
}
