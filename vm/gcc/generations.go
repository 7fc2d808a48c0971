package gcc

import "slices"

// MaxCells is the size of the memory that pairs, closures, frames and both stacks share.
const MaxCells = 10_000_000

// At most a fifth of the data that settles is dead. Other collections leave next to no gaps.
const (
	settlingGapCost = 4
	usualGapCost    = 256
)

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
	h.top = c.slide(h, usualGapCost)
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
	h.top = c.slide(h, settlingGapCost)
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
	h.settled, h.settledCells, h.outgoing = noFrame+1, 0, nil
	if c.stay <= h.old {
		h.settled, h.settledCells, h.outgoing = c.edge, c.oldCells, slices.Clone(c.outgoing)
	}
	h.scheduleOld()
	m.makeRoom()
	return live
}

// collectOld runs between turns. While it can, it leaves settled data unvisited,
// so that a large lasting structure makes neither collections nor clones dearer.
func (m *Machine) collectOld() {
	h, c := &m.heap, &m.collector
	if h.top-h.settled > h.settled/2 {
		m.collectAll()
		return
	}
	slots := slices.Compact(slices.Sorted(slices.Values(h.outgoing)))
	slots = slices.DeleteFunc(slots, func(address uint32) bool { return !h.pointsOutward(address) })
	c.begin(h.words, h.settled, h.extent)
	m.markRoots(c)
	for _, address := range slots {
		c.mark(h.words[address])
	}
	h.top = c.slide(h, usualGapCost)
	m.moveRoots(c)
	for _, address := range slots {
		h.rewrite(address, c.moved(h.words[address]))
	}
	h.old, h.counted, h.oldCells, h.outgoing = h.top, h.top, h.settledCells+c.oldCells, slots
	h.scheduleOld()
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
