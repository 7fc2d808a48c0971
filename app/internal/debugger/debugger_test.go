package debugger

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/pprof/profile"

	"botarcade/engines/connect4"
	"botarcade/engines/lambdaman"
	"botarcade/engines/match"
	"botarcade/engines/sharedmem"
	"botarcade/vm"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// play records up to steps steps. sources fills slots by key, with a builtin or a name, a newline and text.
func play(t testing.TB, game *match.Game, options match.Options, steps int, sources map[string]string) match.Record {
	t.Helper()
	setup := match.Setup{Seed: 7, Options: options}
	for i, slot := range game.Slots {
		name, source, inline := strings.Cut(sources[slot.Key], "\n")
		if name == "" {
			name = slot.Default
		}
		part := game.Load(i, name).Part
		if inline {
			var err error
			part, err = game.Rebuild(i, match.Source{Origin: match.FromFile, Name: name, Data: []byte(source)})
			must(t, err)
		}
		setup.Parts = append(setup.Parts, part)
	}
	m, err := match.New(game, setup)
	must(t, err)
	for m.Position() < steps && m.State().Result() == nil {
		must(t, m.Step(t.Context()))
	}
	return m.Record()
}

const counter = `bot.asm
.label _move
lw r5, 3
.label _loop
incr r6
lw r7, 0x100
sw r7, r6
decr r5
b r5 _loop
debug
lw r0, 0
yield
j _move
`

type session struct {
	*Debugger
	t *testing.T
}

func open(t *testing.T, record match.Record, actor, step int) session {
	t.Helper()
	d, err := Open(t.Context(), record, actor, step)
	must(t, err)
	return session{d, t}
}

func openCounter(t *testing.T, step int) session {
	return open(t, play(t, connect4.Game(), nil, 99, map[string]string{"first": counter, "second": "b.asm\n.label _a\nlw r0, 1\nyield\nj _a"}), 0, step)
}

func cpuOf(d *Debugger) *cpuRunner { return d.turn.runner.(*cpuRunner) }

func (s session) file() vm.File { return s.turn.listing().Files[0] }

func (s session) breakAt(line int, condition string) Stops {
	parsed, err := ParseCondition(condition)
	must(s.t, err)
	return Stops{Breakpoints: Breakpoints{}.With(s.file(), Breakpoint{line, parsed})}
}

// expect checks the outcome of a command: the board's step, the line, and one value.
func (s session) expect(err error, step, line int, name string, value int64) {
	s.t.Helper()
	must(s.t, err)
	view := s.View()
	location, _ := view.Machine.Locate(name)
	got, _ := view.Machine.Read(location)
	if at := view.Machine.Listing().PosAt(view.Machine.Progress().PC).Line; view.Step != step || at != line || got != value {
		s.t.Fatalf("at step %d, line %d, %s = %d (%s); want step %d, line %d, %d", view.Step, at, name, got, view.Reason, step, line, value)
	}
}

func TestDebugger_StepsAcrossMoves(t *testing.T) {
	s, ctx := openCounter(t, 4), t.Context()
	s.expect(nil, 3, 11, "r6", 6)
	s.expect(s.Rewind(ctx), 2, 12, "r6", 3)
	s.expect(s.StepBack(ctx, ByLine), 1, 11, "r6", 3)
	s.expect(s.Step(ctx, ByLine), 2, 12, "r6", 3)
	s.expect(s.RunToLine(ctx, s.file(), 5, Stops{}), 2, 5, "r6", 4)
	s.expect(s.Step(ctx, ByInstruction), 2, 5, "r6", 4) // the line is two words long
	s.expect(s.Step(ctx, ByLine), 2, 6, "r7", 0x100)
	s.expect(s.StepBack(ctx, ByLine), 2, 5, "r6", 4)
	s.expect(s.ContinueBack(ctx, Stops{}), 0, 2, "r6", 0)
	s.expect(s.Continue(ctx, Stops{}), 7, 11, "r6", 12)
}

