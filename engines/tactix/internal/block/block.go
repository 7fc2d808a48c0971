// Package block solves a compact component of 8 to 64 tokens.
//
// Eight to eleven tokens are chosen as the low region, and the others are high.
// For one set of high tokens, a block holds the nimsums of all subsets of the low
// region, a byte each. A move that takes high tokens leads from every position of
// a block into one other block, so a single look-up serves hundreds of positions,
// and vector instructions do the rest.
//
// Only attached sets get a block, as package region explains, and sets that a
// symmetry of the shape maps onto each other share one.
package block

import (
	"errors"
	"math/bits"
	"sync"
	"sync/atomic"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/graph"
	"botarcade/engines/tactix/internal/region"
	"botarcade/vm/crash"
)

// MaxTokens is the size of the largest component that Solve takes.
const MaxTokens = 64

const (
	// workerCost is the least work, in nanoseconds, that is worth another goroutine.
	workerCost = 1e6
	minOutlier = 11 // tokens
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
	// fixedSlab is the size of every slab, or 0 if they start in the workers' scratches and grow.
	fixedSlab  int
	halted     atomic.Bool
	cause      error // set by whoever sets halted
	index      region.Index
	entryLimit int64 // at which the index counts as full
	_          [64]byte
	entries    atomic.Int64
}

// outlier is a large connected part of the high tokens that do not touch the low
// region. Its subsets would be too many to value one by one as loose pieces, so it
// is solved beforehand as a shape of its own, which values them all.
type outlier struct {
	tokens            uint64
	toShape, renumber region.SetMap // to the outlier's graph, and from there to its search
	*search
}

func (s *search) halt(cause error) {
	if s.halted.CompareAndSwap(false, true) {
		s.cause = cause
	}
}

// Solve returns the shape's nimsum, using up to so many goroutines. If visit is not nil, it is told every move.
func (p *Plan) Solve(b *budget.Budget, workers int, visit graph.Visit) (int, error) {
	s := &search{budget: b, pool: &scratches}
	defer s.free()
	if err := s.solve(p, workers); err != nil {
		return 0, err
	}
	if visit != nil {
		for _, m := range s.Moves {
			visit(m.First, m.Last, int(s.value(s.High&^m.High, (s.size-1)&^m.Low)))
		}
	}
	return int(s.value(s.High, s.size-1)), nil
}

func (s *search) free() {
	for _, o := range s.outliers {
		o.free()
	}
	s.arena.free()
	s.index.Free()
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

func (s *search) solve(p *Plan, workers int) error {
	b := s.budget
	if err := b.Allows(p.Cost(), p.Bytes()); err != nil {
		return err
	}
	if err := b.Spend(p.Cost()); err != nil {
		return err
	}
	b.Expect(p.positions())
	s.rules = newRules(p)
	if err := s.solveOutliers(workers); err != nil {
		return err
	}
	for i := range max(1, int(min(float64(workers), p.Cost()/workerCost))) {
		s.crew = append(s.crew, s.newWorker(i, s.pool.Get().(*scratch)))
	}
	// The spare slots cover what the workers put before they notice that the table is full.
	slots := int64(min(2*p.blocks(), float64(b.Memory()/8/region.SlotBytes))) + int64(16*batch*len(s.crew))
	slots = 1 << bits.Len64(uint64(slots-1))
	for s.cause = errTableFull; errors.Is(s.cause, errTableFull); slots *= 2 {
		if err := s.index.Resize(b, slots); err != nil {
			return err
		}
		s.entryLimit = slots * 5 / 8
		s.halted.Store(false)
		s.run()
	}
	return s.cause
}

func (s *search) solveOutliers(workers int) error {
	for _, part := range s.FarParts() {
		if bits.OnesCount64(part) < minOutlier {
			continue
		}
		shape, toShape := s.Shape(part)
		inner, err := s.solveOutlier(NewPlan(shape, float64(s.budget.Memory())), workers)
		if err != nil {
			return err
		}
		s.outliers = append(s.outliers, outlier{part, toShape, inner.Renumbering(), inner})
	}
	return nil
}

func (s *search) solveOutlier(p *Plan, workers int) (*search, error) {
	if s.fixedSlab != 0 {
		return p.solveToKeep(s.budget, workers)
	}
	inner := &search{budget: s.budget, pool: s.pool}
	if err := inner.solve(p, workers); err != nil {
		inner.free()
		return nil, err
	}
	return inner, nil
}

// run returns when the root is solved, with no cause, or when the workers have halted.
func (s *search) run() {
	var solved atomic.Bool
	work := func(w *worker) {
		finished := false
		err := crash.Guard("solving a TacTix board", func() { finished = w.block(s.High) != 0 })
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
	attached := s.Attached(high)
	nimsum := s.crew[0].loose(high&^attached, high)
	attached, m := s.canonical(attached)
	return nimsum ^ s.arena.at(s.index.Find(attached), s.size)[m.image(low)]
}
