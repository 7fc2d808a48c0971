package tournament

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"botarcade/engines/match"
	"botarcade/engines/tournament/internal/stats"
	"botarcade/vm/crash"
)

// When a comparison ends, counted in openings.
const (
	maxOpenings = 1000
	// enoughOpenings end it once the answer is clear.
	enoughOpenings = 100
	// alikeOpenings end it if the versions have always played alike.
	alikeOpenings = 200
	// failingOpenings end it if the new version has failed in every game.
	failingOpenings = 20
	// staleOpenings in a row that bring no new game show that there are no others.
	staleOpenings = 100
)

// trial is one opening, played by both versions in each seating.
type trial struct {
	pairs           []gamePair
	firstDifference *Parting
	err             error
}

// gamePair is one seating of an opening, played by the old version and by the new.
type gamePair [2]attempt

// try plays an opening, and looks for the first differing move if that is still wanted.
func (t *table) try(ctx context.Context, number int, wantDifference bool) (result trial) {
	for _, s := range t.seatings(number) {
		var pair gamePair
		for version, part := range []match.Part{t.Old, t.New} {
			var err error
			if pair[version], err = t.attempt(ctx, s, part); err != nil {
				return trial{err: err}
			}
		}
		result.pairs = append(result.pairs, pair)
		if wantDifference && result.firstDifference == nil && pair[0].transcript != pair[1].transcript {
			// The games count even if they cannot be played again.
			result.firstDifference, _ = findFirstDifference(ctx, pair[0].record, pair[1].record, s.own)
		}
	}
	return result
}

// isInternal reports whether an error is a panic of the engine, which is no bot's fault.
func isInternal(err error) bool {
	_, internal := errors.AsType[*crash.Error](err)
	return internal
}

// judge weighs trials.
type judge struct {
	table   *table
	verdict Verdict
	// Points have bounds, which allow an exact interval. Scores have none.
	points stats.Sequence
	scores stats.Differences
	sums   [2]float64

	regressions     [regressionKinds][]Regression
	seen            map[uint64]bool
	openings, stale int
}

func newJudge(t *table) *judge {
	return &judge{table: t, verdict: t.blankVerdict(), seen: map[uint64]bool{}}
}

func (j *judge) add(t trial) {
	v := &j.verdict
	v.Parting = cmp.Or(v.Parting, t.firstDifference)
	j.openings++
	j.stale++
	switch key := t.key(); {
	case t.err != nil:
		v.Errors++
		v.Error = cmp.Or(v.Error, t.err)
	case j.seen[key]:
		v.Repeats += len(t.pairs)
	default:
		j.seen[key], j.stale = true, 0
		j.weigh(t.pairs)
	}
	v.Progress = min(1, max(float64(j.openings)/float64(j.openingsWanted()), float64(j.stale)/staleOpenings))
}

// key is equal for trials that repeat each other, from the same start and move for move.
func (t trial) key() (key uint64) {
	for _, pair := range t.pairs {
		// Both orders count as one, which keeps the test blind to which version is which.
		a, b := pair[0].transcript, pair[1].transcript
		key = mix(mix(mix(key, pair[0].start), min(a, b)), max(a, b))
	}
	return key
}

// weigh takes the seatings of one opening, which together are one piece of evidence.
func (j *judge) weigh(pairs []gamePair) {
	v := &j.verdict
	lead := 0.0
	for _, pair := range pairs {
		v.Games++
		v.Differed = v.Differed || pair[0].transcript != pair[1].transcript
		lead += (pair[1].value - pair[0].value) / float64(len(pairs))
		for version, game := range pair {
			j.sums[version] += game.value
			if game.failure != (fault{}) {
				v.Failures[version]++
			}
		}
		if r, worse := j.table.regression(pair); worse {
			r.Game = v.Games
			v.RegressionCounts[r.Kind]++
			if len(j.regressions[r.Kind]) < maxRegressions {
				j.regressions[r.Kind] = append(j.regressions[r.Kind], r)
			}
		}
	}
	if v.ByScore {
		j.scores.Add(lead)
	} else {
		j.points.Add(lead)
	}
	j.estimate()
}

// estimate brings the means and the sign up to date. The interval of points is slow, and waits for present.
func (j *judge) estimate() {
	v := &j.verdict
	games := float64(v.Games)
	v.Old, v.New = math.Abs(j.sums[0])/games, math.Abs(j.sums[1])/games
	v.Margin = (j.sums[1] - j.sums[0]) / games / v.Scale()
	if !v.ByScore {
		v.Sign = j.points.Sign()
		return
	}
	v.Sign, v.Low, v.High = 0, -1, 1
	if radius := j.scores.Radius(v.Scale()) / v.Scale(); radius < 1 {
		v.Low, v.High = v.Margin-radius, v.Margin+radius
		if math.Abs(v.Margin) > radius {
			v.Sign = cmp.Compare(v.Margin, 0)
		}
	}
}

func (j *judge) openingsWanted() int {
	switch {
	case j.table.Openings > 0:
		return j.table.Openings
	case j.verdict.FailsEveryGame():
		return failingOpenings
	case !j.verdict.Differed:
		return alikeOpenings
	case j.verdict.Sign != 0:
		return enoughOpenings
	}
	return maxOpenings
}

func (j *judge) present() Verdict {
	v := j.verdict
	if !v.ByScore && v.Games > 0 {
		v.Low, v.High = j.points.Interval()
		if v.Sign == 0 {
			// The search for an end stops a hair inside it.
			v.Low, v.High = min(v.Low, 0), max(v.High, 0)
		}
	}
	v.Regressions = slices.Concat(j.regressions[:]...)
	return v
}
