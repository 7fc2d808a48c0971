package interp

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

var options = &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true, Recursion: true}

func execOurs(source string, steps uint64) (starlark.StringDict, error) {
	file, err := options.Parse("test.star", source, 0)
	if err != nil {
		return nil, err
	}
	if err := resolve.File(file, starlark.StringDict{}.Has, IsUniversal); err != nil {
		return nil, err
	}
	program, err := NewProgram(nil, true)
	if err != nil {
		return nil, err
	}
	module := program.Compile(file, nil)
	run := NewRun(context.Background(), program, steps)
	if err := run.Exec(module); err != nil {
		return nil, err
	}
	return starlark.StringDict{"result": run.Export(module.Global("result"))}, nil
}

func execLibrary(source string) (starlark.StringDict, error) {
	return starlark.ExecFileOptions(options, &starlark.Thread{}, "test.star", source, nil)
}

// agree holds that both evaluators fail on the same line, or give the same result.
func agree(t *testing.T, source string) (succeeded bool) {
	t.Helper()
	ours, ourErr := execOurs(source, 1_000_000)
	if errors.Is(ourErr, ErrSteps) || errors.Is(ourErr, ErrMemory) {
		return false
	}
	theirs, theirErr := execLibrary(source)
	if (ourErr == nil) != (theirErr == nil) {
		t.Fatalf("%s\nours fails with %v, the library with %v", source, ourErr, theirErr)
	}
	if ourErr == nil {
		if got, want := ours["result"].String(), theirs["result"].String(); got != want {
			t.Fatalf("%s\n got %s\nwant %s", source, got, want)
		}
		return true
	}
	stopped, ok := errors.AsType[*Error](ourErr)
	if !ok {
		t.Fatalf("%s\ndoes not compile: %v", source, ourErr)
	}
	trace, _ := errors.AsType[*starlark.EvalError](theirErr)
	var want int32
	for _, frame := range trace.CallStack {
		if frame.Pos.Line > 0 {
			want = frame.Pos.Line
		}
	}
	// The library puts a wrong argument count inside the callee; we put it at the call.
	if got := stopped.Stack[len(stopped.Stack)-1].at.line; got != want && !strings.HasPrefix(trace.Msg, "function ") {
		t.Fatalf("%s\n%v is on line %d, but the library has %v on line %d", source, ourErr, got, theirErr, want)
	}
	return false
}

func TestRun_AgreesWithTheLibraryOnSamples(t *testing.T) {
	data, err := os.ReadFile("testdata/samples.star")
	if err != nil {
		t.Fatal(err)
	}
	for sample := range strings.SplitSeq(string(data), "# ---\n") {
		if want := !strings.Contains(sample, "# fails"); agree(t, sample) != want {
			t.Errorf("%s\nsucceeds: %v, want %v", sample, !want, want)
		}
	}
}

// Each capital in a form stands for a random expression of that kind, and X for one of any.
var forms = map[rune][]string{
	'I': {"0", "1", "2", "-1", "-3", "7", "31", "2147483647", "-2147483648", "(1 << 64)", "n",
		"(I + I)", "(I - I)", "(I * I)", "(I // I)", "(I % I)", "(I & I)", "(I | I)", "(I ^ I)", "(I << I)", "(I >> I)", "(-I)", "(~I)",
		"len(L)", "L[I]", "D.get(I, I)", "D[I]", "min(L)", "max(I, I, key = abs)", "abs(I)", "(I if B else I)", "(I or I)", "(I and I)",
		"f(I)", "f(I, b = I)", "f(*L)", "(lambda q: q + I)(I)", "L.pop()", "L.index(I)", "S.count(S)", "int(I / 2)"},
	'B': {"True", "False", "(I < I)", "(I >= I)", "(X == X)", "(X != X)", "(L <= L)", "(S > S)", "(I in L)", "(I not in D)", "(S in S)",
		"(not X)", "any(L)", "all(L)", "(set(L) <= set(L))", "(I in range(I))", "(X == None)", "((I, S) < (I, S))", "(I < 1.5)"},
	'L': {"[]", "[1, 2, 3]", "items", "[I, I]", "(L + L)", "(L * (I % 4))", "L[I:]", "L[:I]", "L[I:I:I]", "L[::-1]", "L[I::-2]", "L[:I:-1]",
		"sorted(L)", "sorted(L, key = lambda q: q % 3, reverse = B)", "reversed(L)", "[q + I for q in L if B]", "[p * q for p in L for q in L]",
		"D.keys()", "D.values()", "list(set(L) | set(L))", "list(set(L).intersection(L))", "[p + q for p, q in zip(L, L)]", "list(range(I % 9))"},
	'S': {`""`, `"a b"`, `"héllo"`, "str(X)", "repr(X)", "(S + S)", "S[I:I]", "S[::I]", `("%s:%r" % (X, X))`, `"{}{k}".format(X, k = X)`,
		"S.replace(S, S)", "S.join(S.split())", `"|".join(S.rsplit(None, I % 3))`, "S.upper()", "S.strip(S)"},
	'D': {"{}", "table", "{I: I, I: I}", "{q: I for q in L}", "(D | D)", "dict(enumerate(L))", "dict(D)"},
	'T': {"n = I", "n += I", "n //= I", "items += L", "items.append(I)", "items[I] = I", "items[I] *= I", "items.insert(I, I)", "items.remove(I)",
		"table[I] = I", "table |= D", "table.update(D)", "table.setdefault(I, I)", "n, items = I, L", "[n, table[I]] = L",
		"if B: return X", "if B: continue", "if B: break", "for n in L: table[n] = I"},
}

func expand(random *rand.Rand, kind rune, depth int) string {
	if kind == 'X' || depth < 3 && kind != 'T' && random.IntN(60) == 0 {
		kind = rune("IBLSD"[random.IntN(5)])
	}
	choices := forms[kind]
	for {
		form := choices[random.IntN(len(choices))]
		if depth <= 0 && strings.ContainsAny(form, "IBLSDX") {
			continue
		}
		var text strings.Builder
		for _, r := range form {
			if strings.ContainsRune("IBLSDX", r) {
				text.WriteString("(" + expand(random, r, depth-1-random.IntN(2)) + ")")
			} else {
				text.WriteRune(r)
			}
		}
		return text.String()
	}
}

func TestRun_AgreesWithTheLibraryOnRandomPrograms(t *testing.T) {
	const programs = 3000
	random := rand.New(rand.NewPCG(1, 2))
	succeeded := 0
	for range programs {
		source := fmt.Sprintf(`
def f(a = 0, b = 5, *rest):
    return a - b + len(rest)
def main():
    n, items, table = 2, [4, 0, 2, 7], {0: 1, 2: 3}
    for _ in range(2):
        %s
        %s
    return n, items, table, %s
result = main()`, expand(random, 'T', 2), expand(random, 'T', 2), expand(random, 'X', 3))
		if agree(t, source) {
			succeeded++
		}
	}
	if succeeded < programs/5 {
		t.Errorf("only %d of %d programs ran to their end", succeeded, programs)
	}
}
