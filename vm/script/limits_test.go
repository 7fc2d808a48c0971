package script

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"go.starlark.net/starlark"
)

const helpers = `
def dag(n, wrap = tuple):
    x = (1,)
    for _ in range(n):
        x = wrap([x, x])
    return x
def wide(n):
    x = (1,)
    for _ in range(n):
        x = tuple([x] * 100)
    return x
def chain(n):
    x = ()
    for _ in range(n):
        x = (x,)
    return x
def again(n):
    return again(n + 1)
HUGE = range(1000000000)
`

func withBody(body string) string {
	return helpers + "def play(memory):\n    " + strings.ReplaceAll(body, "\n", "\n    ") + "\n"
}

var runaways = map[Cause][]string{
	OutOfSteps: {
		"while True: pass",
		"for i in HUGE: pass",
		"[0 for i in HUGE if False]",
		"max(HUGE)", "all(range(1, 1000000000))", "sum(HUGE)", "set([1]).issubset(HUGE)",
		"dag(60) == dag(60)", "wide(8) < wide(8)", "dag(60, list) in [dag(60, list)]", "[wide(8)].index(wide(8))", "[wide(8)].remove(wide(8))",
		"sorted([wide(8), wide(8)])", "{1: wide(8)} == {1: wide(8)}",
		"{dag(60): 1}", "{}.get(dag(60))", "{}[dag(60)]", "dag(60) in set()", "set([dag(60)])", "set().add(dag(60))",
		"dict([(dag(60), 1)])", "{}.update([(dag(60), 1)])", "set().union([dag(60)])",
		"str(dag(60))", "print(dag(60, list))", "fail(dag(60))", `"%s" % [dag(60)]`, `"{}".format(dag(60))`,
		"d = {}\nfor i in HUGE: d[i << 32] = 1",
		"set([1.0 / i for i in range(2, 40000)])",
		"s = 'a' * 1000000\nwhile True: 'b' in s",
		"s = 'a' * 1000000\nwhile True: s.isalpha()",
		"s = 'a' * 1000000\nwhile True: hash(s)",
		"('é' * 100000).strip('è' * 100000 + 'é')",
		"s = 'a' * 100000\ns.startswith((s[:-1] + 'b',) * 100000)",
		"x = [0] * 1000000\nwhile True: x.insert(0, 1)",
		"x = [0] * 1000000\nwhile True: 1 in x",
		"d = dict(enumerate(range(20000)))\nwhile True: d.clear()",
		"x = (1 << 500) * (1 << 500)\nx = x * x * x * x\nwhile True: x * x // x",
		"while True: print('x' * 100)",
	},
	OutOfMemory: {
		"s = 'x'\nwhile True: s = s + s",
		"s = b'x'\nwhile True: s += s",
		"x = [1]\nwhile True: x += x",
		"x = [1]\nwhile True: x.extend(x)",
		"x = []\nwhile True: x.append([0] * 1000)",
		"x = {}\nwhile True: x = [x, {}, {}]",
		"x = [0] * 100000\nkept = [x[:] for _ in HUGE]",
		"x = 3\nwhile True: x = x * x",
		"x = 1\nwhile True: x <<= 500",
		"[0] * 1000000000", "1000000000 * 'ab'", "(0,) * (1 << 100)", "int('9' * 1000000)",
		"list(HUGE)", "tuple(HUGE)", "set(HUGE)", "sorted(HUGE)", "reversed(HUGE)", "enumerate(HUGE)", "zip(HUGE, HUGE)", "bytes(HUGE)", "dict(HUGE)",
		"[].extend(HUGE)", "set().update(HUGE)", "print(*HUGE)", "getattr([], 'extend')(HUGE)", "sorted([HUGE], key = list)",
		"s = 'x' * 100000\ns.replace('', s)",
		"s = 'x' * 100000\ns.join([''] * 100000)",
		"s = 'x' * 100000\n('{0}' * 100000).format(s)",
		"s = 'x' * 100000\n('%(a)s' * 100000) % {'a': s}",
		"s = 'x' * 100000\nstr([s] * 100000)",
		"s = 'x' * 100000\nprint(sep = s, *range(10000))",
		"(',' * 5000000).split(',')",
		"again(0)",
		"f = lambda: {i: f() for i in HUGE}\nf()",
		"f = lambda x: sorted([x], key = f)\nf(1)",
		"memory['x'] = [0] * 1000000",
		"memory['x'] = chain(50000)",
	},
	Crashed: {
		"str(chain(50000))", "{chain(50000): 1}", "chain(50000) == chain(50000)",
		"a = []\na.append(a)\na == a",
		"1 << 1000000000",
		"range(0, 1 << 62, 1 << 40)[::1 << 30]",
		"memory['f'] = lambda: 1",
	},
}

