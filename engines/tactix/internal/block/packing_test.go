package block

import (
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/graph"
)

// blob grows a random connected shape.
func blob(random *rand.Rand, tokens int) *graph.Graph {
	cells := []graph.Point{{}}
	for len(cells) < tokens {
		p, step := cells[random.IntN(len(cells))], []graph.Point{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}}[random.IntN(4)]
		p = graph.Point{X: p.X + step.X, Y: p.Y + step.Y}
		if !slices.Contains(cells, p) {
			cells = append(cells, p)
		}
	}
	return graph.New(cells)
}

// flag makes a rectangle with a long pole, whose nimsums need more than five bits.
func flag() *graph.Graph {
	cells := rectangle(4, 2).Cells
	for x := range int32(34) {
		cells = append(cells, graph.Point{X: 4 + x})
	}
	return graph.New(cells)
}

func TestPackedBlocks_MatchThePlainRecursionThroughout(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	shapes := []*graph.Graph{flag(), flag(), flag(), limbs(random), limbs(random), rectangle(3, 6), rectangle(2, 9)}
	for i := range 20 {
		shapes = append(shapes, blob(random, 8+i/2))
	}
	largest := byte(0)
	for i, g := range shapes {
		newKernel := kernels()[i%len(kernels())]
		pool := &sync.Pool{New: func() any { return &scratch{kernel: newKernel()} }}
		s, known := &search{budget: budget.New(t.Context(), 1<<30, 0), pool: pool}, map[uint64]byte{}
		if err := s.solve(g, choosePlan(g, 1<<30, true), 2); err != nil {
			t.Fatal(err)
		}
		for sample := range 400 {
			var position, set uint64
			for number, token := range s.order {
				if random.IntN(3+sample/8) > 0 {
					position, set = position|1<<number, set|1<<token
				}
			}
			want := byComponents(g, known, set)
			if got := s.value(position>>s.lowTokens, int(position)&(s.size-1)); got != want {
				t.Fatalf("tokens %b of %v: got %d, want %d", set, g.Cells, got, want)
			}
			largest = max(largest, want)
		}
		s.free()
	}
	if largest < 32 {
		t.Errorf("the largest nimsum was %d, so no block was wide", largest)
	}
}

func TestPackedBlocks_MatchPlainOnesUnderMirrors(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, g := range []*graph.Graph{rectangle(5, 5), rectangle(4, 6), rectangle(3, 9)} {
		var both [2]*search
		for i := range both {
			p := choosePlan(g, 1<<30, false)
			p.packed = i == 1
			if len(p.symmetries) == 0 {
				t.Fatal("the plan for a rectangle uses no symmetry")
			}
			both[i] = &search{budget: budget.New(t.Context(), 1<<30, 0), pool: &scratches}
			if err := both[i].solve(g, p, 2); err != nil {
				t.Fatal(err)
			}
			defer both[i].free()
		}
		for range 20_000 {
			high, low := (random.Uint64()|random.Uint64())&both[0].high, random.IntN(both[0].size)
			if want, got := both[0].value(high, low), both[1].value(high, low); got != want {
				t.Fatalf("position %b, %b of %v: got %d, want %d", high, low, g.Cells, got, want)
			}
		}
	}
}

func TestSolve_PacksATableThatWouldNotFit(t *testing.T) {
	g := graph.New(rectangle(7, 4).Cells[1:])
	want, err := Solve(budget.New(t.Context(), 1<<30, 0), g, 2, nil)
	if err != nil {
		t.Fatal(err)
	}
	limits := budget.New(t.Context(), int64(choosePlan(g, 1<<30, false).bytes()/2), 0)
	plain := &search{budget: limits, pool: &scratches}
	err = plain.solve(g, choosePlan(g, float64(limits.Memory()), false), 2)
	plain.free()
	if !errors.Is(err, budget.ErrMemory) {
		t.Fatalf("with plain blocks the error is %v", err)
	}
	if got, err := Solve(limits, g, 2, nil); got != want || err != nil || limits.Held() != 0 {
		t.Errorf("got %d, %v, want %d; %d bytes are still held", got, err, want, limits.Held())
	}
}
