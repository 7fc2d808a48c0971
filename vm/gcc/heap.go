package gcc

import (
	"slices"
	"sync"
)

// minRoom is the least space between collections, in words. It fits a level 2 cache.
const minRoom = 48 << 10

// write records what a slot held when the turn began.
type write struct {
	address uint32
	before  Value
}

// heap holds pairs, closures and frames in the order of their birth.
//
// A clone's heap is frozen: it has only pages, most of them shared with other
// clones. It thaws into an array of its own when it first has to change.
type heap struct {
	extent
	// words is nil while frozen. Its length is where the next collection is due.
	words []Value
	// log has the first write of this turn to each old slot, and logged a bit for each.
	log    []write
	logged []uint64
	// ancestries is a cache by frame address. Only programs with very deep LDs have one.
	ancestries []ancestry

	// pages is the whole of a frozen heap. Otherwise it remembers the copies of old
	// pages that clones already have, with nil for those that have changed since.
	pages     []*page
	pagesLock sync.Mutex
}

// extent tells how much of the heap is in use.
type extent struct {
	// Words below old were there when the turn began, and words below top exist.
	old, top uint32
	// oldCells and youngCells bound the cells below old, and from there up to counted.
	counted              uint32
	oldCells, youngCells int

	// Old words below settled have outlasted a full collection in place, and
	// settledCells bounds their cells. outgoing lists, perhaps with repeats, those
	// that point further up. Clones share it, so it is never written in place.
	settled      uint32
	settledCells int
	outgoing     []uint32
	// collectAt is the backlog at which old data is next collected.
	collectAt int
}

// backlog measures the work of collecting the old data that has not settled.
func (e *extent) backlog() int { return int(e.top-e.settled) + len(e.outgoing) }

func (e *extent) scheduleOld() { e.collectAt = e.backlog() + max(e.backlog()/2, minRoom/4) }

func (h *heap) pointsOutward(address uint32) bool {
	return address < h.settled && !h.words[address].isInt() && h.words[address].address() >= h.settled
}

func (h *heap) init() {
	h.words = make([]Value, minRoom)
	h.words[noFrame] = header(0, noFrame)
	h.extent = extent{old: 1, top: 1, counted: 1, settled: 1, collectAt: minRoom}
}

// word reads a frozen heap as well as a thawed one.
func (h *heap) word(address uint32) Value {
	if h.words != nil {
		return h.words[address]
	}
	return h.pages[address/pageWords].word(address)
}

// allocate never collects, so it leaves every address as it is.
func (h *heap) allocate(words uint32) uint32 {
	if !h.hasRoom(words) {
		h.setRoom(int(words) + minRoom)
	}
	h.top += words
	return h.top - words
}

func (h *heap) hasRoom(words uint32) bool { return int(h.top+words) <= len(h.words) }

func (h *heap) setRoom(words int) {
	size := int(h.top) + words
	if size > cap(h.words) || size < cap(h.words)/8 {
		h.words = append(make([]Value, 0, size+size/2), h.words[:h.top]...)
	}
	h.words = h.words[:size]
}

// cellBound is at least the number of live cells: no word costs more than one.
func (h *heap) cellBound() int { return h.oldCells + h.youngCells + int(h.top-h.counted) }

func (h *heap) store(address uint32, v Value) {
	if address < h.old && !h.isLogged(address) {
		h.logged[address/64] |= 1 << (address % 64)
		h.log = append(h.log, write{address, h.words[address]})
	}
	h.words[address] = v
}

func (h *heap) isLogged(address uint32) bool { return h.logged[address/64]&(1<<(address%64)) != 0 }

func (h *heap) undo() {
	for _, w := range h.log {
		h.words[w.address] = w.before
	}
}

// age makes everything old, and forgets how to undo the turn.
func (h *heap) age() {
	h.dropWrittenPages()
	for _, w := range h.log {
		h.logged[w.address/64] = 0
		if h.pointsOutward(w.address) {
			h.outgoing = append(h.outgoing, w.address)
		}
	}
	h.log = h.log[:0]
	h.oldCells, h.youngCells = h.cellBound(), 0
	h.old, h.counted = h.top, h.top
	h.coverOld()
}

func (h *heap) coverOld() {
	if missing := int(h.old)/64 + 1 - len(h.logged); missing > 0 {
		h.logged = append(h.logged, make([]uint64, missing)...)
	}
}

// indexLog makes logged agree with log.
func (h *heap) indexLog() {
	clear(h.logged)
	h.coverOld()
	for _, w := range h.log {
		h.logged[w.address/64] |= 1 << (w.address % 64)
	}
}

func (h *heap) dropWrittenPages() {
	for _, w := range h.log {
		h.dropPage(w.address)
	}
}

// rewrite is the collector's store, which no undo concerns.
func (h *heap) rewrite(address uint32, v Value) {
	if h.words[address] != v {
		h.words[address] = v
		h.dropPage(address)
	}
}

func (h *heap) dropPage(address uint32) {
	if index := int(address / pageWords); index < len(h.pages) {
		h.pages[index] = nil
	}
}

// freezeInto makes frozen a copy of h, at the cost of what changed since the last copy.
func (h *heap) freezeInto(frozen *heap) {
	frozen.extent, frozen.log = h.extent, slices.Clone(h.log)
	frozen.outgoing = slices.Clip(h.outgoing)
	if h.words == nil {
		frozen.pages = h.pages
		return
	}
	h.pagesLock.Lock()
	defer h.pagesLock.Unlock()
	h.dropWrittenPages()
	frozen.pages = make([]*page, (h.top+pageWords-1)/pageWords)
	copy(frozen.pages, h.pages)
	for i, p := range frozen.pages {
		if p == nil {
			frozen.pages[i] = pack(h.words[i*pageWords:h.top], uint32(i*pageWords))
		}
	}
	h.pages = append(h.pages[:0], frozen.pages[:h.old/pageWords]...)
}

func (h *heap) thaw() {
	if h.words == nil {
		h.words = h.flatten(minRoom + int(h.top)/8)[:h.top+minRoom]
		h.pages = slices.Clone(h.pages[:h.old/pageWords])
		h.indexLog()
	}
}

// flatten joins the pages of a frozen heap.
func (h *heap) flatten(room int) []Value {
	words := make([]Value, int(h.top)+room)
	for address := range h.top {
		words[address] = h.pages[address/pageWords].word(address)
	}
	return words
}

// bytesBeyond counts a frozen heap's pages that are not among shared. For another
// heap it is the size before packing.
func (h *heap) bytesBeyond(shared []*page) int {
	if h.words != nil {
		return 8 * int(h.top)
	}
	total := 8*len(h.pages) + 4*len(h.outgoing)
	for i, p := range h.pages {
		if i >= len(shared) || p != shared[i] {
			total += p.bytes()
		}
	}
	return total
}
