package tournament

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"botarcade/engines/atomicfile"
	"botarcade/vm"
)

// syncEvery bounds what a power cut can cost. A kill costs nothing, since each line is written at once.
const syncEvery = 5 * time.Second

// logFile is a log that is being added to.
type logFile struct {
	file   *os.File
	synced time.Time
	// failure is the first error of writing, after which nothing more is written.
	failure error
}

// openLog starts a log, or goes on with one whose games it adds to the tally.
// A file that it refuses is left as it was.
func openLog(ctx context.Context, path string, shard Shard, into *tally) (*logFile, error) {
	file, err := openLocked(path)
	if err != nil {
		return nil, err
	}
	l := &logFile{file: file, synced: time.Now()}
	if err := l.resume(ctx, shard, into); err != nil {
		l.file.Close()
		return nil, err
	}
	return l, nil
}

func openLocked(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("cannot write %s: a log must be a regular file", path)
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	if atomicfile.HeldByAnother(file) || wasReplaced(file) {
		file.Close()
		return nil, fmt.Errorf("%s: another tournament is writing this log", path)
	}
	return file, nil
}

// wasReplaced reports whether another tournament has extended the log since it was opened.
func wasReplaced(file *os.File) bool {
	opened, openedErr := file.Stat()
	named, namedErr := os.Stat(file.Name())
	return openedErr == nil && namedErr == nil && !os.SameFile(opened, named)
}

func (l *logFile) resume(ctx context.Context, shard Shard, into *tally) error {
	path, header := l.file.Name(), encodeHeader(into.plan, shard)
	head := make([]byte, len(header))
	if n, err := l.file.ReadAt(head, 0); errors.Is(err, io.EOF) && bytes.HasPrefix(header, head[:n]) {
		return l.write(header) // the file is new, or its header is torn
	}
	reader, err := newLogReader(path, l.file)
	if err != nil {
		return err
	}
	logged, headerEnd := reader.header, reader.sound
	difference := logged.difference(into.plan)
	if difference == "" && logged.Shard != shard {
		difference = fmt.Sprintf("it holds %s, not %s", logged.Shard.describe(), shard.describe())
	}
	switch {
	case difference != "":
		return vm.Errorf(vm.Pos{File: path}, "this log belongs to another tournament: %s", difference)
	case logged.Games > into.plan.Games:
		return vm.Errorf(vm.Pos{File: path}, "a tournament can grow but not shrink: its number of games is %d, not %d", logged.Games, into.plan.Games)
	}
	if err := reader.each(ctx, into.add); err != nil {
		return err
	}
	ended := reader.soundEnded
	if logged.Games < into.plan.Games {
		games := io.NewSectionReader(l.file, headerEnd, reader.sound-headerEnd)
		ended = ended || games.Size() == 0
		err = l.replace(io.MultiReader(bytes.NewReader(header), games))
	} else if reader.sound < reader.read {
		err = l.file.Truncate(reader.sound)
	}
	if err == nil {
		_, err = l.file.Seek(0, io.SeekEnd)
	}
	if err == nil && !ended {
		return l.write([]byte("\n"))
	}
	return l.fail(err)
}

// replace gives the log new content in one step, so that a kill leaves either the old or the new.
func (l *logFile) replace(content io.Reader) error {
	path := l.file.Name()
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	temporary, err := os.CreateTemp(filepath.Dir(target), ".botarcade-*.tmp")
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())
	if info, err := l.file.Stat(); err == nil {
		_ = temporary.Chmod(info.Mode().Perm()) // some file systems have no modes
	}
	_, err = io.Copy(temporary, content)
	if err = cmp.Or(err, temporary.Sync(), temporary.Close()); err != nil {
		return err
	}
	old := l.file
	defer old.Close()
	if runtime.GOOS == "windows" {
		old.Close() // Windows replaces no file that is open
	}
	if err := atomicfile.Rename(temporary.Name(), target); err != nil {
		return err
	}
	file, err := openLocked(path)
	if err == nil {
		l.file = file
	}
	return err
}

func (l *logFile) write(line []byte) error {
	if l.failure != nil {
		return l.failure
	}
	_, err := l.file.Write(line)
	if err == nil && time.Since(l.synced) > syncEvery {
		err, l.synced = l.file.Sync(), time.Now()
	}
	return l.fail(err)
}

func (l *logFile) fail(err error) error {
	if err != nil && l.failure == nil {
		l.failure = fmt.Errorf("cannot write %s: %w; the games that it holds are kept", l.file.Name(), cause(err))
	}
	return l.failure
}

func (l *logFile) close() error {
	_ = l.fail(l.file.Sync())
	return l.fail(l.file.Close())
}
