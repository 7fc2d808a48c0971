// Package region divides a component of up to 64 tokens into a small low region and
// the high tokens, for the methods that value many sets of low tokens at once.
//
// Those methods store a set of high tokens only if it is attached: each of its pieces
// touches the low region. A piece that has come loose is a component whatever the
// low tokens are, so its nimsum is xored in.
package region

import (
	"math/bits"
	"slices"

	"botarcade/engines/tactix/internal/graph"
)

// Split is a shape renumbered so that a position is a set of low tokens and a set
// of high tokens. The high tokens are numbered by their distance from the low region.
type Split struct {
	Order     []int32 // the graph's tokens by their new numbers, the low ones first
	LowTokens int
	High      uint64 // all high tokens
	Touch     uint64 // high tokens beside a low one
	Near      SetMap // from high tokens to their high neighbours
	Moves     []Move
	LowMoves  []int // those that take no high token
	Cuts      []Cut
	CutSets   []uint64 // the High field of each cut, packed for a quick scan

	graph  *graph.Graph
	number []int // the inverse of Order
}

// Move is the tokens that a move takes, and its ends in the graph's numbers.
type Move struct {
	High        uint64
	Low         int
	First, Last int32
}

// Cut stands for all moves that take the same high tokens.
type Cut struct {
	High uint64
	Near uint64
	Lows []int // the low tokens that each of the moves takes
}

// NewSplit takes the low tokens in the order of their bits.
func NewSplit(g *graph.Graph, low []int32) *Split {
	s := &Split{Order: tokenOrder(g, low), LowTokens: len(low), graph: g, number: make([]int, len(g.Cells))}
	for i, token := range s.Order {
		s.number[token] = i
	}
	near := make([]uint64, len(s.Order)-s.LowTokens)
	s.High = 1<<len(near) - 1
	for i := range near {
		high, low := s.Neighbours(s.LowTokens + i)
		near[i] = high
		if low != 0 {
			s.Touch |= 1 << i
		}
	}
	s.Near = NewSetMap(near)
	s.Moves = make([]Move, 0, 4*len(s.Order))
	for _, first := range s.Order {
		for _, direction := range []int{graph.Right, graph.Down} {
			var set uint64
			for last := first; last != graph.None; last = g.Links[last][direction] {
				set |= 1 << s.number[last]
				if direction == graph.Right || last != first {
					high, low := s.Halves(set)
					s.addMove(Move{high, low, first, last})
				}
			}
		}
	}
	return s
}

func tokenOrder(g *graph.Graph, low []int32) []int32 {
	order := append(make([]int32, 0, len(g.Cells)), low...)
	var placed uint64
	for _, token := range low {
		placed |= 1 << token
	}
	for i := 0; i < len(order); i++ {
		for _, next := range g.Links[order[i]] {
			if next != graph.None && placed>>next&1 == 0 {
				placed |= 1 << next
				order = append(order, next)
			}
		}
	}
	return order
}

func (s *Split) addMove(m Move) {
	s.Moves = append(s.Moves, m)
	if m.High == 0 {
		s.LowMoves = append(s.LowMoves, m.Low)
		return
	}
	i := slices.Index(s.CutSets, m.High)
	if i < 0 {
		i = len(s.Cuts)
		s.CutSets = append(s.CutSets, m.High)
		s.Cuts = append(s.Cuts, Cut{High: m.High, Near: s.Near.Of(m.High)})
	}
	s.Cuts[i].Lows = append(s.Cuts[i].Lows, m.Low)
}

// Halves takes apart a set in the new numbers.
func (s *Split) Halves(set uint64) (high uint64, low int) {
	return set >> s.LowTokens, int(set) & (1<<s.LowTokens - 1)
}

// Neighbours returns those of a token in the new numbers.
func (s *Split) Neighbours(number int) (high uint64, low int) {
	var set uint64
	for _, next := range s.graph.Links[s.Order[number]] {
		if next != graph.None {
			set |= 1 << s.number[next]
		}
	}
	return s.Halves(set)
}

// Renumbering maps a set of the graph's tokens to the new numbers.
func (s *Split) Renumbering() SetMap {
	images := make([]uint64, len(s.number))
	for token, number := range s.number {
		images[token] = 1 << number
	}
	return NewSetMap(images)
}

// Mirror renumbers a symmetry of the graph that keeps the low region in place.
func (s *Split) Mirror(images []int32) (high, low SetMap) {
	sets := make([]uint64, len(s.Order))
	for i, token := range s.Order {
		sets[i] = 1 << s.number[images[token]]
		if i >= s.LowTokens {
			sets[i] >>= s.LowTokens
		}
	}
	return NewSetMap(sets[s.LowTokens:]), NewSetMap(sets[:s.LowTokens])
}

// FarParts returns the connected parts of the high tokens that do not touch the low region.
func (s *Split) FarParts() (parts []uint64) {
	for free := s.High &^ s.Touch; free != 0; {
		part := s.Flood(free&-free, free, free)
		parts, free = append(parts, part), free&^part
	}
	return parts
}

// Shape returns connected high tokens as a graph of their own, and the map to its numbers.
func (s *Split) Shape(part uint64) (*graph.Graph, SetMap) {
	cell := func(token int32) graph.Point { return s.graph.Cells[s.Order[s.LowTokens+int(token)]] }
	var cells []graph.Point
	for _, token := range Members(part) {
		cells = append(cells, cell(token))
	}
	shape, images := graph.New(cells), make([]uint64, bits.Len64(part))
	for _, token := range Members(part) {
		images[token] = 1 << slices.Index(shape.Cells, cell(token))
	}
	return shape, NewSetMap(images)
}

// Flood grows set inside within until it holds goal or can grow no more.
func (s *Split) Flood(set, within, goal uint64) uint64 {
	for goal&^set != 0 {
		fresh := s.Near.Of(set) & within &^ set
		if fresh == 0 {
			return set
		}
		set |= fresh
	}
	return within
}

// Attached returns the pieces of a set of high tokens that touch the low region.
func (s *Split) Attached(high uint64) uint64 { return s.Flood(high&s.Touch, high, high) }

// Layers has, for each token of an attached set, those that are no further from the low region.
type Layers [64]uint64

// FindLayers fills in the layers of an attached set.
func (s *Split) FindLayers(layers *Layers, high uint64) {
	for reached, fresh := uint64(0), high&s.Touch; fresh != 0; fresh = s.Near.Of(fresh) & high &^ reached {
		reached |= fresh
		for rest := fresh; rest != 0; rest &= rest - 1 {
			layers[bits.TrailingZeros64(rest)&63] = reached
		}
	}
}

// AttachedAfter is Attached for what a cut leaves of the set whose layers are given.
func (s *Split) AttachedAfter(c *Cut, rest uint64, layers *Layers) uint64 {
	// Tokens no further than the cut's nearest stay attached, so the flood starts there.
	attached := rest
	for taken := c.High; taken != 0; taken &= taken - 1 {
		attached &= layers[bits.TrailingZeros64(taken)&63]
	}
	// If the cut's neighbours are all attached, then everything is.
	return s.Flood(attached, rest, c.Near&rest)
}
