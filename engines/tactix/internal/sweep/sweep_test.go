package sweep

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"botarcade/engines/tactix/internal/block"
	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/graph"
	"botarcade/engines/tactix/internal/region"
	"botarcade/engines/tactix/internal/shapetest"
)

const ample = 1 << 30

var symmetries = [][]func(graph.Point) graph.Point{
	nil,
	{func(p graph.Point) graph.Point { return graph.Point{X: -p.X, Y: p.Y} }},
	{func(p graph.Point) graph.Point { return graph.Point{X: p.X, Y: 1 - p.Y} }},
	{func(p graph.Point) graph.Point { return graph.Point{X: p.Y, Y: p.X} }},
	{func(p graph.Point) graph.Point { return graph.Point{X: -p.Y, Y: p.X} }},
}

// anyPlan picks a region at random, since a poor one must give the same answers, and a symmetric one if it can.
func anyPlan(random *rand.Rand, g *graph.Graph) *Plan {
	p := newPlanner(g)
	most := slices.MaxFunc(p.plans, func(a, b *Plan) int { return len(a.symmetries) - len(b.symmetries) })
	p.plans = slices.DeleteFunc(p.plans, func(q *Plan) bool { return len(q.symmetries) < len(most.symmetries) })
	p.plans = []*Plan{p.plans[random.IntN(len(p.plans))]}
	plan := p.race(ample)
	plan.kernel = kernels()[random.IntN(len(kernels()))]
	return plan
}

// compareThroughout looks at positions of all sizes, as a wrong value deep in a table seldom changes the top.
func compareThroughout(t *testing.T, random *rand.Rand, p *Plan, want func(uint64) int) (largest int) {
	t.Helper()
	limits := budget.New(t.Context(), ample, 0)
	table, err := p.Tabulate(limits, 2)
	if err != nil {
		t.Fatal(err)
	}
	for sample := range 400 {
		var set uint64
		for token := range p.graph.Cells {
			if random.IntN(3+sample/8) > 0 {
				set |= 1 << token
			}
		}
		got := table.Value(set)
		if got != want(set) {
			t.Fatalf("%T, low tokens %b: tokens %b of %v give %d, want %d", p.kernel, p.low, set, p.graph.Cells, got, want(set))
		}
		largest = max(largest, got)
	}
	table.Close()
	if limits.Held() != 0 {
		t.Fatalf("%d bytes are still held", limits.Held())
	}
	return largest
}

func TestTabulate_MatchesThePlainRecursion(t *testing.T) {
	random, mirrored := rand.New(rand.NewPCG(6, 1)), map[int]bool{}
	shapes := []*graph.Graph{shapetest.Limbs(random), shapetest.Limbs(random), shapetest.Draw("##### #...# #.#.# #.### ###..")}
	for i := range 30 {
		shapes = append(shapes, shapetest.Blob(random, 10+i/4, symmetries[i%len(symmetries)]...))
	}
	for _, g := range shapes {
		p := anyPlan(random, g)
		compareThroughout(t, random, p, shapetest.Recursion(g))
		mirrored[len(p.symmetries)] = true
	}
	if !mirrored[0] || !mirrored[1] || !mirrored[3] {
		t.Errorf("the numbers of mirrors were %v", mirrored)
	}
}

func TestTabulate_ReachesValuesBeyondTheFirstWindow(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 2))
	for _, pole := range []int{40, 59} {
		g := shapetest.Draw(strings.Repeat("#", pole) + " ####")
		want := shapetest.Recursion(g)
		for _, k := range kernels() {
			p := anyPlan(random, g)
			p.kernel = k
			if largest := compareThroughout(t, random, p, want); largest < pole-5 {
				t.Errorf("the largest nimsum was %d", largest)
			}
		}
	}
}

// Hundreds of a row's moves run right through the region, and so share one link.
func TestWorker_LosesNoMoveOfALongLine(t *testing.T) {
	g := shapetest.Draw(strings.Repeat("#", 58) + " #" + strings.Repeat(".", 26) + "##" + strings.Repeat(".", 27) + "##")
	p := &planner{Finder: region.NewFinder(g), graph: g, proposed: map[uint64]bool{}}
	p.propose((1<<7-1)<<25 | 3<<59)
	table, err := p.race(ample).sweep(budget.New(t.Context(), ample, 0), 1, true)
	if err != nil {
		t.Fatal(err)
	}
	defer table.Close()
	w := table.newWorker(portableKernel{}, 1<<table.LowTokens)
	w.listChildren(0, table.High)
	w.sortChildren(0, table.layoutOf(table.High))
	// Every panel has one lane, so there must be one for each cut that leaves the columns.
	if placed := w.starts[1] + w.inUse; placed != len(table.Cuts) {
		t.Errorf("%d of %d cuts were placed", placed, len(table.Cuts))
	}
}

