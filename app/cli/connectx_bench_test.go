package cli

import (
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"
)

// evaluate prints the seconds that Kaggle's own function takes, with its import left out.
const evaluate = `
import sys, time
from kaggle_environments import evaluate
began = time.perf_counter()
rewards = evaluate("connectx", sys.argv[2:], num_episodes=int(sys.argv[1]))
assert all(None not in pair for pair in rewards), rewards
print("\n", time.perf_counter() - began, end="")`

// BenchmarkConnectX compares a whole tournament on one worker with Kaggle's evaluate().
// ARCADE_PEER_KAGGLE names a Python that has kaggle-environments, and both sides run under it.
func BenchmarkConnectX(b *testing.B) {
	python := os.Getenv("ARCADE_PEER_KAGGLE")
	if python == "" {
		b.Skip("ARCADE_PEER_KAGGLE is not set")
	}
	const games = 200
	const folder = "../../engines/connect4/testdata/connectx/"
	count, red, yellow := strconv.Itoa(games), folder+"counter.py", folder+"odd_name.py"
	var ours, theirs float64
	for b.Loop() {
		var complaints transcript
		began := time.Now()
		args := []string{"tournament", "connect4", red, yellow, "--games", count, "--workers", "1", "--python", python}
		if status := Run(b.Context(), args, strings.NewReader(""), io.Discard, &complaints); status != 0 || strings.Contains(complaints.String(), "fail") {
			b.Fatalf("exit %d: %s", status, &complaints)
		}
		ours += time.Since(began).Seconds()

		output, err := exec.Command(python, "-c", evaluate, count, red, yellow).Output()
		if err != nil {
			b.Fatal(err)
		}
		words := strings.Fields(string(output))
		seconds, err := strconv.ParseFloat(words[len(words)-1], 64)
		if err != nil {
			b.Fatal(err)
		}
		theirs += seconds
	}
	b.ReportMetric(float64(b.N*games)/ours, "games/s")
	b.ReportMetric(float64(b.N*games)/theirs, "kaggle-games/s")
	b.ReportMetric(theirs/ours, "x-kaggle")
}
