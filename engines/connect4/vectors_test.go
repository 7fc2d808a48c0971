package connect4

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

func testBot(name string) string { return "testdata/bots/" + name }

func begin(t testing.TB, setup match.Setup) *State {
	state, err := start(setup)
	if err != nil {
		t.Fatal(err)
	}
	return state.(*State)
}

func advance(t testing.TB, s *State) {
	if err := s.Advance(t.Context()); err != nil {
		t.Fatal(err)
	}
}

// playOut plays a game to its end, without the bookkeeping of a match.
func playOut(t testing.TB, setup match.Setup) *State {
	s := begin(t, setup)
	for s.Result() == nil {
		advance(t, s)
	}
	return s
}

func setupOf(t testing.TB, options match.Options, refs ...string) match.Setup {
	t.Helper()
	setup, err := Game().Complete(matchtest.Setup(t, Game(), options, refs...))
	if err != nil {
		t.Fatal(err)
	}
	return setup
}

func TestGame_MatchesOriginal(t *testing.T) {
	data, err := os.ReadFile("testdata/games.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
		row := strings.Split(line, "\t")
		if row[0] == "sieve.asm" {
			continue // BenchmarkSieve plays it
		}
		got, err := playOut(t, setupOf(t, match.Options{budgetKey: row[2]}, testBot(row[0]), testBot(row[1]))).Summary()
		moves := strings.Join(strings.Split(strings.Trim(row[3], "-"), ""), ",")
		want := fmt.Sprintf(`{"winner":%s,"reason":%q,"moves":[%s],"instructions":[%s,%s]}`, row[4], row[5], moves, row[6], row[7])
		if string(got) != want || err != nil {
			t.Errorf("%v:\n got %s, %v\nwant %s", row[:3], got, err, want)
		}
	}
}

func TestGame_Conforms(t *testing.T) {
	for _, refs := range [][]string{nil, {"builtin:random", testBot("spin.asm")}, {testBot("falls_off.asm"), "builtin:copycat"}} {
		for variation := range uint64(2) {
			setup := setupOf(t, nil, refs...)
			setup.Variation = variation
			matchtest.Conform(t, Game(), setup, 42)
		}
	}
}
