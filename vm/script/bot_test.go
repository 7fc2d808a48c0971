package script

import (
	"testing"

	"go.starlark.net/starlark"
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
