package editloop

import (
	"maps"
	"slices"

	"botarcade/app/session"
	"botarcade/engines/match"
)

// startFirstGame waits for all slots, and then goes on with the game that the person left, or starts a new one.
func (l *Loop) startFirstGame() {
	if l.seats.Building() {
		return
	}
	left, isRead := l.archive.leftGame(func() { l.seats.do(l.startFirstGame) })
	if !isRead || l.started {
		return
	}
	l.started, l.seats.fallback = true, nil // from now on, a failed build leaves its slot as it is
	if left == nil {
		l.start(Reason{Cause: Started})
		return
	}
	if record, fits := withPartsOf(l.Setup(), *left); fits {
		l.own.Restore(session.Snapshot{Record: record, Step: record.Steps}, l.afterRestore(l.currentSeats()))
		l.notify("Your game is as you left it.")
		return
	}
	l.archive.add(*left)
	l.archive.saveSoon(l.own.Frame)
	l.start(Reason{Cause: Started})
	l.setOffer(&Offer{
		Text: "The game that you left had other bots or another setup.", Verb: "Open it",
		accept: func() { l.OpenReplay("the game that you left", *left, left.Steps) },
	})
}

// withPartsOf returns the record with the setup's own parts, whose programs may be
// started, and reports whether the record ends with just that setup.
func withPartsOf(setup match.Setup, record match.Record) (match.Record, bool) {
	if record.Setup.Seed != setup.Seed || !maps.Equal(record.Setup.Options, setup.Options) {
		return record, false
	}
	live := func(slot int, part match.Part) match.Part {
		if sameSource(part, setup.Parts[slot]) {
			return setup.Parts[slot]
		}
		return part
	}
	record.Setup.Parts, record.Inputs = slices.Clone(record.Setup.Parts), slices.Clone(record.Inputs)
	for slot, part := range record.Setup.Parts {
		record.Setup.Parts[slot] = live(slot, part)
	}
	for i, input := range record.Inputs {
		record.Inputs[i].Part = live(input.Seat, input.Part)
	}
	return record, slices.Equal(record.PartsAt(record.Steps), setup.Parts)
}
