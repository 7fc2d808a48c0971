package tournament

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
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
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("cannot write %s: a log must be a regular file", path)
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	l := &logFile{file: file, synced: time.Now()}
	if atomicfile.HeldByAnother(file) {
		err = fmt.Errorf("%s: another tournament is writing this log", path)
	} else {
		err = l.resume(ctx, shard, into)
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return l, nil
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
	difference := reader.header.difference(into.plan)
	if difference == "" && reader.header.Shard != shard {
		difference = fmt.Sprintf("it holds %s, not %s", reader.header.Shard.describe(), shard.describe())
	}
	if difference != "" {
		return vm.Errorf(vm.Pos{File: path}, "this log belongs to another tournament: %s", difference)
	}
	if err := reader.each(ctx, into.add); err != nil {
		return err
	}
	if reader.sound < reader.read {
		err = l.file.Truncate(reader.sound)
	}
	if err == nil {
		_, err = l.file.Seek(reader.sound, io.SeekStart)
	}
	if err == nil && !reader.soundEnded {
		return l.write([]byte("\n"))
	}
	return l.fail(err)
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
