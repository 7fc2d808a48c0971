// Package shapetest has the shapes and the plain recursion that the methods are tested against.
package shapetest

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"

	"botarcade/engines/tactix/internal/graph"
)

// Rectangle makes a full rectangle.
func Rectangle(width, height int32) *graph.Graph {
	var cells []graph.Point
	for i := range width * height {
		cells = append(cells, graph.Point{X: i % width, Y: i / width})
	}
	return graph.New(cells)
}

// Draw makes a shape from rows of # and dots, separated by blanks.
func Draw(picture string) *graph.Graph {
	var cells []graph.Point
	for y, row := range strings.Fields(picture) {
		for x, cell := range row {
			if cell == '#' {
				cells = append(cells, graph.Point{X: int32(x), Y: int32(y)})
			}
		}
	}
	return graph.New(cells)
}

// Blob grows a random connected shape. With mirrors it stays symmetric, and may be a few tokens larger.
// A mirror must map 0,0 to itself or to a neighbour.
func Blob(random *rand.Rand, tokens int, mirrors ...func(graph.Point) graph.Point) *graph.Graph {
	var cells []graph.Point
	var add func(p graph.Point)
	add = func(p graph.Point) {
		if !slices.Contains(cells, p) {
			cells = append(cells, p)
			for _, mirror := range mirrors {
				add(mirror(p))
			}
		}
	}
	for add(graph.Point{}); len(cells) < tokens; {
		from, step := cells[random.IntN(len(cells))], []graph.Point{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}}[random.IntN(4)]
		add(graph.Point{X: from.X + step.X, Y: from.Y + step.Y})
	}
	return graph.New(cells)
}

// Limbs makes a square of nine tokens with crooked limbs, which lie far from any low region.
func Limbs(random *rand.Rand) *graph.Graph {
	cells := Rectangle(3, 3).Cells
	for _, limb := range []struct{ at, ahead, aside graph.Point }{
		{graph.Point{X: 2, Y: 2}, graph.Point{X: 1}, graph.Point{Y: 1}},
		{graph.Point{}, graph.Point{X: -1}, graph.Point{Y: -1}},
	} {
		for range 13 + random.IntN(4) {
			step := []graph.Point{limb.ahead, limb.aside}[random.IntN(2)]
			limb.at = graph.Point{X: limb.at.X + step.X, Y: limb.at.Y + step.Y}
			cells = append(cells, limb.at)
		}
	}
	return graph.New(cells)
}

// Run returns the tokens of the move with these ends.
func Run(g *graph.Graph, first, last int32) (tokens uint64) {
	a, b := g.Cells[min(first, last)], g.Cells[max(first, last)]
	for i, p := range g.Cells {
		if a.X <= p.X && p.X <= b.X && a.Y <= p.Y && p.Y <= b.Y {
			tokens |= 1 << i
		}
	}
	return tokens
}

// Recursion returns the plain recursion on sets of g's tokens, with a memo of connected ones.
func Recursion(g *graph.Graph) (nimsum func(set uint64) int) {
	known := map[uint64]int{}
	return func(set uint64) int { return byComponents(g, known, set) }
}

func byComponents(g *graph.Graph, known map[uint64]int, set uint64) (nimsum int) {
	for set != 0 {
		tokens := append(make([]int32, 0, 64), int32(bits.TrailingZeros64(set)))
		piece := set & -set
		for i := 0; i < len(tokens); i++ {
			for _, next := range g.Links[tokens[i]] {
				if next != graph.None && (set&^piece)>>next&1 != 0 {
					tokens, piece = append(tokens, next), piece|1<<next
				}
			}
		}
		if _, solved := known[piece]; !solved {
			var seen uint64
			for _, first := range tokens {
				for direction := graph.Right; direction <= graph.Down; direction++ {
					for rest, last := piece, first; last != graph.None && piece>>last&1 != 0; last = g.Links[last][direction] {
						rest &^= 1 << last
						seen |= 1 << byComponents(g, known, rest)
					}
				}
			}
			known[piece] = bits.TrailingZeros64(^seen)
		}
		nimsum, set = nimsum^known[piece], set&^piece
	}
	return nimsum
}
