package settings

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func openWith(t *testing.T, content string) (s *Store, path string, err error) {
	t.Helper()
	path = filepath.Join(t.TempDir(), fileName)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	s, err = Open(filepath.Dir(path), func(err error) { t.Error(err) })
	return s, path, err
}

func TestStore_OpensVersion1WholeAndWritesItBack(t *testing.T) {
	sample, _ := os.ReadFile("testdata/v1.json")
	want := Settings{
		Version: 1, Width: 1400, Height: 900, Tab: "connect4", Theme: "light", Editor: "code -r", Folder: "/bots",
		Left: Panel{Width: 250}, Right: Panel{Width: 500, Folded: true},
		Games: map[string]*Game{"connect4": {
			Slots: map[string]string{"first": "/bots/my.asm", "second": "human"}, Options: map[string]string{"width": "9"},
			Seed: math.MaxUint64, Speed: -1, OnSave: "swap", Recent: []string{"/bots/my.asm"}, View: map[string]string{"analysis": "on"},
		}},
	}
	s, path, err := openWith(t, "\ufeff"+string(sample))
	if err != nil || !reflect.DeepEqual(s.Settings, want) {
		t.Fatalf("got %+v, %v", s.Settings, err)
	}
	s.Tab, want.Tab = "life", "life"
	s.Changed()
	s.Close()
	if again, err := Open(filepath.Dir(path), nil); err != nil || !reflect.DeepEqual(again.Settings, want) {
		t.Errorf("got %+v, %v", again.Settings, err)
	}
}

func TestStore_NeverOverwritesWhatItCannotRead(t *testing.T) {
	for content, message := range map[string]string{
		`{"version": 1, "tab": "li`:     "the old file is kept as",
		`{"version": 1, "games": 7}`:    "the old file is kept as",
		"\x00\x00\x00":                  "the old file is kept as",
		`{"version": 2, "games": [11]}`: "newer Bot Arcade",
	} {
		s, path, err := openWith(t, content)
		if err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("%q: got %v", content, err)
		}
		s.Game("life").Seed = 5
		s.Changed()
		s.Close()
		files, _ := filepath.Glob(path + "*")
		if kept, _ := os.ReadFile(files[len(files)-1]); string(kept) != content {
			t.Errorf("%q is lost; there are %v", content, files)
		}
	}
}

func TestStore_SaysOnceThatItCannotWrite(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "data")
	var failures []error
	s, _ := Open(folder, func(err error) { failures = append(failures, err) })
	if err := os.WriteFile(folder, nil, 0o644); err != nil {
		t.Fatal(err)
	}
	for range 2 {
		s.Changed()
		s.Close()
	}
	if len(failures) != 1 || !strings.Contains(failures[0].Error(), "not saved") {
		t.Errorf("got %v", failures)
	}
}
