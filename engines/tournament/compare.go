package tournament

import (
	"cmp"
	"context"
	"errors"
	"sync/atomic"
	"time"

	"botarcade/engines/match"
)

// Comparison sets two versions of a bot against the same opponents, in the same
// seats, on the same openings and seeds.
type Comparison struct {
	Game *match.Game
	// Setup has the seed, the options, the map and the opponents.
	Setup match.Setup
	// Seats are those that hold the bot's file.
	Seats []int
	// Old is the baseline.
	Old, New match.Part
	// Bundled puts the bundled bots in place of the seated opponents.
	Bundled bool
	// Opponents, if there are any, take their place instead. Each opening draws from them.
	Opponents []match.Part
	// Stages, if there are any, are the maps or boards that each opening draws from.
	Stages []match.Part

	// FirstOpening is the number of the opening that Run begins with. 0 is the standard start.
	FirstOpening int
	// Openings, unless it is 0, is how many Run plays whether or not the answer is clear.
	Openings int
	// Limit, unless it is 0, ends Run after that time, even in the middle of a game.
	Limit time.Duration
}

// Verdict is a comparison as far as it has come.
type Verdict struct {
	// Sign is 1 if the new version is clearly better, -1 if it is clearly worse, and otherwise 0.
	Sign int
	// Margin is New less Old as a share of Scale, from -1 to 1; with Conceded it is Old less New.
	// Low and High are an interval that holds 95% of the time however often it is read.
	// They are -1 and 1 while there are too few games.
	Margin, Low, High float64
	// ByScore tells that a game is worth its score, and not 1, a half or 0 points.
	ByScore bool
	// Old and New are the mean points or scores of a game. Conceded marks scores
	// that are the opponent's, so that less is better.
	Old, New float64
	Conceded bool
	// Games counts what each version played, and Repeats the games that were left out as repeats.
	Games, Repeats int
	// Failures counts the games in which the old and the new version failed.
	Failures [2]int
	// Opponents names who they play. Replaced is nil, or a person or a solver whose seat bundled bots took.
	Opponents []string
	Replaced  match.Part
	// Differed tells that some game went differently. Parting is the first move that did, if that was the bot's.
	Differed bool
	Parting  *Parting
	// Regressions lists the games that went worse, by their kind and at most 100 of each.
	// RegressionCounts counts them all.
	Regressions      []Regression
	RegressionCounts [regressionKinds]int
	// Errors counts the openings that were left out because the game itself failed, and Error is the first of them.
	Errors int
	Error  error
	// Progress goes from 0 to 1, which it reaches when the comparison is over.
	Progress float64
	// TimedOut tells that Comparison.Limit ended it.
	TimedOut bool
}

// Scale is what a Margin of 1 stands for: a point, or with ByScore the higher of the two mean scores.
func (v Verdict) Scale() float64 {
	if v.ByScore {
		return max(v.Old, v.New, 1)
	}
	return 1
}

// FailsEveryGame reports whether the new version has failed in each game so far.
func (v Verdict) FailsEveryGame() bool { return v.Games > 0 && v.Failures[1] == v.Games }

var errLimit = errors.New("the comparison has reached its time limit")

// Run compares until the answer is clear or no more is to be learnt. It calls report
// at the start and after each opening, with a function that works out the verdict
// so far and is valid only during that call. When Run returns, no bot runs any more.
// Unless Limit ends it, the verdict is the same with any number of workers.
func (c Comparison) Run(ctx context.Context, workers int, report func(verdict func() Verdict)) (Verdict, error) {
	if c.Limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, c.Limit, errLimit)
		defer cancel()
	}
	table := c.table()
	j := newJudge(table)
	report(j.present)

	var foundDifference atomic.Bool
	try := func(ctx context.Context, index int) trial {
		return table.try(ctx, c.FirstOpening+index, !foundDifference.Load())
	}
	var err error
	// Trials are judged in their order, since those that end first are no fair sample.
	for t := range inOrder(ctx, workers, max(maxOpenings, c.Openings), try) {
		if t.err != nil && !isInternal(t.err) {
			err = t.err
			break
		}
		j.add(t)
		if j.verdict.Progress == 1 {
			return j.present(), nil
		}
		foundDifference.Store(j.verdict.Parting != nil)
		report(j.present)
	}
	verdict := j.present()
	if errors.Is(context.Cause(ctx), errLimit) {
		verdict.Progress, verdict.TimedOut = 1, true
		return verdict, nil
	}
	return verdict, cmp.Or(err, ctx.Err())
}
