package editloop

import (
	"fmt"
	"slices"

	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/vm/phrase"
)

// droppedGame is the latest game with a person's work in it that was replaced or cut short.
type droppedGame struct {
	snapshot  session.Snapshot
	seats     []Seat
	announced bool
}

// hasPersonsMove reports whether a person has moved at or after a step.
func hasPersonsMove(record match.Record, from int) bool {
	parts := slices.Clone(record.Setup.Parts)
	for _, input := range record.Inputs {
		if input.Kind == match.InputSwap {
			parts[input.Seat] = input.Part
		} else if input.Step >= from && match.IsHuman(parts[input.Seat]) {
			return true
		}
	}
	return false
}

// worthKeeping tells a game that cannot simply be played again from its setup.
func worthKeeping(s session.Snapshot) bool {
	from := 0
	if s.Branch != nil {
		if s.Branch.Undo {
			return false // the person asked for just that
		}
		from = s.Step
	}
	return s.Record.Game.Lasting && s.Record.Steps > 0 || hasPersonsMove(s.Record, from)
}

// onDrop runs on the goroutine of the person's own session.
func (l *Loop) onDrop(snapshot session.Snapshot) {
	worth, closing := worthKeeping(snapshot), l.seats.ctx.Err() != nil
	switch {
	case closing && snapshot.Branch == nil:
		l.archive.saveAtExit(snapshot.Record, worth)
		return
	case worth:
		l.archive.add(snapshot.Record)
	}
	l.archive.saveSoon(l.own.Frame)
	l.seats.do(func() {
		if worth {
			l.dropped = &droppedGame{snapshot: snapshot, seats: slices.Clone(l.inGame), announced: snapshot.Branch != nil}
		}
		if snapshot.Branch != nil {
			l.afterBranch(snapshot, worth)
		}
	})
}

func (l *Loop) afterBranch(snapshot session.Snapshot, worth bool) {
	if worth {
		later := phrase.Plural(snapshot.Record.Steps-snapshot.Step, "later step")
		l.setOffer(&Offer{Text: fmt.Sprintf("The game continues from here, without %s.", later), Verb: "Undo", accept: l.BringBack})
	}
	l.swapAgain(snapshot)
}

// CanBringBack reports whether there is a dropped game.
func (l *Loop) CanBringBack() bool { return l.dropped != nil }

// BringBack returns to the game that was dropped last, with its seats and setup.
// The present game is dropped in its turn, so a second call goes back to that.
func (l *Loop) BringBack() {
	game := l.dropped
	if game == nil {
		return
	}
	l.dropped, l.approved = nil, nil
	l.CloseReplay()
	l.DismissOffer()
	snapshot := game.snapshot
	if snapshot.Branch != nil || l.config.Game.Lasting {
		snapshot.Step = snapshot.Record.Steps
	}
	l.own.Restore(snapshot, l.afterRestore(game.seats))
	l.restoreChoices(snapshot.Record.Setup, game.seats)
}

func (l *Loop) afterRestore(seats []Seat) func(error) {
	return l.then(func(err error) {
		if err != nil {
			l.notifyError(err)
			return
		}
		l.inGame, l.refusal, l.lastReason = seats, nil, Reason{Cause: Restored}
		if l.dropped != nil {
			l.dropped.announced = true
		}
		l.update()
	})
}

func (l *Loop) restoreChoices(setup match.Setup, seats []Seat) {
	l.choices.Seed = setup.Seed
	for key, value := range setup.Options {
		if value != l.Setup().Options[key] {
			l.choices.Options[key] = value
		}
	}
	for slot, seat := range seats {
		if now := l.seats.Seat(slot); now.Ref == seat.Ref && now.Part == seat.Part {
			continue
		}
		if inMemory := seat.Ref == "" && seat.Part != nil; !inMemory {
			l.choices.Refs[l.config.Game.Slots[slot].Key] = seat.Ref
		}
		l.seats.restore(slot, seat)
	}
	l.rememberChoices()
}
