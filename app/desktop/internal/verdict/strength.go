package verdict

import (
	"context"
	"errors"
	"slices"

	"botarcade/engines/match"
	"botarcade/engines/tournament"
)

// rounds are the numbers of openings that all versions reach in turn, so that each has a rough figure soon.
var rounds = []int{4, 12, 30, 60, 100}

var errNotAllowed = errors.New("measuring was not asked for")

// strengths is how far a bot's versions have been measured. It is not changed once it is shown.
type strengths struct {
	conditions tournament.Conditions
	// byEntry is in the order of the listing.
	byEntry []strength
}

type strength struct {
	tournament.Strength
	openings int
	// failure tells why the version cannot be measured.
	failure error
}

// progress goes from 0 to 1.
func (s strengths) progress() float64 {
	all, done := rounds[len(rounds)-1], 0
	for _, each := range s.byEntry {
		if each.failure != nil {
			done += all
		} else {
			done += min(each.openings, all)
		}
	}
	return float64(done) / float64(max(1, all*len(s.byEntry)))
}

// strengthMeter plays every version of a bot on the same openings against the same opponents.
type strengthMeter struct {
	store      store
	bot        seatedBot
	entries    []entry
	comparison tournament.Comparison
	// mayPlay allows games at all, and mayStartPrograms those of programs.
	mayPlay, mayStartPrograms bool
}

// run shows what is stored, and then each step of measuring the rest.
func (m strengthMeter) run(ctx context.Context, show func(strengths)) error {
	state := strengths{m.comparison.Conditions(), make([]strength, len(m.entries))}
	stored, values := m.store.strengths(m.bot.ref, state.conditions.Digest), map[string][]float64{}
	record := func(index int, more []float64) {
		digest := m.entries[index].digest
		values[digest] = append(values[digest], more...)
		if all := values[digest]; len(all) > 0 {
			state.byEntry[index] = strength{Strength: state.conditions.Strength(all), openings: len(all)}
		}
	}
	for index, e := range m.entries {
		record(index, stored[e.digest])
	}
	publish := func() { show(strengths{state.conditions, slices.Clone(state.byEntry)}) }
	publish()

	parts := make([]match.Part, len(m.entries))
	for _, wanted := range rounds {
		for index := range m.entries {
			have := state.byEntry[index]
			if have.openings >= wanted || have.failure != nil {
				continue
			}
			more, err := m.play(ctx, &parts[index], m.entries[index], have.openings, wanted)
			if ctx.Err() != nil || errors.Is(err, errNotAllowed) {
				return err
			}
			record(index, more)
			state.byEntry[index].failure = err
			publish()
			if len(more) > 0 {
				_ = m.store.keepStrengths(m.bot.ref, state.conditions.Digest, values) // at worst they are measured again
			}
		}
	}
	return nil
}

// play builds a version into part unless that is done, and returns its values on the openings from one number up to another.
func (m strengthMeter) play(ctx context.Context, part *match.Part, e entry, from, to int) (values []float64, err error) {
	if !m.mayPlay {
		return nil, errNotAllowed
	}
	if *part == nil {
		if *part, err = m.bot.build(ctx, m.comparison.Game, e.version); err != nil {
			return nil, err
		}
	}
	if tournament.IsProgram(*part) && !m.mayStartPrograms {
		return nil, errNotAllowed
	}
	byPart, err := m.comparison.Score(ctx, workers(), []match.Part{*part}, from, to-from)
	if err != nil {
		return nil, err
	}
	return byPart[0], nil
}
