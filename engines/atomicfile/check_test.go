package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestCheck_LetsOnlyAFileOfTheSameKindBeReplaced(t *testing.T) {
	const replay = "{\n\t\"format\": \"botarcade-replay\",\n"
	for _, c := range []struct{ name, content, extension, refusal string }{
		{"bot.asm", "yield\n", ".replay", "is not a replay"},
		{"bot", "#!/bin/sh\n", ".replay", "is not a replay"},
		{"notes.txt", "TODO\n", ".gcc", "is not strict GCC code"},
		{"entry.tar.gz", "\x1f\x8b\x08\x00", ".pprof", "is not a profile"},
		{"game.csv", replay, ".csv", "it is a replay, not a CSV file"},
		{"ai.gcc", "main: LDC 0\nRTN\n", ".gcc", "it is source code"},
		{"bot.asm", "yield\n", ".asm", "it is source code"},
		{"bot.asm", "", ".replay", ""},
		{"game", replay, ".replay", ""},
		{"GAME.REPLAY", "torn", ".replay", ""},
		{"standings.txt", "\ufeffrank,name,elo,elo_margin\n", ".csv", ""},
		{"chart", "\x89PNG\r\n\x1a\n", ".png", ""},
		{"out", strings.Repeat("LDC -1\nTSEL 2 3\nTRAP 2\n", 1000), ".gcc", ""},
		{"out", "MOV A,[B]\nJEQ 0,PC,1\nHLT\n", ".ghc", ""},
	} {
		path := filepath.Join(t.TempDir(), c.name)
		if err := os.WriteFile(path, []byte(c.content), 0o644); err != nil {
			t.Fatal(err)
		}
		err := Check(path, c.extension)
		if (err == nil) != (c.refusal == "") || err != nil && !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%s over %s: got %v, want %q", c.extension, c.name, err, c.refusal)
		}
		expect(t, path, c.content, 0)
	}
}

func TestCheck_SeesThroughLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	err := errors.Join(Write("bot.asm", []byte("yield")), os.Symlink("bot.asm", "game.replay"), os.Link("bot.asm", "hard.replay"), os.Symlink("new", "dangling"))
	if err != nil {
		t.Fatal(err)
	}
	if err := Check("game.replay", ".replay"); err == nil {
		t.Error("a link's name vouched for a bot")
	}
	if err := Check("hard.replay", ".replay", "bot.asm"); !errors.Is(err, ErrInput) {
		t.Errorf("got %v", err)
	}
	if !SamePath("dangling", "./new") || SamePath("new", "other") {
		t.Error("SamePath is wrong about files that do not exist yet")
	}
}

func TestCheck_FindsAPlaceThatCannotBeWritten(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.Mkdir("locked", 0o555), Write("file", nil)); err != nil {
		t.Fatal(err)
	}
	paths := []string{"locked", "gone/game.replay", "file/game.replay"}
	if runtime.GOOS != "windows" { // Wine reports a name that is too long as one that is free
		paths = append(paths, strings.Repeat("n", 300))
	}
	if os.Geteuid() > 0 {
		paths = append(paths, "locked/game.replay")
	}
	for _, path := range paths {
		if err := Check(path, ".replay"); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func TestWrite_LeavesAReadOnlyFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "game.replay")
	if err := os.WriteFile(path, []byte("old"), 0o444); err != nil {
		t.Fatal(err)
	}
	for _, err := range []error{Check(path, ".replay"), Write(path, []byte("new"))} {
		if !errors.Is(err, fs.ErrPermission) {
			t.Errorf("got %v", err)
		}
	}
	expect(t, path, "old", 0)
}
