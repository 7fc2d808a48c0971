package interp

import (
	"math"
	"unsafe"

	"go.starlark.net/starlark"
)

// Value is a value of a script, in two words that travel in registers. A number,
// a bool or None has its kind's address in tags for p, and itself in n, so making
// one allocates nothing. For all other kinds p points to the data, and n holds the
// kind, a length, and in its upper half a word that depends on the kind.
//
// The zero Value is an unbound variable, or "none of this" as a function's result.
type Value struct {
	p unsafe.Pointer
	n uint64
}

type kind uint8

const (
	kindUnbound kind = iota
	kindString       // the upper word is the hash, or 0 if that is not known
	kindBytes
	kindTuple     // the upper word is an id in an Image
	kindHostTuple // a starlark.Tuple, whose items are converted as they are read
	kindList
	kindDict
	kindSet
	kindWide // an integer of 64 to 128 bits; the length counts them, and the upper word is the sign
	kindBig  // a larger integer, as its magnitude; the length counts the bits, and the upper word has the sign
	kindRange
	kindFunction
	kindBuiltin
	kindHost // any other starlark.Value
	kindCell

	kindInt kind = iota + 1 // an integer that fits in an int64
	kindBool
	kindFloat
	kindNone
	kinds
)

const (
	kindBits  = 4
	kindMask  = 1<<kindBits - 1
	maxLength = 1<<(32-kindBits) - 1
	pairBits  = 2<<kindBits | uint64(kindTuple)
	valueSize = unsafe.Sizeof(Value{})
)

var (
	tags [kinds - kindInt]byte
	// nothing is what empty strings and tuples point to.
	nothing Value

	none       = Value{p: unsafe.Pointer(&tags[kindNone-kindInt])}
	emptyTuple = Value{p: unsafe.Pointer(&nothing), n: uint64(kindTuple)}
)

func intValue(n int64) Value { return Value{unsafe.Pointer(&tags[0]), uint64(n)} }

func floatValue(f float64) Value {
	return Value{unsafe.Pointer(&tags[kindFloat-kindInt]), math.Float64bits(f)}
}

func boolValue(b bool) Value {
	var n uint64
	if b {
		n = 1
	}
	return Value{unsafe.Pointer(&tags[kindBool-kindInt]), n}
}

func sized(k kind, p unsafe.Pointer, length int) Value {
	if length == 0 {
		p = unsafe.Pointer(&nothing)
	} else if length > maxLength {
		panic("a value is too long")
	}
	return Value{p, uint64(length)<<kindBits | uint64(k)}
}

func textValue(k kind, s string) Value { return sized(k, unsafe.Pointer(unsafe.StringData(s)), len(s)) }

func stringValue(s string) Value { return textValue(kindString, s) }

func tupleValue(items []Value) Value {
	return sized(kindTuple, unsafe.Pointer(unsafe.SliceData(items)), len(items))
}

func pointerValue[T any](k kind, p *T) Value { return Value{unsafe.Pointer(p), uint64(k)} }

func (v Value) withUpper(word uint32) Value {
	return Value{v.p, uint64(word)<<32 | uint64(uint32(v.n))}
}

func (v Value) tag() uintptr { return uintptr(v.p) - uintptr(unsafe.Pointer(&tags)) }

func (v Value) scalar() bool { return v.tag() < uintptr(len(tags)) }

func (v Value) kind() kind {
	if v.scalar() {
		return kindInt + kind(v.tag())
	}
	return kind(v.n & kindMask)
}

// is tests for a kind that is not scalar.
func (v Value) is(k kind) bool { return kind(v.n&kindMask) == k && !v.scalar() }

func (v Value) bound() bool   { return v.p != nil }
func (v Value) isInt() bool   { return v.p == unsafe.Pointer(&tags[0]) }
func (v Value) isFloat() bool { return v.p == unsafe.Pointer(&tags[kindFloat-kindInt]) }
func (v Value) isBool() bool  { return v.p == unsafe.Pointer(&tags[kindBool-kindInt]) }
func (v Value) isNone() bool  { return v.p == unsafe.Pointer(&tags[kindNone-kindInt]) }

// isSmall reports whether v is an integer of at most 32 bits.
func (v Value) isSmall() bool { return v.isInt() && v.n+1<<31 < 1<<32 }

