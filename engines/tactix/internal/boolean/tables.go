package boolean

import (
	"math"
	"math/bits"
	"slices"

	"botarcade/engines/tactix/internal/block"
	"botarcade/engines/tactix/internal/graph"
)

const (
	// tinyTokens is the size up to which a piece is valued by plain recursion.
	tinyTokens = 8
	// maxTables keeps a look-up, which goes through them all, quick.
	maxTables = 512
	// tableCost is the work, in nanoseconds, of planning a small table and setting it up.
	tableCost = 300_000
	// memoryShare is what the estimates of the tables may add up to. Going by
	// estimates makes the search the same with any number of workers.
	memoryShare = 0.8
)

// table has the nimsum of every subset of some tokens.
type table struct {
	*block.Table
	tokens uint64
	bytes  float64
}

// lookUp returns a position's nimsum if that takes no new table.
func (s *Search) lookUp(position uint64) (int, bool) {
	if s.symmetry(position) == balanced {
		return 0, true
	}
	nimsum := 0
	for piece := range s.pieces(position) {
		value, ok := s.lookUpPiece(piece)
		if !ok {
			return 0, false
		}
		nimsum ^= value
	}
	return nimsum, true
}

func (s *Search) lookUpPiece(piece uint64) (int, bool) {
	if value, ok := s.nimsums[piece]; ok {
		return value, true
	}
	if bits.OnesCount64(piece) <= tinyTokens {
		var seen uint64
		for _, m := range s.moves {
			if m.tokens&^piece == 0 {
				value, _ := s.lookUp(piece &^ m.tokens)
				seen |= 1 << value
			}
		}
		s.nimsums[piece] = bits.TrailingZeros64(^seen)
		return s.nimsums[piece], true
	}
	if t := s.covering(piece); t != nil {
		return t.value(piece), true
	}
	return 0, s.symmetry(piece) == balanced
}

// covering returns a table that has the piece, and moves it to the front; or nil.
func (s *Search) covering(piece uint64) *table {
	for i, t := range s.tables {
		if piece&^t.tokens == 0 {
			copy(s.tables[1:], s.tables[:i])
			s.tables[0] = t
			return t
		}
	}
	return nil
}

func (t *table) value(position uint64) int {
	var renumbered uint64
	for ; position != 0; position &= position - 1 {
		renumbered |= 1 << bits.OnesCount64(t.tokens&(position&-position-1))
	}
	return t.Value(renumbered)
}

// tabulate sees to it that a piece's subsets can be looked up, and puts its
// nimsum in s.nimsums. It reports false if the table would not fit.
func (s *Search) tabulate(piece uint64) (bool, error) {
	if bits.OnesCount64(piece) <= tinyTokens {
		s.lookUpPiece(piece)
		return true, nil
	}
	if t := s.covering(piece); t != nil {
		s.nimsums[piece] = t.value(piece)
		return true, nil
	}
	if err := s.budget.Spend(tableCost); err != nil {
		return false, err
	}
	var cells []graph.Point
	for rest := piece; rest != 0; rest &= rest - 1 {
		cells = append(cells, s.cells[bits.TrailingZeros64(rest)])
	}
	room := memoryShare * float64(s.budget.Memory())
	// A plain table takes about four bytes for each connected subset.
	plan := block.NewPlan(graph.New(cells), room, 4*math.Exp2(s.size(piece)) > room/256)
	if err := s.budget.Allows(plan.Cost(), 0); err != nil || plan.Bytes() > room {
		return false, err
	}
	s.evict(piece, room-plan.Bytes())
	solved, err := plan.Solve(s.budget, s.workers)
	if err != nil {
		return false, err
	}
	t := &table{solved, piece, plan.Bytes()}
	s.tables = slices.Insert(s.tables, 0, t)
	s.nimsums[piece] = t.value(piece)
	return true, nil
}

// evict closes the tables that one for the piece replaces, and the least recently used beyond room.
func (s *Search) evict(piece uint64, room float64) {
	kept := s.tables[:0]
	for _, t := range s.tables {
		if t.tokens&^piece == 0 || t.bytes > room || len(kept) == maxTables-1 {
			t.Close()
			continue
		}
		kept, room = append(kept, t), room-t.bytes
	}
	clear(s.tables[len(kept):])
	s.tables = kept
}
