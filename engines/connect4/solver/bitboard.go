package solver

import "math/bits"

// A set of cells is a uint64 with a byte for each column, the leftmost in the
// lowest byte and the bottom row in the lowest bit. The two spare bits of each
// byte keep lines from wrapping. Rows are odd or even as counted from 1.
const (
	bottomRow = 0x01_01_01_01_01_01_01
	allCells  = bottomRow * 0b111111
	oddRows   = bottomRow * 0b010101
	evenRows  = bottomRow * 0b101010
)

// The distances between neighbours along a line; upwards it is 1.
const (
	across  = 8
	rising  = 9
	falling = 7
)

func columnCells(column int) uint64 { return 0b111111 << (across * column) }

func columnOf(cell uint64) int { return bits.TrailingZeros64(cell) / across }

func count(cells uint64) int { return bits.OnesCount64(cells) }

func several(cells uint64) bool { return cells&(cells-1) != 0 }

func mirror(cells uint64) uint64 { return bits.ReverseBytes64(cells) >> across }

// playable returns the lowest empty cell of each column.
func playable(filled uint64) uint64 { return (filled + bottomRow) & allCells }

// andAbove adds every cell that lies above one of cells.
func andAbove(cells uint64) uint64 {
	fenced := cells | bottomRow<<Rows // stops the borrow at the top of each column
	return (fenced | ^(fenced - bottomRow)) & allCells
}

// fours returns the first cell of each line in one direction that lies within cells.
func fours(cells uint64, step uint) uint64 {
	pairs := cells & (cells >> step)
	return pairs & (pairs >> (2 * step))
}

func hasFour(cells uint64) bool {
	return fours(cells, 1)|fours(cells, across)|fours(cells, rising)|fours(cells, falling) != 0
}

// threats returns the empty cells that would give stones a four.
func threats(stones, filled uint64) uint64 {
	stacked := stones << 1 & (stones << 2) & (stones << 3)
	return (stacked | gaps(stones, across) | gaps(stones, rising) | gaps(stones, falling)) & (allCells &^ filled)
}

func gaps(stones uint64, step uint) uint64 {
	before, after := stones<<step, stones>>step
	return before&(before<<step)&(after|before<<(2*step)) | after&(after>>step)&(before|after>>(2*step))
}

// keyBits is the width of a key.
const keyBits = Columns * across

// keyOf identifies a position and its mirror image, and nothing else: each byte
// has the mover's stones under a bit that marks the column's height.
func keyOf(mover, filled uint64) uint64 {
	key := mover + filled + bottomRow
	return min(key, mirror(key))
}
