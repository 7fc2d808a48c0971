package process

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"sync"
	"time"
)

const (
	// exitGrace lets a bot write its logs once its input has ended, and termGrace once it is told to stop.
	exitGrace = 500 * time.Millisecond
	termGrace = 200 * time.Millisecond
	// drainTime bounds the wait for output that a process wrote before it ended.
	drainTime = time.Second
)

// Process is one run of a program. Its methods must not be called at the same time.
type Process struct {
	started  chan struct{} // closed once the fields up to exited are set
	startErr error
	cmd      *exec.Cmd
	family   *family
	scratch  string
	stdin    *os.File
	stdout   *os.File
	stderr   *os.File
	exited   chan struct{}

	log      *errorLog
	preamble []byte
	chunks   chan []byte // standard output, closed at its end
	unread   []byte
	writing  sync.WaitGroup

	answers, strikes int
	closeOnce        sync.Once
}

// Start runs the program in its own folder, and returns at once: a failure to start
// shows in the first Exchange. log takes the lines of standard error, on a goroutine
// of its own. The caller must Close the process.
func (p *Program) Start(log func(line string)) *Process {
	run := &Process{
		started: make(chan struct{}), exited: make(chan struct{}),
		log: newErrorLog(p.name, log), chunks: make(chan []byte, 1),
	}
	if p.interpreter != nil {
		run.preamble = fmt.Appendf(nil, "%010d%s", len(p.source), p.source)
	}
	go func() {
		defer close(run.started)
		if run.startErr = run.start(p); run.startErr != nil {
			close(run.log.queue)
			return
		}
		go run.log.drain(run.stderr)
		go run.read()
		go func() {
			defer close(run.exited)
			_ = run.cmd.Wait() // the status is read from ProcessState
		}()
	}()
	return run
}

func (p *Process) start(program *Program) (err error) {
	if p.cmd, p.scratch, err = program.command(); err != nil {
		return err
	}
	// These are plain pipes: those of os/exec close when the process ends, with output still unread.
	theirIn, stdin, inErr := os.Pipe()
	stdout, theirOut, outErr := os.Pipe()
	stderr, theirErr, errErr := os.Pipe()
	defer closeAll(theirIn, theirOut, theirErr)
	p.stdin, p.stdout, p.stderr = stdin, stdout, stderr
	if err := errors.Join(inErr, outErr, errErr); err != nil {
		return err
	}
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = theirIn, theirOut, theirErr
	p.family, err = startFamily(p.cmd, p.scratch)
	return err
}

// read stays a chunk ahead of Exchange, so a bot that floods only blocks itself.
func (p *Process) read() {
	defer close(p.chunks)
	buffer := make([]byte, 32<<10)
	for {
		n, err := p.stdout.Read(buffer)
		if n > 0 {
			p.chunks <- append([]byte(nil), buffer[:n]...)
		}
		if err != nil {
			return
		}
	}
}

// Close ends the program's input, gives it a moment to finish, and then kills it
// and all that it has started.
func (p *Process) Close() {
	p.closeOnce.Do(func() {
		<-p.started
		if p.startErr == nil {
			p.stop()
		}
		closeAll(p.stdin, p.stdout, p.stderr)
		if p.scratch != "" {
			_ = os.RemoveAll(p.scratch)
		}
		closedWithin(p.log.logged, drainTime)
	})
}

func (p *Process) stop() {
	p.log.renew("(the game has ended, and the bot's input with it)")
	if !closedWithin(p.exited, 0) {
		p.family.noteStrays()
	}
	var helpers sync.WaitGroup
	defer helpers.Wait()
	helpers.Go(func() {
		for range p.chunks {
		}
	})
	// On Windows, closing waits for a write that is stuck.
	helpers.Go(func() { closeAll(p.stdin) })
	if !p.exitsWithin(exitGrace) {
		p.family.noteStrays()
		p.family.terminate()
		p.exitsWithin(termGrace)
	}
	p.family.kill()
	_ = p.cmd.Process.Kill() // in case it has left its family
	<-p.exited
	p.writing.Wait()
	closedWithin(p.log.drained, drainTime)
	closeAll(p.stdout)
}

func (p *Process) newClock() clock {
	return clock{queueTimes: func() map[string]time.Duration { return queueTimes(p.cmd.Process.Pid) }}
}

func (p *Process) exitsWithin(limit time.Duration) bool {
	for clock := p.newClock(); clock.used() < limit; clock.tick() {
		if closedWithin(p.exited, tick) {
			return true
		}
	}
	return false
}

func closedWithin(done <-chan struct{}, limit time.Duration) bool {
	select {
	case <-done:
		return true
	default:
	}
	select {
	case <-done:
		return true
	case <-time.After(limit):
		return false
	}
}

func closeAll(files ...*os.File) {
	for _, file := range files {
		_ = file.Close() // also fine for one that is nil or closed
	}
}
