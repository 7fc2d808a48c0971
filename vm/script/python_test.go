package script

import (
	"os"
	"strings"
	"testing"

	"go.starlark.net/starlark"
)

// outcomeOf plays one turn of a body, and returns the answer as str writes it, or the first error.
func outcomeOf(t *testing.T, body string, options Options) (outcome string, failed bool) {
	t.Helper()
	source := "FIXED = set([1])\ndef play(memory):\n    " + strings.ReplaceAll(body, "\n", "\n    ") + "\n"
	program, diagnostics := CompileWith("bot.star", []byte(source), testDialect, options)
	if program == nil {
		return diagnostics[0].Error(), true
	}
	value, err := program.Start(1, 0).Turn(t.Context(), testSteps)
	if err != nil {
		return err.Error(), true
	}
	if text, ok := starlark.AsString(value); ok {
		return text, false
	}
	return value.String(), false
}

// The second column is what CPython 3.11 gives for the first.
func TestBot_FormatsAsPythonDoes(t *testing.T) {
	table, err := os.ReadFile("testdata/formats.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for row := range strings.Lines(string(table)) {
		expression, want, _ := strings.Cut(strings.TrimSpace(row), "\t")
		got, failed := outcomeOf(t, "return "+expression, Options{})
		if failed != (want == "fails") || !failed && `"`+got+`"` != want {
			t.Errorf("%s: got %q, want %s", expression, got, want)
		}
	}
}

func TestBot_HugeFormatsFail(t *testing.T) {
	for expression, want := range map[string]string{
		`"%99999999999999999999d" % 1`:  "out of memory",
		`"{:0999999999,d}".format(1)`:   "out of memory",
		`"%60000000d" * 9 % ((1,) * 9)`: "out of memory",
		`"%.999999999f" % 1`:            "above the limit",
		`"{:.2q}".format(1)`:            "is not a format",
	} {
		if got, _ := outcomeOf(t, "return "+expression, Options{}); !strings.Contains(got, want) {
			t.Errorf("%s: got %.100q, want %q", expression, got, want)
		}
	}
}

func TestBot_InPlaceOperatorsChangeEveryAlias(t *testing.T) {
	for _, c := range []struct{ value, change, now, version1 string }{
		{"set([1, 2])", "|= set([2, 3])", "set([1, 2, 3])", "set([1, 2])"},
		{"set([1, 2])", "&= set([2, 3])", "set([2])", "set([1, 2])"},
		{"set([1, 2])", "-= set([2, 3])", "set([1])", "set([1, 2])"},
		{"set([1, 2])", "^= set([2, 3])", "set([1, 3])", "set([1, 2])"},
		{"set([1, 2])", "|= alias", "set([1, 2])", "set([1, 2])"},
		{"set([1, 2])", "&= alias", "set([1, 2])", "set([1, 2])"},
		{"set([1, 2])", "-= alias", "set([])", "set([1, 2])"},
		{"set([1, 2])", "^= alias", "set([])", "set([1, 2])"},
		{"[1]", "*= 2", "[1, 1]", "[1]"},
		{"[1]", "*= 0", "[]", "[1]"},
		{"[1]", "+= (2,)", "[1, 2]", "[1, 2]"},
		{"{1: 2}", "|= {3: 4}", "{1: 2, 3: 4}", "{1: 2, 3: 4}"},
		{"(1,)", "*= 2", "(1,)", "(1,)"},
	} {
		for _, target := range []string{"x", "memory[0]"} {
			body := "alias = " + c.value + "\n" + target + " = alias\n" + target + " " + c.change + "\nreturn alias"
			now, _ := outcomeOf(t, body, Options{})
			then, _ := outcomeOf(t, body, Options{Version1: true})
			if now != c.now || then != c.version1 {
				t.Errorf("%q: got %s, and %s in version 1; want %s and %s", body, now, then, c.now, c.version1)
			}
		}
	}
	for body, want := range map[string]string{
		"s = FIXED\ns |= set([2])":                "globals cannot change",
		"s = set([1])\nfor _ in s: s -= set([1])": "during iteration",
	} {
		if got, _ := outcomeOf(t, body, Options{}); !strings.Contains(got, want) {
			t.Errorf("%q: got %q, want %q", body, got, want)
		}
	}
}

