package interp

import (
	"math/big"
	"strings"
	"sync/atomic"
	"unsafe"
)

// heap makes the objects of one run. Its callers pay for them.
type heap struct {
	// epoch is the guard of a container that the run may change.
	epoch guard

	slabs
	// operands is where small operands of large integers are converted, and bigs is where math/big works.
	operands [2]wideWords
	bigs     [3]big.Int
	// escaped tells that the host has been given a function that may hold objects from the slabs.
	escaped atomic.Bool
}

func (h *heap) noteEscape() {
	if h != nil {
		h.escaped.Store(true)
	}
}

// newItems returns values that the caller must all set.
func (h *heap) newItems(n int) []Value { return h.values.take(n) }

func (h *heap) cloneItems(items []Value) []Value {
	clone := h.newItems(len(items))
	moveItems(clone, items)
	return clone
}

// moveItems is copy, which for a few values spends most of its time on the call.
func moveItems(to, from []Value) {
	if len(from) > 8 {
		copy(to, from)
		return
	}
	for i, item := range from { //nolint:staticcheck // see above
		to[i] = item
	}
}

func (h *heap) newPair(a, b Value) Value {
	var pair *[2]Value
	if s := &h.values; s.used+2 <= len(s.block) { // take, which is too large to be inlined
		pair = (*[2]Value)(unsafe.Pointer(&s.block[s.used]))
		s.used += 2
	} else {
		pair = (*[2]Value)(s.takeFromNext(2))
	}
	pair[0], pair[1] = a, b
	return Value{unsafe.Pointer(pair), pairBits}
}

// pairIn makes a pair in room that is taken for many.
func pairIn(room []Value, a, b Value) Value {
	pair := (*[2]Value)(room)
	pair[0], pair[1] = a, b
	return Value{unsafe.Pointer(pair), pairBits}
}

// newList takes over items.
func (h *heap) newList(items []Value) Value {
	l := h.lists.one()
	*l = list{items: items, guard: h.epoch}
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
	*t = table{guard: h.epoch}
	return t
}

func (h *heap) newCell(value Value) Value {
	cell := h.values.one()
	*cell = value
	return pointerValue(kindCell, cell)
}

// maxSlabText is the length of the longest string that may lie in a slab.
const maxSlabText = 256

// lastingText returns the text of a string or bytes in memory that outlasts the turn.
func (v Value) lastingText() string {
	if v.length() > maxSlabText {
		return v.text()
	}
	return strings.Clone(v.text())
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
