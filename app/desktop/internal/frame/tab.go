package frame

import (
	"math/rand/v2"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"botarcade/app/desktop/internal/inspect"
	"botarcade/app/desktop/internal/settings"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/editloop"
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

// pageSetting is the key under which a tab remembers the title of its selected page.
const pageSetting = "page"

// Tab is one game's part of the window. It shows an editloop.Loop, and forwards the person's commands to it.
type Tab struct {
	Shell   *shell.Shell
	Game    *match.Game
	Players paint.Players

	window *Window
	object fyne.CanvasObject
	stored *settings.Game
	loop   *editloop.Loop
	views  []View
	frame  *session.Frame
	hidden bool

	setup     *setupPanel
	transport *transport
	banner    *banner
	panes     *panes
	pages     *widgets.Tabs
	content   []fyne.CanvasObject // by page
	inspector *inspect.Panel
	charts    *charts
	drawings  drawings
	log       *logView
}

func newTab(w *Window, kind Kind) *Tab {
	t := &Tab{Shell: w.shell, Game: kind.Game, Players: kind.Players, window: w, hidden: true}
	if t.Players == nil {
		t.Players = paint.DefaultPlayers
	}
	t.stored = w.shell.Settings.Game(t.Game.ID)
	t.loop = t.newLoop()
	t.loop.SetHidden(true)
	t.inspector = inspect.New(t.Shell, t.Game, t.loop, t.Players, w.documents)
	t.inspector.OnAttention = func() { t.showPage(inspectPage) }
	t.inspector.OnCopy = t.copyBuiltin
	t.setup, t.transport, t.charts, t.log = newSetupPanel(t), newTransport(t), newCharts(t), newLogView(t)
	t.banner = newBanner(t)
	t.views = []View{kind.NewView(t)}
	for _, extra := range w.extras {
		t.views = append(t.views, extra(t))
	}
	t.layOut()
	t.loop.Start()
	return t
}

func (t *Tab) layOut() {
	t.content = []fyne.CanvasObject{t.inspector.Object, t.charts.object, t.log.rows}
	titles := []string{"Inspect", "Charts", "Log"}
	view := t.views[0]
	if view.Page != nil {
		t.content, titles = append(t.content, view.Page), append(titles, view.PageTitle)
	}
	t.pages = widgets.NewTabs(paint.TextSize, titles...)
	if remembered := slices.Index(titles, t.Setting(pageSetting)); remembered >= 0 {
		t.pages.Select(remembered)
	} else if view.Page != nil {
		t.pages.Select(viewPage)
	} else if view.OpensOnCharts {
		t.pages.Select(chartsPage)
	}
	t.pages.OnSelected = func(page int) {
		t.SetSetting(pageSetting, titles[page])
		t.syncPages()
	}
	right := container.NewBorder(t.newTitleRow(len(titles)), nil, nil, nil, container.NewStack(t.content...))
	middle := container.NewBorder(t.banner.object, t.transport.object, nil, nil, view.Board)
	t.panes = newPanes(t.Shell.Settings, t.setup.build(), middle, right, t.setup.results)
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
	t.inspector.SetWriting(t.Shell.Settings.Writing)
	t.inspector.SetVisible(t.inView(inspectPage))
	t.showSidePage()
}

func (t *Tab) inView(page int) bool {
	return !t.hidden && !t.Shell.Settings.Right.Folded && t.pages.Selected() == page
}

func (t *Tab) showSidePage() {
	if t.frame == nil {
		return
	}
	t.charts.show()
	if t.inView(logPage) {
		t.log.show()
	}
}

func (t *Tab) showLatest() {
	if t.hidden {
		return
	}
	if frame := t.Frame(); frame != nil && frame != t.frame {
		t.showFrame(frame)
	}
	t.banner.show()
	t.transport.showStatus()
	t.setup.showSlots()
	t.setup.showOptions()
}

func (t *Tab) showFrame(frame *session.Frame) {
	t.frame = frame
	for _, view := range t.views {
		if view.Show != nil {
			view.Show(frame)
		}
	}
	t.showMarks()
	t.transport.show()
	t.inspector.Show(frame)
	t.leaveOpeningCharts()
	t.showSidePage()
}

func (t *Tab) setHidden(hidden bool) {
	t.hidden = hidden
	t.loop.SetHidden(hidden)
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
	t.loop.Close()
	for _, view := range t.views {
		if view.Close != nil {
			view.Close()
		}
	}
}

// Frame returns the newest snapshot of the game or replay in view, or nil before it has begun.
func (t *Tab) Frame() *session.Frame { return t.loop.Session().Frame() }

// OwnFrame is Frame for the person's own game, even while a replay is in view. Any goroutine may call it.
func (t *Tab) OwnFrame() *session.Frame { return t.loop.OwnFrame() }

// Shown returns the frame that the tab has drawn, or nil.
func (t *Tab) Shown() *session.Frame { return t.frame }

// Games returns all games, for opening files.
func (t *Tab) Games() []*match.Game { return t.window.games }

// Setup returns what a restart would start from.
func (t *Tab) Setup() match.Setup { return t.loop.Setup() }

// SetOption changes an option, and restarts.
func (t *Tab) SetOption(key, value string) error { return t.loop.SetOption(key, value) }

func (t *Tab) newSeed() { t.loop.SetSeed(1 + rand.Uint64N(999_999)) }

// Setting returns what a view has stored under key, or "".
func (t *Tab) Setting(key string) string { return t.stored.View[key] }

// SetSetting stores a value for a view until the next start and beyond.
func (t *Tab) SetSetting(key, value string) {
	t.stored.View[key] = value
	t.Shell.Settings.Changed()
}

// Restart starts the game in view again.
func (t *Tab) Restart() {
	t.inspector.Detach()
	t.loop.Restart()
}

// Act takes a person's action at the shown step. A refusal shows in the status
// bar; done, which may be nil, always gets the outcome.
func (t *Tab) Act(seat int, action string, done func(error)) {
	t.inspector.Detach()
	t.loop.Act(seat, action, func(err error) {
		if err != nil {
			t.Shell.Say(err.Error(), widgets.Bad)
		}
		if done != nil {
			done(err)
		}
	})
}

// UndoAction takes back a person's latest action of the kind that takes effect at once.
func (t *Tab) UndoAction() {
	t.control().UndoAction(func(err error) {
		t.Shell.Do(func() {
			if err != nil {
				t.Shell.Say(err.Error(), widgets.Warning)
			} else {
				t.Shell.Say("Undone. The game is paused at that moment.", widgets.Plain)
			}
		})
	})
}

// RefreshStatus shows the line under the board again, after View.Status has changed.
func (t *Tab) RefreshStatus() { t.transport.showStatus() }

// RevealResults scrolls to the top of the results, which have little room in the writing layout.
func (t *Tab) RevealResults() { t.panes.aside.ScrollToTop() }

// control is the session, for a move that leaves the debugger behind.
func (t *Tab) control() *session.Session {
	t.inspector.Detach()
	return t.loop.Session()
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
