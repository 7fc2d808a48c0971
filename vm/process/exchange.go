package process

import (
	"bytes"
	"context"
	"fmt"
	"time"

	"botarcade/vm"
)

const (
	// startLimit is the least time for a first answer, which includes starting up.
	startLimit = 5 * time.Second
	// An answer may be up to lateGrace late, maxStrikes times in a run.
	lateGrace  = 100 * time.Millisecond
	maxStrikes = 3

	defaultMaxLine = 4 << 10
)

// FaultKind sorts the ways in which a program fails to answer.
type FaultKind uint8

// The kinds of fault.
const (
	Crashed FaultKind = iota
	TimedOut
	Flooded
)

// Fault is a program's failure to answer.
type Fault struct {
	Kind FaultKind
	// Text continues a sentence about the program: "exited with status 1".
	Text string
	// Line is where a traceback puts the fault in the program's file, or 0.
	Line int
	// Pos is the innermost place of the traceback that is in the program's file or one of its modules.
	Pos vm.Pos
}

func (f *Fault) Error() string { return f.Text }

// Exchange sends a request, and hands each line of the answer to take until that
// returns true; it is up to take to bound their number. A limit of 0 waits for ever.
// The error is a *Fault or that of ctx, and the process is then good only for Close.
func (p *Process) Exchange(ctx context.Context, request []byte, limit time.Duration, take func(line string) (last bool)) error {
	select {
	case <-p.started:
	case <-ctx.Done():
		return ctx.Err()
	}
	if p.startErr != nil {
		return &Fault{Kind: Crashed, Text: "could not start: " + p.startErr.Error()}
	}
	if p.answers == 0 && limit > 0 {
		limit = max(limit, startLimit)
	}
	p.answers++
	p.log.renew("")
	e := exchange{Process: p, limit: limit, take: take, clock: p.newClock()}
	err := e.run(ctx, p.send(request))
	p.elapsed, p.failed = e.clock.used(), err != nil
	if p.answers == 1 && p.child.program == nil && !isClosed(p.exited) {
		// Helpers are mostly started by now, and could not be traced after a crash.
		p.child.group.noteEscaped()
	}
	if err == nil && p.log.intercept != nil {
		p.log.catchUp(ctx, p.child.stderrInput)
	}
	return err
}

// Elapsed returns how long the latest Exchange took, in steps of 20 ms and
// without the time that the process waited for a CPU.
func (p *Process) Elapsed() time.Duration { return p.elapsed }

// send writes in the background, since a bot that does not read would block it.
func (p *Process) send(request []byte) <-chan struct{} {
	data := append(p.preamble, request...)
	p.preamble = nil
	sent := make(chan struct{})
	p.writing.Go(func() {
		defer close(sent)
		_, _ = p.child.stdin.Write(data) // if the bot has gone, its output tells why
	})
	return sent
}

type exchange struct {
	*Process
	limit time.Duration
	take  func(string) bool
	clock clock

	lines    int
	answered bool
	// stuck is how long the request has stayed unread since the answer came, and
	// orphaned how long the output has stayed open since the process ended.
	stuck, orphaned time.Duration
}

func (e *exchange) run(ctx context.Context, sent <-chan struct{}) error {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for {
		if err := e.takeLines(); err != nil {
			return err
		}
		chunks := e.chunks
		if e.answered {
			if sent == nil {
				break
			}
			chunks = nil
		}
		select {
		case <-sent:
			sent = nil
		case chunk, open := <-chunks:
			if !open {
				return e.crash(ctx)
			}
			e.unread = append(e.unread, chunk...)
		case <-ticker.C:
			if err := e.checkTime(ctx); err != nil {
				return err
			}
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	if e.limit > 0 && e.clock.used() > e.limit {
		e.strikes++
	}
	return nil
}

func (e *exchange) takeLines() error {
	for !e.answered {
		line, rest, whole := bytes.Cut(e.unread, []byte("\n"))
		if len(line) > e.maxLine {
			return &Fault{Kind: Flooded, Text: fmt.Sprintf("wrote a line of more than %d bytes", e.maxLine)}
		}
		if !whole {
			break
		}
		e.unread = rest
		e.lines++
		e.answered = e.take(string(bytes.TrimRight(line, "\r")))
	}
	return nil
}

func (e *exchange) checkTime(ctx context.Context) error {
	if e.answered {
		e.stuck += tick
		if e.stuck > drainTime {
			return &Fault{Kind: TimedOut, Text: "answers without reading its input: it must read all that it is sent, then answer and flush"}
		}
		return nil
	}
	if isClosed(e.exited) {
		e.orphaned += tick
		if e.orphaned > drainTime {
			return e.crash(ctx)
		}
		return nil
	}
	if e.limit == 0 {
		return nil
	}
	e.clock.tick()
	allowed := e.limit
	if e.strikes < maxStrikes {
		allowed += lateGrace
	}
	if e.clock.used() <= allowed || len(e.chunks) > 0 {
		return nil
	}
	if e.lines > 0 || len(e.unread) > 0 {
		return &Fault{Kind: TimedOut, Text: fmt.Sprintf("did not finish its answer within %v (does it end the answer, and then flush its output?)", e.limit)}
	}
	return &Fault{Kind: TimedOut, Text: fmt.Sprintf("gave no answer within %v (does it flush its output? On a pipe, a newline does not)", e.limit)}
}

// crash explains why the output has ended.
func (e *exchange) crash(ctx context.Context) error {
	for _, done := range []<-chan struct{}{e.exited, e.log.drained} {
		select {
		case <-done:
		case <-time.After(drainTime):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	if !isClosed(e.exited) {
		return &Fault{Kind: Crashed, Text: "closed its standard output"}
	}
	if e.child.exitErr == nil {
		return &Fault{Kind: Crashed, Text: "exited before the game was over"}
	}
	cause := e.log.crashCause()
	fault := &Fault{Kind: Crashed, Text: fmt.Sprintf("crashed (%v)", e.child.exitErr), Line: cause.line, Pos: cause.pos}
	if cause.text != "" {
		fault.Text += ": " + cause.text
	}
	return fault
}
