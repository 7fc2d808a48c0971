package stats

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestDifferences_SeldomEverMissesTheMean(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	score := func() float64 { return math.Exp(random.NormFloat64()/2 - 0.125) } // its mean is 1
	// Clearing a maze multiplies the score.
	jackpot := func() float64 { return []float64{0.625, 2.5}[random.IntN(5)/4] }
	for _, c := range []struct {
		name string
		mean float64
		next func() (before, after float64)
	}{
		{"equal scores", 0, func() (float64, float64) { return score(), score() }},
		{"30% higher", 0.3, func() (float64, float64) { return score(), 1.3 * score() }},
		{"rare jackpots", 0, func() (float64, float64) { return jackpot(), jackpot() }},
		{"small gains and rare ruin", 0, func() (float64, float64) { return 1, []float64{1.05, 0}[random.IntN(21)/20] }},
	} {
		const runs = 400
		missed, found := 0, 0
		for range runs {
			var d Differences
			var sums [2]float64
			miss, radius := false, 0.0
			for range 1000 {
				before, after := c.next()
				d.Add(after - before)
				sums = [2]float64{sums[0] + before, sums[1] + after}
				radius = d.Radius(max(sums[0], sums[1]) / float64(d.n))
				miss = miss || math.Abs(d.mean-c.mean) > radius
			}
			if miss {
				missed++
			}
			if d.mean > radius {
				found++
			}
		}
		t.Logf("%s: ever missed in %.1f%% of %d runs", c.name, 100*float64(missed)/runs, runs)
		if missed > runs/20 || c.mean > 0 && found < runs {
			t.Errorf("%s: %d misses, and %d gains found", c.name, missed, found)
		}
	}
}

func TestMeanAndRadius_CoversTheMean(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 14))
	for _, chance := range []float64{0.5, 0.9, 0.99} {
		covered := 0
		for range 1000 {
			values := make([]float64, 100)
			for i := range values {
				values[i] = pairLead(random, 0, chance, 0)
			}
			if mean, radius := MeanAndRadius(values, 0.5); math.Abs(mean-chance) <= radius && radius < 0.09 {
				covered++
			}
		}
		if covered < 930 {
			t.Errorf("a share of %v is covered in %d of 1000 runs", chance, covered)
		}
	}
}
