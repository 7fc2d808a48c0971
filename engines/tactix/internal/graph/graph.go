// Package graph describes one connected group of tokens to the solving methods.
package graph

import (
	"cmp"
	"slices"
)

// The directions, which index Graph.Links. A direction xor 2 is its opposite.
const (
	Right = iota
	Down
	Left
	Up
)

// None stands in Graph.Links where a token has no neighbour.
const None = -1

// MaxTokens is the most that a method takes, so that values fit 16 bits.
const MaxTokens = 1<<16 - 1

// Point is a cell.
type Point struct{ X, Y int32 }

// Graph is a connected group of tokens, numbered in reading order.
type Graph struct {
	Cells []Point
	Links [][4]int32
}

// Visit is told a move, by the tokens at its ends in either order, and the
// nimsum of what the move leaves.
type Visit func(first, last int32, value int)

// New sorts cells and links them.
func New(cells []Point) *Graph {
	slices.SortFunc(cells, compare)
	links := make([][4]int32, len(cells))
	for i := range links {
		links[i] = [4]int32{None, None, None, None}
	}
	below := 0
	for i, p := range cells {
		if i+1 < len(cells) && cells[i+1] == (Point{p.X + 1, p.Y}) {
			links[i][Right], links[i+1][Left] = int32(i+1), int32(i)
		}
		under := Point{p.X, p.Y + 1}
		for below < len(cells) && compare(cells[below], under) < 0 {
			below++
		}
		if below < len(cells) && cells[below] == under {
			links[i][Down], links[below][Up] = int32(below), int32(i)
		}
	}
	return &Graph{Cells: cells, Links: links}
}

func compare(a, b Point) int {
	if a.Y != b.Y {
		return cmp.Compare(a.Y, b.Y)
	}
	return cmp.Compare(a.X, b.X)
}

// Degree counts a token's neighbours.
func (g *Graph) Degree(token int32) int {
	degree := 0
	for _, next := range g.Links[token] {
		if next != None {
			degree++
		}
	}
	return degree
}

// Cycles counts the links beyond those of a spanning tree.
func (g *Graph) Cycles() int {
	ends := 0
	for token := range g.Links {
		ends += g.Degree(int32(token))
	}
	return ends/2 - len(g.Links) + 1
}

// Unbranched reports whether the tokens form a path or a ring.
func (g *Graph) Unbranched() bool {
	for token := range g.Links {
		if g.Degree(int32(token)) > 2 {
			return false
		}
	}
	return true
}

// Subtrees counts the subtrees of a spanning tree. Each is a different
// connected subset, so this is a lower bound on those, and exact for a tree.
func (g *Graph) Subtrees() float64 {
	parent := make([]int32, len(g.Links))
	topped := make([]float64, len(g.Links)) // subtrees whose top is this token
	order := make([]int32, 1, len(g.Links))
	topped[0] = 1
	for i := 0; i < len(order); i++ {
		for _, next := range g.Links[order[i]] {
			if next != None && topped[next] == 0 {
				parent[next], topped[next] = order[i], 1
				order = append(order, next)
			}
		}
	}
	total := 0.0
	for _, token := range slices.Backward(order[1:]) {
		total += topped[token]
		topped[parent[token]] *= 1 + topped[token]
	}
	return total + topped[0]
}

// Symmetries lists the turns and reflections, other than the identity, that map
// the tokens onto themselves. Each gives the image of every token.
func (g *Graph) Symmetries() [][]int32 {
	low, high := g.Cells[0], g.Cells[len(g.Cells)-1]
	for _, p := range g.Cells {
		low.X, high.X = min(low.X, p.X), max(high.X, p.X)
	}
	var found [][]int32
	for way := 1; way < 8; way++ {
		var images []int32
		for _, p := range g.Cells {
			x, y := p.X-low.X, p.Y-low.Y
			if way&1 != 0 {
				x = high.X - p.X
			}
			if way&2 != 0 {
				y = high.Y - p.Y
			}
			if way&4 != 0 {
				x, y = y, x
			}
			image, ok := slices.BinarySearchFunc(g.Cells, Point{low.X + x, low.Y + y}, compare)
			if !ok {
				break
			}
			images = append(images, int32(image))
		}
		if len(images) == len(g.Cells) {
			found = append(found, images)
		}
	}
	return found
}
