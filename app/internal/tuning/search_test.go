package tuning

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// searchOn tunes a bot whose chance of winning a trial is known, and returns the mean chance of what it finds.
func searchOn(t *testing.T, marks []Mark, trials int, chance func(Values) float64) float64 {
	const runs = 20
	total := 0.0
	for seed := range uint64(runs) {
		luck, spent := rand.New(rand.NewPCG(seed, 7)), 0
		s := search{marks: marks, original: (&Template{Marks: marks}).Original(), random: rand.New(rand.NewPCG(seed, 1)), lead: func(Values) {}}
		s.play = func(candidates []Values, count int) ([]float64, error) {
			wins := make([]float64, len(candidates))
			for i, values := range candidates {
				for j, mark := range marks {
					if values[j] < mark.Low || values[j] > mark.High || mark.Whole && values[j] != math.Round(values[j]) {
						t.Fatalf("%v is not allowed for %+v", values[j], mark)
					}
				}
				for range count {
					spent++
					if luck.Float64() < chance(values) {
						wins[i]++
					}
				}
			}
			return wins, nil
		}
		best, err := s.run(trials)
		if err != nil || slices.Equal(best, s.original) || spent > trials+5 || spent < trials*3/4-2 {
			t.Fatalf("found %v, %v with %d of %d trials", best, err, spent, trials)
		}
		total += chance(best) / runs
	}
	return total
}

func TestSearch_ClimbsThroughNoise(t *testing.T) {
	percent := func(value float64) Mark { return Mark{Value: value, High: 100, Whole: true} }
	hill := func(width float64) func(Values) float64 {
		return func(values Values) float64 {
			distance := 0.0
			for _, value := range values {
				distance += (value - 70) * (value - 70)
			}
			return 0.1 + 0.8*math.Exp(-distance/(2*width*width))
		}
	}
	for _, c := range []struct {
		name   string
		marks  []Mark
		trials int
		chance func(Values) float64
		want   float64 // of the 0.9 at the peak
	}{
		{"a peak beyond a plateau", []Mark{percent(0)}, 600, hill(8), 0.85},
		{"three bad numbers", slices.Repeat([]Mark{percent(5)}, 3), 600, hill(25), 0.8},
		{"ten numbers that are a little off", slices.Repeat([]Mark{{Value: 58, High: 100}}, 10), 4000, hill(30), 0.8},
		{"few choices", []Mark{{Value: 67, Low: 66, High: 72, Whole: true}}, 100, hill(0.5), 0.85},
		{"next to no games", []Mark{percent(0)}, 0, hill(30), 0.3},
	} {
		got := searchOn(t, c.marks, c.trials, c.chance)
		t.Logf("%s: %.3f", c.name, got)
		if got < c.want {
			t.Errorf("%s: the values found win %.2f of the trials, want %.2f", c.name, got, c.want)
		}
	}
}
