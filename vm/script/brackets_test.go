package script

import (
	"strings"
	"testing"
)

func TestCompile_NamesTheBracketThatIsStillOpen(t *testing.T) {
	for source, want := range map[string]string{
		"x = max(1, len([])\n\n# a comment )\ny = 2\n":  "got identifier, want ',' (the '(' on line 1, column 8, is still open)",
		"x = [1,\n  2\nfor y in x:\n  pass\n":           "the '[' on line 1, column 5,",
		"x = max(1, 2\nfor y in x:\n  pass\n":           "the '(' on line 1, column 8,",
		"x = max(1, 2\nif x:\n  pass\n":                 "the '(' on line 1, column 8,",
		"x = {'é}': 1,\n":                               "the '{' on line 1, column 5,",
		"x = ['é', max(1,\n  2]\n":                      "the '(' on line 1, column 14,",
		"x = (1,\n  '''\n)'''\ny = 2":                   "the '(' on line 1, column 5,",
		"if (1 < 2:\n  pass\n":                          "the '(' on line 1, column 4,",
		"x = 1 +* 2\ndef f():\n  a = (1\n  return a\n":  "the '(' on line 3, column 7,",
		"x = (1\ndef f():\n  pass\ndef g():\n  y = [\n": "the '[' on line 5, column 7,",
	} {
		if _, diagnostics := Compile("bot.star", []byte(source), testDialect); !strings.Contains(diagnostics.Error(), want) {
			t.Errorf("%q: got %v, want %q", source, diagnostics, want)
		}
	}
}

func TestCompile_BlamesNoBracketForOtherErrors(t *testing.T) {
	for _, source := range []string{"x = [\n  1\n  2,\n]\n", "x = 1 +* 2\ny = (\n", "print('a)\n", "x = (1))\n", "x = '(' 1\n"} {
		if _, diagnostics := Compile("bot.star", []byte(source), testDialect); diagnostics.Err() == nil || strings.Contains(diagnostics.Error(), "still open") {
			t.Errorf("%q: got %v", source, diagnostics)
		}
	}
}
