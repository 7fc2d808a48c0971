package script

import (
	"regexp"
	"strings"

	"botarcade/vm"
	"botarcade/vm/text"
)

// pythonism is a piece of Python that Starlark lacks. It is known by the error that it
// causes, and for a syntax error by the code of its line as well.
type pythonism struct {
	message, code *regexp.Regexp
	advice        string
}

func newPythonism(message, code, advice string) pythonism {
	return pythonism{regexp.MustCompile(message), regexp.MustCompile(code), advice}
}

const (
	noHints   = "there are no type hints: leave them out"
	noAssert  = `there is no assert: write if not x: fail("why")`
	noSets    = "a set is written set([1, 2])"
	noPower   = "there is no ** operator: write x * x, or 1 << n for a power of 2"
	noImports = `there is no import: random is built in, and load("lib.star", "name") reads a file beside the script`
)

// The first pythonism that fits is taken.
var syntaxHabits = []pythonism{
	newPythonism(`^got (import|from),`, ``, noImports),
	newPythonism(`^got class,`, ``, "there is no class: keep the fields in a dict, and pass it to functions"),
	newPythonism(`^got (try|except|finally),`, ``, "there is no try: test first, as in if key in d"),
	newPythonism(`^got (global|nonlocal),`, ``, "a function cannot assign to an outer variable: keep what changes in `memory`, or in a list or dict"),
	newPythonism(`^got raise,`, ``, `there is no raise: write fail("why")`),
	newPythonism(`^got del,`, ``, "there is no del: write d.pop(key) or xs.pop(i)"),
	newPythonism(`^got yield,`, ``, "there is no yield: append to a list, and return it"),
	newPythonism(`^got (with|async|await),`, ``, "there is no with, async or await"),
	newPythonism(`^got is,`, ``, "there is no `is`: write x == None or x != None"),
	newPythonism(`does not associate with`, ``, "comparisons do not chain: write a < b and b < c"),
	newPythonism(`^got '\*\*', want primary`, `\{`, "there is no ** in a dict: write a | b to merge two"),
	newPythonism(`^got '\*\*'`, `[\w)\]]\s*\*\*`, noPower),
	newPythonism(`^got '\*', want primary`, `(^|[,(\[=]|for)\s*\*[\w(\[]`, "* unpacks only in a call: write xs[0], xs[1:] or xs + [y]"),
	newPythonism(`^got string literal`, `\b(?i:f|fr|rf)""`, `there are no f-strings: write "%d cells" % n or "{} cells".format(n)`),
	newPythonism(`^got for, want ':'`, `\{`, "there are no set comprehensions: write set([x for x in xs])"),
	newPythonism(`^got for, want '[,)]'`, ``, "there are no generators: put [ ] around the comprehension"),
	newPythonism(`^got '[,}]', want ':'`, `\{[^:{}]*([,}]|$)`, noSets),
	newPythonism(`^got '[,}]', want ':'`, `^[^:{]*$`, noSets),
	newPythonism(``, `^\s*assert\s`, noAssert),
	newPythonism(`^got identifier`, `\b(\d+|0[xXbBoO][0-9a-fA-F]+)_\w`, "a number has no underscores: write 1000"),
	newPythonism(`^invalid (hex|binary|octal) literal`, `\b0[xXbBoO]_`, "a number has no underscores: write 1000"),
	newPythonism(`^got ':'`, `:=`, "there is no := operator: assign on a line of its own"),
	newPythonism(`^got '-'`, `\)\s*->`, noHints),
	newPythonism(`^got ':', want '[,)]'`, `^\s*(def\s.*)?\*?\b\w+\s*:\s*[\w"]`, noHints),
	newPythonism(`^got ':', want newline`, `^\s*\w+\s*:\s*[\w"]`, noHints),
	newPythonism(`^got '=', want newline`, `[^=!<>]=[^=]+[^=!<>]=[^=]`, "assignments do not chain: write a, b = 0, 0"),
	newPythonism(`^got (identifier|string literal|int literal), want newline`, `^\s*print\s`, "print needs parentheses: write print(x)"),
	newPythonism(`^got string literal`, `""\s*""|^\s*""`, "strings side by side are not joined: put + between them"),
	newPythonism(`^got else, want primary`, `^\s*else\s*:`, "only an if has an else: after a loop, test a flag that the loop sets"),
	newPythonism(`'@'`, `^\s*@`, "there are no decorators: write f = wrap(f) after the def"),
	newPythonism(`want newline`, `^\s*match\s.*:\s*$`, "there is no match: write if and elif"),
}

