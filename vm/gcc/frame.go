package gcc

// DUM and LD take operands in the millions, and each still counts as one
// instruction. This file keeps their time in step with that count.

const (
	// maxSmallSlots is the largest frame that DUM makes with no further thought.
	maxSmallSlots = 256
	// auditedFrames is how many larger frames of a turn are held against the
	// memory limit at once. Later ones wait for the next audit.
	auditedFrames = 16
	// directSlotAllowance bounds the slots of large frames that DUM clears between two audits.
	directSlotAllowance = 2 * auditInterval
)

// An indirect frame is a dummy whose slots do not exist until RAP fills them, which
// takes an instruction for each. It has two slots of its own, and always keeps the
// dummy mark, so that the tuned loop leaves it to Step.
const (
	indirectMark Value = 1 << 62

	indirectSize = 1 // the offset of the number of slots
	indirectBody = 2 // the offset of 0, or of a reference to the frame that holds them
)

func (v Value) isIndirect() bool { return v&indirectMark != 0 }

// frameView is a frame as a program sees it.
type frameView struct {
	// first is the address of slot 0, if the frame is filled.
	first, slots uint32
	filled       bool
}

func (m *Machine) viewFrame(frame uint32) frameView {
	head := m.heap.word(frame)
	if !head.isIndirect() {
		return frameView{frame + 1, head.slots(), !head.isDummy()}
	}
	body := m.heap.word(frame + indirectBody)
	return frameView{body.address() + 1, uint32(m.heap.word(frame + indirectSize)), body != 0}
}

// cellsOfFrame counts an indirect frame as if it had its slots, until its body does.
func cellsOfFrame(words []Value, frame uint32) int {
	switch head := words[frame]; {
	case !head.isIndirect():
		return frameCells(head.slots())
	case words[frame+indirectBody] == 0:
		return frameCells(uint32(words[frame+indirectSize]))
	}
	return 0
}

// dummy executes DUM.
func (m *Machine) dummy(slots uint32) {
	if slots > maxSmallSlots {
		m.largeFrames++
		if cells := frameCells(slots); cells > m.capacity || m.largeFrames <= auditedFrames && !m.fits(cells) {
			m.failMemory()
			return
		}
		if m.directSlots+int(slots) > directSlotAllowance {
			m.indirectDummy(slots)
			return
		}
		m.directSlots += int(slots)
	}
	m.reserve(1 + slots)
	frame := m.heap.allocate(1 + slots)
	m.heap.words[frame] = header(slots, m.env) | dummyMark
	clear(m.heap.words[frame+1 : m.heap.top])
	m.env = frame
}

func (m *Machine) indirectDummy(slots uint32) {
	m.reserve(3)
	m.env = m.newFrame(m.env, []Value{Value(slots), 0})
	m.heap.words[m.env] |= dummyMark | indirectMark
	m.heap.youngCells += frameCells(slots)
}

// fill gives the current frame, a dummy, its values. That frame is always young, so nothing is logged.
func (m *Machine) fill(values []Value) {
	if m.heap.words[m.env].isIndirect() {
		body := m.newFrame(noFrame, values)
		m.heap.words[m.env+indirectBody] = closureAt(0, body)
		return
	}
	m.heap.words[m.env] &^= dummyMark
	copy(m.heap.words[m.env+1:], values)
}

// ancestor returns the frame n parents up from frame, or noFrame. It changes nothing.
func (m *Machine) ancestor(frame uint32, n int) uint32 {
	for ; n > 0 && frame != noFrame; n-- {
		frame = m.heap.word(frame).address()
	}
	return frame
}

// ancestry places a frame in its chain. The jumps are Myers's skew-binary ones,
// by which any ancestor is reached in a logarithmic number of hops.
type ancestry struct {
	// depth is 0 for noFrame, and for a frame that has not been indexed yet.
	depth, jump uint32
}

// distantAncestor is ancestor for a large n.
func (h *heap) distantAncestor(frame, n uint32) uint32 {
	h.indexChain(frame)
	index := h.ancestries
	if n >= index[frame].depth {
		return noFrame
	}
	for depth := index[frame].depth - n; index[frame].depth > depth; {
		if jump := index[frame].jump; index[jump].depth >= depth {
			frame = jump
		} else {
			frame = h.words[frame].address()
		}
	}
	return frame
}

// indexChain indexes frame and its ancestors, which all lie below it.
func (h *heap) indexChain(frame uint32) {
	if missing := int(frame) + 1 - len(h.ancestries); missing > 0 {
		h.ancestries = append(h.ancestries, make([]ancestry, missing)...)
	}
	index := h.ancestries
	// On the way up, jump holds the way back down.
	child := uint32(noFrame)
	for frame != noFrame && index[frame].depth == 0 {
		index[frame].jump = child
		child, frame = frame, h.words[frame].address()
	}
	for parent := frame; child != noFrame; {
		above, jump := index[parent], parent
		if next := index[above.jump]; above.depth-next.depth == next.depth-index[next.jump].depth {
			jump = next.jump
		}
		below := index[child].jump
		index[child] = ancestry{above.depth + 1, jump}
		parent, child = child, below
	}
}
