package gcc

// Value is an integer, a pair or a closure. Pairs and closures belong to one
// machine, and last only until it next runs or resets, unless they are kept.
//
// The low half is an integer or a heap address. The high half is 0 for an
// integer, 1 for a pair, and for a closure 2 more than its code address.
type Value uint64

const (
	pairTag    = 1
	closureTag = 2
)

// Int makes an integer value.
func Int(n int32) Value { return Value(uint32(n)) }

// Int returns the integer that v is, if it is one.
func (v Value) Int() (int32, bool) { return int32(v), v.isInt() }

// IsClosure reports whether v can be called.
func (v Value) IsClosure() bool { return v.tag() >= closureTag }

func (v Value) tag() uint32     { return uint32(v >> 32) }
func (v Value) address() uint32 { return uint32(v) }
func (v Value) isInt() bool     { return v.tag() == 0 }
func (v Value) isPair() bool    { return v.tag() == pairTag }
func (v Value) code() int       { return int(v.tag() - closureTag) }

func (v Value) kind() string {
	switch {
	case v.isInt():
		return "an integer"
	case v.isPair():
		return "a pair"
	}
	return "a closure"
}

func pairAt(address uint32) Value { return pairTag<<32 | Value(address) }

// closureAt makes a closure whose cell is at address. The cell is laid out as an
// empty frame, whose parent is the closure's environment.
func closureAt(code, address uint32) Value { return Value(code+closureTag)<<32 | Value(address) }

func truth(b bool) Value {
	if b {
		return 1
	}
	return 0
}

// A frame is a header and then its slots. The header's low half is the parent's
// address and its high half the frame's length in words, so that every word of
// the heap holds an address exactly when its high half is not 0. The dummy mark
// makes the length negative, and one comparison then checks a slot's use.
const dummyMark Value = 1 << 63

// noFrame is the address of an empty frame that is its own parent and ends every chain.
const noFrame = 0

func header(slots, parent uint32) Value { return Value(slots+1)<<32 | Value(parent) }

func (v Value) slots() uint32 { return (v &^ (dummyMark | indirectMark)).tag() - 1 }
func (v Value) isDummy() bool { return v&dummyMark != 0 }

// link is an entry of the control stack: a code address in the high half and,
// for a call, the caller's frame in the low half.
type link uint64

const (
	joinMark link = 2 << 62
	stopLink link = 3 << 62
)

func returnLink(code, frame uint32) link { return link(code)<<32 | link(frame) }
func joinLink(code uint32) link          { return joinMark | link(code)<<32 }

func (l link) isReturn() bool { return int64(l) >= 0 }
func (l link) isJoin() bool   { return l&stopLink == joinMark }
func (l link) code() int      { return int((l &^ stopLink) >> 32) }
func (l link) frame() uint32  { return uint32(l) }

// floorDivide rounds towards minus infinity. The one quotient that overflows wraps.
func floorDivide(x, y int32) int32 {
	q := x / y
	if q*y != x && (x < 0) != (y < 0) {
		q--
	}
	return q
}
