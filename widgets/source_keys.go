package widgets

import (
	"runtime"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"botarcade/widgets/internal/editing"
	"botarcade/widgets/textbuf"
)

// AcceptsTab implements fyne.Tabbable. Escape leaves the editor.
func (s *Source) AcceptsTab() bool { return s.editable }

// FocusLost implements fyne.Focusable.
func (s *Source) FocusLost() {
	s.shift, s.completion = false, completionList{}
	s.Rows.FocusLost()
}

// KeyDown implements desktop.Keyable.
func (s *Source) KeyDown(key *fyne.KeyEvent) { s.shift = s.shift || isShift(key) }

// KeyUp implements desktop.Keyable.
func (s *Source) KeyUp(key *fyne.KeyEvent) { s.shift = s.shift && !isShift(key) }

func isShift(key *fyne.KeyEvent) bool {
	return key.Name == desktop.KeyShiftLeft || key.Name == desktop.KeyShiftRight
}

// held asks the driver whether a modifier is down, and returns guess if it cannot tell.
func held(modifier fyne.KeyModifier, guess bool) bool {
	if driver, ok := fyne.CurrentApp().Driver().(desktop.Driver); ok {
		return driver.CurrentKeyModifiers()&modifier != 0
	}
	return guess
}

// shiftHeld does not rely on KeyDown, since Shift may have gone down before the focus came.
func (s *Source) shiftHeld() bool { return held(fyne.KeyModifierShift, s.shift) }

// TakesShortcut reports whether a menu's shortcut is meant for the text. That is
// undo, if the text can be edited and the item was not picked with the mouse.
func (s *Source) TakesShortcut(shortcut fyne.Shortcut) bool {
	_, undo := shortcut.(*fyne.ShortcutUndo)
	return undo && s.editable && held(fyne.KeyModifierShortcutDefault, true)
}

// edit runs a command that changes the text, if the text may be changed.
func (s *Source) edit(command func(*editing.Editor)) {
	if s.editable {
		command(s.editor)
		s.cursorMoved()
	} else if s.OnReadOnly != nil && s.count > 0 {
		s.OnReadOnly()
	}
}

func (s *Source) moveTo(p textbuf.Pos, extend bool) {
	s.editor.MoveTo(p, extend)
	s.completion = completionList{}
	s.cursorMoved()
}

// TypedRune implements fyne.Focusable. All text comes this way, so it is right in any keyboard layout.
func (s *Source) TypedRune(char rune) {
	if char < ' ' || char == ' ' && !s.editable {
		return
	}
	asked := s.completion.asked
	s.edit(func(e *editing.Editor) { e.TypeRune(char) })
	s.offer(asked && !s.editor.NameAt(s.editor.Cursor()).Empty())
}

// TypedKey implements fyne.Focusable. Of the keys that it has no use for, only
// function keys go on to the window, so that typing never plays the game.
func (s *Source) TypedKey(key *fyne.KeyEvent) {
	if s.OnKey != nil && s.OnKey(key) || s.completionKey(key.Name) || s.movementKey(key.Name) {
		return
	}
	switch name := key.Name; {
	case name == desktop.KeyMenu, name == fyne.KeyF10 && s.shiftHeld():
		cursor := s.editor.Cursor()
		box := s.boxOf(cursor.Line, cursor.Byte, cursor.Byte)
		s.showMenu(fyne.NewPos(box.X, box.Y+box.H))
	case name == fyne.KeyEscape && !s.inDialog():
		DropFocus(s)
	case name == fyne.KeyEscape, IsFunctionKey(name), !s.editable && (name == fyne.KeySpace || s.inDialog()):
		PassKey(s, key)
	case name == fyne.KeyReturn, name == fyne.KeyEnter:
		s.edit((*editing.Editor).BreakLine)
	case name == fyne.KeyBackspace:
		offering, asked := s.completion.shown(), s.completion.asked
		s.edit((*editing.Editor).Backspace)
		if offering {
			s.offer(asked)
		}
	case name == fyne.KeyDelete:
		s.edit(func(e *editing.Editor) { e.Erase(e.After(e.Cursor())) })
	case name == fyne.KeyTab && s.shiftHeld():
		s.Outdent()
	case name == fyne.KeyTab:
		s.edit((*editing.Editor).Tab)
	}
}

func (s *Source) inDialog() bool {
	c := canvasOf(s)
	return c != nil && c.Overlays().Top() != nil
}

func (s *Source) movementKey(name fyne.KeyName) (taken bool) {
	e, extend := s.editor, s.shiftHeld()
	from, to := e.Selection().Range()
	_, page := s.InView()
	page = max(1, page-1)
	lines := map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -page, fyne.KeyPageDown: page}[name]
	switch {
	case lines != 0:
		if name == fyne.KeyPageUp || name == fyne.KeyPageDown {
			s.top += float64(lines) * s.pitch()
		}
		e.MoveLines(lines, extend)
		s.completion = completionList{}
		s.cursorMoved()
	case name == fyne.KeyLeft && from != to && !extend:
		s.moveTo(from, false)
	case name == fyne.KeyRight && from != to && !extend:
		s.moveTo(to, false)
	case name == fyne.KeyLeft:
		s.moveTo(e.Before(e.Cursor()), extend)
	case name == fyne.KeyRight:
		s.moveTo(e.After(e.Cursor()), extend)
	case name == fyne.KeyHome:
		s.moveTo(e.Home(), extend)
	case name == fyne.KeyEnd:
		s.moveTo(e.LineEnd(e.Cursor().Line), extend)
	default:
		return false
	}
	return true
}

