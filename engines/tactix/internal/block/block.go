// Package block solves a compact component of 8 to 64 tokens.
//
// Eight to eleven tokens are chosen as the low region, and the others are high.
// For one set of high tokens, a block holds the nimsums of all subsets of the low
// region, a byte each. A move that takes high tokens leads from every position of
// a block into one other block, so a single look-up serves hundreds of positions,
// and vector instructions do the rest.
//
// Only sets whose every piece touches the low region get a block. A piece that
// has come loose is a component whatever the low tokens are, so its nimsum is
// xored in. Sets that a symmetry of the shape maps onto each other share a block.
//
// Where memory is short, blocks are packed to about a quarter: see packing.go.
package block

import (
	"errors"
	"math/bits"
	"sync"
	"sync/atomic"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/graph"
	"botarcade/vm/crash"
)

// MaxTokens is the size of the largest component that Solve takes.
const MaxTokens = 64

const (
	// workerCost is the least work, in nanoseconds, that is worth another goroutine.
	workerCost = 1e6
	minOutlier = 11 // tokens
	// overestimate is how far above the truth the estimate of a packed table may be.
	overestimate = 1.25
)

// errTableFull halts the workers so that the table can grow.
var errTableFull = errors.New("the table is full")

var scratches = sync.Pool{New: func() any { return &scratch{kernel: newFastestKernel()} }}

// search is what the workers share.
type search struct {
	*rules
	budget   *budget.Budget
	pool     *sync.Pool // of scratches
	crew     []*worker
	outliers []outlier
	arena    arena
	packer   *packer // nil unless blocks are packed
	// fixedSlab is the size of every slab, or 0 if they start in the workers' scratches and grow.
	fixedSlab int
	halted    atomic.Bool
	cause     error // set by whoever sets halted
	_         [64]byte
	table     table
}

// outlier is a large connected part of the high tokens that do not touch the low
// region. Its subsets would be too many to value one by one as loose pieces, so it
// is solved beforehand as a shape of its own, which values them all.
type outlier struct {
	tokens uint64
	rename setMap // to the inner search's numbers, its low tokens first
	*search
}

func (s *search) halt(cause error) {
	if s.halted.CompareAndSwap(false, true) {
		s.cause = cause
	}
}

// Solve returns the nimsum of g, using up to so many goroutines. If visit is not nil, it is told every move.
func Solve(b *budget.Budget, g *graph.Graph, workers int, visit graph.Visit) (int, error) {
	s, err := build(b, g, workers, &scratches)
	if err != nil {
		return 0, err
	}
	defer s.free()
	if visit != nil {
		for _, m := range s.moves {
			visit(m.first, m.last, int(s.value(s.high&^m.high, (s.size-1)&^m.low)))
		}
	}
	return int(s.value(s.high, s.size-1)), nil
}

// build solves g with plain blocks if they fit, and otherwise with packed ones.
func build(b *budget.Budget, g *graph.Graph, workers int, pool *sync.Pool) (*search, error) {
	attempt := func(p *plan) (*search, error) {
		s := &search{budget: b, pool: pool}
		if err := s.solve(g, p, workers); err != nil {
			s.free()
			return nil, err
		}
		return s, nil
	}
	memory := float64(b.Memory())
	p := choosePlan(g, memory, false)
	if err := b.Allows(p.cost(), 0); err != nil {
		return nil, err
	}
	if p.bytes() <= memory {
		if s, err := attempt(p); !errors.Is(err, budget.ErrMemory) {
			return s, err
		}
	}
	return attempt(choosePlan(g, memory, true))
}

func (s *search) free() {
	for _, o := range s.outliers {
		o.free()
	}
	s.arena.free()
	s.table.slots.Free()
	s.dismissCrew()
}

// dismissCrew gives the workers' scratches back. No block may lie in their first slabs afterwards.
func (s *search) dismissCrew() {
	for _, w := range s.crew {
		if w.scratch != nil {
			s.pool.Put(w.scratch)
			w.scratch = nil
		}
	}
}

