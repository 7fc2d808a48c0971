package lambdaman

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

var vectors = cmp.Or(os.Getenv("ARCADE_LAMBDAMAN_VECTORS"), "testdata")

func readLines(t testing.TB, path string) []string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSuffix(string(data), "\n"), "\n")
}

func readTable(t testing.TB, name string) [][]string {
	var rows [][]string
	for _, line := range readLines(t, filepath.Join(vectors, name))[1:] {
		rows = append(rows, strings.Split(line, "\t"))
	}
	return rows
}

// vectorPath resolves a vector's name, or "owner/repository:path" among the real entries.
func vectorPath(name string) string {
	if repository, path, ok := strings.Cut(name, ":"); ok {
		return filepath.Join(os.Getenv("ARCADE_PEER_LAMBDAMAN_ENTRIES"), repository, path)
	}
	if found, _ := filepath.Glob(filepath.Join(vectors, "*", name)); len(found) > 0 {
		return found[0]
	}
	return name
}

func vectorSetup(t testing.TB, rules, board, ai, ghosts string) match.Setup {
	t.Helper()
	refs := make([]string, mapSlot+1)
	refs[manSeat], refs[mapSlot] = vectorPath(ai), vectorPath(board)
	for i, ghost := range strings.Split(ghosts, ",") {
		refs[firstGhostSeat+i] = vectorPath(ghost)
	}
	return matchtest.Setup(t, Game(), match.Options{rulesOption: rules}, refs...)
}

func startState(t testing.TB, setup match.Setup) *State {
	t.Helper()
	state, err := start(setup)
	if err != nil {
		t.Fatal(err)
	}
	return state.(*State)
}

func advance(t testing.TB, s *State, steps int) *State {
	t.Helper()
	for ; steps > 0 && s.outcome == ""; steps-- {
		if err := s.Advance(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	return s
}

func playOut(t testing.TB, setup match.Setup) *State { return advance(t, startState(t, setup), 1<<30) }

func summaryOf(t testing.TB, s *State) string {
	t.Helper()
	summary, err := s.Summary()
	if err != nil {
		t.Fatal(err)
	}
	return string(summary)
}

func recordedSummary(row []string) string {
	row = row[len(row)-4:]
	return fmt.Sprintf(`{"score":%s,"lives":%s,"ticks":%s,"outcome":%q}`, row[0], row[1], row[2], row[3])
}

func TestVectors_Results(t *testing.T) {
	differs := map[[3]string]bool{}
	for _, row := range readTable(t, "quirk-dependent.tsv") {
		if row[3] == "Q1" || row[3] == "Q3" {
			differs[[3]string(row)] = true
		}
	}
	for _, row := range readTable(t, "expected.tsv") {
		for _, rules := range []string{simulatorRules, specRules} {
			got, want := summaryOf(t, playOut(t, vectorSetup(t, rules, row[0], row[1], row[2]))), recordedSummary(row)
			if (got != want) != (rules == specRules && differs[[3]string(row)]) {
				t.Errorf("%v with %s rules: got %s, and the simulator %s", row[:3], rules, got, want)
			}
		}
	}
}

func TestVectors_Traces(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(vectors, "traces", "*.tsv"))
	if len(paths) == 0 {
		t.Fatal("no traces")
	}
	for _, path := range paths {
		lines := readLines(t, path)
		var board, ai, ghosts string
		if _, err := fmt.Sscanf(lines[0], "# map=%s ai=%s ghosts=%s", &board, &ai, &ghosts); err != nil {
			t.Fatal(err)
		}
		s := advance(t, startState(t, vectorSetup(t, simulatorRules, board, ai, ghosts)), 1)
		for i, want := range lines[2:] {
			if i > 0 {
				if err := s.playTick(t.Context(), s.nextEvent()); err != nil {
					t.Fatal(err)
				}
			}
			if got := traceRow(s); got != want {
				t.Fatalf("%s:%d:\n got %s\nwant %s", path, i+3, got, want)
			}
		}
		if s.outcome == "" {
			t.Errorf("%s: the game goes on after the last row", path)
		}
	}
}

func traceRow(s *State) string {
	var ghosts []string
	for _, g := range s.ghosts {
		ghosts = append(ghosts, fmt.Sprintf("%d,%d,%d,%d", g.At.X, g.At.Y, g.Facing, g.Vitality))
	}
	return fmt.Sprintf("%d\t%d\t%d\t%d\t%d\t%d\t%d\t%d\t%s", s.tick, s.score, s.lives,
		s.man.At.X, s.man.At.Y, s.man.Facing, s.frightUntil, s.fruitUntil, strings.Join(ghosts, " "))
}

func needEntries(t testing.TB) {
	if os.Getenv("ARCADE_PEER_LAMBDAMAN_ENTRIES") == "" || vectors == "testdata" {
		t.Skip("needs ARCADE_PEER_LAMBDAMAN_ENTRIES and ARCADE_LAMBDAMAN_VECTORS; see testdata/README.md")
	}
}

func TestVectors_RealEntries(t *testing.T) {
	needEntries(t)
	for _, row := range readTable(t, "real-entries.tsv") {
		got := summaryOf(t, playOut(t, vectorSetup(t, simulatorRules, row[2], row[0]+":"+row[1], row[3])))
		if want := recordedSummary(row); got != want {
			t.Errorf("%v: got %s, want %s", row[:4], got, want)
		}
	}
}
