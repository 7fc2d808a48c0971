package interp

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// The prices of a call itself.
const (
	builtinSteps = 2
	methodSteps  = 6
)

// An implementation is a builtin or a method. named holds names and values in turn.
// It does the usual cases, and leaves the others, above all wrong arguments, to the library.
type implementation func(r *Run, receiver Value, args, named []Value) Value

// builtin is a universal function, a member of a module, or a bound method.
type builtin struct {
	name     string
	steps    int
	run      implementation
	receiver Value
	// heap has made the receiver, unless that is frozen.
	heap *heap
}

func (b *builtin) Name() string          { return b.name }
func (b *builtin) Type() string          { return typeNames[kindBuiltin] }
func (b *builtin) Freeze()               {}
func (b *builtin) Truth() starlark.Bool  { return true }
func (b *builtin) Hash() (uint32, error) { return stableHash(b.name), nil }

func (b *builtin) String() string {
	if b.receiver.bound() {
		return "<built-in method " + b.name + " of " + b.receiver.typeName() + " value>"
	}
	return "<built-in function " + b.name + ">"
}

// methodSet holds the methods of one name, by the kind of their receiver.
type methodSet [kinds]implementation

var (
	// universe names each function, so that one which the library gains is not offered unpriced.
	universe = map[string]Value{"None": none, "True": boolValue(true), "False": boolValue(false)}
	methods  = map[string]*methodSet{}
)

// IsUniversal reports whether every script has a name.
func IsUniversal(name string) bool { return universe[name].bound() }

func init() {
	for name, run := range map[string]implementation{
		"len": length, "bool": toBool, "chr": toCharacter, "range": toRange, "type": typeOf, "dir": dir,
		"abs": absolute, "float": toFloat, "hash": hashText, "ord": ordinal, "getattr": getAttribute, "hasattr": hasAttribute,
		"int": toInt, "list": toList, "tuple": toTuple, "reversed": reversed, "enumerate": enumerate, "zip": zip,
		"bytes": toBytes, "set": toSet, "dict": toDict,
		"str": toString, "repr": representation, "fail": failWith, "print": printLine,
		"any": seeking("any", true), "all": seeking("all", false), "sum": sum,
		"sorted": sorted, "min": extreme("min", syntax.LT), "max": extreme("max", syntax.GT),
	} {
		universe[name] = pointerValue(kindBuiltin, &builtin{name: name, steps: builtinSteps, run: run})
	}
	for k, all := range map[kind]map[string]implementation{
		kindList: listMethods, kindDict: dictMethods, kindSet: setMethods, kindString: stringMethods(),
	} {
		for name, run := range all {
			if methods[name] == nil {
				methods[name] = new(methodSet)
			}
			methods[name][k] = run
		}
	}
}

// positional reports whether there are from least to most arguments, all without names.
func positional(args, named []Value, least, most int) bool {
	return len(named) == 0 && len(args) >= least && len(args) <= most
}

// single returns the zero Value unless there is just one argument, without a name.
func single(args, named []Value) Value {
	if positional(args, named, 1, 1) {
		return args[0]
	}
	return Value{}
}

// unpack puts arguments in the order of up to three parameters, and reports whether they fit.
func unpack(args, named []Value, params ...string) (given [3]Value, ok bool) {
	if len(args) > len(params) {
		return given, false
	}
	copy(given[:], args)
	for ; len(named) > 0; named = named[2:] {
		i := slices.Index(params, named[0].text())
		if i < 0 || given[i].bound() {
			return given, false
		}
		given[i] = named[1]
	}
	return given, true
}

func length(r *Run, _ Value, args, named []Value) Value {
	if n := single(args, named).size(); n >= 0 {
		return intValue(int64(n))
	}
	return r.byLibrary("len", args, named)
}

func toBool(r *Run, _ Value, args, named []Value) Value {
	if x := single(args, named); x.bound() {
		return boolValue(x.truth())
	}
	return r.byLibrary("bool", args, named)
}

func typeOf(r *Run, _ Value, args, named []Value) Value {
	if x := single(args, named); x.bound() {
		return stringValue(x.typeName())
	}
	return r.byLibrary("type", args, named)
}

func toCharacter(r *Run, _ Value, args, named []Value) Value {
	if x := single(args, named); x.isInt() && x.n < 128 {
		return r.newString([]byte{byte(x.n)})
	}
	return r.byLibrary("chr", args, named)
}

