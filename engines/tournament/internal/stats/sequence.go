// Package stats holds the statistics of verdicts and tournaments. It knows no game.
package stats

import (
	"math"
	"slices"
)

// risk is the chance that an interval misses, shared evenly by its two ends.
const risk = 0.05

// resolution is the grid that values are rounded to, which bounds a Sequence's size.
const resolution = 1200

// stakes are the shares of its capital that each gambler risks on every value.
// The bold find large differences soon, and the timid find small ones at all.
var stakes = [...]float64{0.95, 0.75, 0.5, 0.3, 0.15, 0.06}

// Sequence is a 95% confidence sequence for the mean of values from -1 to 1:
// the chance that its interval ever misses the mean, however often one looks,
// is at most 5%.
//
// It tests by betting (Waudby-Smith and Ramdas, "Estimating means of bounded
// random variables by betting"). If m is the mean, bets that the next value lies
// above m are fair, and by Ville's inequality they multiply the capital by 40
// with a chance of at most 1/40. No variance is estimated, so a record of
// nothing but wins or draws needs no special case.
//
// The zero Sequence is empty.
type Sequence struct {
	bins   []bin // in rising order
	n, sum int
}

// bin counts one value, which is held as a multiple of the resolution.
type bin struct{ value, count int }

// Add takes the next value.
func (s *Sequence) Add(value float64) {
	rounded := int(math.Round(max(-1, min(value, 1)) * resolution))
	at, seen := slices.BinarySearchFunc(s.bins, rounded, func(b bin, value int) int { return b.value - value })
	if !seen {
		s.bins = slices.Insert(s.bins, at, bin{value: rounded})
	}
	s.bins[at].count++
	s.n++
	s.sum += rounded
}

// Len returns the number of values.
func (s *Sequence) Len() int { return s.n }

// Mean returns the mean of the values, or 0.
func (s *Sequence) Mean() float64 { return float64(s.sum) / resolution / float64(max(s.n, 1)) }

// Sign is 1 or -1 if the interval lies wholly on that side of zero, and otherwise 0.
func (s *Sequence) Sign() int {
	for _, side := range []int{1, -1} {
		if side*s.sum > 0 && s.refutes(side, 0) {
			return side
		}
	}
	return 0
}

// Interval returns the means that the values have not refuted.
func (s *Sequence) Interval() (low, high float64) { return s.bound(1), -s.bound(-1) }

// bound returns the lower bound of the values times side.
func (s *Sequence) bound(side int) float64 {
	refuted, standing := -1.0, float64(side)*s.Mean()
	for range 24 {
		if middle := (refuted + standing) / 2; s.refutes(side, middle) {
			refuted = middle
		} else {
			standing = middle
		}
	}
	return standing
}

// refutes reports whether betting that side times a value exceeds mean has paid too well.
func (s *Sequence) refutes(side int, mean float64) bool {
	if mean <= -1 {
		return false
	}
	capital := 0.0
	for _, stake := range stakes {
		growth := 0.0
		for _, b := range s.bins {
			gain := (float64(side*b.value)/resolution - mean) / (1 + mean)
			growth += float64(b.count) * math.Log1p(stake*gain)
		}
		capital += math.Exp(growth) / float64(len(stakes))
	}
	return capital >= 2/risk
}
