package interp

import (
	"fmt"
	"strings"
	"testing"
)

// agreeOnAll puts each combination of the choices into a template.
func agreeOnAll(t *testing.T, template string, choices ...[]string) {
	t.Helper()
	if len(choices) == 0 {
		agree(t, template)
		return
	}
	for _, choice := range choices[0] {
		agreeOnAll(t, strings.Replace(template, "?", choice, 1), choices[1:]...)
	}
}

func words(text string) []string { return strings.Split(text, " | ") }

var texts = words(`"" | " " | "a" | "  one two\tTHREE \n" | "a,b,,c," | "aaaaa" | "x1y o'neil-Z@[{" | "é à b" | "q\"\\~\x7f" | "................x"`)

func TestString_MethodsAgreeWithTheLibrary(t *testing.T) {
	counts := words("-1 | 0 | 1 | 2 | 9 | None")
	agreeOnAll(t, "result = ?.?(?, ?)", texts, words("split | rsplit"), words(`None | "" | "," | " " | "aa" | "é" | 1`), counts)
	agreeOnAll(t, "result = ?.?(?)", texts, words("split | rsplit | splitlines"), words(` | None | "," | "aa" | True`))
	agreeOnAll(t, "result = ?.?(?)", texts, words("lower | upper | title | capitalize"), words(" | 1"))
	agreeOnAll(t, "result = ?.replace(?, ?, ?)", texts, words(`"" | "a" | "aa" | "." | 1`), words(`"" | "b" | "long"`), append(counts, ""))
	agreeOnAll(t, "x = ?\nresult = repr(x), '%r %s|%d%%' % (x, x, 3), [x], x + x, x[0], x[-1]", texts)
}

func TestString_ElemsAgreesWithTheLibrary(t *testing.T) {
	agreeOnAll(t, "x = ?\ne = x.elems()\nresult = ?", texts, words(`e | type(e), bool(e), len(e), dir(e) | [c for c in e] | e[0], e[-1] | e[1:] | {e: 1} | `+
		`e == x.elems(), e == "b".elems(), e == x.elem_ords(), e == x | e < e | "a" in e | "-".join(e) | zip(e, e), sorted(e), set(e), enumerate(e) | bytes(e) | x.elems(1)`))
}

func TestInt_ParsesAsTheLibraryDoes(t *testing.T) {
	digits := words("0 | 101 | 0b11 | 0B | 0x1f | 0b1 | 00 | -1 | +1 | 1_0 | zZ |  | ffffffffffffffff | 10000000000000000")
	agreeOnAll(t, `result = int("?", ?)`, digits, words("0 | 1 | 2 | 10 | 16 | 36 | 37 | -2"))
}

func TestSequence_OperationsAgreeWithTheLibrary(t *testing.T) {
	sequences := words(`"abcde" | b"abc" | [] | [7] | (7,) | [1, 2, 3, 4, 5] | tuple(range(12)) | list(range(60)) | [1.5, 2.5, 1] | ["a", "b", 1, "", "ab"]`)
	bounds := words(" | 0 | 2 | -2 | 99 | -99 | 1 << 40 | 1.0")
	agreeOnAll(t, "x = ?\nresult = x[?:?]", sequences, bounds, bounds)
	agreeOnAll(t, "x, y = ?, ?\nx, y = y, x\nresult = ?", sequences, sequences, words("x + y | x == y | x < y | x.extend(y), x.extend(x), x"))
	agreeOnAll(t, "x = ?\nresult = ?", sequences, words(`x * 0, x * 3, 70 * x | min(x), max(x) | sorted(x), sorted(x, reverse = True) | enumerate(x) | `+
		`set(x), set(x + x) | dict(zip(x, x)) | [w in x for w in ["", "a", "ab", "ac", "b" * 20]]`))
}

var keys = words(`1 | 1.0 | "a" | (1, 2) | (1.0, 2) | ((1, 2), "a") | ((1, 2), "ab"[:1]) | ((1, 2, 3), "a") | ((1, 3), "a") | (None, True, ()) | 1 << 63 | (1 << 63, 1 << 200) | ` +
	`(1 << 63, -(1 << 200)) | ("x" * 300, b"x") | (((((((((1,),),),),),),),),) | ((((((((((1,),),),),),),),),),) | (1, [2])`)

func TestTable_KeysAgreeWithTheLibrary(t *testing.T) {
	agreeOnAll(t, "x, y = ?, ?\nd = {x: 1}\nd[y] = 2\nd[x] += 5\nresult = d, d.items(), d[y], d == {y: 2, x: 6}, set([x, y, x])", keys, keys)
	// The library compares to a depth of 10 only.
	shallow := keys[:len(keys)-3]
	agreeOnAll(t, "x, y = ?, ?\nresult = x < y, x >= y, sorted([x, y, x])", shallow, shallow)
	agreeOnAll(t, "result = dict(?)", words(`a = 1, b = 2 | a = 1, **{"a": 2} | [("a", 0)], a = 1 | [], a = 1, **{"a": 2} | [[1, 2], (3, 4)] | [(1, 2, 3)]`))
}

func TestSet_OperationsAgreeWithTheLibrary(t *testing.T) {
	var sets []string
	for _, items := range words("[] | [1, 2.0, (1, 2)] | range(0, 400, 2) | [(i, (i, 1)) for i in range(150)] + [2]") {
		sets = append(sets, fmt.Sprintf("set(%s)", items))
	}
	agreeOnAll(t, "x, y = ?, ?\nresult = ?, x, y", sets, sets,
		words("x|y, x&y, x-y, x^y | x == y, x <= y, x > y | x.update(y), x.add(-1), x.pop() | x.update(x) | x.update(y, [5], {6: 7}) | [x.update(y) for _ in x]"))
}
