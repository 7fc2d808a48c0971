package tactix

import (
	"fmt"
	"image"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// MaxCells bounds a board's width times its height.
const MaxCells = 1 << 27

// Board is a grid of cells, each empty or holding a token. Cell (0, 0) is the top
// left. A board that has been handed to a game or a solver must not be changed.
type Board struct {
	width, height int
	tokens        int
	bits          []uint64 // in reading order
}

// NewBoard returns an empty board.
func NewBoard(width, height int) (*Board, error) {
	if width < 0 || height < 0 || max(width, 1) > MaxCells/max(height, 1) {
		return nil, fmt.Errorf("a board of %d by %d is beyond the limit of %d cells", width, height, MaxCells)
	}
	return &Board{width: width, height: height, bits: make([]uint64, (width*height+63)/64)}, nil
}

// RandomBoard returns a board on which each cell has a token with the given chance.
func RandomBoard(width, height int, chance float64, seed uint64) (*Board, error) {
	b, err := NewBoard(width, height)
	if err != nil {
		return nil, err
	}
	random := rand.NewPCG(seed, 0)
	for y := range height {
		for x := range width {
			b.Set(x, y, float64(random.Uint64()>>11)/(1<<53) < chance)
		}
	}
	return b, nil
}

// Width is the number of columns.
func (b *Board) Width() int { return b.width }

// Height is the number of rows.
func (b *Board) Height() int { return b.height }

// Tokens counts the tokens.
func (b *Board) Tokens() int { return b.tokens }

func (b *Board) inside(x, y int) bool {
	return uint(x) < uint(b.width) && uint(y) < uint(b.height)
}

// Has reports whether a cell holds a token. No cell off the board does.
func (b *Board) Has(x, y int) bool {
	i := y*b.width + x
	return b.inside(x, y) && b.bits[i>>6]>>(i&63)&1 != 0
}

// Set puts a token on a cell or clears it. It ignores a cell off the board.
func (b *Board) Set(x, y int, token bool) {
	if !b.inside(x, y) || b.Has(x, y) == token {
		return
	}
	i := y*b.width + x
	b.bits[i>>6] ^= 1 << (i & 63)
	if token {
		b.tokens++
	} else {
		b.tokens--
	}
}

// Clone returns a copy that can be changed.
func (b *Board) Clone() *Board {
	clone := *b
	clone.bits = slices.Clone(b.bits)
	return &clone
}

// Equal reports whether two boards have the same size and the same tokens.
func (b *Board) Equal(other *Board) bool {
	return b == other || b.width == other.width && b.height == other.height && slices.Equal(b.bits, other.bits)
}

// Resized returns a copy that is cut or extended at the right and at the bottom.
func (b *Board) Resized(width, height int) (*Board, error) {
	resized, err := NewBoard(width, height)
	if err != nil {
		return nil, err
	}
	for p := range b.each {
		resized.Set(p.X, p.Y, true)
	}
	return resized, nil
}

// each yields the tokens in reading order.
func (b *Board) each(yield func(image.Point) bool) {
	for i, word := range b.bits {
		for ; word != 0; word &= word - 1 {
			if !yield(b.cell(i<<6 + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

func (b *Board) cell(index int) image.Point { return image.Pt(index%b.width, index/b.width) }

// token returns the nth token in reading order, from 0.
func (b *Board) token(n int) image.Point { return b.tokenFrom(0, n) }

// tokenFrom counts from the start of word i.
func (b *Board) tokenFrom(i, n int) image.Point {
	for ; n >= bits.OnesCount64(b.bits[i]); i++ {
		n -= bits.OnesCount64(b.bits[i])
	}
	word := b.bits[i]
	for range n {
		word &= word - 1
	}
	return b.cell(i<<6 + bits.TrailingZeros64(word))
}

// run counts the unbroken tokens from p on in the direction of step.
func (b *Board) run(p, step image.Point) int {
	n := 0
	for ; b.Has(p.X, p.Y); p = p.Add(step) {
		n++
	}
	return n
}

func (b *Board) recount() {
	b.tokens = 0
	for _, word := range b.bits {
		b.tokens += bits.OnesCount64(word)
	}
}
