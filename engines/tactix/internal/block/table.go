package block

import (
	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/region"
)

// Table has the nimsum of every subset of a shape's tokens.
type Table struct {
	search   *search
	renumber region.SetMap
}

// Tabulate makes the table, which must be closed. It holds little spare memory, so that many can be kept.
func (p *Plan) Tabulate(b *budget.Budget, workers int) (*Table, error) {
	s, err := p.solveToKeep(b, workers)
	if err != nil {
		return nil, err
	}
	return &Table{s, s.Renumbering()}, nil
}

func (p *Plan) solveToKeep(b *budget.Budget, workers int) (*search, error) {
	s := &search{budget: b, pool: &scratches}
	s.fixedSlab = int(min(max(p.Bytes()/float64(16*workers), minSlabBytes), maxSlabBytes))
	if err := s.solve(p, workers); err != nil {
		s.free()
		return nil, err
	}
	s.dismissCrew()
	return s, nil
}

// Value returns the nimsum of a set of the graph's tokens. Any goroutine may call it.
func (t *Table) Value(tokens uint64) int {
	return int(t.search.value(t.search.Halves(t.renumber.Of(tokens))))
}

// Close gives the memory back.
func (t *Table) Close() { t.search.free() }
