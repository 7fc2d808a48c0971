package pattern

import (
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"
)

// evolve plays Life on an unbounded plane.
func evolve(cells []image.Point, generations int) []image.Point {
	score := map[image.Point]uint8{} // two for each neighbour, and one for the cell
	for range generations {
		clear(score)
		for _, cell := range cells {
			for i := range 9 {
				score[cell.Add(image.Pt(i%3-1, i/3-1))] += 2
			}
			score[cell]--
		}
		cells = nil
		for at, n := range score {
			if n >= 5 && n <= 7 {
				cells = append(cells, at)
			}
		}
	}
	return cells
}

func mustLookup(t *testing.T, key string) *Pattern {
	t.Helper()
	p, ok := Lookup(key)
	if !ok {
		t.Fatalf("the library has no %s", key)
	}
	return p
}

type motion struct{ period, dx, dy int }

func motionOf(p *Pattern) motion {
	cells := p.Cells
	for generation := 1; generation <= 30; generation++ {
		cells = evolve(cells, 1)
		if now := New("", cells); slices.Equal(now.Cells, p.Cells) {
			return motion{generation, -now.Centre.X, -now.Centre.Y}
		}
	}
	return motion{}
}

var periodic = map[string]motion{
	"block": {period: 1}, "beehive": {period: 1}, "loaf": {period: 1}, "boat": {period: 1},
	"tub": {period: 1}, "pond": {period: 1}, "eater": {period: 1},
	"blinker": {period: 2}, "toad": {period: 2}, "beacon": {period: 2}, "clock": {period: 2},
	"pulsar": {period: 3}, "octagon": {period: 5}, "figure-eight": {period: 8}, "galaxy": {period: 8},
	"tumbler": {period: 14}, "pentadecathlon": {period: 15}, "queen-bee": {period: 30},
	"glider": {4, 1, 1}, "lwss": {4, 2, 0}, "mwss": {4, 2, 0}, "hwss": {4, 2, 0},
	"loafer": {7, -1, 0}, "copperhead": {10, 0, -1}, "weekender": {7, 0, -2},
}

// The populations are Golly's, on an unbounded plane.
var populations = map[string]struct{ generation, population int }{
	"r-pentomino": {1103, 116}, "acorn": {1000, 457}, "diehard": {130, 0}, "b-heptomino": {148, 28},
	"pi-heptomino": {173, 55}, "thunderbird": {243, 46}, "rabbits": {1000, 385},
	"gosper-gun": {300, 36 + 10*5}, "simkin-gun": {360, 36 + 3*5}, "switch-engine": {1000, 158}, "puffer": {300, 483},
}

func TestLibrary_PatternsDoWhatTheySay(t *testing.T) {
	count := 0
	for _, group := range Library() {
		for _, entry := range group.Entries {
			count++
			if trimmed := entry.Trimmed(); trimmed.Width != entry.Width || trimmed.Height != entry.Height || entry.Comment == "" {
				t.Errorf("%s has a loose box or no comment", entry.Key)
			}
			if want, ok := periodic[entry.Key]; ok {
				if got := motionOf(entry.Pattern); got != want {
					t.Errorf("%s moves by %+v, want %+v", entry.Key, got, want)
				}
				if want.period > 1 && !strings.Contains(entry.Comment, fmt.Sprint(" ", want.period)) {
					t.Errorf("%s has period %d, but says %q", entry.Key, want.period, entry.Comment)
				}
				continue
			}
			want := populations[entry.Key]
			if cells := evolve(entry.Cells, want.generation); len(cells) != want.population {
				t.Errorf("%s has %d cells at generation %d, want %d", entry.Key, len(cells), want.generation, want.population)
			}
		}
	}
	if want := len(periodic) + len(populations); count != want {
		t.Errorf("the library has %d patterns, want %d", count, want)
	}
}

func TestLibrary_EaterSwallowsAGlider(t *testing.T) {
	eater := mustLookup(t, "eater")
	cells := evolve(append(mustLookup(t, "glider").At(image.Pt(-8, -8)), eater.Cells...), 60)
	if got := New("", cells); !slices.Equal(got.Cells, eater.Cells) {
		t.Errorf("left are %v", got.Cells)
	}
}

func TestPattern_TurnsAndFlips(t *testing.T) {
	glider, ship := mustLookup(t, "glider"), mustLookup(t, "lwss")
	for name, c := range map[string]struct {
		p    *Pattern
		want motion
	}{
		"right turn": {ship.Rotated(1), motion{4, 0, 2}}, "half turn": {ship.Rotated(2), motion{4, -2, 0}},
		"left turn": {ship.Rotated(-1), motion{4, 0, -2}}, "flip": {glider.Flipped(), motion{4, -1, 1}},
		"flip and turn": {glider.Flipped().Rotated(1), motion{4, -1, -1}},
	} {
		if got := motionOf(c.p); got != c.want {
			t.Errorf("%s: moves by %+v, want %+v", name, got, c.want)
		}
	}
	if turned := ship.Rotated(1); turned.Width != 4 || turned.Height != 5 {
		t.Errorf("the turned box is %dx%d", turned.Width, turned.Height)
	}
}
