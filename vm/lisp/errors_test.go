package lisp

import (
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"botarcade/vm/gcc"
)

// Each line is the second of a program, with the start of the one diagnostic that it gives.
var mistakes = map[string]string{
	"(define (f) (+ 1 2)":   "2:1: this ( is never closed",
	"(define (f) 1))":       "2:15: this ) closes nothing",
	"(define (f) [+ 1 2))":  "2:19: this ) does not match the [ on line 2",
	"#| open":               "2:1: this #| comment is never closed",
	`(include "a`:           "2:10: this string is not closed",
	"(define x 2147483648)": "2:11: 2147483648 is outside the integers",
	"(define é 1.5)":        `2:11: "1.5" is not a whole number`,
	"(define x ’a)":         "2:11: ’ is a curly quote: type a straight ' instead",
	"(define x '(1 . 2 3))": "2:15: a dot belongs before the last item",
	"(define x ')":          "", // two errors: only that it fails is checked
	`(define x "` + strings.Repeat("a", 65) + `")`: "2:11: a text may have at most 64",
	"(define x 'up)":                                 "2:12: quoted data holds only numbers",
	"(define x ())":                                  "2:11: () calls nothing",
	"(define x (1 2))":                               "2:11: a number cannot be called",
	"(define x (nil))":                               "2:11: nil is a number, not a function",
	"(define x (lengh nil))":                         "2:12: lengh is not defined: did you mean length?",
	"(define (f) (let ((y 1)) y) y)":                 "2:29: y is not defined",
	"(define x (main 1))":                            "2:11: main takes 2 arguments, not 1",
	"(define x (let ((g length)) (g)))":              "2:29: g takes 1 argument, not 0",
	"(define x (let go ((i 1)) (go)))":               "2:27: go takes 1 argument, not 0",
	"(define x ((lambda (y) y)))":                    "2:11: this lambda takes 1 argument, not 0",
	"(define x (cons 1))":                            "2:11: cons takes 2 arguments, not 1",
	"(define x (-))":                                 "2:11: - takes at least 1 argument, not 0",
	"(define x (if 1))":                              "2:11: malformed if: write (if test then else)",
	"(define x if)":                                  "2:11: if is a special form, not a value",
	"(define if 1)":                                  "2:9: if is a special form and cannot be defined",
	"(define x (let (y) y))":                         "2:17: a binding is a list of a name and a value",
	"(define x (let ((1 2)) 3))":                     "2:18: expected a name, or a pattern",
	"(define x (cond (else 1) (2 3)))":               "2:17: else must be the last clause",
	"(define x (case 1 (1 2)))":                      "2:20: a clause of case starts with a list",
	"(define (f . rest) rest)":                       "2:14: a function takes a fixed number of arguments",
	"(define (f y y) y)":                             "2:14: y is already defined at test.lisp:2:12",
	"(define (main a b) 1)":                          "2:10: main is already defined at test.lisp:1:10",
	"(define (f) (define y 1))":                      "2:13: a body must end with an expression",
	"(define (f) (+ 1 (define y 1)))":                "2:18: define belongs at the top level or directly in a body",
	"(define (f) (define (g) y) (g) (define y 1) y)": "2:25: y is needed before its definition on line 2",
	"(define (f) (define y (+ y 1)) y)":              "2:26: y is needed to compute its own value",
	"(define (f) (set! car 1))":                      "2:19: car is built in",
	"(define (f) (set! nil 1))":                      "2:19: nil is built in",
	`(define (f) (include "a.lisp"))`:                "2:13: include belongs at the top level",
	"(include a)":                                    "2:1: malformed include",
	`(include "a.lisp")`:                             "2:1: cannot include a.lisp: file does not exist",
	"(trace 1)":                                      "2:1: only definitions belong at the top level",
	"(define-record r a 1)":                          "2:20: expected a name",
	"(define x " + strings.Repeat("(- ", 300):        "2:609: expressions are nested more than 200 deep",
	"(define " + strings.Repeat("x", 300) + " 1)":    "",
}

func TestCompile_ReportsMistakes(t *testing.T) {
	for line, want := range mistakes {
		program, diagnostics := Compile("test.lisp", []byte("(define (main a b) 0)\n"+line), twoArguments)
		if program != nil || want != "" && (len(diagnostics) != 1 || !strings.HasPrefix(diagnostics.Error(), "test.lisp:"+want)) {
			t.Errorf("%.60s\ngot  %v\nwant %s", line, diagnostics, want)
		}
	}
}

