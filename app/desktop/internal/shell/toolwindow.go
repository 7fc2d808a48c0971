package shell

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"botarcade/app/desktop/internal/settings"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// ToolWindow is a window beside the main one, such as the manual. Its Shell has
// dialogs, tooltips and a status line of its own, and ends with the app.
//
// Closing it only hides it, so it keeps its content and its work goes on.
type ToolWindow struct {
	*Shell
	// OnEscape may take Escape, which otherwise closes the window.
	OnEscape func() (taken bool)

	kind     string
	commands []Command
	open     bool
	wasShown bool
}

// NewToolWindow returns a hidden window. It has the size that one of its kind had
// last, or else the given size, but then no larger than the main window.
func (s *Shell) NewToolWindow(kind, title string, size fyne.Size) *ToolWindow {
	own := &Shell{
		Window: fyne.CurrentApp().NewWindow(title), Tips: widgets.NewTips(), Message: widgets.NewLabel("", widgets.Muted),
		Settings: s.Settings, DataDir: s.DataDir, Driver: s.Driver, dispatch: s.Do, ctx: s.ctx, cancel: s.cancel, crashes: s.crashes,
	}
	own.Message.Font = paint.Small
	s.Go(func(ctx context.Context) {
		<-ctx.Done()
		own.workers.Wait()
	})
	w := &ToolWindow{Shell: own, kind: kind}
	size = size.Min(s.Window.Canvas().Size())
	if last := s.Settings.Windows[kind]; last.Width > 0 && last.Height > 0 {
		size = fyne.NewSize(last.Width, last.Height).Min(fyne.NewSquareSize(settings.MaxWindowSide))
	}
	w.Window.Resize(size)
	w.Window.SetCloseIntercept(w.Hide)
	w.Window.Canvas().SetOnTypedKey(w.typedKey)
	w.AddCommands(Command{Key: fyne.KeyW, Modifier: Ctrl, Action: w.Hide}, Command{Key: fyne.KeyQ, Modifier: Ctrl, Action: s.quit})
	return w
}

// quit does what the main window's Quit does.
func (s *Shell) quit() {
	for _, menu := range s.Window.MainMenu().Items {
		for _, item := range menu.Items {
			if item.IsQuit {
				item.Action()
			}
		}
	}
}

// SetContent fills the window, above its status line.
func (w *ToolWindow) SetContent(content fyne.CanvasObject) {
	size := w.Window.Canvas().Size()
	page := container.New(layout.NewCustomPaddedLayout(4, 0, 4, 4), container.NewBorder(nil, w.Message, nil, nil, content))
	w.Window.SetContent(container.New(sizeKeeper{layout.NewStackLayout(), w}, page, w.Tips.Layer))
	w.Window.Resize(size)
}

// sizeKeeper stores the window's size, since Fyne tells only a layout of a resize.
type sizeKeeper struct {
	stack  fyne.Layout
	window *ToolWindow
}

func (k sizeKeeper) MinSize(objects []fyne.CanvasObject) fyne.Size { return k.stack.MinSize(objects) }

func (k sizeKeeper) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	k.stack.Layout(objects, size)
	w, store := k.window, k.window.Settings
	whole := settings.Size(w.Window.Canvas().Size())
	if !w.open || whole == store.Windows[w.kind] {
		return
	}
	if store.Windows == nil {
		store.Windows = map[string]settings.Size{}
	}
	store.Windows[w.kind] = whole
	store.Changed()
}

// AddCommands gives the window keys. It has no menus, since on a Mac they would replace the main window's.
func (w *ToolWindow) AddCommands(commands ...Command) {
	w.commands = append(w.commands, commands...)
	for _, command := range commands {
		if command.Modifier != 0 {
			w.Window.Canvas().AddShortcut(command.Shortcut(), func(fyne.Shortcut) { w.run(command) })
		}
	}
}

func (w *ToolWindow) run(command Command) {
	if !w.Modal() {
		w.Guard(command.Action)
	}
}

func (w *ToolWindow) typedKey(key *fyne.KeyEvent) {
	if w.DialogKey(key) || w.Modal() {
		return
	}
	for _, command := range w.commands {
		if command.Modifier == 0 && command.Key == key.Name {
			w.run(command)
			return
		}
	}
	if key.Name == fyne.KeyEscape && (w.OnEscape == nil || !w.OnEscape()) {
		w.Hide()
	}
}

// Show opens the window or brings it to the front. focus may be nil.
func (w *ToolWindow) Show(focus fyne.Focusable) {
	w.open = true
	w.Window.Show()
	if !w.wasShown {
		w.wasShown = true
		w.FirstShown()
	}
	w.Window.RequestFocus()
	if focus != nil && !w.Modal() {
		w.Window.Canvas().Focus(focus)
	}
}

// Hide closes the window until the next Show.
func (w *ToolWindow) Hide() {
	w.open = false
	w.Window.Canvas().Unfocus() // or an entry's cursor would go on blinking
	w.Window.Hide()
}

// IsOpen reports whether the window is shown.
func (w *ToolWindow) IsOpen() bool { return w.open }
