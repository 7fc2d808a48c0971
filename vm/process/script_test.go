package process

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"botarcade/vm"
)

// prepareFiles writes files to folder, and prepares the one called main.
func prepareFiles(t testing.TB, folder, main string, files map[string]string) (*Program, error) {
	t.Helper()
	needTool(t, main)
	for name, content := range files {
		save(t, folder, name, content, 0o644)
	}
	return Prepare(t.Context(), Source{Name: main, Path: filepath.Join(folder, main), Data: []byte(files[main]), Include: reader(folder)})
}

func reader(folder string) func(string) ([]byte, error) {
	return func(name string) ([]byte, error) { return os.ReadFile(inFolder(folder, name)) }
}

func mustPrepare(t testing.TB, folder, main string, files map[string]string) *Program {
	t.Helper()
	program, err := prepareFiles(t, folder, main, files)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// answerOf runs a program for one answer, and wants nothing in its log.
func answerOf(t *testing.T, program *Program, options Options) string {
	t.Helper()
	log := &logBook{}
	options.Log = log.write
	process := program.Launch(options)
	lines, err := ask(t.Context(), process, "\n", 0)
	process.Close()
	if err != nil || len(log.all()) > 0 {
		t.Fatalf("got error %v and the log %q", err, log.all())
	}
	return strings.Join(lines, "\n")
}

func TestScript_RunsTheModulesThatItWasBuiltWith(t *testing.T) {
	for main, files := range map[string]map[string]string{
		"bot.py": {
			"bot.py": "import changed\nfrom gone.deep import leaf\nprint(changed.x, leaf.x, '\\n')", "changed.py": "x = 'old'",
			"gone/deep/__init__.py": "x = 'kept'", "gone/deep/leaf.py": "from . import x",
		},
		"bot.cjs": {
			"bot.cjs": "console.log(require('./changed'), require('./gone'), '\\n')", "changed.js": "module.exports = 'old'",
			"gone/index.js": "module.exports = require('./data.json').x", "gone/data.json": `{"x": "kept"}`,
		},
		"bot.mjs": {
			"bot.mjs": "import a from './changed.js'\nimport {x} from './gone/a b.mjs'\nconsole.log(a, x, '\\n')", "changed.js": "export default 'old'",
			"gone/a b.mjs": "export const x = 'kept'",
		},
	} {
		t.Run(main, func(t *testing.T) {
			folder := t.TempDir()
			program := mustPrepare(t, folder, main, files)
			save(t, folder, "changed.py", "x = 'new'", 0o644)
			save(t, folder, "changed.js", "broken (", 0o644)
			if err := os.RemoveAll(filepath.Join(folder, "gone")); err != nil {
				t.Fatal(err)
			}
			for _, run := range []string{"cold", "warm"} {
				if got := answerOf(t, program, Options{}); got != "old kept " {
					t.Errorf("%s: got %q", run, got)
				}
			}
		})
	}
}

func TestPrepare_ChecksModulesThatAreSureToBeImported(t *testing.T) {
	for main, files := range map[string]map[string]string{
		"bot.py": {"bot.py": "try: import old\nexcept: pass\nimport lib.helper", "old.py": "print 1", "lib/helper.py": "\nif"},
		"bot.js": {"bot.js": "require('./lib/helper')", "lib/helper.js": "\nlet x = ;"},
	} {
		_, err := prepareFiles(t, t.TempDir(), main, files)
		if d, ok := errors.AsType[vm.Diagnostic](err); !ok || d.Pos.File != "lib/helper"+filepath.Ext(main) || d.Pos.Line != 2 {
			t.Errorf("%s: got %v", main, err)
		}
	}
}

func TestScript_CrashInAModuleNamesBothPlaces(t *testing.T) {
	for main, files := range map[string]map[string]string{
		"bot.py":  {"bot.py": "from lib import helper\n\nhelper.f()", "lib/helper.py": "def f():\n  raise ValueError('a bug')"},
		"bot.js":  {"bot.js": "const f = require('./lib/helper')\n\nf()", "lib/helper.js": "module.exports = () => {\n  throw new Error('a bug')\n}"},
		"bot.mjs": {"bot.mjs": "import f from './lib/helper.mjs'\n\nf()", "lib/helper.mjs": "export default () => {\n  throw new Error('a bug')\n}"},
	} {
		program := mustPrepare(t, t.TempDir(), main, files)
		for range 2 {
			process, log := launch(t, program)
			_, err := ask(t.Context(), process, "\n", 0)
			line := wantFault(t, err, Crashed, "(exit status 1): ")
			if fault, _ := errors.AsType[*Fault](err); line != 3 || fault.Pos != (vm.Pos{File: "lib/helper" + filepath.Ext(main), Line: 2}) {
				t.Errorf("%s: got %+v from %q", main, *fault, log.all())
			}
		}
	}
}

func TestScript_KeepsOddSpacesInStringsAndMendsThemInCode(t *testing.T) {
	const data = "\u00a0\u200b"
	for _, c := range []struct{ name, source, want string }{
		{"bot.py", "\ufeffprint('" + data + "', end='\\n\\n')", data},
		{"bot.py", "if\u00a0True:\n\u00a0\u00a0print('a\\n')", "a"},
		{"bot.js", "console.log(\u00a0'" + data + "\\n')", data},
		{"bot.js", "console.log(\u200b'a\\n')", "a"},
		{"bot.go", "package main\nimport \"os\"\nfunc main() { os.Stdout.WriteString(\"" + data + "\\n\\n\") }", data},
	} {
		t.Setenv("PYTHONIOENCODING", "utf-8")
		program := mustPrepare(t, t.TempDir(), c.name, map[string]string{c.name: c.source})
		if got := answerOf(t, program, Options{}); got != c.want {
			t.Errorf("%q: got %q", c.source, got)
		}
	}
}

func TestScript_MissingModuleNamesTheInterpreter(t *testing.T) {
	program := mustPrepare(t, t.TempDir(), "bot.py", map[string]string{"bot.py": "import no_such_module"})
	process, _ := launch(t, program)
	_, err := ask(t.Context(), process, "\n", 0)
	wantFault(t, err, Crashed, "No module named 'no_such_module' in "+program.script.command[0])
}

func TestScript_PythonRepeatsWithItsSeed(t *testing.T) {
	t.Setenv("PYTHONHASHSEED", "")
	os.Unsetenv("PYTHONHASHSEED")
	program := mustPrepare(t, t.TempDir(), "bot.py", map[string]string{"bot.py": "import random\nprint(hash('a'), random.random(), '\\n')"})
	run := func(seed uint64, seat int) []string {
		return strings.Fields(answerOf(t, program, Options{Seed: seed, Seat: seat}))
	}
	cold, warm, otherSeat, otherSeed := run(1, 0), run(1, 0), run(1, 1), run(2, 0)
	if !slices.Equal(cold, warm) || otherSeat[1] == cold[1] || otherSeed[0] == cold[0] || otherSeed[1] == cold[1] {
		t.Errorf("got %q and %q, for the other seat %q, and for another seed %q", cold, warm, otherSeat, otherSeed)
	}
}

func TestProcess_InterceptSeesAllThatCameBeforeTheAnswer(t *testing.T) {
	program := mustPrepare(t, t.TempDir(), "bot.py", map[string]string{
		"bot.py": "import sys\nfor _ in sys.stdin:\n  sys.stderr.write('mark\\n' * 1000 + 'note\\nmark')\n  sys.stderr.flush()\n  print(flush=True)",
	})
	marks, log := &logBook{}, &logBook{}
	process := program.Launch(Options{Log: log.write, Intercept: func(line string) bool {
		if line == "mark" {
			marks.write(line)
		}
		return line == "mark"
	}})
	defer process.Close()
	for turn := 1; turn <= 3; turn++ {
		mustAsk(t, process, "\n")
		if got := len(marks.all()); got != 1001*turn {
			t.Fatalf("after turn %d there are %d marks", turn, got)
		}
	}
	process.Close()
	if got := log.all(); !slices.Equal(got, []string{"note", "note", "note"}) {
		t.Errorf("the log is %q", got)
	}
}
