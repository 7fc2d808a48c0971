package gcc

import (
	"cmp"
	"math"
	"math/bits"
)

// collector marks what is live from some address up, and slides it down in
// order. Its bitmap has a bit for each live word, so an address's new value is
// the count of the bits below it.
type collector struct {
	words     []Value
	from, old uint32
	marks     []uint64
	// stay is the address below which nothing moves. Dead words there are never read again.
	stay uint32
	// intruders[i] is the live object, if any, that runs on into marks[i] from before it.
	intruders []uint32
	// below[i] is the new address of the first live word that marks[i] covers.
	below []uint32
	work  []Value
	// edge is stay, less any object that it cuts. outgoing lists the live words below stay that point beyond it.
	edge     uint32
	outgoing []uint32

	oldCells, youngCells int

	cancel    <-chan struct{}
	cancelled bool
}

func (c *collector) begin(words []Value, from uint32, e extent) {
	c.words, c.from, c.old = words, from, e.old
	c.marks = append(c.marks[:0], make([]uint64, (e.top-from)/64+1)...)
	c.intruders = append(c.intruders[:0], make([]uint32, len(c.marks))...)
	c.oldCells, c.youngCells, c.cancelled = 0, 0, false
}

func (c *collector) isMarked(address uint32) bool {
	i := address - c.from
	return c.marks[i/64]&(1<<(i%64)) != 0
}

func (c *collector) wants(v Value) bool {
	return !v.isInt() && v.address() >= c.from && !c.isMarked(v.address())
}

func (c *collector) markFrame(address uint32) { c.mark(closureAt(0, address)) }

func (c *collector) mark(v Value) {
	work := c.work[:0]
	for !c.cancelled {
		if !c.wants(v) {
			if len(work) == 0 {
				break
			}
			v, work = work[len(work)-1], work[:len(work)-1]
			continue
		}
		address := v.address()
		if v.isPair() {
			c.take(address, 2, 1)
			if car := c.words[address]; c.wants(car) {
				work = append(work, car)
			}
			v = c.words[address+1]
			continue
		}
		head := c.words[address]
		c.take(address, 1+head.slots(), cellsOfFrame(c.words, address))
		for _, slot := range c.words[address+1 : address+1+head.slots()] {
			if c.wants(slot) {
				work = append(work, slot)
			}
		}
		v = closureAt(0, head.address())
	}
	c.work = work
}

func frameCells(slots uint32) int { return 1 + int(slots/2) }

func (c *collector) take(address, words uint32, cells int) {
	for i, end := address-c.from, address-c.from+words; i < end; i = i | 63 + 1 {
		c.marks[i/64] |= math.MaxUint64 >> (64 - min(end-i, 64)) << (i % 64)
		if i != address-c.from {
			c.intruders[i/64] = address
		}
	}
	if address < c.old {
		c.oldCells += cells
	} else {
		c.youngCells += cells
	}
	if uint16(c.oldCells+c.youngCells) == 0 {
		select {
		case <-c.cancel:
			c.cancelled = true
		default:
		}
	}
}

// settled returns how many words of the bitmap are best left in place, gaps and
// all, if a dead word costs as much as gapCost live ones save. Clones go on
// sharing the pages of what does not move.
func (c *collector) settled(gapCost int) int {
	best, bestGain, gain := 0, 0, 0
	for i, mask := range c.marks[:len(c.marks)-1] {
		live := bits.OnesCount64(mask)
		gain += live - gapCost*(64-live)
		if gain > bestGain {
			best, bestGain = i+1, gain
		}
	}
	return best
}

// slide moves the marked words together, and returns the new top.
func (c *collector) slide(h *heap, gapCost int) uint32 {
	settled := c.settled(gapCost)
	c.stay, c.below = c.from+64*uint32(settled), append(c.below[:0], make([]uint32, settled)...)
	top := c.stay
	for _, mask := range c.marks[settled:] {
		c.below = append(c.below, top)
		top += uint32(bits.OnesCount64(mask))
	}
	words, to := c.words, c.stay
	c.edge, c.outgoing = cmp.Or(c.intruders[settled], c.stay), c.outgoing[:0]
	for address := c.from; address < c.stay; address++ {
		if v := words[address]; v.address() >= c.edge && !v.isInt() && c.isMarked(address) {
			h.rewrite(address, c.moved(v))
			c.outgoing = append(c.outgoing, address)
		}
	}
	for i := settled; i < len(c.marks); i++ {
		for base, mask := int(c.from)+64*i, c.marks[i]; mask != 0; mask &= mask - 1 {
			words[to] = c.moved(words[base+bits.TrailingZeros64(mask)])
			to++
		}
	}
	h.pages = h.pages[:min(len(h.pages), int(c.stay/pageWords))]
	h.ancestries = h.ancestries[:min(len(h.ancestries), int(c.stay))]
	return top
}

func (c *collector) forward(address uint32) uint32 {
	if address < c.stay {
		return address
	}
	i := address - c.from
	return c.below[i/64] + uint32(bits.OnesCount64(c.marks[i/64]&(1<<(i%64)-1)))
}

func (c *collector) moved(v Value) Value {
	if v.isInt() {
		return v
	}
	return v>>32<<32 | Value(c.forward(v.address()))
}
