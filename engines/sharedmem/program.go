package sharedmem

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"botarcade/engines/match"
	"botarcade/vm/process"
)

var _ match.Outside = (*programPart)(nil)

// programPart is a bot that speaks the original protocol on standard input and output.
type programPart struct {
	source  match.Source
	program *process.Program
}

func (p *programPart) Source() match.Source { return p.source }

func (p *programPart) Launch(seat int, setup match.Setup, log func(string)) match.Agent {
	return &agent{
		process:  p.program.Start(log),
		limit:    time.Duration(setup.Options.Number(answerOption)) * time.Millisecond,
		greeting: fmt.Appendf(nil, "%d %d\n", setup.Options.Number(sizeOption), seat+1),
	}
}

type agent struct {
	process *process.Process
	limit   time.Duration
	// greeting goes before the first chip.
	greeting []byte
}

var faultReasons = [...]string{process.Crashed: reasonCrashed, process.TimedOut: reasonTimeout, process.Flooded: reasonIllegal}

func (a *agent) Ask(state match.State) func(context.Context) string {
	chip := state.(*State).chip
	request := chip.appendText(a.greeting)
	a.greeting = nil
	reader := answerReader{limit: mostMoves(chip.size)}
	return func(ctx context.Context) string {
		err := a.process.Exchange(ctx, request, a.limit, reader.take)
		if fault, ok := errors.AsType[*process.Fault](err); ok {
			return forfeit{reason: faultReasons[fault.Kind], text: fault.Text, line: fault.Line}.action()
		} else if err != nil {
			return forfeit{reason: reasonCrashed, text: "was stopped"}.action()
		}
		return reader.action()
	}
}

func (a *agent) Close() { a.process.Close() }

// appendText writes the chip as programs read it: thread 2's cells are negative for both.
func (c chip) appendText(text []byte) []byte {
	for i, cell := range c.cells {
		value, separator := int64(cell.Value), byte(' ')
		if cell.Owner == 2 {
			value = -value
		}
		if (i+1)%c.size == 0 {
			separator = '\n'
		}
		text = append(strconv.AppendInt(text, value, 10), separator)
	}
	return text
}

// answerReader collects a program's lines up to the empty one.
type answerReader struct {
	limit int
	moves []Move
	// garbage is the line that was no move.
	garbage string
}

// plainSpaces also drops the byte-order mark that some runtimes put before their first output.
var plainSpaces = strings.NewReplacer("\ufeff", "", "\u00a0", " ")

func (r *answerReader) take(line string) (last bool) {
	line = strings.TrimSpace(plainSpaces.Replace(line))
	if line == "" {
		return true
	}
	fields := line
	if word, rest := cutField(line); strings.EqualFold(word, "MOV") {
		fields = rest
	}
	// The original ignores whatever follows the third field.
	move, _, ok := cutMove(fields)
	if !ok {
		r.garbage = line
		return true
	}
	r.moves = append(r.moves, move)
	return len(r.moves) == r.limit
}

func (r *answerReader) action() string {
	if r.garbage != "" {
		text := fmt.Sprintf("wrote %s, which is no move (a move is three whole numbers; other output belongs on standard error)", quote(r.garbage))
		return forfeit{reason: reasonIllegal, text: text}.action()
	}
	return Action(r.moves)
}
