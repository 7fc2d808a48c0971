package block

import (
	"sync/atomic"

	"botarcade/engines/tactix/internal/graph"
)

// lookAhead is how many children ahead a worker asks for a packed block to be fetched.
const lookAhead = 4

// packer has the packings of a search. It makes each when it is first needed.
type packer struct {
	region   region
	nimsums  []byte                    // of the sets of low tokens
	packings []atomic.Pointer[packing] // by mirror and contacts
}

func newPacker(g *graph.Graph, r *rules, k kernel) *packer {
	p := &packer{
		region:   newRegion(g, r.order[:r.lowTokens]),
		nimsums:  make([]byte, r.size),
		packings: make([]atomic.Pointer[packing], (1+len(r.mirrors))*r.size),
	}
	k.fill(p.nimsums, nil, &r.tables)
	return p
}

// packing returns the packing of a canonical set's block, as m shows it.
func (s *search) packing(high uint64, m *mirror) *packing {
	contacts := s.contacts.of(high)
	index := int(contacts)
	if m != nil {
		index += m.number * s.size
	}
	p := s.packer.packings[index].Load()
	if p == nil {
		p = newPacking(s.packer.region, s.packer.nimsums, uint16(contacts), m)
		if m == nil {
			p.tables = newKernelTables(s.size, s.lowMoves, func(first int) int { return s.packer.region.source(first, uint16(contacts)) })
			p.tables.loose = &p.loose
		}
		s.packer.packings[index].Store(p) // another worker's would be the same
	}
	return p
}

// packed returns the bytes of a packed block.
func (s *search) packed(address uint64, p *packing) []byte {
	return s.arena.at(address&^wide, p.bytes(address&wide))
}

// restore writes to out what a block with these live vectors reads of its first child.
func (w *worker) restore(out []byte, children []child, live uint64) {
	c := &children[0]
	if w.cuts[c.cut].crosses {
		live = w.tables.live
	}
	p := w.packing(c.high, c.mirror)
	values := w.packed(c.address, p)
	if c.address&wide == 0 {
		ahead := w.arena.at(children[min(lookAhead, len(children)-1)].address, 1)
		w.kernel.unpack(w.values[:], values, &ahead[0])
		values = w.values[:]
	}
	w.kernel.expand(out, values, p, live)
}
