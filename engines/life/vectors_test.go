package life

import (
	"encoding/json"
	"os"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"botarcade/engines/match"
)

func readFile(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// withFile is a setup with a file of testdata in one slot, and nobody seated.
func withFile(t testing.TB, slot int, name string) match.Setup {
	t.Helper()
	return match.Setup{Parts: make([]match.Part, WorldSlot+1)}.With(slot, buildPart(t, slot, name, string(readFile(t, name))))
}

func TestVectors_GollyPopulations(t *testing.T) {
	lines := strings.Split(strings.TrimSpace(string(readFile(t, "expected.tsv"))), "\n")
	columns := strings.Fields(lines[0])
	for _, line := range lines[1:] {
		row := strings.Fields(line)
		s := startWith(t, withFile(t, PatternSlot, row[0]+".rle"))
		for i := 1; i < len(row); i++ {
			generation, _ := strconv.Atoi(strings.TrimPrefix(columns[i], "gen"))
			advance(t, s, generation-s.Time())
			if got := strconv.Itoa(s.world.AliveCount()); got != row[i] {
				t.Errorf("%s has %s cells at generation %d, want %s", row[0], got, generation, row[i])
			}
		}
	}
}

func TestVectors_ManyPlayers(t *testing.T) {
	for _, file := range []string{"multi-coins.json", "multi-ties-seam.json"} {
		var vector struct {
			Expected map[string]struct {
				Checkpoints []struct {
					Generation int
					SHA256     string
					TotalCoins int `json:"total_coins"`
					Players    []playerSummary
				}
			}
		}
		if err := json.Unmarshal(readFile(t, file), &vector); err != nil {
			t.Fatal(err)
		}
		for rule, key := range map[string]string{"burn": "self_birth_burns_coins", "keep": "self_birth_keeps_coins"} {
			setup := withFile(t, ScriptSlot, file)
			setup.Options = match.Options{ownCoinsOption: rule}
			s := startWith(t, setup)
			for _, want := range vector.Expected[key].Checkpoints {
				advance(t, s, want.Generation-s.Time())
				var got summary
				if data, err := s.Summary(); err != nil || json.Unmarshal(data, &got) != nil {
					t.Fatalf("the summary is %s: %v", data, err)
				}
				if got.GridSHA256 != want.SHA256 || !reflect.DeepEqual(got.Players, want.Players) || got.Burned != 1000*len(want.Players)-want.TotalCoins {
					t.Errorf("%s, %s: got %+v\nwant %+v", file, rule, got, want)
				}
			}
			if s.Time() < 100 {
				t.Errorf("%s, %s: the checkpoints end at %d", file, rule, s.Time())
			}
		}
	}
}
