package seating

import (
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

func programExtensions() []string { return []string{".py", ".js", ".go"} }

var (
	_ match.Outside      = (*programPart)(nil)
	_ match.DrawingAgent = (*agent)(nil)
)

type programPart struct {
	source  match.Source
	program *process.Program
	rules   *Rules
}

func (r *Rules) buildProgram(_ context.Context, src match.Source, _ match.Include) (match.Part, vm.Diagnostics) {
	program, err := process.Build(src.Name, src.Path, src.Data)
	if errors.Is(err, process.ErrNotProgram) {
		err = r.notABot()
	}
	if err != nil {
		return nil, vm.Diagnose(src.Name, err)
	}
	return &programPart{source: src, program: program, rules: r}, nil
}

func (r *Rules) notABot() error {
	extensions := r.Extensions()
	last := len(extensions) - 1
	return fmt.Errorf("this is not a %s bot: that is a %s or %s file, or an executable for this system",
		r.Title, strings.Join(extensions[:last], ", "), extensions[last])
}

func (p *programPart) Source() match.Source { return p.source }

func (p *programPart) Launch(seat int, setup match.Setup, log func(string)) match.Agent {
	return &agent{
		Pad:      NewPad(log),
		process:  p.program.Start(log),
		protocol: p.rules.Protocol(seat, setup),
		limit:    AnswerLimit(setup),
	}
}

type agent struct {
	*Pad
	process  *process.Process
	protocol Protocol
	limit    time.Duration
	// faulted is set once the process answers no more. Some games go on asking after an illegal answer.
	faulted bool
}

func (a *agent) Ask(state match.State) func(context.Context) string {
	request, answer := a.protocol.Ask(state)
	return func(ctx context.Context) string {
		if request == nil {
			return answer.Action()
		}
		if a.faulted {
			return Failure{Reason: Crashed, Text: "was stopped for its last answer"}.Action()
		}
		if err := a.process.Exchange(ctx, request, a.limit, answer.Take); err != nil {
			a.faulted = true
			return FailureOf(err).Action()
		}
		return answer.Action()
	}
}

func (a *agent) Close() { a.process.Close() }

// FailureOf explains an error of process.Exchange. The process answers no more.
func FailureOf(err error) Failure {
	fault, ok := errors.AsType[*process.Fault](err)
	if !ok {
		return Failure{Reason: Crashed, Text: "was stopped"}
	}
	failure := Failure{Reason: Crashed, Text: fault.Text, Pos: vm.Pos{Line: fault.Line}}
	switch fault.Kind {
	case process.TimedOut:
		failure.Reason = Timeout
	case process.Flooded:
		failure.Reason = Illegal
	}
	return failure
}
