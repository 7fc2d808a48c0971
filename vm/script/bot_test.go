package script

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"go.starlark.net/starlark"

	"botarcade/vm"
)

const testSteps = 1_000_000

var testDialect = Dialect{Entry: "play"}

func start(t testing.TB, source string) *Bot {
	t.Helper()
	program, diagnostics := Compile("bot.star", []byte(source), testDialect)
	if program == nil {
		t.Fatal(diagnostics)
	}
	return program.Start(1, 0)
}

func answer(t testing.TB, bot *Bot) starlark.Value {
	t.Helper()
	value, err := bot.Turn(t.Context(), testSteps)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func TestBot_CloneKeepsAliasesCyclesAndRandomState(t *testing.T) {
	bot := start(t, `
def play(memory):
    if not memory:
        shared = []
        memory.update(a = shared, b = (shared, set([1])), me = memory)
    memory["a"].append(random.randrange(1000000))
    return memory["me"]["me"]["b"][0]
`)
	answer(t, bot)
	clone := bot.Clone()
	answer(t, bot)
	want := answer(t, bot)
	answer(t, clone)
	if got := answer(t, clone); got.String() != want.String() || starlark.Len(got) != 3 {
		t.Errorf("the clone answers %v, the original %v; want the same three numbers", got, want)
	}
}

func TestBot_ClonesRunAndReportAtOnce(t *testing.T) {
	bot := start(t, `
TABLE = {i: [i] for i in range(200)}
SEEN = set([1, 2])
def plan(): return [k for k in TABLE if k in SEEN] + [x for x in SEEN]
def play(memory):
    memory.setdefault("set", set()).add(random.randint(-5, 1 << 40))
    return memory.setdefault("plan", plan)(), memory["set"]
`)
	answer(t, bot)
	want := answer(t, bot.Clone()).String()
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() {
			got, err := bot.Clone().Turn(t.Context(), testSteps)
			if rows := bot.Report().Memory[0].Children(); err != nil || got.String() != want || len(rows) != 1 {
				t.Errorf("got %v, %v and %d rows; want %s and 1", got, err, len(rows), want)
			}
		})
	}
	readers.Wait()
}

func TestBot_RandomDependsOnSeedAndSeat(t *testing.T) {
	program := start(t, `
def play(memory):
    items = list(range(20))
    random.shuffle(items)
    dice = set([random.randint(1, 6) for _ in range(200)])
    if sorted(items) != list(range(20)) or sorted(dice) != [1, 2, 3, 4, 5, 6] or not (0 <= random.random() and random.random() < 1):
        fail(items, dice)
    return items, random.choice("abc")
`).program
	draw := func(seed uint64, seat int) string { return answer(t, program.Start(seed, seat)).String() }
	if first := draw(1, 0); first != draw(1, 0) || first == draw(2, 0) || first == draw(1, 1) {
		t.Errorf("got %s; with seed 2 %s; in seat 1 %s", first, draw(2, 0), draw(1, 1))
	}
}

func TestBot_FailureHasABacktraceAndKeepsTheMemory(t *testing.T) {
	bot := start(t, `SEEN = []
def note(x):
    SEEN.append(x)
def play(memory):
    memory["turns"] = memory.get("turns", 0) + 1
    print("turn", memory["turns"])
    if memory["turns"] == 2:
        note(1)
    return 0
`)
	answer(t, bot)
	if bot.AnsweredAt().Line != 9 {
		t.Errorf("answered at %v, want line 9", bot.AnsweredAt())
	}
	_, err := bot.Turn(t.Context(), testSteps)
	report := bot.Report()
	if got, want := fmt.Sprint(report.Backtrace), "[{play bot.star:8:13} {note bot.star:3:16}]"; err == nil || got != want {
		t.Errorf("got %v with backtrace %s, want %s", err, got, want)
	}
	if !strings.Contains(report.Failure, "keep what changes in `memory`") || report.Memory[0].Text != "1" || !slices.Equal(report.Prints, []string{"turn 2"}) {
		t.Errorf("got %+v", report)
	}
}

func TestBot_PrintsAreBounded(t *testing.T) {
	bot := start(t, "def play(memory):\n  for i in range(150): print('\\x1b' + 'é' * 2000)")
	answer(t, bot)
	lines := bot.Prints()
	if len(lines) != 101 || len(lines[0]) > 510 || lines[0][0] != ' ' || lines[100] != "(50 more lines left out)" {
		t.Errorf("got %d lines, from %q to %q", len(lines), lines[0], lines[len(lines)-1])
	}
}

func TestBot_ReportPagesLongAndCyclicMemory(t *testing.T) {
	bot := start(t, "def play(memory):\n  memory['me'] = memory\n  memory['long'] = list(range(450))")
	answer(t, bot)
	rows := bot.Report().Memory
	if len(rows[0].Text) > 90 || rows[0].Children()[0].Label != `"me"` {
		t.Errorf("got %+v", rows[0])
	}
	last := rows[1].Children()[200].Children()[200].Children()
	if len(last) != 50 || last[49].Text != "449" {
		t.Errorf("the last page has %d rows", len(last))
	}
}

func TestWithSampler_FindsTheHotLine(t *testing.T) {
	bot := start(t, "def hot():\n  return [i * i for i in range(5000)]\ndef play(memory):\n  hot()\n  return 1")
	plain := bot.Clone()
	answer(t, plain)
	var total, hot uint64
	ctx := WithSampler(t.Context(), func(call vm.Call, steps uint64) {
		total += steps
		if call.Function == "hot" && call.Pos.Line == 2 {
			hot += steps
		}
	})
	if _, err := bot.Turn(ctx, testSteps); err != nil || total != plain.Steps() || hot < total*99/100 {
		t.Errorf("got %v, with %d of %d steps on the hot line; want nearly all of %d", err, hot, total, plain.Steps())
	}
}
