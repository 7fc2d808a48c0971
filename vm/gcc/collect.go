package gcc

import (
	"math"
	"math/bits"
	"slices"
)

// MaxCells is the size of the memory that pairs, closures, frames and both stacks share.
const MaxCells = 10_000_000

// collector marks what is live from some address up, and slides it down in
// order. Its bitmap has a bit for each live word, so an address's new value is
// the count of the bits below it.
type collector struct {
	words     []Value
	from, old uint32
	marks     []uint64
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

// slide moves the marked words together and returns the new top.
func (c *collector) slide() uint32 {
	c.below = c.below[:0]
	top := c.from
	for _, mask := range c.marks {
		c.below = append(c.below, top)
		top += uint32(bits.OnesCount64(mask))
	}
	// What lies before the first gap stays where it is, but may point beyond.
	dense := slices.IndexFunc(c.marks, func(mask uint64) bool { return mask != math.MaxUint64 })
	words, to := c.words, c.from+64*uint32(dense)
	for i, v := range words[c.from:to] {
		if v.address() >= to && !v.isInt() {
			words[int(c.from)+i] = c.moved(v)
		}
	}
	for i := dense; i < len(c.marks); i++ {
		for base, mask := int(c.from)+64*i, c.marks[i]; mask != 0; mask &= mask - 1 {
			words[to] = c.moved(words[base+bits.TrailingZeros64(mask)])
			to++
		}
	}
	return top
}

func (c *collector) forward(address uint32) uint32 {
	if address < c.from {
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
	h.top = c.slide()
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
	h.top = c.slide()
	m.moveRoots(c)
	log := h.log[:0]
	for _, w := range h.log {
		if c.isMarked(w.address) {
			log = append(log, write{c.forward(w.address), c.moved(w.before)})
		}
	}
	h.log, h.old, h.pages = log, c.forward(h.old), nil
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
