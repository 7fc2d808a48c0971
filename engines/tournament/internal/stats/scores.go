package stats

import "math"

// mixture is the precision of the prior on the effect's size. It sets the number of
// values at which a Differences is sharpest, and has no bearing on its risk.
const mixture = 4

// Differences is a 95% confidence sequence for the mean of values that have no
// known bounds, such as the differences of two scores.
//
// It inverts the anytime-valid t-test (Wang and Ramdas, "Anytime-valid t-tests and
// confidence sequences for Gaussian means with unknown variance"). That is exact
// for normal values, and approximate for others.
//
// The zero Differences is empty.
type Differences struct {
	n             int
	mean, squares float64 // squares sums the squared deviations from the mean
}

// Add takes the next value.
func (d *Differences) Add(value float64) {
	d.n++
	step := value - d.mean
	d.mean += step / float64(d.n)
	d.squares += step * (value - d.mean)
}

// Radius is half the width of the interval, which is infinite at first. Two imaginary
// values, typical above and below the mean, allow for a rare game that has not come yet.
func (d *Differences) Radius(typical float64) float64 {
	n := float64(d.n)
	bound := (n + mixture) * (1 - math.Pow(risk*risk*mixture/(n+mixture), 1/n))
	if d.n == 0 || bound >= n {
		return math.Inf(1)
	}
	return math.Sqrt(bound * (d.squares + 2*typical*typical) / (n * (n - bound)))
}

// MeanAndRadius returns the mean of a sample whose size was fixed in advance, and half the
// width of its 95% interval. typical is as for Differences.Radius. There must be a value.
func MeanAndRadius(values []float64, typical float64) (mean, radius float64) {
	var d Differences
	for _, value := range values {
		d.Add(value)
	}
	return d.mean, normal975 * math.Sqrt(d.squares+2*typical*typical) / float64(d.n)
}
