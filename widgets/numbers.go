package widgets

import (
	"fmt"
	"math"
	"strconv"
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

// shortLabel gives an axis label such as 12k.
func shortLabel(v float64) string {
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
