package sharedmem

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

func TestGame_Conforms(t *testing.T) {
	matchtest.Conform(t, Game(), matchtest.Setup(t, Game(), nil), 80)
}

func TestGame_RefusesOtherFiles(t *testing.T) {
	err := Game().Load(0, "testdata/games.tsv").Diagnostics.Err()
	if err == nil || !strings.HasPrefix(err.Error(), "games.tsv: this is not a SharedMem bot") {
		t.Errorf("got %v", err)
	}
}

// wins plays games from varied openings, with the first bot in each seat in turn.
func wins(t testing.TB, options match.Options, bot, opponent string, games int) (bySeat [2]int) {
	t.Helper()
	setup := matchtest.Setup(t, Game(), options, bot, opponent)
	parts := setup.Parts
	for game := range games {
		seat := game % 2
		setup.Seed, setup.Variation, setup.Parts = uint64(game), uint64(game/2), []match.Part{parts[seat], parts[1-seat]}
		m := matchtest.Play(t, Game(), setup)
		m.Close()
		result := m.State().Result()
		if result.Blame != nil && strings.HasSuffix(result.Blame.Pos.File, ".star") {
			t.Fatal(result.Text)
		}
		if result.Winner == seat+1 {
			bySeat[seat]++
		}
	}
	return bySeat
}

func TestBundledBots_FormALadder(t *testing.T) {
	ladder := []string{"builtin:champion", "builtin:raider", "builtin:farmer", "builtin:drifter"}
	for i := range len(ladder) - 1 {
		if won := wins(t, nil, ladder[i], ladder[i+1], 10); won[0]+won[1] < 8 {
			t.Errorf("%s wins %v of 10 games against %s", ladder[i], won, ladder[i+1])
		}
	}
}

func TestBundledBots_PlayLegallyAtEverySize(t *testing.T) {
	for _, name := range Game().Slots[0].Builtins() {
		for size, rounds := range map[string]string{"2": "60", "3": "60", "5": "60", "64": "5"} {
			wins(t, match.Options{"size": size, "rounds": rounds}, "builtin:"+name, "builtin:farmer", 2)
		}
	}
}

func TestBundledBots_FitTheBudgetOnTheBusiestChip(t *testing.T) {
	for _, name := range Game().Slots[0].Builtins() {
		s := newState(t, matchtest.Setup(t, Game(), match.Options{"size": "64"}, "builtin:"+name, "builtin:"+name))
		for _, owner := range []func(cell int) int{
			func(cell int) int { return 1 + (cell+cell/64)%2 },
			func(cell int) int { return 1 + cell/4095 },
			func(cell int) int { return (1 + cell/4095) * (cell / 64 % 3 / 2) },
		} {
			for cell := range s.chip.cells {
				s.chip.cells[cell] = Cell{Owner: uint8(owner(cell)), Value: uint8(min(owner(cell), 1) * (100 + cell%150))}
			}
			s.chip.cells[4095], s.result = Cell{2, 255}, nil
			playRound(t, s)
			if s.Result() != nil && s.Result().Blame != nil {
				t.Fatalf("%s: %s", name, s.Status())
			}
		}
	}
}

func TestStarters_BeatTheWeakestBot(t *testing.T) {
	templates := Game().Slots[0].StartingPoints()
	if len(templates) != 5 {
		t.Fatalf("there are %d templates, want four starters and the champion", len(templates))
	}
	for _, template := range templates {
		t.Run(template.Name+template.Extension, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "mine"+template.Extension)
			needTool(t, path)
			if err := os.WriteFile(path, template.Data, 0o600); err != nil {
				t.Fatal(err)
			}
			if won := wins(t, match.Options{"answer-ms": "off"}, path, "builtin:drifter", 2); won != [2]int{1, 1} {
				t.Errorf("it wins %v", won)
			}
		})
	}
}

// BenchmarkChampion reports the champion's share of wins in each seat. An iteration is two games.
func BenchmarkChampion(b *testing.B) {
	opponents, _ := filepath.Glob("testdata/bots/*.py")
	for _, name := range Game().Slots[0].Builtins() {
		if name != "champion" {
			opponents = append(opponents, match.BuiltinPrefix+name)
		}
	}
	for _, opponent := range opponents {
		b.Run(filepath.Base(opponent), func(b *testing.B) {
			needTool(b, opponent)
			won := wins(b, nil, "builtin:champion", opponent, 2*b.N)
			b.ReportMetric(100*float64(won[0])/float64(b.N), "%first")
			b.ReportMetric(100*float64(won[1])/float64(b.N), "%second")
		})
	}
}