func (s *search) solve(g *graph.Graph, p *plan, workers int) error {
	b := s.budget
	if err := b.Allows(p.cost(), p.bytes()); err != nil {
		return err
	}
	if p.packed && p.bytes() > overestimate*float64(b.Memory()) {
		return budget.Shortage(p.bytes())
	}
	if err := b.Spend(p.cost()); err != nil {
		return err
	}
	b.Expect(p.positions())
	s.rules = newRules(g, p)
	if err := s.solveOutliers(g, workers); err != nil {
		return err
	}
	for i := range max(1, int(min(float64(workers), p.cost()/workerCost))) {
		s.crew = append(s.crew, s.newWorker(i, s.pool.Get().(*scratch)))
	}
	// The spare slots cover what the workers put before they notice that the table is full.
	slots := int64(min(p.slots(), float64(b.Memory()/8/slotBytes))) + int64(16*batch*len(s.crew))
	eighths := int64(5) // of the slots may be used
	if p.packed {
		s.packer, eighths = newPacker(g, s.rules, s.crew[0].kernel), 7
	} else {
		slots = 1 << bits.Len64(uint64(slots-1))
	}
	for s.cause = errTableFull; errors.Is(s.cause, errTableFull); slots *= 2 {
		if err := s.table.resize(b, slots, slots*eighths/8); err != nil {
			return err
		}
		s.halted.Store(false)
		s.run()
	}
	return s.cause
}

func (s *search) solveOutliers(g *graph.Graph, workers int) error {
	for free := s.high &^ s.touch; free != 0; {
		part := s.flood(free&-free, free, free)
		free &^= part
		if bits.OnesCount64(part) < minOutlier {
			continue
		}
		var cells []graph.Point
		outer := map[graph.Point]int32{}
		for _, token := range members(part) {
			cell := g.Cells[s.order[s.lowTokens+int(token)]]
			cells, outer[cell] = append(cells, cell), token
		}
		shape := graph.New(cells)
		inner, err := s.solveOutlier(shape, workers)
		if err != nil {
			return err
		}
		images := make([]uint64, bits.Len64(part))
		for number, token := range inner.order {
			images[outer[shape.Cells[token]]] = 1 << number
		}
		s.outliers = append(s.outliers, outlier{part, newSetMap(images), inner})
	}
	return nil
}

func (s *search) solveOutlier(g *graph.Graph, workers int) (*search, error) {
	if s.fixedSlab == 0 {
		return build(s.budget, g, workers, s.pool)
	}
	t, err := NewPlan(g, float64(s.budget.Memory()), false).Solve(s.budget, workers)
	if err != nil {
		return nil, err
	}
	return t.search, nil
}

// run returns when the root is solved, with no cause, or when the workers have halted.
func (s *search) run() {
	var solved atomic.Bool
	work := func(w *worker) {
		finished := false
		err := crash.Guard("solving a TacTix board", func() { finished = w.block(s.high) != 0 })
		if finished {
			solved.Store(true)
		}
		if finished || err != nil {
			s.halt(err)
		}
	}
	var group sync.WaitGroup
	for _, w := range s.crew[1:] {
		group.Go(func() { work(w) })
	}
	work(s.crew[0])
	group.Wait()
	if solved.Load() {
		s.cause = nil
	}
}

// value returns the nimsum of any position. The root must be solved: every
// position can be reached from it, so this only reads, and any goroutine may call it.
func (s *search) value(high uint64, low int) byte {
	attached := s.flood(high&s.touch, high, high)
	nimsum := s.crew[0].loose(high&^attached, high)
	attached, m := s.canonical(attached)
	address := s.table.find(attached)
	if s.packer == nil {
		return nimsum ^ s.arena.at(address, s.size)[m.image(low)]
	}
	p := s.packing(attached, m)
	return nimsum ^ p.value(s.packed(address, p), address&wide, low)
}