func TestDebugger_StopsInBothDirections(t *testing.T) {
	s, ctx := openCounter(t, 0), t.Context()
	s.expect(s.Continue(ctx, s.breakAt(3, "r6 == 7 && r5 > 0")), 4, 4, "r6", 7) // a label's line stands for the next
	s.expect(s.ContinueBack(ctx, s.breakAt(4, "")), 4, 4, "r6", 6)
	s.expect(s.ContinueBack(ctx, s.breakAt(4, "")), 2, 4, "r6", 5)
	s.expect(s.Continue(ctx, Stops{Watches: []string{"[0x100]"}}), 2, 7, "[256]", 6)
	s.expect(s.ContinueBack(ctx, Stops{Watches: []string{"[0x100]"}}), 2, 7, "[256]", 5)
	s.expect(s.Continue(ctx, Stops{Traps: true}), 2, 10, "r6", 6)
	s.expect(s.Continue(ctx, s.breakAt(12, "")), 4, 12, "r6", 6)
	s.expect(s.ContinueBack(ctx, s.breakAt(12, "")), 2, 12, "r6", 3)
}

func TestDebugger_FindsWhoWrote(t *testing.T) {
	s, ctx := openCounter(t, 3), t.Context()
	must(t, s.Rewind(ctx))
	s.expect(s.WhoWrote(ctx, "r9"), 2, 12, "r6", 3)
	s.expect(s.WhoWrote(ctx, "[4]"), 2, 12, "[4]", 1)
	if !strings.HasPrefix(s.reason, "Before this move, the game changed [4]") {
		t.Errorf("the reason is %q", s.reason)
	}
	s.expect(s.WhoWrote(ctx, "[0x100]"), 0, 6, "[256]", 2)
	s.expect(s.WhoWrote(ctx, "[0x100]"), 0, 6, "[256]", 1)
	if s.WhoWrote(ctx, "r16") == nil {
		t.Error("r16 was found")
	}
}

