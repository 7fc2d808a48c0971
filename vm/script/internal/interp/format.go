package interp

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// affordFormat takes the worst case: that each mark in the format writes the largest value.
func (r *Run) affordFormat(format, mark string, args, named []Value) {
	largest := 0
	for _, value := range args {
		largest = max(largest, r.writtenSize(value, nil))
	}
	for i := 1; i < len(named); i += 2 {
		largest = max(largest, r.writtenSize(named[i], nil))
	}
	marks := strings.Count(format, mark)
	r.afford(len(format) + product(marks, largest))
	r.scan(len(format) + product(marks, 4*(len(args)+len(named)/2)+64))
}

// errNotInVersion1 leaves a format to the library, which refuses it.
var errNotInVersion1 = errors.New("version 1 has no such format")

// interpolate does format % x.
func (r *Run) interpolate(format, x Value) Value {
	args := []Value{x}
	if x.kind().isTuple() {
		args = r.itemsOf(x)
		r.affordWriting(args, nil) // each item is written once
		r.scan(format.length())
	} else {
		r.affordFormat(format.text(), "%", args, nil)
	}
	text, err := r.writeInterpolated(format.text(), x, args)
	if err != nil && r.program.version1 {
		return r.madeText(r.adopt(starlark.Binary(syntax.PERCENT, r.Export(format), r.Export(x))))
	}
	r.check(err)
	return r.finishText(text)
}

// percentArguments hands out the values of a % format.
type percentArguments struct {
	items []Value
	used  int
}

func (a *percentArguments) next() (Value, error) {
	if a.used >= len(a.items) {
		return Value{}, errors.New("not enough arguments for format string")
	}
	a.used++
	return a.items[a.used-1], nil
}

func (r *Run) writeInterpolated(format string, x Value, items []Value) (text []byte, err error) {
	text = r.text
	args := percentArguments{items: items}
	for {
		for format != "" && format[0] != '%' {
			text, format = append(text, format[0]), format[1:]
		}
		if format == "" {
			break
		}
		rest := format[1:]
		if rest != "" && args.used < len(items) {
			if arg := items[args.used]; rest[0] == 's' || rest[0] == 'd' && arg.isInt() {
				text, format = r.writePlain(text, arg), rest[1:]
				args.used++
				continue
			}
		}
		if strings.HasPrefix(rest, "%") {
			text, format = append(text, '%'), rest[1:]
			continue
		}
		var arg Value
		if strings.HasPrefix(rest, "(") {
			if arg, rest, err = r.keyedArgument(rest[1:], x); err != nil {
				return nil, err
			}
			args.used++
		}
		var s spec
		if s, format, err = parsePercent(rest, &args); err != nil {
			return nil, err
		}
		if r.program.version1 && len(rest)-len(format) > 1 {
			return nil, errNotInVersion1
		}
		if !arg.bound() {
			if arg, err = args.next(); err != nil {
				return nil, err
			}
		}
		if text, err = r.writePercent(text, s, arg); err != nil {
			return nil, err
		}
	}
	if args.used < len(items) && !x.is(kindDict) && !hostIs[starlark.Mapping](x) {
		return nil, errors.New("too many arguments for format string")
	}
	return text, nil
}

// keyedArgument reads the key of %(key)s, and looks it up.
func (r *Run) keyedArgument(format string, x Value) (arg Value, rest string, err error) {
	name, rest, closed := strings.Cut(format, ")")
	switch key := stringValue(name); {
	case !closed:
		return arg, "", errors.New("incomplete format key")
	case x.is(kindDict):
		if i, _ := r.find(x.table(), key, r.hashAgain(key).hash); i != missing {
			return x.table().entries[i].value, rest, nil
		}
	case hostIs[starlark.Mapping](x):
		if value, found, _ := x.host().(starlark.Mapping).Get(starlark.String(strings.Clone(name))); found {
			return r.load(value), rest, nil
		}
	default:
		return arg, "", errors.New("format requires a mapping")
	}
	return arg, "", fmt.Errorf("key not found: %s", name)
}

