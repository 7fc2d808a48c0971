package tactix

import (
	"cmp"
	"slices"

	"botarcade/engines/tactix/internal/block"
	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/graph"
	"botarcade/engines/tactix/internal/thin"
	"botarcade/vm/crash"
)

// optionsPerNimsum bounds the options that are kept of a shape with long lines.
const optionsPerNimsum = 64

// search solves a shape by the method that suits it.
func (s *Solver) search(b *budget.Budget, shape *Shape, workers int, withOptions bool) (_ *solution, err error) {
	defer crash.Catch("solving a TacTix board", &err)
	if err := b.Err(); err != nil {
		return nil, err
	}
	if shape.Tokens > graph.MaxTokens {
		return nil, ErrMemory
	}
	cells := make([]graph.Point, 0, shape.Tokens)
	for p := range shape.sample.Cells() {
		cells = append(cells, graph.Point{X: int32(p.X), Y: int32(p.Y)})
	}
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
	case shape.Tokens > block.MaxTokens || isThin(g):
		solved.nimsum, err = thin.SolveBranched(b, g, visit)
	default:
		solved.nimsum, err = block.Solve(b, g, workers, visit)
	}
	if err != nil {
		return nil, err
	}
	solved.renumber(shape.sample.form.offsets)
	return solved, nil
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
