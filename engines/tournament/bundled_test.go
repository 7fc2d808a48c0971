package tournament

import (
	"os"
	"path/filepath"
	"testing"

	"botarcade/engines/lambdaman"
)

// The log is the first release's, of two games each. So are the scores, of three.
func TestRun_GrowsALogWithTheChampionThatItWasBegunWith(t *testing.T) {
	data, err := os.ReadFile("testdata/champion-v1.jsonl")
	must(t, err)
	log := filepath.Join(t.TempDir(), "log.jsonl")
	must(t, os.WriteFile(log, data, 0o644))
	report := playOut(t, prepare(t, Settings{
		Game: lambdaman.Game(), Bots: []string{"builtin:champion", "builtin:forager"}, Stages: []string{"builtin:tiny"}, Games: 3, Seed: 1, Log: log,
	}), 1, Shard{}, log)
	if champion := standingOf(t, report, "champion"); *champion.Score != 3120+3920+3120 {
		t.Errorf("got %+v", champion)
	}
}
