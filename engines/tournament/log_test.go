package tournament

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"botarcade/engines/match"
)

func read(t testing.TB, path string) []byte {
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func TestLog_ResumesFromAKillAtAnyByte(t *testing.T) {
	tournament, log := prepare(t, diceSettings(t, 2)), filepath.Join(t.TempDir(), "log")
	want := playOut(t, tournament, 1, Shard{}, log)
	whole := read(t, log)
	for length := range whole {
		// Every end of a line is tried with its neighbours, and the rest in strides.
		if length%41 != 0 && !bytes.Contains(whole[max(0, length-2):min(len(whole), length+2)], []byte("\n")) {
			continue
		}
		must(t, os.WriteFile(log, whole[:length], 0o644))
		if got := playOut(t, tournament, 1, Shard{}, log); !reflect.DeepEqual(got, want) || !bytes.Equal(read(t, log), whole) {
			t.Fatalf("cut at byte %d, the log becomes\n%s", length, read(t, log))
		}
	}
}

func TestLog_TakesWhatEditorsAndCrashesMakeOfIt(t *testing.T) {
	tournament, log := prepare(t, diceSettings(t, 2)), filepath.Join(t.TempDir(), "log")
	want := playOut(t, tournament, 1, Shard{}, log)
	lines := strings.SplitAfter(string(read(t, log)), "\n")
	part := strings.Join(lines[:4], "")
	for name, content := range map[string]string{
		"a byte-order mark": "\ufeff" + part, "CRLF": strings.ReplaceAll(part, "\n", "\r\n"), "CR": strings.ReplaceAll(part, "\n", "\r"),
		"blank lines": part + "\n\n", "zeros": part + strings.Repeat("\x00", 4096), "a line twice": part + lines[2],
		"a torn line with an end": part + lines[4][:30] + "\n",
	} {
		must(t, os.WriteFile(log, []byte(content), 0o644))
		run, err := tournament.Open(t.Context(), Shard{}, log)
		must(t, err)
		if done, _ := run.Progress(); done != 3 {
			t.Errorf("%s: %d games are taken as done", name, done)
		}
		must(t, run.Play(t.Context(), 2, nil))
		must(t, run.Close())
		if got, err := Merge(t.Context(), []string{log}, ""); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %v, %+v", name, err, got)
		}
	}
}

func TestLog_RefusesAnotherTournamentAndLeavesItAlone(t *testing.T) {
	log := filepath.Join(t.TempDir(), "log")
	playOut(t, prepare(t, diceSettings(t, 2)), 1, Shard{}, log)
	good := string(read(t, log))
	refuses := func(settings Settings, shard Shard, content, want string) {
		t.Helper()
		must(t, os.WriteFile(log, []byte(content), 0o644))
		if _, err := prepare(t, settings).Open(t.Context(), shard, log); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if string(read(t, log)) != content {
			t.Errorf("%s: the file was changed", want)
		}
	}
	for want, change := range map[string]func(*Settings){
		"its seed is 7, not 8":        func(s *Settings) { s.Seed = 8 },
		"format is round-robin":       func(s *Settings) { s.Format = Gauntlet },
		"its table is green, not red": func(s *Settings) { s.Options = match.Options{"table": "red"} },
		"number of bots is 3, not 4":  func(s *Settings) { s.Bots = append(s.Bots, "builtin:six") },
		"another version of fair.die": func(s *Settings) { must(t, os.WriteFile(filepath.Join(s.Bots[0], "fair.die"), []byte("9 9"), 0o644)) },
	} {
		settings := diceSettings(t, 2)
		change(&settings)
		refuses(settings, Shard{}, good+`{"game":`, want)
	}
	refuses(diceSettings(t, 2), Shard{1, 2}, good, "holds the whole tournament, not shard 1/2")
	for want, content := range map[string]string{
		"log:1: this is not a tournament log": "my notes, with no line end",
		"UTF-16":                              "\xff\xfe{\x00\"\x00",
		"needs a newer":                       strings.Replace(good, `"version":1`, `"version":2`, 1),
		"log:3: the line is damaged":          strings.Replace(good, `{"game":2,`, `{"game":2`, 1),
		"log:2: the tournament has no game":   strings.Replace(good, `{"game":1,`, `{"game":99,`, 1),
		"game 2 belongs to another":           strings.Replace(good, `{"game":1,`, `{"game":2,`, 1),
		"no possible result":                  strings.Replace(good, `"points":[`, `"points":[7,`, 1),
		"log:8: the line is beyond the limit": good + strings.Repeat("x", maxLineBytes+1),
	} {
		refuses(diceSettings(t, 2), Shard{}, content, want)
	}
}

