package block

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/graph"
)

// limbs makes a square of nine tokens with crooked limbs, which lie far from any low region.
func limbs(random *rand.Rand) *graph.Graph {
	cells := rectangle(3, 3).Cells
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

// byComponents is the plain recursion on sets of g's tokens, with a memo of connected ones.
func byComponents(g *graph.Graph, known map[uint64]byte, set uint64) (nimsum byte) {
	for set != 0 {
		tokens := []int32{int32(bits.TrailingZeros64(set))}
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
			known[piece] = byte(bits.TrailingZeros64(^seen))
		}
		nimsum, set = nimsum^known[piece], set&^piece
	}
	return nimsum
}

// A wrong value deep in a search seldom changes the root, so this looks at positions throughout.
func TestSearch_ValuesAnyPositionOfAShapeWithOutliers(t *testing.T) {
	random, outliers := rand.New(rand.NewPCG(2, 2)), 0
	for range 6 {
		g, known := limbs(random), map[uint64]byte{}
		s := &search{budget: budget.New(t.Context(), 1<<30, 0), pool: &scratches}
		if err := s.solve(g, choosePlan(g, 1<<30, false), 2); err != nil {
			t.Fatal(err)
		}
		outliers += len(s.outliers)
		for range 500 {
			var position, set uint64
			for number, token := range s.order {
				if random.IntN(5) > 0 {
					position, set = position|1<<number, set|1<<token
				}
			}
			if got, want := s.value(position>>s.lowTokens, int(position)&(s.size-1)), byComponents(g, known, set); got != want {
				t.Fatalf("tokens %b of %v: got %d, want %d", set, g.Cells, got, want)
			}
		}
		s.free()
	}
	if outliers < 6 {
		t.Errorf("only %d outliers were tried", outliers)
	}
}
