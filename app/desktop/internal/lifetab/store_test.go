package lifetab

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"botarcade/engines/life"
)

func worldAt(generation int) *life.World {
	world := new(life.World)
	for range generation {
		world.Step()
	}
	return world
}

func mustOpen(t *testing.T, folder string) *store {
	s := openStore(folder)
	t.Cleanup(s.release)
	return s
}

func mustWrite(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, data, 0o666)); err != nil {
		t.Fatal(err)
	}
}

func mustHold(t *testing.T, path string, want []byte) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%s has changed: %v", path, err)
	}
}

func said(s *store, words string) bool { return strings.Contains(strings.Join(s.notices, "\n"), words) }

func TestStore_SecondCopyKeepsItsOwnWorld(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "life")
	first := mustOpen(t, folder)
	if err := first.write(worldAt(5).Encode()); err != nil || first.world != nil || len(first.notices) > 0 {
		t.Fatalf("a first start: %v, %v", first.notices, err)
	}
	second := mustOpen(t, folder)
	if second.world.Generation() != 5 || !said(second, "Another copy") {
		t.Errorf("the second copy starts at %d, and says %v", second.world.Generation(), second.notices)
	}
	first.release()
	if err := second.write(worldAt(9).Encode()); err != nil {
		t.Fatal(err)
	}
	second.release()
	for _, want := range []int{5, 9} {
		if got := mustOpen(t, folder).world.Generation(); got != want {
			t.Errorf("a world comes back at generation %d, want %d", got, want)
		}
	}
}

func TestStore_SetsDamagedFilesAside(t *testing.T) {
	folder := t.TempDir()
	damaged := [][]byte{worldAt(1).Encode()[:300], {}}
	for _, data := range damaged {
		mustWrite(t, worldPath(folder, 1), data)
		s := mustOpen(t, folder)
		if err := s.write(worldAt(2).Encode()); err != nil || s.world != nil || !said(s, "is kept as") {
			t.Errorf("it says %v: %v", s.notices, err)
		}
		_, aside, _ := strings.Cut(s.notices[0], "is kept as ")
		mustHold(t, strings.TrimSuffix(aside, "."), data)
		s.release()
	}
	if aside, _ := filepath.Glob(filepath.Join(folder, "*damaged*")); len(aside) != len(damaged) {
		t.Errorf("set aside are %v", aside)
	}
}

func TestStore_NeverOverwritesWhatItCannotClaimOrRead(t *testing.T) {
	sound := worldAt(7).Encode()
	for _, c := range []struct {
		name       string
		data       []byte
		unlockable bool
	}{
		{"a later release's world", bytes.Replace(sound, []byte(`"version": 1`), []byte(`"version": 2`), 1), false},
		{"a folder that takes no lock", sound, true},
		{"a damaged world in such a folder", sound[:300], true},
	} {
		folder := t.TempDir()
		mustWrite(t, worldPath(folder, 1), c.data)
		if c.unlockable {
			// Modes do not stop root, but a folder in the lock's place stops anyone.
			mustWrite(t, filepath.Join(folder, "world.lock", "x"), nil)
		}
		s := mustOpen(t, folder)
		if err := s.write(worldAt(1).Encode()); err != nil || !said(s, "not be saved") || (s.world != nil) != bytes.Equal(c.data, sound) {
			t.Errorf("%s: loaded is %v, and it says %v: %v", c.name, s.world != nil, s.notices, err)
		}
		mustHold(t, worldPath(folder, 1), c.data)
	}
}

func TestSaver_SavesTheLatestAndOutlastsAFullDisk(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		outcomes, story := make(chan error, 8), make(chan string, 8)
		s := newSaver(savePeriod, func(data []byte) error {
			world, _ := life.DecodeWorld("saved", data)
			story <- map[bool]string{false: "wrote", true: "wrote paused"}[world.Paused()] + strings.Repeat("+", world.Generation())
			if len(outcomes) > 0 {
				return <-outcomes
			}
			return nil
		}, func(err error) { story <- map[bool]string{false: "mended", true: "failed"}[err != nil] })
		expect := func(wait time.Duration, want string) {
			t.Helper()
			time.Sleep(wait)
			synctest.Wait()
			var got []string
			for len(story) > 0 {
				got = append(got, <-story)
			}
			if strings.Join(got, ", ") != want {
				t.Errorf("got %q, want %q", got, want)
			}
		}
		two := worldAt(2)
		s.offer(snapshot{world: worldAt(1)})
		expect(savePeriod/2, "")
		s.offer(snapshot{world: two})
		expect(savePeriod/2, "wrote++")
		s.offer(snapshot{world: two})
		expect(time.Hour, "")

		outcomes <- syscall.ENOSPC
		outcomes <- syscall.ENOSPC
		s.offer(snapshot{world: two, paused: true})
		expect(time.Hour, "wrote paused++, failed, wrote paused++, wrote paused++, mended")

		outcomes <- syscall.ENOSPC
		s.offer(snapshot{world: worldAt(3)})
		if err := s.close(); !errors.Is(err, syscall.ENOSPC) {
			t.Errorf("closing gives %v", err)
		}
		expect(0, "wrote+++")
	})
}
