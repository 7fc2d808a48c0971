package verdict

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"botarcade/engines/match"
	"botarcade/engines/tournament"
)

const (
	// timeLimit ends a comparison of slow bots that is still undecided.
	timeLimit = time.Minute
	// probeLimit is the part of it after which a version that has not been seen to fail is taken to work.
	probeLimit = 20 * time.Second
	// refresh is the least time between two showings of the figures.
	refresh = 120 * time.Millisecond
)

// workers leaves one core to the game in view.
func workers() int { return runtime.GOMAXPROCS(0) - 1 }

// judge picks a change's baseline and compares with it, in the background.
type judge struct {
	game  *match.Game
	store store
	// failing remembers the versions that fail every game, by their failingKey.
	failing sync.Map
}

// finding is what the panel shows.
type finding struct {
	// note, unless it is empty, stands in place of the rest.
	note     string
	verdict  tournament.Verdict
	baseline baseline
}

// baseline is the version that a change is compared with.
type baseline struct {
	part match.Part
	// saved is zero for a version that is not kept.
	saved  time.Time
	pinned bool
	// remark tells why it is not the version that one would expect.
	remark string
}

func (b baseline) String() string {
	switch {
	case b.saved.IsZero():
		return "the version before"
	case b.pinned:
		return "the pinned version of " + timeLabel(b.saved)
	}
	return "the version of " + timeLabel(b.saved)
}

func (j *judge) run(ctx context.Context, comparison tournament.Comparison, c change, show func(finding)) finding {
	began := time.Now()
	comparison.New = c.after
	base, err := j.findBaseline(ctx, comparison, c)
	switch {
	case err != nil:
		return finding{note: fmt.Sprintf("No verdict on %s: %v", c.bot.name(), err)}
	case base.part == nil:
		return finding{note: c.bot.name() + " has no earlier version that works, so the next save is compared with this one."}
	case same(base.part, c.after) && base.pinned:
		return finding{note: c.bot.name() + " is now the same as its pinned baseline. Each save is compared with that."}
	case same(base.part, c.after):
		return finding{note: fmt.Sprintf("%s is the same as %v again. %s", c.bot.name(), base, base.remark)}
	}
	key := failingKey(comparison, c.after)
	comparison.Old, comparison.Limit = base.part, max(timeLimit-time.Since(began), time.Second)
	var shown time.Time
	verdict, err := comparison.Run(ctx, workers(), func(present func() tournament.Verdict) {
		if time.Since(shown) < refresh {
			return
		}
		verdict := present()
		verdict.Progress = max(verdict.Progress, min(0.99, float64(time.Since(began))/float64(timeLimit)))
		show(finding{verdict: verdict, baseline: base})
		if verdict.Games > 0 {
			shown = time.Now()
		}
	})
	if err != nil {
		return finding{note: fmt.Sprintf("No verdict on %s: %v", c.bot.name(), err)}
	}
	if verdict.FailsEveryGame() {
		j.failing.Store(key, true)
	}
	return finding{verdict: verdict, baseline: base}
}

// findBaseline returns the pinned version or else the latest earlier one, passing over
// those that fail every game. If none is left, the baseline has no part.
func (j *judge) findBaseline(ctx context.Context, comparison tournament.Comparison, c change) (baseline, error) {
	if c.chosen != nil {
		part, err := c.bot.build(ctx, j.game, *c.chosen)
		return baseline{part: part, saved: c.chosen.Saved}, err
	}
	probe, cancel := context.WithTimeout(ctx, probeLimit)
	defer cancel()
	candidates, remark := j.candidates(c)
	for _, candidate := range candidates {
		base := j.load(ctx, c, candidate)
		var objection string
		switch {
		case base.part == nil:
			objection = "cannot be built"
		case j.onlyFails(probe, comparison, base.part):
			objection = "fails every game"
		default:
			base.remark = remark
			return base, ctx.Err()
		}
		if remark == "" && candidate.pinned {
			remark = "The pinned version " + objection + ", so it is skipped."
		} else if remark == "" {
			remark = "The version before " + objection + ", so it is skipped."
		}
	}
	if c.before != nil && j.onlyFails(probe, comparison, c.after) {
		// It can be no better than any, and its failures are worth showing.
		return baseline{part: c.before, remark: "No earlier version works either."}, ctx.Err()
	}
	return baseline{}, ctx.Err()
}

// candidate is a version that may be the baseline. Without a file it is the change's version before.
type candidate struct {
	file   string
	pinned bool
}

func (j *judge) candidates(c change) (candidates []candidate, remark string) {
	files := c.earlier()
	if pinned, err := j.store.pinnedFile(c.bot.ref); err != nil {
		remark = err.Error()
	} else if pinned != "" {
		candidates = append(candidates, candidate{pinned, true})
	}
	if c.before != nil && !slices.ContainsFunc(files[:min(1, len(files))], holding(c.before.Source())) {
		candidates = append(candidates, candidate{}) // it could not be kept
	}
	for _, file := range files {
		candidates = append(candidates, candidate{file: file})
	}
	return candidates, remark
}

func (j *judge) load(ctx context.Context, c change, from candidate) baseline {
	if from.file == "" {
		return baseline{part: c.before}
	}
	base := baseline{saved: savedAt(from.file), pinned: from.pinned}
	for _, built := range []match.Part{c.before, c.after} {
		if built != nil && holding(built.Source())(from.file) {
			base.part = built
			return base
		}
	}
	if v, err := readVersion(from.file); err == nil {
		base.part, _ = c.bot.build(ctx, j.game, v) // Earlier Versions tells the cause
	}
	return base
}

func failingKey(comparison tournament.Comparison, part match.Part) string {
	return part.Source().Digest() + comparison.Conditions().Digest
}

func (j *judge) onlyFails(ctx context.Context, comparison tournament.Comparison, part match.Part) bool {
	key := failingKey(comparison, part)
	if _, known := j.failing.Load(key); known {
		return true
	}
	// A game that cannot be played will be reported by the comparison itself.
	fails, _ := comparison.OnlyFails(ctx, part)
	if fails {
		j.failing.Store(key, true)
	}
	return fails
}
