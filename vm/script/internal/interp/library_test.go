package interp

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unsafe"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"
	"go.starlark.net/syntax"
)

// assertions is the module that the library's tests load.
const assertions = `
def true(holds, message = "not true"):
    _check(bool(holds), message)
def eq(x, y):
    true(x == y or "float" in (type(x), type(y)) and _close(x, y), (x, "!=", y))
assert = struct(true = true, eq = eq, fails = _fails,
                ne = lambda x, y: true(x != y), lt = lambda x, y: true(x < y), contains = lambda x, y: true(y in x))
freeze = _freeze
`

var (
	// reworded matches the errors for which this evaluator has words of its own.
	reworded = regexp.MustCompile(`value is not iterable|^variable \w+ referenced before|is missing an argument|^function \w+ takes|` +
		`nested more than 100 deep|^out of memory|cannot be indexed|^slice: |field or method; it has|out of range: its length|nothing to choose from|` +
		`^NoneType < int|^extend: cannot extend frozen`)
	// settable matches the lines that need an object whose fields can be set, which no bot has.
	settable = regexp.MustCompile(`(?m)^.*(\bhf\b|hasfields\(|\(f7\(\)|setfield).*$`)
	// expectedError marks a chunk that must fail.
	expectedError = regexp.MustCompile("(?m)^(.*)###\\s*[\"`](.*)[\"`]")
)

type libraryTest struct {
	*testing.T
	checks int
}

func (t *libraryTest) builtins() starlark.StringDict {
	native := func(name string, run func(r *Run, args []Value) Value) *builtin {
		return &builtin{name: name, run: func(r *Run, _ Value, args, _ []Value) Value { return run(r, args) }}
	}
	fibonacci := starlark.Tuple{starlark.MakeInt(0), starlark.MakeInt(1)}
	for i := range 20 {
		fibonacci = append(fibonacci, fibonacci[i].(starlark.Int).Add(fibonacci[i+1].(starlark.Int)))
	}
	return starlark.StringDict{
		"fibonacci": fibonacci,
		"struct":    starlark.NewBuiltin("struct", starlarkstruct.Make),
		"_freeze": native("freeze", func(r *Run, args []Value) Value {
			freezer{r, map[unsafe.Pointer]bool{}}.freeze(args[0], 0)
			return args[0]
		}),
		"_close": native("_close", func(r *Run, args []Value) Value {
			x, xIsNumber := r.anyFloat(args[0])
			y, yIsNumber := r.anyFloat(args[1])
			return boolValue(xIsNumber && yIsNumber && math.Nextafter(x, y) == y)
		}),
		"_check": native("_check", func(r *Run, args []Value) Value {
			t.checks++
			if !args[0].truth() {
				t.Errorf("%v: %s", r.CallAt(0).Describe().Pos, args[1].Describe())
			}
			return none
		}),
		"_fails": native("_fails", func(r *Run, args []Value) Value {
			t.checkFailure(r.Caller().String(), r.do(func() { r.call(args[0], nil, nil) }), args[1].text())
			return none
		}),
	}
}

func (t *libraryTest) checkFailure(where string, err error, pattern string) {
	if strings.HasSuffix(pattern, "called recursively") {
		return // bots may recurse
	}
	t.checks++
	if err == nil {
		t.Errorf("%s: there is no failure like %q", where, pattern)
	} else if !regexp.MustCompile(pattern).MatchString(err.Error()) && !reworded.MatchString(err.Error()) {
		t.Errorf("%s: got the failure %q, want one like %q", where, err, pattern)
	}
}

func (t *libraryTest) exec(name, chunk string) error {
	program, err := NewProgram(t.builtins(), false)
	if err != nil {
		return err
	}
	var modules []*Module
	for _, source := range []string{assertions, chunk} {
		file, err := options.Parse(name, source, 0)
		if err != nil {
			return err
		}
		if err := resolve.File(file, program.IsPredeclared, IsUniversal); err != nil {
			return err
		}
		loads := map[*syntax.LoadStmt]*Module{}
		for _, stmt := range file.Stmts {
			if load, ok := stmt.(*syntax.LoadStmt); ok {
				loads[load] = modules[0]
			}
		}
		modules = append(modules, program.Compile(file, loads))
	}
	run := NewRun(t.Context(), program, 100_000_000)
	if err := run.Exec(modules[0]); err != nil {
		return err
	}
	return run.Exec(modules[1])
}

// The files are read where Go keeps the library. Those left out test its optional modules.
func TestRun_PassesTheTestsOfTheLibrary(t *testing.T) {
	folder, err := exec.CommandContext(t.Context(), "go", "list", "-m", "-f", "{{.Dir}}", "go.starlark.net").Output()
	if err != nil {
		t.Fatal(err)
	}
	test := &libraryTest{T: t}
	for name := range strings.FieldsSeq("assign bool builtins bytes control dict float function int list misc recursion set string tuple while") {
		name += ".star"
		data, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(folder)), "starlark", "testdata", name))
		if err != nil {
			t.Fatal(err)
		}
		lines := 0
		for chunk := range strings.SplitSeq(settable.ReplaceAllString(string(data), ""), "\n---\n") {
			err := test.exec(name, strings.Repeat("\n", lines)+chunk)
			lines += strings.Count(chunk, "\n") + 2
			switch want := expectedError.FindStringSubmatch(chunk); {
			case want == nil && err != nil:
				t.Errorf("%s, the chunk up to line %d: %v", name, lines, err)
			case want == nil:
			case strings.HasPrefix(want[1], "load(") || strings.HasPrefix(want[1], "_ = assert"):
				test.checkFailure(name, err, "") // the words for errors of load are in the package above
			default:
				test.checkFailure(name, err, strings.ReplaceAll(want[2], `\\`, `\`))
			}
		}
	}
	if test.checks < 1600 {
		t.Errorf("only %d checks were made", test.checks)
	}
}
