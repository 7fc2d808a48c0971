package editloop

import (
	"fmt"

	"botarcade/app/session"
	"botarcade/engines/match"
)

// replay is a recorded game that is shown while the person's own waits.
type replay struct {
	name    string
	session *session.Session
	// played is set once a person has moved in it.
	played bool
}

// OpenReplay shows a recorded game in a session of its own. It plays from the
// start, or pauses at a step that is not negative.
func (l *Loop) OpenReplay(name string, record match.Record, step int) {
	if l.replay != nil {
		l.closeReplay()
	}
	l.own.SetHidden(true)
	opened := &replay{name: name, session: session.New(l.update)}
	l.replay = opened
	opened.session.SetSpeed(l.speed)
	opened.session.SetHidden(l.hidden)
	opened.session.Open(record, l.then(func(err error) {
		if err != nil && l.replay == opened {
			l.CloseReplay()
			l.notifyError(fmt.Errorf("%s: %w", name, err))
		}
	}))
	if step >= 0 {
		opened.session.Seek(step)
	}
	l.update()
}

// Replay returns the name of the replay that is shown, or "".
func (l *Loop) Replay() string {
	if l.replay == nil {
		return ""
	}
	return l.replay.name
}

// CloseReplay goes back to the person's own game, as it was left.
func (l *Loop) CloseReplay() {
	if l.replay == nil {
		return
	}
	if l.replay.played && l.config.Folder != "" {
		l.notify("Your moves in the replay are kept among the earlier games.")
	}
	l.closeReplay()
	l.own.SetHidden(l.hidden)
	l.update()
}

func (l *Loop) closeReplay() {
	left := l.replay
	l.replay = nil
	if left.played {
		left.session.OnDrop(func(snapshot session.Snapshot) { l.archive.add(snapshot.Record) })
	}
	l.closing.Go(left.session.Close)
}
