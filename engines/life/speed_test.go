//go:build unix

package life

import (
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"syscall"
	"testing"
	"time"

	"botarcade/engines/match"
)

// BenchmarkBesideGolly plays whole matches, with owners and coins kept, and reports how
// many times as fast they run as in the bgolly that ARCADE_PEER_BGOLLY names. Each side
// counts with its least CPU time, without loading.
func BenchmarkBesideGolly(b *testing.B) {
	for _, c := range []struct {
		pattern     string
		generations int
	}{{"soup35", 1000}, {"board5k", 5000}, {"glider", 102_400}} {
		b.Run(c.pattern, func(b *testing.B) {
			peer := os.Getenv("ARCADE_PEER_BGOLLY")
			if peer == "" {
				b.Skip("ARCADE_PEER_BGOLLY names no binary")
			}
			setup := withFile(b, PatternSlot, c.pattern+".rle")
			setup.Options = match.Options{GenerationsOption: strconv.Itoa(c.generations)}
			ours, theirs, loading := time.Hour, time.Hour, time.Hour
			for b.Loop() {
				ours = min(ours, timeMatch(b, setup))
				theirs = min(theirs, timeGolly(b, peer, c.pattern, c.generations))
				loading = min(loading, timeGolly(b, peer, c.pattern, 0))
			}
			theirs -= loading
			b.ReportMetric(float64(c.generations)/ours.Seconds(), "gen/s")
			b.ReportMetric(float64(c.generations)/theirs.Seconds(), "golly-gen/s")
			b.ReportMetric(theirs.Seconds()/ours.Seconds(), "x-golly")
		})
	}
}

func timeMatch(b *testing.B, setup match.Setup) time.Duration {
	m, err := match.New(Game(), setup)
	if err != nil {
		b.Fatal(err)
	}
	defer m.Close()
	began := cpuTime(b)
	if err := m.Run(b.Context()); err != nil {
		b.Fatal(err)
	}
	return cpuTime(b) - began
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func timeGolly(b *testing.B, peer, pattern string, generations int) time.Duration {
	command := exec.Command(peer, "-q", "-q", "-a", "QuickLife", "-m", strconv.Itoa(generations), "testdata/"+pattern+".rle")
	if output, err := command.CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	return command.ProcessState.UserTime() + command.ProcessState.SystemTime()
}

// BenchmarkBots plays matches of 1,000 generations between bundled bots.
func BenchmarkBots(b *testing.B) {
	game := Game()
	for _, players := range []int{2, MaxPlayers} {
		b.Run(fmt.Sprint("players=", players), func(b *testing.B) {
			setup, bots := match.Setup{Options: match.Options{GenerationsOption: "1000"}}, game.Slots[0].Builtins()
			for seat := range players {
				setup.Parts = append(setup.Parts, game.Load(seat, match.BuiltinPrefix+bots[seat%len(bots)]).Part)
			}
			var spent time.Duration
			for b.Loop() {
				spent += timeMatch(b, setup)
			}
			b.ReportMetric(float64(1000*b.N)/spent.Seconds(), "gen/s")
		})
	}
}

func BenchmarkClone(b *testing.B) {
	s := startWith(b, withFile(b, PatternSlot, "soup35.rle"))
	for b.Loop() {
		s.Clone()
	}
}
