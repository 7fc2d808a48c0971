package tournament

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"botarcade/vm"
	"botarcade/vm/text"
)

// LogExtension ends the name of a log: a header, then an Outcome on each line.
const LogExtension = ".jsonl"

const (
	logFormat  = "botarcade-tournament"
	logVersion = 1
	// maxLineBytes leaves room for the header of the largest tournament.
	maxLineBytes = 4 << 20
)

type logStamp struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

type logHeader struct {
	logStamp
	Shard Shard `json:"shard,omitzero"`
	plan
}

func encodeHeader(p plan, shard Shard) []byte {
	return encodeLine(logHeader{logStamp{logFormat, logVersion}, shard, p})
}

func encodeLine[T logHeader | Outcome](value T) []byte {
	line, _ := json.Marshal(value) // neither type holds what JSON cannot
	return append(line, '\n')
}

// logReader reads a log line by line, so that its length costs no memory.
type logReader struct {
	name     string
	lines    *bufio.Scanner
	line     int
	header   logHeader
	schedule schedule
	unended  bool // the latest line has no line end
	// read counts the bytes so far, and sound those up to the end of the last line that was taken.
	read, sound int64
	// soundEnded tells whether that line has a line end.
	soundEnded bool
}

func newLogReader(name string, r io.Reader) (*logReader, error) {
	l := &logReader{name: name, lines: bufio.NewScanner(r)}
	l.lines.Buffer(nil, maxLineBytes)
	l.lines.Split(l.split)
	line, err := l.nextLine()
	if errors.Is(err, io.EOF) {
		return nil, vm.Errorf(vm.Pos{File: name}, "this file is empty, so it is not a tournament log")
	} else if err != nil {
		return nil, err
	}
	var stamp logStamp
	switch err := json.Unmarshal(line, &stamp); {
	case err != nil && bytes.Contains(line, []byte(logFormat)):
		return nil, l.errorf("the log's first line is damaged: %v", err)
	case stamp.Format != logFormat || stamp.Version < 1:
		return nil, l.errorf("this is not a tournament log")
	case stamp.Version > logVersion:
		return nil, l.errorf("this log has version %d and needs a newer Bot Arcade", stamp.Version)
	}
	if err = json.Unmarshal(line, &l.header); err == nil {
		err = l.header.check()
	}
	if err != nil {
		return nil, l.errorf("the log's first line is damaged: %v", err)
	}
	l.schedule, l.sound, l.soundEnded = newSchedule(l.header.plan), l.read, !l.unended
	return l, nil
}

// split ends a line at LF, CRLF or a lone CR.
func (l *logReader) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	at := bytes.IndexAny(data, "\r\n")
	switch {
	case at < 0 && atEOF && len(data) > 0:
		advance, line = len(data), data
	case at < 0 || data[at] == '\r' && at+1 == len(data) && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[at:], []byte("\r\n")):
		advance, line = at+2, data[:at]
	default:
		advance, line = at+1, data[:at]
	}
	l.read, l.unended = l.read+int64(advance), at < 0
	return advance, line, nil
}

// nextLine returns the next line that is not blank.
func (l *logReader) nextLine() ([]byte, error) {
	for l.lines.Scan() {
		line := l.lines.Bytes()
		l.line++
		if json.Valid(line) {
			return line, nil
		}
		if l.line == 1 && bytes.IndexByte(line, 0) >= 0 {
			return nil, l.errorf("this is not a tournament log, or it was saved as UTF-16; a log is UTF-8")
		}
		if decoded, err := text.Decode(l.name, line); err == nil {
			line = []byte(decoded)
		}
		line = bytes.TrimSpace(line)
		if len(line) > 0 {
			return line, nil
		}
	}
	switch err := l.lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		l.line++
		return nil, l.errorf("the line is beyond the limit of %d MiB", maxLineBytes>>20)
	case err != nil:
		return nil, fmt.Errorf("cannot read %s: %w", l.name, cause(err))
	}
	return nil, io.EOF
}

func (l *logReader) errorf(format string, args ...any) error {
	return vm.Errorf(vm.Pos{File: l.name, Line: l.line}, format, args...)
}

// each visits the outcomes. A last line that is cut short is what a kill leaves, and is passed over.
func (l *logReader) each(ctx context.Context, visit func(Outcome)) error {
	var damage error
	for ctx.Err() == nil {
		line, err := l.nextLine()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case damage != nil || err != nil:
			return errors.Join(damage, err)
		}
		var o Outcome
		if err := json.Unmarshal(line, &o); err != nil {
			damage = l.errorf("the line is damaged (%v); without it, its game is played again", err)
			if torn := l.unended || line[0] == '{' && !json.Valid(line); !torn {
				return damage
			}
			continue
		}
		if err := l.header.validate(l.schedule, o); err != nil {
			return l.errorf("%v", err)
		}
		l.sound, l.soundEnded = l.read, !l.unended
		visit(o)
	}
	return ctx.Err()
}

// readLog opens a log for use, which calls each.
func readLog(path string, use func(*logReader) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s: a log must be a regular file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", path, cause(err))
	}
	defer file.Close()
	reader, err := newLogReader(path, file)
	if err != nil {
		return err
	}
	return use(reader)
}

// ReadLog visits the games in a log, which may still be growing.
func ReadLog(ctx context.Context, path string, visit func(Outcome)) error {
	return readLog(path, func(l *logReader) error { return l.each(ctx, visit) })
}
