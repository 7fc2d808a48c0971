//go:build unix

package script

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"
)

const boardSide = 30

// workloadDialect offers an object like those of the games.
func workloadDialect() Dialect {
	rows := make(starlark.Tuple, boardSide)
	for y := range rows {
		row := make(starlark.Tuple, boardSide)
		for x := range row {
			row[x] = starlark.MakeInt(x * y % 5)
		}
		rows[y] = row
	}
	has := starlark.NewBuiltin("has", func(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
		x, xErr := starlark.AsInt32(args[0])
		y, yErr := starlark.AsInt32(args[1])
		return starlark.Bool(x < boardSide && x*y%5 > 1), errors.Join(xErr, yErr)
	})
	side := starlark.MakeInt(boardSide)
	board := &starlarkstruct.Module{Name: "board", Members: starlark.StringDict{"width": side, "height": side, "rows": rows, "has": has}}
	return Dialect{Entry: "play", Builtins: starlark.StringDict{"board": board}}
}

// pythonRunner prints the answer of a workload, and the CPU seconds of so many runs.
const pythonRunner = `
import sys, time
class Board:
    def __init__(self):
        self.width = self.height = 30
        self.rows = tuple(tuple(x * y % 5 for x in range(30)) for y in range(30))
    def has(self, x, y):
        return x < 30 and x * y % 5 > 1
names = {"board": Board()}
exec(open(sys.argv[1]).read(), names)
answer = names["work"]()
start = time.process_time()
for _ in range(int(sys.argv[2])):
    names["work"]()
print(answer, time.process_time() - start)
`

func workloads(t testing.TB) []string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(cmp.Or(os.Getenv("ARCADE_WORKLOADS"), "testdata/workloads"), "*.star"))
	if len(paths) == 0 {
		t.Fatal("there are no workloads")
	}
	return paths
}

func startWorkload(t testing.TB, path, body string) *Bot {
	t.Helper()
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	program, diagnostics := Compile(path, append(source, "\ndef play(memory):\n    "+body...), workloadDialect())
	if program == nil {
		t.Fatal(diagnostics)
	}
	return program.Start(1, 0)
}

// BenchmarkWorkloads runs each file's function work. If ARCADE_PYTHON names an
// interpreter, it reports how many times as fast as that one this one is, by CPU
// time with the garbage collector's included.
func BenchmarkWorkloads(b *testing.B) {
	var logs []float64
	for _, path := range workloads(b) {
		b.Run(strings.TrimSuffix(filepath.Base(path), ".star"), func(b *testing.B) {
			bot := startWorkload(b, path, "return work()")
			var answer starlark.Value
			runtime.GC()
			start := cpuTime(b)
			for b.Loop() {
				var err error
				if answer, err = bot.Turn(b.Context(), math.MaxUint32); err != nil {
					b.Fatal(err)
				}
			}
			ours := (cpuTime(b) - start).Seconds()
			b.ReportMetric(1e3*ours/float64(b.N), "cpu-ms/op")
			b.ReportMetric(1e9*ours/float64(b.N)/float64(bot.Steps()), "cpu-ns/step")
			if python := os.Getenv("ARCADE_PYTHON"); python != "" {
				ratio := timePython(b, python, path, answer).Seconds() / ours
				b.ReportMetric(ratio, "x-python")
				logs = append(logs, math.Log(ratio))
			}
		})
	}
	if len(logs) > 0 {
		mean := 0.0
		for _, log := range logs {
			mean += log / float64(len(logs))
		}
		fmt.Printf("geometric mean: %.2f x-python\n", math.Exp(mean))
	}
}

func timePython(b *testing.B, python, path string, want starlark.Value) time.Duration {
	output, err := exec.CommandContext(b.Context(), python, "-c", pythonRunner, path, fmt.Sprint(b.N)).CombinedOutput()
	var answer string
	var seconds float64
	if _, scanErr := fmt.Sscan(string(output), &answer, &seconds); err != nil || scanErr != nil || answer != want.String() {
		b.Fatalf("Python gives %s (%v), want the answer %v", output, err, want)
	}
	return time.Duration(seconds * float64(time.Second))
}

// cpuTime is what the process has used, which unlike the clock does not depend on other processes.
func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkStepBack records the trail to the last statement of a turn that runs
// a workload over and over until it has used the largest budget of any game.
func BenchmarkStepBack(b *testing.B) {
	const budget = 13_200_000
	for _, path := range workloads(b) {
		b.Run(strings.TrimSuffix(filepath.Base(path), ".star"), func(b *testing.B) {
			turn := startWorkload(b, path, "while True: work()").Next(budget, noArgs)
			end := stopAt(b, turn, atTheEnd)
			end.Release()
			start := cpuTime(b)
			for b.Loop() {
				trail, err := turn.Trail(b.Context(), end.Progress().Steps-1)
				if err != nil {
					b.Fatal(err)
				}
				trail.Release()
			}
			b.ReportMetric(1e3*(cpuTime(b)-start).Seconds()/float64(b.N), "cpu-ms/op")
		})
	}
}
