// Package thin solves components that are mostly one token wide, however long.
//
// Such a shape has few connected subsets but many moves, since a straight line
// of k tokens has k(k+1)/2. Where taking a run separates what lies before it
// from what lies after it, the nimsum that is left is heads[first] ^ tails[last],
// so k look-ups serve all those moves.
package thin

import (
	"bytes"
	"math/bits"
)

// marks is the set of values that the moves from one position lead to.
type marks [1 << 16]byte

// reset empties the set for a position of so many tokens. No nimsum exceeds the number of tokens.
func (m *marks) reset(tokens int) { clear(m[:min(len(m), 1<<bits.Len(uint(tokens)))]) }

func (m *marks) mex() uint16 { return uint16(bytes.IndexByte(m[:], 0)) }

// add marks tail xor each of heads.
func (m *marks) add(heads []uint16, tail uint16) {
	for ; len(heads) >= 4; heads = heads[4:] {
		m[heads[0]^tail] = 1
		m[heads[1]^tail] = 1
		m[heads[2]^tail] = 1
		m[heads[3]^tail] = 1
	}
	for _, head := range heads {
		m[head^tail] = 1
	}
}
