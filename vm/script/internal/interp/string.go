package interp

import (
	"strings"
	"unicode/utf8"

	"go.starlark.net/starlark"
)

// stringMethods gives each of the library's methods its price.
func stringMethods() map[string]implementation {
	all := map[string]implementation{}
	for _, name := range starlark.String("").AttrNames() {
		var run implementation
		switch name {
		case "format":
			run = stringFormat
		case "join":
			run = stringJoin
		case "replace":
			run = stringReplace
		case "capitalize", "lower", "title", "upper":
			run = changingCase(name)
		case "split", "rsplit", "splitlines":
			run = splitting(name)
		default:
			run = examining(name)
		}
		all[name] = func(r *Run, x Value, args, named []Value) Value {
			r.scan(x.length() + len(stringArgument(args, 0)))
			return run(r, x, args, named)
		}
	}
	return all
}

// stringArgument is empty for an argument that is absent or no string.
func stringArgument(args []Value, i int) string {
	if i < len(args) && args[i].is(kindString) {
		return args[i].text()
	}
	return ""
}

func consistsOf(text string, low, high byte) bool {
	for i := range len(text) {
		if text[i] < low || text[i] > high {
			return false
		}
	}
	return text != ""
}

// examining makes a method that makes no new text.
func examining(name string) implementation {
	tests, strips, matches := strings.HasPrefix(name, "is"), strings.HasSuffix(name, "strip"), strings.HasSuffix(name, "swith")
	quick := quickMethods[name]
	return func(r *Run, x Value, args, named []Value) (result Value) {
		switch {
		case tests:
			r.spend(x.length() / 2)
		case len(args) == 0:
		case strips:
			r.scan(product(x.length(), args[0].textLength()))
		case matches && args[0].kind().isTuple():
			r.each(args[0], func(candidate Value) { r.scan(candidate.textLength()) })
		}
		if quick != nil && len(named) == 0 {
			result = quick(r, x.text(), args)
		}
		if result.bound() {
			return result
		}
		return r.methodByLibrary(name, x, args, named)
	}
}

func changingCase(name string) implementation {
	from := map[string]byte{"lower": 'A', "upper": 'a'}[name]
	return func(r *Run, x Value, args, named []Value) Value {
		r.afford(3 * x.length())
		if from == 0 || !positional(args, named, 0, 0) || !consistsOf(x.text(), 0, utf8.RuneSelf-1) {
			return r.madeText(r.methodByLibrary(name, x, args, named))
		}
		changed, text := r.newText(kindString, x.length())
		for i, c := range []byte(x.text()) {
			if c-from < 26 {
				c ^= 'a' ^ 'A'
			}
			text[i] = c
		}
		return r.madeText(changed)
	}
}

func stringReplace(r *Run, x Value, args, named []Value) Value {
	old, replacement := stringArgument(args, 0), stringArgument(args, 1)
	count := strings.Count(x.text(), old)
	r.afford(x.length() + product(count, len(replacement)))
	r.spend(count)
	if positional(args, named, 2, 2) && args[0].is(kindString) && args[1].is(kindString) {
		return r.madeText(stringValue(strings.ReplaceAll(x.text(), old, replacement)))
	}
	return r.madeText(r.methodByLibrary("replace", x, args, named))
}

func stringJoin(r *Run, x Value, args, named []Value) Value {
	size, valid := 0, positional(args, named, 1, 1)
	if valid && args[0].is(kindList) {
		for _, item := range args[0].list().items {
			size += x.length() + item.length()
			valid = valid && item.is(kindString)
		}
	}
	if valid && args[0].is(kindList) && size <= MaxAllocation-r.allocated {
		r.spend(iterateSteps + args[0].size())
	} else if len(args) == 1 {
		size, valid = 0, len(named) == 0
		r.each(args[0], func(item Value) {
			size += x.length() + item.textLength()
			valid = valid && item.is(kindString)
			r.afford(size)
		})
	}
	if !valid {
		return r.methodByLibrary("join", x, args, named)
	}
	joined, text := r.newText(kindString, max(0, size-x.length()))
	for i, item := range r.itemsOf(args[0]) {
		if i > 0 && x.length() > 0 {
			text = text[copy(text, x.text()):]
		}
		if item.length() == 1 {
			text[0], text = item.text()[0], text[1:]
		} else {
			text = text[copy(text, item.text()):]
		}
	}
	return r.madeText(joined)
}

func splitting(name string) implementation {
	return func(r *Run, x Value, args, named []Value) Value {
		text, separator := x.text(), stringArgument(args, 0)
		pieces := len(text)/2 + 1
		if name == "splitlines" {
			separator = "\n"
		}
		if separator != "" {
			pieces = strings.Count(text, separator) + 1
		}
		r.allocateItems(3 * pieces)
		r.spend(2 * pieces)
		switch {
		case name != "splitlines" && positional(args, named, 0, 0):
			return r.newList(r.fields(text, pieces))
		case name == "splitlines" && positional(args, named, 0, 0):
			if text == "" || strings.HasSuffix(text, "\n") {
				pieces--
			}
			return r.newList(r.cut(strings.TrimSuffix(text, "\n"), "\n", pieces))
		case name == "splitlines" || separator == "":
		case positional(args, named, 1, 1):
			return r.newList(r.cut(text, separator, pieces))
		case name == "split" && positional(args, named, 2, 2) && args[1].isSmall() && args[1].int() >= 0:
			return r.newList(r.cut(text, separator, min(pieces, int(args[1].int())+1)))
		}
		// The library reserves room for as many pieces as are allowed.
		if len(args) == 2 && repeats(args[1]) > pieces {
			args = []Value{args[0], intValue(int64(pieces))}
		}
		return r.methodByLibrary(name, x, args, named)
	}
}
