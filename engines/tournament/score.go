package tournament

import (
	"context"
	"crypto/sha256"
	"fmt"
	"math"
	"time"

	"botarcade/engines/match"
	"botarcade/engines/tournament/internal/stats"
)

// probeLimit bounds OnlyFails for a bot that fails by running out of time.
const probeLimit = 10 * time.Second

// GamesPerOpening is how many games each version plays from one opening: in a duel, one from either seat.
func (c Comparison) GamesPerOpening() int {
	if RolesOf(c.Game).duel() {
		return 2
	}
	return 1
}

// Score has each part play count openings, numbered from first, in the place of New.
// It returns a value for each part and opening: the mean points from 0 to 1 or, in a
// game that goes by score, the mean score. More is better, so a conceded score is negative.
// The values are the same with any number of workers.
func (c Comparison) Score(ctx context.Context, workers int, parts []match.Part, first, count int) ([][]float64, error) {
	type score struct {
		value float64
		err   error
	}
	t := c.table()
	playOpening := func(ctx context.Context, index int) (total score) {
		seatings := t.seatings(first + index%count)
		for _, s := range seatings {
			game, err := t.attempt(ctx, s, parts[index/count])
			if err != nil {
				return score{err: err}
			}
			total.value += game.value / float64(len(seatings))
		}
		return total
	}
	values, done := make([][]float64, len(parts)), 0
	for s := range inOrder(ctx, workers, len(parts)*count, playOpening) {
		if s.err != nil {
			return nil, s.err
		}
		values[done/count] = append(values[done/count], s.value)
		done++
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return values, nil
}

// OnlyFails reports whether a part fails in every game, as far as a verdict would look.
// It returns after the first game that the part plays without failing.
func (c Comparison) OnlyFails(ctx context.Context, part match.Part) (bool, error) {
	t, began := c.table(), time.Now()
	for number := 0; number < failingOpenings && (number == 0 || time.Since(began) < probeLimit); number++ {
		for _, s := range t.seatings(c.FirstOpening + number) {
			game, err := t.attempt(ctx, s, part)
			if isInternal(err) {
				return false, nil
			}
			if err != nil || game.failure == (fault{}) {
				return false, err
			}
		}
	}
	return true, nil
}

// Conditions is what the values of Score depend on besides the part.
type Conditions struct {
	// Digest is equal for comparisons whose values lie on one scale.
	Digest string
	// Opponents, ByScore and Conceded are as in a Verdict.
	Opponents         []string
	ByScore, Conceded bool
}

// Conditions describes the opponents, seats, options and openings of a comparison.
func (c Comparison) Conditions() Conditions {
	t := c.table()
	hash := sha256.New()
	fmt.Fprintln(hash, t.Game.ID, t.Setup.Seed, t.Setup.Options, t.own)
	for slot, parts := range t.choices {
		for _, part := range parts {
			fmt.Fprintln(hash, slot, part.Source().Digest())
		}
	}
	v := t.blankVerdict()
	return Conditions{fmt.Sprintf("%x", hash.Sum(nil)[:16]), v.Opponents, v.ByScore, v.Conceded}
}

// Strength is a mean of points or scores, as in Verdict.New, with its 95% interval.
type Strength struct{ Mean, Low, High float64 }

// Strength sums up one part's values from Score, of which there must be some.
func (c Conditions) Strength(values []float64) Strength {
	mean, _ := stats.MeanAndRadius(values, 0)
	mean = math.Abs(mean)
	typical, most := 0.5, 1.0
	if c.ByScore {
		typical, most = mean, math.Inf(1)
	}
	_, radius := stats.MeanAndRadius(values, typical)
	return Strength{mean, max(0, mean-radius), min(most, mean+radius)}
}
