package tuning

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"botarcade/engines/match"
	"botarcade/vm"
)

// builder makes bots from values.
type builder struct {
	template *Template
	game     *match.Game
	slot     int
	workers  int
	// recent are the latest candidates, with their parts. A race asks for its survivors again.
	recent      []Values
	recentParts []match.Part
}

func (b *builder) try(ctx context.Context, values Values) (match.Part, vm.Diagnostics) {
	src := b.template.source
	src.Data = b.template.Fill(values)
	return b.game.BuildPart(ctx, b.slot, src, src.Included)
}

// buildAll fails with the error of the first candidate that does not build.
func (b *builder) buildAll(ctx context.Context, candidates []Values) ([]match.Part, error) {
	parts, reports := make([]match.Part, len(candidates)), make([]vm.Diagnostics, len(candidates))
	var next atomic.Int64
	var working sync.WaitGroup
	for range min(b.workers, len(candidates)) {
		working.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(candidates)) && ctx.Err() == nil; i = next.Add(1) - 1 {
				if at := slices.IndexFunc(b.recent, candidates[i].equal); at >= 0 {
					parts[i] = b.recentParts[at]
				} else {
					parts[i], reports[i] = b.try(ctx, candidates[i])
				}
			}
		})
	}
	working.Wait()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if failed := slices.Index(parts, nil); failed >= 0 {
		return nil, b.findFaultyMark(ctx, candidates[failed], reports[failed])
	}
	b.recent, b.recentParts = slices.Clone(candidates), parts
	return parts, nil
}

// checkRanges builds both ends of each range, so that most bad ranges show before a game is played.
func (b *builder) checkRanges(ctx context.Context) error {
	var ends []Values
	for i, mark := range b.template.Marks {
		for _, end := range []float64{mark.Low, mark.High} {
			if end != mark.Value {
				ends = append(ends, b.template.Original().with(i, end))
			}
		}
	}
	_, err := b.buildAll(ctx, ends)
	return err
}

// findFaultyMark finds the mark at fault, by putting the original values back one at a time.
func (b *builder) findFaultyMark(ctx context.Context, values Values, report vm.Diagnostics) error {
	culprit := 0
	for i, mark := range b.template.Marks {
		if values[i] == mark.Value {
			continue
		}
		culprit = i
		restored := values.with(i, mark.Value)
		part, diagnostics := b.try(ctx, restored)
		if part != nil {
			break
		}
		values, report = restored, diagnostics
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	mark, cause := b.template.Marks[culprit], "unknown error"
	if first := slices.IndexFunc(report, func(d vm.Diagnostic) bool { return !d.Warning }); first >= 0 {
		cause = report[first].Error()
		if at := report[first].Pos; at.File == mark.Pos.File && at.Line == mark.Pos.Line {
			cause = report[first].Message
		}
	}
	return vm.Diagnostics{vm.Errorf(mark.Pos, "the bot does not build with the value %s from this range: %s", mark.Format(values[culprit]), cause)}
}

func (v Values) with(index int, value float64) Values {
	v = slices.Clone(v)
	v[index] = value
	return v
}

func (v Values) equal(other Values) bool { return slices.Equal(v, other) }
