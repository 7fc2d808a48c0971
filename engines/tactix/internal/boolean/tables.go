package boolean

import (
	"errors"
	"math/bits"
	"slices"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/compact"
	"botarcade/engines/tactix/internal/graph"
	"botarcade/engines/tactix/internal/region"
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
	// tableShare is what each table is planned for, so that many can be kept.
	tableShare = memoryShare / 16
)

// table has the nimsum of every subset of some tokens.
type table struct {
	compact.Table
	tokens uint64
	bytes  float64
}

// lookUp returns a position's nimsum if that takes no new table.
func (s *Search) lookUp(position uint64) (int, bool) {
	if value, ok := s.nimsums[s.canonical(position)]; ok || s.symmetry(position) == balanced {
		return value, true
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
	if value, ok := s.nimsums[s.canonical(piece)]; ok {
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
		return s.remember(piece, bits.TrailingZeros64(^seen)), true
	}
	for _, images := range s.symmetries {
		image := images.Of(piece)
		if t := s.covering(image); t != nil {
			return t.value(image), true
		}
	}
	return 0, s.symmetry(piece) == balanced
}

func (s *Search) remember(position uint64, nimsum int) int {
	s.nimsums[s.canonical(position)] = nimsum
	return nimsum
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

// solve returns a piece's nimsum, and keeps its table if there is room, or else the
// nimsums of its options. It reports false if the piece is too large even for that.
func (s *Search) solve(piece uint64) (nimsum int, fits bool, err error) {
	if err := s.budget.Spend(tableCost); err != nil {
		return 0, false, err
	}
	tokens := region.Members(piece)
	var cells []graph.Point
	for _, token := range tokens {
		cells = append(cells, s.cells[token])
	}
	memory := float64(s.budget.Memory())
	plan, err := compact.NewPlan(s.budget, graph.New(cells), tableShare*memory)
	if err == nil {
		err = s.budget.Allows(plan.Cost(), 0)
	}
	switch room := memoryShare * memory; {
	case err != nil || plan.Bytes() > memory:
		return 0, false, err
	case plan.TableBytes() <= room:
		s.evict(piece, room-plan.TableBytes())
		nimsum, err = s.tabulate(piece, plan)
	default:
		s.evict(0, room-plan.Bytes())
		nimsum, err = plan.Solve(s.budget, s.workers, func(first, last int32, value int) {
			s.remember(piece&^s.run(tokens[first], tokens[last]), value)
		})
	}
	switch {
	case errors.Is(err, budget.ErrMemory):
		return 0, false, nil // the estimate was too low
	case err != nil:
		return 0, false, err
	}
	return s.remember(piece, nimsum), true, nil
}

func (s *Search) tabulate(piece uint64, plan compact.Plan) (nimsum int, err error) {
	solved, err := plan.Tabulate(s.budget, s.workers)
	if err != nil {
		return 0, err
	}
	t := &table{solved, piece, plan.TableBytes()}
	s.tables = slices.Insert(s.tables, 0, t)
	return t.value(piece), nil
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
