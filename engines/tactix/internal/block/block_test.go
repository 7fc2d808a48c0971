package block

import (
	"bytes"
	"math/rand/v2"
	"sync"
	"testing"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/shapetest"
)

func solveWith(t *testing.T, p *Plan, workers int, pool *sync.Pool) (int, error) {
	s := &search{budget: budget.New(t.Context(), 1<<30, 0), pool: pool}
	defer s.free()
	if err := s.solve(p, workers); err != nil {
		return 0, err
	}
	return int(s.value(s.High, s.size-1)), nil
}

func TestKernels_FillRandomBlocksAlike(t *testing.T) {
	all, portable := kernels()[1:], newPortableKernel()
	if len(all) == 0 {
		t.Skip("this CPU has only the portable kernel")
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		size, top := 1<<(minLow+random.IntN(maxLow-minLow+1)), 1<<(2+random.IntN(5))
		sparse := func() int { return random.IntN(size) & random.IntN(size) & random.IntN(size) }
		inner := []int{0b0011, 0b1100}[random.IntN(2) : 1+random.IntN(2)]
		for range 20 {
			inner = append(inner, sparse()|groupSize<<random.IntN(4))
		}
		tables := newKernelTables(size, inner)
		steps := make([]step, random.IntN(5*top))
		for i := range steps {
			// Values stay below 64, as they do in a shape of 64 tokens.
			xor, source := random.IntN(top), make([]byte, margin+size)
			for j := range source {
				source[j] = byte(random.IntN(min(top, 44)) ^ xor)
			}
			steps[i] = newStep(sparse() * random.IntN(2))
			steps[i].source, steps[i].xor = &source[margin], uint32(xor)
		}
		got, want := make([]byte, size), make([]byte, size)
		portable.fill(want, steps, &tables)
		for _, newKernel := range all {
			k := newKernel()
			k.fill(got, steps, &tables)
			if !bytes.Equal(got, want) {
				t.Fatalf("%T differs:\n%v\n%v", k, got, want)
			}
		}
	}
}

func TestSolve_SameWithEitherKernelAndAnyNumberOfWorkers(t *testing.T) {
	for _, test := range []struct {
		width, height int32
		want          int
	}{{3, 7, 12}, {2, 11, 2}, {5, 5, 7}} {
		g := shapetest.Rectangle(test.width, test.height)
		for workers, newKernel := range map[int]func() kernel{1: newFastestKernel, 2: newPortableKernel, 8: newFastestKernel} {
			p := NewPlan(g, 1<<30)
			if len(p.symmetries) == 0 && test.width == 5 {
				t.Fatal("the plan for a square uses no symmetry")
			}
			pool := &sync.Pool{New: func() any { return &scratch{kernel: newKernel()} }}
			if got, err := solveWith(t, p, workers, pool); got != test.want || err != nil {
				t.Errorf("%dx%d with %d workers: got %d, %v, want %d", test.width, test.height, workers, got, err, test.want)
			}
		}
	}
}

func TestSolve_GrowsATableThatWasPlannedTooSmall(t *testing.T) {
	g := shapetest.Rectangle(5, 5)
	p := NewPlan(g, 1<<30)
	p.sum = 1
	if got, err := solveWith(t, p, 2, &scratches); got != 7 || err != nil {
		t.Errorf("got %d, %v", got, err)
	}
}
