package tournament

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"botarcade/engines"
	"botarcade/engines/lambdaman"
	"botarcade/engines/match"
	"botarcade/engines/sharedmem"
	"botarcade/vm"
)

// zipOf takes pairs of a name and a content.
func zipOf(t *testing.T, files ...string) string {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for i := 0; i < len(files); i += 2 {
		file, err := archive.Create("solution/" + files[i])
		must(t, err)
		_, err = file.Write([]byte(files[i+1]))
		must(t, err)
	}
	must(t, archive.Close())
	return data.String()
}

func TestNew_AnArchiveWithoutGhostsBringsTheUsualOnes(t *testing.T) {
	const goesRight = "LDC 0\nLDF 4\nCONS\nRTN\nLDC 0\nLDC 1\nCONS\nRTN\n"
	standings := func(name, content string) []Standing {
		report := playOut(t, prepare(t, Settings{
			Game: lambdaman.Game(), Format: RoundRobin, Stages: []string{"builtin:tiny"},
			Load: func(slot int, ref string) match.Loaded {
				return engines.Load(engines.Games(), lambdaman.Game(), slot, ref)
			},
			Bots: []string{filepath.Join(folderOf(t, name, content), name), "builtin:forager"},
		}), 2, Shard{}, "")
		for i := range report.Standings {
			report.Standings[i].Name = ""
		}
		return report.Standings
	}
	want := standings("right.gcc", goesRight)
	for _, ghosts := range [][]string{nil, {"ghost0.ghc", "; none yet\n"}} {
		if got := standings("solo.zip", zipOf(t, append(ghosts, "lambdaman.gcc", goesRight)...)); !reflect.DeepEqual(got, want) {
			t.Errorf("with the ghosts %q the standings are\n%+v\nwant\n%+v", ghosts, got, want)
		}
	}
	if got := standings("bad.zip", zipOf(t, "ghost0.ghc", "nonsense", "lambdaman.gcc", goesRight)); !strings.Contains(got[1].Error, "ghost0.ghc:1") {
		t.Errorf("a broken ghost gives %+v", got)
	}
}

func TestNew_AFoldersExecutablesPlayAndTheRestIsNamed(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no execute bit")
	}
	const script = "#!/bin/sh\nexit 3\n"
	folder := folderOf(t, "a.star", "def move(chip, memory):\n    pass\n", "b.sh", script, "c.sh", script, "notes.txt", "", "old/d.star", "")
	must(t, os.Chmod(filepath.Join(folder, "b.sh"), 0o755))
	must(t, os.Chmod(filepath.Join(folder, "notes.txt"), 0o755))
	tournament := prepare(t, Settings{Game: sharedmem.Game(), Games: 2, Bots: []string{folder}})
	if report := playOut(t, tournament, 1, Shard{}, ""); len(report.Standings) != 2 || standingOf(t, report, "b.sh").Games != 2 {
		t.Errorf("%+v", report)
	}
	want := map[string]string{"c.sh": "chmod +x", "notes.txt": "does not end in .star", "old": "a folder"}
	for _, skipped := range tournament.Skipped() {
		if reason := want[filepath.Base(skipped.Path)]; reason == "" || !strings.Contains(skipped.Reason, reason) {
			t.Errorf("%+v", skipped)
		}
	}
	if len(tournament.Skipped()) != len(want) {
		t.Errorf("skipped are %+v", tournament.Skipped())
	}
}

func TestNew_StopsInTheMiddleOfABuild(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	settings := diceSettings(t, 2)
	settings.Game.BuildContext = func(ctx context.Context, slot int, src match.Source, include match.Include) (match.Part, vm.Diagnostics) {
		if src.Name == "small.die" { // the last to be built
			cancel()
			<-ctx.Done()
		}
		return settings.Game.Build(slot, src, include)
	}
	if _, err := New(ctx, settings); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestFinder_KeepsACommandWhole(t *testing.T) {
	game := lambdaman.Game()
	f := &finder{game: game, roles: RolesOf(game)}
	entries, err := f.find([]string{"cmd:a/c++ x+y.zip", "cmd:b/c++ x+y.zip+builtin:shy"})
	must(t, err)
	want := []entry{
		{place: "cmd:a/c++ x+y.zip", bot: "cmd:a/c++ x+y.zip", rivals: []string{}},
		{place: "cmd:b/c++ x+y.zip+shy", bot: "cmd:b/c++ x+y.zip", rivals: []string{"builtin:shy"}},
	}
	if !reflect.DeepEqual(entries, want) || names([]string{want[0].place})[0] != want[0].place {
		t.Errorf("got %+v", entries)
	}
}
