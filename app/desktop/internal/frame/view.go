// Package frame is the window and the tab that all games share: seats, setup,
// hot reload, transport, timeline, inspector, charts, log and replays. A game
// adds a View.
//
// Unless a method says otherwise, it is called on the UI goroutine.
package frame

import (
	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/editloop"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/widgets/paint"
)

// Kind is a game with its looks.
type Kind struct {
	Game *match.Game
	// Players is nil for paint.DefaultPlayers.
	Players paint.Players
	// NewView is called when the tab is first opened, before its slots are filled.
	NewView func(*Tab) View
}

// View is what a game, or a feature common to all games, adds to a tab. Every field may be nil.
type View struct {
	// Board fills the middle of the tab.
	Board fyne.CanvasObject
	// Panel goes in the left column, under the seats. It must fit in 200 units.
	Panel fyne.CanvasObject
	// Page is a further page of the right panel, which is selected at first.
	Page      fyne.CanvasObject
	PageTitle string
	// OpensOnCharts selects the Charts page in a game without a Page, until the person picks a page or seats a file.
	OpensOnCharts bool
	// Commands go in the menus while the tab is shown.
	Commands []shell.Command

	// Show gets each new frame while the tab is shown.
	Show func(*session.Frame)
	// TypedKey gets a key before the frame does, and reports whether it took it.
	TypedKey func(*fyne.KeyEvent) bool
	// Undo may take Ctrl+Z from the game, and reports whether it did.
	Undo func() bool
	// Paste gets the clipboard's text on Ctrl+V.
	Paste func(text string)
	// OpenFile may take a file that was dropped or opened, before it fills the slot.
	OpenFile func(slot int, path string) bool
	// SlotItems adds to a slot's menu.
	SlotItems func(slot int) []*fyne.MenuItem
	// Loaded is told of each good part that a slot gets. previous is nil unless a save replaced it.
	Loaded func(slot int, ref string, previous, part match.Part)
	// LastGood returns the newest kept version of a file, to play while the file does not build. It runs in the background.
	LastGood func(path string) (match.Source, bool)
	// Choose may take a choice from a slot's menu, before it fills the slot.
	Choose func(slot int, ref string) bool
	// BeforeRestart may delay or prevent a restart, by when and whether it proceeds.
	BeforeRestart func(editloop.Restart)
	// Status replaces the line under the board, unless it returns "".
	Status func() string
	// SetHidden tells whether the tab is out of sight, when it must use no CPU.
	SetHidden func(hidden bool)
	// Close is called as the app ends, and may block. Shell.Do no longer runs anything.
	Close func()
}
