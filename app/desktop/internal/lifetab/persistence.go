package lifetab

import (
	"fmt"
	"log"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/editloop"
	"botarcade/engines/life"
	"botarcade/engines/life/pattern"
	"botarcade/engines/match"
	"botarcade/vm/phrase"
	"botarcade/widgets"
)

// savedName is what the world slot calls the person's own world.
const savedName = "where you left off"

// persistence keeps the person's world: on disk between starts of the app, and across
// the restart for a new option. The world slot is how a world gets into the next game.
type persistence struct {
	tab   *frame.Tab
	store func() *store // blocks on the disk the first time
	saver *saver

	// own is the newest state of the person's world. It is neither a replay's nor a look back.
	own        *life.World
	leftPaused atomic.Bool
}

func newPersistence(tab *frame.Tab) *persistence {
	l := &persistence{tab: tab}
	l.store = sync.OnceValue(func() *store { return openStore(filepath.Join(tab.Shell.DataDir, "life")) })
	l.saver = newSaver(savePeriod, func(data []byte) error { return l.store().write(data) }, l.reportSaving)
	tab.Fill(life.WorldSlot, l.restore)
	return l
}

// restore runs in the background.
func (l *persistence) restore() (match.Source, error) {
	store, s := l.store(), l.tab.Shell
	if len(store.notices) > 0 {
		s.Do(func() {
			showNotices(s, store.notices...)
		})
	}
	if store.world == nil {
		return match.Source{}, nil
	}
	l.leftPaused.Store(store.world.Paused())
	return match.Source{Origin: match.FromFile, Name: savedName, Data: store.data}, nil
}

func showNotices(s *shell.Shell, paragraphs ...string) {
	s.NewDialog("The saved world", shell.Paragraph(strings.Join(paragraphs, "\n\n")), "", nil).Show(nil)
}

func (l *persistence) reportSaving(err error) {
	s := l.tab.Shell
	s.Do(func() {
		if err == nil {
			s.Say("The world is being saved again", widgets.Good)
			return
		}
		showNotices(s, fmt.Sprintf("The world is not being saved: %v.", err), "The last good save is unharmed, and the app keeps trying.")
	})
}

func (l *persistence) show() {
	if l.keep() && !l.tab.Replaying() && l.leftPaused.Swap(false) {
		l.tab.Pause()
	}
}

// keep has the person's world saved if its latest generation is in view, and reports whether it is.
func (l *persistence) keep() bool {
	f := l.tab.OwnFrame()
	if f == nil || f.Step != f.Record.Steps {
		return false
	}
	l.own = stateOf(f).World()
	l.saver.offer(snapshot{l.own, !f.Playing && f.State.Result() == nil})
	return true
}

func (l *persistence) close() {
	l.keep()
	if err := l.saver.close(); err != nil {
		log.Printf("the world is not saved: %v", err) // the window has gone
	}
	l.store().release()
}

// beforeRestart carries the world over to a new option, and asks before anything replaces it.
func (l *persistence) beforeRestart(restart editloop.Restart) {
	l.keep()
	l.leftPaused.Store(false)
	newWorld := func() { restart.ProceedWith(life.WorldSlot, noWorld) }
	switch world := l.own; {
	case restart.Cause == editloop.Chosen && !l.tab.Game.Slots[restart.Slot].Seat:
		restart.Proceed() // the person was asked before the slot was filled
	case world == nil || restart.Cause == editloop.Saved && restart.Disposable:
		newWorld()
	case restart.Cause == editloop.Saved:
		l.confirm("Start a new world for this save?", "", "New World", newWorld)
	case restart.Cause != editloop.OptionChanged:
		l.confirm(l.newWorldQuestion(), "", "New World", newWorld)
	case restart.Option == life.GenerationsOption && l.isPast(restart.Value):
		lead := fmt.Sprintf("The present world is at generation %s already. ", phrase.Count(world.Generation()))
		l.confirm("Start a new world for this match?", lead, "New World", newWorld)
	default:
		restart.ProceedWith(life.WorldSlot, func() (match.Source, error) {
			return match.Source{Origin: match.FromFile, Name: savedName, Data: world.Encode()}, nil
		})
	}
}

func noWorld() (match.Source, error) { return match.Source{}, nil }

func (l *persistence) isPast(lastGeneration string) bool {
	last, err := strconv.Atoi(lastGeneration)
	return err == nil && last <= l.own.Generation()
}

func (l *persistence) confirm(title, lead, verb string, confirmed func()) {
	const warning = "This replaces the present world, with all its cells, land and coins. Its history stays under Game > Earlier Games."
	l.tab.Shell.Confirm(title, lead+warning, verb, confirmed)
}

func (l *persistence) askToOpen(world match.Source) {
	l.confirm("Open "+world.Name+"?", "", "Open", func() {
		l.tab.Fill(life.WorldSlot, func() (match.Source, error) { return world, nil })
	})
}

func (l *persistence) newWorldQuestion() string {
	if part := l.tab.Seat(life.PatternSlot).Part; part != nil {
		return "Start a new world with " + part.Source().Name + "?"
	}
	return "Start a new world?"
}

func (l *persistence) askToBegin() { l.confirm(l.newWorldQuestion(), "", "New World", l.begin) }

func (l *persistence) begin() { l.tab.Fill(life.WorldSlot, noWorld) }

// askToBeginFrom offers a new world with another pattern or script, or without one.
func (l *persistence) askToBeginFrom(slot int, ref string) {
	title := "Start a new world without a " + string(l.tab.Game.Slots[slot].Role) + "?"
	if ref != "" {
		title = "Start a new world with " + strings.TrimPrefix(filepath.Base(ref), match.BuiltinPrefix) + "?"
	}
	l.confirm(title, "", "New World", func() {
		l.begin()
		l.tab.Choose(slot, ref)
	})
}

// askToBeginWith offers a new world with a pattern, which was read from file.
func (l *persistence) askToBeginWith(p *pattern.Pattern, file match.Source) {
	lead := fmt.Sprintf("Player 1 gets its %s free of charge. ", phrase.Plural(len(p.Cells), "cell"))
	l.confirm("Start a new world with "+p.Name+"?", lead, "New World", func() {
		l.begin()
		l.tab.Fill(life.PatternSlot, func() (match.Source, error) { return file, nil })
	})
}
