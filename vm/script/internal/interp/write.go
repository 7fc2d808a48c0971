package interp

import (
	"slices"
	"strconv"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// madeText pays for a result that is a new string.
func (r *Run) madeText(value Value) Value {
	r.allocate(value.textLength())
	r.spend(value.textLength() / 4)
	return value
}

// finishText makes a string of what was put together in r.text, and pays for it.
func (r *Run) finishText(text []byte) Value {
	r.text = text[:0]
	return r.madeText(r.newString(text))
}

// writtenSize returns a bound on the length of a value's text, and fails if the run
// cannot afford that. path holds the containers that are being written.
func (r *Run) writtenSize(value Value, path []Value) int {
	r.checkDepth(len(path))
	r.spend(4 + len(path)/4)
	switch k := value.kind(); {
	case k == kindFloat:
		return 320
	case k.isInteger():
		r.spend(value.bits() / 8)
		return 24 + value.bits()/3
	case k.isText():
		return 3 + 4*value.length()
	case k.isContainer():
		return r.containerSize(value, path)
	}
	size := len(exportAtom(value).String())
	r.spend(size / 4)
	return size
}

func (r *Run) containerSize(value Value, path []Value) int {
	size := 8
	if !value.kind().isTuple() && slices.Contains(path, value) {
		return size
	}
	path = append(path, value)
	add := func(item Value) {
		size += 2 + r.writtenSize(item, path)
		r.afford(size)
	}
	if value.is(kindDict) {
		for e := range value.table().all {
			add(e.key)
			add(e.value)
		}
	} else {
		r.each(value, add)
	}
	return size
}

// affordWriting fails unless the run can afford the text of all the values, with a separator.
func (r *Run) affordWriting(args, named []Value) {
	size := 0
	for _, arg := range args {
		size += r.writtenSize(arg, nil)
		r.afford(size)
	}
	for i := 1; i < len(named); i += 2 {
		r.afford(size + product(len(args), named[i].textLength()))
	}
}

// writePlain is write, but a string has no quotes.
func (r *Run) writePlain(text []byte, value Value) []byte {
	if value.is(kindString) {
		return append(text, value.text()...)
	}
	return r.write(text, value, nil)
}

// write appends what repr gives. path holds the lists and dicts that are being written.
func (r *Run) write(text []byte, value Value, path []Value) []byte {
	switch k := value.kind(); {
	case k == kindInt:
		return strconv.AppendInt(text, value.int(), 10)
	case k == kindString && needsNoEscapes(value.text()):
		return append(append(append(text, '"'), value.text()...), '"')
	case k == kindString:
		return append(text, syntax.Quote(value.text(), false)...)
	case k.isInteger():
		return appendInteger(text, value, 10)
	case !k.isContainer():
		return append(text, r.Export(value).String()...)
	}
	s := shapeOf(value.kind())
	text = append(text, s.opening...)
	if s == listShape || s == dictShape {
		if slices.Contains(path, value) {
			return append(append(text, "..."...), s.closing...)
		}
		path = append(path, value)
	}
	var items []Value
	if value.kind().isTable() {
		items = value.flatten()
	} else {
		items = r.itemsOf(value)
	}
	for i, item := range items {
		text = r.write(append(text, s.before(i)...), item, path)
	}
	return append(text, s.after(len(items))...)
}

func needsNoEscapes(text string) bool {
	for _, c := range []byte(text) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			return false
		}
	}
	return true
}

func appendInteger(text []byte, n Value, base int) []byte {
	if n.isInt() {
		return strconv.AppendInt(text, n.int(), base)
	}
	if n.bits() == 64 && !n.negative() {
		return strconv.AppendUint(text, n.wide().lo, base)
	}
	return append(text, n.bigInt().Text(base)...)
}

func toString(r *Run, _ Value, args, named []Value) Value {
	r.affordWriting(args, named)
	switch x := single(args, named); {
	case x.is(kindString):
		return r.madeText(x)
	case x.bound() && !x.is(kindBytes):
		return r.finishText(r.write(r.text, x, nil))
	}
	return r.madeText(r.byLibrary("str", args, named))
}

func representation(r *Run, _ Value, args, named []Value) Value {
	r.affordWriting(args, named)
	if x := single(args, named); x.bound() {
		return r.finishText(r.write(r.text, x, nil))
	}
	return r.byLibrary("repr", args, named)
}

func failWith(r *Run, _ Value, args, named []Value) Value {
	r.affordWriting(args, named)
	return r.byLibrary("fail", args, named)
}

func printLine(r *Run, _ Value, args, named []Value) Value {
	separator := " "
	if len(named) > 0 {
		_, kwargs := r.exportArguments(nil, named)
		r.check(starlark.UnpackArgs("print", nil, kwargs, "sep?", &separator))
	}
	r.affordWriting(args, named)
	line := r.text
	for i, arg := range args {
		if i > 0 {
			line = append(line, separator...)
		}
		if arg.is(kindBytes) {
			arg = stringValue(arg.text())
		}
		line = r.writePlain(line, arg)
	}
	r.text = line[:0]
	r.spend(8 + len(line)/4)
	if r.Print != nil {
		r.Print(string(line))
	}
	return none
}
