package tactix

import (
	"errors"
	"runtime"
	"strings"
	"testing"

	"botarcade/vm"
)

func TestParsePBM_Forms(t *testing.T) {
	want := draw("#.#.....## .#.......#")
	for name, data := range map[string]string{
		"spaced":       "P1\n10 2\n1 0 1 0 0 0 0 0 1 1\n0 1 0 0 0 0 0 0 0 1\n",
		"unspaced":     "P1 10 2 10100000110100000001",
		"comments":     "# first\nP1# made by\n10 # wide\n#\n2\n10100 # 111\n00011\n0100000001 # end",
		"windows":      "\xef\xbb\xbfP1\r\n# caf\xe9\r\n10\t2\r\n1010000011\r\n0100000001\r\n\x1a",
		"old mac":      "P1\r# note\r10 2\r1010000011\r0100000001\r",
		"utf-16":       "\xff\xfe" + strings.Join(strings.Split("P1 10 2 10100000110100000001\n", ""), "\x00") + "\x00",
		"raw":          "P4\n# Created by an editor\n10 2\n\xa0\xc0\x40\x40",
		"raw, padded":  "P4 10 2 \xa0\xff\x40\x7f\n",
		"raw, CR LF":   "P4\r\n10 2\r\n\xa0\xc0\x40\x40",
		"raw, comment": "P4 10 2# note\n\xa0\xc0\x40\x40",
	} {
		if got, err := ParsePBM("b.pbm", []byte(data)); err != nil || !got.Equal(want) || got.Tokens() != 6 {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestParsePBM_RawDataMayLookLikeBlanksOrComments(t *testing.T) {
	got, err := ParsePBM("b.pbm", []byte("P4 8 3\r\n# "))
	if want := draw("....#.#. ..#...## ..#....."); err != nil || !got.Equal(want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestParsePBM_Errors(t *testing.T) {
	for data, want := range map[string]string{
		"":                             "b.pbm:1:1: the file is empty",
		"hello":                        `b.pbm:1:1: this is not a PBM board: it starts with "hello"`,
		"P5\n1 1\n255\n\x00":           "b.pbm:1:1: this is a grey or colour image (P5)",
		"\x89PNG\r\n\x1a\n\x00\x00":    "b.pbm: this PNG image is damaged",
		"\xff\xd8\xff\xe0\x00\x10JFIF": "b.pbm: this is a JPEG image; a board is a PBM",
		"P1 2 1 10x":                   "b.pbm:1:10: there is more after",
		"P1 2 1 10 \u00a01":            "there is more after",
		"P1 2 1 10\nP1 1 1 1":          "b.pbm:2:1: there is more after",
		"P1\n3":                        "b.pbm:2:2: the file ends before the height",
		"P1\n-3 2":                     `b.pbm:2:1: the width must be a whole number, not "-3"`,
		"P1\r2 2\r1 0\r1 2\r":          "b.pbm:4:3: a cell must be 0 or 1, not '2'",
		"P1\n2 2\n1 0\n1\n":            "b.pbm:4:2: the file ends after 3 of the 4 cells",
		"P1\n2 1\n1 0\n1 1\n":          "b.pbm:4:1: there is more after the 2 cells",
		"P1\n100000 100000\n1":         "b.pbm:2:8: a height of 100000 is beyond the limit",
		"P4\n99999999999999999999 1 ":  "b.pbm:2:1: a width of 99999999999999999999 is beyond the limit",
		"P4\n9 2\n\x00\x00\x00":        "b.pbm:2:4: a raw board of 9 by 2 needs 4 bytes after its header, but there are 3",
		"P4\n8 1\n\x00\x01":            "needs 1 bytes after its header, but there are 2",
	} {
		_, err := ParsePBM("b.pbm", []byte(data))
		if _, placed := errors.AsType[vm.Diagnostic](err); !placed || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: the error is %v, want %s", data, err, want)
		}
	}
}

func TestParsePBM_AllocatesNothingForAClaimedSize(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for _, data := range []string{"P1 11000 11000 1 0 1", "P4 11000 11000 abc"} {
		if _, err := ParsePBM("b.pbm", []byte(data)); err == nil {
			t.Errorf("%q was accepted", data)
		}
	}
	runtime.ReadMemStats(&after)
	if after.TotalAlloc-before.TotalAlloc > 1<<20 {
		t.Errorf("%d bytes were allocated", after.TotalAlloc-before.TotalAlloc)
	}
}

func FuzzParsePBM(f *testing.F) {
	for _, seed := range []string{"P1 0 0", "P1 0 7", "P4 0 99999999\n", "P1\n# c\n5 2\n1 0 1 1 0\n0 1 1 1 1 ", "P4\n10 2\n\xa0\xc0\x40\x40"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		b, err := ParsePBM("b.pbm", data)
		if err != nil {
			if _, placed := errors.AsType[vm.Diagnostic](err); !placed {
				t.Fatalf("the error has no place: %v", err)
			}
			return
		}
		if again, err := ParsePBM("again.pbm", b.PBM()); err != nil || !again.Equal(b) || again.Tokens() != b.Tokens() {
			t.Fatalf("the board does not survive saving: %v", err)
		}
		tokens := 0
		for _, shape := range mustSplit(t, b).Shapes {
			tokens += shape.Count * shape.Tokens
		}
		if tokens != b.Tokens() {
			t.Fatalf("the components have %d of %d tokens", tokens, b.Tokens())
		}
	})
}
