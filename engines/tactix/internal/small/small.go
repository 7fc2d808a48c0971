// Package small solves components of a dozen tokens or fewer.
//
// A sheet has thousands of them, but they break up into the same few shapes. So
// one table, keyed by the shape itself as a word of eight by eight bits, serves all.
package small

import (
	"math/bits"
	"sync"

	"botarcade/engines/tactix/internal/graph"
)

// MaxTokens also bounds the table: there are fewer than 90,000 such shapes.
const MaxTokens = 12

const (
	side       = 8
	leftColumn = 0x0101010101010101
)

// Table remembers the shapes that it has met. The zero value is ready, for any number of goroutines.
type Table struct {
	mutex  sync.Mutex
	shapes []uint64
	values []uint8
	count  int
}

// Solve returns the nimsum of the component that has these cells, or false if it is too large.
// If visit is not nil, it is told every move, by indices into cells.
func (t *Table) Solve(cells []graph.Point, visit graph.Visit) (int, bool) {
	if len(cells) > MaxTokens {
		return 0, false
	}
	corner := cells[0]
	for _, p := range cells {
		corner.X, corner.Y = min(corner.X, p.X), min(corner.Y, p.Y)
	}
	var shape uint64
	var tokenAt [side * side]int32
	for token, p := range cells {
		x, y := p.X-corner.X, p.Y-corner.Y
		if x >= side || y >= side {
			return 0, false
		}
		shape |= 1 << (y*side + x)
		tokenAt[y*side+x] = int32(token)
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.shapes == nil {
		t.grow()
	}
	if visit != nil {
		eachMove(shape, func(move uint64) {
			visit(tokenAt[bits.TrailingZeros64(move)], tokenAt[bits.Len64(move)-1], int(t.sum(shape&^move)))
		})
	}
	return int(t.value(shape)), true
}

func eachMove(shape uint64, do func(move uint64)) {
	for rest := shape; rest != 0; rest &= rest - 1 {
		first := rest & -rest
		for move, last := uint64(0), first; last != 0; last = last << 1 &^ leftColumn & shape {
			move |= last
			do(move)
		}
		for move, last := first, first<<side&shape; last != 0; last = last << side & shape {
			move |= last
			do(move)
		}
	}
}

func around(set uint64) uint64 {
	return set<<1&^leftColumn | set&^leftColumn>>1 | set<<side | set>>side
}

// sum returns the nimsum of any set of tokens.
func (t *Table) sum(set uint64) uint8 {
	alone := set &^ around(set)
	nimsum := uint8(bits.OnesCount64(alone) & 1)
	for set &^= alone; set != 0; {
		piece := set & -set
		for before := uint64(0); piece != before; {
			before = piece
			piece |= around(piece) & set
			piece |= around(piece) & set
		}
		set &^= piece
		nimsum ^= t.value(piece)
	}
	return nimsum
}

// value returns the nimsum of a connected set.
func (t *Table) value(piece uint64) uint8 {
	if size := bits.OnesCount64(piece); size <= 3 {
		return uint8(size) // for three in a corner too, as its options are 0, 1 and 2
	}
	shape := canonical(piece)
	if i := t.slot(shape); t.shapes[i] != 0 {
		return t.values[i]
	}
	var seen uint32
	eachMove(shape, func(move uint64) { seen |= 1 << t.sum(shape&^move) })
	value := uint8(bits.TrailingZeros32(^seen))
	t.count++
	if 2*t.count > len(t.shapes) {
		t.grow()
	}
	i := t.slot(shape)
	t.shapes[i], t.values[i] = shape, value
	return value
}

func (t *Table) slot(shape uint64) int {
	i := int((shape ^ shape>>29) * 0x9e3779b97f4a7c15 >> 40)
	for i &= len(t.shapes) - 1; t.shapes[i] != 0 && t.shapes[i] != shape; {
		i = (i + 1) & (len(t.shapes) - 1)
	}
	return i
}

func (t *Table) grow() {
	shapes, values := t.shapes, t.values
	size := max(1<<10, 4*len(shapes))
	t.shapes, t.values = make([]uint64, size), make([]uint8, size)
	for old, shape := range shapes {
		if shape != 0 {
			i := t.slot(shape)
			t.shapes[i], t.values[i] = shape, values[old]
		}
	}
}

// canonical returns the least of a shape's eight images, each pushed into the top left corner.
func canonical(shape uint64) uint64 {
	columns := shape | shape>>32
	columns |= columns >> 16
	used := uint8(columns | columns>>8)
	left, top := uint(bits.TrailingZeros8(used)), uint(bits.TrailingZeros64(shape)/side)
	shape >>= (top*side + left) & 63
	spareColumns, spareRows := uint(bits.LeadingZeros8(used))+left, uint(bits.LeadingZeros64(shape)/side)
	switch {
	case spareColumns < spareRows:
		return leastFlip(shape, spareColumns, spareRows)
	case spareColumns > spareRows:
		return leastFlip(transpose(shape), spareRows, spareColumns)
	}
	return min(leastFlip(shape, spareColumns, spareRows), leastFlip(transpose(shape), spareRows, spareColumns))
}

func leastFlip(shape uint64, spareColumns, spareRows uint) uint64 {
	rows := spareRows * side & 63
	turned := bits.Reverse64(shape) >> rows >> (spareColumns & 63)
	return min(shape, turned, bits.ReverseBytes64(shape)>>rows, bits.ReverseBytes64(turned)>>rows)
}

// transpose swaps the off-diagonal quarters of squares of 2, 4 and 8 cells a side.
func transpose(x uint64) uint64 {
	d := (x ^ x>>7) & 0x00aa00aa00aa00aa
	x ^= d ^ d<<7
	d = (x ^ x>>14) & 0x0000cccc0000cccc
	x ^= d ^ d<<14
	d = (x ^ x>>28) & 0x00000000f0f0f0f0
	return x ^ d ^ d<<28
}
