package script

import (
	"context"
	"math/rand/v2"
	"slices"

	"go.starlark.net/starlark"

	"botarcade/vm"
	"botarcade/vm/script/internal/interp"
)

// Bot is a program at work in one seat. Only Turn changes it; all other methods
// may be called from several goroutines at once.
type Bot struct {
	program *Program
	random  rand.PCG
	memory  *image

	steps, limit uint64
	prints       []string
	answeredAt   vm.Pos
	failure      *Failure
}

// Start returns a bot with an empty memory. Its random numbers depend on the seed and the seat.
func (p *Program) Start(seed uint64, seat int) *Bot {
	// Games are often seeded 1, 2, 3: scramble, so that neighbours share nothing.
	scrambler := rand.NewPCG(seed, uint64(seat))
	return &Bot{program: p, random: *rand.NewPCG(scrambler.Uint64(), scrambler.Uint64())}
}

// Clone returns an independent copy in constant time. The clone of nil is nil.
func (b *Bot) Clone() *Bot {
	if b == nil {
		return nil
	}
	clone := *b
	return &clone
}

// Turn calls the entry function with args and the bot's memory, within a budget of
// steps. The error is a *Failure, or that of ctx. A failed turn leaves the memory as
// it was. The answer may be any value, however large: see Describe.
func (b *Bot) Turn(ctx context.Context, steps uint64, args ...starlark.Value) (starlark.Value, error) {
	var printed printer
	run := interp.NewRun(ctx, steps)
	run.Print, run.Returned = printed.print, b.program.entry.Place()
	run.File, run.Observed = b.program.file.Name, ctx.Value(observedKey{}) != nil
	run.Thread.SetLocal(randomKey, rand.New(&b.random))
	if sample, ok := ctx.Value(samplerKey{}).(func(vm.Call, uint64)); ok {
		run.Sample = func(call interp.Call, steps uint64) {
			sample(vm.Call{Function: call.Function, Pos: b.program.position(call.At)}, steps)
		}
	}
	memory := b.memory.thaw()
	answer, err := run.Call(b.program.entry, append(slices.Clip(args), memory))

	b.steps, b.limit, b.prints = run.Steps(), steps, printed.lines()
	b.answeredAt = b.program.position(run.Returned)
	var kept *image
	if err != nil {
		b.failure = b.program.failure(err)
	} else if kept, b.failure = capture(ctx, memory); b.failure != nil {
		b.failure.Pos = b.answeredAt
		b.failure.Backtrace = []vm.Call{{Function: b.program.entry.Name(), Pos: b.answeredAt}}
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case b.failure != nil:
		return nil, b.failure
	}
	b.memory = kept
	return answer, nil
}

type samplerKey struct{}

// WithSampler returns a context under which a Turn tells sample where its steps go.
// The samples of a turn add up to its steps, and change nothing in it.
func WithSampler(ctx context.Context, sample func(call vm.Call, steps uint64)) context.Context {
	return context.WithValue(ctx, samplerKey{}, sample)
}

// AnsweredAt is where the latest turn returned: the place to blame for a bad answer.
func (b *Bot) AnsweredAt() vm.Pos { return b.answeredAt }

// Prints returns the lines that the latest turn printed. The caller must not change them.
func (b *Bot) Prints() []string { return b.prints }

// Steps returns what the latest turn used of its budget.
func (b *Bot) Steps() uint64 { return b.steps }

// Bytes estimates the memory that a clone holds on to. It is 0 for nil.
func (b *Bot) Bytes() int {
	if b == nil {
		return 0
	}
	n := 160
	if b.memory != nil {
		n += b.memory.bytes
	}
	for _, line := range b.prints {
		n += 16 + len(line)
	}
	return n
}

// Report describes the latest turn. It is nil for nil.
func (b *Bot) Report() *vm.ScriptReport {
	if b == nil {
		return nil
	}
	report := &vm.ScriptReport{File: b.program.file, Steps: b.steps, Limit: b.limit, Memory: b.memory.rows(), Prints: b.prints}
	if b.failure != nil {
		report.Failure, report.Backtrace = b.failure.Message, b.failure.Backtrace
	}
	return report
}
