// Package boolean answers "does a move leave this nimsum?" for a component of up
// to 64 tokens, which is much cheaper than its nimsum.
//
// A move that takes a long run leaves a shape whose table is a small fraction of
// the component's. The search tries such moves first, and keeps their tables. A
// position does not have nimsum n if one of its options has, and its options by
// those same runs are in the tables already, so most positions are refuted by
// look-ups. One that is not gets a table, or if that will not fit, is searched in turn.
package boolean

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/graph"
)

// Costs in nanoseconds.
const (
	optionCost = 500 // listing an option and looking it up
	subsetCost = 10  // a table, for each connected subset
)

// bestGain is about the most that the search saves, as a factor of the work of a whole table.
const bestGain = 1000

// Search holds what is known of a component's subsets. It is for one goroutine.
type Search struct {
	shape
	budget  *budget.Budget
	workers int
	tables  []*table // the most recently used come first
	// nimsums has canonical positions that were valued without a table, or whose table may be gone.
	nimsums map[uint64]int
	// excluded has a bit for each nimsum that a canonical piece is known not to have.
	excluded map[uint64]uint64
}

// option is what a move leaves.
type option struct {
	move
	rest uint64
	size float64 // see shape.size
}

// New starts a search, which must be closed. Its work does not depend on the number of workers.
func New(b *budget.Budget, g *graph.Graph, workers int) *Search {
	return &Search{shape: newShape(g), budget: b, workers: workers, nimsums: map[uint64]int{}, excluded: map[uint64]uint64{}}
}

// Close gives the memory back.
func (s *Search) Close() {
	for _, t := range s.tables {
		t.Close()
	}
	s.tables = nil
}

// Hopeful tells whether so much work, in nanoseconds, gives MoveTo a real chance.
func (s *Search) Hopeful(effort int64) bool {
	return subsetCost*math.Exp2(s.size(s.all)) <= bestGain*float64(effort)
}

// MoveTo returns the ends of a move that leaves the nimsum, or graph.None twice if there is none.
func (s *Search) MoveTo(nimsum int) (first, last int32, err error) {
	options, err := s.options(s.all)
	if err != nil {
		return graph.None, graph.None, err
	}
	o, err := s.find(options, nimsum)
	if o == nil {
		return graph.None, graph.None, err
	}
	return o.first, o.last, nil
}

// Nimsum returns the component's nimsum, or limit if that is less.
func (s *Search) Nimsum(limit int) (int, error) { return s.mex(s.all, limit) }

// mex returns the least nimsum that no option of a piece has, or limit if that is less.
func (s *Search) mex(piece uint64, limit int) (int, error) {
	options, err := s.options(piece)
	if err != nil {
		return 0, err
	}
	for nimsum := range limit {
		if o, err := s.find(options, nimsum); o == nil {
			return nimsum, err
		}
	}
	return limit, nil
}

// options lists a piece's options, those with small tables first.
func (s *Search) options(piece uint64) ([]option, error) {
	var options []option
	for _, m := range s.moves {
		if m.tokens&^piece == 0 {
			options = append(options, option{m, piece &^ m.tokens, s.size(piece &^ m.tokens)})
		}
	}
	slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(a.size, b.size) })
	return options, s.budget.Spend(float64(len(options) * optionCost))
}

// find returns an option that has the nimsum. It returns nil if none has, or with an error.
func (s *Search) find(options []option, nimsum int) (*option, error) {
	if o := s.findKnown(options, nimsum); o != nil {
		return o, nil
	}
	for i := range options {
		equal, err := s.equals(options[i].rest, nimsum)
		if err != nil {
			return nil, err
		}
		if equal {
			return &options[i], nil
		}
	}
	return nil, nil
}

func (s *Search) findKnown(options []option, nimsum int) *option {
	for i := range options {
		if value, ok := s.lookUp(options[i].rest); ok && value == nimsum {
			return &options[i]
		}
	}
	return nil
}

// equals tells whether a position has the nimsum.
func (s *Search) equals(position uint64, nimsum int) (bool, error) {
	if value, ok := s.lookUp(position); ok || nimsum > bits.OnesCount64(position) {
		return ok && value == nimsum, nil
	}
	// The other pieces are valued, which leaves a question about the largest alone.
	piece := s.largest(position)
	others, err := s.value(position &^ piece)
	if err != nil {
		return false, err
	}
	nimsum ^= others
	if value, ok := s.lookUp(piece); ok || nimsum > bits.OnesCount64(piece) {
		return ok && value == nimsum, nil
	}
	// A symmetric piece that is not balanced has a move that makes it so.
	if s.excluded[s.canonical(piece)]>>nimsum&1 != 0 || nimsum == 0 && s.symmetry(piece) == centred {
		return false, nil
	}
	equal, err := s.pieceEquals(piece, nimsum)
	if err == nil && !equal {
		s.excluded[s.canonical(piece)] |= 1 << nimsum
	}
	return equal, err
}

func (s *Search) pieceEquals(piece uint64, nimsum int) (bool, error) {
	options, err := s.options(piece)
	if err != nil || s.findKnown(options, nimsum) != nil {
		return false, err
	}
	if value, fits, err := s.solve(piece); fits || err != nil {
		return fits && value == nimsum, err
	}
	if o, err := s.find(options, nimsum); o != nil || err != nil {
		return false, err
	}
	// No option has the nimsum, so the piece has that one or a smaller one.
	value, err := s.mex(piece, nimsum)
	if err != nil {
		return false, err
	}
	return s.remember(piece, value) == nimsum, nil
}

// value returns the nimsum of a position.
func (s *Search) value(position uint64) (int, error) {
	nimsum := 0
	for piece := range s.pieces(position) {
		value, err := s.pieceValue(piece)
		if err != nil {
			return 0, err
		}
		nimsum ^= value
	}
	return nimsum, nil
}

func (s *Search) pieceValue(piece uint64) (int, error) {
	if value, ok := s.lookUp(piece); ok {
		return value, nil
	}
	if value, fits, err := s.solve(piece); fits || err != nil {
		return value, err
	}
	value, err := s.mex(piece, bits.OnesCount64(piece))
	if err != nil {
		return 0, err
	}
	return s.remember(piece, value), nil
}
