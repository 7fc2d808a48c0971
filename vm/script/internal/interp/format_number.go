package interp

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

func (s spec) signOf(negative bool) string {
	switch {
	case negative:
		return "-"
	case s.sign == '+':
		return "+"
	case s.sign == ' ':
		return " "
	}
	return ""
}

func (r *Run) payForPrecision(s spec) error {
	if s.precision > maxPrecision {
		return fmt.Errorf("a precision of %d is above the limit of %d", s.precision, maxPrecision)
	}
	r.spend(max(0, s.precision-17))
	return nil
}

func (r *Run) writeInteger(text []byte, s spec, arg Value) ([]byte, error) {
	if err := r.payForPrecision(s); err != nil {
		return nil, err
	}
	base, group := 10, 3
	switch s.verb {
	case 'b':
		base, group = 2, 4
	case 'o':
		base, group = 8, 4
	case 'x', 'X':
		base, group = 16, 4
	}
	var room [32]byte
	written := appendInteger(room[:0], arg, base)
	if s.precision == noPrecision && s.group == 0 && !s.alternate && s.verb != 'X' && !arg.negative() {
		return r.pad(text, s, s.signOf(false), string(written)), nil
	}
	digits, negative := strings.CutPrefix(string(written), "-")
	sign := s.signOf(negative)
	if s.alternate && base != 10 {
		sign += "0" + string(rune(s.verb))
	}
	if s.verb == 'X' {
		digits = strings.ToUpper(digits)
	}
	digits = strings.Repeat("0", max(0, s.precision-len(digits))) + digits
	return r.pad(text, s, sign, r.grouped(s, digits, group, len(sign))), nil
}

// grouped puts separators between digits. Zeros that fill the width, of which others take so much, get them too.
func (r *Run) grouped(s spec, digits string, group, others int) string {
	if s.group == 0 {
		return digits
	}
	if room := s.width - others; s.fill == '0' && s.align == '=' && room > 0 {
		r.afford(room)
		digits = strings.Repeat("0", max(0, room-(room-1)/(group+1)-len(digits))) + digits
	}
	var text strings.Builder
	for i := range len(digits) {
		if i > 0 && (len(digits)-i)%group == 0 {
			text.WriteByte(s.group)
		}
		text.WriteByte(digits[i])
	}
	return text.String()
}

func (r *Run) writeFloat(text []byte, s spec, f float64) ([]byte, error) {
	if err := r.payForPrecision(s); err != nil {
		return nil, err
	}
	sign, suffix := s.signOf(math.Signbit(f) && !math.IsNaN(f)), ""
	if s.verb == '%' {
		f, suffix = f*100, "%"
	}
	if s.verb == 'f' && s.precision > 0 && s.group == 0 && math.Abs(f) <= math.MaxFloat64 {
		var room [32]byte
		return r.pad(text, s, sign, string(strconv.AppendFloat(room[:0], math.Abs(f), 'f', s.precision, 64))), nil
	}
	written := s.magnitude(math.Abs(f))
	if s.verb == 'E' || s.verb == 'F' || s.verb == 'G' {
		written = strings.ToUpper(written)
	}
	if rest := afterDigits(written); s.group != 0 && rest != written {
		written = r.grouped(s, written[:len(written)-len(rest)], 3, len(sign)+len(rest)+len(suffix)) + rest
	}
	return r.pad(text, s, sign, written+suffix), nil
}

// magnitude writes a float that is not negative, in lower case.
func (s spec) magnitude(f float64) string {
	precision := s.precision
	switch {
	case math.IsNaN(f):
		return "nan"
	case math.IsInf(f, 0):
		return "inf"
	case precision == noPrecision && s.verb == 0:
		if f != 0 && (f < 1e-4 || f >= 1e16) {
			written := strconv.FormatFloat(f, 'e', -1, 64)
			if s.alternate && !strings.Contains(written, ".") {
				return strings.Replace(written, "e", ".e", 1)
			}
			return written
		}
		return withFraction(strconv.FormatFloat(f, 'f', -1, 64))
	case precision == noPrecision:
		precision = 6
	}
	style, trimmed := byte('f'), false
	switch s.verb {
	case 'e', 'E':
		style = 'e'
	case 0, 'g', 'G', 'n':
		// The precision counts all digits, and the exponent after rounding decides the style.
		precision, trimmed = max(precision, 1)-1, !s.alternate
		_, written, _ := strings.Cut(strconv.FormatFloat(f, 'e', precision, 64), "e")
		exponent, _ := strconv.Atoi(written)
		if exponent < -4 || exponent > precision || exponent == precision && s.verb == 0 {
			style = 'e'
		} else {
			precision -= exponent
		}
	}
	digits, exponent, scientific := strings.Cut(strconv.FormatFloat(f, style, precision, 64), "e")
	if trimmed && precision > 0 {
		digits = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")
	} else if s.alternate && precision == 0 {
		digits += "."
	}
	if scientific {
		return digits + "e" + exponent
	} else if s.verb == 0 {
		return withFraction(digits)
	}
	return digits
}

func withFraction(digits string) string {
	if strings.Contains(digits, ".") {
		return digits
	}
	return digits + ".0"
}
