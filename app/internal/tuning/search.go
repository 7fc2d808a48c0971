package tuning

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// The search has three stages. A race of scattered values gets it off plateaus and
// out of bad basins, SPSA climbs from the winner, and a second race picks among the
// points of that climb. Budgets count trials: one candidate playing one opening.
const (
	finalShare = 0.15
	// trialsPerCandidate is what a race should have for each candidate.
	trialsPerCandidate = 8
	maxCandidates      = 48
	// firstPortion is the number of openings after which a round first names a leader.
	firstPortion = 16
)

// search knows no game, only what its candidates score.
type search struct {
	marks    []Mark
	original Values
	random   *rand.Rand
	// play has every candidate play the same count new openings, and returns their total scores.
	play func(candidates []Values, count int) ([]float64, error)
	// lead is told the best values so far.
	lead  func(Values)
	spent int
}

func (s *search) measure(candidates []Values, openings int) ([]float64, error) {
	s.spent += openings * len(candidates)
	return s.play(candidates, openings)
}

// run returns the most promising values other than the original ones.
func (s *search) run(trials int) (Values, error) {
	if all := s.everyChoice(min(maxCandidates, trials/trialsPerCandidate)); all != nil {
		ranked, err := s.race(all, trials)
		if err != nil {
			return nil, err
		}
		return s.challengers(ranked)[0], nil
	}
	// Scattered values cover a line well, but a space of many dimensions hardly at all.
	samplingShare := 0.2 + 0.5/float64(len(s.marks))
	sampling, final := int(samplingShare*float64(trials)), int(finalShare*float64(trials))
	ranked, err := s.race(s.sampleCandidates(sampling), sampling)
	if err != nil {
		return nil, err
	}
	path, err := s.climb(ranked[0], trials-s.spent-final)
	if err != nil {
		return nil, err
	}
	finalists := s.challengers(slices.Concat(path, ranked[:min(3, len(ranked))]))
	ranked, err = s.race(finalists[:min(len(finalists), max(1, final/trialsPerCandidate))], final)
	if err != nil {
		return nil, err
	}
	return ranked[0], nil
}

// challengers leaves out repeats and the original values.
func (s *search) challengers(candidates []Values) []Values {
	var distinct []Values
	for _, c := range candidates {
		if !slices.Equal(c, s.original) && !slices.ContainsFunc(distinct, c.equal) {
			distinct = append(distinct, c)
		}
	}
	return distinct
}

// everyChoice lists all values that the marks allow, the original first, or nil if there are more than limit.
func (s *search) everyChoice(limit int) []Values {
	choices := []Values{s.original}
	for i, mark := range s.marks {
		if !mark.Whole || float64(len(choices))*(mark.High-mark.Low+1) > float64(limit) {
			return nil
		}
		for _, choice := range choices {
			for value := mark.Low; value <= mark.High; value++ {
				if value != mark.Value {
					choices = append(choices, choice.with(i, value))
				}
			}
		}
	}
	return choices
}

// sampleCandidates returns the original values and at least one other choice. Half are a Latin
// hypercube. The rest change one number each, which suits a bot that is mostly right.
func (s *search) sampleCandidates(trials int) []Values {
	count := min(max(trials/trialsPerCandidate, min(trials/3, 8), 2), 12+4*len(s.marks), maxCandidates)
	spread := count
	if len(s.marks) > 1 {
		spread = (count + 1) / 2
	}
	candidates := make([]Values, spread)
	for _, mark := range s.marks {
		for i, stratum := range s.random.Perm(spread) {
			candidates[i] = append(candidates[i], mark.at(towardsEnds((float64(stratum)+s.random.Float64())/float64(spread))))
		}
	}
	order := s.random.Perm(len(s.marks))
	for i := range count - spread {
		index := order[i%len(order)]
		candidates = append(candidates, s.original.with(index, s.marks[index].at(towardsEnds(s.random.Float64()))))
	}
	candidates = s.challengers(candidates)
	if len(candidates) == 0 {
		first := s.marks[0]
		candidates = []Values{s.original.with(0, first.at(1-math.Round(first.Share(first.Value))))}
	}
	return slices.Insert(candidates, 0, s.original)
}

// towardsEnds stretches a share of a range a little, since the best value is often at an end.
func towardsEnds(share float64) float64 { return 1.1*share - 0.05 }

type entrant struct {
	values Values
	total  float64
}

func betterFirst(a, b entrant) int { return cmp.Compare(b.total, a.total) }

// playRound plays in growing portions, so that a long round has a leader early.
func (s *search) playRound(field []entrant, openings int) error {
	candidates := make([]Values, len(field))
	for i, e := range field {
		candidates[i] = e.values
	}
	for played := 0; played < openings; {
		portion := min(max(played, firstPortion), openings-played)
		totals, err := s.measure(candidates, portion)
		if err != nil {
			return err
		}
		for i, total := range totals {
			field[i].total += total
		}
		played += portion
		s.lead(slices.MinFunc(field, betterFirst).values)
	}
	return nil
}

// race ranks candidates by successive halving: each round has an equal share of the
// trials, and drops the worse half. Candidates that tie at the cut all stay, since many
// openings end alike for everybody. Among equals the earlier one is ahead.
func (s *search) race(candidates []Values, trials int) ([]Values, error) {
	field := make([]entrant, len(candidates))
	for i, values := range candidates {
		field[i].values = values
	}
	ranked := slices.Clone(candidates)
	for left := len(field); left > 1; {
		rounds := bits.Len(uint(left - 1))
		openings := max(1, trials/rounds/left)
		if err := s.playRound(field[:left], openings); err != nil {
			return nil, err
		}
		trials -= openings * left
		slices.SortStableFunc(field[:left], betterFirst)
		for i, e := range field {
			ranked[i] = e.values
		}
		kept := (left + 1) / 2
		for kept < left && field[kept].total == field[kept-1].total {
			kept++
		}
		if kept*2 > trials {
			break
		}
		left = kept
	}
	return ranked, nil
}
