package lambdaman

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"strings"
	"testing"

	"botarcade/engines/match"
	"botarcade/vm"
)

func source(name, data string) match.Source {
	return match.Source{Origin: match.FromFile, Name: name, Data: []byte(data)}
}

// part takes "|" for a line end.
func part(t testing.TB, slot int, name, data string) match.Part {
	t.Helper()
	built, report := build(slot, source(name, strings.ReplaceAll(data, "|", "\n")), nil)
	if built == nil {
		t.Fatal(report)
	}
	return built
}

func TestReadMap_Diagnostics(t *testing.T) {
	wide := strings.Repeat("#", 200)
	for board, want := range map[string]string{
		"|  |#####  \r|#\\.%#|#####||": "",
		"|":                            "m.txt:1:1: the map is empty",
		`|#####|#\x%#|#####`:           `m.txt:3:3: 'x' is not a map symbol; those are # . o % \ = and the space`,
		`#####|#\.%#|####`:             "m.txt:3:5: this row is 4 squares wide, but the first is 5",
		`#####|#\.%#||#####`:           "m.txt:3:1: this row is 0 squares wide, but the first is 5",
		`#####|#\.%.|#####`:            "m.txt:2:5: the edge of a map must be wall",
		`#####|#..%#|#####`:            `m.txt:1:1: the map has no start for Lambda-Man (\)`,
		`#####|#\%%#|#####`:            "m.txt:2:4: a second fruit square (%); the first is at line 2, column 3",
		`#######|#\%#..#|#######`:      "m.txt:2:5: warning: Lambda-Man cannot reach this pill, nor 1 more",
		`####|#\.#|#.%#|####`:          "m.txt:2:2: warning: an open 2x2 area (1 in all): the contest's corridors are one square wide",
		strings.Repeat("#", 257):       "m.txt:1:257: a map has at most 256 columns",
		strings.Repeat("#|", 257):      "m.txt:257:1: a map has at most 256 rows",
		wide + `|#\%` + strings.Repeat("=", 196) + "#|#" + strings.Repeat("=", 198) + "#|" + wide: "m.txt:3:62: a map has at most 256 ghosts, and this one has 394",
	} {
		if _, report := readMap("m.txt", []byte(strings.ReplaceAll(board, "|", "\n"))); report.Error() != want {
			t.Errorf("%.40q: got %q, want %q", board, report, want)
		}
	}
}

func FuzzReadMap(f *testing.F) {
	f.Add([]byte("#######\r\n#\\.o%=#\r\n#.#####\r\n#######\r\n"), uint64(5))
	f.Fuzz(func(t *testing.T, data []byte, variation uint64) {
		if m, report := readMap("m.txt", data); report.Err() == nil {
			if varied := m.varied(variation); varied.pills != m.pills || len(varied.ghosts) != len(m.ghosts) {
				t.Fatal("a variation changed the map's contents")
			}
		}
	})
}

// zipped and tarred take names and contents in turn.
func zipped(t testing.TB, files ...string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for i := 0; i < len(files); i += 2 {
		w, err := archive.Create(files[i])
		if err == nil {
			_, err = io.WriteString(w, files[i+1])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func tarred(t testing.TB, files ...string) string {
	var out bytes.Buffer
	deflater := gzip.NewWriter(&out)
	archive := tar.NewWriter(deflater)
	for i := 0; i < len(files); i += 2 {
		err := archive.WriteHeader(&tar.Header{Name: files[i], Size: int64(len(files[i+1]))})
		if err == nil {
			_, err = io.WriteString(archive, files[i+1])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := errors.Join(archive.Close(), deflater.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

var entry = []string{
	"lambdaman.gcc", "stale", "team/code/ghost0.ghc", "stale", "__MACOSX/team/solution/._lambdaman.gcc", "\x00",
	"./team/solution/ghost1.ghc", "int 1\nhlt", "./team/solution/ghost0.ghc", "hlt", "team/solution/ghost2.ghc", "",
	`team\solution\LambdaMan.gcc`, "LDC 0\nRTN",
}

func TestBuild_TakesTheSolutionOfAnArchive(t *testing.T) {
	for name, data := range map[string]string{"e.zip": zipped(t, entry...), "e.TAR.GZ": tarred(t, entry...), "e.tgz": zipped(t, entry...),
		"padded.tgz": tarred(t, entry...) + strings.Repeat("\x00", 5000)} {
		ai, report := build(manSeat, source(name, data), nil)
		if ai == nil || ai.(*aiPart).program.Listing().Files[0].Name != "LambdaMan.gcc" {
			t.Fatalf("%s: %v", name, report)
		}
		ghosts, report := build(firstGhostSeat, source(name, data), nil)
		if programCount(ghosts) != 2 || ghosts.(*ghostPart).programs[1].Len() != 2 || len(report) != 1 {
			t.Errorf("%s: %d programs, %v", name, programCount(ghosts), report)
		}
	}
}

func TestBuild_RefusesBadArchives(t *testing.T) {
	var bomb bytes.Buffer
	deflater := gzip.NewWriter(&bomb)
	if err := errors.Join(tar.NewWriter(deflater).WriteHeader(&tar.Header{Name: "big", Size: 1 << 40}), deflater.Close()); err != nil {
		t.Fatal(err)
	}
	whole := tarred(t, entry...)
	for data, want := range map[string]string{
		zipped(t, "README", "x"):                 `e.zip: the archive holds no lambdaman.gcc; a contest entry has that in its folder "solution"`,
		zipped(t, "solution/lambdaman.gcc", "x"): `e.zip/solution/lambdaman.gcc:1:1: unknown instruction "x"`,
		zipped(t, entry...)[:100]:                "e.zip: cannot read the archive: it is cut short or damaged",
		whole[:len(whole)-3]:                     "e.zip: cannot read the archive: it is cut short or damaged",
		"<html>":                                 "e.zip: cannot read the archive: it is neither a zip nor a gzipped tar file",
		bomb.String():                            "e.zip: cannot read the archive: it unpacks to more than the limit of 256 MiB",
	} {
		if built, report := build(manSeat, source("e.zip", data), nil); built != nil || report.Error() != want {
			t.Errorf("got %q, want %q", report, want)
		}
	}
}

func FuzzUnpack(f *testing.F) {
	f.Add([]byte(zipped(f, entry...)))
	f.Add([]byte(tarred(f, entry...)))
	f.Fuzz(func(t *testing.T, data []byte) {
		if found, err := unpack(match.Source{Name: "e.zip", Data: data}, "lambdaman.gcc"); (err == nil) == (len(found) == 0) {
			t.Fatalf("%d files with error %v", len(found), err)
		}
	})
}

func TestTranslate(t *testing.T) {
	for _, c := range []struct{ name, data, want string }{
		{"a.gcc", "top: ldf top\nrtn", "LDF 0\nRTN\n"},
		{"a.GHC", "top: jeq top,a,1", "JEQ 0,A,1\n"},
		{"a.ghc", "; nothing", "a.ghc:1: the program has no instructions"},
		{"a.gcc", "ldf top", "a.gcc:1:5: no label top"},
		{"a.asm", "", match.ErrNotTranslatable.Error()},
	} {
		output, _, err := translate(source(c.name, c.data), nil)
		if got := string(output) + vm.Diagnose("", err).Error(); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}
