package solver

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"
)

func solveRecorded(b *testing.B, list []solved) (nodes uint64) {
	s := bookless(tableBytes)
	for _, want := range list {
		if got, _ := s.Score(b.Context(), mustParse(b, want.moves)); got != want.score {
			b.Fatalf("%s scores %d, want %d", want.moves, got, want.score)
		}
	}
	return s.searcher.nodes
}

func BenchmarkRecorded(b *testing.B) {
	list := readSolved(b)
	for b.Loop() {
		b.ReportMetric(float64(solveRecorded(b, list)), "nodes")
	}
}

// BenchmarkAgainstPons needs ARCADE_PEER_PONS, the c4solver binary of
// github.com/PascalPons/connect4. Neither side has a book.
func BenchmarkAgainstPons(b *testing.B) {
	peer := os.Getenv("ARCADE_PEER_PONS")
	if peer == "" {
		b.Skip("ARCADE_PEER_PONS is not set")
	}
	list := readSolved(b)
	var input, want strings.Builder
	for _, s := range list {
		fmt.Fprintln(&input, s.moves)
		fmt.Fprintln(&want, s.moves, s.score)
	}
	var ours, theirs time.Duration
	for b.Loop() {
		command := exec.Command(peer)
		command.Dir, command.Stdin = b.TempDir(), strings.NewReader(input.String()) // it looks for its book in Dir
		began := time.Now()
		output, err := command.Output()
		theirs += time.Since(began)
		if err != nil || string(output) != want.String() {
			b.Fatalf("the peer answered %q, %v", output, err)
		}
		began = time.Now()
		solveRecorded(b, list)
		ours += time.Since(began)
	}
	b.ReportMetric(ours.Seconds()/float64(b.N), "our-s")
	b.ReportMetric(theirs.Seconds()/float64(b.N), "peer-s")
	b.ReportMetric(theirs.Seconds()/ours.Seconds(), "x-peer")
}

// BenchmarkColumns measures the wait for all columns of a random opening, with
// the book and an empty table: until each has its outcome, and its score.
func BenchmarkColumns(b *testing.B) {
	bundledBook()
	for stones := range 17 {
		b.Run(fmt.Sprint("stones=", stones), func(b *testing.B) {
			random := rand.New(rand.NewPCG(7, uint64(stones)))
			var waits [2][]float64
			for b.Loop() {
				p, s, began := quietPosition(random, stones), New(), time.Now()
				for i, enough := range []func(Bounds) bool{decided, Bounds.Exact} {
					for column := range Columns {
						if next, err := p.Play(column); err == nil {
							_, _ = s.narrow(b.Context(), next, enough)
						}
					}
					waits[i] = append(waits[i], time.Since(began).Seconds()*1000)
				}
			}
			for i, name := range []string{"outcomes", "scores"} {
				slices.Sort(waits[i])
				b.ReportMetric(waits[i][b.N/2], name+"-median-ms")
				b.ReportMetric(waits[i][b.N-1], name+"-max-ms")
			}
		})
	}
}
