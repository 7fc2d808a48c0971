package widgets

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Radix is how machine words are shown.
type Radix string

// The ways to show a word.
const (
	Hex      Radix = "Hex"
	Unsigned Radix = "Unsigned"
	Signed   Radix = "Signed"
)

// Format shows the low bits of a value.
func (r Radix) Format(value int64, bits int) string {
	unsigned := uint64(value) & (1<<bits - 1)
	switch r {
	case Signed:
		return strconv.FormatInt(value<<(64-bits)>>(64-bits), 10)
	case Unsigned:
		return strconv.FormatUint(unsigned, 10)
	default:
		return fmt.Sprintf("%0*X", bits/4, unsigned)
	}
}

// digits is the length of the longest word.
func (r Radix) digits(bits int) int { return len(r.Format(-1<<(bits-1), bits)) }

// shortLabel gives an axis label such as 12k or 2e18.
func shortLabel(v float64) string {
	if size := math.Abs(v); size >= 1e15 || size > 0 && size < 1e-3 {
		digits, power, _ := strings.Cut(strconv.FormatFloat(v, 'e', 4, 64), "e")
		exponent, _ := strconv.Atoi(power)
		return strings.TrimSuffix(strings.TrimRight(digits, "0"), ".") + "e" + strconv.Itoa(exponent)
	}
	for _, unit := range []struct {
		from, size float64
		suffix     string
	}{{1e12, 1e12, "T"}, {1e9, 1e9, "G"}, {1e6, 1e6, "M"}, {1e4, 1e3, "k"}} {
		if math.Abs(v) >= unit.from {
			return strconv.FormatFloat(v/unit.size, 'g', 5, 64) + unit.suffix
		}
	}
	return strconv.FormatFloat(v, 'g', 5, 64)
}
