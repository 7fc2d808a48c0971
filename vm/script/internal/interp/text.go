package interp

import (
	"slices"
	"strings"

	"go.starlark.net/starlark"
)

// textLength is 0 for anything but a string or bytes.
func textLength(value starlark.Value) int {
	switch v := value.(type) {
	case starlark.String:
		return len(v)
	case starlark.Bytes:
		return len(v)
	}
	return 0
}

// scan pays for reading so many bytes.
func (r *Run) scan(bytes int) { r.spend(bytes / 16) }

// madeText pays for a result that is a new string.
func (r *Run) madeText(value starlark.Value) starlark.Value {
	r.allocate(textLength(value))
	r.spend(textLength(value) / 4)
	return value
}

// writtenSize returns a bound on the length of a value's text, and fails if the run
// cannot afford that. path holds the containers that are being written.
func (r *Run) writtenSize(value starlark.Value, path []starlark.Value) int {
	r.checkDepth(len(path))
	r.spend(4 + len(path)/4)
	size := 8
	add := func(item starlark.Value) {
		size += 2 + r.writtenSize(item, append(path, value))
		r.afford(size)
	}
	switch v := value.(type) {
	case starlark.Float:
		return 320
	case starlark.Int:
		r.spend(bitsOf(v) / 8)
		return 24 + bitsOf(v)/3
	case starlark.String, starlark.Bytes:
		return 3 + 4*textLength(v)
	case starlark.Tuple, *starlark.Set:
		r.each(v, add)
	case *starlark.List:
		if !slices.Contains(path, value) {
			r.each(v, add)
		}
	case *starlark.Dict:
		if !slices.Contains(path, value) {
			for key, item := range v.Entries() {
				add(key)
				add(item)
			}
		}
	default:
		size = len(v.String())
		r.spend(size / 4)
	}
	return size
}

// affordWriting fails unless the run can afford the text of all the values, with a separator.
func (r *Run) affordWriting(args starlark.Tuple, kwargs []starlark.Tuple) {
	size := 0
	for _, arg := range args {
		size += r.writtenSize(arg, nil)
		r.afford(size)
	}
	for _, pair := range kwargs {
		r.afford(size + product(len(args), textLength(pair[1])))
	}
}

// affordFormat takes the worst case: that each mark in the format writes the largest value.
func (r *Run) affordFormat(format, mark string, values ...starlark.Value) {
	if len(values) == 1 && mark == "%" {
		if tuple, ok := values[0].(starlark.Tuple); ok {
			r.affordWriting(tuple, nil) // each item is written once
			r.scan(len(format))
			return
		}
	}
	largest := 0
	for _, value := range values {
		largest = max(largest, r.writtenSize(value, nil))
	}
	marks := strings.Count(format, mark)
	r.afford(len(format) + product(marks, largest))
	r.scan(len(format) + product(marks, 4*len(values)+64))
}

func (r *Run) callStringMethod(method *starlark.Builtin, text string, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	argument := func(i int) string {
		if i >= len(args) {
			return ""
		}
		s, _ := starlark.AsString(args[i])
		return s
	}
	r.scan(len(text) + len(argument(0)))
	switch name := method.Name(); name {
	case "format":
		values := slices.Clone(args)
		for _, pair := range kwargs {
			values = append(values, pair[1])
		}
		r.affordFormat(text, "{", values...)
	case "join":
		r.affordJoin(text, args)
	case "replace":
		count := strings.Count(text, argument(0))
		r.afford(len(text) + product(count, len(argument(1))))
		r.spend(count)
	case "capitalize", "lower", "title", "upper":
		r.afford(3 * len(text))
	case "split", "rsplit", "splitlines":
		return r.split(method, text, argument(0), args, kwargs)
	default:
		r.payToInspect(name, text, args)
		return r.callLibrary(method, args, kwargs)
	}
	return r.madeText(r.callLibrary(method, args, kwargs))
}

// payToInspect is for the methods that make no new text.
func (r *Run) payToInspect(name, text string, args starlark.Tuple) {
	switch {
	case strings.HasPrefix(name, "is"):
		r.spend(len(text) / 2)
	case len(args) == 0:
	case strings.HasSuffix(name, "strip"):
		r.scan(product(len(text), textLength(args[0])))
	case strings.HasSuffix(name, "swith"):
		if candidates, ok := args[0].(starlark.Tuple); ok {
			r.each(candidates, func(candidate starlark.Value) { r.scan(textLength(candidate)) })
		}
	}
}

func (r *Run) affordJoin(separator string, args starlark.Tuple) {
	if len(args) != 1 {
		return
	}
	size := 0
	r.each(args[0], func(item starlark.Value) {
		size += len(separator) + textLength(item)
		r.afford(size)
	})
}

func (r *Run) split(method *starlark.Builtin, text, separator string, args starlark.Tuple, kwargs []starlark.Tuple) starlark.Value {
	pieces := len(text)/2 + 1
	if method.Name() == "splitlines" {
		separator = "\n"
	}
	if separator != "" {
		pieces = strings.Count(text, separator) + 1
	}
	r.allocateItems(3 * pieces)
	r.spend(2 * pieces)
	// The library reserves room for as many pieces as are allowed.
	if len(args) == 2 && repeats(args[1]) > pieces {
		args = starlark.Tuple{args[0], starlark.MakeInt(pieces)}
	}
	return r.callLibrary(method, args, kwargs)
}
