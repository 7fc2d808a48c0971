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

// letterCases has for each method the case of a string's first letter, of one that starts a word, and of the others.
var letterCases = map[string]struct{ first, initial, other byte }{
	"lower": {'a', 'a', 'a'}, "upper": {'A', 'A', 'A'}, "capitalize": {'A', 'a', 'a'}, "title": {'A', 'A', 'a'},
}

func changingCase(name string) implementation {
	cases := letterCases[name]
	return func(r *Run, x Value, args, named []Value) Value {
		r.afford(3 * x.length())
		if !positional(args, named, 0, 0) || !consistsOf(x.text(), 0, utf8.RuneSelf-1) {
			return r.madeText(r.methodByLibrary(name, x, args, named))
		}
		changed, text := r.newText(kindString, x.length())
		wanted := cases.first
		for i, c := range []byte(x.text()) {
			if letter := c | ('a' - 'A') - 'a'; letter < 26 {
				text[i], wanted = wanted+letter, cases.other
			} else {
				text[i], wanted = c, cases.initial
			}
		}
		return r.madeText(changed)
	}
}

func stringReplace(r *Run, x Value, args, named []Value) Value {
	old, replacement := stringArgument(args, 0), stringArgument(args, 1)
	count := strings.Count(x.text(), old)
	r.afford(x.length() + product(count, len(replacement)))
	r.spend(count)
	if !positional(args, named, 2, 3) || !args[0].is(kindString) || !args[1].is(kindString) || len(args) == 3 && !args[2].isSmall() {
		return r.madeText(r.methodByLibrary("replace", x, args, named))
	}
	if len(args) == 3 && args[2].int() >= 0 {
		count = min(count, int(args[2].int()))
	}
	if old == "" {
		return r.madeText(stringValue(strings.Replace(x.text(), old, replacement, count)))
	}
	replaced, text := r.newText(kindString, x.length()+count*(len(replacement)-len(old)))
	rest := x.text()
	if len(old) == 1 && len(replacement) <= 1 && len(rest) <= 8*count {
		replaceBytes(text, rest, old[0], replacement, count)
		return r.madeText(replaced)
	}
	for range count {
		at := strings.Index(rest, old)
		text = text[copy(text, rest[:at]):]
		text = text[copy(text, replacement):]
		rest = rest[at+len(old):]
	}
	copy(text, rest)
	return r.madeText(replaced)
}

// replaceBytes is for a text in which old is too dense for a search to pay, such as the free cells of a board.
func replaceBytes(to []byte, text string, old byte, replacement string, count int) {
	n := 0
	for _, c := range []byte(text) {
		if c == old && count > 0 {
			count--
			if replacement == "" {
				continue
			}
			c = replacement[0]
		}
		to[n] = c
		n++
	}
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
