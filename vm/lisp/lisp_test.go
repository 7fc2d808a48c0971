package lisp

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"botarcade/vm"
	"botarcade/vm/gcc"
)

var twoArguments = Host{Arguments: 2}

func compile(t testing.TB, source string) *gcc.Program {
	t.Helper()
	program, diagnostics := Compile("test.lisp", []byte(source), twoArguments)
	if len(diagnostics) > 0 {
		t.Fatalf("%v\n%s", diagnostics, source)
	}
	return program
}

func start(program *gcc.Program, a, b int32) *gcc.Machine {
	m := gcc.New(program)
	m.Start(gcc.Rules{Limit: 50_000_000}, gcc.Int(a), gcc.Int(b))
	return m
}

func run(t testing.TB, program *gcc.Program, a, b int32) *gcc.Machine {
	t.Helper()
	m := start(program, a, b)
	if err := m.Finish(t.Context()); err != nil {
		t.Fatal(err)
	}
	return m
}

func dotted(m *gcc.Machine, v gcc.Value) string {
	if car, cdr, ok := m.Pair(v); ok {
		return "(" + dotted(m, car) + " . " + dotted(m, cdr) + ")"
	}
	return m.Format(v)
}

// inMain makes a program of an expression in a and b, unless it is a program already.
func inMain(source string) string {
	if strings.Contains(source, "(define (main") {
		return source
	}
	return "(define (main a b) " + source + ")"
}

// expectResults runs each source with a = 3 and b = -4.
func expectResults(t *testing.T, results map[string]string) {
	t.Helper()
	for source, want := range results {
		m := run(t, compile(t, inMain(source)), 3, -4)
		got := m.Fault()
		if result, ok := m.Result(); ok {
			got = m.Format(result)
		}
		if got != want {
			t.Errorf("%s\ngot %s, want %s", source, got, want)
		}
	}
}

func TestCompile_Forms(t *testing.T) {
	expectResults(t, map[string]string{
		"(list (+) (*) (- a) (/ b a) (/ -7 2) (/ -2147483648 -1) 0x1f +2)": "[0, 1, -3, -2, -4, -2147483648, 31, 2]",
		"(list (and) (or) (and a b) (or 0 b) (cond (0 1)) (if 0 1) 9)":     "[1, 0, -4, -4, 0, 0, 9]",
		"'(1 (2 . 3) () . 4)":                       "(1, (2, 3), 0, 4)",
		"#| note |# [let ([a b] [b a]) (cons a b)]": "(-4, 3)",
		"(let ((list 5) (if 6)) (+ list if))":       "11",
		"(/ a 0)":                                   "division by zero",
		"(define (even n) (if n (odd (- n 1)) 1)) (define (odd n) (if n (even (- n 1)) 0)) (odd a)":       "1",
		"(define-enum red green blue) (case (- a 1) ((red green) 10) ((blue) 20))":                        "20",
		"(define-record p x y z) (let ((r (make-p a b 5))) (list (p-x r) (p-y r) (p-z r)))":               "[3, -4, 5]",
		"(define-record p x y z) (p-with-x (p-with-y (p-with-z '(1 2 . 3) a) b) 7)":                       "(7, -4, 3)",
		"(define (main a b) big) (define big (twice small)) (define (twice n) (* n 2)) (define small 21)": "42",
		"(define (reverse x) 7) (define (main a b) (cons (reverse 0) (map abs (list a b))))":              "[7, 3, 4]",
		"(define (f x) x) (define (main a b) (set! f +) (f a b))":                                         "-1",
	})
}

func TestCompile_TailCallsTakeConstantSpace(t *testing.T) {
	for _, position := range []string{
		"%s", "(if b %s 0)", "(if (not b) 0 %s)", "(and b %s)", "(or (= b 0) %s)", "(or (+ b 4) %s)",
		"(when b %s)", "(unless (= b 0) %s)", "(cond ((= b 0) 0) (b %s))", "(case b ((1) 0) (else %s))",
		"(begin (set! b b) %s)", "(let ((c (* b b))) (if (> c b) %s c))", "(let* (((c . d) (cons b b))) %s)",
		"(letrec ((g (lambda (i) (if i (g (- i 1)) %s)))) (g 2))", "(let go ((i 2)) (if i (go (- i 1)) %s))",
		"((car (list (lambda () %s))))", "(begin (define (g) %s) (set! g g) (g))",
	} {
		for _, next := range []string{"ping", "pong", "(unbox hidden)"} {
			call := fmt.Sprintf(position, "("+next+" (- n 1) b)")
			source := fmt.Sprintf(`(define hidden (make-box 0))
				(define (ping n b) (if (= n 0) 77 %s))
				(define (pong n b) (ping n b))
				(define (main a b) (set-box! hidden pong) (ping a b))`, call)
			m, deepest := start(compile(t, source), 50, -4), 0
			for m.Progress().Status == vm.Running {
				m.Step()
				stack, _ := m.Read(locate(t, m, "%s"))
				deepest = max(deepest, m.Progress().Depth+int(stack))
			}
			if result, _ := m.Result(); result != gcc.Int(77) || deepest > 10 {
				t.Errorf("%s: result %s, with %d on the stacks", call, m.Format(result), deepest)
			}
		}
	}
}

