package tactix

import (
	"cmp"
	"context"
	"sync/atomic"
)

// Analysis is what is known so far about each shape of a layout. It may be read
// from any goroutine while Solver.Complete adds to it.
type Analysis struct {
	*Layout
	solved  []atomic.Pointer[solution] // by shape
	decided atomic.Pointer[decision]
}

// Open starts an analysis with what the solver knows without a search.
func (s *Solver) Open(l *Layout) *Analysis {
	a := &Analysis{Layout: l, solved: make([]atomic.Pointer[solution], len(l.Shapes))}
	for i := range l.Shapes {
		a.solved[i].Store(s.recall(&l.Shapes[i], true))
	}
	return a
}

// Complete solves the shapes that are still unknown, small ones first. It goes on
// past a shape that needs too much memory, and returns the first failure.
func (s *Solver) Complete(ctx context.Context, a *Analysis) error {
	b := s.begin(ctx, 0)
	var failure error
	// A large shape that cancels against its twin only gets a label, so it comes last.
	for _, late := range []bool{false, true} {
		shapes := a.shapesBySize(func(i int) bool {
			shape := &a.Shapes[i]
			return a.solved[i].Load() == nil && late == (shape.Count%2 == 0 && shape.Tokens >= crowdTokens)
		})
		s.solveAll(b, a.Layout, shapes, true, func(i int, solved *solution, err error) {
			a.solved[i].Store(solved)
			failure = cmp.Or(failure, err)
		})
	}
	return failure
}

// Nimsum returns a shape's nimsum, if it is known.
func (a *Analysis) Nimsum(shape int) (int, bool) {
	if solved := a.solved[shape].Load(); solved != nil {
		return solved.nimsum, true
	}
	return 0, a.Shapes[shape].balanced
}

// Total returns the board's nimsum, if it is known. Pairs of congruent components need not be.
// Otherwise it returns the xor of what is known.
func (a *Analysis) Total() (nimsum int, known bool) {
	known = true
	for i := range a.Shapes {
		if a.Shapes[i].Count%2 == 1 {
			value, ok := a.Nimsum(i)
			nimsum, known = nimsum^value, known && ok
		}
	}
	return nimsum, known
}

// unsolved lists the shapes that count and are unknown, small ones first.
func (a *Analysis) unsolved() []int {
	return a.shapesBySize(func(i int) bool {
		_, known := a.Nimsum(i)
		return !known && a.Shapes[i].Count%2 == 1
	})
}

// MoverWins tells whether the player to move can force a win, if the total or Solver.Decide has shown that.
func (a *Analysis) MoverWins() (wins, known bool) {
	if total, known := a.Total(); known {
		return total != 0, true
	}
	decided := a.decided.Load()
	return decided != nil && decided.wins, decided != nil
}

// WinningMoves returns up to limit moves that leave a nimsum of 0. There is at least
// one exactly if the mover is known to win, and only one while the total is unknown.
func (a *Analysis) WinningMoves(limit int) []Move {
	if total, known := a.Total(); known && total != 0 {
		return a.movesThatCancel(total, limit)
	}
	if decided := a.decided.Load(); decided != nil && decided.wins && limit > 0 {
		return []Move{decided.move}
	}
	return nil
}

// movesThatCancel returns up to limit moves in solved components that turn a total into 0.
func (a *Analysis) movesThatCancel(total, limit int) []Move {
	var moves []Move
	for _, c := range a.Components {
		solved := a.solved[c.Shape()].Load()
		if solved == nil {
			continue
		}
		add := func(first, last int) {
			moves = append(moves, Move{c.cell(c.form.offsets[first]), c.cell(c.form.offsets[last])}.ordered())
		}
		target := solved.nimsum ^ total
		if shape := &a.Shapes[c.Shape()]; shape.bar {
			for before := 0; before < shape.Tokens && len(moves) < limit; before++ {
				if after := before ^ target; before+after < shape.Tokens {
					add(before, shape.Tokens-1-after)
				}
			}
		}
		for _, o := range solved.options {
			if int(o.nimsum) == target {
				add(int(o.first), int(o.last))
			}
		}
		if len(moves) >= limit {
			return moves[:limit]
		}
	}
	return moves
}
