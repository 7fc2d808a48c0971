package torus

import "math/bits"

// Mirror is a copy of a board's cells that tells what changed. The zero value mirrors an empty board.
type Mirror struct {
	live plane
	land [Area]Cell
}

// CatchUp makes the mirror equal to a board, and reports each cell that differed, in row order.
// It compares whole rows and strips, so the cells that are the same take microseconds in all.
func (m *Mirror) CatchUp(t *Torus, changed func(x, y int, c Cell)) {
	live := &t.live[t.now&1]
	// dirty has a bit for each strip in which a row differs.
	var dirty [Size]uint32
	for column := range tiles {
		if m.live[column] == live[column] {
			continue
		}
		for word := range stripWords {
			for flipped := m.live[column][margin+word] ^ live[column][margin+word]; flipped != 0; {
				row := bits.TrailingZeros64(flipped) / tileSide
				dirty[4*word+row] |= 1 << column
				flipped &^= 0xffff << (row * tileSide)
			}
		}
	}
	for y := range Size {
		was, is := (*[Size]Cell)(m.land[y*Size:]), (*[Size]Cell)(t.land[y*Size:])
		strips := dirty[y] | differingStrips(was, is)
		for ; strips != 0; strips &= strips - 1 {
			left := bits.TrailingZeros32(strips) * tileSide
			for x := left; x < left+tileSide; x++ {
				if was[x] != is[x] || m.live.bit(x, y) != live.bit(x, y) {
					was[x] = is[x]
					changed(x, y, t.At(x, y))
				}
			}
		}
	}
	m.live = *live
}

func differingStrips(a, b *[Size]Cell) (strips uint32) {
	if *a == *b {
		return 0
	}
	for column := range tiles {
		if *(*[tileSide]Cell)(a[column*tileSide:]) != *(*[tileSide]Cell)(b[column*tileSide:]) {
			strips |= 1 << column
		}
	}
	return strips
}
