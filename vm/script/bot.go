package script

import (
	"context"
	"math/rand/v2"

	"go.starlark.net/starlark"

	"botarcade/vm"
	"botarcade/vm/script/internal/interp"
)

// Bot is a program at work in one seat. Only Turn changes it; all other methods
// may be called from several goroutines at once.
type Bot struct {
	program *Program
	random  rand.PCG
	memory  *interp.Image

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
	a := b.prepare(ctx, steps)
	defer a.run.Recycle()()
	a.run.Sample, _ = ctx.Value(samplerKey{}).(func(vm.Call, uint64))
	a.play(args)

	b.random, b.steps, b.limit, b.prints = a.random, a.run.Steps(), steps, a.printed.lines()
	b.answeredAt, b.failure = a.answeredAt, a.failure
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case b.failure != nil:
		return nil, b.failure
	}
	b.memory = a.kept
	return a.run.Export(a.answer), nil
}

// attempt is one run of a turn. It leaves the bot as it is.
type attempt struct {
	program *Program
	run     *interp.Run
	random  rand.PCG
	printed printer
	image   *interp.Image
	memory  interp.Value

	answer     interp.Value
	answeredAt vm.Pos
	kept       *interp.Image
	failure    *Failure
	// stack holds the calls as the run left them.
	stack []interp.Call
}

func (b *Bot) prepare(ctx context.Context, steps uint64) *attempt {
	a := &attempt{program: b.program, run: interp.NewRun(ctx, b.program.code, steps), random: b.random, image: b.memory}
	a.run.Print, a.run.Random, a.run.Observed = a.printed.print, rand.New(&a.random), ctx.Value(observedKey{}) != nil
	return a
}

func (a *attempt) play(args []starlark.Value) {
	a.memory = a.run.Thaw(a.image)
	var err error
	if a.answer, err = a.run.Turn(a.program.entry, args, a.memory); err != nil {
		a.answeredAt, a.stack = a.program.entry.Pos(), stackOf(err)
		a.failure = a.program.failure(err, a.stack)
		return
	}
	a.stack = []interp.Call{a.run.Returned()}
	a.answeredAt = a.stack[0].Describe().Pos
	if a.kept, err = a.run.Capture(a.memory); err != nil {
		a.failure = a.program.failure(err, a.stack)
	}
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
	n := 160 + b.memory.Bytes()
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
	listing := &b.program.code.Listing
	report := &vm.ScriptReport{File: listing.Files[0], Listing: listing, Steps: b.steps, Limit: b.limit, Memory: b.memory.Rows(), Prints: b.prints}
	if b.failure != nil {
		report.Failure, report.Backtrace = b.failure.Message, b.failure.Backtrace
	}
	return report
}

// Describe writes a value as a script would, cut to a short line. Unlike String
// it is safe for a value of any size or depth.
func Describe(value starlark.Value) string { return interp.Describe(value) }
