// Package tuning searches for better values of the numbers that a bot's source
// marks with a comment such as "# tune 4..100".
//
// The search and the verdict play different openings, so that values which were
// merely lucky in the search show no gain. Every random choice comes from the
// seed, and no result depends on the number of workers.
package tuning

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"botarcade/engines/tournament"
)

const (
	// DefaultGames is the budget when none is given.
	DefaultGames = 2000
	// MaxGames bounds the scores that a round of the search holds.
	MaxGames = 100_000_000
)

// The verdict takes a third of the games, or up to half to reach minVerdictOpenings.
const (
	minVerdictOpenings = 40
	maxVerdictOpenings = 2000
)

// reportEvery is about how long a batch of games should last.
const reportEvery = 300 * time.Millisecond

// Job is one run of the tuner.
type Job struct {
	Template *Template
	// Comparison says where the bot plays and against whom. Its Old is the template's source, built.
	Comparison tournament.Comparison
	// Games is about how many are played in all, those of the verdict included.
	Games, Workers int
}

// Progress is where a job stands.
type Progress struct {
	Played, Planned int
	// Best has the best values so far.
	Best Values
	// Verifying tells that the search is over and the verdict has begun.
	Verifying bool
}

// Result is how a job ended.
type Result struct {
	// Values are the ones to write. They are the original ones if Tried did no better in the verdict.
	Values Values
	// Tried are the best values of the search.
	Tried Values
	// Verdict compares Tried with the original. It is nil if the job was stopped.
	Verdict *tournament.Verdict
	// Changed tells that Values differ from the original ones.
	Changed bool
	Played  int
}

// Improved reports whether the verdict shows a gain.
func (r Result) Improved() bool { return r.Verdict != nil && r.Verdict.Sign > 0 }

// Run tunes, and calls report from its own goroutine as games are played. If ctx
// ends first, it returns the best values so far together with ctx's error.
func (j Job) Run(ctx context.Context, report func(Progress)) (Result, error) {
	original := j.Template.Original()
	t := &tuner{
		Job: j, report: report, batch: 4 * j.Workers,
		builder:  &builder{template: j.Template, game: j.Comparison.Game, slot: j.Comparison.Seats[0], workers: j.Workers},
		progress: Progress{Planned: j.Games, Best: original},
	}
	t.Comparison.Limit = 0
	verdict, err := t.run(ctx)
	result := Result{Values: t.progress.Best, Tried: t.progress.Best, Played: t.progress.Played}
	if err == nil {
		result.Verdict = &verdict
		if verdict.Margin <= 0 {
			result.Values = original
		}
	}
	result.Changed = !slices.Equal(result.Values, original)
	return result, err
}

type tuner struct {
	Job
	builder  *builder
	report   func(Progress)
	progress Progress
	// nextOpening is the first that nobody has played.
	nextOpening int
	// batch is how many trials are played between two reports.
	batch int
}

func (t *tuner) run(ctx context.Context) (tournament.Verdict, error) {
	t.advance(0)
	if err := t.builder.checkRanges(ctx); err != nil {
		return tournament.Verdict{}, err
	}
	trials := t.Games / t.Comparison.GamesPerOpening()
	openings := max(1, min(max(trials/6, min(trials/4, minVerdictOpenings)), maxVerdictOpenings))
	s := search{
		marks: t.Template.Marks, original: t.Template.Original(),
		random: rand.New(rand.NewPCG(t.Comparison.Setup.Seed, 0x74756e65)),
		play:   func(candidates []Values, count int) ([]float64, error) { return t.play(ctx, candidates, count) },
		lead: func(best Values) {
			t.progress.Best = best
			t.advance(0)
		},
	}
	best, err := s.run(max(0, trials-2*openings))
	if err != nil {
		return tournament.Verdict{}, err
	}
	return t.verify(ctx, best, max(openings, (trials-s.spent)/2))
}

func (t *tuner) advance(games int) {
	t.progress.Played += games
	t.progress.Planned = max(t.progress.Planned, t.progress.Played)
	t.report(t.progress)
}

func (t *tuner) play(ctx context.Context, candidates []Values, count int) ([]float64, error) {
	parts, err := t.builder.buildAll(ctx, candidates)
	if err != nil {
		return nil, err
	}
	scores := make([][]float64, len(parts))
	for count > 0 {
		openings, began := min(count, 1+t.batch/len(parts)), time.Now()
		values, err := t.Comparison.Score(ctx, t.Workers, parts, t.nextOpening, openings)
		if err != nil {
			return nil, err
		}
		if time.Since(began) < reportEvery && openings < count {
			t.batch *= 2
		}
		for i := range scores {
			scores[i] = append(scores[i], values[i]...)
		}
		t.nextOpening, count = t.nextOpening+openings, count-openings
		t.advance(openings * len(parts) * t.Comparison.GamesPerOpening())
	}
	// Sums are taken last, so that their rounding does not depend on the batches.
	totals := make([]float64, len(scores))
	for i := range totals {
		totals[i] = floats.SumCompensated(scores[i])
	}
	return totals, nil
}

func (t *tuner) verify(ctx context.Context, best Values, openings int) (tournament.Verdict, error) {
	parts, err := t.builder.buildAll(ctx, []Values{best})
	if err != nil {
		return tournament.Verdict{}, err
	}
	c := t.Comparison
	c.New, c.FirstOpening, c.Openings = parts[0], t.nextOpening, openings
	searched, games := t.progress.Played, 0
	t.progress.Verifying = true
	t.progress.Best = best
	verdict, err := c.Run(ctx, t.Workers, func(func() tournament.Verdict) {
		t.advance(games)
		games = 2 * c.GamesPerOpening()
	})
	if err == nil {
		t.progress.Played = searched + 2*(verdict.Games+verdict.Repeats)
	}
	return verdict, err
}
