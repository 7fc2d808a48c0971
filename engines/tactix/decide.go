package tactix

import (
	"context"
	"image"
	"maps"

	"botarcade/engines/tactix/internal/boolean"
	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/compact"
	"botarcade/engines/tactix/internal/graph"
	"botarcade/engines/tactix/internal/small"
	"botarcade/vm/crash"
)

// decideEffort is the work, in nanoseconds, that Decide may search for.
const decideEffort = 60e9

// decision says whether the player to move wins, and if so by which move.
type decision struct {
	wins bool
	move Move
}

// Decide tries to find out who wins, and by which move, where Complete has left the
// total unknown. That is much cheaper than a nimsum. It gives up after about a minute
// of one core's work, and at once on a hopeless board. See Analysis.MoverWins.
func (s *Solver) Decide(ctx context.Context, a *Analysis) {
	if unsolved := a.unsolved(); len(unsolved) > 0 {
		a.decided.Store(s.decide(ctx, s.begin(ctx, decideEffort), a, unsolved))
	}
}

// decide returns nil unless it has a proof.
func (s *Solver) decide(ctx context.Context, b *budget.Budget, a *Analysis, unsolved []int) *decision {
	if move, ok := s.restoreSymmetry(ctx, a, unsolved, b.Effort()/4); ok {
		return &decision{true, move}
	}
	if len(unsolved) > 1 || a.Shapes[unsolved[0]].Tokens > compact.MaxTokens {
		return nil
	}
	decided, _ := s.searchOutcome(b, a, unsolved[0]) // whatever the cause, it is undecided
	return decided
}

// searchOutcome decides a board on which one shape is unsolved.
func (s *Solver) searchOutcome(b *budget.Budget, a *Analysis, shape int) (_ *decision, err error) {
	defer crash.Catch("solving a TacTix board", &err)
	g := graph.New(a.componentOf(shape).points())
	search := boolean.New(b, g, s.workers())
	defer search.Close()
	if !search.Hopeful(b.Effort()) {
		return nil, budget.ErrEffort
	}
	rest, _ := a.Total()
	first, last, err := search.MoveTo(rest)
	if err != nil {
		return nil, err
	}
	if first != graph.None {
		cell := func(token int32) image.Point { return image.Pt(int(g.Cells[token].X), int(g.Cells[token].Y)) }
		return &decision{true, Move{cell(first), cell(last)}}, nil
	}
	// With no option equal to the rest, the shape is equal to it, or less.
	nimsum, err := search.Nimsum(rest)
	if err != nil {
		return nil, err
	}
	if nimsum == rest {
		return &decision{}, nil
	}
	// The rest has the highest bit of the total, so one of its components has a winning move.
	return &decision{true, a.movesThatCancel(rest^nimsum, 1)[0]}, nil
}

// restoreSymmetry looks for a win that needs no search: a move after which the
// unsolved shapes are balanced, or cancel, and the rest comes to 0.
func (s *Solver) restoreSymmetry(ctx context.Context, a *Analysis, unsolved []int, effort int64) (Move, bool) {
	const mostShapes = 4 // one move that breaks a pair seldom leaves more
	if len(unsolved) > mostShapes {
		return Move{}, false
	}
	rest, _ := a.Total()
	work := int64(0)
	for _, i := range unsolved {
		others := map[string]bool{}
		for _, j := range unsolved {
			others[a.Shapes[j].key] = j != i
		}
		c := a.componentOf(i)
		alone, corner := c.alone()
		for move := range alone.moves {
			work += cellCost * int64(alone.width*alone.height)
			if work > effort {
				return Move{}, false
			}
			pieces, err := Split(ctx, alone.after(move))
			if err != nil {
				return Move{}, false
			}
			if nimsum, ok := s.easyNimsum(ctx, pieces, maps.Clone(others)); ok && nimsum == rest {
				return Move{move.From.Add(corner), move.To.Add(corner)}, true
			}
		}
	}
	return Move{}, false
}

// easyNimsum returns the nimsum of pieces together with the shapes marked in others, if that takes no real search.
func (s *Solver) easyNimsum(ctx context.Context, pieces *Layout, others map[string]bool) (nimsum int, ok bool) {
	b := budget.New(ctx, playerMemory, 1)
	for _, i := range pieces.unpaired() {
		shape := &pieces.Shapes[i]
		if others[shape.key] {
			others[shape.key] = false
			continue
		}
		solved := s.recall(shape, false)
		if solved == nil && shape.Tokens <= small.MaxTokens {
			solved, _ = s.search(b, shape, 1, false)
		}
		if solved == nil {
			return 0, false
		}
		nimsum ^= solved.nimsum
	}
	for _, left := range others {
		if left {
			return 0, false
		}
	}
	return nimsum, true
}

// componentOf returns a component that is on the board now, which a shape's sample need not be.
func (l *Layout) componentOf(shape int) Component {
	for _, c := range l.Components {
		if c.Shape() == shape {
			return c
		}
	}
	return l.Shapes[shape].sample
}
