package seating

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/process"
)

// Protocol is a game's side of the conversation with one run of a program.
type Protocol interface {
	// Ask copies what it needs from the state. With a nil request the program is not asked.
	Ask(match.State) (request []byte, answer Answer)
}

// Answer collects the lines with which a program answers one request.
type Answer interface {
	// Take reports whether the answer is complete. It must say so after a bounded number of lines.
	Take(line string) (last bool)
	// Action is the answer as State.Act takes it, which may be a Failure's.
	Action() string
}

// Clock is a Protocol that keeps a program's time by rules of its own.
type Clock interface {
	Protocol
	// Limit is the most that the next answer may take, or 0 for no limit.
	Limit() time.Duration
	// Charge books the time that an answer took, and returns a failure if that was too much.
	Charge(used time.Duration) *Failure
}

// PythonHost calls a .py file as another arena does, where it would be run as a script.
type PythonHost struct {
	// Driver is for process.Source, and Protocol talks to it.
	Driver   string
	Protocol func(setup match.Setup, log func(line string)) Protocol
}

// defaultMaxLine has room for the longest answers in JSON, which are Life's.
const defaultMaxLine = 1 << 20

var (
	_ match.Outside      = (*programPart)(nil)
	_ match.DrawingAgent = (*agent)(nil)
)

type programPart struct {
	source  match.Source
	program *process.Program
	rules   *Rules
	// host is nil for a program that speaks the game's own protocol.
	host *PythonHost
}

func (r *Rules) buildProgram(ctx context.Context, src match.Source, include match.Include) (match.Part, vm.Diagnostics) {
	part := &programPart{source: src, rules: r}
	source := process.Source{
		Name: src.Name, Path: src.Path, Data: src.Data, Command: src.Origin == match.FromCommand,
		Include: include, Includes: src.Includes,
	}
	if r.Python != nil && extensionOf(src) == ".py" {
		part.host, source.Driver = r.Python, r.Python.Driver
	}
	program, err := process.Prepare(ctx, source)
	if errors.Is(err, process.ErrNotProgram) {
		err = r.notABot()
	}
	if err != nil {
		return nil, vm.Diagnose(src.Name, err)
	}
	part.program = program
	return part, program.Warnings()
}

func (r *Rules) notABot() error {
	extensions := r.Extensions()
	last := len(extensions) - 1
	return fmt.Errorf("this is not a %s bot: that is a %s or %s file, or an executable for this system",
		r.Title, strings.Join(extensions[:last], ", "), extensions[last])
}

func (p *programPart) Source() match.Source { return p.source }

func (p *programPart) Launch(seat int, setup match.Setup, log func(string)) match.Agent {
	a := &agent{Pad: NewPad(log), limit: AnswerLimit(setup), forgiving: p.rules.Forgiving}
	a.process = p.program.Launch(process.Options{
		Seed: setup.Seed, Seat: seat, Log: log, Intercept: a.Take, MaxLine: cmp.Or(p.rules.MaxLine, defaultMaxLine),
	})
	if p.host != nil {
		a.protocol = p.host.Protocol(setup, log)
	} else {
		a.protocol = p.rules.Protocol(seat, setup)
	}
	return a
}

type agent struct {
	*Pad
	process   *process.Process
	protocol  Protocol
	limit     time.Duration
	forgiving bool
	// stopped is set once the process answers no more.
	stopped bool
}

func (a *agent) Ask(state match.State) func(context.Context) string {
	request, answer := a.protocol.Ask(state)
	return func(ctx context.Context) string {
		if request == nil {
			return answer.Action()
		}
		if a.stopped {
			return Failure{Reason: Crashed, Text: "was stopped for its last answer"}.Action()
		}
		if failure := a.exchange(ctx, request, answer); failure != nil {
			a.stop()
			return failure.Action()
		}
		action := answer.Action()
		if strings.HasPrefix(action, failureMark) && !a.forgiving {
			a.stop()
		}
		return action
	}
}

// stop ends a failed program at once, since some games go on without it for as long as anybody likes.
// Close waits for that end.
func (a *agent) stop() {
	a.stopped = true
	go a.process.Close()
}

func (a *agent) exchange(ctx context.Context, request []byte, answer Answer) *Failure {
	clock, ownClock := a.protocol.(Clock)
	if ownClock {
		a.limit = clock.Limit()
	}
	err := a.process.Exchange(ctx, request, a.limit, answer.Take)
	if ownClock {
		if late := clock.Charge(a.process.Elapsed()); late != nil {
			return late
		}
	}
	if err != nil {
		return new(failureOf(err))
	}
	return nil
}

func (a *agent) Close() { a.process.Close() }

// failureOf explains an error of process.Exchange. The process answers no more.
func failureOf(err error) Failure {
	fault, ok := errors.AsType[*process.Fault](err)
	if !ok {
		return Failure{Reason: Crashed, Text: "was stopped"}
	}
	failure := Failure{Reason: Crashed, Text: fault.Text, Pos: fault.Pos}
	switch fault.Kind {
	case process.TimedOut:
		failure.Reason = Timeout
	case process.Flooded:
		failure.Reason = Illegal
	}
	return failure
}
