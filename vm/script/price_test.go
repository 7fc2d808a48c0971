package script

import (
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"strings"
	"testing"

	"go.starlark.net/starlark"
)

// priceDialect has the kinds of builtin that games have. note hands the running thread to the test.
func priceDialect(noted **starlark.Thread) Dialect {
	pair := starlark.Tuple{starlark.MakeInt(1), starlark.MakeInt(2)}
	builtin := func(name string, run func(*starlark.Thread, starlark.Tuple) (starlark.Value, error)) *starlark.Builtin {
		return starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
			return run(thread, args)
		})
	}
	return Dialect{Entry: "play", Builtins: starlark.StringDict{
		"GRID": starlark.Tuple{pair, pair, starlark.Tuple{starlark.MakeInt64(1 << 40), starlark.MakeInt(-3)}},
		"ROW":  starlark.Tuple{starlark.MakeInt(4), starlark.MakeInt(0), starlark.MakeInt(7), starlark.MakeInt(2)},
		"note": builtin("note", func(thread *starlark.Thread, _ starlark.Tuple) (starlark.Value, error) {
			*noted = thread
			return starlark.None, nil
		}),
		"moves": builtin("moves", func(thread *starlark.Thread, args starlark.Tuple) (starlark.Value, error) {
			return starlark.NewList([]starlark.Value{pair, starlark.MakeInt(len(args))}), Charge(thread, 5, 300)
		}),
		"same": builtin("same", func(_ *starlark.Thread, args starlark.Tuple) (starlark.Value, error) { return args[0], nil }),
	}}
}

// allocatedBy finds out what a finished turn has allocated, by taking all that is left.
func allocatedBy(thread *starlark.Thread) int {
	allocated := 64 << 20
	for bytes := allocated; bytes > 0; bytes /= 2 {
		if err := Charge(thread, 0, bytes); err == nil || !strings.Contains(err.Error(), "out of memory") {
			allocated -= bytes
		}
	}
	return allocated
}

// priceOf plays two turns of a body. For each it gives the steps, the bytes allocated,
// the bytes kept and the outcome, and then a checksum of where smaller budgets run out.
func priceOf(t *testing.T, prelude, body string, options Options) string {
	var thread *starlark.Thread
	source := prelude + "def play(memory):\n    note()\n    " + strings.ReplaceAll(body, " ¶ ", "\n    ") + "\n"
	program, diagnostics := CompileWith("bot.star", []byte(source), priceDialect(&thread), options)
	if program == nil {
		t.Fatalf("%s: %v", body, diagnostics)
	}
	bot := program.Start(1, 0)
	var turns []string
	details := crc32.NewIEEE()
	for range 2 {
		before := bot.Clone()
		value, err := bot.Turn(t.Context(), testSteps)
		failure, failed := errors.AsType[*Failure](err)
		outcome, allocated := "", 0
		if failed {
			outcome = failure.Error()
		} else {
			outcome = Describe(value)
		}
		if !failed || failure.Cause == Crashed {
			allocated = allocatedBy(thread)
		}
		turns = append(turns, fmt.Sprintf("%d %d %d %s", bot.Steps(), allocated, bot.Bytes(), outcome))
		_, _ = fmt.Fprintln(details, bot.AnsweredAt(), bot.Prints(), bot.Report().Backtrace)
		if failed {
			break
		}
		for _, budget := range []uint64{bot.Steps() * 3 / 7, bot.Steps() * 2 / 3, bot.Steps() * 9 / 10, bot.Steps() - 1} {
			_, err := before.Clone().Turn(t.Context(), budget)
			_, _ = fmt.Fprintln(details, err)
		}
	}
	return fmt.Sprintf("%s\t%08x", strings.Join(turns, "\t"), details.Sum32())
}

// Replays depend on every one of these numbers, so the table is never written again.
func TestBot_PricesAreThoseOfVersion1(t *testing.T) {
	checkPrices(t, "testdata/prices.tsv", Options{Version1: true})
}

// The table was recorded from the general paths alone, before these operations had fast ones.
func TestBot_FastPathsCostWhatTheGeneralOnesDo(t *testing.T) {
	checkPrices(t, "testdata/prices_general.tsv", Options{})
}

func checkPrices(t *testing.T, path string, options Options) {
	prelude, err := os.ReadFile("testdata/prices.star")
	if err != nil {
		t.Fatal(err)
	}
	table, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for row := range strings.Lines(strings.ReplaceAll(string(table), "\r", "")) {
		body, want, _ := strings.Cut(strings.TrimSuffix(row, "\n"), "\t")
		if got := priceOf(t, string(prelude), body, options); got != want {
			t.Errorf("%s\n got %s\nwant %s", body, got, want)
		}
	}
}
