package lisp

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"botarcade/vm"
	"botarcade/vm/lisp/internal/syntax"
)

var randomPrograms = flag.Int("programs", 1000, "the number of random programs to compare")

// evaluate gives the result and traces of (main 3 -4), unless that takes too long.
func evaluate(t *testing.T, library []*syntax.Datum, source string) (result string, traces []string, finished bool) {
	t.Helper()
	defer func() {
		if failure := recover(); failure != nil && failure != (tooLong{}) {
			t.Fatalf("the evaluator failed: %v\n%s", failure, source)
		}
	}()
	var e evaluator
	program, _ := syntax.Read(vm.File{Text: source + "(main 3 -4)"}, new(vm.Diagnostics))
	env := e.globals().inner()
	e.sequence(library, env)
	result = e.sequence(program, env.inner()).String()
	return result, e.traces, true
}

func TestCompile_AgreesWithTheEvaluator(t *testing.T) {
	l := newLoader(nil)
	library := append(l.library(prelude, "prelude/basics.lisp"), l.library(prelude, "prelude/lists.lisp")...)
	compared := 0
	for seed := range *randomPrograms {
		g := programGenerator{Rand: rand.New(rand.NewPCG(uint64(seed), 1))}
		source := g.program()
		want, wantTraces, finished := evaluate(t, library, source)
		if !finished {
			continue
		}
		compared++
		m := run(t, compile(t, source), 3, -4)
		result, ok := m.Result()
		if !ok {
			t.Fatalf("seed %d: %s\n%s", seed, m.Fault(), source)
		}
		if got := dotted(m, result); got != want {
			t.Fatalf("seed %d: got %s, want %s\n%s", seed, got, want, source)
		}
		first, more := m.Traces()
		var traces []string
		for _, trace := range first {
			traces = append(traces, trace.Text)
		}
		if len(traces)+more != len(wantTraces) || !slices.Equal(traces, wantTraces[:len(traces)]) {
			t.Fatalf("seed %d: traced %v and %d more, want %v\n%s", seed, traces, more, wantTraces, source)
		}
	}
	if compared < *randomPrograms*9/10 {
		t.Errorf("only %d of %d programs ended", compared, *randomPrograms)
	}
}
