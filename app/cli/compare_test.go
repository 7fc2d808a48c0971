package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func compareJSON(t *testing.T, args ...string) verdictReport {
	t.Helper()
	stdout, _ := runTournament(t, 0, slices.Concat([]string{"compare"}, args, []string{"--json"})...)
	var report verdictReport
	if err := json.Unmarshal([]byte(stdout), &report); err != nil {
		t.Fatalf("%v: %s", err, stdout)
	}
	return report
}

func TestCompare_ListsLostGamesThatPlayAgainAsListed(t *testing.T) {
	replays := t.TempDir()
	args := []string{"connect4", "builtin:careful", "builtin:random", "builtin:greedy", "builtin:copycat", "--games=60", "--seed=4"}
	report := compareJSON(t, append(args, "--replays", replays)...)
	if report.Verdict != "worse" || report.Games != 60 || *report.High >= 0 || math.Abs(report.New.Mean-report.Old.Mean-report.Difference) > 1e-9 {
		t.Fatalf("%+v", report)
	}
	if files, _ := os.ReadDir(replays); len(report.WorseGames) != report.WorseCounts["lost"] || len(files) != 2*len(report.WorseGames) {
		t.Errorf("%d games are listed, %v are counted, and %d replays saved", len(report.WorseGames), report.WorseCounts, len(files))
	}
	for _, game := range report.WorseGames[:5] {
		for version, winner := range map[string]int{"builtin:careful": game.Seat, "builtin:random": 3 - game.Seat} {
			bots := slices.Insert([]string{"builtin:" + game.Opponents[0]}, game.Seat-1, version)
			stdout, _ := runTournament(t, 0, "play", "connect4", bots[0], bots[1], "--json", fmt.Sprint("--seed=", game.Seed), fmt.Sprint("--variation=", game.Variation))
			if !strings.Contains(stdout, fmt.Sprintf(`"winner":%d`, winner)) || game.FirstDifference.Old == game.FirstDifference.New {
				t.Errorf("%+v played by %s gives %s", game, version, stdout)
			}
		}
	}
	one, _ := runTournament(t, 0, slices.Concat([]string{"compare"}, args, []string{"--workers=1"})...)
	many, _ := runTournament(t, 0, slices.Concat([]string{"compare"}, args, []string{"--workers=5"})...)
	if one != many || !strings.HasPrefix(one, "Worse (-") || !strings.Contains(one, fmt.Sprint(report.WorseCounts["lost"], " newly lost")) {
		t.Errorf("one worker prints\n%sand five print\n%s", one, many)
	}
}

func TestCompare_SeatsTheOpponentsOfEveryGame(t *testing.T) {
	for want, args := range map[string][]string{
		"points farmer":                     {"sharedmem", "builtin:drifter", "builtin:raider", "builtin:farmer", "--rounds=20"},
		"points grabber":                    {"tactix", "builtin:grabber", "builtin:nimmer", "builtin:grabber"},
		"score gardener sailor":             {"life", "builtin:gunner", "builtin:sailor", "builtin:gardener", "builtin:sailor", "--generations=20"},
		"score chaser ambusher shy drifter": {"lambdaman", "builtin:forager", "builtin:champion", "--map=builtin:tiny"},
		"score shy chaser":                  {"lambdaman", "builtin:forager", "builtin:forager", "builtin:shy", "--ghost=builtin:chaser", "--map=builtin:tiny"},
		"score_conceded forager":            {"lambdaman", "builtin:shy", "builtin:chaser", "builtin:forager", "--map=builtin:tiny"},
	} {
		report := compareJSON(t, append(args, "--games=2")...)
		if got := report.Measure + " " + strings.Join(report.Opponents, " "); got != want || report.Games == 0 {
			t.Errorf("%q gives %q after %d games, want %q", args, got, report.Games, want)
		}
	}
}

func TestCompare_TellsOfFailuresAndRefusesBadInput(t *testing.T) {
	folder := t.TempDir()
	crashes, broken := filepath.Join(folder, "crashes.star"), filepath.Join(folder, "broken.star")
	for path, content := range map[string]string{crashes: "def take(board, memory):\n    fail('boom')\n", broken: "def (\n"} {
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	report := compareJSON(t, "tactix", "builtin:grabber", crashes, "builtin:grabber")
	if report.Verdict != "fails" || report.New.Failures != report.Games || !strings.Contains(report.WorseGames[0].Cause, "crashes.star:2") {
		t.Errorf("%+v", report)
	}
	for _, c := range []struct {
		status int
		want   string
		args   []string
	}{
		{2, "two versions", []string{"tactix", crashes}},
		{2, "--games must be", []string{"tactix", crashes, crashes, "--games=0"}},
		{2, "people play", []string{"tactix", crashes, crashes, "human"}},
		{2, "must end", []string{"life", "builtin:gunner", "builtin:sailor", "--generations=endless"}},
		{2, "only 4 other ghosts", append([]string{"lambdaman", "builtin:forager", "builtin:forager"}, slices.Repeat([]string{"builtin:shy"}, 5)...)},
		{1, broken + ":1:", []string{"tactix", crashes, broken}},
		{1, "missing.star", []string{"tactix", crashes, crashes, "missing.star"}},
	} {
		if stdout, stderr := runTournament(t, c.status, append([]string{"compare"}, c.args...)...); stdout != "" || !strings.Contains(stderr, c.want) {
			t.Errorf("%q prints %q and %q, want %q", c.args, stdout, stderr, c.want)
		}
	}
}
