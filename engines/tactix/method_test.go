package tactix

import (
	"image"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"botarcade/engines/tactix/internal/block"
	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/graph"
	"botarcade/engines/tactix/internal/small"
	"botarcade/engines/tactix/internal/sweep"
	"botarcade/engines/tactix/internal/thin"
)

// outcome is a shape's nimsum and what each of its moves leaves.
type outcome struct {
	nimsum int
	after  map[Move]int
}

// byEveryMethod solves a connected board with each method that takes it.
func byEveryMethod(t *testing.T, b *Board) map[string]outcome {
	t.Helper()
	var cells []graph.Point
	for p := range b.each {
		cells = append(cells, graph.Point{X: int32(p.X), Y: int32(p.Y)})
	}
	g, limits := graph.New(cells), budget.New(t.Context(), 1<<30, 0)
	outcomes := map[string]outcome{}
	run := func(name string, solve func(graph.Visit) (int, error)) {
		after := map[Move]int{}
		nimsum, err := solve(func(first, last int32, value int) {
			move := Move{b.token(int(first)), b.token(int(last))}.ordered()
			if _, twice := after[move]; twice {
				t.Errorf("%s reports %v twice", name, move)
			}
			after[move] = value
		})
		if err != nil || limits.Held() != 0 {
			t.Fatalf("%s: error %v, %d bytes still held", name, err, limits.Held())
		}
		if len(after) > 0 {
			outcomes[name] = outcome{nimsum, after}
		}
	}
	run("small", func(visit graph.Visit) (int, error) {
		nimsum, _ := new(small.Table).Solve(cells, visit)
		return nimsum, nil
	})
	run("branched", func(visit graph.Visit) (int, error) { return thin.SolveBranched(limits, g, visit) })
	if g.Unbranched() {
		run("path", func(visit graph.Visit) (int, error) { return thin.SolvePath(limits, g, visit) })
	}
	if len(cells) >= 8 && len(cells) <= block.MaxTokens {
		run("block", func(visit graph.Visit) (int, error) { return block.NewPlan(g, 1<<30).Solve(limits, 3, visit) })
	}
	if sweep.Takes(g) {
		run("sweep", func(visit graph.Visit) (int, error) { return sweep.NewPlan(g, 1<<30).Solve(limits, 3, visit) })
	}
	return outcomes
}

func checkOutcomes(t *testing.T, b *Board, got map[string]outcome, want outcome) {
	t.Helper()
	for name, o := range got {
		if o.nimsum != want.nimsum || !maps.Equal(o.after, want.after) {
			t.Fatalf("%s gives %v, want %v, on\n%s", name, o, want, b.PBM())
		}
	}
}

var mirrors = [][]func(image.Point) image.Point{
	nil,
	{func(p image.Point) image.Point { return image.Pt(-p.X, p.Y) }},
	{func(p image.Point) image.Point { return image.Pt(p.X, 1-p.Y) }},
	{func(p image.Point) image.Point { return image.Pt(p.Y, p.X) }},
	{func(p image.Point) image.Point { return image.Pt(-p.X, -p.Y) }},
	{func(p image.Point) image.Point { return image.Pt(-p.Y, p.X) }},
	{func(p image.Point) image.Point { return image.Pt(-p.X, p.Y) }, func(p image.Point) image.Point { return image.Pt(p.X, 1-p.Y) }},
}

func TestMethods_MatchTheNaiveRecursionOnEveryMove(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 1))
	boards := []*Board{full(2, 2), full(2, 8), full(3, 5), draw("##### #...# #...# #####"), draw("###.. #.### #...# #####")}
	for i := range 150 {
		boards = append(boards, grown(random, 1+i%14, []float64{0, 0.1, 1}[i%3], mirrors[i%len(mirrors)]...))
	}
	for _, b := range boards {
		value := naive(b)
		want := outcome{value(b), map[Move]int{}}
		for move := range b.moves {
			want.after[move] = value(b.after(move))
		}
		checkOutcomes(t, b, byEveryMethod(t, b), want)
	}
}

// These are beyond the naive recursion: they reach values above 16 and 32, mirrors, and sets of several words.
func TestMethods_AgreeOnLargerShapes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 2))
	bar := strings.Repeat("#", 40)
	boards := []*Board{
		full(3, 6), full(2, 10),
		// These have a large part that lies away from the low region.
		draw("###.......#. ############ ###.#....#.#"),
		draw("###" + strings.Repeat(".", 25) + " " + bar[:28] + " ###" + strings.Repeat(".", 20) + "##..#"),
		draw(bar + " #" + strings.Repeat(".", 39)),
		draw(bar + " #" + strings.Repeat(".", 38) + "# " + bar),
		draw(bar + bar[:20] + " ....##" + strings.Repeat(".", 20) + "#.....#"),
		draw("...#... ...#... ..###.. ####### ..###.. ...#... ...#..."),
	}
	for i := range 10 {
		boards = append(boards, grown(random, 19+i%2, 0.05, mirrors[i%len(mirrors)]...))
	}
	for range 6 {
		b, _ := NewBoard(200, 200)
		for p := image.Pt(0, 0); b.Tokens() < 70; {
			step := []image.Point{right, down}[random.IntN(2)]
			for range 1 + random.IntN(3)*random.IntN(4) {
				b.Set(p.X, p.Y, true)
				p = p.Add(step)
			}
		}
		boards = append(boards, b)
	}
	for _, b := range boards {
		outcomes := byEveryMethod(t, b)
		if len(outcomes) < 2 {
			t.Fatalf("only one method takes\n%s", b.PBM())
		}
		checkOutcomes(t, b, outcomes, outcomes["branched"])
	}
}
