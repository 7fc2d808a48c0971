package tournament

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"

	"botarcade/engines/connect4"
)

func TestLog_GrowsIntoTheLogOfOneRun(t *testing.T) {
	folder := t.TempDir()
	small, large := prepare(t, diceSettings(t, 8)), prepare(t, diceSettings(t, 100))
	whole, grown := filepath.Join(folder, "whole"), filepath.Join(folder, "grown")
	want := playOut(t, large, 1, Shard{}, whole)
	playOut(t, small, 1, Shard{}, grown)
	first := read(t, grown)
	header := bytes.IndexByte(first, '\n')
	for length, kept := range map[int]int{len(first): 24, len(first) - 1: 24, len(first) - 9: 23, header + 1: 0, header: 0} {
		must(t, os.WriteFile(grown, first[:length], 0o644))
		run, err := large.Open(t.Context(), Shard{}, grown)
		must(t, err)
		if done, total := run.Progress(); done != kept || total != 300 {
			t.Errorf("%d of %d games are taken as done, want %d", done, total, kept)
		}
		if _, err := large.Open(t.Context(), Shard{}, grown); err == nil {
			t.Error("the extended log takes a second writer")
		}
		must(t, run.Play(t.Context(), 1, nil))
		must(t, run.Close())
		if !reflect.DeepEqual(run.Report(), want) || !bytes.Equal(read(t, grown), read(t, whole)) {
			t.Fatalf("cut at byte %d, the log grows into\n%s", length, read(t, grown))
		}
	}
	if _, err := small.Open(t.Context(), Shard{}, grown); err == nil || !strings.Contains(err.Error(), "not shrink") || !bytes.Equal(read(t, grown), read(t, whole)) {
		t.Errorf("fewer games give %v", err)
	}
	if files, _ := os.ReadDir(folder); len(files) != 2 {
		t.Errorf("the folder holds %v", files)
	}
}

func TestMerge_ShardsGrowOneByOne(t *testing.T) {
	folder := t.TempDir()
	small, large := prepare(t, diceSettings(t, 8)), prepare(t, diceSettings(t, 20))
	logs := []string{filepath.Join(folder, "1"), filepath.Join(folder, "2")}
	playOut(t, small, 2, Shard{1, 2}, logs[0])
	playOut(t, small, 2, Shard{2, 2}, logs[1])
	playOut(t, large, 2, Shard{2, 2}, logs[1])
	if got, err := Merge(t.Context(), logs, ""); err != nil || got.Played != 12+30 || got.Planned != 60 {
		t.Errorf("with one shard grown: %v, %+v", err, got)
	}
	playOut(t, large, 2, Shard{1, 2}, logs[0])
	if got, err := Merge(t.Context(), logs, ""); err != nil || !reflect.DeepEqual(got, playOut(t, large, 2, Shard{}, "")) {
		t.Errorf("with both grown: %v, %+v", err, got)
	}
}

func TestLog_Version1Grows(t *testing.T) {
	sample := read(t, "testdata/connect4-v1.jsonl")
	folder := folderOf(t, "broken.asm", "nonsense\n", "log", string(sample))
	log := filepath.Join(folder, "log")
	large := prepare(t, Settings{
		Game: connect4.Game(), Games: 10, Seed: 1, Bots: []string{"builtin:careful", "builtin:copycat", filepath.Join(folder, "broken.asm")},
	})
	want := playOut(t, large, 2, Shard{}, "")
	got := playOut(t, large, 2, Shard{}, log)
	merged, err := Merge(t.Context(), []string{log}, "")
	must(t, err)
	if !bytes.Equal(got.CSV(), want.CSV()) || !bytes.Equal(merged.CSV(), want.CSV()) {
		t.Errorf("the grown log gives\n%sand one run gives\n%s", got.CSV(), want.CSV())
	}
	_, games, _ := bytes.Cut(sample, []byte("\n"))
	if grown := read(t, log); !bytes.Contains(grown, games) || bytes.Count(grown, []byte("\n")) != 31 {
		t.Errorf("the log is\n%s", grown)
	}
}

func TestLog_OutlastsChangesToTheBundledBots(t *testing.T) {
	log := filepath.Join(t.TempDir(), "log")
	mine := filepath.Join(folderOf(t, "my.die", "700 1"), "my.die")
	release := func(games int, bundled fstest.MapFS) *Tournament {
		game := dice()
		game.Slots[0].Bundled = bundled
		return prepare(t, Settings{Game: game, Games: games, Bots: []string{mine}, Log: log})
	}
	first := fstest.MapFS{"a.die": {Data: []byte("900 2")}, "c.die": {Data: []byte("500 3")}}
	want := playOut(t, release(20, first), 2, Shard{}, "")
	playOut(t, release(4, first), 2, Shard{}, log)

	stronger := release(20, fstest.MapFS{"a.die": {Data: []byte("9000 2")}, "c.die": first["c.die"]})
	if _, err := stronger.Open(t.Context(), Shard{}, log); err == nil || !strings.Contains(err.Error(), "another version of a") {
		t.Errorf("a bundled bot that plays otherwise gives %v", err)
	}
	later := release(20, fstest.MapFS{"a.die": {Data: []byte("900 2 and a comment")}, "b.die": {Data: []byte("6 6")}, "c.die": first["c.die"]})
	if got := playOut(t, later, 2, Shard{}, log); !reflect.DeepEqual(got, want) || later.Skipped()[0].Path != "builtin:b" {
		t.Errorf("with one bot edited and one added, the standings are %+v", got)
	}
}
