package process

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync"
	"time"
	"unicode"

	"botarcade/vm"
)

const (
	maxLogLineBytes = 500
	// maxLogLines may be logged for each answer, or each second while none is asked for.
	maxLogLines = 200
)

// errorLog drains standard error as fast as it comes. What the log function is
// too slow for, or nobody could read, is counted and dropped.
type errorLog struct {
	queue   chan string
	drained chan struct{} // closed when the stream has ended
	logged  chan struct{} // closed when the log function has had every line
	places  *places
	// intercept may be nil.
	intercept func(line string) bool
	caughtUp  chan struct{}

	mu        sync.Mutex
	allowance int
	renewed   time.Time
	dropped   int
	notice    string // goes before the next line, if one comes
	cause     cause
}

// cause is what the end of a program's standard error says about its crash.
type cause struct {
	text  string
	named bool // text names an error, where it could be just the last line
	// line is in the program's main file, and pos in any of its files.
	line int
	pos  vm.Pos
}

var (
	namesError = regexp.MustCompile(`^(panic: |fatal error: |Unhandled exception|[\w.]*(Error|Exception)\b)`)
	colourCode = regexp.MustCompile("\x1b\\[[0-9;]*[A-Za-z]")
)

func newErrorLog(places *places, options Options) *errorLog {
	l := &errorLog{
		queue: make(chan string, 4*maxLogLines), drained: make(chan struct{}), logged: make(chan struct{}),
		places: places, intercept: options.Intercept, caughtUp: make(chan struct{}, 1),
	}
	go func() {
		defer close(l.logged)
		for line := range l.queue {
			if options.Log != nil {
				options.Log(line)
			}
		}
	}()
	return l
}

func (l *errorLog) drain(stream io.Reader) {
	defer close(l.drained)
	defer close(l.queue)
	lines := bufio.NewReaderSize(stream, 64<<10)
	for {
		line, err := lines.ReadSlice('\n')
		text, marked := bytes.CutSuffix(line, catchUpMarker)
		text, ended := bytes.CutSuffix(text, endMarker)
		if len(text) > 0 {
			l.take(text)
		}
		for errors.Is(err, bufio.ErrBufferFull) {
			line, err = lines.ReadSlice('\n')
			marked = bytes.HasSuffix(line, catchUpMarker)
		}
		if marked && len(l.caughtUp) == 0 {
			l.caughtUp <- struct{}{}
		}
		if err != nil || ended {
			break
		}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.reportDropped()
}

// The host itself writes these to the program's standard error: catchUpMarker to learn
// when all before it has been read, and endMarker to end a game's log while the stream goes on.
var (
	catchUpMarker = []byte("\x00\x1e\x00\n")
	endMarker     = []byte("\x00\x04\x00\n")
)

// catchUp returns once all that is in the pipe by now has been taken. input is the pipe's other end.
func (l *errorLog) catchUp(ctx context.Context, input io.Writer) {
	select {
	case <-l.caughtUp: // left from a wait that was given up
	default:
	}
	_, _ = input.Write(catchUpMarker) // if the program has ended, so does the stream
	select {
	case <-l.caughtUp:
	case <-l.drained:
	case <-ctx.Done():
	case <-time.After(drainTime):
	}
}

func (l *errorLog) take(line []byte) {
	if l.intercept == nil || !l.intercept(string(bytes.TrimRight(line, "\r\n"))) {
		l.add(clean(line))
	}
}

func (l *errorLog) add(line string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.noteCause(line)
	if time.Since(l.renewed) > time.Second {
		l.allowance, l.renewed = maxLogLines, time.Now()
	}
	if l.allowance == 0 {
		l.dropped++
		return
	}
	l.allowance--
	l.reportDropped()
	if l.notice != "" && l.send(l.notice) {
		l.notice = ""
	}
	if !l.send(line) {
		l.dropped++
	}
}

func (l *errorLog) send(line string) bool {
	select {
	case l.queue <- line:
		return true
	default:
		return false
	}
}

func (l *errorLog) reportDropped() {
	if l.dropped > 0 && l.send(fmt.Sprintf("(%d lines of standard error left out)", l.dropped)) {
		l.dropped = 0
	}
}

func (l *errorLog) noteCause(line string) {
	if named := namesError.MatchString(line); named || !l.cause.named && strings.TrimSpace(line) != "" {
		l.cause.text, l.cause.named = strings.TrimSpace(line), named
	}
	pos, python := l.places.find(line)
	// Python lists the innermost call last; Go and Node list it first.
	if pos.Line > 0 && (python || l.cause.pos.Line == 0) {
		l.cause.pos = pos
	}
	if pos.File == l.places.main && (python || l.cause.line == 0) {
		l.cause.line = pos.Line
	}
}

// renew starts a new allowance of lines.
func (l *errorLog) renew(notice string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.allowance, l.renewed, l.notice = maxLogLines, time.Now(), notice
	select {
	case <-l.drained:
	default:
		l.cause.named = false
	}
}

func (l *errorLog) crashCause() cause {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.cause
}

// clean makes one short line of UTF-8 that cannot steer a terminal.
func clean(output []byte) string {
	line := colourCode.ReplaceAllString(string(output[:min(len(output), maxLogLineBytes)]), "")
	line = strings.TrimRight(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, line), " ")
	if len(output) > maxLogLineBytes {
		line += "…"
	}
	return line
}
