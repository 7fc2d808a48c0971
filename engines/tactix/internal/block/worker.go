package block

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/region"
)

const (
	minSlabBytes   = 16 << 10
	firstSlabBytes = 2 << 20
	maxSlabBytes   = 32 << 20
	// batch is how many entries a worker puts between looks at the shared counters.
	batch = 16
)

// worker walks down from the root, depth first, and fills in whatever is
// missing. Workers take the cuts in different orders and never wait for each
// other: in the rare case that two fill the same block, both get the same.
type worker struct {
	*search
	*scratch
	order   []uint16 // the cuts, in this worker's order
	sets    []uint64 // their high tokens, in the same order
	legal   []uint16
	pending int // entries and positions that the shared counters do not have yet
	valued  int64

	next      uint64 // the address of the next block
	room      int    // the bytes left in its slab
	slabBytes int    // the size of that slab
}

// scratch is the part of a worker that can serve one shape after another.
type scratch struct {
	kernel   kernel
	children []child // a stack, with a run for each block in progress
	steps    []step
	out      [maxSize]byte
	// images has the blocks of children that were reflected.
	images []*[2*margin + maxSize]byte
	// firstSlab saves a sheet of middling shapes from faulting in fresh pages for each.
	firstSlab []byte
}

// child is where a cut leads.
type child struct {
	high    uint64 // canonical
	address uint64
	mirror  *mirror
	cut     uint16
	xor     byte // the nimsum of the pieces that came loose
}

func (s *search) newWorker(number int, scratch *scratch) *worker {
	w := &worker{search: s, scratch: scratch}
	// Cuts that share their foremost token stay together, which keeps the walk within few blocks at a time.
	rank := make([]int, bits.OnesCount64(s.High))
	for token := range rank {
		rank[token] = token
	}
	if number%2 == 1 {
		slices.Reverse(rank)
	}
	if number > 1 {
		rand.New(rand.NewPCG(uint64(number), 0)).Shuffle(len(rank), func(i, j int) { rank[i], rank[j] = rank[j], rank[i] })
	}
	w.order = make([]uint16, len(s.Cuts))
	for i := range w.order {
		w.order[i] = uint16(i)
	}
	slices.SortStableFunc(w.order, func(a, b uint16) int {
		return rank[bits.Len64(s.CutSets[b])-1] - rank[bits.Len64(s.CutSets[a])-1]
	})
	w.sets, w.legal = make([]uint64, len(s.Cuts)), make([]uint16, len(s.Cuts))
	for i, c := range w.order {
		w.sets[i] = s.CutSets[c]
	}
	return w
}

// block returns the address of the block for a canonical set of high tokens,
// all of which hang on the low region. It returns 0 if the search has halted.
func (w *worker) block(high uint64) uint64 {
	start := len(w.children)
	address := w.fillBlock(high, start)
	w.children = w.children[:start]
	return address
}

func (w *worker) fillBlock(high uint64, start int) uint64 {
	w.listChildren(high)
	end := len(w.children)
	for _, c := range w.children[start:end] {
		w.index.Touch(c.high)
	}
	for i := start; i < end; i++ {
		address := w.index.Find(w.children[i].high)
		if address == 0 && !w.halted.Load() {
			address = w.block(w.children[i].high)
		}
		if address == 0 {
			return 0
		}
		w.children[i].address = address
	}
	if w.halted.Load() {
		return 0 // the values of loose pieces may be wrong
	}
	if address := w.index.Find(high); address != 0 {
		return address
	}
	out := w.out[:w.size]
	w.kernel.fill(out, w.listSteps(w.children[start:end]), &w.tables)
	return w.keep(high, out)
}

// listChildren pushes a child for each cut that is legal in high.
func (w *worker) listChildren(high uint64) {
	var layers region.Layers
	w.FindLayers(&layers, high)
	for _, place := range region.Within(w.legal, w.sets, high) {
		index := w.order[place]
		c := &w.Cuts[index]
		rest := high &^ c.High
		attached := w.AttachedAfter(c, rest, &layers)
		next := child{cut: index}
		if attached != rest {
			next.xor = w.loose(rest&^attached, c.Near)
		}
		next.high, next.mirror = w.canonical(attached)
		w.children = append(w.children, next)
	}
}