func TestCompile_SaysWhatToWriteForPython(t *testing.T) {
	for body, want := range map[string]string{
		"import math":                   "there is no import",
		"from a import b":               `load("lib.star", "name")`,
		"class A: pass":                 "keep the fields in a dict",
		"try:\n  pass":                  "test first",
		"global n":                      "keep what changes in `memory`",
		"raise ValueError()":            `write fail("why")`,
		"assert memory, 'why'":          "write if not x: fail",
		"assert not memory":             "write if not x: fail",
		"assert(memory)":                "write if not x: fail",
		"return memory is not None":     "write x == None",
		"return 0 < len(memory) < 3":    "write a < b and b < c",
		"return len(memory) ** 2":       "write x * x",
		`print(f"{memory} ** 2")`:       `write "%d cells" % n`,
		"return any(x for x in memory)": "put [ ] around",
		"x = [1]\nsum(y for y in x[:])": "put [ ] around",
		"return {1, 2}":                 "set([1, 2])",
		"return {(1, 2)}":               "set([1, 2])",
		"return {\n  1,\n}":             "set([1, 2])",
		"return {x for x in memory}":    "set([x for x in xs])",
		"def f(x: int): pass":           "no type hints",
		"def f(x = 1) -> int: pass":     "no type hints",
		"x: int = 1":                    "no type hints",
		"return 1_000":                  "write 1000",
		"return 0xff_ff":                "write 1000",
		"del memory[1]":                 "d.pop(key)",
		"a = b = 0":                     "a, b = 0, 0",
		"a, *b = memory":                "xs[0], xs[1:]",
		"return {**memory}":             "a | b",
		"if (n := 3): pass":             "a line of its own",
		"for x in []: pass\nelse: pass": "test a flag",
		"[1][0:1] = []":                 "xs[:i] + ys",
		"print 'a'":                     "print(x)",
		"return “a”":                    "curly quote",
		"return round(1.5)":             "int(x + 0.5)",
		"[].sort()":                     "xs = sorted(xs)",
		"for c in 'ab': pass":           "text.elems()",
		"return list('ab')":             "text.elems()",
		"return True + 1":               "int(b)",
		"return sum([True])":            "int(b)",
	} {
		if got, _ := outcomeOf(t, body, Options{}); !strings.Contains(got, want) {
			t.Errorf("%q: got %q, want %q", body, got, want)
		}
	}
	for _, body := range []string{`print("x ** 2 is None" 1)`, "x = = 1 # a is None", "f(**memory 1)", "return {1: 2, 3}", "fail('string value is not iterable')"} {
		if got, failed := outcomeOf(t, body, Options{}); !failed || strings.Contains(got, "in Starlark") {
			t.Errorf("%q: got %q, want an error without advice", body, got)
		}
	}
}

func TestCompileWith_WarnsWhereTabsMislead(t *testing.T) {
	for body, want := range map[string]string{
		"    for n in [1]:\n        print(n)\n\tprint(2)\n":               "bot.star:4:2: warning: tabs and spaces are mixed: a tab counts as 8 spaces, so this line is in the same block as line 3",
		"    if memory:\n\tpass\n":                                        "bot.star:3:2: warning: tabs and spaces are mixed: a tab counts as 8 spaces, so this line is inside line 2",
		"\tif memory:\n\t\tpass\n        else:\n        \tpass\n":         "bot.star:4:9: warning",
		"\tif memory:\n\t  x = [1,\n    2]; y = 1\n\telif 1:\n\t\tpass\n": "",
		"    x = '''\n\ta'''\n\t# b\n    pass\n":                          "",
	} {
		program, warnings := CompileWith("bot.star", []byte("def play(memory):\n"+body), testDialect, Options{})
		if program == nil || len(warnings) != min(1, len(want)) || !strings.HasPrefix(warnings.Error(), want) {
			t.Errorf("%q: got %q, want %q", body, warnings, want)
		}
	}
}
