package tactix

import (
	"cmp"
	"errors"
	"slices"

	"botarcade/engines/tactix/internal/boolean"
	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/compact"
	"botarcade/engines/tactix/internal/graph"
	"botarcade/engines/tactix/internal/thin"
	"botarcade/vm/crash"
)

const (
	// optionsPerNimsum bounds the options that are kept of a shape with long lines.
	optionsPerNimsum = 64
	// searchableShortage is how many times the memory a table may need for a search to
	// stand in for it. Beyond that, the search would run for weeks.
	searchableShortage = 16
)

// search solves a shape by the method that suits it.
func (s *Solver) search(b *budget.Budget, shape *Shape, workers int, withOptions bool) (_ *solution, err error) {
	defer crash.Catch("solving a TacTix board", &err)
	if err := b.Err(); err != nil {
		return nil, err
	}
	if shape.Tokens > graph.MaxTokens {
		return nil, ErrMemory
	}
	cells := shape.sample.points()
	solved := &solution{}
	var visit graph.Visit
	if withOptions {
		kept := make([]uint8, shape.Tokens)
		visit = func(first, last int32, nimsum int) {
			if kept[nimsum] < optionsPerNimsum {
				kept[nimsum]++
				solved.options = append(solved.options, option{uint16(first), uint16(last), uint16(nimsum)})
			}
		}
	}
	if nimsum, ok := s.small.Solve(cells, visit); ok {
		solved.nimsum = nimsum
		return solved, nil
	}

	switch g := graph.New(cells); {
	case g.Unbranched():
		solved.nimsum, err = thin.SolvePath(b, g, visit)
	case shape.Tokens > compact.MaxTokens || isThin(g):
		solved.nimsum, err = thin.SolveBranched(b, g, visit)
	default:
		solved.nimsum, err = compact.Solve(b, g, workers, visit)
		if !withOptions && shape.Tokens >= crowdTokens && errors.Is(err, ErrMemory) {
			solved.nimsum, err = searchNimsum(b, g, workers, err)
		}
	}
	if err != nil {
		return nil, err
	}
	solved.renumber(shape.sample.form.offsets)
	return solved, nil
}

// searchNimsum stands in for a table that failed for want of memory, unless that is hopeless.
func searchNimsum(b *budget.Budget, g *graph.Graph, workers int, failure error) (int, error) {
	bytes, _ := errors.AsType[budget.Shortage](failure) // 0 if it was not foreseen
	if float64(bytes) > searchableShortage*float64(b.Memory()) {
		return 0, failure
	}
	b.Wanted.Store(int64(bytes))
	search := boolean.New(b, g, workers)
	defer search.Close()
	return search.Nimsum(len(g.Cells))
}

func (c Component) points() []graph.Point {
	points := make([]graph.Point, 0, len(c.form.offsets))
	for p := range c.Cells() {
		points = append(points, graph.Point{X: int32(p.X), Y: int32(p.Y)})
	}
	return points
}

// isThin tells whether a shape has so few connected subsets that blocks would be mostly waste.
func isThin(g *graph.Graph) bool {
	n := len(g.Cells)
	return n >= crowdTokens && g.Cycles() <= 1 && g.Subtrees() < float64(4*n*n)
}

// renumber turns the options' tokens from reading order, as a graph has them, into the order of offsets.
func (s *solution) renumber(offsets []int32) {
	if len(s.options) == 0 {
		return
	}
	place := make([]uint16, len(offsets))
	for i := range place {
		place[i] = uint16(i)
	}
	slices.SortFunc(place, func(a, b uint16) int { return cmp.Compare(offsets[a], offsets[b]) })
	for i, o := range s.options {
		s.options[i].first, s.options[i].last = place[o.first], place[o.last]
	}
}