// TypedShortcut implements fyne.Shortcutable.
func (s *Source) TypedShortcut(shortcut fyne.Shortcut) {
	switch shortcut := shortcut.(type) {
	case *fyne.ShortcutUndo:
		s.edit(func(e *editing.Editor) { e.Undo() })
	case *fyne.ShortcutRedo:
		s.edit(func(e *editing.Editor) { e.Redo() })
	case *fyne.ShortcutCopy:
		s.copy()
	case *fyne.ShortcutCut:
		s.edit(func(e *editing.Editor) { e.Replace(s.copy(), "") })
	case *fyne.ShortcutPaste:
		s.edit(s.paste)
	case *fyne.ShortcutSelectAll:
		s.editor.Select(textbuf.Selection{Cursor: s.editor.End()})
		s.Refresh()
		s.notifyCursor()
	case *desktop.CustomShortcut:
		s.typedChord(shortcut.KeyName, shortcut.Modifier&^fyne.KeyModifierShift, shortcut.Modifier&fyne.KeyModifierShift != 0)
	}
}

// typedChord ignores Ctrl+Alt, which is how Windows reports AltGr.
func (s *Source) typedChord(name fyne.KeyName, modifier fyne.KeyModifier, shift bool) {
	e, mac := s.editor, runtime.GOOS == "darwin"
	ctrl := modifier == fyne.KeyModifierShortcutDefault
	byWord := mac && modifier == fyne.KeyModifierAlt || !mac && ctrl
	switch {
	case byWord && name == fyne.KeyLeft:
		s.moveTo(e.WordBefore(e.Cursor()), shift)
	case byWord && name == fyne.KeyRight:
		s.moveTo(e.WordAfter(e.Cursor()), shift)
	case byWord && name == fyne.KeyBackspace:
		s.edit(func(e *editing.Editor) { e.Erase(e.WordBefore(e.Cursor())) })
	case byWord && name == fyne.KeyDelete:
		s.edit(func(e *editing.Editor) { e.Erase(e.WordAfter(e.Cursor())) })
	case modifier == fyne.KeyModifierControl && name == fyne.KeySpace:
		s.Complete()
	case !ctrl:
	case name == fyne.KeyLeft:
		s.moveTo(e.Home(), shift)
	case name == fyne.KeyRight:
		s.moveTo(e.LineEnd(e.Cursor().Line), shift)
	case name == fyne.KeyHome, mac && name == fyne.KeyUp:
		s.moveTo(textbuf.Pos{}, shift)
	case name == fyne.KeyEnd, mac && name == fyne.KeyDown:
		s.moveTo(e.End(), shift)
	case name == fyne.KeyZ && shift:
		s.TypedShortcut(&fyne.ShortcutRedo{})
	case name == fyne.KeySlash, name == fyne.Key7 && shift: // where German and Nordic keyboards have the slash
		s.ToggleComment()
	}
}

// copy copies the selection or else the cursor's line, and returns that range.
func (s *Source) copy() textbuf.Selection {
	copied := s.editor.Selection()
	if copied.Empty() {
		copied = s.editor.LineAt(copied.Cursor)
	}
	text := s.editor.Slice(copied.Range())
	s.copiedLine = ""
	if s.editor.Selection().Empty() {
		text = strings.TrimSuffix(text, "\n") + "\n"
		s.copiedLine = text
	}
	fyne.CurrentApp().Clipboard().SetContent(text)
	return copied
}

// paste puts a line that was copied whole above the cursor's line.
func (s *Source) paste(e *editing.Editor) {
	switch text, cursor := fyne.CurrentApp().Clipboard().Content(), e.Cursor(); {
	case text == "":
	case text == s.copiedLine && e.Selection().Empty():
		e.ReplaceAndSelect(textbuf.At(textbuf.Pos{Line: cursor.Line}), text, textbuf.At(textbuf.Pos{Line: cursor.Line + 1, Byte: cursor.Byte}))
	default:
		e.Paste(text)
	}
}

// Indent moves the selected lines one level in.
func (s *Source) Indent() { s.edit((*editing.Editor).Indent) }

// Outdent moves the selected lines one level out.
func (s *Source) Outdent() { s.edit((*editing.Editor).Outdent) }

// ToggleComment comments the selected lines out, or back in.
func (s *Source) ToggleComment() { s.edit((*editing.Editor).ToggleComment) }

// GoToBracket moves to the partner of the bracket beside the cursor.
func (s *Source) GoToBracket() {
	if _, partner, found := s.editor.Brackets(); found {
		s.SetSelection(textbuf.At(s.editor.After(partner)))
	}
}
