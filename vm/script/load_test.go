package script

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"
)

// compileFiles compiles bot.star, and returns the names that it asked for as well.
func compileFiles(files map[string]string) (program *Program, diagnostics string, read []string) {
	include := func(name string) ([]byte, error) {
		read = append(read, name)
		if text, ok := files[name]; ok {
			return []byte(text), nil
		}
		return nil, fs.ErrNotExist
	}
	program, list := CompileWith("bot.star", []byte(files["bot.star"]), testDialect, Options{Include: include})
	return program, list.Error(), read
}

func TestCompileWith_LoadsEachFileOnce(t *testing.T) {
	program, diagnostics, read := compileFiles(map[string]string{
		"bot.star":      "load('lib/grid.star', 'area', half = 'halve')\nload('./sizes.star', 'SIDE')\ndef play(memory):\n    return area(), half(memory.get('n', SIDE))",
		"lib/grid.star": "load('../sizes.star', 'SIDE')\ndef area(): return SIDE * SIDE\ndef halve(n):\n    return n // 2",
		"sizes.star":    "SIDE = 8",
	})
	if program == nil {
		t.Fatal(diagnostics)
	}
	if got := answer(t, program.Start(1, 0)).String(); got != "(64, 4)" || !slices.Equal(read, []string{"lib/grid.star", "sizes.star"}) {
		t.Errorf("got %s after reading %q", got, read)
	}
}

func TestBot_FailureNamesTheLoadedFile(t *testing.T) {
	program, diagnostics, _ := compileFiles(map[string]string{
		"bot.star": "load('lib.star', 'note')\ndef play(memory):\n    note(1)",
		"lib.star": "SEEN = []\n\ndef note(x):\n    SEEN.append(x)",
	})
	if program == nil {
		t.Fatal(diagnostics)
	}
	bot := program.Start(1, 0)
	stop := stopAt(t, bot.Next(testSteps, noArgs), atTheEnd)
	_, err := bot.Turn(t.Context(), testSteps)
	failure, _ := errors.AsType[*Failure](err)
	if got, want := fmt.Sprint(failure.Backtrace), "[{play bot.star:3:9} {note lib.star:4:16}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	listing := bot.Report().Listing
	if at := listing.PosAt(stop.Progress().PC).String(); at != "lib.star:4:5" || listing.Files[1].Name != "lib.star" || showRows(stop.Globals(1)) != "SEEN=[]" {
		t.Errorf("the debugger stands at %s with the globals %s", at, showRows(stop.Globals(1)))
	}
}

func TestCompileWith_ReportsErrorsOfLoads(t *testing.T) {
	for lib, want := range map[string]string{
		"y = 1":                       "bot.star:1:19: lib.star does not define x",
		"x = (":                       "lib.star:1:",
		"x = y":                       "lib.star:1:5: undefined: y",
		"x = 1 // 0":                  "lib.star:1:7: floored division by zero",
		"if False: x = 1":             "bot.star:1:1: lib.star has not set x",
		"load('lib.star', 'y')":       "lib.star:1:6: the loads form a cycle: lib.star -> lib.star",
		"load('a/../bot.star', 'y')":  "lib.star:1:6: the loads form a cycle: bot.star -> lib.star -> bot.star",
		"load('gone.star', 'x')":      "lib.star:1:6: cannot load gone.star: file does not exist",
		"load('lib', 'x')":            `did you mean "lib.star"?`,
		"x\x00y":                      "not a text file",
		strings.Repeat("#", 1<<20-10): "lib.star: the script is larger than the limit of 1 MiB",
	} {
		program, got, _ := compileFiles(map[string]string{"bot.star": "load('lib.star', 'x')\ndef play(memory): return x", "lib.star": lib})
		if program != nil || !strings.Contains(got, want) || strings.Contains(got, "\n") {
			t.Errorf("%.40q: got %q, want %q", lib, got, want)
		}
	}
}

func TestCompileWith_StopsAnEndlessChainOfLoads(t *testing.T) {
	const source = "load('deeper/lib.star', 'x')\ndef play(memory): pass"
	include := func(string) ([]byte, error) { return []byte(source), nil }
	if _, got := CompileWith("bot.star", []byte(source), testDialect, Options{Include: include}); !strings.Contains(got.Error(), "at most 64 files") {
		t.Errorf("got %q", got)
	}
}
