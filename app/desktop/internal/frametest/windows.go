package frametest

import (
	"slices"

	"fyne.io/fyne/v2"
)

// TurnTo makes the window with a title the one that keys go to and controls are found in.
func (a *App) TurnTo(title string) {
	a.t.Helper()
	windows := fyne.CurrentApp().Driver().AllWindows()
	at := slices.IndexFunc(windows, func(w fyne.Window) bool { return w.Title() == title })
	if at < 0 {
		a.t.Fatalf("there is no window %q", title)
	}
	a.front = windows[at]
	// The test driver takes every object to be in the last window of this list.
	last := len(windows) - 1
	windows[at], windows[last] = windows[last], windows[at]
}

// TurnToMain undoes TurnTo.
func (a *App) TurnToMain() { a.TurnTo(a.Native().Title()) }

// Shortcut presses a shortcut that is in no menu: on the focused control if it takes any, or else on the window.
func (a *App) Shortcut(shortcut fyne.Shortcut) {
	target, takesShortcuts := a.front.Canvas().Focused().(fyne.Shortcutable)
	if !takesShortcuts {
		target = a.front.Canvas().(fyne.Shortcutable)
	}
	target.TypedShortcut(shortcut)
}
