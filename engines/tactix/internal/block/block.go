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
package block

import (
	"errors"
	"sync"
	"sync/atomic"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/graph"
)

// MaxTokens is the size of the largest component that Solve takes.
const MaxTokens = 64

// workerCost is the least work, in nanoseconds, that is worth another goroutine.
const workerCost = 1e6

// errTableFull halts the workers so that the table can grow.
var errTableFull = errors.New("the table is full")

var scratches = sync.Pool{New: func() any { return &scratch{kernel: newFastestKernel()} }}

// search is what the workers share.
type search struct {
	*rules
	budget *budget.Budget
	arena  arena
	halted atomic.Bool
	cause  error // set by whoever sets halted
	_      [64]byte
	table  table
}

func (s *search) halt(cause error) {
	if s.halted.CompareAndSwap(false, true) {
		s.cause = cause
	}
}

// Solve returns the nimsum of g, using up to so many goroutines. If visit is not nil, it is told every move.
func Solve(b *budget.Budget, g *graph.Graph, workers int, visit graph.Visit) (int, error) {
	return solve(b, g, choosePlan(g, float64(b.Memory())), workers, &scratches, visit)
}

func solve(b *budget.Budget, g *graph.Graph, p *plan, workers int, pool *sync.Pool, visit graph.Visit) (int, error) {
	if err := b.Allows(p.cost(), p.bytes()); err != nil {
		return 0, err
	}
	if err := b.Spend(p.cost()); err != nil {
		return 0, err
	}
	b.Expect(p.positions())
	s := &search{rules: newRules(g, p), budget: b}
	defer s.arena.free()
	defer s.table.slots.Free()

	crew := make([]*worker, max(1, int(min(float64(workers), p.cost()/workerCost))))
	for i := range crew {
		scratch := pool.Get().(*scratch)
		defer pool.Put(scratch)
		crew[i] = s.newWorker(i, scratch)
	}
	// The spare slots cover what the workers put before they notice that the table is full.
	slots := int64(min(2*p.entries(), float64(b.Memory()/8/slotBytes))) + int64(8*batch*len(crew))
	for ; ; slots = 2 * s.table.capacity() {
		if err := s.table.resize(b, slots); err != nil {
			return 0, err
		}
		s.halted.Store(false)
		s.run(crew)
		if s.cause == nil {
			value := crew[0].value(s.high, s.size-1)
			if visit != nil {
				s.visitMoves(crew[0], visit)
			}
			return value, nil
		}
		if !errors.Is(s.cause, errTableFull) {
			return 0, s.cause
		}
	}
}

// run returns when the root is solved, with no cause, or when the workers have halted.
func (s *search) run(crew []*worker) {
	var solved atomic.Bool
	work := func(w *worker) {
		if w.block(s.high) != 0 {
			solved.Store(true)
			s.halt(nil)
		}
	}
	var group sync.WaitGroup
	for _, w := range crew[1:] {
		group.Go(func() { work(w) })
	}
	work(crew[0])
	group.Wait()
	if solved.Load() {
		s.cause = nil
	}
}

func (s *search) visitMoves(w *worker, visit graph.Visit) {
	for _, m := range s.moves {
		visit(m.first, m.last, w.value(s.high&^m.high, (s.size-1)&^m.low))
	}
}

// value reads the nimsum of the solved root, or of a position one move from it.
func (w *worker) value(high uint64, low int) int {
	attached := w.flood(high&w.touch, high, high)
	nimsum := w.loose(high&^attached, high)
	attached, m := w.canonical(attached)
	if m != nil {
		low = int(m.groups[low/groupSize]) + int(m.lanes[low%groupSize])
	}
	return int(nimsum ^ w.arena.at(w.table.find(attached), w.size)[low])
}
