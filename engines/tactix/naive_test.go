package tactix

import (
	"image"
	"math/bits"
	"math/rand/v2"
	"strings"
	"testing"
)

// naive is the game's definition with a memo, and nothing else: no components,
// no symmetry. It returns a function from a subset of b's tokens to its nimsum.
func naive(b *Board) func(*Board) int {
	number := map[image.Point]int{}
	for y := range b.Height() {
		for x := range b.Width() {
			if b.Has(x, y) {
				number[image.Pt(x, y)] = len(number)
			}
		}
	}
	var moves []int
	for p := range number {
		for _, step := range []image.Point{{1, 0}, {0, 1}} {
			for taken, q := 0, p; b.Has(q.X, q.Y); q = q.Add(step) {
				taken |= 1 << number[q]
				moves = append(moves, taken)
			}
		}
	}
	values := make([]uint8, 1<<len(number))
	for set := range values {
		var seen uint64
		for _, taken := range moves {
			if set&taken == taken {
				seen |= 1 << values[set^taken]
			}
		}
		values[set] = uint8(bits.TrailingZeros64(^seen))
	}
	return func(position *Board) int {
		set := 0
		for p, bit := range number {
			if position.Has(p.X, p.Y) {
				set |= 1 << bit
			}
		}
		return int(values[set])
	}
}

// draw makes a board from rows of # and dots, separated by blanks.
func draw(picture string) *Board {
	rows := strings.Fields(picture)
	b, _ := NewBoard(len(rows[0]), len(rows))
	for y, row := range rows {
		for x, cell := range row {
			b.Set(x, y, cell == '#')
		}
	}
	return b
}

func full(width, height int) *Board {
	b, _ := RandomBoard(width, height, 1, 0)
	return b
}

// grown makes a connected shape. crowding is the chance that a token may touch
// more than one other, so at 0 the shape is a tree. With mirrors it stays
// symmetric, and may be a few tokens larger.
func grown(random *rand.Rand, tokens int, crowding float64, mirrors ...func(image.Point) image.Point) *Board {
	middle := image.Pt(tokens, tokens)
	b, _ := NewBoard(2*tokens+1, 2*tokens+1)
	var put func(p image.Point)
	put = func(p image.Point) {
		if !b.Has(p.X, p.Y) {
			b.Set(p.X, p.Y, true)
			for _, mirror := range mirrors {
				put(mirror(p.Sub(middle)).Add(middle))
			}
		}
	}
	steps := []image.Point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}
	for put(middle); b.Tokens() < tokens; {
		p := b.token(random.IntN(b.Tokens())).Add(steps[random.IntN(4)])
		touching := 0
		for _, step := range steps {
			if b.Has(p.X+step.X, p.Y+step.Y) {
				touching++
			}
		}
		if touching == 1 || random.Float64() < crowding {
			put(p)
		}
	}
	return b
}

func mustSplit(t testing.TB, b *Board) *Layout {
	t.Helper()
	layout, err := Split(t.Context(), b)
	if err != nil {
		t.Fatal(err)
	}
	return layout
}

func mustSolve(t testing.TB, solver *Solver, b *Board) int {
	t.Helper()
	nimsum, err := solver.Nimsum(t.Context(), b)
	if err != nil {
		t.Fatal(err)
	}
	return nimsum
}
