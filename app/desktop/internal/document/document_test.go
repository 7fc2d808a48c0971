package document

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"botarcade/app/watch"
	"botarcade/widgets/textbuf"
)

// run is one run of the app. The test's goroutine is the store's.
type run struct {
	*Store
	t        *testing.T
	queue    chan func()
	warnings []error
	quit     func()
}

func start(t *testing.T, dataDir string) *run {
	r, watcher := &run{t: t, queue: make(chan func(), 1000)}, watch.New()
	r.Store = NewStore(dataDir, watcher, func(f func()) { r.queue <- f }, func(err error) { r.warnings = append(r.warnings, err) })
	r.quit = sync.OnceFunc(func() {
		r.Close()
		watcher.Close()
	})
	t.Cleanup(r.quit)
	return r
}

func (r *run) until(what string, holds func() bool) {
	r.t.Helper()
	for deadline := time.After(time.Minute); !holds(); {
		select {
		case f := <-r.queue:
			f()
		case <-time.After(5 * time.Millisecond):
		case <-deadline:
			r.t.Fatal("gave up waiting for " + what)
		}
	}
}

func (r *run) read(path string) *Document {
	r.t.Helper()
	d := r.Open(path)
	r.until("the file", func() bool { return d.Buffer != nil || d.Err() != nil })
	return d
}

func (r *run) save(save func(done func(error))) (err error) {
	r.t.Helper()
	finished := false
	save(func(result error) { err, finished = result, true })
	r.until("the save", func() bool { return finished })
	return err
}

func (r *run) untilDrafts(count int) {
	r.t.Helper()
	r.until("the drafts", func() bool {
		found, _ := filepath.Glob(filepath.Join(r.drafts, "*.json"))
		return len(found) == count
	})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func put(t *testing.T, path, content string) string {
	t.Helper()
	must(t, os.WriteFile(path, []byte(content), 0o644))
	return path
}

func newFile(t *testing.T, content string) string {
	return put(t, filepath.Join(t.TempDir(), "bot.star"), content)
}

func wantFile(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q, %v; want %q", filepath.Base(path), got, err, want)
	}
}

func prepend(d *Document, text string) { d.Buffer.Replace(textbuf.Selection{}, text) }

func inConflict(d *Document) bool {
	_, exists := d.Conflict()
	return exists
}

func TestSave_KeepsTheSymlinkAndTheMode(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no modes")
	}
	target, link := newFile(t, "a\r\n"), filepath.Join(t.TempDir(), "link.star")
	must(t, os.Chmod(target, 0o750))
	must(t, os.Symlink(target, link))
	r := start(t, t.TempDir())
	d := r.read(link)
	prepend(d, "new\n")
	r.untilDrafts(1)
	must(t, r.save(d.Save))
	wantFile(t, target, "new\r\na\r\n")
	if info, err := os.Stat(target); err != nil || info.Mode().Perm() != 0o750 || d.Modified() {
		t.Errorf("got %v, %v; modified: %v", info.Mode(), err, d.Modified())
	}
	if to, err := os.Readlink(link); to != target {
		t.Errorf("the link leads to %q, %v", to, err)
	}
	r.untilDrafts(0)
}

func TestSave_TwiceInARowIsNoConflict(t *testing.T) {
	r := start(t, t.TempDir())
	d := r.read(newFile(t, ""))
	prepend(d, "1")
	d.Save(func(err error) { must(t, err) })
	prepend(d, "2")
	must(t, r.save(d.Save))
	wantFile(t, d.Path, "21")
}

func TestSave_AFailureSaysWhyAndKeepsTheText(t *testing.T) {
	r := start(t, t.TempDir())
	d := r.read(newFile(t, "caf\xe9\r\n"))
	prepend(d, "λ\n")
	if err := r.save(d.Save); err == nil || !strings.Contains(err.Error(), "'λ' of line 1") {
		t.Errorf("got %v", err)
	}
	must(t, os.Chmod(d.Path, 0o444))
	if err := r.save(d.SaveAsUTF8); !errors.Is(err, os.ErrPermission) || !d.Modified() {
		t.Errorf("got %v; modified: %v", err, d.Modified())
	}
	wantFile(t, d.Path, "caf\xe9\r\n")
	must(t, os.Chmod(d.Path, 0o644))
	must(t, r.save(d.SaveAsUTF8))
	wantFile(t, d.Path, "λ\r\ncafé\r\n")
}

