package script

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"go.starlark.net/starlark"
)

type builtinBody func(thread *starlark.Thread, args starlark.Tuple) (starlark.Value, error)

// startWith starts a bot that has one builtin, called host.
func startWith(t *testing.T, source string, body builtinBody, params ...string) *Bot {
	t.Helper()
	host := starlark.NewBuiltin("host", func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
		return body(thread, args)
	})
	program, diagnostics := Compile("bot.star", []byte(source), Dialect{Entry: "play", Params: params, Builtins: starlark.StringDict{"host": host}})
	if program == nil {
		t.Fatal(diagnostics)
	}
	return program.Start(1, 0)
}

func TestBuiltin_ChangesAndReturnsTheContainersItIsGiven(t *testing.T) {
	bot := startWith(t, "def play(memory):\n  xs = [1]\n  d = {'xs': xs}\n  host(d, xs).append(3)\n  return xs, d", func(_ *starlark.Thread, args starlark.Tuple) (starlark.Value, error) {
		_ = args[0].(*starlark.Dict).SetKey(starlark.MakeInt(0), args[1])
		return args[1], args[1].(*starlark.List).Append(starlark.MakeInt(2))
	})
	if got, want := answer(t, bot).String(), `([1, 2, 3], {"xs": [1, 2, 3], 0: [1, 2, 3]})`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBot_SharesTheListsOfTheHost(t *testing.T) {
	open, frozen := starlark.NewList(nil), starlark.NewList([]starlark.Value{starlark.None})
	frozen.Freeze()
	grow := func(*starlark.Thread, starlark.Tuple) (starlark.Value, error) {
		return open, open.Append(starlark.True)
	}
	bot := startWith(t, "def play(xs, memory):\n  host()\n  xs.append(len(xs))", grow, "xs")
	if _, err := bot.Turn(t.Context(), testSteps, open); err != nil || open.String() != "[True, 1]" {
		t.Errorf("got %v and the list %v, want [True, 1]", err, open)
	}
	if _, err := bot.Turn(t.Context(), testSteps, frozen); err == nil || !strings.Contains(err.Error(), "frozen list") {
		t.Errorf("got %v, want a failure", err)
	}
}

// Turns hand their memory on to each other, so all that outlasts one must be a copy.
func TestBot_LaterTurnsLeaveEarlierValuesAlone(t *testing.T) {
	var callback starlark.Value
	bot := startWith(t, `
def play(memory):
    n = len(memory)
    made = ["n%d" % n, (n, (1 << 64) + n), range(n), {str(n): set([n])}]
    memory[n] = made
    return made, host(lambda: made) if n % 5 == 0 else None`, func(thread *starlark.Thread, args starlark.Tuple) (starlark.Value, error) {
		if callback == nil {
			callback = args[0]
		}
		return starlark.Call(thread, callback, nil, nil)
	})
	made := func(n int) string {
		return fmt.Sprintf(`["n%d", (%[1]d, 184467440737095516%d), range(%[1]d), {"%[1]d": set([%[1]d])}]`, n, 16+n)
	}
	var answers []starlark.Tuple
	for range 11 {
		answers = append(answers, answer(t, bot).(starlark.Tuple))
	}
	for n, row := range bot.Report().Memory {
		if answers[n][0].String() != made(n) || row.Text != made(n) || n%5 == 0 && answers[n][1].String() != made(0) {
			t.Errorf("turn %d has answered %v and kept %s, want %s", n, answers[n], row.Text, made(n))
		}
	}
}

func TestBot_AnswersWithValuesOfAnyDepthOrSharing(t *testing.T) {
	for _, body := range []string{"return chain(100000)", "return dag(60, list)", "return dag(60)", "a = []\na.append({1: a})\nreturn a"} {
		if got := Describe(answer(t, start(t, withBody(body)))); !strings.HasSuffix(got, "…") {
			t.Errorf("%s: got %s", body, got)
		}
	}
}

func TestNewObserver_RunsOnlyWhenObservedAtOnePrice(t *testing.T) {
	var seen []string
	show := NewObserver("show", func(thread *starlark.Thread, args starlark.Tuple, _ []starlark.Tuple) error {
		seen = append(seen, fmt.Sprint(Caller(thread).Line, args))
		if len(args) == 0 {
			return fmt.Errorf("show: there is nothing to show (%t)", Context(thread).Err() == nil)
		}
		return args[0].(*starlark.List).Clear()
	})
	program, _ := Compile("bot.star", []byte("def play(memory):\n  xs = [1]\n  show(xs)\n  return xs, show()"), Dialect{Entry: "play", Builtins: starlark.StringDict{"show": show}})
	plain, observed := program.Start(1, 0), program.Start(1, 0)
	want := answer(t, plain).String()
	got, err := observed.Turn(Observed(t.Context()), testSteps)
	if err != nil || got.String() != want || observed.Steps() != plain.Steps() || !slices.Equal(seen, []string{"3 ([1],)", "4 ()"}) {
		t.Errorf("got %v, %v in %d steps after seeing %q; want %s in %d", got, err, observed.Steps(), seen, want, plain.Steps())
	}
	if len(plain.Prints()) > 0 || !slices.Equal(observed.Prints(), []string{"bot.star:4:18: warning: show: there is nothing to show (true)"}) {
		t.Errorf("got the prints %q and %q", plain.Prints(), observed.Prints())
	}
}

func TestBot_ABuiltinMayReturnItsTupleOfArguments(t *testing.T) {
	pack := starlark.NewBuiltin("pack", func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
		if callback, ok := args[0].(starlark.Callable); ok {
			_, err := starlark.Call(thread, callback, nil, nil)
			return args[1], err
		}
		return args, nil
	})
	program, _ := Compile("bot.star", []byte(`
def play(memory):
    kept = [pack(1, 2)]
    numbers = [pack(lambda: kept.append(pack(i, "a")), i) for i in range(2)]
    return kept, numbers, pack(3, [4])`), Dialect{Entry: "play", Builtins: starlark.StringDict{"pack": pack}})
	if got, want := answer(t, program.Start(1, 0)).String(), `([(1, 2), (0, "a"), (1, "a")], [0, 1], (3, [4]))`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
