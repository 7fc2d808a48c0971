package editloop

import (
	"context"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"botarcade/app/session"
	"botarcade/engines/match"
)

// OnSave is what a good save of a seated bot does.
type OnSave string

const (
	// RestartOnSave plays the game again with the same seed.
	RestartOnSave OnSave = "restart"
	// SwapOnSave lets the new version take over the game in progress.
	SwapOnSave OnSave = "swap"
)

// Choices is what the person has set up, as it is remembered from one run to the next.
// Whatever is absent or invalid stands for the game's default.
type Choices struct {
	// Refs is indexed by the slots' keys.
	Refs    map[string]string
	Options match.Options
	Seed    uint64
	OnSave  OnSave
}

// Config is what a Loop is made from. Any of the functions may be nil.
type Config struct {
	Environment
	Choices Choices
	// Folder is where games with a person's work are kept. If it is empty, none is written.
	Folder string

	// LastGood returns the newest kept version of a file. It runs in the background.
	LastGood func(path string) (match.Source, bool)
	// BeforeRestart is asked before the person's game is replaced. The restart
	// happens when, and if, one of its methods is called.
	BeforeRestart func(Restart)

	// OnUpdate is called when there is a new frame, or anything else that the Loop's methods return has changed.
	OnUpdate func()
	// OnLoaded gets the outcome of each build.
	OnLoaded func(Change)
	// OnChoices gets the choices whenever they change.
	OnChoices func(Choices)
	// OnNotice gets what the person should be told.
	OnNotice func(Notice)
}

// Loop is one game with its seats, as the person works on it.
type Loop struct {
	config  Config
	choices Choices
	seats   *Seats
	archive *archive

	own *session.Session
	// inGame is the seats as the person's own game has them. It is nil until that game starts.
	inGame []Seat
	// started is set once the first game has been asked for.
	started bool
	// refusal tells why the setup gives no game.
	refusal error
	// lastReason is why the own game was started.
	lastReason Reason
	approved   *approvedRestart
	dropped    *droppedGame
	offer      *Offer

	replay *replay
	// closing waits for the sessions of replays that have been left.
	closing sync.WaitGroup

	speed    float64
	hidden   bool
	updating atomic.Bool
}

// New returns a Loop that loads nothing until Start, so that slots can be filled first.
func New(config Config) *Loop {
	l := &Loop{config: config, choices: config.Choices.complete(config.Game), speed: config.Game.Pace}
	l.seats = NewSeats(config.Environment, l.applyChanges)
	l.seats.onBuilding, l.seats.fallback = l.update, l.fallback
	l.archive = newArchive(config.Folder, config.Game, func(err error) { l.seats.do(func() { l.notifyError(err) }) })
	l.own = session.New(l.update)
	l.own.SetSpeed(l.speed)
	l.own.OnDrop(l.onDrop)
	return l
}

func (c Choices) complete(game *match.Game) Choices {
	complete := Choices{Refs: map[string]string{}, Options: match.Options{}, Seed: c.Seed, OnSave: c.OnSave}
	maps.Copy(complete.Refs, c.Refs)
	for _, option := range game.Options {
		if value := c.Options[option.Key]; option.Check(value) == nil {
			complete.Options[option.Key] = value
		}
	}
	return complete
}

// Start loads the remembered choices into the slots that have not been filled, and then starts the game.
func (l *Loop) Start() {
	for i, slot := range l.config.Game.Slots {
		ref, known := l.choices.Refs[slot.Key]
		if !known || ref == "" && !slot.Optional || ref == match.HumanRef && !slot.Human {
			ref = slot.Default
		}
		if !l.seats.slots[i].used {
			l.seats.choose(i, ref, Started)
		}
	}
}

// Close keeps the person's game, and returns when all builds, games and bots have
// ended. Unlike the other methods it may be called on any goroutine, once the
// owner's has stopped running what is dispatched.
func (l *Loop) Close() {
	l.seats.Close()
	if l.replay != nil {
		l.closeReplay()
	}
	l.own.Close()
	l.closing.Wait()
	l.archive.close()
}

// update may be called on any goroutine, and keeps at most one call waiting for the owner's.
func (l *Loop) update() {
	if l.config.OnUpdate != nil && l.updating.CompareAndSwap(false, true) {
		l.seats.do(func() {
			l.updating.Store(false)
			l.config.OnUpdate()
		})
	}
}

