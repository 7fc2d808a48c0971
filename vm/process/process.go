package process

import (
	"cmp"
	"os"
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

// Options is what a run of a program is given.
type Options struct {
	// Seed and Seat seed a Python program's random, NumPy's global generator and its string hashes.
	Seed uint64
	Seat int
	// Log, if not nil, takes the lines of standard error, on a goroutine of its own.
	Log func(line string)
	// Intercept, if not nil, sees each line of standard error first, and keeps it out of the log
	// by returning true. It must be quick. When Exchange returns an answer, Intercept has
	// seen all that was written before that answer.
	Intercept func(line string) bool
	// MaxLine bounds a line of an answer, in bytes. The default is 4 KiB.
	MaxLine int
}

// Process is one run of a program. Its methods must not be called at the same time.
type Process struct {
	started  chan struct{} // closed once the fields up to exited are set
	startErr error
	child    *child
	preamble []byte
	chunks   <-chan []byte
	exited   <-chan struct{}

	log     *errorLog
	maxLine int
	unread  []byte
	writing sync.WaitGroup

	answers, strikes int
	failed           bool
	elapsed          time.Duration
	closeOnce        sync.Once
}

// Start is Launch with only a log.
func (p *Program) Start(log func(line string)) *Process { return p.Launch(Options{Log: log}) }

// Launch runs the program, and returns at once: a failure to start shows in the
// first Exchange. The caller must Close the process.
func (p *Program) Launch(options Options) *Process {
	run := &Process{
		started: make(chan struct{}),
		log:     newErrorLog(p.places, options), maxLine: cmp.Or(options.MaxLine, defaultMaxLine),
	}
	go func() {
		defer close(run.started)
		run.child, run.preamble, run.startErr = p.start(options)
		if run.startErr != nil {
			close(run.log.queue)
			return
		}
		run.child.watch()
		run.chunks, run.exited = run.child.chunks, run.child.exited
		go run.log.drain(run.child.stderr)
	}()
	return run
}

// Close ends the program's input, gives it a moment to finish, and then kills it
// and all that it has started. An interpreter that is as good as new is kept for the next game.
func (p *Process) Close() {
	p.closeOnce.Do(func() {
		<-p.started
		if p.startErr == nil && !p.returnToPool() {
			p.stop()
			p.child.release()
		}
		closedWithin(p.log.logged, drainTime)
	})
}

func (p *Process) stop() {
	p.log.renew("(the game has ended, and the bot's input with it)")
	if !isClosed(p.exited) {
		p.child.group.noteEscaped()
	}
	var helpers sync.WaitGroup
	defer helpers.Wait()
	helpers.Go(func() {
		for range p.chunks {
		}
	})
	// On Windows, closing waits for a write that is stuck.
	helpers.Go(func() { closeAll(p.child.stdin) })
	if !p.exitsWithin(exitGrace) {
		p.child.group.noteEscaped()
		p.child.group.terminate()
		p.exitsWithin(termGrace)
	}
	p.child.group.kill()
	_ = p.child.process.Kill() // in case it has left its group
	<-p.exited
	p.writing.Wait()
	closedWithin(p.log.drained, drainTime)
	closeAll(p.child.stdout)
}

func (p *Process) newClock() clock {
	return clock{queueTimes: func() map[string]time.Duration { return queueTimes(p.child.process.Pid) }}
}

func (p *Process) exitsWithin(limit time.Duration) bool {
	for clock := p.newClock(); clock.used() < limit; clock.tick() {
		if closedWithin(p.exited, tick) {
			return true
		}
	}
	return false
}

func isClosed(done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	default:
		return false
	}
}

func closedWithin(done <-chan struct{}, limit time.Duration) bool {
	select {
	case <-done:
		return true
	case <-time.After(limit):
		return isClosed(done)
	}
}

func closeAll(files ...*os.File) {
	for _, file := range files {
		_ = file.Close() // also fine for one that is nil or closed
	}
}
