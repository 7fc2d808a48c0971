package interp

import "unsafe"

// A slab hands out small objects from larger blocks, which is several times
// quicker than Go's allocator. An object keeps its whole block alive, so nothing
// that outlasts a turn may point into one: see Capture.
type slab[T any] struct {
	block []T
	used  int
}

// Blocks start small, since most turns are, and end just below a size class of Go's.
const (
	firstBlockBytes = 256
	maxBlockBytes   = 8192 - 8
	// maxSlabItems is the longest tuple or list that comes from a slab.
	maxSlabItems = 32
	maxSlabText  = 256
)

func (s *slab[T]) take(n int) []T {
	if s.used+n > len(s.block) {
		s.refill(n)
	}
	s.used += n
	return s.block[s.used-n : s.used : s.used]
}

func (s *slab[T]) one() *T {
	if s.used == len(s.block) {
		s.refill(1)
	}
	s.used++
	return &s.block[s.used-1]
}

func (s *slab[T]) refill(n int) {
	size := int(unsafe.Sizeof(s.block[0]))
	bytes := min(max(2*len(s.block)*size, firstBlockBytes), maxBlockBytes)
	s.block, s.used = make([]T, max(n, bytes/size)), 0
}

// heap makes the objects of one run. Its callers pay for them.
type heap struct {
	// epoch is the guard of a container that the run may change.
	epoch guard

	values  slab[Value]
	lists   slab[list]
	tables  slab[table]
	entries slab[entry]
	spans   slab[span]
	words   slab[[2]uint64]
	bytes   slab[byte]
}

func (h *heap) newItems(n int) []Value {
	if n > maxSlabItems {
		return make([]Value, n)
	}
	return h.values.take(n)
}

func (h *heap) cloneItems(items []Value) []Value {
	clone := h.newItems(len(items))
	copy(clone, items)
	return clone
}

func (h *heap) newPair(a, b Value) Value {
	pair := (*[2]Value)(h.values.take(2))
	pair[0], pair[1] = a, b
	return Value{unsafe.Pointer(pair), 2<<kindBits | uint64(kindTuple)}
}

// newList takes over items.
func (h *heap) newList(items []Value) Value {
	l := h.lists.one()
	l.items, l.guard = items, h.epoch
	return pointerValue(kindList, l)
}

// newSequence makes a list or a tuple, whichever k is.
func (h *heap) newSequence(k kind, items []Value) Value {
	if k == kindList {
		return h.newList(items)
	}
	return tupleValue(items)
}

func (h *heap) newTable() *table {
	t := h.tables.one()
	t.guard = h.epoch
	return t
}

func (h *heap) newCell(value Value) Value {
	cell := h.values.one()
	*cell = value
	return pointerValue(kindCell, cell)
}

// newText returns a string or bytes of length n, and its storage for the caller to fill.
func (h *heap) newText(k kind, n int) (Value, []byte) {
	var text []byte
	if n > maxSlabText {
		text = make([]byte, n)
	} else {
		text = h.bytes.take(n)
	}
	return sized(k, unsafe.Pointer(unsafe.SliceData(text)), n), text
}

func (h *heap) newString(text []byte) Value {
	value, room := h.newText(kindString, len(text))
	copy(room, text)
	return value
}

// A guard tells whether a list, dict or set may change. It is the epoch of the run
// that made the container, plus the number of loops over it, or else frozen.
type guard int32

const (
	frozen guard = -1
	// inspecting is the epoch of an expression in the debugger, so all that
	// the turn has made is as good as frozen to it.
	inspecting guard = 1 << 30
)

func (h *heap) lock(g *guard) {
	if *g >= h.epoch {
		*g++
	}
}

func (h *heap) unlock(g *guard) {
	if *g > h.epoch {
		*g--
	}
}
