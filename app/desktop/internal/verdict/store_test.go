package verdict

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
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
		must(t, s.keep(path, numbered(number), clock))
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

func TestDescribe_CountsChangedLinesOfAllFiles(t *testing.T) {
	versions := []version{
		{Source: match.Source{Data: []byte("b\nc\na\n"), Includes: map[string][]byte{"lib": []byte("x\ny\n")}}},
		{Source: match.Source{Data: []byte("a\nb\nc\n")}},
	}
	// A line that moves is a change.
	if e := describe(versions); e[0].added != 3 || e[0].removed != 1 || e[1].added != 0 {
		t.Errorf("%+v", e)
	}
}

func numbered(number int) match.Source {
	return match.Source{Origin: match.FromFile, Name: "my.asm", Data: fmt.Append(nil, number)}
}

func TestStore_NeverPrunesThePinnedVersion(t *testing.T) {
	const path = "/a/my.asm"
	s, clock := store{t.TempDir()}, time.Now()
	keepMany := func(first int) []version {
		for number := range 23 {
			clock = clock.Add(time.Second)
			must(t, s.keep(path, numbered(first+number), clock))
		}
		versions, err := s.list(path)
		must(t, err)
		return versions
	}
	keepMany(0)
	// The first is gone by now, as it may be while the dialog lists it.
	must(t, s.pin(path, &version{Source: numbered(0), Saved: clock.Add(-time.Hour)}))
	if versions := keepMany(100); len(versions) != keptVersions+1 || string(versions[keptVersions].Source.Data) != "0" {
		t.Errorf("%d versions are kept, and the oldest is %s", len(versions), versions[len(versions)-1].Source.Data)
	}
	for _, unreadable := range []string{`{"format":`, `{"format":"botarcade-baseline","version":2}`} {
		must(t, os.WriteFile(s.pinPath(path), []byte(unreadable), 0o644))
		if versions := keepMany(200); string(versions[len(versions)-1].Source.Data) != "0" || s.listing(path).trouble == nil {
			t.Errorf("with the pin %s, the oldest is pruned or nothing is said", unreadable)
		}
	}
	if err := s.pin(path, nil); err == nil || !strings.Contains(contentOf(t, s.pinPath(path)), `"version":2`) {
		t.Errorf("replacing a newer pin gives %v", err)
	}
	must(t, os.Remove(s.pinPath(path)))
	if versions := keepMany(300); len(versions) != keptVersions {
		t.Errorf("with no pin, %d versions are kept", len(versions))
	}
}

func TestSidecars_Version1IsRead(t *testing.T) {
	const path = "/a/my.lisp"
	s, v := store{t.TempDir()}, sample(t)
	must(t, s.keep(path, v.Source, v.Saved))
	must(t, os.WriteFile(s.pinPath(path), []byte(contentOf(t, "testdata/baseline-1.json")), 0o644))
	must(t, os.WriteFile(s.strengthsPath(path), []byte(contentOf(t, "testdata/strengths-1.json")), 0o644))
	if file, err := s.pinnedFile(path); err != nil || !savedAt(file).Equal(v.Saved) {
		t.Errorf("the pinned file is %q: %v", file, err)
	}
	const conditions = "0123456789abcdef0123456789abcdef"
	if values := s.strengths(path, conditions)[v.Source.Digest()]; !slices.Equal(values, []float64{1520, 2320.5, 0}) || s.strengths(path, "other") != nil {
		t.Errorf("the values are %v", values)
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
