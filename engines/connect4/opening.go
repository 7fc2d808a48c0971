package connect4

import "math/rand/v2"

// openingMoves is even, so that the first seat still has the first free move.
// Six give over ten thousand positions on the standard board.
const openingMoves = 6

// playOpening fills an empty board with the quiet opening that variation picks.
// Replays depend on its exact choice.
func (b *board) playOpening(variation uint64, columns []uint8) []uint8 {
	random := rand.NewPCG(variation, 0x9E3779B97F4A7C15)
	for {
		for len(columns) < openingMoves {
			x := int((random.Uint64() >> 32) * uint64(b.width) >> 32)
			if _, room := b.landing(x); room {
				b.drop(len(columns)%2, x)
				columns = append(columns, uint8(x))
			}
		}
		if b.quiet() {
			return columns
		}
		for _, x := range columns {
			b.lift(int(x))
		}
		columns = columns[:0]
	}
}

// quiet reports that neither seat has a four to complete, and that the first
// seat, which is to move, cannot make two such threats at once.
func (b *board) quiet() bool {
	if b.threats(0) > 0 || b.threats(1) > 0 {
		return false
	}
	for x := range b.width {
		if _, room := b.landing(x); room {
			b.drop(0, x)
			threats := b.threats(0)
			b.lift(x)
			if threats > 1 {
				return false
			}
		}
	}
	return true
}

// threats counts the columns in which seat would win with its next disc.
func (b *board) threats(seat int) (n int) {
	for x := range b.width {
		if at, room := b.landing(x); room && b.connects(seat, at) {
			n++
		}
	}
	return n
}