func TestCompile_ReportsMistakesOfTheWhole(t *testing.T) {
	for source, want := range map[string]string{
		"":                    "p.lisp:1:1: there is no main: define a function of that name with 2 arguments",
		"(define (main a) a)": "p.lisp:1:10: main must be a function of 2 arguments",
		"(define (main a b) x)\n(define x (f))\n(define (f) x)": "p.lisp:3:13: x is needed to compute its own value",
		"(define (main a b)\n (f a b)\n 1x (zork))\n(define (f x) (car))": "p.lisp:2:2: f takes 1 argument, not 2\n" +
			"p.lisp:3:2: \"1x\" is not a whole number, and a name cannot start with a digit\n" +
			"p.lisp:3:6: zork is not defined\np.lisp:4:15: car takes 1 argument, not 0",
		"(define (main a b) (map min a))":     "p.lisp:1:20: warning: the function from builtin:basics.lisp:6:1 is called here with 1 argument, but takes 2",
		strings.Repeat(" ", maxSourceBytes+1): "p.lisp: a program and its includes may have at most 2 MiB",
	} {
		program, diagnostics := Compile("p.lisp", []byte(source), twoArguments)
		if diagnostics.Error() != want || (program != nil) != strings.Contains(want, "warning") {
			t.Errorf("%.60s\ngot  %v\nwant %s", source, diagnostics, want)
		}
	}
}

func including(files map[string]string) Host {
	return Host{Arguments: 2, Include: func(name string) ([]byte, error) {
		if text, ok := files[name]; ok {
			return []byte(text), nil
		}
		return nil, fs.ErrNotExist
	}}
}

func TestCompile_IncludesOnceAndRelatively(t *testing.T) {
	host := including(map[string]string{
		"lib/a.lisp":     `(include "b.lisp") (include "../../common.lisp") (define (f) (+ g h i))`,
		"lib/b.lisp":     "\ufeff(define g 1)\r\n",
		"../common.lisp": "(define h 20)",
	})
	host.Library = fstest.MapFS{"extra.lisp": {Data: []byte("(define i 300)")}}
	program, diagnostics := Compile("p.lisp", []byte(`(include "lib/a.lisp") (include ".\lib\b.lisp") (define (main a b) (f))`), host)
	if program == nil {
		t.Fatal(diagnostics)
	}
	if result, _ := run(t, program, 0, 0).Result(); result != gcc.Int(321) {
		t.Errorf("got %d", result)
	}
	if files := program.Listing().Files; files[0].Name != "p.lisp" || files[1].Name != "lib/a.lisp" {
		t.Errorf("the listing starts with %s and %s", files[0].Name, files[1].Name)
	}
}

func TestCompile_IncludesOnceByAnyPath(t *testing.T) {
	host := including(map[string]string{
		"a.lisp":           "(define a 1)",
		"../bot/a.lisp":    "(define a 1)",
		"../common/a.lisp": `(include "../bot/a.lisp") (define b (+ a 20))`,
	})
	for _, includes := range []string{`(include "a.lisp") (include "../common/a.lisp")`, `(include "../common/a.lisp") (include "a.lisp")`} {
		program, diagnostics := Compile("p.lisp", []byte(includes+"(define (main x y) (+ a b))"), host)
		if program == nil {
			t.Fatal(diagnostics)
		}
		if result, _ := run(t, program, 0, 0).Result(); result != gcc.Int(22) {
			t.Errorf("%s: got %d", includes, result)
		}
	}
	const itself = `(include "../bot/p.lisp")`
	_, diagnostics := Compile("p.lisp", []byte(itself), including(map[string]string{"../bot/p.lisp": itself}))
	if want := "p.lisp:1:1: the includes form a cycle: p.lisp -> p.lisp"; diagnostics.Error() != want {
		t.Errorf("got %v, want %s", diagnostics, want)
	}
}

