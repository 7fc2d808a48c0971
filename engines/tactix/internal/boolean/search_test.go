package boolean

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/graph"
	"botarcade/engines/tactix/internal/shapetest"
)

// blob grows a random connected shape, which a half turn keeps if turned is set.
func blob(random *rand.Rand, tokens int, turned bool) *graph.Graph {
	if !turned {
		return shapetest.Blob(random, tokens)
	}
	centre := random.Int32N(2)
	return shapetest.Blob(random, tokens, func(p graph.Point) graph.Point { return graph.Point{X: centre - p.X, Y: -p.Y} })
}

// plainRecursion returns the nimsum of every subset by the game's definition, and the moves.
func plainRecursion(g *graph.Graph) (nimsums []uint8, moves []int) {
	for first := range int32(len(g.Cells)) {
		for direction := graph.Right; direction <= graph.Down; direction++ {
			for last := first; last != graph.None; last = g.Links[last][direction] {
				moves = append(moves, int(shapetest.Run(g, first, last)))
			}
		}
	}
	nimsums = make([]uint8, 1<<len(g.Cells))
	for set := range nimsums {
		var seen uint64
		for _, taken := range moves {
			if set&taken == taken {
				seen |= 1 << nimsums[set^taken]
			}
		}
		nimsums[set] = uint8(bits.TrailingZeros64(^seen))
	}
	return nimsums, moves
}

// With one byte no table fits, with 64 KiB tables are evicted, and with 1 GiB all are kept.
func TestSearch_MatchesThePlainRecursion(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	for i := range 45 {
		g := blob(random, 9+i%8, i%4 == 0)
		nimsums, moves := plainRecursion(g)
		all, limits := len(nimsums)-1, budget.New(t.Context(), []int64{1, 64 << 10, 1 << 30}[i%3], 0)
		s := New(limits, g, 2)
		for _, target := range random.Perm(len(g.Cells) + 2) {
			exists := slices.ContainsFunc(moves, func(taken int) bool { return int(nimsums[all^taken]) == target })
			first, last, err := s.MoveTo(target)
			if err != nil || exists != (first != graph.None) {
				t.Fatalf("%v to %d: got %d-%d, %v; a move exists: %v", g.Cells, target, first, last, err, exists)
			}
			if exists && int(nimsums[all^int(shapetest.Run(g, first, last))]) != target {
				t.Fatalf("%v: %d-%d does not leave %d", g.Cells, first, last, target)
			}
		}
		if got, err := s.Nimsum(len(g.Cells)); got != int(nimsums[all]) || err != nil {
			t.Fatalf("%v: got %d, %v, want %d", g.Cells, got, err, nimsums[all])
		}
		s.Close()
		if limits.Held() != 0 {
			t.Fatalf("%d bytes are still held", limits.Held())
		}
	}
}

func TestSymmetry_AgreesWithTheNimsums(t *testing.T) {
	g := blob(rand.New(rand.NewPCG(4, 2)), 16, true)
	nimsums, _ := plainRecursion(g)
	s, counts := newShape(g), map[halfTurn]int{}
	for set, nimsum := range nimsums {
		kind := s.symmetry(uint64(set))
		counts[kind]++
		if kind != changed && (kind == balanced) != (nimsum == 0) {
			t.Fatalf("tokens %b of %v have nimsum %d and symmetry %d", set, g.Cells, nimsum, kind)
		}
	}
	if counts[balanced] < 100 || counts[centred] < 100 {
		t.Errorf("too few symmetric positions: %v", counts)
	}
}

func TestSearch_StopsWithItsBudget(t *testing.T) {
	g := blob(rand.New(rand.NewPCG(4, 3)), 44, false)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for want, limits := range map[error]*budget.Budget{
		budget.ErrEffort: budget.New(t.Context(), 1<<30, 1e7),
		context.Canceled: budget.New(cancelled, 1<<30, 0),
	} {
		s := New(limits, g, 2)
		_, err := s.Nimsum(len(g.Cells))
		s.Close()
		if !errors.Is(err, want) || limits.Held() != 0 {
			t.Errorf("the error is %v, want %v; %d bytes are still held", err, want, limits.Held())
		}
	}
}