// Of the names that Python has built in, these are the ones that bots reach for.
var resolveHabits = []pythonism{
	newPythonism(`^undefined: assert\b`, ``, noAssert),
	newPythonism(`^undefined: pow\b`, ``, "there is no pow: write x * x, or 1 << n for a power of 2"),
	newPythonism(`^undefined: round\b`, ``, `there is no round: write int(x + 0.5) for x >= 0, or "%.2f" % x`),
	newPythonism(`^undefined: divmod\b`, ``, "there is no divmod: write a // b, a % b"),
	newPythonism(`^undefined: (map|filter)\b`, ``, "there is no map or filter: write [f(x) for x in xs if keep(x)]"),
	newPythonism(`^undefined: isinstance\b`, ``, `there is no isinstance: write type(x) == "list"`),
	newPythonism(`^undefined: (bin|hex|oct|format)\b`, ``, `numbers are written by formats: "{:b}".format(n) or "%x" % n`),
	newPythonism(`^undefined: math\b`, ``, `there is no math module: infinity is float("inf"), and x // 1 rounds down`),
	newPythonism(`^can't assign to slice`, ``, "a slice cannot be assigned to: write xs = xs[:i] + ys + xs[j:]"),
}

var runtimeHabits = []pythonism{
	newPythonism(`^list has no \.sort `, ``, "write xs = sorted(xs)"),
	newPythonism(`^list has no \.reverse `, ``, "write xs = xs[::-1]"),
	newPythonism(`^(list|dict|set) has no \.copy `, ``, "list(xs), dict(d) and set(s) make copies"),
	newPythonism(`^(list|tuple) has no \.count `, ``, "write len([x for x in xs if x == y])"),
	newPythonism(`^int has no \.bit_count `, ``, `write "{:b}".format(n).count("1")`),
	newPythonism(`^int has no \.bit_length `, ``, `write len("{:b}".format(n)) for n > 0`),
	newPythonism(`string value is not iterable|got string, want iterable|is not iterable: string`, ``, "write text.elems() for the characters of a string"),
	newPythonism(`^unknown (binary|unary) op: .*\bbool\b|^(bool \S+ (int|float)|(int|float) \S+ bool) not implemented|index: got bool|cannot convert bool to int`, ``,
		"True and False are not numbers: write int(b)"),
}

// advise returns the end of an error's message, which is empty if no pythonism fits.
func advise(pythonisms []pythonism, message, code string) string {
	for _, h := range pythonisms {
		if h.message.MatchString(message) && h.code.MatchString(code) {
			return " (in Starlark " + h.advice + ")"
		}
	}
	return ""
}

func resolveAdvice(message string) string { return advise(resolveHabits, message, "") }

func runtimeAdvice(message string) string {
	if strings.HasPrefix(message, "fail: ") {
		return ""
	}
	return advise(runtimeHabits, message, "")
}

var stringOrComment = regexp.MustCompile(`"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|#.*`)

// codeOf empties the strings of a line, and drops its comment.
func codeOf(line string) string {
	return stringOrComment.ReplaceAllStringFunc(line, func(found string) string {
		if found[0] == '#' {
			return ""
		}
		return `""`
	})
}

func syntaxAdvice(message, source string, at vm.Pos) string {
	if strings.Contains(message, "indent") && strings.Contains(source, "\n\t") && strings.Contains(source, "\n ") {
		return " (the file indents with both tabs and spaces)"
	}
	if character, ok := strings.CutPrefix(message, "unexpected input character '"); ok {
		if advice := text.Lookalike([]rune(character)[0]); advice != "" {
			return " (" + advice + ")"
		}
	}
	lines := strings.Split(source, "\n")
	return advise(syntaxHabits, message, codeOf(lines[min(max(at.Line, 1), len(lines))-1]))
}
