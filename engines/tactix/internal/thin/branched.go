package thin

import (
	"errors"
	"math/bits"
	"math/rand/v2"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/graph"
)

// tokenCost is the work, in nanoseconds, for each token of a position.
const tokenCost = 50

// branched searches the connected subsets of any shape. A link that lies on no
// cycle is a bridge. One walk over a position finds its bridges and both sides of
// each; only the moves among tokens on a cycle need a flood fill.
type branched struct {
	*graph.Graph
	budget *budget.Budget
	hashes []uint64
	memo   memo
	frames []*frame // by depth of recursion
	seen   marks
	held   int64
	err    error
}

// estimateMargin is how far an estimate must exceed the memory for a shape to be refused
// untried. By Markov's inequality, at most one estimate in so many is that much too high.
const estimateMargin = 1e6

// SolveBranched returns the nimsum of any shape. If visit is not nil, it is told every move.
func SolveBranched(b *budget.Budget, g *graph.Graph, visit graph.Visit) (int, error) {
	n := len(g.Cells)
	width := 1 + (n+63)/64
	// Bars are not stored, and there are fewer of them than n*n.
	stored := max(0, g.Subtrees()-float64(n)*float64(n))
	entryBytes := float64(8*width + 16)
	err := b.Allows(stored*tokenCost, stored*entryBytes)
	if g.Cycles() > 1 && (err == nil || errors.Is(err, budget.ErrMemory)) {
		// With many cycles, a spanning tree has only a tiny share of the connected subsets.
		bytes := max(stored, g.EstimateSubsets()) * entryBytes
		if err != nil || errors.Is(b.Allows(0, bytes/estimateMargin), budget.ErrMemory) {
			err = budget.Shortage(bytes)
		}
	}
	if err != nil {
		return 0, err
	}
	b.Expect(g.Subtrees())
	s := &branched{Graph: g, budget: b, hashes: make([]uint64, n), memo: memo{budget: b, width: width}}
	defer func() {
		s.memo.free()
		b.Release(s.held)
	}()
	if err := s.memo.grow(); err != nil {
		return 0, err
	}
	random := rand.NewPCG(1, 2)
	whole := make(set, width)
	for token := range s.hashes {
		s.hashes[token] = random.Uint64()
		s.toggle(whole, int32(token))
	}
	value := s.expand(whole, 0, visit)
	return int(value), s.err
}

func (s *branched) toggle(tokens set, token int32) {
	tokens[0] ^= s.hashes[token]
	tokens[1+token>>6] ^= 1 << (token & 63)
}

// value returns the nimsum of a connected set, or anything once s.err is set.
func (s *branched) value(tokens set, size, depth int) uint16 {
	if size <= 3 {
		return uint16(size) // as in package small
	}
	if value, ok := s.memo.find(tokens); ok || s.err != nil {
		return value
	}
	// A connected set whose first and last tokens are as far apart as this, in line, is a bar.
	first, last := s.Cells[firstOf(tokens)], s.Cells[lastOf(tokens)]
	if first.Y == last.Y || int(last.Y-first.Y) == size-1 {
		return uint16(size)
	}
	value := s.expand(tokens, depth, nil)
	if s.err == nil {
		s.err = s.memo.put(tokens, value)
	}
	return value
}

func firstOf(tokens set) int32 {
	word := 1
	for tokens[word] == 0 {
		word++
	}
	return int32(64*(word-1) + bits.TrailingZeros64(tokens[word]))
}

func lastOf(tokens set) int32 {
	word := len(tokens) - 1
	for tokens[word] == 0 {
		word--
	}
	return int32(64*(word-1) + bits.Len64(tokens[word]) - 1)
}

// expand takes the mex over all moves from a connected set.
func (s *branched) expand(tokens set, depth int, visit graph.Visit) uint16 {
	f := s.frame(depth)
	if f == nil {
		return 0
	}
	f.survey(tokens)
	f.valueSides()
	f.valueCycles()
	if s.err != nil {
		return 0
	}
	// All recursion is over, so one set of marks serves every depth.
	s.seen.reset(len(f.nodes))
	f.eachLine(func(line []int32, direction int) { f.markLine(line, direction, visit) })
	s.budget.Count(1)
	s.spend(tokenCost * len(f.nodes))
	return s.seen.mex()
}

func (s *branched) spend(work int) {
	if s.err == nil {
		s.err = s.budget.Spend(float64(work))
	}
}

func (s *branched) reserve(bytes int) bool {
	if s.err == nil {
		s.err = s.budget.Reserve(int64(bytes))
		if s.err == nil {
			s.held += int64(bytes)
		}
	}
	return s.err == nil
}

func (s *branched) frame(depth int) *frame {
	if depth == len(s.frames) {
		n, width := len(s.Cells), s.memo.width
		if !s.reserve((n + 1) * (8*width + 96)) {
			return nil
		}
		s.frames = append(s.frames, &frame{
			branched: s, depth: depth,
			place: make([]int32, n), nodes: make([]node, 0, n), prefixes: make([]uint64, (n+1)*width),
			unvisited: make(set, width), piece: make(set, width),
		})
	}
	return s.frames[depth]
}