func TestDebugger_StopsAtAFaultAndCanBeInterrupted(t *testing.T) {
	s := open(t, play(t, connect4.Game(), nil, 9, map[string]string{"first": "bot.asm\nlw r0, 2\nyield\nnop\nill"}), 0, 0)
	s.expect(s.Continue(t.Context(), Stops{Faults: true}), 3, 4, "r3", 0)
	if s.reason != cpuOf(s.Debugger).machine.Fault() {
		t.Errorf("the reason is %q", s.reason)
	}
	s = open(t, play(t, connect4.Game(), match.Options{"budget": "1000000000000"}, 0, map[string]string{"first": "bot.asm\n.label _a\nnop\nj _a"}), 0, 0)
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if err := s.Continue(ctx, Stops{}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

const factorial = `bot.lisp
(define (factorial n)
  (if (< n 2)
      1
      (* n
         (factorial (- n 1)))))
(define (step state world)
  (let ((big (factorial (+ state 3))))
    (cons (+ state 1)
          (if (> big 9) 1 3))))
(define (main world ghosts) (cons 0 step))
`

func TestDebugger_StepsOverAndOutOfLispCalls(t *testing.T) {
	s, ctx := open(t, play(t, lambdaman.Game(), nil, 3, map[string]string{"ai": factorial}), 0, 2), t.Context()
	must(t, s.Rewind(ctx))
	s.expect(s.Continue(ctx, s.breakAt(2, "n == 1")), 1, 2, "n", 1)
	depth := cpuOf(s.Debugger).machine.Progress().Depth
	s.expect(s.StepOut(ctx, Stops{}), 1, 4, "n", 2)
	if got := cpuOf(s.Debugger).machine.Progress().Depth; got != depth-1 {
		t.Errorf("the depth went from %d to %d", depth, got)
	}
	must(t, s.Rewind(ctx))
	for running(cpuOf(s.Debugger).machine) {
		must(t, s.StepOver(ctx, ByLine, Stops{}))
		if cpuOf(s.Debugger).machine.Progress().Depth > depth-3 {
			t.Fatalf("Step Over went into a call, at %v", cpuOf(s.Debugger).machine.Progress())
		}
	}
}

func TestDebugger_HasNothingToShowOfAPerson(t *testing.T) {
	record := play(t, connect4.Game(), nil, 0, map[string]string{"first": match.HumanRef})
	if _, err := Open(t.Context(), record, 0, 0); !errors.Is(err, ErrNoTurn) {
		t.Errorf("got %v", err)
	}
}

func TestProfile_CountsEveryInstructionByLine(t *testing.T) {
	record := openCounter(t, 0).match.Record()
	turn, err := ProfileTurn(t.Context(), record, 0, 1)
	must(t, err)
	if lines, hot := turn.Lines("bot.asm"), turn.Hottest(); turn.Total != 22 || lines[4] != 3 || lines[5] != 6 || hot[0].Name != "_loop" || hot[0].Count != 21 {
		t.Errorf("total %d, lines %v, hottest %v", turn.Total, lines, hot)
	}
	if got := pprofLines(t, record)["_loop bot.asm:4"]; got != 12 {
		t.Errorf("the whole game has %d instructions on line 4, want 12", got)
	}
}

func TestProfile_CountsScripts(t *testing.T) {
	busy := "bot.star\ndef move(chip, memory):\n    for i in range(5000): pass\n    return []\n"
	lines := pprofLines(t, play(t, sharedmem.Game(), nil, 4, map[string]string{"thread1": busy}))
	if lines["move bot.star:2"] < 4*5000 {
		t.Errorf("got %v", lines)
	}
}

func pprofLines(t *testing.T, record match.Record) map[string]int64 {
	t.Helper()
	profiles, err := ProfileAll(t.Context(), record)
	must(t, err)
	data, err := EncodePprof(profiles)
	must(t, err)
	parsed, err := profile.Parse(bytes.NewReader(data))
	must(t, err)
	lines := map[string]int64{}
	for _, sample := range parsed.Sample {
		line := sample.Location[0].Line[0]
		lines[fmt.Sprintf("%s %s:%d", line.Function.Name, line.Function.Filename, line.Line)] += slices.Max(sample.Value)
	}
	return lines
}

// BenchmarkStepBack goes 100 million instructions into one turn, and then back from places all along it.
func BenchmarkStepBack(b *testing.B) {
	const depth = 100_000_000
	for name, record := range map[string]match.Record{
		"TinyVM": play(b, connect4.Game(), match.Options{"budget": "200000000"}, 0,
			map[string]string{"first": "bot.asm\nlw r4, -1\n.label _a\nrnd r5, r4\nincr r6\nsw r5, r6\nj _a"}),
		"GCC": play(b, lambdaman.Game(), nil, 0, map[string]string{"ai": `bot.lisp
(define (count-up n list) (if (= n 0) list (count-up (- n 1) (cons n list))))
(define (churn kept) (churn (count-up 100000 0)))
(define (main world ghosts) (churn 0))`}),
	} {
		b.Run(name, func(b *testing.B) {
			d, err := Open(b.Context(), record, 0, 0)
			must(b, err)
			must(b, d.turn.moveTo(b.Context(), depth))
			random, worst := rand.New(rand.NewPCG(1, 1)), time.Duration(0)
			for b.Loop() {
				b.StopTimer()
				// The last stretch is a run that stops unannounced, as at a breakpoint.
				stop := depth - random.Uint64N(depth/10)
				must(b, d.turn.moveTo(b.Context(), stop-depth/50))
				must(b, cpuOf(d).runTo(b.Context(), stop))
				b.StartTimer()
				began := time.Now()
				must(b, d.StepBack(b.Context(), ByLine))
				d.View()
				worst = max(worst, time.Since(began))
			}
			b.ReportMetric(worst.Seconds()*1000, "worst-ms")
			b.ReportMetric(float64(cpuOf(d).bytes())/(1<<20), "checkpoint-MiB")
		})
	}
}