func (w *worker) listSteps(children []child) []step {
	steps, images := w.steps[:0], 0
	for _, c := range children {
		source := w.arena.at(c.address, w.size)
		if c.mirror != nil {
			image := w.image(images)
			w.kernel.reflect(image, source, c.mirror)
			source = image
			images++
		}
		for _, s := range w.cutSteps[c.cut] {
			s.source, s.xor = &source[0], uint32(c.xor)
			steps = append(steps, s)
		}
	}
	w.steps = steps
	return steps
}

// image returns a buffer for a block. They must be asked for in order.
func (w *worker) image(number int) []byte {
	if number == len(w.images) {
		w.images = append(w.images, new([2*margin + maxSize]byte))
	}
	return w.images[number][margin:][:w.size]
}

// keep stores a finished block.
func (w *worker) keep(high uint64, block []byte) uint64 {
	if w.room < len(block) {
		if err := w.newSlab(); err != nil {
			w.halt(err)
			return 0
		}
	}
	address := w.next
	w.next, w.room = w.next+uint64(len(block)), w.room-len(block)
	copy(w.arena.at(address, len(block)), block)
	w.valued += int64(w.size)
	w.put(high, address)
	return address
}

func (w *worker) newSlab() error {
	first := w.slabBytes == 0 && w.fixedSlab == 0
	// The unused ends of slabs stay a small part of the memory.
	limit := int(max(2*margin+maxSize, min(maxSlabBytes, w.budget.Memory()/64)))
	w.slabBytes = min(cmp.Or(w.fixedSlab, max(2*w.slabBytes, firstSlabBytes)), limit)
	var slab budget.Array[byte]
	var err error
	if first && w.slabBytes == firstSlabBytes {
		if w.firstSlab == nil {
			w.firstSlab = make([]byte, firstSlabBytes)
		}
		slab, err = budget.Borrow(w.budget, w.firstSlab)
	} else {
		slab, err = budget.Make[byte](w.budget, int64(w.slabBytes))
	}
	if err == nil {
		w.next, w.room = w.arena.add(slab), w.slabBytes-2*margin
	}
	return err
}

func (w *worker) put(high, word uint64) {
	w.index.Put(high, word)
	w.pending++
	if w.pending < batch {
		return
	}
	w.pending = 0
	w.budget.Count(w.valued)
	w.valued = 0
	if err := w.budget.Err(); err != nil {
		w.halt(err)
	} else if w.entries.Add(batch) > w.entryLimit {
		w.halt(errTableFull)
	}
}

// loose returns the nimsum of high tokens that do not touch the low region. Their
// pieces share the table with the blocks, whose sets are empty or do touch it.
// Each piece has a token of seeds, so a flood that has met them all can stop.
func (w *worker) loose(set, seeds uint64) byte {
	var nimsum byte
	for i := range w.outliers {
		if o := &w.outliers[i]; set&o.tokens != 0 && set&(set-1) != 0 {
			nimsum ^= o.value(o.Halves(o.renumber.Of(o.toShape.Of(set))))
			set &^= o.tokens
		}
	}
	for set != 0 {
		seeds &= set
		piece := w.Flood(1<<(bits.Len64(seeds)-1), set, seeds)
		set &^= piece
		if size := bits.OnesCount64(piece); size <= 3 {
			nimsum ^= byte(size) // as in package small
		} else {
			nimsum ^= w.piece(piece)
		}
	}
	return nimsum
}

func (w *worker) piece(set uint64) byte {
	set, _ = w.canonical(set)
	if word := w.index.Find(set); word != 0 {
		return byte(word - 1)
	}
	var seen uint64
	for i, taken := range w.sets {
		// A cut that fits here is a whole move: its tokens do not touch the low region.
		if taken&^set == 0 && !w.halted.Load() {
			seen |= 1 << w.loose(set&^taken, w.Cuts[w.order[i]].Near)
		}
	}
	if w.halted.Load() {
		return 0
	}
	value := bits.TrailingZeros64(^seen)
	w.put(set, uint64(value)+1)
	return byte(value)
}
