package process

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"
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
	place   *regexp.Regexp

	mu        sync.Mutex
	allowance int
	renewed   time.Time
	dropped   int
	notice    string // goes before the next line, if one comes
	cause     cause
}

// cause is what a program's last words say about its crash.
type cause struct {
	text  string
	named bool // text names an error, where it could be just the last line
	line  int
}

var (
	namesError = regexp.MustCompile(`^(panic: |fatal error: |Unhandled exception|[\w.]*(Error|Exception)\b)`)
	colourCode = regexp.MustCompile("\x1b\\[[0-9;]*[A-Za-z]")
)

func newErrorLog(name string, log func(string)) *errorLog {
	l := &errorLog{
		queue: make(chan string, 4*maxLogLines), drained: make(chan struct{}), logged: make(chan struct{}),
		place: regexp.MustCompile(`(?:^|[\s/\\"(])` + regexp.QuoteMeta(strings.ToValidUTF8(name, "")) + `(:|", line )(\d+)`),
	}
	go func() {
		defer close(l.logged)
		for line := range l.queue {
			log(line)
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
		if len(line) > 0 {
			l.add(clean(line))
		}
		for errors.Is(err, bufio.ErrBufferFull) {
			_, err = lines.ReadSlice('\n')
		}
		if err != nil {
			break
		}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.reportDropped()
}

func (l *errorLog) add(line string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.study(line)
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

func (l *errorLog) study(line string) {
	if named := namesError.MatchString(line); named || !l.cause.named && strings.TrimSpace(line) != "" {
		l.cause.text, l.cause.named = strings.TrimSpace(line), named
	}
	// Python lists the innermost call last; Go and Node list it first.
	if found := l.place.FindStringSubmatch(line); found != nil && (found[1] != ":" || l.cause.line == 0) {
		l.cause.line, _ = strconv.Atoi(found[2])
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

func (l *errorLog) lastWords() cause {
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
