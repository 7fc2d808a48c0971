package editloop

import (
	"fmt"
	"slices"

	"botarcade/engines/match"
)

// Reason tells why a game restarts.
type Reason struct {
	Cause Cause
	// Slot is the one that was chosen or saved.
	Slot int
	// Option and Value are the option that changes, and its new value.
	Option, Value string
	// Seed is the new seed.
	Seed uint64
	// text completes "Restarted because".
	text string
}

// Restart is a restart that waits for approval. Until then the seed and the options stay as they are.
type Restart struct {
	Reason
	// Disposable tells that the game to be replaced was itself started by a save, and that no person has played in it.
	Disposable bool
	loop       *Loop
}

// approvedRestart waits for a slot to be filled.
type approvedRestart struct {
	reason Reason
	slot   int
}

// Proceed restarts the game.
func (r Restart) Proceed() {
	r.adopt()
	r.loop.start(r.Reason)
}

// ProceedWith fills a slot as Loop.Fill does, and then restarts the game.
func (r Restart) ProceedWith(slot int, read func() (match.Source, error)) {
	r.adopt()
	r.loop.approved = &approvedRestart{r.Reason, slot}
	r.loop.Fill(slot, read)
}

func (r Restart) adopt() {
	switch r.Cause {
	case SeedChanged:
		r.loop.choices.Seed = r.Seed
	case OptionChanged:
		r.loop.choices.Options[r.Option] = r.Value
	default:
		return
	}
	r.loop.rememberChoices()
}

// Restart starts the shown game again. A replay goes back to its start, and leaves the person's own game alone.
func (l *Loop) Restart() {
	if l.replay == nil {
		l.requestRestart(Reason{Cause: Requested})
		return
	}
	l.replay.session.Seek(0)
	l.replay.session.Play()
}

// SetSeed restarts with another seed.
func (l *Loop) SetSeed(seed uint64) {
	l.requestRestart(Reason{Cause: SeedChanged, Seed: seed, text: fmt.Sprintf("the seed is now %d", seed)})
}

// SetOption restarts with another value of an option. The value that it has already changes nothing.
func (l *Loop) SetOption(key, value string) error {
	at := slices.IndexFunc(l.config.Game.Options, func(option match.Option) bool { return option.Key == key })
	if at < 0 {
		return fmt.Errorf("%s has no option %q", l.config.Game.Title, key)
	}
	option := l.config.Game.Options[at]
	if err := option.Check(value); err != nil || value == l.Setup().Options[key] {
		return err
	}
	l.requestRestart(Reason{Cause: OptionChanged, Option: key, Value: value, text: fmt.Sprintf("%s is now %s", option.Label, value)})
	return nil
}

func (l *Loop) requestRestart(reason Reason) {
	restart := Restart{Reason: reason, loop: l}
	frame := l.own.Frame()
	if l.config.BeforeRestart == nil || frame == nil {
		restart.Proceed()
		return
	}
	restart.Disposable = l.lastReason.Cause == Saved && !hasPersonsMove(frame.Record, 0)
	l.config.BeforeRestart(restart)
}

func (l *Loop) start(reason Reason) {
	if !l.started {
		return // the first game starts when all slots are built, with the choices as they are then
	}
	if reason.Cause != Started {
		l.CloseReplay()
	}
	begin := l.own.Start
	if reason.Cause == Saved {
		begin = l.own.Rerun
	}
	seats := l.currentSeats()
	l.DismissOffer()
	begin(l.config.Game, l.Setup(), l.then(func(err error) {
		l.refusal = err
		l.update()
		if err != nil {
			l.own.Pause()
			return
		}
		l.inGame, l.lastReason = seats, reason
		l.announceRestart(reason)
	}))
}

func (l *Loop) announceRestart(reason Reason) {
	text := "Restarted."
	if reason.text != "" {
		text = "Restarted because " + reason.text + "."
		l.notify(text)
	}
	// The session reports a dropped game just before the outcome of the restart.
	if l.dropped != nil && !l.dropped.announced {
		l.dropped.announced = true
		l.setOffer(&Offer{Text: text, Verb: "Undo restart", accept: l.BringBack})
	}
}
