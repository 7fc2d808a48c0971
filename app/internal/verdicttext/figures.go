package verdicttext

import (
	"fmt"
	"math"

	"botarcade/engines/tournament"
	"botarcade/vm/phrase"
)

const (
	// Figures get decimals until the interval is minSteps of their last digit wide.
	minSteps    = 10
	maxDecimals = 6
)

// HasInterval reports whether there are enough games for an interval.
func HasInterval(v tournament.Verdict) bool { return v.Games > 0 && v.High-v.Low < 1.999 }

// Interval returns the ends of the interval of New less Old, in points or in score.
func Interval(v tournament.Verdict) (low, high float64) {
	if v.Conceded {
		return -v.High * v.Scale(), -v.Low * v.Scale()
	}
	return v.Low * v.Scale(), v.High * v.Scale()
}

// figures are a verdict's numbers in whole steps of their last digit, so that they add up as they are shown.
type figures struct {
	percent             bool
	decimals            int
	old, new, low, high int64
}

func roundedFigures(v tournament.Verdict) figures {
	f, steps := figures{percent: !v.ByScore}, 1.0
	if f.percent {
		steps = 100
	}
	low, high := Interval(v)
	for HasInterval(v) && (high-low)*steps < minSteps && f.decimals < maxDecimals {
		f.decimals++
		steps *= 10
	}
	round := func(value float64) int64 { return int64(math.Round(value * steps)) }
	f.old, f.new = round(v.Old), round(v.New)
	f.low, f.high = min(round(low), f.new-f.old), max(round(high), f.new-f.old)
	// An interval that just clears zero must not seem to touch it.
	if low > 0 {
		f.low = max(f.low, 1)
	}
	if high < 0 {
		f.high = min(f.high, -1)
	}
	return f
}

// format takes a number that is not negative.
func (f figures) format(steps int64) string {
	one := int64(math.Pow10(f.decimals))
	text := phrase.Count(steps / one)
	if f.decimals > 0 {
		text += fmt.Sprintf(".%0*d", f.decimals, steps%one)
	}
	if f.percent {
		text += "%"
	}
	return text
}

func (f figures) signed(steps int64) string {
	switch {
	case steps > 0:
		return "+" + f.format(steps)
	case steps < 0:
		return "−" + f.format(-steps)
	}
	return f.format(0)
}

// Figure gives a mean of points as a whole percentage, or one of scores as a whole number.
func Figure(mean float64, byScore bool) string {
	if !byScore {
		mean *= 100
	}
	return figures{percent: !byScore}.format(int64(math.Round(mean)))
}