func TestBot_RunawayFailsWithItsCauseInBoundedMemory(t *testing.T) {
	for cause, bodies := range runaways {
		for _, body := range bodies {
			t.Run(body, func(t *testing.T) {
				bot := start(t, withBody(body))
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				_, err := bot.Turn(t.Context(), testSteps)
				runtime.ReadMemStats(&after)
				failure, ok := errors.AsType[*Failure](err)
				if !ok || failure.Cause != cause || failure.Pos.Line == 0 || len(failure.Backtrace) > 50 {
					t.Errorf("got %+v, want a failure with a line and cause %d", failure, cause)
				}
				if allocated := (after.TotalAlloc - before.TotalAlloc) >> 20; allocated > 200 {
					t.Errorf("it allocated %d MiB", allocated)
				}
			})
		}
	}
}

func TestBot_HugeSplitCountReservesNothing(t *testing.T) {
	if got := answer(t, start(t, withBody("return 'a b'.rsplit(None, 1 << 50)"))).String(); got != `["a", "b"]` {
		t.Errorf("got %s", got)
	}
}

func TestBot_MemoryThatGrowsEveryTurnRunsOut(t *testing.T) {
	bot := start(t, withBody("memory[len(memory)] = 'x' * 100000"))
	for turn := 1; turn <= 100; turn++ {
		if _, err := bot.Turn(t.Context(), testSteps); err != nil {
			if want := "`memory` holds more than 8 MiB"; turn != 84 || !strings.Contains(err.Error(), want) {
				t.Errorf("turn %d: %v; want %q in turn 84", turn, err, want)
			}
			return
		}
	}
	t.Error("10 MB fit in memory")
}

func TestBot_OrdinaryLargeTablesAreCheap(t *testing.T) {
	bot := start(t, withBody(`d = {(x, y): 0 for x in range(100) for y in range(100)}
names = {"a long name %d" % i: i for i in range(3000)}
return len(d) + len(names) + len(set([i % 3 for i in range(10000)]))`))
	if got := answer(t, bot).String(); got != "13003" || bot.Steps() > 600_000 {
		t.Errorf("got %s in %d steps", got, bot.Steps())
	}
}

func TestBot_StopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	dialect := Dialect{Entry: "play", Builtins: starlark.StringDict{"stop": starlark.NewBuiltin("stop",
		func(*starlark.Thread, *starlark.Builtin, starlark.Tuple, []starlark.Tuple) (starlark.Value, error) {
			cancel()
			return starlark.None, nil
		})}}
	program, _ := Compile("bot.star", []byte(withBody("stop()\nwhile True: pass")), dialect)
	bot := program.Start(1, 0)
	if _, err := bot.Turn(ctx, 1<<40); !errors.Is(err, context.Canceled) || bot.Steps() > 50_000 {
		t.Errorf("got %v after %d steps", err, bot.Steps())
	}
}

func TestCharge_BillsTheBot(t *testing.T) {
	dialect := Dialect{Entry: "play", Builtins: starlark.StringDict{"work": starlark.NewBuiltin("work",
		func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
			steps, _ := starlark.AsInt32(args[0])
			bytes, _ := starlark.AsInt32(args[1])
			if err := Charge(thread, steps, bytes); err != nil {
				return nil, fmt.Errorf("work: %w", err)
			}
			return starlark.None, nil
		})}}
	for call, want := range map[string]Cause{"work(2000000, 0)": OutOfSteps, "work(0, 100000000)": OutOfMemory} {
		program, _ := Compile("bot.star", []byte("def play(memory):\n    "+call), dialect)
		_, err := program.Start(1, 0).Turn(t.Context(), testSteps)
		if failure, ok := errors.AsType[*Failure](err); !ok || failure.Cause != want || failure.Pos.Line != 2 {
			t.Errorf("%s: got %v, want cause %d on line 2", call, err, want)
		}
	}
}
