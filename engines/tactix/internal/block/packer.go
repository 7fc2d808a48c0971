package block

import (
	"slices"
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
			p.prepareToFill(s.packer.region, uint16(contacts), s.lowMoves)
		}
		s.packer.packings[index].Store(p) // another worker's would be the same
	}
	return p
}

// packed returns the bytes of a packed block.
func (s *search) packed(address uint64, p *packing) []byte {
	return s.arena.at(address&^wide, p.bytes(address&wide))
}

// fillPacked fills the block of a set whose children are packed.
func (w *worker) fillPacked(out []byte, high uint64, children []child) {
	p := w.packing(high, nil)
	// A block with a wide child is likely to be wide too.
	if k, ok := w.kernel.(alikeKernel); ok && !slices.ContainsFunc(children, child.isWide) {
		w.restoreChildren(children, p, true)
		for len(w.alike)%4 != 0 {
			w.alike = append(w.alike, w.alike[0])
		}
		if k.fillAlike(out, w.steps, w.alike, p) {
			return
		}
	}
	w.restoreChildren(children, p, false)
	w.kernel.fill(out, w.steps, &p.tables)
}

func (c child) isWide() bool { return c.address&wide != 0 }

// restoreChildren lists in w.steps the steps from a block with the packing parent, and restores
// what they read. With keepAlike, those into blocks that are packed alike go to w.alike instead.
func (w *worker) restoreChildren(children []child, parent *packing, keepAlike bool) {
	w.steps, w.alike = w.steps[:0], w.alike[:0]
	for i, c := range children {
		p, image, crosses := w.packing(c.high, c.mirror), w.image(i), w.cuts[c.cut].crosses
		values := w.packed(c.address, p)
		ahead := &w.arena.at(children[min(i+lookAhead, len(children)-1)].address, 1)[0]
		if keepAlike && p == parent && !crosses {
			w.kernel.unpack(image, values, ahead)
			w.alike = w.appendSteps(w.alike, c, image)
			continue
		}
		if !c.isWide() {
			w.kernel.unpack(w.values[:], values, ahead)
			values = w.values[:]
		}
		vectors := parent.tables.live
		if crosses {
			vectors = w.tables.live
		}
		w.kernel.expand(image, values, p, vectors)
		w.steps = w.appendSteps(w.steps, c, image)
	}
}
