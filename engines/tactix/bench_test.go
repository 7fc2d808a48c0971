package tactix

import (
	"bytes"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
	"time"
)

// BenchmarkSolve solves every vector from its bytes, the slowest included.
func BenchmarkSolve(b *testing.B) {
	for _, v := range vectors(b) {
		b.Run(v.file, func(b *testing.B) {
			data := v.data(b)
			for b.Loop() {
				board, err := ParsePBM(v.file, data)
				if err != nil {
					b.Fatal(err)
				}
				if got := mustSolve(b, new(Solver), board); got != v.nimsum {
					b.Fatalf("got %d, want %d", got, v.nimsum)
				}
			}
		})
	}
}

// BenchmarkBesideBaseline runs "arcade solve tactix" and the solver that
// ARCADE_PEER_TACTIX names as whole processes, on each board that the peer can finish.
func BenchmarkBesideBaseline(b *testing.B) {
	peer := os.Getenv("ARCADE_PEER_TACTIX")
	if peer == "" {
		b.Skip("set ARCADE_PEER_TACTIX to a program that reads a PBM and prints its nimsum")
	}
	arcade := filepath.Join(b.TempDir(), "arcade.exe")
	if output, err := exec.Command("go", "build", "-o", arcade, "botarcade/app/arcade").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	for b.Loop() {
		var logWall, logCPU, slow, lag, startUp float64
		for i, v := range vectors(b) {
			if math.IsInf(v.baseline, 1) {
				continue
			}
			ours, oursCPU := v.timeProcess(b, arcade, "solve", "tactix")
			theirs, theirsCPU := v.timeProcess(b, peer)
			if i == 0 {
				startUp = ours // the first board is empty
			}
			lag = max(lag, ours-theirs)
			if v.baseline >= 1 {
				b.Logf("%-30s %7.3f s against %6.2f s: %5.0fx, in CPU time %5.0fx", v.file, ours, theirs, theirs/ours, theirsCPU/oursCPU)
				logWall, logCPU, slow = logWall+math.Log(theirs/ours), logCPU+math.Log(theirsCPU/oursCPU), slow+1
			}
		}
		b.ReportMetric(math.Exp(logWall/slow), "x-baseline")
		b.ReportMetric(math.Exp(logCPU/slow), "x-baseline-cpu")
		b.ReportMetric(1000*lag, "worst-lag-ms")
		b.ReportMetric(1000*startUp, "start-up-ms")
	}
}

// timeProcess returns the least wall and CPU seconds of up to five runs; a slow program gets one.
func (v vector) timeProcess(b *testing.B, program string, args ...string) (wall, cpu float64) {
	data := v.data(b)
	wall, cpu = math.Inf(1), math.Inf(1)
	for runs, began := 0, time.Now(); runs < 5 && time.Since(began) < time.Second; runs++ {
		command := exec.Command(program, args...)
		command.Stdin = bytes.NewReader(data)
		start := time.Now()
		output, err := command.Output()
		wall = min(wall, time.Since(start).Seconds())
		if err != nil || string(output) != strconv.Itoa(v.nimsum)+"\n" {
			b.Fatalf("%s on %s: %q, %v", program, v.file, output, err)
		}
		cpu = min(cpu, (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds())
	}
	return wall, cpu
}