func TestSave_BringsBackADeletedFile(t *testing.T) {
	r := start(t, t.TempDir())
	d := r.read(newFile(t, "a\n"))
	must(t, os.RemoveAll(filepath.Dir(d.Path)))
	r.until("the file to be missed", func() bool { return d.Err() != nil })
	must(t, r.save(d.Save))
	wantFile(t, d.Path, "a\n")
}

func TestSave_RefusesToOverwriteAChangeThatWasNotSeenYet(t *testing.T) {
	r := start(t, t.TempDir())
	d := r.read(newFile(t, "a\n"))
	prepend(d, "mine ")
	put(t, d.Path, "theirs\n")
	if err := r.save(d.Save); !errors.Is(err, ErrConflict) {
		t.Errorf("got %v", err)
	}
	wantFile(t, d.Path, "theirs\n")
	d.KeepEdits()
	must(t, r.save(d.Save))
	wantFile(t, d.Path, "mine a\n")
}

func TestOutsideChange_ReloadsACleanBufferButNotAnEditedOne(t *testing.T) {
	r := start(t, t.TempDir())
	d := r.read(newFile(t, "a\n"))
	put(t, d.Path, "b\n")
	r.until("the reload", func() bool { return d.Buffer.Text() == "b\n" && !d.Modified() })

	prepend(d, "mine ")
	put(t, d.Path, "c\n")
	r.until("the conflict", func() bool { return inConflict(d) })
	if outside, _ := d.Conflict(); outside != "c\n" || d.Buffer.Text() != "mine b\n" {
		t.Errorf("%q against %q", outside, d.Buffer.Text())
	}
	d.Revert()
	if d.Buffer.Text() != "c\n" || d.Modified() || inConflict(d) {
		t.Errorf("after reverting it holds %q", d.Buffer.Text())
	}
	d.Buffer.Undo()
	if d.Buffer.Text() != "mine b\n" || !d.Modified() {
		t.Errorf("after undo it holds %q", d.Buffer.Text())
	}
}

func TestDraft_SurvivesAKillAndQuitting(t *testing.T) {
	dataDir, path := t.TempDir(), newFile(t, "a\n")
	killed := start(t, dataDir)
	prepend(killed.read(path), "one ")
	killed.untilDrafts(1)

	second := start(t, dataDir)
	prepend(second.read(path), "two ")
	second.quit()

	d := start(t, dataDir).read(path)
	if d.Buffer.Text() != "two one a\n" || d.Buffer.Selection().Cursor.Byte != 4 || !d.Modified() || inConflict(d) {
		t.Errorf("got %q with %v", d.Buffer.Text(), d.Buffer.Selection())
	}
	wantFile(t, path, "a\n")
}

func TestDraft_StaysInConflictWithAFileThatChangedBetweenRuns(t *testing.T) {
	dataDir, path := t.TempDir(), newFile(t, "a\n")
	first := start(t, dataDir)
	prepend(first.read(path), "mine ")
	first.quit()
	put(t, path, "theirs\n")
	for range 2 {
		r := start(t, dataDir)
		if d := r.read(path); d.Buffer.Text() != "mine a\n" || !inConflict(d) {
			t.Errorf("got %q; in conflict: %v", d.Buffer.Text(), inConflict(d))
		}
		r.quit()
	}
}

// withDraft starts a run that finds a draft for a file.
func withDraft(t *testing.T, path, stored string) (r *run, draftPath string) {
	r = start(t, t.TempDir())
	must(t, os.MkdirAll(r.drafts, 0o700))
	return r, put(t, newDraftFile(r.drafts, path).path, stored)
}

