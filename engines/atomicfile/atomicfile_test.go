package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func expect(t *testing.T, path, want string, neighbours int) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q, %v; want %q", path, got, err, want)
	}
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1+neighbours {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestWrite_ReplacesTheFileBehindASymlink(t *testing.T) {
	target := filepath.Join(t.TempDir(), "target")
	link := target + ".link"
	if err := errors.Join(Write(target, []byte("old")), os.Symlink(target, link), Write(link, []byte("new"))); err != nil {
		t.Fatal(err)
	}
	expect(t, target, "new", 1)
}

func TestWrite_NamesTheFileThatItCannotWrite(t *testing.T) {
	path := filepath.Join(t.TempDir(), "gone", "game.replay")
	if err := Write(path, nil); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") {
		t.Errorf("got %v", err)
	}
}

func TestCreate_NeverOverwrites(t *testing.T) {
	path := filepath.Join(t.TempDir(), "bot")
	if err := Create(path, []byte("mine")); err != nil {
		t.Fatal(err)
	}
	if err := Create(path, []byte("starter")); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v", err)
	}
	expect(t, path, "mine", 0)
}
