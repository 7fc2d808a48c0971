package script

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"go.starlark.net/starlark"

	"botarcade/vm"
)

const atTheEnd = math.MaxUint64

func noArgs() []starlark.Value { return nil }

func stopAt(t testing.TB, turn *Turn, index uint64) (kept *Stop) {
	t.Helper()
	if err := turn.Trace(t.Context(), index, func(stop *Stop) bool { kept = stop; return false }); err != nil {
		t.Fatal(err)
	}
	return kept
}

func showRows(rows []vm.Node) string {
	var words []string
	for _, row := range rows {
		words = append(words, row.Label+"="+row.Text)
	}
	return strings.Join(words, " ")
}

func showFrames(stop *Stop) string {
	var frames []string
	for _, frame := range stop.Frames() {
		frames = append(frames, fmt.Sprintf("%s:%d %s", frame.Function, frame.Pos.Line, showRows(frame.Locals())))
	}
	return strings.Join(frames, " / ")
}

const debugged = `LIMIT = 2
def double(x):
    return 2 * x
def play(memory):
    xs = [i for i in range(LIMIT)]
    for x in xs:
        memory[x] = double(x)
    while len(xs) < 3:
        xs.append(random.randrange(1))
    print("done")
    return xs
`

func TestTurn_TraceVisitsEachStatementAndTheEnd(t *testing.T) {
	bot := start(t, debugged)
	turn := bot.Next(testSteps, noArgs)
	var visited []string
	err := turn.Trace(t.Context(), 0, func(stop *Stop) bool {
		progress := stop.Progress()
		if int(progress.Steps) != len(visited) {
			t.Errorf("statement %d is counted as %d", len(visited), progress.Steps)
		}
		visited = append(visited, fmt.Sprintf("%d@%d", turn.Listing().PosAt(progress.PC).Line, progress.Depth))
		return true
	})
	if got, want := strings.Join(visited, " "), "5@1 6@1 7@1 3@2 6@1 7@1 3@2 8@1 9@1 8@1 10@1 11@1 11@1"; err != nil || got != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
	inner := stopAt(t, turn, 6)
	if got, want := showFrames(inner), "play:7 memory={0: 0} xs=[0, 1] x=1 / double:3 x=1"; got != want || showRows(inner.Memory()) != "0=0" {
		t.Errorf("got %s, want %s", got, want)
	}
	if symbol, _ := turn.Listing().SymbolAt(inner.Progress().PC); symbol.Name != "double" || inner.Fault() != "" || len(inner.Prints()) > 0 {
		t.Errorf("in double the symbol is %q, the fault %q and the prints %q", symbol.Name, inner.Fault(), inner.Prints())
	}
	end := stopAt(t, turn, atTheEnd)
	used, _ := end.Used()
	if got := answer(t, bot).String(); end.Answer() != got || used != bot.Steps() || !slices.Equal(end.Prints(), bot.Prints()) {
		t.Errorf("the trace answers %s in %d steps, the bot %s in %d", end.Answer(), used, got, bot.Steps())
	}
}

func TestTurn_TraceFromAMarkEqualsTraceFromTheStart(t *testing.T) {
	turn := start(t, "def play(memory):\n  for i in range(700):\n    memory[i % 5] = sorted([i, random.random()], key = lambda x: -x)").Next(testSteps, noArgs)
	show := func(stop *Stop) string {
		used, _ := stop.Used()
		return fmt.Sprint(stop.Progress(), used, showRows(stop.Memory()))
	}
	want := map[uint64]string{}
	_ = turn.Trace(t.Context(), 0, func(stop *Stop) bool {
		if index := stop.Progress().Steps; index%127 == 0 || index == turn.markBefore(index).index || stop.Progress().Status != vm.Running {
			want[index] = show(stop)
		}
		return true
	})
	for index := range want {
		if got := show(stopAt(t, turn, index)); got != want[index] || len(want) < 30 {
			t.Errorf("got %s, want %s", got, want[index])
		}
	}
}

