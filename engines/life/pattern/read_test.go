package pattern

import (
	"bytes"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// picture draws a pattern's box with / between the rows.
func picture(p *Pattern) string {
	rows := make([][]byte, p.Height)
	for y := range rows {
		rows[y] = bytes.Repeat([]byte("."), p.Width)
	}
	for _, cell := range p.Cells {
		rows[cell.Y][cell.X] = 'O'
	}
	return string(bytes.Join(rows, []byte("/")))
}

const glider = ".O./..O/OOO"

var goodFiles = []struct{ quirk, source, want, warning string }{
	{"plain", "#N Glider\nx = 3, y = 3, rule = B3/S23\nbo$2bo$3o!\n", glider, ""},
	{"gzip", gzipped("bo$2bo$3o!"), glider, ""},
	{"Life 1.05", "#Life 1.05\n#D A glider\n#N\n#P -1 -1\n.*\n..*\n#P -1 1\n***\n#P 0 1\n*\n", glider, ""},
	{"Life 1.05 with no position", "#Life 1.05\n#R 23/3\n#P\n.*\n..*\n***\n", glider, ""},
	{"Life 1.05 with no header", "#P 0 2\n***\n#P 1 0\n*\n.*\n", glider, ""},
	{"macrocell", "[M2] (golly 4.2)\n#R B3/S23\n#G 7\n$$$$$$$.......*$\n$.......*$\n*$*$\n$......**$\n4 1 0 4 3\n", glider, ""},
	{"macrocell with states", "[M2]\n#R LifeHistory\n1 2 1 0 0\n1 0 0 3 0\n1 1 5 0 0\n1 1 4 0 0\n2 1 2 3 4\n", glider, ""},
	{"a block at the centre of a vast macrocell", centredMacrocell(300), "OO/OO", ""},
	{"count before $", "x = 1, y = 4\no3$o!", "O/././O", ""},
	{"tight header", "x=3, y=3\nbo$2bo$3o!", glider, ""},
	{"no header", "4o!", "OOOO", ""},
	{"no header, a marked cell first", "xbo!", "O.O", ""},
	{"CRLF", "#C a\r\nx = 3, y = 3\r\nbo$2bo$\r\n3o!\r\n", glider, ""},
	{"UTF-16", "\xff\xfe4\x00o\x00!\x00", "OOOO", ""},
	{"lower-case rule", "x = 3, y = 3, rule = b3/s23\nbo$2bo$3o!", glider, ""},
	{"survival first", "x = 3, y = 3, rule = 23/3\nbo$2bo$3o!", glider, ""},
	{"named rule", "x = 3, y = 3, rule = Life\nbo$2bo$3o!", glider, ""},
	{"rule in a comment", "#r 23/3\n#R -1 -1\nx = 3, y = 3\nbo$2bo$3o!", glider, ""},
	{"our torus", "x = 3, y = 3, rule = B3/S23:T512,512\nbo$2bo$3o!", glider, ""},
	{"another grid", "x = 3, y = 3, rule = B3/S23:T100+7,7\nbo$2bo$3o!", glider, "T100+7,7"},
	{"LifeHistory", "x = 3, y = 3, rule = LifeHistory\n.AB$DBC$E2A!", glider, ""},
	{"LifeHistory boundary", "x = 2, y = 1, rule = LifeHistory\nAF!", "O.", "boundary"},
	{"other letters", "x = 3, y = 3\nbx$bby$zoo!", glider, ""},
	{"text after the end", "x = 3, y = 3\nbo$2bo$3o! 4o, and\nmore!", glider, ""},
	{"indented", "  #N a\n  x = 3, y = 3\n  bo$2bo$\n  3o!", glider, ""},
	{"blank lines first", "\n#C a\n\nx = 3, y = 3\nbo$2bo$3o!", glider, ""},
	{"spaces in the data", "x = 3, y = 3\nb o $2 bo$\t3o !", glider, ""},
	{"count across lines", "x = 12, y = 1\n1\n2\no!", "OOOOOOOOOOOO", ""},
	{"not UTF-8", "#O Andr\xe9\nx = 3, y = 3\nbo$2bo$3o!", glider, ""},
	{"header too small", "x = 0, y = 0\nbo$2bo$3o!", glider, ""},
	{"header with a border", "x = 3, y = 2\no!", "O../...", ""},
	{"no end mark", "x = 3, y = 3\nbo$2bo$3o", glider, "cut short"},
	{"no cells", "x = 0, y = 0\n!", "", ""},
	{"cells", "!Name: Glider\n!\n.O.\n..O\nOOO\n", glider, ""},
	{"cells, uneven and empty rows", "!a\r\n.O\r\n\r\nOOO\r\n\r\n\r\n", ".O./.../OOO", ""},
	{"cells with stars and no comment", ".*.\n..*\n***", glider, ""},
	{"Life 1.06", "#Life 1.06\n0 -1\n1 0\n-1 1\n0\t1\n1 1\n1 1\n", glider, ""},
	{"Life 1.06 without its first line", "1 0\n2 1\n0 2\n1 2\n2 2", glider, ""},
}

func TestRead_Quirks(t *testing.T) {
	for _, c := range goodFiles {
		p, diagnostics := Read("pasted", []byte(c.source))
		if p == nil {
			t.Errorf("%s: %v", c.quirk, diagnostics)
			continue
		}
		if got := picture(p); got != c.want {
			t.Errorf("%s: got %s, want %s", c.quirk, got, c.want)
		}
		if said := diagnostics.Error(); (said == "") != (c.warning == "") || !strings.Contains(said, c.warning) {
			t.Errorf("%s: warns %q, want %q", c.quirk, said, c.warning)
		}
	}
}

var badFiles = []struct{ source, want string }{
	{"", "a.rle: the file is empty"},
	{"#C nothing\n", "only comments"},
	{"!Name: nothing\n", "no rows"},
	{"x = 3, y = 3\n", "no cells and no closing !"},
	{"x = 3, y = 1, rule = B36/S23\n3o!", "a.rle:1: the pattern is for the rule B36/S23"},
	{"x = 3, y = 1, rule = B2/S\n3o!", "the rule B2/S,"},
	{"x = 3, y = 1, rule = 3/23\n3o!", "the rule 3/23"},
	{"x = 3, y = 1, rule = B36/S23History\n3A!", "the rule B36/S23History"},
	{"#r 23/36\n3o!", "the rule 23/36"},
	{"#Life 1.06\n#R 23/36\n0 0", "the rule 23/36"},
	{"#N Big\nx = 513, y = 20\no!", `a.rle:2: "Big" is 513x20, larger than the 512x512 world`},
	{"x = 99999999999999999999, y = 1\no!", "99999999999999999999x1"},
	{"600o$o!", "the pattern is 600x2"},
	{"o99999999$o!", "1x100000000"},
	{"99999999999999999999o!", "a.rle:1:10: the count is too large"},
	{strings.Repeat("999999999b", 3), "the counts are too large"},
	{"x = 3, y = 1\n0o!", "at least 1"},
	{"x = 3, y = 1\no2", "cut short"},
	{"x = 3, y = 1\noB!", "a.rle:2:2: 'B' is a state of another rule"},
	{"x = 3, y = 1\no?!", "a.rle:2:2: '?' does not belong"},
	{"x = 3\n3o!", "a.rle:1:1: the header should read"},
	{"hello world", "not a pattern"},
	{"hello world!", "not a pattern"},
	{"!a\n.O\n.X", "a.rle:3:2: 'X' is not a cell"},
	{"!a\n" + strings.Repeat(".", 512) + "O", "513x1"},
	{"#Life 1.06\n0 0\n1", "a.rle:3:1: a line of Life 1.06"},
	{"#Life 1.06\n-300 0\n300 1", "601x2"},
	{"#Life 1.05\n#R 23/36\n#P 0 0\n***", "the rule 23/36"},
	{"#Life 1.05\n#P 0\n***", "a.rle:2:1: #P takes two whole numbers"},
	{"#Life 1.05\n#P 0 0\n*x*", "a.rle:3:2: 'x' is not a cell"},
	{"#Life 1.05\n#P -512 0\n*\n#P 0 0\n*", "513x1"},
	{"[M2]\n#R WireWorld\n1 0 1 2 3", "the rule WireWorld"},
	{"[M2]\n1 0 1 2 3", "a.rle:2:1: 2 is a state of another rule"},
	{"[M2]\n*$\n4 0 0 0 2", "a.rle:3:1: node 2 is used before it is defined"},
	{"[M2]\n*$\n5 0 0 0 1", "a node of level 5 cannot hold node 1, of level 3"},
	{"[M2]\n*$\n4 0 0 1", "a level and four children"},
	{"[M2]\n........*$", "a.rle:2:9: a macrocell leaf has at most 8 rows"},
	{fullMacrocell(10), "1024x1024"},
	{fullMacrocell(500), "more than a billion cells across"},
	{gzipped("3o!")[:15], "damaged or cut short"},
	{gzipped(strings.Repeat(" ", MaxFileBytes) + "3o!"), "unpacks to more than the limit of 16 MiB"},
	{"\x89PNG\x00\x00\x01", "not a text file"},
}

func TestRead_Refusals(t *testing.T) {
	for _, c := range badFiles {
		if p, diagnostics := Read("a.rle", []byte(c.source)); p != nil || !strings.Contains(diagnostics.Error(), c.want) {
			t.Errorf("%.40q: got %q, want %q", c.source, diagnostics.Error(), c.want)
		}
	}
	if p, diagnostics := Read("a.rle", make([]byte, MaxFileBytes+1)); p != nil || !strings.Contains(diagnostics.Error(), "16 MiB") {
		t.Errorf("a huge file: %v", diagnostics)
	}
}

func TestRead_CoordinatesKeepTheirOrigin(t *testing.T) {
	p, _ := Read("far.lif", []byte("#Life 1.06\n100 -7\n101 -7\n"))
	if got, want := p.At(p.Centre.Mul(-1)), []image.Point{{100, -7}, {101, -7}}; !slices.Equal(got, want) || p.Name != "far" {
		t.Errorf("%s is at %v, want %v", p.Name, got, want)
	}
}

func TestRLE_Format(t *testing.T) {
	const want = "#N Glider\n#C Flies right and down, 1 cell in 4 generations.\nx = 3, y = 3, rule = B3/S23\nbo$2bo$3o!\n"
	if got := string(mustLookup(t, "glider").RLE()); got != want {
		t.Errorf("got %q", got)
	}
}

func checkRoundTrip(t *testing.T, p *Pattern) {
	t.Helper()
	again, diagnostics := Read("again.rle", p.RLE())
	if len(diagnostics) > 0 || !slices.Equal(again.Cells, p.Cells) || again.Width != p.Width || again.Height != p.Height {
		t.Errorf("%s changes when it is written and read: %v", p.Name, diagnostics)
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range goodFiles {
		f.Add([]byte(c.source))
	}
	for _, c := range badFiles {
		f.Add([]byte(c.source))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, diagnostics := Read("fuzz", data)
		if (p == nil) != (diagnostics.Err() != nil) {
			t.Fatalf("pattern %v with diagnostics %v", p, diagnostics)
		}
		if p != nil {
			checkRoundTrip(t, p)
		}
	})
}

// TestRead_Collection reads a folder of pattern files, such as LifeWiki's. Only
// size may stop one, and an RLE and a .cells of one name should agree.
func TestRead_Collection(t *testing.T) {
	folder := os.Getenv("ARCADE_LIFE_PATTERNS")
	if folder == "" {
		t.Skip("ARCADE_LIFE_PATTERNS names no folder")
	}
	files, _ := filepath.Glob(filepath.Join(folder, "*.[rc][le]*"))
	first, counts := map[string]*Pattern{}, map[string]int{}
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		p, diagnostics := Read(filepath.Base(file), data)
		switch {
		case p != nil:
			counts["read "+filepath.Ext(file)]++
			counts["warnings"] += len(diagnostics)
			checkRoundTrip(t, p)
			stem := strings.TrimSuffix(file, filepath.Ext(file))
			if twin, ok := first[stem]; !ok {
				first[stem] = p
			} else {
				counts["pairs"]++
				if !slices.Equal(twin.Trimmed().Cells, p.Trimmed().Cells) {
					counts["pairs that differ"]++
					t.Logf("%s differs from its twin: %d and %d cells", filepath.Base(file), len(p.Cells), len(twin.Cells))
				}
			}
		case strings.Contains(diagnostics.Error(), "larger than the 512x512 world"):
			counts["too large "+filepath.Ext(file)]++
		default:
			t.Error(diagnostics)
		}
	}
	t.Log(counts)
	if len(files) == 0 {
		t.Error("the folder has no patterns")
	}
}
