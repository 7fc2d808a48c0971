package interp

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A quickMethod does the usual cases of a string's method, once it is paid for.
// It returns the zero Value to leave the call to the library.
type quickMethod func(r *Run, text string, args []Value) Value

var quickMethods = map[string]quickMethod{
	"strip":      stripping(strings.TrimFunc, strings.Trim),
	"lstrip":     stripping(strings.TrimLeftFunc, strings.TrimLeft),
	"rstrip":     stripping(strings.TrimRightFunc, strings.TrimRight),
	"isdigit":    classifying(func(found characters) bool { return found == digitCharacter }),
	"isspace":    classifying(func(found characters) bool { return found == spaceCharacter }),
	"isalpha":    classifying(func(found characters) bool { return found&^letterCharacter == 0 }),
	"isalnum":    classifying(func(found characters) bool { return found&^(letterCharacter|digitCharacter) == 0 }),
	"islower":    classifying(func(found characters) bool { return found&letterCharacter == lowerCharacter }),
	"isupper":    classifying(func(found characters) bool { return found&letterCharacter == upperCharacter }),
	"startswith": matching(strings.HasPrefix),
	"endswith":   matching(strings.HasSuffix),
	"find":       finding(strings.Index, true),
	"rfind":      finding(strings.LastIndex, true),
	"index":      finding(strings.Index, false),
	"rindex":     finding(strings.LastIndex, false),
	"count":      counting,
	"elems":      listingElements,
	"partition":  partitioning(strings.Index),
	"rpartition": partitioning(strings.LastIndex),
}

func stripping(bySpace func(string, func(rune) bool) string, bySet func(string, string) string) quickMethod {
	return func(_ *Run, text string, args []Value) Value {
		if len(args) == 0 {
			return stringValue(bySpace(text, unicode.IsSpace))
		} else if set := stringArgument(args, 0); len(args) == 1 && set != "" {
			return stringValue(bySet(text, set))
		}
		return Value{}
	}
}

// characters is a set of the classes of ASCII.
type characters uint8

const (
	digitCharacter characters = 1 << iota
	lowerCharacter
	upperCharacter
	spaceCharacter
	otherCharacter
	letterCharacter = lowerCharacter | upperCharacter
)

func classifying(holds func(found characters) bool) quickMethod {
	return func(_ *Run, text string, args []Value) Value {
		var found characters
		for i := range len(text) {
			switch c := text[i]; {
			case c >= utf8.RuneSelf:
				return Value{}
			case c >= 'a' && c <= 'z':
				found |= lowerCharacter
			case c >= 'A' && c <= 'Z':
				found |= upperCharacter
			case c >= '0' && c <= '9':
				found |= digitCharacter
			case c == ' ' || c >= '\t' && c <= '\r':
				found |= spaceCharacter
			default:
				found |= otherCharacter
			}
		}
		if len(args) > 0 {
			return Value{}
		}
		return boolValue(found != 0 && holds(found))
	}
}

func matching(matches func(text, part string) bool) quickMethod {
	return func(_ *Run, text string, args []Value) Value {
		if len(args) != 1 {
			return Value{}
		}
		if args[0].is(kindTuple) {
			args = args[0].tuple()
		}
		for _, candidate := range args {
			if !candidate.is(kindString) {
				return Value{}
			} else if matches(text, candidate.text()) {
				return boolValue(true)
			}
		}
		return boolValue(false)
	}
}

func finding(index func(text, part string) int, mayMiss bool) quickMethod {
	return func(_ *Run, text string, args []Value) Value {
		start := 0
		if len(args) == 2 && args[1].isSmall() {
			start = clampIndex(int(args[1].int()), len(text))
		} else if len(args) != 1 {
			return Value{}
		}
		if !args[0].is(kindString) {
			return Value{}
		}
		if i := index(text[start:], args[0].text()); i >= 0 {
			return intValue(int64(start + i))
		} else if mayMiss {
			return intValue(-1)
		}
		return Value{}
	}
}

func counting(_ *Run, text string, args []Value) Value {
	if !single(args, nil).is(kindString) {
		return Value{}
	}
	return intValue(int64(strings.Count(text, args[0].text())))
}

func partitioning(index func(text, part string) int) quickMethod {
	return func(r *Run, text string, args []Value) Value {
		separator := stringArgument(args, 0)
		i := index(text, separator)
		if len(args) != 1 || separator == "" || i < 0 {
			return Value{}
		}
		parts := r.newItems(3)
		parts[0], parts[1], parts[2] = stringValue(text[:i]), args[0], stringValue(text[i+len(separator):])
		return tupleValue(parts)
	}
}
