package lifetab

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"botarcade/engines/atomicfile"
	"botarcade/engines/life"
	"botarcade/vm/text"
)

// maxCopies is how many copies of the app can each keep a world at once.
const maxCopies = 16

// store is this copy of the app's claim on a file for the lasting world.
type store struct {
	// path is empty if nothing may be saved.
	path string
	lock *os.File

	// world is what was saved last time, with its file's content, or nil.
	world *life.World
	data  []byte
	// notices tell the person whatever is not as usual.
	notices []string
}

// openStore never fails: at worst there is no world, nothing is saved, and a notice says why.
func openStore(folder string) *store {
	s := &store{}
	first := worldPath(folder, 1)
	if err := s.claim(folder); err != nil {
		s.noticef("The world will not be saved by itself: %v. File > Save World As still works.", err)
		_ = s.read(first) // a copy that has no claim does not set files aside
		return s
	}
	err := s.read(s.path)
	if s.path != first {
		s.noticef("Another copy of Bot Arcade has the saved world. This one keeps its own, in %s.", s.path)
		if errors.Is(err, fs.ErrNotExist) {
			_ = s.read(first) // any damage there is the other copy's to report
		}
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		s.protect(err)
	}
	return s
}

func worldPath(folder string, copyNumber int) string {
	if copyNumber == 1 {
		return filepath.Join(folder, "world"+life.WorldExtension)
	}
	return filepath.Join(folder, fmt.Sprintf("world-%d%s", copyNumber, life.WorldExtension))
}

func (s *store) claim(folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for n := 1; n <= maxCopies; n++ {
		path := worldPath(folder, n)
		lock, err := os.OpenFile(strings.TrimSuffix(path, life.WorldExtension)+".lock", os.O_RDWR|os.O_CREATE, 0o666)
		if err != nil {
			return err
		}
		if !atomicfile.HeldByAnother(lock) {
			s.path, s.lock = path, lock
			return nil
		}
		_ = lock.Close()
	}
	return fmt.Errorf("%d other copies of Bot Arcade are running", maxCopies)
}

type damageError struct{ error }

func (s *store) read(path string) error {
	data, err := text.ReadFile(path, life.MaxWorldBytes)
	if err != nil {
		return err
	}
	world, err := life.DecodeWorld(filepath.Base(path), data)
	if errors.Is(err, life.ErrNewerWorld) {
		return err
	} else if err != nil {
		return damageError{err}
	}
	s.world, s.data = world, data
	return nil
}

// protect keeps a file that could not be loaded from being overwritten. One that
// may be sound stays where it is.
func (s *store) protect(cause error) {
	if _, damaged := errors.AsType[damageError](cause); damaged {
		if aside := unusedName(s.path); os.Rename(s.path, aside) == nil {
			s.noticef("%v.\n\nA new world begins. The old file is kept as %s.", cause, aside)
			return
		}
	}
	s.noticef("%v.\n\nA new world begins. The file is left alone, so the new world will not be saved by itself.", cause)
	s.path = ""
}

func unusedName(path string) string {
	stem := strings.TrimSuffix(path, life.WorldExtension) + "-damaged-" + time.Now().Format("20060102-150405")
	name := stem + life.WorldExtension
	for n := 2; ; n++ {
		if _, err := os.Lstat(name); err != nil {
			return name
		}
		name = fmt.Sprintf("%s-%d%s", stem, n, life.WorldExtension)
	}
}

func (s *store) noticef(format string, args ...any) {
	s.notices = append(s.notices, fmt.Sprintf(format, args...))
}

func (s *store) write(data []byte) error {
	if s.path == "" {
		return nil // a notice has said so
	}
	return atomicfile.Write(s.path, data)
}

func (s *store) release() {
	if s.lock != nil {
		_ = s.lock.Close()
	}
}
