package gcc

import (
	"math"
	"math/bits"
)

// MaxCells is the size of the memory that pairs, closures, frames and both stacks share.
const MaxCells = 10_000_000

// At most a fifth of the old data that stays in place is dead, and next to none of the young.
const (
	oldGapCost   = 4
	youngGapCost = 256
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
	// below[i] is the new address of the first live word that marks[i] covers.
	below []uint32
	work  []Value

	oldCells, youngCells int

	cancel    <-chan struct{}
	cancelled bool
}

func (c *collector) begin(words []Value, from uint32, e extent) {
	c.words, c.from, c.old = words, from, e.old
	c.marks = append(c.marks[:0], make([]uint64, (e.top-from)/64+1)...)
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
		c.take(address, 1+head.slots(), frameCells(head.slots()))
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
		if gain += live - gapCost*(64-live); gain > bestGain {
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
	for address := c.from; address < c.stay; address++ {
		if v := words[address]; v.address() >= c.stay && !v.isInt() && c.isMarked(address) {
			words[address] = c.moved(v)
			h.dropPage(address)
		}
	}
	for i := settled; i < len(c.marks); i++ {
		for base, mask := int(c.from)+64*i, c.marks[i]; mask != 0; mask &= mask - 1 {
			words[to] = c.moved(words[base+bits.TrailingZeros64(mask)])
			to++
		}
	}
	h.pages = h.pages[:min(len(h.pages), int(c.stay/pageWords))]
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

func (m *Machine) markRoots(c *collector) {
	for _, k := range m.kept {
		c.mark(k.value)
	}
	for _, v := range m.stack {
		c.mark(v)
	}
	for _, l := range m.control {
		c.markFrame(l.frame())
	}
	c.markFrame(m.env)
}

func (m *Machine) moveRoots(c *collector) {
	for i, k := range m.kept {
		m.kept[i].value = c.moved(k.value)
	}
	for i, v := range m.stack {
		m.stack[i] = c.moved(v)
	}
	for i, l := range m.control {
		m.control[i] = l>>32<<32 | link(c.forward(l.frame()))
	}
	m.env = c.forward(m.env)
}

// collectYoung frees what this turn has made and dropped.
func (m *Machine) collectYoung() {
	h, c := &m.heap, &m.collector
	c.begin(h.words, h.old, h.extent)
	m.markRoots(c)
	for _, w := range h.log {
		c.mark(h.words[w.address])
	}
	if c.cancelled {
		return
	}
	h.top = c.slide(h, youngGapCost)
	m.moveRoots(c)
	for _, w := range h.log {
		h.words[w.address] = c.moved(h.words[w.address])
	}
	h.counted, h.youngCells = h.top, c.youngCells
	m.makeRoom()
}

// collectAll frees everything unreachable, and returns the live cells of the
// heap. What only an undo could reach again is kept but not counted.
func (m *Machine) collectAll() int {
	h, c := &m.heap, &m.collector
	c.begin(h.words, noFrame+1, h.extent)
	m.markRoots(c)
	live := c.oldCells + c.youngCells
	for _, w := range h.log {
		c.mark(w.before)
	}
	if c.cancelled {
		return 0
	}
	h.dropWrittenPages()
	h.top = c.slide(h, oldGapCost)
	m.moveRoots(c)
	log := h.log[:0]
	for _, w := range h.log {
		if c.isMarked(w.address) {
			log = append(log, write{c.forward(w.address), c.moved(w.before)})
		}
	}
	h.log, h.old = log, c.forward(h.old)
	h.indexLog()
	h.counted, h.oldCells, h.youngCells = h.top, c.oldCells, c.youngCells
	h.fullAt = h.top + max(h.top/2, minRoom/4)
	m.makeRoom()
	return live
}

// makeRoom spaces collections by what each has to visit, which keeps their total cost linear.
func (m *Machine) makeRoom() {
	h := &m.heap
	visited := int(h.top-h.old) + len(h.log) + len(m.stack) + len(m.control)
	h.setRoom(max(minRoom, min(8*visited, visited+1<<20)))
}

// reserve makes space for the words that one instruction is about to allocate.
func (m *Machine) reserve(words uint32) {
	if !m.heap.hasRoom(words) {
		m.collectYoung()
	}
}

// stackCells counts a call twice: it saves a frame and a return address.
func (m *Machine) stackCells() int { return (len(m.stack)+1)/2 + len(m.control) + m.depth() }

// fits reports whether the live data leaves room for extra cells. It does the
// least collecting that settles the question.
func (m *Machine) fits(extra int) bool {
	room := m.capacity - m.stackCells() - extra
	if m.heap.cellBound() > room {
		m.collectYoung()
	}
	return m.heap.cellBound() <= room || m.collectAll() <= room
}

// liveCells counts exactly, and changes nothing.
func (m *Machine) liveCells() int {
	words := m.heap.words
	if words == nil {
		words = m.heap.flatten(0)
	}
	var c collector
	c.begin(words, noFrame+1, m.heap.extent)
	m.markRoots(&c)
	return c.oldCells + c.youngCells + m.stackCells()
}
