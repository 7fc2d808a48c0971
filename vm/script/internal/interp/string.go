package interp

import (
	"strings"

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

// withoutArgument holds the quick cases of methods. A zero Value leaves the call to the library.
var withoutArgument = map[string]func(text string) Value{
	"strip": func(text string) Value { return stringValue(strings.TrimSpace(text)) },
	"isdigit": func(text string) Value {
		if consistsOf(text, 0, 127) {
			return boolValue(consistsOf(text, '0', '9'))
		}
		return Value{}
	},
	"isalpha": func(text string) Value {
		if consistsOf(text, 'a', 'z') || consistsOf(text, 'A', 'Z') {
			return boolValue(true)
		}
		return Value{}
	},
}

// withString is the same for one argument that is a string.
var withString = map[string]func(text, part string) Value{
	"startswith": func(text, part string) Value { return boolValue(strings.HasPrefix(text, part)) },
	"endswith":   func(text, part string) Value { return boolValue(strings.HasSuffix(text, part)) },
	"find":       func(text, part string) Value { return intValue(int64(strings.Index(text, part))) },
	"rfind":      func(text, part string) Value { return intValue(int64(strings.LastIndex(text, part))) },
	"count":      func(text, part string) Value { return intValue(int64(strings.Count(text, part))) },
	"index": func(text, part string) Value {
		if i := strings.Index(text, part); i >= 0 {
			return intValue(int64(i))
		}
		return Value{}
	},
}

// examining makes a method that makes no new text.
func examining(name string) implementation {
	tests, strips, matches := strings.HasPrefix(name, "is"), strings.HasSuffix(name, "strip"), strings.HasSuffix(name, "swith")
	bare, withOne := withoutArgument[name], withString[name]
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
		if bare != nil && positional(args, named, 0, 0) {
			result = bare(x.text())
		} else if withOne != nil && single(args, named).is(kindString) {
			result = withOne(x.text(), args[0].text())
		}
		if result.bound() {
			return result
		}
		return r.refuseMethod(name, x, args, named)
	}
}

func changingCase(name string) implementation {
	change := map[string]func(string) string{"lower": strings.ToLower, "upper": strings.ToUpper}[name]
	return func(r *Run, x Value, args, named []Value) Value {
		r.afford(3 * x.length())
		if change != nil && positional(args, named, 0, 0) {
			return r.madeText(stringValue(change(x.text())))
		}
		return r.madeText(r.refuseMethod(name, x, args, named))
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
	return r.madeText(r.refuseMethod("replace", x, args, named))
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
		return r.refuseMethod("join", x, args, named)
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
		if name == "split" && positional(args, named, 0, 0) {
			words := new(list)
			for word := range strings.FieldsSeq(text) {
				r.grow(words, 1)
				words.items = append(words.items, stringValue(word))
			}
			return r.newList(words.items)
		}
		if name == "split" && positional(args, named, 1, 1) && separator != "" {
			items := r.newItems(pieces)
			for i := range items {
				var piece string
				piece, text, _ = strings.Cut(text, separator)
				items[i] = stringValue(piece)
			}
			return r.newList(items)
		}
		// The library reserves room for as many pieces as are allowed.
		if len(args) == 2 && repeats(args[1]) > pieces {
			args = []Value{args[0], intValue(int64(pieces))}
		}
		return r.refuseMethod(name, x, args, named)
	}
}