func TestCompile_RefusesBadIncludes(t *testing.T) {
	files := map[string]string{"loop.lisp": "\n" + `(include "./p.lisp")`, "bad.lisp": "(define x\n  y)"}
	for i := range 300 {
		files[fmt.Sprint("deep", i)] = fmt.Sprintf(`(include "deep%d")`, i+1)
		files[fmt.Sprint("leaf", i)] = ""
		files["wide"] += fmt.Sprintf("(include \"leaf%d\")\n", i)
	}
	for name, want := range map[string]string{
		"loop.lisp": "loop.lisp:2:1: the includes form a cycle: p.lisp -> loop.lisp -> p.lisp",
		"bad.lisp":  "bad.lisp:2:3: y is not defined",
		"deep0":     "deep31:1:1: includes are nested more than 32 deep",
		"wide":      "wide:255:1: a program may have at most 256 files",
	} {
		program, diagnostics := Compile("p.lisp", fmt.Appendf(nil, "(include %q) (define (main a b) 0)", name), including(files))
		if program != nil || diagnostics[0].Error() != want {
			t.Errorf("%s: got %v, want %s", name, diagnostics, want)
		}
	}
}

func TestCompile_BoundsInlining(t *testing.T) {
	var doubling strings.Builder
	doubling.WriteString("(define (f0 g x) (g x))")
	for i := range 60 {
		fmt.Fprintf(&doubling, "(define (f%d g x) (f%d (lambda (y) (f%d g y)) (f%d g x)))", i+1, i, i, i)
	}
	for _, source := range []string{
		doubling.String() + "(define (main a b) (f60 abs a))",
		inMain("((lambda (f) (f f)) (lambda (f) (+ (f f) (f f) (f f) (f f))))"),
		inMain("(let loop () (loop))"),
	} {
		if size := compile(t, source).Len(); size > 30_000 {
			t.Errorf("%.50s grew to %d instructions", source, size)
		}
	}
}

func TestCompile_RefusesWhatTheMachineCannotHold(t *testing.T) {
	// Each call pushes room for a thousand variables.
	source := "(define (f x) (let* (" + strings.Repeat("(x (* x x))", 1000) + ") x))\n" + inMain(strings.Repeat("(f a)", 1100))
	program, diagnostics := Compile("p.lisp", []byte(source), twoArguments)
	if program != nil || !strings.HasPrefix(diagnostics.Error(), "p.lisp:2:") || !strings.Contains(diagnostics.Error(), "1048576 instructions") {
		t.Errorf("got %v", diagnostics)
	}
}

func FuzzCompile(f *testing.F) {
	for line := range mistakes {
		f.Add("(define (main a b) (f x))" + line)
	}
	f.Add(debugged)
	f.Add(inMain("(define-record r x y) (let* (((p . q) (make-r a b))) (case p ((1) (map r-x '((1 . 2)))) (else (or p q))))"))
	f.Fuzz(func(t *testing.T, source string) {
		program, diagnostics := Compile("fuzz.lisp", []byte(source), twoArguments)
		if (program == nil) != (diagnostics.Err() != nil) {
			t.Fatalf("program %v with diagnostics %v", program, diagnostics)
		}
		if program != nil {
			m := start(program, 3, -4)
			m.Run(10_000)
			if fault := m.Fault(); strings.HasPrefix(fault, "bad address") || strings.HasPrefix(fault, "empty stack") {
				t.Fatal(fault)
			}
		}
	})
}

// BenchmarkCompile_Scaling shows whether time grows in step with the input, in several shapes.
func BenchmarkCompile_Scaling(b *testing.B) {
	for name, shape := range map[string][3]string{
		"functions": {"(define (f0 x) x)", "(define (f%[2]d x) (if x (f%[1]d (- x 1)) (f%[2]d 1)))", "(define (main a b) (f%d a))"},
		"variables": {"(define (main v0 b)", "(define v%[2]d (* v%[1]d v%[1]d))", "v%d)"},
		"locals":    {"(define (main f0 b)", "(define (f%[2]d x) (f%[1]d (f%[1]d x)))", "(f%d b))"},
		"clauses":   {"(define (main a b) (cond", "((= a %d) %d)", "(else %d)))"},
		"operands":  {"(define (main a b) (+", "(* a %d) (- b %d)", "%d))"},
	} {
		for _, size := range []int{2000, 20_000} {
			source := []byte(shape[0])
			for i := range size {
				source = fmt.Appendf(source, shape[1], i, i+1)
			}
			source = fmt.Appendf(source, shape[2], size)
			b.Run(fmt.Sprint(name, "/", size), func(b *testing.B) {
				for b.Loop() {
					compile(b, string(source))
				}
			})
		}
	}
}
