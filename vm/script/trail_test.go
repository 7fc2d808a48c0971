package script

import (
	"fmt"
	"strings"
	"testing"

	"go.starlark.net/starlark"

	"botarcade/vm"
)

// showStop writes all that a debugger can see, with aliases and closures put to work.
func showStop(stop *Stop) string {
	used, _ := stop.Used()
	seen := evalText(stop, 0, "hash(repr([memory, grid, table, inner(), get(1), table[inner]])), random.random()")
	return fmt.Sprint(stop.Progress(), used, stop.Prints(), stop.Answer(), showFrames(stop), seen)
}

func TestTurn_TrailKeepsWhatATraceShows(t *testing.T) {
	for _, c := range []struct{ lists, least, most int }{{1, 33, 33}, {2000, 3, 30}, {30_000, 1, 1}} {
		bot := start(t, fmt.Sprintf(`
def play(memory):
    many, grid, n = [[i] for i in range(%d)], [[0] * 3 for _ in range(3)], 0
    def inner(d = [0]):
        return d, n
    table = {(1, (2, "a")): ([], 1 << 200), inner: set([1]), 1: "x" * 3}
    get = table.get
    for n in range(12):
        grid[n %% 3][n %% 2] = random.randrange(100)
        table[1, (2, "a")][0].append(str(n))
        inner()[0].append(grid[0])
        table[inner].add(n << 70)
        table[1], memory[n] = str(n), (memory, range(n))
        memory.pop(n - 2, print(n))
    return grid`, c.lists))
		turn := bot.Next(testSteps, noArgs)
		last := stopAt(t, turn, atTheEnd).Progress().Steps - 2
		trail, err := turn.Trail(t.Context(), last)
		if err != nil {
			t.Fatal(err)
		}
		_, _ = bot.Turn(t.Context(), testSteps) // it overwrites memory that the trail has released
		kept := 0
		_ = turn.Trace(t.Context(), last-trailLength, func(want *Stop) bool {
			index := want.Progress().Steps
			if got, _ := trail.Progress(index); got != want.Progress() {
				t.Errorf("got %+v, want %+v", got, want.Progress())
			}
			if got := trail.Stop(index); got != nil {
				kept++
				if got, want := showStop(got), showStop(want); got != want || strings.Contains(got, "not in dict") {
					t.Errorf("got %s\nwant %s", got, want)
				}
			}
			return index < last
		})
		if kept < c.least || kept > c.most || trail.Stop(last) == nil {
			t.Errorf("with %d lists %d stops are kept, want %d to %d", c.lists, kept, c.least, c.most)
		}
	}
}

func TestTurn_TrailKeepsNoStopFromBeforeAChangeOfTheGame(t *testing.T) {
	place := starlark.NewBuiltin("place", func(thread *starlark.Thread, _ *starlark.Builtin, _ starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
		return starlark.None, ChangesGame(thread)
	})
	source := "def play(memory):\n  pass\n  place()\n  pass\n  pass\n  return 7"
	program, _ := Compile("bot.star", []byte(source), Dialect{Entry: "play", Builtins: starlark.StringDict{"place": place}})
	turn := program.Start(1, 0).Next(testSteps, noArgs)
	trail, _ := turn.Trail(t.Context(), 4)
	if trail.Stop(1) != nil || trail.Stop(2) == nil {
		t.Errorf("before the change there is the stop %v, and after it %v", trail.Stop(1), trail.Stop(2))
	}
	trail, _ = turn.Trail(t.Context(), atTheEnd)
	if end := trail.Stop(5); end == nil || end.Progress().Status != vm.Finished {
		t.Errorf("a trail beyond the end has there %v", end)
	}
}

func TestStop_ReadsTheSameAfterARelease(t *testing.T) {
	turn := start(t, `
def play(memory):
    memory["rows"] = [[str(i), (i, [i << 70])] for i in range(3000)]
    count = lambda: len(memory["rows"])
    memory["rows"][1].append(count())
    return memory["rows"][1]`).Next(testSteps, noArgs)
	overwriter := start(t, "def play(memory):\n  return len([[i, 'x%d' % i, {}] for i in range(9000)])")
	second, _ := ParseExpr(`memory["rows"][count() - 2999]`)
	for _, index := range []uint64{2, atTheEnd} {
		stop := stopAt(t, turn, index)
		row, _, _ := stop.Eval(0, second)
		inner, locals := stop.Memory()[0].Children()[1].Children()[1], stop.Frames()[0].Locals
		show := func() string {
			return fmt.Sprint(showRows(row.Children()), showRows(inner.Children()[1].Children()), showRows(locals()), stop.Answer(), showFrames(stop))
		}
		want := show()
		stop.Release()
		answer(t, overwriter)
		if got := show(); got != want || stop.twin == nil {
			t.Errorf("got %s from the rerun %v, want %s", got, stop.twin, want)
		}
	}
}
