package frame

import (
	"cmp"
	"path/filepath"
	"slices"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"botarcade/app/desktop/internal/document"
	"botarcade/app/desktop/internal/help"
	"botarcade/app/desktop/internal/settings"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/about"
	"botarcade/app/watch"
	"botarcade/engines/match"
	"botarcade/vm/process"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// Config is what a window is made from.
type Config struct {
	App   fyne.App
	Kinds []Kind
	// Extras are added to every tab.
	Extras  []func(*Tab) View
	DataDir string
	// Dispatch queues a function for the UI goroutine.
	Dispatch func(func())
}

// Window is the app's main window. A tab is built when it is first selected.
type Window struct {
	app       fyne.App
	shell     *shell.Shell
	manual    *help.Manual
	watcher   *watch.Watcher
	documents *document.Store
	kinds     []Kind
	games     []*match.Game
	extras    []func(*Tab) View

	titles   *widgets.Tabs
	body     *fyne.Container
	problem  *widgets.Link
	tabs     []*Tab
	current  *Tab
	commands []shell.Command
	switches map[*fyne.MenuItem]func() bool
	// heldKey waits for the character that it types.
	heldKey *fyne.KeyEvent
}

// NewWindow builds the window, with the tab that was open last.
func NewWindow(config Config) *Window {
	native := config.App.NewWindow(about.Name)
	w := &Window{
		app: config.App, shell: shell.New(native, config.DataDir, config.Dispatch), watcher: watch.New(),
		kinds: config.Kinds, extras: config.Extras, tabs: make([]*Tab, len(config.Kinds)), body: container.NewStack(),
	}
	w.shell.Driver, _ = config.App.(shell.Driver)
	w.app.Lifecycle().SetOnStarted(w.shell.FirstShown)
	w.documents = document.NewStore(config.DataDir, w.watcher, w.shell.Do, w.shell.Alert)
	w.manual = help.New(w.shell)
	store := w.shell.Settings
	w.app.Settings().SetTheme(shell.Theme(store.Theme))
	w.applyInterpreters()
	var titles []string
	first := 0
	for i, kind := range w.kinds {
		w.games, titles = append(w.games, kind.Game), append(titles, kind.Game.Title)
		if kind.Game.ID == store.Tab {
			first = i
		}
	}
	w.titles = widgets.NewTabs(14, titles...)
	w.titles.Select(first)
	w.titles.OnSelected = w.showTab
	w.problem = widgets.NewLink(w.showProblemSource)
	w.problem.Font, w.problem.Align, w.shell.Message.Font = paint.Small, paint.Right, paint.Small
	w.showTab(first)

	size := fyne.NewSize(min(cmp.Or(store.Width, 1280), settings.MaxWindowSide), min(cmp.Or(store.Height, 720), settings.MaxWindowSide))
	tools := container.NewHBox(
		w.shell.Tips.Tool(theme.ContentAddIcon(), "New Bot  (Ctrl+N)", func() { w.current.newBot(anySlot) }),
		w.shell.Tips.Tool(theme.FolderOpenIcon(), "Open  (Ctrl+O)", w.askForFile),
		w.shell.Tips.Tool(theme.HelpIcon(), "Bot Reference and Rules  (F1)", w.showReference))
	page := container.NewBorder(container.NewBorder(nil, nil, nil, tools, w.titles),
		container.New(statusBar{w}, w.shell.Message, w.problem), nil, nil, w.body)
	native.SetContent(container.NewStack(container.New(layout.NewCustomPaddedLayout(0, 0, 4, 4), page), w.shell.Tips.Layer))
	native.Resize(size)
	native.SetMaster()
	native.Canvas().SetOnTypedKey(w.typedKey)
	native.Canvas().SetOnTypedRune(w.typedRune)
	w.shell.KeepRepainting()
	native.Canvas().AddShortcut(&fyne.ShortcutPaste{}, w.paste)
	native.SetOnDropped(func(_ fyne.Position, uris []fyne.URI) {
		paths := make([]string, len(uris))
		for i, uri := range uris {
			paths[i] = filepath.FromSlash(uri.Path())
		}
		w.Open(paths...)
	})
	return w
}

// Native returns Fyne's window.
func (w *Window) Native() fyne.Window { return w.shell.Window }

// Current returns the tab that is shown.
func (w *Window) Current() *Tab { return w.current }

// Close saves what is unsaved, and returns when all games, bots and workers have ended.
func (w *Window) Close() {
	w.shell.Stop()
	w.documents.Close()
	var closing sync.WaitGroup
	for _, tab := range w.tabs {
		if tab != nil {
			closing.Go(tab.close)
		}
	}
	closing.Wait()
	w.shell.Wait()
	process.StopIdle()
	w.watcher.Close()
	process.StopIdle()
}

func (w *Window) selectTab(game *match.Game) *Tab {
	w.titles.Select(slices.Index(w.games, game))
	return w.current
}

func (w *Window) showTab(index int) {
	if w.current != nil {
		w.current.setHidden(true)
		w.shell.Message.Set("", widgets.Muted)
	}
	if w.tabs[index] == nil {
		w.tabs[index] = newTab(w, w.kinds[index])
	}
	w.current = w.tabs[index]
	w.shell.Window.Canvas().Unfocus()
	w.body.Objects = []fyne.CanvasObject{w.current.object}
	w.body.Refresh()
	w.current.setHidden(false)
	w.shell.Settings.Tab = w.current.Game.ID
	w.shell.Settings.Changed()
	w.buildMenus()
	w.showProblem()
}

func (w *Window) fold(panel *settings.Panel) {
	panel.Folded = !panel.Folded
	w.shell.Settings.Changed()
	w.current.object.Refresh()
	w.current.syncPages()
	w.syncSwitches()
}

func (w *Window) showProblem() {
	if w.current == nil {
		return
	}
	line := ""
	if _, problem, found := w.current.firstProblem(); found {
		line = problem.Error()
	}
	w.problem.Set(line, widgets.Bad)
	w.problem.Active = line != ""
	if shell.SetShown(w.problem, line != "") && w.shell.Window.Content() != nil {
		w.shell.Window.Content().Refresh()
	}
}

func (w *Window) showProblemSource() {
	if slot, problem, found := w.current.firstProblem(); found {
		w.current.inspector.Reveal(slot, problem.Pos)
		w.current.inspector.Editor().Focus()
	}
}

// statusBar shares the bottom line between a message and a build error. As it
// is laid out whenever the window is, it also notes the window's size.
type statusBar struct{ window *Window }

func (b statusBar) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	message, problem := objects[0], objects[1]
	if problem.Visible() {
		size.Width /= 2
	}
	message.Resize(size)
	problem.Resize(size)
	problem.Move(fyne.NewPos(size.Width, 0))
	store := b.window.shell.Settings
	if whole := b.window.shell.Window.Canvas().Size(); whole.Width != store.Width || whole.Height != store.Height {
		store.Width, store.Height = whole.Width, whole.Height
		store.Changed()
	}
}

func (statusBar) MinSize(objects []fyne.CanvasObject) fyne.Size { return objects[0].MinSize() }
