package frame

import (
	"math/rand/v2"
	"strconv"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"botarcade/app/desktop/internal/inspect"
	"botarcade/app/desktop/internal/settings"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// The pages of the right panel.
const (
	inspectPage = iota
	chartsPage
	logPage
	viewPage
)

// Tab is one game's part of the window.
type Tab struct {
	Shell   *shell.Shell
	Game    *match.Game
	Players paint.Players

	window  *Window
	object  fyne.CanvasObject
	stored  *settings.Game
	session *session.Session
	views   []View
	frame   *session.Frame
	pumping atomic.Bool
	hidden  bool
	slots   []*slot
	changes []change // loaded, but not yet in the game
	started bool
	quiet   bool   // the changes that are loading predate the replay, and leave it alone
	replay  string // the name of the replay that is shown, if any

	setup     *setupPanel
	transport *transport
	panes     *panes
	pages     *widgets.Tabs
	content   []fyne.CanvasObject // by page
	inspector *inspect.Panel
	charts    *charts
	log       *logView
}

func newTab(w *Window, kind Kind) *Tab {
	t := &Tab{Shell: w.shell, Game: kind.Game, Players: kind.Players, window: w, hidden: true}
	if t.Players == nil {
		t.Players = paint.DefaultPlayers
	}
	t.stored = w.shell.Settings.Game(t.Game.ID)
	for _, option := range t.Game.Options {
		if option.Check(t.stored.Options[option.Key]) != nil {
			delete(t.stored.Options, option.Key)
		}
	}
	t.session = session.New(t.pump)
	t.session.SetHidden(true)
	t.slots = make([]*slot, len(t.Game.Slots))
	for i := range t.slots {
		t.slots[i] = &slot{cancel: func() {}}
	}
	t.inspector = inspect.New(t.Shell, t.Game, t.session, t.Players)
	t.inspector.OnAttention = func() { t.showPage(inspectPage) }
	t.setup, t.transport, t.charts, t.log = newSetupPanel(t), newTransport(t), newCharts(t), newLogView(t)
	t.views = []View{kind.NewView(t)}
	for _, extra := range w.extras {
		t.views = append(t.views, extra(t))
	}
	t.layOut()
	t.restoreSlots()
	return t
}

func (t *Tab) layOut() {
	t.content = []fyne.CanvasObject{t.inspector.Object, t.charts.object, t.log.rows}
	titles := []string{"Inspect", "Charts", "Log"}
	view := t.views[0]
	if view.Page != nil {
		t.content, titles = append(t.content, view.Page), append(titles, view.PageTitle)
	}
	if t.pages = widgets.NewTabs(paint.TextSize, titles...); view.Page != nil {
		t.pages.Select(viewPage)
	}
	t.pages.OnSelected = func(int) { t.syncPages() }
	right := container.NewBorder(t.pages, nil, nil, nil, container.NewStack(t.content...))
	middle := container.NewBorder(t.transport.banner, t.transport.object, nil, nil, view.Board)
	t.panes = newPanes(t.Shell.Settings, t.setup.build(), middle, right)
	t.object = t.panes.object
	t.syncPages()
}

func (t *Tab) showPage(page int) {
	if t.Shell.Settings.Right.Folded {
		t.window.fold(&t.Shell.Settings.Right)
	}
	t.pages.Select(page)
}

// syncPages lets only the page in view follow the game.
func (t *Tab) syncPages() {
	for page, object := range t.content {
		shell.SetShown(object, page == t.pages.Selected())
	}
	t.inspector.SetVisible(t.inView(inspectPage))
	t.showSidePage()
}

func (t *Tab) inView(page int) bool {
	return !t.hidden && !t.Shell.Settings.Right.Folded && t.pages.Selected() == page
}

func (t *Tab) showSidePage() {
	switch {
	case t.frame == nil:
	case t.inView(chartsPage):
		t.charts.show()
	case t.inView(logPage):
		t.log.show()
	}
}

// pump runs on the session's goroutine, and keeps at most one call waiting for the UI's.
func (t *Tab) pump() {
	if t.pumping.CompareAndSwap(false, true) {
		t.Shell.Do(func() {
			t.pumping.Store(false)
			t.showLatest()
		})
	}
}

func (t *Tab) showLatest() {
	frame := t.session.Frame()
	if frame == t.frame || t.hidden {
		return
	}
	t.frame = frame
	for _, view := range t.views {
		if view.Show != nil {
			view.Show(frame)
		}
	}
	t.transport.show()
	t.setup.showSlots()
	t.inspector.Show(frame)
	t.showSidePage()
}

func (t *Tab) setHidden(hidden bool) {
	t.hidden = hidden
	t.session.SetHidden(hidden)
	if hidden {
		t.inspector.Detach()
	}
	for _, view := range t.views {
		if view.SetHidden != nil {
			view.SetHidden(hidden)
		}
	}
	t.showLatest()
	t.syncPages()
}

func (t *Tab) close() {
	t.session.Close()
	for _, view := range t.views {
		if view.Close != nil {
			view.Close()
		}
	}
}

// Frame returns the newest snapshot of the game, or nil before it has begun. Any goroutine may call it.
func (t *Tab) Frame() *session.Frame { return t.session.Frame() }

// Shown returns the frame that the tab has drawn, or nil.
func (t *Tab) Shown() *session.Frame { return t.frame }

// Games returns all games, for opening files.
func (t *Tab) Games() []*match.Game { return t.window.games }

// Setup returns what a restart would start from.
func (t *Tab) Setup() match.Setup {
	setup := match.Setup{Seed: t.stored.Seed, Options: match.Options{}}
	for _, option := range t.Game.Options {
		setup.Options[option.Key] = t.option(option)
	}
	for _, slot := range t.slots {
		setup.Parts = append(setup.Parts, slot.part)
	}
	return setup
}

func (t *Tab) option(option match.Option) string {
	if value, set := t.stored.Options[option.Key]; set {
		return value
	}
	return option.Default
}

// SetOption changes an option, and restarts.
func (t *Tab) SetOption(key, value string) error {
	for _, option := range t.Game.Options {
		if option.Key != key {
			continue
		}
		if err := option.Check(value); err != nil {
			return err
		}
		t.stored.Options[key] = value
		t.Shell.Settings.Changed()
		t.setup.showOptions()
		t.Restart()
	}
	return nil
}

func (t *Tab) setSeed(seed uint64) {
	t.stored.Seed = seed
	t.Shell.Settings.Changed()
	t.setup.seed.SetValue(strconv.FormatUint(seed, 10))
	t.Restart()
}

func (t *Tab) newSeed() { t.setSeed(1 + rand.Uint64N(999_999)) }

// Setting returns what a view has stored under key, or "".
func (t *Tab) Setting(key string) string { return t.stored.View[key] }

// SetSetting stores a value for a view until the next start and beyond.
func (t *Tab) SetSetting(key, value string) {
	t.stored.View[key] = value
	t.Shell.Settings.Changed()
}

// Restart starts the game again from its setup, and leaves a replay.
func (t *Tab) Restart() {
	if before := t.views[0].BeforeRestart; before != nil && t.started {
		before(t.start)
	} else {
		t.start()
	}
}

func (t *Tab) start() {
	if t.loading() {
		t.started = false // the last slot to arrive starts the game
		return
	}
	t.started, t.quiet, t.changes = true, false, nil
	t.setReplay("")
	t.session.Start(t.Game, t.Setup(), func(err error) {
		if err != nil {
			t.session.Pause()
		}
		t.Shell.Do(func() { t.transport.setRefusal(err) })
	})
}

// complain may be called on any goroutine.
func (t *Tab) complain(err error) {
	if err != nil {
		t.Shell.Do(func() { t.Shell.Say(err.Error(), widgets.Bad) })
	}
}

// Act takes a person's action at the shown step. A refusal shows in the status
// bar; done, which may be nil, then gets the outcome on the UI goroutine.
func (t *Tab) Act(seat int, action string, done func(error)) {
	t.inspector.Detach()
	t.session.Act(seat, action, func(err error) {
		if t.complain(err); done != nil {
			t.Shell.Do(func() { done(err) })
		}
	})
}

// control is the session, for a move that leaves the debugger behind.
func (t *Tab) control() *session.Session {
	t.inspector.Detach()
	return t.session
}

// Play sets the game going.
func (t *Tab) Play() { t.control().Play() }

// Pause holds the game.
func (t *Tab) Pause() { t.control().Pause() }

// Seek pauses at a step.
func (t *Tab) Seek(step int) { t.control().Seek(step) }

// Inspect shows one of the game's CPUs in the inspector.
func (t *Tab) Inspect(actor int) { t.inspector.ShowActor(actor) }

// SetMarks adds a view's own marks to the timeline, in place of its earlier ones.
func (t *Tab) SetMarks(marks []widgets.Mark) { t.transport.setExtraMarks(marks) }
