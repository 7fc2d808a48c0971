package solver

import (
	"strings"
	"testing"
)

func TestParse_ExplainsBadMoves(t *testing.T) {
	for moves, want := range map[string]string{
		"440":      "move 3 is '0', not a column from 1 to 7",
		"8":        "move 1 is '8', not a column from 1 to 7",
		"4é":       "move 2 is 'é', not a column from 1 to 7",
		"4444444":  "move 7, in column 4: the column is full",
		"12121213": "move 8, in column 3: the game is already over",
	} {
		if _, err := Parse(moves); err == nil || err.Error() != want {
			t.Errorf("%s: got %v, want %s", moves, err, want)
		}
	}
}

func TestPosition_SeesFoursInEachDirection(t *testing.T) {
	for moves, over := range map[string]bool{
		"1212121": true, "1122334": true, "12234334544": true, "76654554344": true,
		"112233": false,
	} {
		if p, err := Parse(moves); err != nil || p.Over() != over {
			t.Errorf("%s: over is %t (%v), want %t", moves, p.Over(), err, over)
		}
	}
}

func TestPosition_MovesLeft(t *testing.T) {
	for _, c := range []struct {
		moves       string
		score, want int
	}{{"", 1, 21}, {"4", -1, 20}, {"121212", 18, 1}, {"44335", -18, 1}, {"1212123", 18, 1}, {"1212121", -18, 0}, {"3", 0, 0}} {
		if got := mustParse(t, c.moves).MovesLeft(c.score); got != c.want {
			t.Errorf("%q with score %d: %d moves left, want %d", c.moves, c.score, got, c.want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("4453")
	f.Add("12121213")
	f.Fuzz(func(t *testing.T, moves string) {
		p, err := Parse(moves)
		if err != nil {
			return
		}
		mirrored := mustParse(t, strings.Map(func(r rune) rune { return '1' + '7' - r }, moves))
		if p.Stones() != len(moves) || p.key() != mirrored.key() || p.Over() != mirrored.Over() {
			t.Errorf("%s gives %+v, and its mirror image %+v", moves, p, mirrored)
		}
	})
}