func TestSolve_MatchesBlocksOnEveryMoveWhileItReusesMemory(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 3))
	shapes := []*graph.Graph{shapetest.Rectangle(5, 5), shapetest.Rectangle(9, 3), shapetest.Limbs(random)}
	for i := range 6 {
		shapes = append(shapes, shapetest.Blob(random, 24, symmetries[i%len(symmetries)]...))
	}
	for i, g := range shapes {
		limits := budget.New(t.Context(), ample, 0)
		blocks, err := block.NewPlan(g, ample).Tabulate(limits, 1)
		if err != nil {
			t.Fatal(err)
		}
		p, all, moves := NewPlan(g, ample), uint64(1)<<len(g.Cells)-1, 0
		p.rowSum *= 1000 // which makes it weigh the tokens, and take more workers
		got, err := p.Solve(limits, 1+i%3, func(first, last int32, value int) {
			moves++
			if want := blocks.Value(all &^ shapetest.Run(g, first, last)); value != want {
				t.Errorf("%v: the move %d-%d leaves %d, want %d", g.Cells, first, last, value, want)
			}
		})
		if want := blocks.Value(all); got != want || err != nil || moves <= len(g.Cells) {
			t.Errorf("%v: got %d, %v after %d moves, want %d", g.Cells, got, err, moves, want)
		}
		blocks.Close()
	}
}

func TestOrder_KeepsARowExactlyUntilItsLastParent(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 4))
	for range 10 {
		r := newRules(anyPlan(random, shapetest.Blob(random, 22)))
		weights := make([]int, len(r.Order)-r.LowTokens)
		for i := range weights {
			weights[i] = 1 + random.IntN(2)*random.IntN(50)
		}
		o, lastParent := newOrder(r.Split, weights), map[uint64]int{}
		err := r.eachRow(budget.New(t.Context(), ample, 0), func(row uint64) {
			lastParent[row] = max(lastParent[row], o.wave(row))
			for _, taken := range r.CutSets {
				if taken&^row == 0 {
					child, _ := r.canonical(r.Attached(row &^ taken))
					lastParent[child] = max(lastParent[child], o.wave(row))
				}
			}
		})
		if err != nil {
			t.Fatal(err)
		}
		for row, want := range lastParent {
			if got := o.lastUse(row); got != want && len(r.mirrors) == 1 {
				t.Fatalf("row %b is kept until wave %d, and last read in wave %d", row, got, want)
			}
		}
	}
}

func TestSolve_FitsWhereItsTableDoesNot(t *testing.T) {
	p := NewPlan(shapetest.Rectangle(11, 3), 1)
	limits := budget.New(t.Context(), 56<<20, 0)
	if _, err := p.Tabulate(limits, 2); !errors.Is(err, budget.ErrMemory) {
		t.Errorf("a whole table gives %v", err)
	}
	if done, _ := limits.Progress(); done > 0 {
		t.Errorf("%d positions were valued before the refusal", done)
	}
	if got, err := p.Solve(limits, 2, nil); got != 16 || err != nil || limits.Held() != 0 {
		t.Errorf("got %d, %v; %d bytes are still held", got, err, limits.Held())
	}
}

func TestSolve_StopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	limits, p := budget.New(ctx, ample, 0), NewPlan(shapetest.Rectangle(5, 5), ample)
	p.kernel = cancellingKernel{p.kernel, cancel}
	if _, err := p.Solve(limits, 2, nil); !errors.Is(err, context.Canceled) || limits.Held() != 0 {
		t.Errorf("the error is %v; %d bytes are still held", err, limits.Held())
	}
}

type cancellingKernel struct {
	kernel
	cancel func()
}

func (k cancellingKernel) settle(t *tile) {
	k.cancel()
	k.kernel.settle(t)
}
