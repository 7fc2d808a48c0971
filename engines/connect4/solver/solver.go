// Package solver finds the exact result of Connect4 positions on the 7x6 board.
//
// A score belongs to the player to move. It is 0 for a draw, and otherwise 22
// minus the stones that the winner has played when the game ends, negative for
// a loss. So the winner hurries and the loser delays.
//
// A score is found by a series of searches that each ask whether it reaches a
// target: first those that tell the outcome, then outwards from 0. They share a
// table of bounds, stop early where a follow-up strategy proves a bound, and
// consult a book of the opening positions that cost most.
package solver

import "context"

// tableBytes is the memory that a Solver takes once it has to search.
const tableBytes = 16 << 20

// Solver solves positions, and remembers what it can from one to the next. It
// is for one goroutine at a time.
type Solver struct {
	book       func() *book
	tableBytes int
	searcher   *searcher
}

// New returns a solver with the bundled book. It holds no memory yet.
func New() *Solver { return &Solver{book: bundledBook, tableBytes: tableBytes} }

// Score returns the exact score of p. It fails only if ctx ends.
func (s *Solver) Score(ctx context.Context, p Position) (int, error) {
	b, err := s.narrow(ctx, p, Bounds.Exact)
	return b.Low, err
}

// Decide returns bounds that tell the outcome of p, which is quicker than
// Score. It fails only if ctx ends; the bounds hold even then.
func (s *Solver) Decide(ctx context.Context, p Position) (Bounds, error) {
	return s.narrow(ctx, p, decided)
}

func decided(b Bounds) bool { return b.Outcome() != Unknown }

// BestMove returns the most central column, from 0, that keeps p's score, and that score.
func (s *Solver) BestMove(ctx context.Context, p Position) (column, score int, err error) {
	if score, err = s.Score(ctx, p); err != nil {
		return 0, 0, err
	}
	for _, column := range CentreFirst() {
		next, err := p.Play(column)
		if err != nil {
			continue
		}
		// No reply scores under -score, so one search tells whether this one scores more.
		reply, ok := s.Known(next).settle(1 - score)
		if !ok {
			root := next.node()
			if reply, ok = s.ready().run(ctx, &root, 1-score); !ok {
				return 0, 0, ctx.Err()
			}
		}
		if reply <= -score {
			return column, score, nil
		}
	}
	return 0, score, errOver
}

// Known returns what the rules and the book tell of p without a search.
func (s *Solver) Known(p Position) Bounds {
	n := p.node()
	var score int
	switch {
	case p.lost():
		score = -winWith(n.stones)
	case n.own&playable(n.filled) != 0:
		score = winWith(n.stones + 1)
	case n.stones >= cells-1:
		score = 0
	case n.stones > maxBookStones:
		return Bounds{-winWith(n.stones + 2), winWith(n.stones + 3)}
	default:
		return s.book().narrow(p.key(), Bounds{-winWith(n.stones + 2), winWith(n.stones + 3)})
	}
	return Bounds{score, score}
}

func (s *Solver) narrow(ctx context.Context, p Position, enough func(Bounds) bool) (Bounds, error) {
	known, root := s.Known(p), p.node()
	for !enough(known) {
		if err := ctx.Err(); err != nil {
			return known, err
		}
		target := nextTarget(known, root.stones)
		if score, ok := s.ready().run(ctx, &root, target); ok {
			known = known.with(score, target)
		}
	}
	return known, nil
}

func (s *Solver) ready() *searcher {
	if s.searcher == nil {
		s.searcher = newSearcher(s.tableBytes, s.book())
	}
	return s.searcher
}

// nextTarget works outwards from 0, starting with "does the first player win?".
func nextTarget(known Bounds, stones int) int {
	switch {
	case known.Low >= 0:
		return known.Low + 1
	case known.High <= 0:
		return known.High
	}
	return 1 - stones%2
}

// MovesLeft returns how many more stones the winner plays, given p's score. It is 0 for a draw.
func (p Position) MovesLeft(score int) int {
	switch {
	case score > 0:
		return cells/2 + 1 - score - p.Stones()/2
	case score < 0:
		return cells/2 + 1 + score - (p.Stones()+1)/2
	}
	return 0
}