func TestLog_HasOneWriterAndReportsAFailedWrite(t *testing.T) {
	tournament, log := prepare(t, diceSettings(t, 10)), filepath.Join(t.TempDir(), "log")
	run, err := tournament.Open(t.Context(), Shard{}, log)
	must(t, err)
	if _, err := tournament.Open(t.Context(), Shard{}, log); err == nil || !strings.Contains(err.Error(), "another tournament is writing") {
		t.Errorf("a second writer gets %v", err)
	}
	err = run.Play(t.Context(), 1, func(o Outcome, _ match.Record) error {
		if o.Number == 8 {
			return run.log.file.Close() // as good as a full disk
		}
		return nil
	})
	if done, _ := run.Progress(); err == nil || !strings.Contains(err.Error(), "cannot write "+log) || run.Close() == nil || done != 7 {
		t.Errorf("%v after %d games", err, done)
	}
	if !reflect.DeepEqual(playOut(t, tournament, 2, Shard{}, log), playOut(t, tournament, 2, Shard{}, "")) {
		t.Error("the resumed tournament has other standings")
	}
	if _, err := tournament.Open(t.Context(), Shard{}, filepath.Join(log, "below")); err == nil || !strings.Contains(err.Error(), "cannot write") {
		t.Errorf("a log that cannot be made gives %v", err)
	}
}

func TestMerge_ShardsAddUpToTheWhole(t *testing.T) {
	tournament := prepare(t, diceSettings(t, 600))
	want := playOut(t, tournament, 2, Shard{}, "")
	for _, count := range []int{3, 7} {
		folder, played := t.TempDir(), 0
		var logs []string
		for index := count; index > 0; index-- {
			logs = append(logs, filepath.Join(folder, fmt.Sprint(index)))
			played += playOut(t, tournament, 2, Shard{index, count}, logs[len(logs)-1]).Played
		}
		if got, err := Merge(t.Context(), append(logs, logs[0]), ""); err != nil || !reflect.DeepEqual(got, want) || played != want.Planned {
			t.Errorf("%d shards played %d games: %v, %+v", count, played, err, got)
		}
		// With one shard lost, the whole tournament resumes from the rest.
		merged := filepath.Join(folder, "merged")
		if _, err := Merge(t.Context(), logs[1:], merged); err != nil || !reflect.DeepEqual(playOut(t, tournament, 2, Shard{}, merged), want) {
			t.Errorf("%d shards: %v, or other standings after resuming", count, err)
		}
	}
}

func TestMerge_RefusesLogsOfTwoTournaments(t *testing.T) {
	folder := t.TempDir()
	a, b, out := filepath.Join(folder, "a"), filepath.Join(folder, "b"), filepath.Join(folder, "out")
	playOut(t, prepare(t, diceSettings(t, 2)), 1, Shard{}, a)
	other := diceSettings(t, 2)
	other.Seed++
	playOut(t, prepare(t, other), 1, Shard{}, b)
	_, err := Merge(t.Context(), []string{a, b}, out)
	if _, made := os.Stat(out); err == nil || !strings.Contains(err.Error(), "another tournament") || made == nil {
		t.Errorf("got %v, and %v for the output", err, made)
	}
}

// The samples were written by "arcade tournament" at version 1 of the format.
func TestLog_ReadsVersion1(t *testing.T) {
	for _, name := range []string{"connect4-v1", "lambdaman-v1"} {
		report, err := Merge(t.Context(), []string{filepath.Join("testdata", name+LogExtension)}, "")
		if want := read(t, filepath.Join("testdata", name+".csv")); err != nil || !bytes.Equal(report.CSV(), want) {
			t.Errorf("%s: %v, with the standings\n%s", name, err, report.CSV())
		}
	}
}

func FuzzLog(f *testing.F) {
	f.Add(read(f, "testdata/connect4-v1.jsonl"))
	f.Add(read(f, "testdata/lambdaman-v1.jsonl"))
	f.Fuzz(func(t *testing.T, data []byte) {
		reader, err := newLogReader("log", bytes.NewReader(data))
		if err != nil {
			return
		}
		tally := newTally(reader.header.plan)
		_ = reader.each(t.Context(), tally.add)
		if report := tally.snapshot()(); report.Played > report.Planned || len(report.CSV()) == 0 || reader.sound > int64(len(data)) {
			t.Errorf("%+v", report)
		}
	})
}