func (k kind) isInteger() bool  { return k == kindInt || k == kindWide || k == kindBig }
func (k kind) isText() bool     { return k == kindString || k == kindBytes }
func (k kind) isTuple() bool    { return k == kindTuple || k == kindHostTuple }
func (k kind) isSequence() bool { return k >= kindTuple && k <= kindList }
func (k kind) isTable() bool    { return k == kindDict || k == kindSet }
func (k kind) isMutable() bool  { return k >= kindList && k <= kindSet }

// isContainer reports whether a value of the kind holds other values.
func (k kind) isContainer() bool { return k >= kindTuple && k <= kindSet }

// The accessors do not check the kind.

func (v Value) int() int64           { return int64(v.n) }
func (v Value) float() float64       { return math.Float64frombits(v.n) }
func (v Value) length() int          { return int(uint32(v.n) >> kindBits) }
func (v Value) upper() uint32        { return uint32(v.n >> 32) }
func (v Value) text() string         { return unsafe.String((*byte)(v.p), v.length()) }
func (v Value) tuple() []Value       { return unsafe.Slice((*Value)(v.p), v.length()) }
func (v Value) list() *list          { return (*list)(v.p) }
func (v Value) table() *table        { return (*table)(v.p) }
func (v Value) span() *span          { return (*span)(v.p) }
func (v Value) function() *Function  { return (*Function)(v.p) }
func (v Value) builtin() *builtin    { return (*builtin)(v.p) }
func (v Value) host() starlark.Value { return *(*starlark.Value)(v.p) }
func (v Value) cell() *Value         { return (*Value)(v.p) }

func (v Value) hostTuple() starlark.Tuple { return unsafe.Slice((*starlark.Value)(v.p), v.length()) }

// items takes a list, or a tuple that is not the host's.
func (v Value) items() []Value {
	if v.n&kindMask == uint64(kindList) {
		return v.list().items
	}
	return v.tuple()
}

func (v Value) tupleItem(i int) Value { return *(*Value)(unsafe.Add(v.p, uintptr(i)*valueSize)) }

// identity tells containers apart: by address, and for a tuple by its length too.
func (v Value) identity() Value { return v.withUpper(0) }

func (v Value) truth() bool {
	if uintptr(v.p)-uintptr(unsafe.Pointer(&tags)) < 2 { // an integer or a bool
		return v.n != 0
	}
	return v.otherTruth()
}

func (v Value) otherTruth() bool {
	switch v.kind() {
	case kindNone:
		return false
	case kindFloat:
		return v.float() != 0
	case kindString, kindBytes, kindTuple:
		return v.length() > 0
	case kindList:
		return len(v.list().items) > 0
	case kindDict, kindSet:
		return v.table().live > 0
	case kindRange:
		return v.span().length > 0
	case kindHost:
		return bool(v.host().Truth())
	}
	return true
}

var typeNames = [kinds]string{
	kindString: "string", kindBytes: "bytes", kindTuple: "tuple", kindHostTuple: "tuple", kindList: "list",
	kindDict: "dict", kindSet: "set", kindWide: "int", kindBig: "int", kindRange: "range", kindFunction: "function",
	kindBuiltin: "builtin_function_or_method", kindInt: "int", kindFloat: "float", kindBool: "bool", kindNone: "NoneType",
}

func (v Value) typeName() string {
	if v.is(kindHost) {
		return v.host().Type()
	}
	return typeNames[v.kind()]
}

// size is what len gives, or -1.
func (v Value) size() int {
	switch v.kind() {
	case kindString, kindBytes, kindTuple, kindHostTuple:
		return v.length()
	case kindList:
		return len(v.list().items)
	case kindDict, kindSet:
		return v.table().live
	case kindRange:
		return v.span().length
	case kindHost:
		return starlark.Len(v.host())
	}
	return -1
}

// textLength is 0 for anything but a string or bytes.
func (v Value) textLength() int {
	if v.kind().isText() {
		return v.length()
	}
	return 0
}

// bits is 0 for anything but an integer beyond an int64.
func (v Value) bits() int {
	if v.is(kindWide) || v.is(kindBig) {
		return v.length()
	}
	return 0
}

func hostIs[T starlark.Value](v Value) bool {
	if !v.is(kindHost) {
		return false
	}
	_, ok := v.host().(T)
	return ok
}

func (v Value) iterable() bool {
	k := v.kind()
	return k.isContainer() || k == kindRange || hostIs[starlark.Iterable](v)
}

func (v Value) callable() bool {
	return v.is(kindFunction) || v.is(kindBuiltin) || hostIs[starlark.Callable](v)
}