// fallback prefers the file's last good version, and otherwise fills a slot that cannot be empty with its default.
func (l *Loop) fallback(ctx context.Context, slot int, failed result) (match.Part, Version) {
	game := l.config.Game
	if l.config.LastGood != nil && session.IsFile(failed.ref) {
		if src, found := l.config.LastGood(failed.ref); found {
			src.Path = failed.ref
			part, _ := game.BuildPart(ctx, slot, src, src.Included)
			// Whoever has deleted a program does not expect it to run.
			_, isProgram := part.(match.Outside)
			deletedProgram := isProgram && failed.missing
			if part != nil && !deletedProgram {
				return part, LastGood
			}
		}
	}
	if game.Slots[slot].Optional {
		return nil, StandIn
	}
	return game.LoadContext(ctx, slot, game.Slots[slot].Default).Part, StandIn
}

// Seat returns the state of a slot.
func (l *Loop) Seat(slot int) Seat { return l.seats.Seat(slot) }

// Outdated reports whether the person's game goes on with another part than a restart would put in the slot.
func (l *Loop) Outdated(slot int) bool {
	return l.inGame != nil && l.refusal == nil && l.inGame[slot].Part != l.seats.Seat(slot).Part
}

// Setup returns what a restart would start from.
func (l *Loop) Setup() match.Setup {
	setup := match.Setup{Seed: l.choices.Seed, Options: match.Options{}, Parts: l.seats.Parts()}
	for _, option := range l.config.Game.Options {
		setup.Options[option.Key] = option.Default
	}
	maps.Copy(setup.Options, l.choices.Options)
	return setup
}

// Refusal tells why the setup gives no game, or is nil.
func (l *Loop) Refusal() error { return l.refusal }

// Choose fills a slot with a path, a builtin, match.HumanRef or "", remembers that,
// and follows the file's saves. A seat of a lasting game is swapped; otherwise the game restarts.
func (l *Loop) Choose(slot int, ref string) {
	l.choices.Refs[l.config.Game.Slots[slot].Key] = ref
	l.rememberChoices()
	l.seats.Choose(slot, ref)
}

// Fill is Choose for a source that is in no file of the person's: a saved world, an
// earlier version. It is not remembered. read runs in the background; if it returns a
// source with no Origin, the slot is emptied.
func (l *Loop) Fill(slot int, read func() (match.Source, error)) { l.seats.fill(slot, read) }

// OnSave returns the policy on save.
func (l *Loop) OnSave() OnSave {
	switch {
	case l.choices.OnSave == SwapOnSave || l.choices.OnSave == RestartOnSave:
		return l.choices.OnSave
	case l.config.Game.Lasting:
		return SwapOnSave
	}
	return RestartOnSave
}

// SetOnSave changes the policy on save.
func (l *Loop) SetOnSave(policy OnSave) {
	l.choices.OnSave = policy
	l.rememberChoices()
}

func (l *Loop) rememberChoices() {
	if l.config.OnChoices != nil {
		l.config.OnChoices(l.choices.complete(l.config.Game))
	}
	l.update()
}

func (l *Loop) currentSeats() []Seat {
	seats := make([]Seat, len(l.seats.slots))
	for i := range seats {
		seats[i] = l.seats.Seat(i)
	}
	return seats
}

// Session returns the game that is shown: the replay if there is one, and otherwise the person's own.
// It is for playing, pausing and seeking; Act gives a person's moves.
func (l *Loop) Session() *session.Session {
	if l.replay != nil {
		return l.replay.session
	}
	return l.own
}

// OwnFrame returns the newest snapshot of the person's own game, or nil. Any goroutine may call it.
func (l *Loop) OwnFrame() *session.Frame { return l.own.Frame() }

// SetSpeed sets the steps a second; 0 is the maximum speed.
func (l *Loop) SetSpeed(stepsPerSecond float64) {
	l.speed = stepsPerSecond
	for _, s := range slices.Compact([]*session.Session{l.own, l.Session()}) {
		s.SetSpeed(stepsPerSecond)
	}
}

// SetHidden holds the shown game while nobody can see it.
func (l *Loop) SetHidden(hidden bool) {
	l.hidden = hidden
	l.Session().SetHidden(hidden)
}

// Act takes a person's action at the shown step. done, which may be nil, always gets the outcome.
func (l *Loop) Act(seat int, action string, done func(error)) {
	replay, offer := l.replay, l.offer
	l.Session().Act(seat, action, l.then(func(err error) {
		switch {
		case err != nil:
		case replay != nil:
			replay.played = true
		default:
			l.archive.saveSoon(l.own.Frame)
			if l.offer == offer {
				l.DismissOffer() // the person has moved on
			}
		}
		if done != nil {
			done(err)
		}
	}))
}

// then brings a session's callback to the owner's goroutine.
func (l *Loop) then(f func(error)) func(error) {
	return func(err error) { l.seats.do(func() { f(err) }) }
}
