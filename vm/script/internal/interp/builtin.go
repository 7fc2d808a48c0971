package interp

import (
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

type implementation func(r *Run, library *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value

// builtin is a universal function with its price. Most leave the work to the library's.
type builtin struct {
	library *starlark.Builtin
	run     implementation
}

func (b *builtin) Name() string          { return b.library.Name() }
func (b *builtin) String() string        { return b.library.String() }
func (b *builtin) Type() string          { return b.library.Type() }
func (b *builtin) Freeze()               {}
func (b *builtin) Truth() starlark.Bool  { return true }
func (b *builtin) Hash() (uint32, error) { return stableHash(b.Name()), nil }

func (b *builtin) CallInternal(thread *starlark.Thread, args starlark.Tuple, kwargs []starlark.Tuple) (result starlark.Value, err error) {
	r := RunOf(thread)
	err = r.do(func() { result = r.call(b, args, kwargs) })
	return result, err
}

// universe names each function, so that one which the library gains is not offered unpriced.
var universe = starlark.StringDict{"None": starlark.None, "True": starlark.True, "False": starlark.False}

func init() {
	for name, run := range map[string]implementation{
		"len": length, "bool": cheap, "chr": cheap, "range": cheap, "type": cheap, "dir": listing(0, 40),
		"abs": reading, "float": reading, "hash": reading, "ord": reading, "getattr": reading, "hasattr": reading, "int": toInt,
		"list": listing(1, 0), "tuple": listing(1, 0), "reversed": listing(1, 0), "enumerate": listing(5, 0), "zip": zip,
		"bytes": toBytes, "set": toSet, "dict": toDict,
		"str": writing, "repr": writing, "fail": writing, "print": printLine,
		"any": seeking(true), "all": seeking(false), "sum": sum,
		"sorted": sorted, "min": extreme(syntax.LT), "max": extreme(syntax.GT),
	} {
		library, ok := starlark.Universe[name].(*starlark.Builtin)
		if !ok {
			library = starlark.NewBuiltin(name, nil)
		}
		universe[name] = &builtin{library: library, run: run}
	}
}

func cheap(r *Run, library *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	return r.callLibrary(library, args, kwargs)
}

func length(r *Run, library *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	if len(args) == 1 && len(kwargs) == 0 {
		if n := starlark.Len(args[0]); n >= 0 {
			return starlark.MakeInt(n)
		}
	}
	return r.callLibrary(library, args, kwargs)
}

// reading is for functions that go once over the text of their arguments.
func reading(r *Run, library *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	for _, arg := range args {
		r.spend(textLength(arg) / 4)
	}
	return r.made(r.callLibrary(library, args, kwargs))
}

func toInt(r *Run, library *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	digits := 0
	for _, arg := range args {
		digits += textLength(arg)
	}
	for _, pair := range kwargs {
		digits += textLength(pair[1])
	}
	if digits > MaxIntBits {
		r.fail("%w: an integer has more than %d bits", ErrMemory, MaxIntBits)
	}
	r.spend(2 * digits)
	return r.made(r.callLibrary(library, args, kwargs))
}

// listing is for functions that make so many items for each of their first argument's, and some besides.
func listing(each, besides int) implementation {
	return func(r *Run, library *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
		n := besides
		if len(args) > 0 && each > 0 {
			n += product(r.length(args[0]), each)
		}
		r.allocateItems(n)
		r.spend(n / 2)
		return r.callLibrary(library, args, kwargs)
	}
}

func zip(r *Run, library *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	rows := enormous
	for _, arg := range args {
		rows = min(rows, r.length(arg))
	}
	if len(args) > 0 {
		items := product(rows+1, len(args)+3)
		r.allocateItems(items)
		r.spend(items / 2)
	}
	return r.callLibrary(library, args, kwargs)
}

func toBytes(r *Run, library *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	for _, arg := range args {
		n := r.length(arg)
		r.afford(n + 3*textLength(arg))
		r.spend(2 * n)
	}
	return r.madeText(r.callLibrary(library, args, kwargs))
}

func toSet(r *Run, library *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	r.payToBuild(args...)
	return r.callLibrary(library, args, kwargs)
}

func toDict(r *Run, library *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	r.payToBuild(r.keysIn(args, kwargs)...)
	return r.callLibrary(library, args, kwargs)
}

func writing(r *Run, library *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	r.affordWriting(args, kwargs)
	return r.madeText(r.callLibrary(library, args, kwargs))
}

func printLine(r *Run, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	separator := " "
	r.check(starlark.UnpackArgs("print", nil, kwargs, "sep?", &separator))
	r.affordWriting(args, kwargs)
	words := make([]string, len(args))
	for i, arg := range args {
		switch arg := arg.(type) {
		case starlark.String:
			words[i] = string(arg)
		case starlark.Bytes:
			words[i] = string(arg)
		default:
			words[i] = arg.String()
		}
	}
	line := strings.Join(words, separator)
	r.spend(8 + len(line)/4)
	if r.Print != nil {
		r.Print(line)
	}
	return starlark.None
}

// seeking makes any or all, which stop at the first item whose truth is sought.
func seeking(sought starlark.Bool) implementation {
	return func(r *Run, library *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
		var iterable starlark.Iterable
		r.check(starlark.UnpackPositionalArgs(library.Name(), args, kwargs, 1, &iterable))
		result := !sought
		r.while(iterable, func(item starlark.Value) bool {
			result = item.Truth()
			return result != sought
		})
		return result
	}
}

// sum is not in Starlark, but everyone who knows Python reaches for it.
func sum(r *Run, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	var iterable starlark.Iterable
	var total starlark.Value = starlark.MakeInt(0)
	r.check(starlark.UnpackArgs("sum", args, kwargs, "iterable", &iterable, "start?", &total))
	r.each(iterable, func(item starlark.Value) {
		if z := smallArithmetic(syntax.PLUS, total, item); z != nil {
			total = z
		} else {
			total = r.binary(syntax.PLUS, total, item)
		}
	})
	return total
}
