package interp

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"go.starlark.net/starlark"
)

// writePercent writes one value of a % format.
func (r *Run) writePercent(text []byte, s spec, arg Value) ([]byte, error) {
	bare := s == spec{fill: ' ', align: '>', precision: noPrecision, verb: s.verb}
	if s.zero && s.align == '>' && strings.IndexByte("src", s.verb) < 0 {
		s.fill, s.align = '0', '='
	}
	switch s.verb {
	case 's':
		if bare {
			return r.writePlain(text, arg), nil
		}
		return r.writeText(text, s, r.plainText(arg)), nil
	case 'r':
		if bare {
			return r.write(text, arg, nil), nil
		}
		return r.writeText(text, s, string(r.write(nil, arg, nil))), nil
	case 'c':
		return r.writeCharacter(text, s, arg)
	case 'd', 'i', 'o', 'x', 'X':
		if bare && s.verb == 'd' && arg.isInt() {
			return strconv.AppendInt(text, arg.int(), 10), nil
		}
		if !arg.kind().isInteger() {
			whole, err := starlark.NumberToInt(r.Export(arg))
			if err != nil {
				return nil, fmt.Errorf("%%%c format requires integer: %w", s.verb, err)
			}
			arg = r.load(whole)
		}
		return r.writeInteger(text, s, arg)
	case 'e', 'E', 'f', 'F', 'g', 'G':
		f, ok := r.anyFloat(arg)
		if !ok {
			return nil, fmt.Errorf("%%%c format requires float, not %s", s.verb, arg.typeName())
		}
		// Starlark has its own meaning for a bare %g, and its own infinity.
		if bare && (s.verb|0x20 == 'g' || math.IsInf(f, 0) || math.IsNaN(f)) {
			written := starlark.Float(f).String()
			if s.verb == 'G' {
				written = strings.Replace(written, "e", "E", 1)
			}
			return append(text, written...), nil
		} else if r.program.version1 && s.verb == 'F' {
			return nil, errNotInVersion1
		}
		return r.writeFloat(text, s, f)
	case '%':
		return append(text, '%'), nil
	}
	return nil, fmt.Errorf("unknown conversion %%%c", s.verb)
}

// writeSpec writes one field of format.
func (r *Run) writeSpec(text []byte, s spec, arg Value) ([]byte, error) {
	if arg.isBool() {
		arg = intValue(arg.int())
	}
	k := arg.kind()
	if k != kindFloat && !k.isInteger() {
		if s.verb != 0 && s.verb != 's' || s.sign != 0 || s.group != 0 || s.alternate || s.align == '=' {
			return nil, fmt.Errorf("a format for numbers cannot write a value of type %s", arg.typeName())
		}
		if s.align == 0 {
			s.align = '<'
		}
		return r.writeText(text, s, r.plainText(arg)), nil
	}
	if s.align == 0 && s.zero {
		s.align = '='
	}
	switch {
	case k != kindFloat && s.verb == 'c':
		return r.writeCharacter(text, s, arg)
	case k != kindFloat && (s.verb == 0 || strings.IndexByte("dnboxX", s.verb) >= 0):
		if s.precision != noPrecision {
			return nil, errors.New("a whole number has no precision: add f, as in .2f")
		} else if s.group == ',' && s.verb != 0 && s.verb != 'd' {
			return nil, fmt.Errorf("the format %c has no commas: write _ to group its digits", s.verb)
		}
		return r.writeInteger(text, s, arg)
	case s.verb == 0 || strings.IndexByte("eEfFgGn%", s.verb) >= 0:
		f, _ := r.anyFloat(arg)
		return r.writeFloat(text, s, f)
	}
	return nil, fmt.Errorf("the format %c cannot write a value of type %s", s.verb, arg.typeName())
}

// plainText is what str gives.
func (r *Run) plainText(arg Value) string {
	if arg.is(kindString) {
		return arg.text()
	}
	return string(r.write(nil, arg, nil))
}

func (r *Run) anyFloat(arg Value) (float64, bool) {
	if arg.bits() > 0 {
		return starlark.AsFloat(r.Export(arg))
	}
	return arg.asFloat()
}

// pad appends a number's sign and prefix, which is empty for other values, and the rest.
func (r *Run) pad(text []byte, s spec, sign, rest string) []byte {
	room := s.width - len(sign)
	if room > 0 {
		room -= utf8.RuneCountInString(rest)
	}
	if room <= 0 {
		return append(append(text, sign...), rest...)
	}
	r.afford(len(text) + product(room, utf8.RuneLen(s.fill)))
	var before, between int
	switch s.align {
	case '<':
	case '^':
		before = room / 2
	case '=':
		between = room
	default:
		before = room
	}
	filled := func(text []byte, n int) []byte {
		for range n {
			text = utf8.AppendRune(text, s.fill)
		}
		return text
	}
	text = append(filled(text, before), sign...)
	text = append(filled(text, between), rest...)
	return filled(text, room-before-between)
}

func (r *Run) writeText(text []byte, s spec, value string) []byte {
	left := s.precision
	for i := range value {
		if left == 0 {
			value = value[:i]
		}
		if left <= 0 {
			break
		}
		left--
	}
	return r.pad(text, s, "", value)
}

func (r *Run) writeCharacter(text []byte, s spec, arg Value) ([]byte, error) {
	switch k := arg.kind(); {
	case k == kindInt && arg.n <= unicode.MaxRune:
		return r.pad(text, s, "", string(rune(arg.n))), nil
	case k.isInteger():
		return nil, fmt.Errorf("%%c format requires a valid Unicode code point, got %s", arg.Describe())
	case k != kindString:
		return nil, fmt.Errorf("%%c format requires int or single-character string, not %s", arg.typeName())
	case utf8.RuneCountInString(arg.text()) != 1:
		return nil, errors.New("%c format requires a single-character string")
	}
	return r.pad(text, s, "", string([]rune(arg.text()))), nil
}
