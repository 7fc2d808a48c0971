package torus

import "math/bits"

const eachByte = 0x0101_0101_0101_0101

// Survey tallies what a player and what all players have in a rectangle. The
// rectangle wraps, and its sides are at most Size.
func (t *Torus) Survey(player, left, top, width, height int) (own, all Tally) {
	// Bots call this all the time, so it takes eight cells at once.
	for x, right := Wrap(left), Wrap(left)+width; x < right; x = x&^7 + 8 {
		first := Wrap(x &^ 7)
		inside := uint8(0xff<<(x&7)) & uint8(1<<min(8, right-x&^7)-1)
		live := &t.live[t.now&1][first/tileSide]
		for i := range height {
			y := Wrap(top + i)
			cells := (*[8]Cell)(t.land[y*Size+first:])
			packed := pack(cells)
			owners := packed & (ownerMask * eachByte)
			owned, mine := nonzero(owners)&inside, ^nonzero(owners^uint64(player)*eachByte)&inside
			alive := uint8(live.row(y) >> (first % tileSide))
			own.Owned += bits.OnesCount8(mine)
			own.Alive += bits.OnesCount8(mine & alive)
			all.Owned += bits.OnesCount8(owned)
			all.Alive += bits.OnesCount8(owned & alive)
			if packed == owners {
				continue
			}
			for bit, cell := range cells {
				own.Coins += int(mine>>bit&1) * cell.Coins()
				all.Coins += int(owned>>bit&1) * cell.Coins()
			}
		}
	}
	return own, all
}

// pack compiles to one load.
func pack(c *[8]Cell) uint64 {
	return uint64(c[0]) | uint64(c[1])<<8 | uint64(c[2])<<16 | uint64(c[3])<<24 |
		uint64(c[4])<<32 | uint64(c[5])<<40 | uint64(c[6])<<48 | uint64(c[7])<<56
}

// nonzero has a bit for each of eight bytes that is not 0. Each must be below 128.
func nonzero(packed uint64) uint8 {
	const gather = 0x0102_0408_1020_4080
	return uint8((packed + 0x7f*eachByte) >> 7 & eachByte * gather >> 56)
}
