package tuning

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// SPSA (Spall's simultaneous perturbation) moves every number a little up or down
// at random, plays that against the opposite change on the same openings, and steps
// towards the side that scored more. Positions are shares of the marks' ranges.
const (
	pairsPerStep = 4
	// The perturbation shrinks from the first of these to the last. A bot whose
	// own values won the first race is near a peak, and starts with the middle one.
	wideReach, nearReach, finalReach = 0.2, 0.12, 0.05
	// stepGain is the length of a step on a clear slope, as a share of the perturbation.
	stepGain = 0.6
	// maxLead bounds the weight of one pair, in units of a typical difference.
	maxLead = 2.5
)

// climb returns points of the path from start, the most trusted first.
func (s *search) climb(start Values, trials int) ([]Values, error) {
	steps := min(trials/(2*pairsPerStep), 16+4*len(s.marks), 80)
	if steps <= 0 {
		return nil, nil
	}
	position, firstReach := make([]float64, len(s.marks)), wideReach
	for i, mark := range s.marks {
		position[i] = mark.Share(start[i])
	}
	if slices.Equal(start, s.original) {
		firstReach = nearReach
	}
	var path [][]float64
	var scale typicalDifference
	for step := range steps {
		reach := firstReach * math.Pow(finalReach/firstReach, float64(step)/float64(steps))
		candidates, directions := s.perturb(position, reach)
		openings := trials / (steps - step) / len(candidates)
		totals, err := s.measure(candidates, openings)
		if err != nil {
			return nil, err
		}
		trials -= openings * len(candidates)
		leads := make([]float64, pairsPerStep)
		for pair := range leads {
			leads[pair] = (totals[2*pair] - totals[2*pair+1]) / float64(openings)
		}
		for pair, weight := range scale.weigh(leads) {
			floats.AddScaled(position, stepGain*weight/pairsPerStep, directions[pair])
		}
		for i := range position {
			position[i] = min(max(position[i], 0), 1)
		}
		path = append(path, slices.Clone(position))
		s.lead(s.average(path[len(path)*3/4:]))
	}
	// Averaging removes most of the noise that single steps have.
	last := len(path) - 1
	return []Values{s.average(path[steps*3/4:]), s.average(path[steps/2:]), s.average(path[last:]), s.average(path[steps/4 : steps/2+1])}, nil
}

// perturb returns pairs of candidates on opposite sides of a position, and the way from there to the first of each.
func (s *search) perturb(position []float64, reach float64) (candidates []Values, directions [][]float64) {
	for range pairsPerStep {
		plus, minus, direction := make(Values, len(s.marks)), make(Values, len(s.marks)), make([]float64, len(s.marks))
		for i, mark := range s.marks {
			distance, centre := reach, position[i]
			if mark.Whole {
				// The two sides must be different integers, and rounding at random keeps their mean true.
				unit := 1 / (mark.High - mark.Low)
				distance, centre = max(reach, unit/2), centre+unit*(s.random.Float64()-0.5)
			}
			direction[i] = distance * float64(2*s.random.IntN(2)-1)
			plus[i], minus[i] = mark.at(centre+direction[i]), mark.at(centre-direction[i])
		}
		candidates, directions = append(candidates, plus, minus), append(directions, direction)
	}
	return candidates, directions
}

func (s *search) average(positions [][]float64) Values {
	values := make(Values, len(s.marks))
	for i, mark := range s.marks {
		sum := 0.0
		for _, position := range positions {
			sum += position[i]
		}
		values[i] = mark.at(sum / float64(len(positions)))
	}
	return values
}

// typicalDifference is a fading root mean square. It makes one gain suit points and scores alike.
type typicalDifference struct{ squares, count float64 }

func (t *typicalDifference) weigh(leads []float64) []float64 {
	const memory = 0.8
	t.squares = memory*t.squares + floats.Dot(leads, leads)
	t.count = memory*t.count + float64(len(leads))
	weights := make([]float64, len(leads))
	for i, lead := range leads {
		if lead != 0 {
			weights[i] = min(max(lead/math.Sqrt(t.squares/t.count), -maxLead), maxLead)
		}
	}
	return weights
}