func TestDraft_Version1Opens(t *testing.T) {
	sample, err := os.ReadFile("testdata/draft-v1.json")
	must(t, err)
	path := newFile(t, "RIPE = 16\n")
	r, _ := withDraft(t, path, string(sample))
	d := r.read(path)
	if d.Buffer.Text() != "# été\nRIPE = 40\n" || d.Buffer.Selection().Cursor != (textbuf.Pos{Line: 1, Byte: 9}) || inConflict(d) {
		t.Errorf("got %q with %v; in conflict: %v", d.Buffer.Text(), d.Buffer.Selection(), inConflict(d))
	}
}

func TestDraft_ANewerOrDamagedOneIsKeptAndReported(t *testing.T) {
	for stored, want := range map[string]string{`{"version": 2, "text": []}`: "newer Bot Arcade", `{"version": 1, "text": "cut sho`: "is kept as"} {
		path := newFile(t, "a\n")
		r, draftPath := withDraft(t, path, stored)
		prepend(r.read(path), "new ")
		r.quit()
		if len(r.warnings) != 1 || !strings.Contains(r.warnings[0].Error(), want) {
			t.Errorf("got %v, want %q", r.warnings, want)
		}
		aside, _ := filepath.Glob(draftPath + ".damaged-*")
		wantFile(t, append(aside, draftPath)[0], stored)
		if d := start(t, filepath.Dir(r.drafts)).read(path); d.Buffer.Text() != "new a\n" {
			t.Errorf("the new draft is %q", d.Buffer.Text())
		}
	}
}

func TestDraft_SaysWhenItCannotBeStored(t *testing.T) {
	r := start(t, t.TempDir())
	d := r.read(newFile(t, ""))
	put(t, r.drafts, "a file in the folder's place")
	prepend(d, "a")
	r.until("the warning", func() bool { return len(r.warnings) > 0 })
	if !strings.Contains(r.warnings[0].Error(), "will not survive quitting") {
		t.Errorf("got %v", r.warnings)
	}
}

func TestOpen_RefusesABinaryFile(t *testing.T) {
	if d := start(t, t.TempDir()).read(newFile(t, "PK\x03\x04\x00\x00\x00")); d.Buffer != nil {
		t.Errorf("it opens as %q", d.Buffer.Text())
	}
}

// leaveDraft ends a run with the first of three lines edited.
func leaveDraft(t *testing.T) (dataDir, path string) {
	dataDir, path = t.TempDir(), newFile(t, "a\nb\nc\n")
	r := start(t, dataDir)
	r.read(path).Buffer.SetText("A\nb\nc\n")
	r.quit()
	return dataDir, path
}

func TestDraft_MergesWithAFileThatChangedBetweenRuns(t *testing.T) {
	dataDir, path := leaveDraft(t)
	// The text that the draft started from outlasts a run without the file, and one that leaves the conflict open.
	must(t, os.Remove(path))
	for range 2 {
		r := start(t, dataDir)
		r.read(path)
		r.quit()
		put(t, path, "a\r\nb\r\nC\r\n")
	}
	r := start(t, dataDir)
	d := r.read(path)
	d.KeepBoth()
	must(t, r.save(d.Save))
	wantFile(t, path, "A\r\nb\r\nC\r\n")
}

func TestDraft_IsNoConflictWithNewLineEnds(t *testing.T) {
	dataDir, path := leaveDraft(t)
	r := start(t, dataDir)
	must(t, r.save(r.read(put(t, path, "a\r\nb\r\nc\r\n")).Save))
	wantFile(t, path, "A\r\nb\r\nc\r\n")
}

func TestDraft_WithoutTheTextThatItStartedFromIsNotMerged(t *testing.T) {
	path := newFile(t, "a\nb\nC\n")
	r, _ := withDraft(t, path, `{"format": "botarcade-draft", "version": 1, "base": "gone", "text": "A\nb\nc\n"}`)
	d := r.read(path)
	if merged, ok := d.Merged(); ok || !inConflict(d) {
		t.Errorf("in conflict: %t; it merges to %q", inConflict(d), merged)
	}
}