func toRange(r *Run, _ Value, args, named []Value) Value {
	switch {
	case !positional(args, named, 1, 3) || !args[0].isInt():
	case len(args) == 1:
		return r.newRange(0, int(args[0].int()), 1)
	case !args[1].isInt():
	case len(args) == 2:
		return r.newRange(int(args[0].int()), int(args[1].int()), 1)
	case args[2].isInt() && args[2].n != 0:
		return r.newRange(int(args[0].int()), int(args[1].int()), int(args[2].int()))
	}
	return r.byLibrary("range", args, named)
}

// payToRead is for functions that go once over the text of their arguments.
func (r *Run) payToRead(args []Value) {
	for _, arg := range args {
		r.spend(arg.textLength() / 4)
	}
}

func (r *Run) readByLibrary(name string, args, named []Value) Value {
	r.payToRead(args)
	return r.made(r.byLibrary(name, args, named))
}

func absolute(r *Run, _ Value, args, named []Value) Value {
	switch x := single(args, named); {
	case x.isInt() && x.int() != math.MinInt64:
		return intValue(max(x.int(), -x.int()))
	case x.isFloat():
		return floatValue(math.Abs(x.float()))
	}
	return r.readByLibrary("abs", args, named)
}

func toFloat(r *Run, _ Value, args, named []Value) Value {
	if f, ok := single(args, named).asFloat(); ok {
		return floatValue(f)
	}
	return r.readByLibrary("float", args, named)
}

func hashText(r *Run, _ Value, args, named []Value) Value {
	return r.readByLibrary("hash", args, named)
}

func ordinal(r *Run, _ Value, args, named []Value) Value {
	if x := single(args, named); x.textLength() == 1 && x.text()[0] < 128 {
		return intValue(int64(x.text()[0]))
	}
	return r.readByLibrary("ord", args, named)
}

func toInt(r *Run, _ Value, args, named []Value) Value {
	x := single(args, named)
	switch {
	case x.isInt() || x.isBool():
		return intValue(x.int())
	case x.isFloat() && math.Abs(x.float()) < 1<<63:
		return intValue(int64(x.float()))
	}
	digits := 0
	for _, arg := range args {
		digits += arg.textLength()
	}
	for i := 1; i < len(named); i += 2 {
		digits += named[i].textLength()
	}
	if digits > MaxIntBits {
		r.integerTooLarge()
	}
	r.spend(2 * digits)
	if x.is(kindString) {
		digits, negative := strings.CutPrefix(x.text(), "-")
		if n, ok := decimal(digits); ok && negative {
			return intValue(int64(-n))
		} else if ok {
			return intValue(int64(n))
		}
	}
	if positional(args, named, 2, 2) && args[0].is(kindString) && args[1].isInt() && args[1].n-2 <= 34 {
		// The library has its own rules for signs and for prefixes such as 0b, which in a large base are digits.
		if text := args[0].text(); len(text) <= 2 || text[0] != '0' || text[1] <= '9' {
			if n, err := strconv.ParseUint(text, int(args[1].n), 64); err == nil {
				return r.made(r.newWide(wide{lo: n}))
			}
		}
	}
	return r.made(r.byLibrary("int", args, named))
}

// decimal reads from one to nine digits.
func decimal(text string) (n int, ok bool) {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' || i == 9 {
			return 0, false
		}
		n = 10*n + int(text[i]-'0')
	}
	return n, text != ""
}

// withoutContents replaces a first argument that is a container with an empty one,
// for the functions that look at its type alone.
func (r *Run) withoutContents(args []Value) []Value {
	if len(args) == 0 || !args[0].kind().isContainer() {
		return args
	}
	empty := r.newSequence(args[0].kind(), nil)
	if k := args[0].kind(); k.isTable() {
		empty = pointerValue(k, r.newTable())
	}
	return append([]Value{empty}, args[1:]...)
}

func dir(r *Run, _ Value, args, named []Value) Value {
	r.payToList(40)
	return r.byLibrary("dir", r.withoutContents(args), named)
}

func hasAttribute(r *Run, _ Value, args, named []Value) Value {
	return r.readByLibrary("hasattr", r.withoutContents(args), named)
}

func getAttribute(r *Run, _ Value, args, named []Value) Value {
	r.payToRead(args)
	if !positional(args, named, 2, 3) || !args[1].is(kindString) {
		return r.byLibrary("getattr", args, named)
	}
	if method := r.boundMethod(args[0], args[1].lastingText()); method.bound() {
		return method
	}
	if object := r.attributesOf(args[0]); object != nil {
		if value, err := object.Attr(args[1].lastingText()); err == nil && value != nil {
			return r.made(r.load(value))
		}
	}
	if len(args) == 3 {
		return r.made(args[2])
	}
	return r.byLibrary("getattr", r.withoutContents(args), nil)
}
