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
			advance(b, s, 1)
			if first || s.manMove != noDirection {
				instructions += s.controller.cpu.Progress().Steps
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

// BenchmarkStep measures all but the AI's own work: the ghosts, the rules, and
// handing over the world to an AI that walks at random.
func BenchmarkStep(b *testing.B) {
	for _, board := range []string{"arcade", "megalopolis"} {
		b.Run(board, func(b *testing.B) {
			setup := bundledSetup(b, vectorPath("lcg.gcc"), "builtin:"+board)
			s := advance(b, startState(b, setup), 1)
			b.ReportAllocs()
			for b.Loop() {
				s.lives, s.outcome = startingLives, ""
				if err := s.Advance(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkClone takes a step between clones, as the window does.
func BenchmarkClone(b *testing.B) {
	s := advance(b, startState(b, bundledSetup(b, "builtin:forager", "builtin:megalopolis")), 1)
	for b.Loop() {
		b.StopTimer()
		s.lives, s.outcome = startingLives, ""
		advance(b, s, 1)
		b.StartTimer()
		s.clone()
	}
	b.ReportMetric(float64(s.clone().Bytes()>>10), "held-KiB")
}