func TestStop_OutlastsLaterRuns(t *testing.T) {
	for _, size := range []int{3, 300_000} {
		bot := start(t, fmt.Sprintf(`
def play(memory):
    n, many = random.randrange(1000), [0] * %d
    kept = [str(n), (n, n << 64), range(n), {n: set([n])}, memory]
    memory[n], get = kept, kept[3].get
    def inner(d = [n]):
        return d, kept[:4], get(n), len(many)
    return inner()`, size))
		show := func(stop *Stop) string {
			return showFrames(stop) + evalText(stop, 0, "inner()") + showRows(stop.Memory())
		}
		var want string
		var early []vm.Node
		_ = bot.Next(testSteps, noArgs).Trace(t.Context(), 5, func(stop *Stop) bool {
			want, early = show(stop), stop.Memory()
			return false
		})
		items := showRows(early[0].Children())
		stop := stopAt(t, bot.Next(testSteps, noArgs), 5)
		for range 3 {
			_, _ = bot.Turn(t.Context(), testSteps)
		}
		if got := show(stop); got != want || showRows(early[0].Children()) != items || !strings.Contains(got, "inner:7") {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTurn_EndsAtAFailureWithItsLocals(t *testing.T) {
	for body, want := range map[string]string{
		"n = 5\n  return [n // d for d in (1, 0)]": "2 line 3: play:3 memory={} n=5 d=0",
		"n = 7\n  while True: pass":                "3 line 3: play:3 memory={} n=7",
		"memory[1] = len\n  return 1":              "2 line 3: play:3 memory={1: <built-in function len>}",
		"n = 1\n  f = lambda: 1 // 0 + n\n  f()":   "2 line 3: play:4 memory={} n=1 f=<function lambda> / lambda:3 n=1",
	} {
		turn := start(t, "def play(memory):\n  "+body).Next(10_000, noArgs)
		stop := stopAt(t, turn, atTheEnd)
		got := fmt.Sprintf("%d line %d: %s", stop.Progress().Status, turn.Listing().PosAt(stop.Progress().PC).Line, showFrames(stop))
		if got != want || stop.Fault() == "" {
			t.Errorf("%q: got %s with the fault %q, want %s", body, got, stop.Fault(), want)
		}
	}
}

func evalText(stop *Stop, frame int, text string) string {
	e, err := ParseExpr(text)
	if err != nil {
		return err.Error()
	}
	value, _, err := stop.Eval(frame, e)
	if err != nil {
		return err.Error()
	}
	return value.Text
}

func TestStop_EvalSeesTheChosenFrame(t *testing.T) {
	stop := stopAt(t, start(t, debugged).Next(testSteps, noArgs), 6)
	for _, c := range []struct {
		frame      int
		text, want string
	}{
		{0, "[double(y) + x for y in xs] + [LIMIT]", "[1, 3, 2]"},
		{0, "sorted(xs, key = lambda y: -y * x)", "[1, 0]"},
		{0, "(lambda l: [l.append(1), l][1])([])", "[1]"},
		{1, "x, memory", "(1, {0: 0})"},
		{1, "xs", "undefined: xs"},
		{0, "i", "undefined: i"},
		{2, "1", "there is no frame 2"},
		{0, "max(range(1 << 40))", "out of steps: the script has used all 1000000"},
		{0, "0 < x < 3", "< does not associate with < (use parens) (in Starlark comparisons do not chain: write a < b and b < c)"},
		{0, " ", "the expression is empty"},
	} {
		if got := evalText(stop, c.frame, c.text); got != c.want {
			t.Errorf("%s: got %s, want %s", c.text, got, c.want)
		}
	}
}

func TestStop_EvalLeavesTheTurnAsItWas(t *testing.T) {
	placed := 0
	place := starlark.NewBuiltin("place", func(thread *starlark.Thread, _ *starlark.Builtin, _ starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
		if err := ChangesGame(thread); err != nil {
			return nil, err
		}
		placed++
		return starlark.None, nil
	})
	program, _ := Compile("bot.star", []byte(`
TABLE = {i: i for i in range(200)}
def bump(d): d[0] += 1
def play(memory):
    xs, seen, big = [1, 2], set([1]), {i: i for i in range(128)}
    memory[0] = 1
    pass
    xs.append(random.random())
    return xs, seen, big[5], TABLE[5], memory`), Dialect{Entry: "play", Builtins: starlark.StringDict{"place": place}})
	turn := program.Start(1, 0).Next(testSteps, noArgs)
	want := stopAt(t, turn, atTheEnd)
	var got *Stop
	_ = turn.Trace(t.Context(), 2, func(stop *Stop) bool {
		got = stop
		for _, text := range []string{"xs.pop()", "seen.add(2)", "bump(memory)", "big.update({1: 1})", "memory.clear()", "random.shuffle(xs)", "place()"} {
			if result := evalText(stop, 0, text); !strings.Contains(result, "cannot change anything") {
				t.Errorf("%s: got %s, want a refusal", text, result)
			}
		}
		evalText(stop, 0, "[1 // 0 for x in xs]")
		e, _ := ParseExpr("big[1] == TABLE[1] and random.random() < 1 and not print(1)")
		if holds, err := stop.Holds(e); !holds || err != nil {
			t.Errorf("got %v, %v; want true", holds, err)
		}
		return true
	})
	gotSteps, _ := got.Used()
	wantSteps, _ := want.Used()
	if got.Answer() != want.Answer() || got.Answer() == "" || gotSteps != wantSteps || placed > 0 || len(got.Prints()) > 0 {
		t.Errorf("got %s in %d steps with %d placed, want %s in %d", got.Answer(), gotSteps, placed, want.Answer(), wantSteps)
	}
}

func TestTurn_ProfileBillsEachStatementItsOwnSteps(t *testing.T) {
	bot := start(t, "def one():\n  return 1\ndef play(memory):\n  xs = [one()] * 8000\n  return sorted(xs)")
	turn := bot.Next(testSteps, noArgs)
	counts, err := turn.Profile(t.Context())
	answer(t, bot)
	byLine, total := map[int]uint64{}, uint64(0)
	for address, count := range counts {
		byLine[turn.Listing().PosAt(address).Line] += count
		total += count
	}
	if err != nil || total != bot.Steps() || byLine[2] != 2 || byLine[4]/100 != 10 {
		t.Errorf("got %v, %v; want %d in all, 2 on line 2 and about 1000 on line 4", byLine, err, bot.Steps())
	}
}

func TestTurn_TraceStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	err := start(t, "def play(memory):\n  while True: pass").Next(1<<50, noArgs).Trace(ctx, 0, func(*Stop) bool { cancel(); return true })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
