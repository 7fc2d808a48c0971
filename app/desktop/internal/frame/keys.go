package frame

import (
	"runtime"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
)

// signs are the keys that are known by the character that they type, with whatever modifiers the layout needs for it.
const signs = "[],.-=+"

// keyAliases lets the arrows step the game when the board has no use for them.
var keyAliases = map[fyne.KeyName]fyne.KeyName{fyne.KeyLeft: fyne.KeyComma, fyne.KeyRight: fyne.KeyPeriod, fyne.KeyPlus: fyne.KeyEqual}

// typedKey holds a printing key back until its character is known: on a German
// keyboard, the key called 8 also types "[", and the one called 0 types "=".
func (w *Window) typedKey(key *fyne.KeyEvent) {
	w.releaseHeldKey()
	printing := len(key.Name) == 1 && key.Physical.ScanCode != 0 || key.Name == fyne.KeyUnknown
	if !printing {
		w.runKey(key)
		return
	}
	w.heldKey = key
	w.shell.Do(w.releaseHeldKey) // the character, if there is one, comes first
}

func (w *Window) releaseHeldKey() {
	if key := w.heldKey; key != nil {
		w.heldKey = nil
		w.runKey(key)
	}
}

func (w *Window) typedRune(character rune) {
	key := w.heldKey
	w.heldKey = nil
	switch {
	case strings.ContainsRune(signs, character):
		w.runKey(&fyne.KeyEvent{Name: fyne.KeyName(character)})
	case key == nil:
	case unicode.IsLetter(character) && !unicode.Is(unicode.Latin, character):
		w.runKey(&fyne.KeyEvent{Name: usKeyAt(runtime.GOOS, key.Physical.ScanCode), Physical: key.Physical})
	default:
		w.runKey(key)
	}
}

// usKeyAt names the key that a US keyboard has in the same place, for layouts without Latin letters.
func usKeyAt(system string, scanCode int) fyne.KeyName {
	const (
		pcKeys  = "                QWERTYUIOP[]  ASDFGHJKL;'   ZXCVBNM,./"
		macKeys = "ASDFHGZXCV BQWERYT123465=97-80]OU[IP LJ'K; ,/NM."
		// x11Offset is how far X11's key codes lie above a PC's scan codes.
		x11Offset = 8
	)
	keys := pcKeys
	if system == "darwin" {
		keys = macKeys
	} else if system != "windows" {
		scanCode -= x11Offset
	}
	if scanCode < 0 || scanCode >= len(keys) || keys[scanCode] == ' ' {
		return fyne.KeyUnknown
	}
	return fyne.KeyName(keys[scanCode : scanCode+1])
}

// runKey gives a key to the dialog, the game's view or the commands without a modifier, which Fyne's menus only show.
func (w *Window) runKey(key *fyne.KeyEvent) {
	w.shell.Guard(func() {
		if key.Name == fyne.KeyUnknown || w.shell.DialogKey(key) || w.shell.Modal() {
			return
		}
		for _, view := range w.current.views {
			if view.TypedKey != nil && view.TypedKey(key) {
				return
			}
		}
		name := key.Name
		if alias, found := keyAliases[name]; found {
			name = alias
		}
		for _, command := range w.commands {
			if command.Modifier == 0 && command.Key == name {
				w.run(command)
				return
			}
		}
		if name == fyne.KeyEscape {
			w.shell.Window.Canvas().Unfocus()
		}
	})
}

// ShortcutTaker is a control that, while it has the focus, gets some shortcuts in place of the menus.
type ShortcutTaker interface {
	fyne.Shortcutable
	TakesShortcut(fyne.Shortcut) bool
}

// passToFocus gives a shortcut to the focused control if that has a use for it, and reports whether it did.
func (w *Window) passToFocus(shortcut fyne.Shortcut) bool {
	focused, hasShortcuts := w.shell.Window.Canvas().Focused().(fyne.Shortcutable)
	if !hasShortcuts || shortcut == nil {
		return false
	}
	_, takes := shortcut.(*fyne.ShortcutUndo)
	if taker, chooses := focused.(ShortcutTaker); chooses {
		takes = taker.TakesShortcut(shortcut)
	}
	if takes {
		focused.TypedShortcut(shortcut)
	}
	return takes
}

func (w *Window) paste(fyne.Shortcut) {
	if paste := w.current.views[0].Paste; paste != nil && !w.shell.Modal() {
		paste(w.app.Clipboard().Content())
	}
}
