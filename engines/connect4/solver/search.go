package solver

import (
	"context"
	"math/bits"
)

// pollEvery is how many nodes pass between looks at the context: about a millisecond.
const pollEvery = 1 << 13

// Positions with lateStones or more are many and cheap. They have a table of
// their own that is small enough to stay in the processor's cache.
const (
	lateStones     = 20
	lateTableBytes = 1 << 20
)

// searcher is the state of the search that outlasts a node.
type searcher struct {
	early, late table
	history     history
	book        *book
	// costly, if set, hears of each result that took at least costlyNodes.
	costly func(key uint64, b Bounds)

	// path holds the nodes being searched, by their number of stones.
	path    [cells]node
	ctx     context.Context
	nodes   uint64
	stopped bool
}

func newSearcher(tableBytes int, book *book) *searcher {
	return &searcher{
		early:   newTable(tableBytes),
		late:    newTable(min(tableBytes, lateTableBytes)),
		history: newHistory(),
		book:    book,
	}
}

func (s *searcher) table(stones int) *table {
	if stones >= lateStones {
		return &s.late
	}
	return &s.early
}

// run is test for a root. It reports false if ctx ended first.
func (s *searcher) run(ctx context.Context, root *node, target int) (score int, ok bool) {
	s.ctx, s.stopped = ctx, false
	score = s.test(root, target)
	return score, !s.stopped
}

// play returns the node after the move to cell, which leaves the mover with the threats made.
func (s *searcher) play(n *node, cell, made uint64) *node {
	next := &s.path[n.stones+1]
	next.mover, next.filled = n.mover^n.filled, n.filled|cell
	next.own, next.danger = n.danger&^cell, made
	next.stones = n.stones + 1
	return next
}

// test tells on which side of target the mover's score lies. A result of at
// least target is a lower bound, and any other an upper bound. It means nothing
// once s.stopped is set.
func (s *searcher) test(n *node, target int) int {
	moves := safeMoves(n.filled, n.danger)
	if moves == 0 {
		return -winWith(n.stones + 2)
	}
	if n.stones >= cells-2 {
		return 0
	}
	known := Bounds{Low: -winWith(n.stones + 4), High: winWith(n.stones + 3)}
	if score, ok := known.settle(target); ok {
		return score
	}
	if !several(moves) {
		// A forced move is not worth an entry.
		next := s.play(n, moves, threats(n.mover|moves, n.filled|moves))
		if score := -followUpBound(next.mover, next.filled, next.danger, next.stones); score >= target {
			return score
		}
		return -s.test(next, 1-target)
	}

	key := keyOf(n.mover, n.filled)
	here := s.table(n.stones).slot(key)
	if e := here.load(); e != 0 {
		known = e.bounds()
	} else if n.stones <= maxBookStones {
		known = s.book.narrow(key, known)
	}
	if score, ok := known.settle(target); ok {
		return score
	}

	start := s.nodes
	s.nodes++
	if s.nodes%pollEvery == 0 && s.ctx.Err() != nil {
		s.stopped = true
		return 0
	}
	score := s.testMoves(n, moves, target)
	if s.stopped {
		return 0
	}
	known = known.with(score, target)
	work := s.nodes - start
	here.store(known, work)
	if work >= costlyNodes && s.costly != nil && n.stones <= maxBookStones {
		s.costly(key, known)
	}
	return score
}

// testMoves is test for a node that has to be expanded.
func (s *searcher) testMoves(n *node, moves uint64, target int) int {
	var c children
	table := s.table(n.stones + 1)
	expand(n, moves, table, &c)

	// First look for what settles the matter without a search.
	if c.winning != 0 {
		return winWith(n.stones + 3)
	}
	if high := winWith(n.stones + 5); high < target {
		return high
	}
	for columns := c.bounded; columns != 0; columns &= columns - 1 {
		column := bits.TrailingZeros8(columns) % lanes
		filled := n.filled | moves&columnCells(column)
		if score := -followUpBound(n.mover^n.filled, filled, c.made[column], n.stones+1); score >= target {
			return score
		}
	}
	best := -unbounded
	var queue moveQueue
	for ; moves != 0; moves &= moves - 1 {
		cell := bits.TrailingZeros64(moves) & 63
		key, known := c.keys[cell/across], anyScore
		if e := table.slot(key).load(); e != 0 {
			known = e.bounds()
		} else if n.stones < maxBookStones {
			known = s.book.narrow(key, known)
		}
		if reply, ok := known.settle(1 - target); ok {
			best = max(best, -reply)
			if best >= target {
				return best
			}
			continue
		}
		queue.add(cell, int32(c.ranks[cell/across])+s.history.bonus(n.stones, cell))
	}

	for i := range queue.size {
		cell := queue.pick(i)
		next := s.play(n, 1<<cell, c.made[cell/across])
		best = max(best, -s.test(next, 1-target))
		if s.stopped {
			break
		}
		if best >= target {
			if i > 0 {
				s.history.reward(n.stones, cell, +1)
				for failed := range i {
					s.history.reward(n.stones, queue.cell(failed), -1)
				}
			}
			break
		}
	}
	return best
}

// moveQueue hands out moves from the highest rank down. It sorts as it goes, since often one move is enough.
type moveQueue struct {
	moves [lanes]int32 // rank and cell
	size  int
}

func (q *moveQueue) add(cell int, rank int32) {
	q.moves[q.size%lanes] = rank<<6 | int32(cell)
	q.size++
}

// pick returns the cell of the ith best move, once the better ones have been picked.
func (q *moveQueue) pick(i int) int {
	best := q.moves[i]
	for j := i + 1; j < q.size; j++ {
		move := q.moves[j]
		best, q.moves[j] = max(best, move), min(best, move)
	}
	q.moves[i] = best
	return q.cell(i)
}

func (q *moveQueue) cell(i int) int { return int(q.moves[i] & 63) }
