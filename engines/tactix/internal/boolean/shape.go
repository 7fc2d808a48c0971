package boolean

import (
	"iter"
	"math/bits"
	"slices"

	"botarcade/engines/tactix/internal/graph"
	"botarcade/engines/tactix/internal/region"
)

// shape describes a component whose positions are sets of its tokens, in reading order.
type shape struct {
	cells []graph.Point
	all   uint64
	near  []uint64 // the neighbours of each token
	moves []move
	// symmetries map the shape onto itself. The first is the identity.
	symmetries []region.SetMap
}

type move struct {
	tokens      uint64
	first, last int32
}

func newShape(g *graph.Graph) shape {
	s := shape{cells: g.Cells, all: ^uint64(0) >> (64 - len(g.Cells)), near: region.NewFinder(g).Near}
	for _, images := range slices.Concat([][]int32{region.Members(s.all)}, g.Symmetries()) {
		sets := make([]uint64, len(images))
		for token, image := range images {
			sets[token] = 1 << image
		}
		s.symmetries = append(s.symmetries, region.NewSetMap(sets))
	}
	for first := range int32(len(g.Cells)) {
		for _, direction := range []int{graph.Right, graph.Down} {
			var tokens uint64
			for last := first; last != graph.None; last = g.Links[last][direction] {
				tokens |= 1 << last
				if direction == graph.Right || last != first {
					s.moves = append(s.moves, move{tokens, first, last})
				}
			}
		}
	}
	return s
}

// run returns the tokens of the move with these ends.
func (s *shape) run(first, last int32) uint64 {
	return s.moves[slices.IndexFunc(s.moves, func(m move) bool { return m.first == first && m.last == last })].tokens
}

// canonical returns the least image of a position.
func (s *shape) canonical(position uint64) uint64 {
	least := position
	for _, images := range s.symmetries[1:] {
		least = min(least, images.Of(position))
	}
	return least
}

// pieces yields the connected parts of a position.
func (s *shape) pieces(position uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for position != 0 {
			piece := position & -position
			for open := piece; open != 0; {
				fresh := s.near[bits.TrailingZeros64(open)] & position &^ piece
				piece, open = piece|fresh, open&(open-1)|fresh
			}
			if !yield(piece) {
				return
			}
			position &^= piece
		}
	}
}

func (s *shape) largest(position uint64) (largest uint64) {
	for piece := range s.pieces(position) {
		if bits.OnesCount64(piece) > bits.OnesCount64(largest) {
			largest = piece
		}
	}
	return largest
}

// size roughly gives the binary logarithm of the number of connected subsets of a
// position's largest piece, from its tokens and cycles. It is fitted to rectangles,
// and only decides what is tried first.
func (s *shape) size(position uint64) float64 {
	piece, ends := s.largest(position), 0
	for rest := piece; rest != 0; rest &= rest - 1 {
		ends += bits.OnesCount64(s.near[bits.TrailingZeros64(rest)] & piece)
	}
	tokens := bits.OnesCount64(piece)
	cycles := ends/2 - tokens + 1
	return float64(8*tokens+13*cycles) / 20
}

// halfTurn is what a half turn does to a position.
type halfTurn int

const (
	changed  halfTurn = iota
	balanced          // it is kept, and no move meets its own image, so the nimsum is 0
	centred           // it is kept, and taking the centre leaves it balanced
)

func (s *shape) symmetry(position uint64) halfTurn {
	if position == 0 {
		return balanced
	}
	// A half turn reverses the reading order, so it must swap the first and the last token, and so on.
	ends := func() (a, b graph.Point) {
		return s.cells[bits.TrailingZeros64(position)], s.cells[bits.Len64(position)-1]
	}
	a, b := ends()
	sum, kind := graph.Point{X: a.X + b.X, Y: a.Y + b.Y}, balanced
	for position != 0 {
		a, b = ends()
		if (graph.Point{X: a.X + b.X, Y: a.Y + b.Y}) != sum {
			return changed
		}
		first, last := bits.TrailingZeros64(position), bits.Len64(position)-1
		if first == last || s.near[first]>>last&1 != 0 {
			kind = centred
		}
		position &^= 1<<first | 1<<last
	}
	return kind
}
