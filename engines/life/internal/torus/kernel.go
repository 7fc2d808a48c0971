package torus

import "math/bits"

// kernelResult is what the kernels report beside the next generation.
type kernelResult struct {
	// growth sums, for each holder, births less deaths on settled cells, spread over four lanes.
	growth [ownerMask + 1][tileWords]int64
	// unsettled marks the other births and deaths of the latest strip.
	unsettled [stripWords]uint64
	// wakeWest, wakeHere and wakeEast are the tiles, of the latest strip and
	// those beside it, that one of its changes touches.
	wakeWest, wakeHere, wakeEast uint32
}

// stepPortable writes the next generation of the awake tiles of the strip
// between west and east. It returns the tiles that changed on an unsettled cell.
func stepPortable(next, west, here, east, settled *strip, holders *[tiles]uint8, out *kernelResult, awake uint32) (unsettled uint32) {
	out.wakeWest, out.wakeHere, out.wakeEast = 0, 0, 0
	for ; awake != 0; awake &= awake - 1 {
		tile := bits.TrailingZeros32(awake) % tiles
		var anyFlipped, anyUnsettled uint64
		growth := 0
		for word := tile * tileWords; word < (tile+1)*tileWords; word++ {
			at := margin + word
			westOnes, westTwos := west.sumColumns(at)
			ones, twos := here.sumColumns(at)
			eastOnes, eastTwos := east.sumColumns(at)

			// The sum over the 3x3 block, the cell included, is 3 for a live cell
			// in the next generation, or 4 if the cell lives already.
			sum1, carry2 := addBits(fromWest(westOnes, ones), ones, fromEast(eastOnes, ones))
			part2, part4 := addBits(fromWest(westTwos, twos), twos, fromEast(eastTwos, twos))
			sum2, sum4 := part2^carry2, part4^part2&carry2
			was := here[at]
			is := sum1&sum2&^sum4 | was&sum4&^(sum1|sum2)

			next[at] = is
			out.unsettled[word] = (was ^ is) &^ settled[at]
			anyFlipped |= was ^ is
			anyUnsettled |= out.unsettled[word]
			growth += bits.OnesCount64(is&settled[at]) - bits.OnesCount64(was&settled[at])
		}
		out.growth[holders[tile]&ownerMask][0] += int64(growth)
		if anyFlipped != 0 {
			first, last := margin+tile*tileWords, margin+(tile+1)*tileWords-1
			out.wake(tile, anyFlipped, (here[first]^next[first])<<48 != 0, (here[last]^next[last])>>48 != 0)
		}
		if anyUnsettled != 0 {
			unsettled |= 1 << tile
		}
	}
	return unsettled
}

// wake notes a tile that changed, and its neighbours across the edges that did.
// flipped has the columns that changed, in any of its rows.
func (h *kernelResult) wake(tile int, flipped uint64, topRow, bottomRow bool) {
	rows := uint32(0b010)
	if topRow {
		rows |= 0b001
	}
	if bottomRow {
		rows |= 0b100
	}
	rows = bits.RotateLeft32(rows, tile-1)
	h.wakeHere |= rows
	if flipped&firstColumn != 0 {
		h.wakeWest |= rows
	}
	if flipped&(firstColumn<<15) != 0 {
		h.wakeEast |= rows
	}
}

// sumColumns adds each cell of a word to those above and below it.
func (s *strip) sumColumns(at int) (ones, twos uint64) {
	return addBits(s[at]<<16|s[at-1]>>48, s[at], s[at]>>16|s[at+1]<<48)
}

func addBits(a, b, c uint64) (ones, twos uint64) {
	return a ^ b ^ c, a&b | (a^b)&c
}

const firstColumn = 0x0001_0001_0001_0001

// fromWest gives each cell the bit of its western neighbour.
func fromWest(west, here uint64) uint64 { return here<<1&^firstColumn | west>>15&firstColumn }

func fromEast(east, here uint64) uint64 { return here&^firstColumn>>1 | east&firstColumn<<15 }
