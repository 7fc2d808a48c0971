package lifetab

import (
	"fmt"
	"log"
	"maps"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/life"
	"botarcade/engines/life/pattern"
	"botarcade/engines/match"
	"botarcade/vm/phrase"
	"botarcade/widgets"
)

// savedName is what the world slot calls the person's own world.
const savedName = "where you left off"

// lasting keeps the person's world: on disk between starts of the app, and across
// the restarts that the frame makes for a new option or after a replay. The
// world slot is how a world gets into the next game.
type lasting struct {
	tab   *frame.Tab
	store func() *store // blocks on the disk the first time
	saver *saver

	// own is the newest state of the person's world. It is neither a replay's nor a look back.
	own *life.World
	// ignored is the serial of the latest game that has been left behind.
	ignored int
	// seen is the setup as of the latest restart, or request for one.
	seen match.Setup
	// approved lets the next restart through, which filling the world slot brings about.
	approved bool
	// resaved is set while a restart is due to the save of a file that the person is editing.
	resaved    bool
	leftPaused atomic.Bool
}

func newLasting(tab *frame.Tab) *lasting {
	l := &lasting{tab: tab}
	l.store = sync.OnceValue(func() *store { return openStore(filepath.Join(tab.Shell.DataDir, "life")) })
	l.saver = newSaver(savePeriod, func(data []byte) error { return l.store().write(data) }, l.reportSaving)
	tab.Fill(life.WorldSlot, l.restore)
	return l
}

// restore runs in the background.
func (l *lasting) restore() (match.Source, error) {
	store, s := l.store(), l.tab.Shell
	if len(store.notices) > 0 {
		s.Do(func() {
			tell(s, store.notices...)
		})
	}
	if store.world == nil {
		return match.Source{}, nil
	}
	l.leftPaused.Store(store.world.Paused())
	return match.Source{Origin: match.FromFile, Name: savedName, Data: store.data}, nil
}

func tell(s *shell.Shell, paragraphs ...string) {
	s.NewDialog("The saved world", shell.Paragraph(strings.Join(paragraphs, "\n\n")), "", nil).Show(nil)
}

func (l *lasting) reportSaving(err error) {
	s := l.tab.Shell
	s.Do(func() {
		if err == nil {
			s.Say("The world is being saved again", widgets.Good)
			return
		}
		tell(s, fmt.Sprintf("The world is not being saved: %v.", err), "The last good save is unharmed, and the app keeps trying.")
	})
}

func (l *lasting) show(f *session.Frame) {
	if !l.keep(f) {
		return
	}
	if l.seen.Parts == nil {
		l.seen = f.Record.Setup
	}
	if l.leftPaused.Swap(false) {
		l.tab.Pause()
	}
}

// keep has a frame saved if it is the front of the person's world, and reports whether it is.
func (l *lasting) keep(f *session.Frame) bool {
	if f == nil || l.tab.Replaying() || f.Serial <= l.ignored || f.Step != f.Record.Steps {
		return false
	}
	l.own = stateOf(f).World()
	l.saver.offer(snapshot{l.own, !f.Playing && f.State.Result() == nil})
	return true
}

func (l *lasting) close() {
	l.keep(l.tab.Frame())
	if err := l.saver.close(); err != nil {
		log.Printf("the world is not saved: %v", err) // the window has gone
	}
	l.store().release()
}

func (l *lasting) loaded(slot int, _ string, previous, _ match.Part) {
	// Loading and the restart that it causes are one turn of the UI goroutine.
	if l.resaved = previous != nil && slot != life.WorldSlot; l.resaved {
		l.tab.Shell.Do(func() { l.resaved = false })
	}
}

// beforeRestart works out what a restart is for, from what has changed in the setup.
func (l *lasting) beforeRestart(proceed func()) {
	before, now := l.seen, l.tab.Setup()
	l.seen = now
	l.keep(l.tab.Frame())
	changed := func(slot int) bool {
		if before.Parts == nil { // the app began with a replay
			return slot == life.WorldSlot && l.tab.Ref(slot) != ""
		}
		return before.Parts[slot] != now.Parts[slot]
	}
	start := func() {
		if f := l.tab.Frame(); f != nil {
			l.ignored = f.Serial
		}
		proceed()
	}
	switch opened := now.Parts[life.WorldSlot]; {
	case l.approved:
		l.approved = false
		start()
	case changed(life.WorldSlot) && opened != nil:
		l.confirm("Open "+opened.Source().Name+"?", "", "Open", start)
	case l.resaved && !l.tab.Replaying():
		l.begin()
	case changed(life.WorldSlot), changed(life.PatternSlot), changed(life.ScriptSlot):
		l.askToBegin()
	case l.own == nil:
		start()
	case l.tab.Replaying():
		l.carryOn()
	case maps.Equal(before.Options, now.Options):
		l.askToBegin()
	case before.Options[life.GenerationsOption] != now.Options[life.GenerationsOption] && l.isPast(now.Options):
		l.confirm("Start a new world for this match?",
			fmt.Sprintf("The present world is at generation %s already. ", phrase.Count(l.own.Generation())), "New World", l.begin)
	default:
		l.carryOn()
	}
}

func (l *lasting) isPast(options match.Options) bool {
	last, err := strconv.Atoi(options[life.GenerationsOption])
	return err == nil && last <= l.own.Generation()
}

func (l *lasting) confirm(title, lead, verb string, confirmed func()) {
	const warning = "This replaces the present world, with all its cells, land and coins. To keep it, cancel and use File > Save World As."
	l.tab.Shell.Confirm(title, lead+warning, verb, confirmed)
}

// restartFrom has the frame restart with a source in the world slot, or with none.
func (l *lasting) restartFrom(read func() match.Source) {
	l.approved = true
	l.leftPaused.Store(false)
	l.tab.Fill(life.WorldSlot, func() (match.Source, error) { return read(), nil })
}

func (l *lasting) carryOn() {
	world := l.own
	l.restartFrom(func() match.Source {
		return match.Source{Origin: match.FromFile, Name: savedName, Data: world.Encode()}
	})
}

func (l *lasting) askToOpen(world match.Source) {
	l.confirm("Open "+world.Name+"?", "", "Open", func() { l.restartFrom(func() match.Source { return world }) })
}

func (l *lasting) askToBegin() {
	title := "Start a new world?"
	if part := l.tab.Setup().Parts[life.PatternSlot]; part != nil {
		title = "Start a new world with " + part.Source().Name + "?"
	}
	l.confirm(title, "", "New World", l.begin)
}

func (l *lasting) begin() { l.restartFrom(func() match.Source { return match.Source{} }) }

// askToBeginWith offers a new world with a pattern, which was read from file.
func (l *lasting) askToBeginWith(p *pattern.Pattern, file match.Source) {
	lead := fmt.Sprintf("Player 1 gets its %s free of charge. ", phrase.Plural(len(p.Cells), "cell"))
	l.confirm("Start a new world with "+p.Name+"?", lead, "New World", func() {
		l.begin()
		l.tab.Fill(life.PatternSlot, func() (match.Source, error) { return file, nil })
	})
}
