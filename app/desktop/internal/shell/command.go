package shell

import (
	"runtime"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"botarcade/widgets"
)

// Ctrl is Command on a Mac and Control elsewhere.
const Ctrl = fyne.KeyModifierShortcutDefault

// The menus that a command can go in.
const (
	FileMenu  = "File"
	EditMenu  = "Edit"
	GameMenu  = "Game"
	BotMenu   = "Bot"
	DebugMenu = "Debug"
	ViewMenu  = "View"
	HelpMenu  = "Help"
)

// Command is a menu item and its key.
type Command struct {
	Menu  string
	Label string
	// Key may be empty. Without a Modifier it works unless a text field has the focus.
	Key      fyne.KeyName
	Modifier fyne.KeyModifier
	Action   func()
	// Checked, if not nil, makes the item a switch.
	Checked func() bool
	// Separated puts a line above the item.
	Separated bool
}

// Shortcut returns the command's key as a menu shows it, or nil.
func (c Command) Shortcut() fyne.Shortcut {
	switch {
	case c.Key == "":
		return nil
	case c.Key == fyne.KeyZ && c.Modifier == Ctrl:
		return &fyne.ShortcutUndo{} // which is how Ctrl+Z arrives
	case c.Modifier == 0 && runtime.GOOS == "darwin":
		return nil // the native menu would take the key from text fields
	}
	return &desktop.CustomShortcut{KeyName: c.Key, Modifier: c.Modifier}
}

// Keys names the command's key, such as "Ctrl+Shift+R".
func (c Command) Keys() string {
	var parts []string
	if c.Modifier&Ctrl != 0 {
		parts = append(parts, map[bool]string{false: "Ctrl", true: "Cmd"}[runtime.GOOS == "darwin"])
	}
	if c.Modifier&fyne.KeyModifierShift != 0 {
		parts = append(parts, "Shift")
	}
	return strings.Join(append(parts, string(c.Key)), "+")
}

// Tip is the command's name and key, for a tooltip.
func (c Command) Tip() string {
	if c.Key == "" {
		return c.Label
	}
	return c.Label + "  (" + c.Keys() + ")"
}

// ZoomCommands returns Zoom Out, Zoom In and Fit for a board.
func ZoomCommands(board widgets.Zoomer) []Command {
	return []Command{
		{Menu: ViewMenu, Label: "Zoom Out", Key: fyne.KeyMinus, Action: board.ZoomOut},
		{Menu: ViewMenu, Label: "Zoom In", Key: fyne.KeyEqual, Action: board.ZoomIn},
		{Menu: ViewMenu, Label: "Fit the Board", Key: fyne.Key0, Action: board.Fit},
	}
}
