package interp

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

// spec is the layout of one value in a format, with the meanings of Python's.
type spec struct {
	fill rune
	// align is one of < > ^ =, or 0 for what suits the value.
	align byte
	// sign is +, - or a space, or else 0.
	sign byte
	// group is the separator of thousands, or 0.
	group     byte
	alternate bool
	// zero asks for zeros between a number's sign and its digits.
	zero             bool
	width, precision int
	verb             byte
}

const (
	noPrecision = -1
	// maxPrecision bounds the digits of a number. A float has no more than 1074 after its point.
	maxPrecision = 1100
)

func afterDigits(text string) string {
	for text != "" && text[0] >= '0' && text[0] <= '9' {
		text = text[1:]
	}
	return text
}

// cutNumber returns -1 if text does not start with a digit.
func cutNumber(text string) (n int, rest string) {
	rest = afterDigits(text)
	if len(rest) == len(text) {
		return -1, text
	}
	for _, digit := range text[:len(text)-len(rest)] {
		n = int(min(10*int64(n)+int64(digit-'0'), enormous))
	}
	return n, rest
}

// cutOneOf returns 0 unless text starts with one of the characters.
func cutOneOf(text, characters string) (c byte, rest string) {
	for i := 0; i < len(characters) && text != ""; i++ {
		if text[0] == characters[i] {
			return text[0], text[1:]
		}
	}
	return 0, text
}

// parsePercent reads what follows a percent sign. An asterisk takes a number from args.
func parsePercent(format string, args *percentArguments) (s spec, rest string, err error) {
	s.fill, s.align, s.precision = ' ', '>', noPrecision
	if format != "" && format[0] >= 'A' && format[0] != 'l' {
		s.verb = format[0]
		return s, format[1:], nil
	}
	var flag byte
	for flag, rest = cutOneOf(format, "-+ #0"); flag != 0; flag, rest = cutOneOf(rest, "-+ #0") {
		switch {
		case flag == '-':
			s.align = '<'
		case flag == '#':
			s.alternate = true
		case flag == '0':
			s.zero = true
		case s.sign != '+':
			s.sign = flag
		}
	}
	if s.width, rest, err = cutPercentNumber(rest, args); err != nil {
		return s, "", err
	}
	if s.width < 0 {
		s.width, s.align = -s.width, '<'
	}
	if after, ok := strings.CutPrefix(rest, "."); ok {
		if s.precision, rest, err = cutPercentNumber(after, args); err != nil {
			return s, "", err
		}
		s.precision = max(s.precision, 0)
	}
	_, rest = cutOneOf(rest, "l")
	if rest == "" {
		return s, "", errors.New("incomplete format")
	}
	s.verb = rest[0]
	return s, rest[1:], nil
}

func cutPercentNumber(text string, args *percentArguments) (n int, rest string, err error) {
	rest, starred := strings.CutPrefix(text, "*")
	if !starred {
		n, rest = cutNumber(text)
		return max(n, 0), rest, nil
	}
	arg, err := args.next()
	if err == nil && !arg.isSmall() {
		err = fmt.Errorf("* in a format wants a whole number, not %s", arg.Describe())
	}
	return int(arg.int()), rest, err
}

// parseSpec reads what follows the colon of a field:
// [[fill]align][sign][#][0][width][group][.precision][verb].
func parseSpec(layout string) (s spec, err error) {
	const alignments = "<>^="
	fill, size := utf8.DecodeRuneInString(layout)
	var rest string
	s.align, rest = cutOneOf(layout[size:], alignments)
	if s.align != 0 {
		s.fill = fill
	} else {
		s.align, rest = cutOneOf(layout, alignments)
	}
	s.sign, rest = cutOneOf(rest, "+- ")
	rest, s.alternate = strings.CutPrefix(rest, "#")
	if s.fill == 0 {
		s.fill = ' '
		rest, s.zero = strings.CutPrefix(rest, "0")
		if s.zero {
			s.fill = '0'
		}
	}
	s.width, rest = cutNumber(rest)
	s.group, rest = cutOneOf(rest, ",_")
	s.precision = noPrecision
	if after, ok := strings.CutPrefix(rest, "."); ok {
		s.precision, rest = cutNumber(after)
		if s.precision < 0 {
			return s, fmt.Errorf("%q has no precision after its point", layout)
		}
	}
	s.verb, rest = cutOneOf(rest, "sdnbcoxXeEfFgG%")
	if rest != "" {
		return s, fmt.Errorf("%q is not a format: write one such as 5d, .2f or <10", layout)
	}
	return s, nil
}