func locate(t *testing.T, m *gcc.Machine, name string) vm.Location {
	t.Helper()
	location, ok := m.Locate(name)
	if !ok {
		t.Fatalf("there is no %s", name)
	}
	return location
}

func TestCompile_Optimises(t *testing.T) {
	// Each source must give the very code of the plainer one.
	for source, plain := range map[string]string{
		"(define size 6) (define (square n) (* n n)) (+ a (square size) -30)": "(+ a 6)",
		"(if (> 2 1) a (sort < b))":                           "a",
		"(define (f n) (g n)) (define (g n) (f (f n))) a":     "a",
		"(define-record p x y z) (p-y a)":                     "(car (cdr a))",
		"(if (not (null? a)) a b)":                            "(if (null? a) b a)",
		"(< a b)":                                             "(> b a)",
		"(define unused (range 0 9)) (define (main a b) a)":   "a",
		"(for-each (lambda (x) (trace x)) a)":                 "(let go ((l a)) (unless (null? l) (trace (car l)) (go (cdr l))))",
		"(define debug #f) (when debug (trace (sort < a))) b": "b",
	} {
		got, want := compile(t, inMain(source)).Strict(), compile(t, inMain(plain)).Strict()
		if string(got) != string(want) {
			t.Errorf("%s gives\n%swant\n%s", source, got, want)
		}
	}
}

func TestCompile_LoopsCostNoCalls(t *testing.T) {
	program := compile(t, inMain("(let loop ((i a) (total 0)) (if (> i 0) (loop (- i 1) (+ total i)) total))"))
	short, long := run(t, program, 10, 0).Progress().Steps, run(t, program, 110, 0).Progress().Steps
	if each := (long - short) / 100; each != 12 {
		t.Errorf("a round takes %d instructions, want 12: four to test, six to count, two to store", each)
	}
}

func TestCompile_OutputIsStrict(t *testing.T) {
	strict := compile(t, inMain("(sort < (list a b 9 1))")).Strict()
	again, diagnostics := gcc.Assemble("out.gcc", strict)
	if len(diagnostics) > 0 {
		t.Fatal(diagnostics)
	}
	m := run(t, again, 3, -4)
	if result, _ := m.Result(); m.Format(result) != "[-4, 1, 3, 9]" {
		t.Errorf("got %s %s", m.Format(result), m.Fault())
	}
}

const debugged = `(define scale (length '(1 2)))
(define (double n)
  (* n scale))
(define (walk steps total)
  (let ((bonus (double steps)))
    (let ((total (+ total bonus)))
      (break)
      (if steps (+ 1 (walk (- steps 1) total)) (cadr total)))))
(define (main a b) (walk a b))`

func TestCompile_NamesVariablesForTheDebugger(t *testing.T) {
	m := start(compile(t, debugged), 3, -4)
	for !m.Step() {
		if m.Progress().Status != vm.Running {
			t.Fatal("there was no break")
		}
	}
	for name, want := range map[string]int64{"steps": 3, "bonus": 6, "total": 2, "scale": 2} {
		if got, ok := m.Read(locate(t, m, name)); !ok || got != want {
			t.Errorf("%s is %d (%t), want %d", name, got, ok, want)
		}
	}
}

func TestCompile_MapsCodeToLines(t *testing.T) {
	program := compile(t, debugged)
	listing := program.Listing()
	for address, line := range strings.Split(strings.TrimSpace(string(program.Strict())), "\n") {
		pos := listing.PosAt(address)
		symbol, named := listing.SymbolAt(address)
		if !named || pos.Line == 0 || !slices.ContainsFunc(listing.Files, func(f vm.File) bool { return f.Name == pos.File }) {
			t.Errorf("%s has the position %q and the symbol %q", line, pos, symbol.Name)
		}
		if line == "MUL" && (pos.String() != "test.lisp:3:3" || symbol.Name != "double") {
			t.Errorf("the inlined MUL is at %s in %s", pos, symbol.Name)
		}
	}
	// A fault inside a small function of the prelude is the caller's.
	if pos := listing.PosAt(run(t, program, 0, 0).Progress().PC); pos.String() != "test.lisp:8:48" {
		t.Errorf("cadr faulted at %s", pos)
	}
}
