package block

import (
	"encoding/binary"
	"slices"

	"botarcade/engines/tactix/internal/graph"
)

// A packed block leaves out the positions in which some low tokens have come loose,
// as each is worth a smaller position xor the loose tokens. Which those are depends
// only on the block's contacts: the low tokens that are beside one of its high tokens.
// The values that remain take five bits each, unless one of them needs more.
const (
	chunkValues = 32
	// chunkBytes has two values' low four bits in each of 16 bytes, and then their fifth bits.
	chunkBytes = 20
	// wide marks the address of a packed block that has a byte for each value.
	wide = 1
)

// region has the neighbours of every set of low tokens, among the low tokens.
type region []uint16

// newRegion takes the low tokens in the order of their bits.
func newRegion(g *graph.Graph, tokens []int32) region {
	r := make(region, 1<<len(tokens))
	for i, token := range tokens {
		var near uint16
		for _, next := range g.Links[token] {
			if j := slices.Index(tokens, next); j >= 0 {
				near |= 1 << j
			}
		}
		for set := range 1 << i {
			r[1<<i+set] = r[set] | near
		}
	}
	return r
}

// attached returns the tokens of a position that are connected to a contact.
func (r region) attached(position, contacts uint16) uint16 {
	for set := position & contacts; ; {
		grown := set | r[set]&position
		if grown == set {
			return set
		}
		set = grown
	}
}

// source returns the first position of a group without the tokens that are loose in all of it.
func (r region) source(first int, contacts uint16) int {
	return int(r.attached(uint16(first+groupSize-1), contacts)) &^ (groupSize - 1)
}

// layout lists the positions to store. So that one shuffle restores a group, all that
// it needs lies within 16 entries from its offset, at the price of some repeats.
func (r region) layout(contacts uint16) (stored, offsets []uint16) {
	offsets = make([]uint16, len(r)/groupSize)
	needed := make([]uint16, 0, groupSize)
	for group := range offsets {
		first := uint16(group * groupSize)
		if same := r.source(int(first), contacts) / groupSize; same != group {
			offsets[group] = offsets[same]
			continue
		}
		needed = needed[:0]
		for lane := range uint16(groupSize) {
			if position := r.attached(first+lane, contacts); !slices.Contains(needed, position) {
				needed = append(needed, position)
			}
		}
		// Reach back over earlier entries as far as the missing ones leave room.
		start, missing := len(stored), len(needed)
		for from, lacking := len(stored)-1, missing; from >= max(0, len(stored)-groupSize); from-- {
			if slices.Contains(needed, stored[from]) && !slices.Contains(stored[from+1:], stored[from]) {
				lacking--
				if len(stored)-from+lacking <= groupSize {
					start = from
				}
			}
		}
		for _, position := range needed {
			if !slices.Contains(stored[start:], position) {
				stored = append(stored, position)
			}
		}
		offsets[group] = uint16(start)
	}
	return stored, offsets
}

// packing restores the blocks that have the same contacts, as one mirror shows them.
// Position i is worth values[offsets[i/16]+lanes[i]] ^ loose[i].
type packing struct {
	lanes, loose [maxSize]byte
	offsets      []uint16
	stored       []uint16 // padded to whole chunks

	// The rest is for filling a block, so only a packing without a mirror has it.
	tables kernelTables
	// A position of a group to settle is also values[longOffsets[i/64]+longLanes[i]] ^ loose[i].
	longLanes   [maxSize]byte
	longOffsets [maxSize / longVector]uint16
}

// newPacking takes the nimsums of the sets of low tokens, and a mirror or nil.
func newPacking(r region, nimsums []byte, contacts uint16, m *mirror) *packing {
	stored, offsets := r.layout(contacts)
	p := &packing{offsets: make([]uint16, len(offsets))}
	for i := range r {
		position := uint16(m.image(i))
		offset, attached := offsets[position/groupSize], r.attached(position, contacts)
		p.offsets[i/groupSize] = offset
		p.lanes[i] = byte(slices.Index(stored[offset:], attached))
		p.loose[i] = nimsums[position&^attached]
	}
	p.stored = append(stored, make([]uint16, -len(stored)&(chunkValues-1))...)
	return p
}

// prepareToFill takes the moves on low tokens only.
func (p *packing) prepareToFill(r region, contacts uint16, moves []int) {
	source := func(first int) int { return r.source(first, contacts) }
	p.tables = newKernelTables(len(r), moves, source)
	p.tables.loose = &p.loose
	// Each group to settle adds at most 16 entries, so those of four in a row lie within 64.
	for start := 0; start < len(r); start += longVector {
		var settled []int
		least := uint16(len(p.stored))
		for first := start; first < start+longVector; first += groupSize {
			if source(first) == first {
				settled, least = append(settled, first), min(least, p.offsets[first/groupSize])
			}
		}
		p.longOffsets[start/longVector] = least
		for _, first := range settled {
			for i := first; i < first+groupSize; i++ {
				p.longLanes[i] = byte(p.offsets[first/groupSize]-least) + p.lanes[i]
			}
		}
	}
}

// pack writes a block's stored values to the start of buffer, and returns them and wide or 0.
func (p *packing) pack(buffer, block []byte) (packed []byte, format uint64) {
	values, all := buffer[:len(p.stored)], byte(0)
	for i, position := range p.stored {
		values[i] = block[position]
		all |= block[position]
	}
	if all >= 1<<5 {
		return values, wide
	}
	chunks := len(values) / chunkValues
	for chunk := range chunks {
		var words [8]uint32
		var fifths uint32
		for i := range words {
			word := binary.LittleEndian.Uint32(values[chunk*chunkValues+4*i:])
			words[i] = word & 0x0f0f0f0f
			fifths |= word >> 4 & 0x01010101 << i
		}
		out := buffer[chunk*chunkBytes:]
		for i := range 4 {
			binary.LittleEndian.PutUint32(out[4*i:], words[i]|words[i+4]<<4)
		}
		binary.LittleEndian.PutUint32(out[16:], fifths)
	}
	return buffer[:chunks*chunkBytes], 0
}

// bytes returns the size of a packed block.
func (p *packing) bytes(format uint64) int {
	if format == wide {
		return len(p.stored)
	}
	return len(p.stored) / chunkValues * chunkBytes
}

// value reads one position of a packed block.
func (p *packing) value(packed []byte, format uint64, position int) byte {
	i := int(p.offsets[position/groupSize]) + int(p.lanes[position])
	if format == wide {
		return packed[i] ^ p.loose[position]
	}
	return narrowValue(packed, i) ^ p.loose[position]
}

func narrowValue(packed []byte, i int) byte {
	chunk, i := packed[i/chunkValues*chunkBytes:], i%chunkValues
	return chunk[i%16]>>(i/16*4)&15 | chunk[16+i%4]>>(i/4)&1<<4
}
