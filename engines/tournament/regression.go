package tournament

import (
	"context"
	"math"

	"botarcade/engines/match"
)

const (
	// maxRegressions bounds the games of one kind that a verdict keeps.
	maxRegressions = 100
	// notableDrop is the share by which a score must be worse for its game to be listed.
	notableDrop = 0.25
)

// RegressionKind tells how a game went worse.
type RegressionKind int

// The kinds of regression. A game has the first that suits it.
const (
	// Failed is a game in which the new version crashed, ran out of time or broke a rule.
	Failed RegressionKind = iota
	// Lost is a game that the new version lost and the old one won.
	Lost
	// ScoredWorse is a game whose score is worse by a quarter or more.
	ScoredWorse
	regressionKinds
)

// Regression is a game that went worse with the new version.
type Regression struct {
	Kind RegressionKind
	// Game is its place among the verdict's games, from 1.
	Game int
	// Seats are the bot's, and Opponents names who sat in the others.
	Seats     []int
	Opponents []string
	// Old and New are the game as each version played it.
	Old, New match.Record
	// OldValue and NewValue are the points or the scores, as in Verdict.Old and Verdict.New.
	OldValue, NewValue float64
	// Cause tells how the new version failed, and FailedStep is the step that did. Only a Failed game has them.
	Cause      string
	FailedStep int
}

// FirstDifference plays both games again up to the first move that the versions
// chose differently. It returns nil if there is none, as when both fail alike.
func (r Regression) FirstDifference(ctx context.Context) (*Parting, error) {
	return findFirstDifference(ctx, r.Old, r.New, r.Seats)
}

func (t *table) regression(pair gamePair) (r Regression, worse bool) {
	before, after := pair[0], pair[1]
	r = Regression{Seats: after.own, Old: before.record, New: after.record, OldValue: math.Abs(before.value), NewValue: math.Abs(after.value)}
	switch drop := before.value - after.value; {
	case after.failure != fault{}:
		r.Kind, r.Cause, r.FailedStep = Failed, after.failure.cause, after.failure.step
	case before.outcome > 0 && after.outcome < 0:
		r.Kind = Lost
	case t.byScore() && drop > 0 && drop >= notableDrop*max(r.OldValue, r.NewValue):
		r.Kind = ScoredWorse
	default:
		return Regression{}, false
	}
	r.Opponents = t.opponentNames(after.opponents)
	return r, true
}
