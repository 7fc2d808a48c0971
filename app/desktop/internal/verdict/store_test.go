package verdict

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"botarcade/engines/match"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contentOf(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func TestStore_KeepsTheLastTwentyDifferentVersions(t *testing.T) {
	s, clock := store{t.TempDir()}, time.Now()
	keep := func(path string, number int) {
		clock = clock.Add(time.Millisecond)
		must(t, s.keep(path, match.Source{Origin: match.FromFile, Name: "my.asm", Data: fmt.Append(nil, number)}, clock))
	}
	for number := range 25 {
		keep("/a/my.asm", number)
	}
	keep("/a/my.asm", 24)
	keep("/a/my.asm", 10)
	keep("/b/my.asm", 99)
	versions, err := s.list("/a/my.asm")
	must(t, err)
	var got []string
	for _, v := range versions {
		got = append(got, string(v.Source.Data))
	}
	if want := "10 24 23 22 21 20 19 18 17 16 15 14 13 12 11 9 8 7 6 5"; strings.Join(got, " ") != want {
		t.Errorf("kept %v, want %s", got, want)
	}

	files, _ := s.files("/a/my.asm")
	must(t, os.WriteFile(files[3], []byte(`{"format":`), 0o644))
	must(t, os.WriteFile(files[4], []byte(`{"format":"botarcade-version","version":2,"source":7}`), 0o644))
	if versions, err := s.list("/a/my.asm"); len(versions) != 18 || err == nil || !strings.Contains(err.Error(), "damaged") || !strings.Contains(err.Error(), "newer") {
		t.Errorf("with two bad files there are %d versions, and %v", len(versions), err)
	}
}

func sample(t testing.TB) version {
	v, err := decodeVersion("sample", []byte(contentOf(t, "testdata/version-1.json")))
	must(t, err)
	return v
}

func TestVersion_Version1IsSavedOutWithItsIncludes(t *testing.T) {
	v, folder := sample(t), t.TempDir()
	path, library := filepath.Join(folder, "old.lisp"), filepath.Join(folder, "lib", "a.lisp")
	must(t, v.saveAs(path))
	if contentOf(t, path) != "(include \"lib/a.lisp\")\n" || contentOf(t, library) != "; a\n" || v.Saved.Year() != 2026 {
		t.Errorf("%+v is saved as %q", v, contentOf(t, path))
	}
	must(t, os.WriteFile(path, []byte("mine"), 0o644))
	if err := v.saveAs(path); err == nil || contentOf(t, path) != "mine" {
		t.Errorf("saving over a file gives %v", err)
	}
	must(t, os.WriteFile(library, []byte("changed"), 0o644))
	if err := v.saveAs(filepath.Join(folder, "other.lisp")); err == nil || contentOf(t, library) != "changed" {
		t.Errorf("saving beside a changed include gives %v", err)
	}
	v.Source.Includes = map[string][]byte{"../outside.lisp": nil}
	if err := v.saveAs(filepath.Join(folder, "lib", "third.lisp")); err == nil || !strings.Contains(err.Error(), "outside the folder") {
		t.Errorf("an include outside the folder gives %v", err)
	}
}

func TestDescribe_CountsChangedLines(t *testing.T) {
	var versions []version
	for _, text := range []string{"a\nx\ny\nc\n", "a\nb\nc\n"} {
		versions = append(versions, version{Source: match.Source{Data: []byte(text)}})
	}
	if e := describe(versions); e[0].added != 2 || e[0].removed != 1 || e[0].firstChange != 2 || e[1].added != 0 {
		t.Errorf("%+v", e)
	}
}

func FuzzDecodeVersion(f *testing.F) {
	f.Add([]byte(contentOf(f, "testdata/version-1.json")))
	f.Fuzz(func(t *testing.T, data []byte) {
		if v, err := decodeVersion("v", data); err == nil && (v.Version != formatVersion || v.datedName() == "" || len(describe([]version{v, v})) != 2) {
			t.Errorf("%+v is accepted", v)
		}
	})
}
