package block

import (
	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/graph"
)

// Plan is a way to make the Table of a shape. A shape always gets the same estimates.
type Plan struct {
	graph *graph.Graph
	plan  *plan
}

// NewPlan plans for so many bytes of memory, with packed blocks or plain ones.
func NewPlan(g *graph.Graph, memory float64, packed bool) Plan {
	return Plan{g, choosePlan(g, memory, packed)}
}

// Cost estimates the work, in nanoseconds.
func (p Plan) Cost() float64 { return p.plan.cost() }

// Bytes estimates the memory.
func (p Plan) Bytes() float64 { return p.plan.bytes() + 2*minSlabBytes }

// Table has the nimsum of every subset of a shape's tokens.
type Table struct {
	search *search
	rename setMap // from the graph's numbers to the search's
}

// Solve makes the table, which must be closed. It holds little spare memory, so that many can be kept.
func (p Plan) Solve(b *budget.Budget, workers int) (*Table, error) {
	s := &search{budget: b, pool: &scratches}
	s.fixedSlab = int(min(max(p.plan.bytes()/float64(16*workers), minSlabBytes), maxSlabBytes))
	if err := s.solve(p.graph, p.plan, workers); err != nil {
		s.free()
		return nil, err
	}
	s.dismissCrew()
	images := make([]uint64, len(s.order))
	for number, token := range s.order {
		images[token] = 1 << number
	}
	return &Table{s, newSetMap(images)}, nil
}

// Value returns the nimsum of a set of the graph's tokens.
func (t *Table) Value(tokens uint64) int {
	s, position := t.search, t.rename.of(tokens)
	return int(s.value(position>>s.lowTokens, int(position)&(s.size-1)))
}

// Close gives the memory back.
func (t *Table) Close() { t.search.free() }
