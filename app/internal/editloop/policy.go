package editloop

import (
	"errors"
	"fmt"
	"slices"

	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/vm/phrase"
)

// applyChanges decides what a batch of builds does to the person's game.
func (l *Loop) applyChanges(changes []Change) {
	for _, change := range changes {
		if l.config.OnLoaded != nil {
			l.config.OnLoaded(change)
		}
	}
	l.update()
	if !l.started {
		l.startFirstGame()
		return
	}
	if approved := l.approved; approved != nil && !l.seats.Seat(approved.slot).Building {
		l.approved = nil
		if l.seats.Seat(approved.slot).Version == Latest {
			l.start(approved.reason)
			return
		}
	}
	changes = slices.DeleteFunc(changes, func(c Change) bool { return !c.isNew() })
	restarting := slices.IndexFunc(changes, l.needsRestart)
	// A lasting game gets its new bots even if the person then declines the restart.
	if restarting < 0 || l.config.Game.Lasting {
		for _, change := range changes {
			if l.config.Game.Slots[change.Slot].Seat && (change.Cause != Restored || l.config.Game.Lasting) {
				l.swap(change)
			}
		}
	}
	if restarting >= 0 {
		l.requestRestart(l.reasonFor(changes[restarting]))
	}
}

func (l *Loop) needsRestart(c Change) bool {
	switch {
	case c.Cause == Restored:
		return false
	case !l.config.Game.Slots[c.Slot].Seat || l.refusal != nil:
		return true
	case c.Cause == Saved:
		return l.OnSave() == RestartOnSave
	}
	return !l.config.Game.Lasting
}

func (l *Loop) reasonFor(c Change) Reason {
	reason, label := Reason{Cause: Chosen, Slot: c.Slot}, l.config.Game.Slots[c.Slot].Label
	switch part := c.Loaded.Part; {
	case c.Cause == Saved:
		reason.Cause, reason.text = Saved, part.Source().Name+" was saved"
	case part == nil:
		reason.text = label + " is now empty"
	default:
		reason.text = label + " is now " + part.Source().Name
	}
	return reason
}

// swap seats a new part at the shown step. In a lasting game a bot is seated at
// the latest step instead, since the person may only be looking at the past.
func (l *Loop) swap(c Change) {
	if c.Cause != Restored {
		l.CloseReplay()
	}
	seat := l.seats.Seat(c.Slot)
	atEnd := l.config.Game.Lasting && !match.IsHuman(seat.Part)
	swap := l.own.Swap
	if atEnd {
		swap = l.own.SwapAtEnd
	}
	shown := l.own.Frame()
	swap(c.Slot, seat.Part, l.then(func(err error) {
		switch {
		case errors.Is(err, match.ErrOver):
			l.restartInPlaceOfSwap(c)
		case err != nil:
			l.notifyError(err)
		default:
			l.inGame[c.Slot] = seat
			l.update()
			if c.Cause == Saved {
				l.own.Note(c.Slot, seat.Part.Source().Name+" swapped in")
			}
			if atEnd && c.Cause == Saved && shown != nil && !shown.Playing && shown.Step < shown.Record.Steps {
				l.offerSwapHere(c.Slot, shown.Record.Steps-shown.Step)
			}
		}
	}))
}

// restartInPlaceOfSwap is for a game that is over, where there is nothing to take over.
func (l *Loop) restartInPlaceOfSwap(c Change) {
	restartedAlready := l.config.Game.Lasting && l.needsRestart(c)
	if c.Cause != Restored && !restartedAlready && l.Outdated(c.Slot) {
		l.requestRestart(l.reasonFor(c))
	}
}

func (l *Loop) offerSwapHere(slot, stepsAhead int) {
	l.setOffer(&Offer{
		Text: fmt.Sprintf("%s takes over at the end, %s later.", l.seats.Seat(slot).Part.Source().Name, phrase.Plural(stepsAhead, l.config.Game.Unit)),
		Verb: "Take over here",
		accept: func() {
			l.own.Swap(slot, l.seats.Seat(slot).Part, l.then(func(err error) {
				if err != nil {
					l.notifyError(err)
				}
			}))
		},
	})
}

// swapAgain repeats the swaps that a branch has cut off, so that the game has the bots that the seats show.
func (l *Loop) swapAgain(cut session.Snapshot) {
	parts := cut.Branch.Parts
	for slot, seat := range l.inGame[:l.config.Game.Seats()] {
		if slot != cut.Branch.Swapped && seat.Part != parts[slot] {
			l.own.SwapAtEnd(slot, seat.Part, nil)
		}
	}
}
