package tactix

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/compact"
	"botarcade/engines/tactix/internal/graph"
	"botarcade/engines/tactix/internal/small"
)

// ErrMemory is why a solve stops at, or does not start because of, its memory limit.
var ErrMemory = budget.ErrMemory

const (
	// crowdTokens is the size from which one compact shape gets all the cores,
	// rather than each core a shape.
	crowdTokens = 24
	// cacheBytes bounds what a solver remembers between boards.
	cacheBytes = 64 << 20
)

// Solver finds exact nimsums, and remembers them by shape, so that a changed
// board costs only its changed components. The zero value is ready. Its methods
// may be called from several goroutines, but each call has Memory to itself.
type Solver struct {
	// Memory bounds a solve, in bytes. With 0 it is DefaultMemory.
	Memory int64
	// Workers bounds the cores that are used. With 0 it is all of them.
	Workers int

	mutex  sync.Mutex
	known  map[string]*solution
	cached int
	small  small.Table
	active atomic.Pointer[budget.Budget]
}

// DefaultMemory is half of the machine's memory.
func DefaultMemory() int64 { return budget.MachineMemory() / 2 }

// solution is a shape's nimsum and, if they were asked for, its options.
type solution struct {
	nimsum  int
	options []option
}

// option is a move, by its ends in the order of the shape's key, and the nimsum that it leaves.
type option struct{ first, last, nimsum uint16 }

// Progress tells how far a solve is.
type Progress struct {
	// Positions have been valued, of about Expected in the components begun so far.
	Positions, Expected int64
	Bytes               int64
	// Wanted is 0 unless a component had to be searched, which takes many times as
	// long as its table would. It then estimates the memory that the table needs.
	Wanted int64
}

// Fraction is the share that is done. It stays below 1, as Expected is an estimate.
func (p Progress) Fraction() float64 {
	return min(0.99, float64(p.Positions)/float64(max(1, p.Expected)))
}

// Progress describes the latest solve.
func (s *Solver) Progress() Progress {
	b := s.active.Load()
	if b == nil {
		return Progress{}
	}
	done, expected := b.Progress()
	return Progress{Positions: done, Expected: expected, Bytes: b.Held(), Wanted: b.Wanted.Load()}
}

func (s *Solver) begin(ctx context.Context, effort int64) *budget.Budget {
	b := budget.New(ctx, cmp.Or(s.Memory, DefaultMemory()), effort)
	s.active.Store(b)
	return b
}

func (s *Solver) workers() int { return cmp.Or(s.Workers, runtime.GOMAXPROCS(0)) }

// Nimsum returns a board's nimsum, or the cause of ctx, or ErrMemory. It never guesses.
func (s *Solver) Nimsum(ctx context.Context, board *Board) (int, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	b := s.begin(ctx, 0)
	if err := b.Reserve(splitBytes(board)); err != nil {
		return 0, err
	}
	// Looking a small component up is quicker than finding its twins.
	nimsum, parts := 0, newSplitter(board)
	parts.divert = func(cells []graph.Point) bool {
		value, ok := s.small.Solve(cells, nil)
		nimsum ^= value
		return ok
	}
	err := parts.split(ctx)
	if err != nil {
		return 0, err
	}
	layout := &parts.Layout
	s.solveAll(b, layout, layout.unpaired(), false, func(_ int, solved *solution, failure error) {
		if failure == nil {
			nimsum ^= solved.nimsum
		} else if err == nil {
			err = failure
			stop(failure)
		}
	})
	return nimsum, err
}

// unpaired lists the shapes that count. Congruent components cancel in pairs.
func (l *Layout) unpaired() []int {
	return l.shapesBySize(func(i int) bool { return l.Shapes[i].Count%2 == 1 })
}

func (l *Layout) shapesBySize(wanted func(shape int) bool) []int {
	var shapes []int
	for i := range l.Shapes {
		if wanted(i) {
			shapes = append(shapes, i)
		}
	}
	slices.SortStableFunc(shapes, func(a, b int) int { return l.Shapes[a].Tokens - l.Shapes[b].Tokens })
	return shapes
}

// solveAll solves shapes, and calls done for each, one call at a time.
func (s *Solver) solveAll(b *budget.Budget, l *Layout, shapes []int, withOptions bool, done func(shape int, solved *solution, err error)) {
	var shared, crowded []int
	for _, i := range shapes {
		if n := l.Shapes[i].Tokens; n >= crowdTokens && n <= compact.MaxTokens {
			crowded = append(crowded, i)
		} else {
			shared = append(shared, i)
		}
	}
	var reporting sync.Mutex
	solve := func(i, workers int) {
		solved, err := s.solve(b, &l.Shapes[i], workers, withOptions)
		reporting.Lock()
		defer reporting.Unlock()
		done(i, solved, err)
	}
	var next atomic.Int64
	work := func() {
		for i := next.Add(1) - 1; i < int64(len(shared)); i = next.Add(1) - 1 {
			solve(shared[i], 1)
		}
	}
	var group sync.WaitGroup
	for range min(s.workers(), len(shared)) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
	for _, i := range crowded {
		solve(i, s.workers())
	}
}

// solve values one shape.
func (s *Solver) solve(b *budget.Budget, shape *Shape, workers int, withOptions bool) (*solution, error) {
	if solved := s.recall(shape, withOptions); solved != nil {
		return solved, nil
	}
	solved, err := s.search(b, shape, workers, withOptions)
	if err != nil {
		return nil, explain(err, shape)
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.known == nil || s.cached > cacheBytes {
		s.known, s.cached = map[string]*solution{}, 0
	}
	s.known[shape.key] = solved
	s.cached += 80 + len(shape.key) + 6*cap(solved.options)
	return solved, nil
}

// recall returns what is known of a shape without a search, or nil. The options of
// a bar are plain to see, and those of a large balanced shape are not worth a
// search: a winning position always has a winning move elsewhere.
func (s *Solver) recall(shape *Shape, withOptions bool) *solution {
	switch {
	case shape.bar:
		return &solution{nimsum: shape.Tokens}
	case shape.balanced && (!withOptions || shape.Tokens > crowdTokens):
		return &solution{}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if solved := s.known[shape.key]; solved != nil && (!withOptions || solved.options != nil) {
		return solved
	}
	return nil
}

// explain names the shape that memory ran out on.
func explain(err error, shape *Shape) error {
	if !errors.Is(err, ErrMemory) {
		return err
	}
	needs := ""
	if bytes, foreseen := errors.AsType[budget.Shortage](err); foreseen && bytes >= 1<<30 {
		needs = ", which needs " + describeGiB(float64(bytes)/(1<<30))
	}
	return fmt.Errorf("%w for a component of %d tokens%s", err, shape.Tokens, needs)
}

// describeGiB gives fewer digits as the estimate gets larger and rougher.
func describeGiB(size float64) string {
	exponent := math.Floor(math.Log10(size))
	switch {
	case exponent < 4:
		return fmt.Sprintf("about %.0f GiB", size)
	case exponent < 15:
		unit := math.Pow(10, exponent-1)
		return fmt.Sprintf("about %.0f GiB", math.Round(size/unit)*unit)
	case exponent < 290:
		return fmt.Sprintf("about 1e%.0f GiB", exponent)
	}
	return "more than 1e290 GiB"
}
