package watch

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/fsnotify/fsnotify"
	"go.uber.org/goleak"

	"botarcade/engines/atomicfile"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const patience = 20 * time.Second

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o755))
	must(t, os.WriteFile(path, []byte(text), 0o644))
}

// eventsOnly never polls, so a lost watch fails the test.
func eventsOnly(t *testing.T, gap time.Duration, path string) *Subscription {
	t.Helper()
	events, err := fsnotify.NewWatcher()
	must(t, err)
	return subscribe(t, start(timing{quiet: 2 * time.Millisecond, maxDelay: 50 * time.Millisecond, gap: gap, poll: time.Hour}, events), path)
}

func subscribe(t *testing.T, w *Watcher, path string) *Subscription {
	t.Cleanup(w.Close)
	s := w.Subscribe()
	s.Set([]string{path})
	return s
}

func awaitContent(t *testing.T, s *Subscription, path, want string) {
	t.Helper()
	for {
		select {
		case <-s.Changed():
			if got, _ := os.ReadFile(path); string(got) == want {
				return
			}
		case <-time.After(patience):
			t.Fatalf("no change was reported for %q", want)
		}
	}
}

func expectSilence(t *testing.T, s *Subscription) {
	t.Helper()
	select {
	case <-s.Changed():
		t.Fatal("a change was reported")
	case <-time.After(100 * time.Millisecond):
	}
}

func TestWatcher_SurvivesAHundredSavesOfEveryKind(t *testing.T) {
	saves := map[string]func(t *testing.T, path, text string){
		"in place": func(t *testing.T, path, text string) {
			f, err := os.OpenFile(path, os.O_WRONLY, 0)
			must(t, err)
			_, err = f.WriteString(text)
			must(t, err)
			must(t, f.Close())
		},
		"truncate then write": func(t *testing.T, path, text string) {
			must(t, os.Truncate(path, 0))
			time.Sleep(4 * time.Millisecond)
			write(t, path, text)
		},
		"rename over": func(t *testing.T, path, text string) {
			write(t, path+".tmp", text)
			must(t, atomicfile.Rename(path+".tmp", path))
		},
		"rename away then create": func(t *testing.T, path, text string) {
			must(t, os.Rename(path, path+"~"))
			write(t, path, text)
			must(t, os.Remove(path+"~"))
		},
		"delete then create": func(t *testing.T, path, text string) {
			must(t, os.Remove(path))
			time.Sleep(4 * time.Millisecond)
			write(t, path, text)
		},
		"folder removed and put back": func(t *testing.T, path, text string) {
			must(t, os.RemoveAll(filepath.Dir(filepath.Dir(path))))
			time.Sleep(4 * time.Millisecond)
			write(t, path, text)
		},
		"folder swapped": func(t *testing.T, path, text string) {
			folder := filepath.Dir(path)
			write(t, filepath.Join(folder+".new", filepath.Base(path)), text)
			must(t, os.Rename(folder, folder+".old"))
			must(t, os.Rename(folder+".new", folder))
			must(t, os.RemoveAll(folder+".old"))
		},
		"burst": func(t *testing.T, path, text string) {
			for i := range 10 {
				write(t, path, fmt.Sprint("draft ", i))
			}
			write(t, path, text)
		},
	}
	for name, save := range saves {
		for _, linked := range []bool{false, true} {
			t.Run(fmt.Sprintf("%s, symlink %v", name, linked), func(t *testing.T) {
				t.Parallel()
				path := filepath.Join(t.TempDir(), "my", "bots", "bot.asm")
				write(t, path, "first")
				watched := path
				if linked {
					watched = filepath.Join(t.TempDir(), "link.asm")
					must(t, os.Symlink(path, watched))
				}
				s := eventsOnly(t, time.Hour, watched)
				for i := range 100 {
					text := fmt.Sprintf("save %03d", i)
					save(t, path, text)
					awaitContent(t, s, watched, text)
				}
			})
		}
	}
}

func TestWatcher_FollowsARetargetedSymlink(t *testing.T) {
	link := filepath.Join(t.TempDir(), "link")
	s := eventsOnly(t, time.Hour, link)
	for _, name := range []string{"a", "b"} {
		target := filepath.Join(t.TempDir(), name)
		write(t, target, name)
		_ = os.Remove(link)
		must(t, os.Symlink(target, link))
		awaitContent(t, s, link, name)
		write(t, target, name+" edited")
		awaitContent(t, s, link, name+" edited")
	}
}

func TestWatcher_IgnoresWhatChangesNothing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "bot")
	write(t, path, "same")
	s := eventsOnly(t, time.Hour, path)
	write(t, path+".swp", "another file")
	must(t, os.Truncate(path, 0))
	expectSilence(t, s)
	write(t, path, "same")
	expectSilence(t, s)
}

func TestWatcher_ReportsAFileThatStaysAway(t *testing.T) {
	path := filepath.Join(t.TempDir(), "bot")
	write(t, path, "here")
	s := eventsOnly(t, 20*time.Millisecond, path)
	must(t, os.Remove(path))
	awaitContent(t, s, path, "")
}

func TestWatcher_PollsWhereNoEventsCome(t *testing.T) {
	path := filepath.Join(t.TempDir(), "bot")
	write(t, path, "save 0")
	s := subscribe(t, start(timing{quiet: time.Millisecond, maxDelay: time.Millisecond, gap: time.Hour, poll: 5 * time.Millisecond}, nil), path)
	for i := range 5 {
		text := fmt.Sprint("save ", i+1)
		// A poll may come just when a save has emptied the file.
		write(t, path, "")
		expectSilence(t, s)
		write(t, path, text)
		awaitContent(t, s, path, text)
	}
}

// fsnotify sends on its channels while it holds the lock that Add and Remove wait for.
func TestWatcher_TakesEventsAndErrorsWhileItCallsFsnotify(t *testing.T) {
	w := eventsOnly(t, 0, filepath.Join(t.TempDir(), "bot.star")).watcher
	w.mu.Lock() // as around those calls
	defer w.mu.Unlock()
	for range 3 {
		select {
		case w.events.Events <- fsnotify.Event{Name: "other", Op: fsnotify.Write}:
		case <-time.After(patience):
			t.Fatal("nobody takes the event")
		}
		select {
		case w.events.Errors <- fsnotify.ErrEventOverflow:
		case <-time.After(patience):
			t.Fatal("nobody takes the error")
		}
	}
}
