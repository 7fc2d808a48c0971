package lambdaman

import (
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

// BenchmarkContestWinner plays the winning entry of 2014 on world-classic against
// the three ghosts of the specification. ARCADE_PEER_LAMBDAMAN_SIM may name a
// build of fast/sim.c from github.com/MarcdeFalco/icfp14, to time beside it.
func BenchmarkContestWinner(b *testing.B) {
	needEntries(b)
	const board, ai, ghosts = "world-classic.txt", "pbl64k/icfpc2014:solution/lambdaman.gcc", "miner.ghc,flipper.ghc,fickle.ghc"
	var instructions uint64
	for b.Loop() {
		s := startState(b, vectorSetup(b, simulatorRules, board, ai, ghosts))
		for first := true; s.outcome == ""; first = false {
			if advance(b, s, 1); first || s.manMove != noDirection {
				instructions += s.pilot.cpu.Progress().Steps
			}
		}
		if s.score != 17100 {
			b.Fatal(s.Status())
		}
	}
	ours := b.Elapsed().Seconds() / float64(b.N)
	b.ReportMetric(float64(instructions)/1e6/b.Elapsed().Seconds(), "Minstr/s")

	peer := os.Getenv("ARCADE_PEER_LAMBDAMAN_SIM")
	if peer == "" {
		return
	}
	command := exec.Command(peer, vectorPath(board), vectorPath(ai))
	for ghost := range strings.SplitSeq(ghosts, ",") {
		command.Args = append(command.Args, vectorPath(ghost))
	}
	began := time.Now()
	output, err := command.Output()
	if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(time.Since(began).Seconds()/ours, "x-peer")
	b.Logf("the peer ends with: %s", output[max(0, len(output)-100):])
}
