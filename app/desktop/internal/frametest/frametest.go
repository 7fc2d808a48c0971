// Package frametest runs the real window without a display. The test's own
// goroutine is the UI goroutine: queued work runs only inside Until.
package frametest

import (
	"image"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/editloop"
	"botarcade/app/session"
	"botarcade/widgets"
)

// patience is long, since it is only ever used up by a failing test.
const patience = 60 * time.Second

// App is a window under test.
type App struct {
	*frame.Window
	DataDir string
	// Close ends the app. It is also called when the test ends.
	Close func()

	t testing.TB
	// front is the window that keys go to and controls are found in.
	front fyne.Window
	queue *editloop.Queue
}

// Open starts the window with some games and a new data folder.
func Open(t testing.TB, kinds ...frame.Kind) *App {
	return Start(t, frame.Config{Kinds: kinds})
}

// Start starts the window and waits for its first frame. It supplies the
// config's App and Dispatch, and a DataDir if there is none.
func Start(t testing.TB, config frame.Config) *App {
	t.Helper()
	if config.DataDir == "" {
		config.DataDir = t.TempDir()
	}
	a := &App{t: t, DataDir: config.DataDir, queue: editloop.NewQueue()}
	config.App, config.Dispatch = test.NewApp(), a.queue.Dispatch
	a.Window = frame.NewWindow(config)
	a.front = a.Native()
	a.Close = sync.OnceFunc(func() {
		a.Window.Close()
		a.Native().Close()
	})
	t.Cleanup(a.Close)
	a.UntilFrame("the first frame", func(*session.Frame) bool { return true })
	return a
}

// Until runs the UI's queued work until a condition holds.
func (a *App) Until(what string, holds func() bool) {
	a.t.Helper()
	for deadline := time.Now().Add(patience); ; {
		a.queue.Flush()
		if holds() {
			return
		}
		if time.Now().After(deadline) {
			a.t.Fatalf("gave up waiting for %s; the status bar says %q", what, a.Message())
		}
		select {
		case <-a.queue.Ready():
		case <-time.After(5 * time.Millisecond):
		}
	}
}

// UntilFrame waits until the current tab shows a frame that satisfies a condition.
func (a *App) UntilFrame(what string, holds func(*session.Frame) bool) *session.Frame {
	a.t.Helper()
	a.Until(what, func() bool { return a.Current().Shown() != nil && holds(a.Current().Shown()) })
	return a.Current().Shown()
}

// Message returns the status bar's line.
func (a *App) Message() string { return a.Current().Shell.Message.Text() }

// Key presses a key: on the focused control, or else on the window.
func (a *App) Key(name fyne.KeyName) {
	key, canvas := &fyne.KeyEvent{Name: name}, a.front.Canvas()
	if focused := canvas.Focused(); focused != nil {
		focused.TypedKey(key)
	} else {
		canvas.OnTypedKey()(key)
	}
}

// Menu picks an item of the main menu.
func (a *App) Menu(label string) {
	a.t.Helper()
	for _, menu := range a.Native().MainMenu().Items {
		for _, item := range menu.Items {
			if item.Label == label {
				item.Action()
				return
			}
		}
	}
	a.t.Fatalf("there is no menu item %q", label)
}

// Pick chooses among a menu's items.
func (a *App) Pick(items []*fyne.MenuItem, label string) {
	a.t.Helper()
	var labels []string
	for _, item := range items {
		labels = append(labels, item.Label)
		if item.Label == label {
			item.Action()
			return
		}
	}
	a.t.Fatalf("there is no %q among %q", label, labels)
}

// Press taps the button with a text.
func (a *App) Press(text string) {
	a.t.Helper()
	test.Tap(Find(a, func(object fyne.CanvasObject) bool {
		plain, isPlain := object.(*widget.Button)
		ours, isOurs := object.(*widgets.Button)
		return isPlain && plain.Text == text || isOurs && ours.Text == text
	}).(fyne.Tappable))
}

// Answer types into the open dialog's entry, and presses Enter.
func (a *App) Answer(text string) {
	a.t.Helper()
	entry := Find[*shell.Entry](a, nil)
	entry.SetText(text)
	entry.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
}

// UntilText waits until a label or link in view has a text that satisfies a condition.
func (a *App) UntilText(what string, holds func(string) bool) {
	a.t.Helper()
	a.Until(what, func() bool {
		return len(All(a, func(l *widgets.Label) bool { return holds(l.Text()) }))+
			len(All(a, func(l *widgets.Link) bool { return holds(l.Text()) })) > 0
	})
}

// Capture paints the window.
func (a *App) Capture() image.Image { return a.front.Canvas().Capture() }

// WriteFile writes a file in a folder of the test's own, and returns its path.
func (a *App) WriteFile(name, content string) string {
	a.t.Helper()
	path := filepath.Join(a.t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		a.t.Fatal(err)
	}
	return path
}

// Find waits for the first visible object of a type that suits, which may be nil. Dialogs come first.
func Find[T fyne.CanvasObject](a *App, suits func(T) bool) T {
	a.t.Helper()
	var found []T
	a.Until("a control to appear", func() bool {
		found = All(a, suits)
		return len(found) > 0
	})
	return found[0]
}

// All returns the visible objects of a type that suit.
func All[T fyne.CanvasObject](a *App, suits func(T) bool) []T {
	var found []T
	var walk func(fyne.CanvasObject)
	walk = func(object fyne.CanvasObject) {
		if object == nil || !object.Visible() {
			return
		}
		if typed, ok := object.(T); ok && (suits == nil || suits(typed)) {
			found = append(found, typed)
		}
		var children []fyne.CanvasObject
		switch object := object.(type) {
		case *fyne.Container:
			children = object.Objects
		case fyne.Widget:
			children = test.WidgetRenderer(object).Objects()
		}
		for _, child := range children {
			walk(child)
		}
	}
	walk(a.front.Canvas().Overlays().Top())
	walk(a.front.Content())
	return found
}