func stringFormat(r *Run, x Value, args, named []Value) Value {
	r.affordFormat(x.text(), "{", args, named)
	fields := formatFields{args: args, named: named}
	text, err := r.writeFormatted(r.text, x.text(), &fields)
	if err != nil && r.program.version1 {
		return r.madeText(r.methodByLibrary("format", x, args, named))
	} else if err != nil {
		r.fail("format: %w", err)
	}
	return r.finishText(text)
}

// formatFields hands out the arguments of format.
type formatFields struct {
	args, named []Value
	automatic   int
	manual      bool
}

func (f *formatFields) get(name string) (Value, error) {
	index, numbered := decimal(name)
	switch {
	case name == "" && f.manual:
		return Value{}, errors.New("cannot switch from manual field specification to automatic field numbering")
	case name == "":
		index = f.automatic
		f.automatic++
	case !consistsOf(name, '0', '9'):
		return f.getNamed(name)
	case f.automatic > 0:
		return Value{}, errors.New("cannot switch from automatic field numbering to manual field specification")
	default:
		f.manual = true
		if digits := strings.TrimLeft(name, "0"); !numbered && digits != "" {
			index, numbered = decimal(digits)
			if !numbered {
				index = len(f.args)
			}
		}
	}
	if index >= len(f.args) {
		return Value{}, errors.New("tuple index out of range")
	}
	return f.args[index], nil
}

func (f *formatFields) getNamed(name string) (Value, error) {
	for pair := range slices.Chunk(f.named, 2) {
		if pair[0].text() == name {
			return pair[1], nil
		}
	}
	switch {
	case strings.Contains(name, "."):
		return Value{}, fmt.Errorf("attribute syntax x.y is not supported in replacement fields: %s", name)
	case strings.Contains(name, "["):
		return Value{}, fmt.Errorf("element syntax a[i] is not supported in replacement fields: %s", name)
	case strings.Contains(name, "{"):
		return Value{}, errors.New("nested replacement fields not supported, except after a colon")
	}
	return Value{}, fmt.Errorf("keyword %s not found", name)
}

func (r *Run) writeFormatted(text []byte, format string, fields *formatFields) (_ []byte, err error) {
	for {
		i := 0
		for i < len(format) && format[i] != '{' && format[i] != '}' {
			i++
		}
		text = append(text, format[:i]...)
		switch {
		case i == len(format):
			return text, nil
		case i+1 < len(format) && format[i+1] == format[i]:
			text, format = append(text, format[i]), format[i+2:]
			continue
		case format[i] == '}':
			return nil, errors.New("single '}' in format")
		}
		field, rest, closed := cutField(format[i+1:])
		if !closed {
			return nil, errors.New("unmatched '{' in format")
		}
		if text, err = r.writeField(text, field, fields); err != nil {
			return nil, err
		}
		format = rest
	}
}

// cutField finds the brace that closes a field. After a colon there may be fields within it.
func cutField(format string) (field, rest string, closed bool) {
	inSpec, inner := false, false
	for i := range len(format) {
		switch c := format[i]; {
		case c == '}' && !inner:
			return format[:i], format[i+1:], true
		case c == ':':
			inSpec = true
		case c == '{' || c == '}':
			inner = inSpec && c == '{'
		}
	}
	return "", "", false
}

func (r *Run) writeField(text []byte, field string, fields *formatFields) ([]byte, error) {
	head, layout, _ := strings.Cut(field, ":")
	name, conversion, converted := strings.Cut(head, "!")
	arg, err := fields.get(name)
	switch {
	case err != nil:
		return nil, err
	case layout != "" && r.program.version1:
		return nil, errNotInVersion1
	case converted && conversion == "r":
		arg = stringValue(string(r.write(nil, arg, nil)))
	case converted && conversion == "s":
		arg = stringValue(string(r.writePlain(nil, arg)))
	case converted:
		return nil, fmt.Errorf("unknown conversion %q", conversion)
	}
	if layout == "" {
		return r.writePlain(text, arg), nil
	}
	if strings.Contains(layout, "{") {
		expanded, err := r.writeFormatted(nil, layout, fields)
		if err != nil {
			return nil, err
		}
		layout = string(expanded)
	}
	s, err := parseSpec(layout)
	if err != nil {
		return nil, err
	}
	return r.writeSpec(text, s, arg)
}
