package debugger

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"strings"
	"testing"

	"botarcade/engines/connect4"
	"botarcade/engines/lambdaman"
	"botarcade/engines/match"
	"botarcade/vm"
)

func pick(r *rand.Rand, words ...string) string { return words[r.IntN(len(words))] }

func randomTinyVM(r *rand.Rand) string {
	lines := []string{"bot.asm", ".label _move"}
	for range 30 {
		a, b := 4+r.IntN(6), 10+r.IntN(6)
		lines = append(lines, pick(r,
			fmt.Sprintf("lw r%d, %d", a, r.IntN(1<<16)), fmt.Sprintf("rnd r%d, r%d", b, a), fmt.Sprintf("sw r%d, r%d", b, a),
			fmt.Sprintf("lw r%d, r%d", a, b), fmt.Sprintf("%s r%d r%d", pick(r, "add", "mul", "xor", "lt"), b, a),
			fmt.Sprintf("b r%d +2", a), "time"))
	}
	return strings.Join(append(lines, "nop", "nop", "lw r0, 6", "rnd r0", "yield", "j _move"), "\n")
}

func randomGHC(r *rand.Rand) string {
	lines := []string{"bot.ghc"}
	for range 24 {
		place := func() string { return pick(r, "a", "b", "c", "[a]", "[b]", "[7]") }
		lines = append(lines, pick(r,
			fmt.Sprintf("%s %s,%s", pick(r, "mov", "add", "xor", "mul", "div"), place(), pick(r, place(), "3", "200")),
			"inc "+place(), fmt.Sprint("int ", r.IntN(9)), fmt.Sprintf("jlt %d,%s,%s", r.IntN(25), place(), place())))
	}
	return strings.Join(append(lines, "hlt"), "\n")
}

func randomLisp(r *rand.Rand) string {
	var number func(depth int) string
	number = func(depth int) string {
		if depth == 0 {
			return pick(r, "n", "total", "(car state)", "7", "-3")
		}
		a, b := number(depth-1), number(depth-1)
		return pick(r,
			"("+pick(r, "+", "-", "*", "/")+" "+a+" "+b+")", "(if (> "+a+" 0) "+b+" 1)", "(car (cons "+a+" "+b+"))",
			"(begin (set! total "+a+") "+b+")", "((lambda (n) "+a+") "+b+")")
	}
	return `bot.lisp
(define total 1)
(define (work n state) (if (= n 0) 0 (+ ` + number(3) + ` (work (- n 1) state))))
(define (step state world) (cons (cons (work 2 state) state) 1))
(define (main world ghosts) (cons (cons 5 0) step))`
}

// fingerprint covers all that a machine can show, and all that it goes on to do.
func fingerprint(view View) string {
	hash := fnv.New64a()
	var walk func(nodes []vm.Node, depth int)
	walk = func(nodes []vm.Node, depth int) {
		for _, node := range nodes[:min(len(nodes), 6)] {
			fmt.Fprint(hash, node.Label, node.Text)
			if node.Children != nil && depth < 2 {
				walk(node.Children(), depth+1)
			}
		}
	}
	ahead := view.Machine.Clone()
	ahead.Run(endOfTurn)
	for _, m := range []vm.Machine{view.Machine, ahead} {
		inspection, memory := m.Inspect(), uint64(0)
		for _, word := range inspection.Memory {
			memory = memory*31 + uint64(word)
		}
		fmt.Fprint(hash, m.Progress(), m.Fault(), inspection.Registers, inspection.Output, memory)
		walk(inspection.Trees, 0)
	}
	return fmt.Sprint(view.Step, view.Machine.Progress(), hash.Sum64())
}

func TestDebugger_ForwardThenBackEqualsLessForward(t *testing.T) {
	cpus := []struct {
		name, slot string
		game       *match.Game
		actor      int
		program    func(*rand.Rand) string
	}{
		{"TinyVM", "first", connect4.Game(), 0, randomTinyVM},
		{"GCC", "ai", lambdaman.Game(), 0, randomLisp},
		{"GHC", "ghost1", lambdaman.Game(), 1, randomGHC},
	}
	for _, cpu := range cpus {
		t.Run(cpu.name, func(t *testing.T) {
			crossings := 0
			for seed := range uint64(12) {
				r := rand.New(rand.NewPCG(seed, 6))
				sources := map[string]string{cpu.slot: cpu.program(r)}
				if cpu.actor > 0 {
					sources["ai"] = factorial
				}
				s := open(t, play(t, cpu.game, nil, 12, sources), cpu.actor, 0)
				grain := Grain(seed%3 == 0)
				var trail []string
				for n := 40 + r.IntN(120); len(trail) < n; {
					here := fingerprint(s.View())
					must(t, s.Step(t.Context(), grain))
					if s.reason == reasonLast {
						break
					}
					trail = append(trail, here)
				}
				last := s.turn.step
				for k := 1; k <= len(trail); k++ {
					must(t, s.StepBack(t.Context(), grain))
					if got, want := fingerprint(s.View()), trail[len(trail)-k]; got != want {
						t.Fatalf("seed %d: %d steps forward and %d back give %s, want %s\n%s", seed, len(trail), k, got, want, sources[cpu.slot])
					}
				}
				crossings += last - s.turn.step
			}
			if crossings == 0 {
				t.Error("no run went back across a move")
			}
		})
	}
}

func TestTurn_ReachesAnyPointOfALongRunThroughItsCheckpoints(t *testing.T) {
	record := play(t, connect4.Game(), match.Options{"budget": "3000000"}, 0,
		map[string]string{"first": "bot.asm\nlw r4, -1\n.label _a\nrnd r5, r4\nincr r6\nsw r5, r6\nj _a"})
	s, r := open(t, record, 0, 0), rand.New(rand.NewPCG(1, 2))
	start := cpuOf(s.Debugger).machine.Clone()
	for range 8 {
		target := 1 + r.Uint64N(3_000_000)
		must(t, s.turn.moveTo(t.Context(), target))
		must(t, s.StepBack(t.Context(), ByInstruction))
		straight := start.Clone()
		straight.Run(target - 1)
		if got, want := fingerprint(s.View()), fingerprint(View{Machine: straight}); got != want {
			t.Fatalf("one before %d: got %s, want %s", target, got, want)
		}
	}
}

func TestDebugger_LeavesTheGameAsItWas(t *testing.T) {
	played := play(t, connect4.Game(), nil, 99, map[string]string{"first": "builtin:random", "second": "builtin:greedy"})
	begun := play(t, connect4.Game(), nil, 1, map[string]string{"first": "builtin:random", "second": "builtin:greedy"})
	s := open(t, begun, 1, 0)
	for s.reason != reasonLast {
		must(t, s.Continue(t.Context(), Stops{Watches: []string{"r0"}}))
		must(t, s.StepBack(t.Context(), ByInstruction))
		must(t, s.Step(t.Context(), ByInstruction))
		must(t, s.Step(t.Context(), ByInstruction))
	}
	if got := s.match.Record().Summary; string(got) != string(played.Summary) {
		t.Errorf("the debugged game ends with %s, the played one with %s", got, played.Summary)
	}
}
