package region

import (
	"math/bits"
	"slices"
)

// SetMap maps a set to the union of its members' images, by a table for each byte.
type SetMap [][4][256]uint64

// NewSetMap takes the image of each token.
func NewSetMap(images []uint64) SetMap {
	m := make(SetMap, (len(images)+31)/32)
	// A token past the end of images has none, but the entries that include it must be filled in.
	for token, image := range slices.Concat(images, make([]uint64, -len(images)&7)) {
		table, bit := &m[token/32][token/8%4], 1<<(token%8)
		for i := range bit {
			table[bit+i] = table[i] | image
		}
	}
	return m
}

// Of returns the image of a set.
func (m SetMap) Of(set uint64) uint64 {
	var image uint64
	for i := range m {
		t := &m[i]
		image |= t[0][byte(set)] | t[1][byte(set>>8)] | t[2][byte(set>>16)] | t[3][byte(set>>24)]
		set >>= 32
	}
	return image
}

// Within returns the places in sets of those that lie within a set. It takes a buffer as long as sets.
func Within(buffer []uint16, sets []uint64, within uint64) []uint16 {
	count := 0
	for i, set := range sets {
		buffer[count] = uint16(i) // always, so that the loop has no branch to mispredict
		if set&^within == 0 {
			count++
		}
	}
	return buffer[:count]
}

// Members lists a set's tokens in order.
func Members(set uint64) []int32 {
	tokens := make([]int32, 0, bits.OnesCount64(set))
	for ; set != 0; set &= set - 1 {
		tokens = append(tokens, int32(bits.TrailingZeros64(set)))
	}
	return tokens
}
