package connect4

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"botarcade/engines/match"
	"botarcade/vm/tinyvm"
)

func (s *State) instructions() uint64 { return s.seats[0].total + s.seats[1].total }

// BenchmarkSieve plays sieve.asm against itself: 1.6 billion instructions.
//
// ARCADE_PEER_TINYVM may name a program that plays one game on the original VM.
// It takes two segment files and a budget, and prints both instruction counts.
func BenchmarkSieve(b *testing.B) {
	const budget, counts = "100000000", "832744207 749469770"
	setup := setupOf(b, match.Options{budgetKey: budget}, testBot("sieve.asm"), testBot("sieve.asm"))
	var end *State
	for b.Loop() {
		end = playOut(b, setup)
	}
	if got := fmt.Sprint(end.seats[0].total, end.seats[1].total); got != counts {
		b.Fatalf("counted %s instructions, want %s", got, counts)
	}
	ours := b.Elapsed().Seconds() / float64(b.N)
	b.ReportMetric(float64(end.instructions())/ours/1e6, "Minstr/s")

	peer := os.Getenv("ARCADE_PEER_TINYVM")
	if peer == "" {
		return
	}
	segment := filepath.Join(b.TempDir(), "sieve.segment")
	if err := os.WriteFile(segment, setup.Parts[0].(*bot).program.Segment(), 0o600); err != nil {
		b.Fatal(err)
	}
	began := time.Now()
	output, err := exec.CommandContext(b.Context(), peer, segment, segment, budget).Output()
	theirs := time.Since(began).Seconds()
	if err != nil || strings.TrimSpace(string(output)) != counts {
		b.Fatalf("the peer printed %q, want %s: %v", output, counts, err)
	}
	b.ReportMetric(float64(end.instructions())/theirs/1e6, "peer-Minstr/s")
	b.ReportMetric(theirs/ours, "x-peer")
}

// BenchmarkShortGame compares whole games, from Start to Result, with as many
// instructions of the same bot inside one endless turn.
func BenchmarkShortGame(b *testing.B) {
	for _, second := range []string{"digest_a.asm", "digest_b.asm"} {
		b.Run(second, func(b *testing.B) {
			setup := setupOf(b, nil, testBot("digest_a.asm"), testBot(second))
			instructions := playOut(b, setup).instructions()
			cpu := endlessTurn(b, setup)
			// The two alternate, so that a busy machine slows both alike.
			const batch = 500
			var games, bare time.Duration
			for b.Loop() {
				began := time.Now()
				for range batch {
					playOut(b, setup)
				}
				between := time.Now()
				cpu.Run(batch * instructions)
				games, bare = games+between.Sub(began), bare+time.Since(between)
			}
			if got, want := cpu.Progress().Steps, uint64(b.N)*batch*instructions; got != want {
				b.Fatalf("the endless turn took %d steps, want %d", got, want)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(instructions), "instr/game")
			b.ReportMetric(float64(games)/float64(b.N*batch), "ns/game")
			b.ReportMetric(float64(games)/float64(bare), "x-instructions")
		})
	}
}

// endlessTurn has the first bot choose its opening move over and over.
func endlessTurn(b *testing.B, setup match.Setup) *tinyvm.CPU {
	source := strings.Replace(string(setup.Parts[0].Source().Data), "\nyield\n", "\nlw r1, 7\nlw r2, 6\n", 1)
	program, diagnostics := tinyvm.Assemble("endless.asm", []byte(source), tinyvm.RefuseStaleHash)
	if program == nil {
		b.Fatal(diagnostics)
	}
	cpu := tinyvm.New(program, 0)
	cpu.BeginTurn(1<<62, noColumn, 7, 6)
	return cpu
}

func BenchmarkDefaultGame(b *testing.B) {
	setup := setupOf(b, nil)
	var instructions uint64
	for b.Loop() {
		setup.Seed++
		instructions += playOut(b, setup).instructions()
	}
	b.ReportMetric(float64(instructions)/b.Elapsed().Seconds()/1e6, "Minstr/s")
}

func BenchmarkClone(b *testing.B) {
	end := playOut(b, setupOf(b, nil))
	b.ReportAllocs()
	for b.Loop() {
		end.Clone()
	}
}
