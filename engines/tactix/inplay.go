package tactix

import (
	"image"
	"math/bits"
	"slices"
	"sync/atomic"
)

// position is the board of a game in play. A move changes it in place until
// somebody else holds it, so that a move on a large board costs only its tokens.
type position struct {
	board *Board
	// counts is a Fenwick tree of the tokens in each word of the board, from index 1.
	// It is nil for a position that a script only imagines.
	counts []int32
	shared atomic.Bool
}

// sharedPosition returns a position that never changes the board it is given.
func sharedPosition(board *Board) *position {
	p := &position{board: board, counts: make([]int32, len(board.bits)+1)}
	for i := 1; i < len(p.counts); i++ {
		p.counts[i] += int32(bits.OnesCount64(board.bits[i-1]))
		if parent := i + i&-i; parent < len(p.counts) {
			p.counts[parent] += p.counts[i]
		}
	}
	p.share()
	return p
}

// share makes the position immutable.
func (p *position) share() { p.shared.Store(true) }

// take plays a legal move, on a copy if the position is shared.
func (p *position) take(move Move) *position {
	if p.shared.Load() {
		p = &position{board: p.board.Clone(), counts: slices.Clone(p.counts)}
	}
	for cell := range move.each {
		p.board.Set(cell.X, cell.Y, false)
		for i := (cell.Y*p.board.width+cell.X)/64 + 1; i < len(p.counts); i += i & -i {
			p.counts[i]--
		}
	}
	return p
}

// token returns the nth token in reading order, from 0.
func (p *position) token(n int) image.Point {
	word := 0
	for step := 1 << bits.Len(uint(len(p.counts))); step > 0; step /= 2 {
		if next := word + step; next < len(p.counts) && int(p.counts[next]) <= n {
			word, n = next, n-int(p.counts[next])
		}
	}
	return p.board.tokenFrom(word, n)
}
