package cli

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"botarcade/engines/tournament"
)

// asArcade, when it is set, has the test binary stand in for the command.
const asArcade = "ARCADE_TEST_TOURNAMENT_PROCESS"

func TestTournamentProcess(t *testing.T) {
	if os.Getenv(asArcade) == "" {
		t.Skip("the tournament tests start this as a process")
	}
	os.Exit(Run(t.Context(), os.Args[slices.Index(os.Args, "--")+1:], os.Stdin, os.Stdout, os.Stderr))
}

func tournamentProcess(t *testing.T, args ...string) []string {
	t.Setenv(asArcade, "1")
	return append([]string{os.Args[0], "-test.run=TestTournamentProcess", "--"}, args...)
}

func runTournament(t *testing.T, wantStatus int, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	if status := Run(t.Context(), args, strings.NewReader(""), &out, &errs); status != wantStatus {
		t.Fatalf("%q exits with %d, want %d:\n%s", args, status, wantStatus, &errs)
	}
	return out.String(), errs.String()
}

func threeBots(games string, more ...string) []string {
	return append([]string{"tournament", "connect4", "builtin:random", "builtin:greedy", "builtin:careful", "--games", games, "--seed", "5"}, more...)
}

func TestTournament_PrintsStandingsAndSavesFiles(t *testing.T) {
	folder := t.TempDir()
	broken, table := filepath.Join(folder, "=broken.asm"), filepath.Join(folder, "table.csv")
	if err := os.WriteFile(broken, []byte("\nnonsense\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	stdout, stderr := runTournament(t, 0, "tournament", "connect4", "builtin:careful", folder, "builtin:random", "--games=4", "--csv", table, "--replays", folder)
	if lines := strings.Split(stdout, "\n"); !strings.HasPrefix(lines[1], "1  careful") || !strings.HasPrefix(lines[3], "3  =broken.asm") || !strings.Contains(stderr, broken+":2:") {
		t.Errorf("standard output:\n%s\nstandard error:\n%s", stdout, stderr)
	}
	if data, err := os.ReadFile(table); err != nil || !bytes.Contains(data, []byte("\n3,'=broken.asm,")) {
		t.Errorf("%v:\n%s", err, data)
	}
	replays, _ := filepath.Glob(filepath.Join(folder, "*.replay"))
	if len(replays) != 4 {
		t.Fatalf("the replays are %q", replays)
	}
	if stdout, _ := runTournament(t, 0, "replay", replays[0]); !strings.Contains(stdout, "Red wins") {
		t.Errorf("the first replay ends with %q", stdout)
	}
}

func TestTournament_RefusesWrongCallsAndBadInput(t *testing.T) {
	log := filepath.Join(t.TempDir(), "log.jsonl")
	runTournament(t, 0, threeBots("2", "--out", log)...)
	for _, c := range []struct {
		status int
		want   string
		args   []string
	}{
		{2, "--games must be", threeBots("0")},
		{2, "--workers must be", threeBots("2", "--workers=0")},
		{2, "i from 1 to n", threeBots("2", "--shard=0/2", "--out", log)},
		{2, "--shard needs --out", threeBots("2", "--shard=1/2")},
		{2, "--format must be", threeBots("2", "--format=score")},
		{2, "the same file", threeBots("2", "--out", log, "--csv", log)},
		{2, "must end", []string{"tournament", "life", "--generations=endless"}},
		{2, "is an input", []string{"merge", log, "--csv", log}},
		{1, "missing.asm", []string{"tournament", "connect4", "missing.asm", "builtin:random"}},
		{1, "belongs to another tournament", threeBots("2", "--out", log, "--budget=9999")},
		{1, "missing.jsonl", []string{"merge", log, "missing.jsonl"}},
	} {
		if stdout, stderr := runTournament(t, c.status, c.args...); stdout != "" || !strings.Contains(stderr, c.want) {
			t.Errorf("%q prints %q and %q, want %q", c.args, stdout, stderr, c.want)
		}
	}
}

func TestTournament_ResumesAfterAKill(t *testing.T) {
	log := filepath.Join(t.TempDir(), "log.jsonl")
	line := tournamentProcess(t, threeBots("600", "--out", log, "--workers=1")...)
	process := exec.CommandContext(t.Context(), line[0], line[1:]...)
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if info, err := os.Stat(log); err == nil && info.Size() > 10_000 {
			break
		}
	}
	_ = process.Process.Kill() // it may have finished, on a machine that is very busy
	_ = process.Wait()
	resumed, stderr := runTournament(t, 0, threeBots("600", "--out", log, "--json")...)
	whole, _ := runTournament(t, 0, threeBots("600", "--json", "--workers=3")...)
	data, _ := os.ReadFile(log)
	if resumed != whole || !strings.Contains(stderr, "games already") || bytes.Count(data, []byte("\n")) != 1801 {
		t.Errorf("resumed:\n%s%s\nwhole:\n%s", stderr, resumed, whole)
	}
}

func TestTournament_ShardsUnderGNUParallel(t *testing.T) {
	if version, err := exec.Command("parallel", "--version").Output(); err != nil || !bytes.Contains(version, []byte("GNU parallel")) {
		t.Skip("GNU parallel is not installed")
	}
	folder := t.TempDir()
	t.Setenv("PARALLEL_HOME", folder)
	job := tournamentProcess(t, threeBots("20", "--workers=1", "--shard={}/4", "--out", filepath.Join(folder, "part-{}.jsonl"))...)
	if out, err := exec.Command("parallel", slices.Concat([]string{"--quote", "--jobs=2"}, job, []string{":::", "1", "2", "3", "4"})...).CombinedOutput(); err != nil {
		t.Fatalf("%v:\n%s", err, out)
	}
	logs, _ := filepath.Glob(filepath.Join(folder, "part-*.jsonl"))
	merged, _ := runTournament(t, 0, append([]string{"merge", "--json"}, logs...)...)
	whole, _ := runTournament(t, 0, threeBots("20", "--json")...)
	var report tournament.Report
	if err := json.Unmarshal([]byte(merged), &report); err != nil || merged != whole || len(logs) != 4 || report.Played != 60 {
		t.Errorf("%v; %d shards give\n%sand the whole is\n%s", err, len(logs), merged, whole)
	}
	if _, stderr := runTournament(t, 0, append([]string{"merge"}, logs[1:]...)...); !strings.Contains(stderr, "a shard is missing") {
		t.Errorf("without one shard, the merge says %q", stderr)
	}
}

func TestTournament_NamesFailingBotsAndSkippedFiles(t *testing.T) {
	folder := t.TempDir()
	for name, content := range map[string]string{"boom.star": "def move(chip, memory):\n    fail('boom')\n", "notes.txt": ""} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	log := filepath.Join(t.TempDir(), "log.jsonl")
	_, stderr := runTournament(t, 0, "tournament", "sharedmem", folder, "builtin:drifter", "--games=4", "--workers=1", "--out", log)
	skipped, failed, _ := strings.Cut(stderr, "\n")
	if !strings.Contains(skipped, "notes.txt") || !strings.HasPrefix(failed, "boom.star failed in game 1: boom.star:2:") || strings.Count(failed, "\n") != 1 {
		t.Errorf("standard error has\n%s", stderr)
	}
	if _, stderr := runTournament(t, 0, "merge", log); stderr != failed {
		t.Errorf("the merge says %q, want %q", stderr, failed)
	}
}

func TestTournament_RefusesOutputsOfAnotherKindBeforeItPlays(t *testing.T) {
	folder := t.TempDir()
	precious, log := filepath.Join(folder, "my.asm"), filepath.Join(folder, "log.jsonl")
	if err := os.WriteFile(precious, []byte("# mine\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, flags := range [][]string{{"--csv", precious, "--out", log}, {"--out", precious}, {"--csv", folder, "--out", log}} {
		stdout, _ := runTournament(t, 1, threeBots("2", flags...)...)
		data, _ := os.ReadFile(precious)
		if _, err := os.Stat(log); stdout != "" || string(data) != "# mine\n" || err == nil {
			t.Errorf("%q plays, or leaves %q", flags, data)
		}
	}
}
