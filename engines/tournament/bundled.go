package tournament

import (
	"context"
	"io/fs"
	"slices"
	"strings"

	"botarcade/engines/match"
)

// A release may add bundled bots, or edit or replace one. A log that
// was begun before still goes on.

// checkedGames of a bundled bot that has been edited are played again before its log is trusted.
const checkedGames = 10

// loggedPlan is empty for a log that has not begun, or cannot be read, which Open reports.
func loggedPlan(log string) (logged plan) {
	_ = readLog(log, func(l *logReader) error {
		logged = l.header.plan
		return nil
	})
	return logged
}

// useRetired puts an earlier release's bundled bot into b, if that is the one that the log has under its name.
func (t *Tournament) useRetired(logged plan, name string, b build) {
	at := slices.IndexFunc(logged.Bots, func(bot item) bool { return bot.Name == name })
	retired := t.game.Slots[0].Retired
	if at < 0 || retired == nil || b.loaded[0].Source.Origin != match.FromBuiltin {
		return
	}
	var sources []match.Source
	for _, loaded := range b.loaded {
		sources = append(sources, loaded.Source)
	}
	files, _ := fs.Glob(retired, "*.*") // fails only for a bad pattern
	for _, file := range files {
		sources[0].Data, _ = fs.ReadFile(retired, file) // it is embedded
		if digest(sources...) != logged.Bots[at].Digest {
			continue
		}
		if part, err := t.game.Rebuild(0, sources[0]); err == nil {
			b.loaded[0] = match.Loaded{Part: part, Source: sources[0]}
		}
		return
	}
}

// joiningBots lists the bundled bots that fill up a field: those of its log, if it has begun.
func (t *Tournament) joiningBots(settings Settings) []string {
	refs := slices.DeleteFunc(Bundled(t.game.Slots[0]), func(ref string) bool { return slices.Contains(settings.Bots, ref) })
	logged := loggedPlan(settings.Log)
	absent := func(ref string) bool {
		name := strings.TrimPrefix(ref, match.BuiltinPrefix)
		return !slices.ContainsFunc(logged.Bots, func(bot item) bool { return bot.Name == name || bot.Name == ref })
	}
	joining := slices.DeleteFunc(slices.Clone(refs), absent)
	if logged.Game != t.game.ID || len(joining) < t.plan.fewestBots() {
		return refs
	}
	for _, ref := range refs {
		if absent(ref) {
			t.finder.skip(ref, "the log was begun without it")
		}
	}
	return joining
}

// planFor returns the plan, with the log's digest for each bundled bot that still plays its logged games.
func (t *Tournament) planFor(ctx context.Context, log string) plan {
	adapted := t.plan
	adapted.Bots = slices.Clone(t.plan.Bots)
	unchecked := map[string]int{}
	alike := true
	err := readLog(log, func(l *logReader) error {
		for i, logged := range l.header.Bots[:min(len(l.header.Bots), len(t.bots))] {
			if t.bots[i].bundled && logged.Digest != adapted.Bots[i].Digest {
				adapted.Bots[i].Digest, unchecked[logged.Name] = logged.Digest, checkedGames
			}
		}
		if len(unchecked) == 0 || l.header.difference(adapted) != "" {
			return nil
		}
		return l.each(ctx, func(o Outcome) {
			if !alike || o.Forfeited() || t.plan.validate(t.schedule, o) != nil || !slices.ContainsFunc(o.Bots, func(bot string) bool { return unchecked[bot] > 0 }) {
				return
			}
			for _, bot := range o.Bots {
				unchecked[bot]--
			}
			_, err := t.Replay(ctx, o)
			alike = err == nil
		})
	})
	if err != nil || !alike {
		return t.plan
	}
	return adapted
}
