package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"botarcade/widgets/paint"
)

func canvasOf(object fyne.CanvasObject) fyne.Canvas {
	return fyne.CurrentApp().Driver().CanvasForObject(object)
}

// DropFocus gives the keys back to the window that shows an object.
func DropFocus(object fyne.CanvasObject) {
	if c := canvasOf(object); c != nil {
		c.Unfocus()
	}
}

// PassKey hands a key that a focused object has no use for to its window.
func PassKey(object fyne.CanvasObject, key *fyne.KeyEvent) {
	if c := canvasOf(object); c != nil && c.OnTypedKey() != nil {
		c.OnTypedKey()(key)
	}
}

// IsFunctionKey reports whether a key is F1 or the like, which text leaves to the window.
func IsFunctionKey(name fyne.KeyName) bool { return len(name) > 1 && name[0] == 'F' }

// PassShortcut hands a shortcut such as Ctrl+W from a focused entry to its window.
// Copy, paste and the other standard shortcuts stay with the entry.
func PassShortcut(object fyne.CanvasObject, shortcut fyne.Shortcut) {
	_, isCustom := shortcut.(*desktop.CustomShortcut)
	if window, ok := canvasOf(object).(fyne.Shortcutable); ok && isCustom {
		window.TypedShortcut(shortcut)
	}
}

// passRune hands a typed character to the window, which needs it to tell keys apart on other layouts.
func passRune(object fyne.CanvasObject, character rune) {
	if c := canvasOf(object); c != nil && c.OnTypedRune() != nil {
		c.OnTypedRune()(character)
	}
}

func activates(key *fyne.KeyEvent) bool {
	return key.Name == fyne.KeySpace || key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter
}

// revealFocus scrolls to the control that the keyboard has reached, which Fyne leaves out of sight.
func revealFocus() {
	driver := fyne.CurrentApp().Driver()
	for _, window := range driver.AllWindows() {
		focused, _ := window.Canvas().Focused().(fyne.CanvasObject)
		scroll, _ := scrollAround(window.Content(), focused)
		if scroll == nil {
			continue
		}
		top := driver.AbsolutePositionForObject(focused).Y - driver.AbsolutePositionForObject(scroll).Y
		if by := min(top, 0) + max(top+focused.Size().Height-scroll.Size().Height, 0); by != 0 {
			scroll.ScrollToOffset(scroll.Offset.AddXY(0, by))
		}
	}
}

func scrollAround(root, target fyne.CanvasObject) (around *container.Scroll, found bool) {
	switch root := root.(type) {
	case *fyne.Container:
		for _, child := range root.Objects {
			around, found = scrollAround(child, target)
			if found {
				return around, true
			}
		}
	case *container.Scroll:
		_, found = scrollAround(root.Content, target)
		if found {
			return root, true
		}
	}
	return nil, target != nil && root == target
}

// control is the hover and focus state of a painted control.
type control struct {
	widget.BaseWidget
	focused, hovered bool
	pointer          fyne.Position
}

// FocusGained implements fyne.Focusable.
func (c *control) FocusGained() {
	c.focused = true
	c.Refresh()
	revealFocus()
}

// FocusLost implements fyne.Focusable.
func (c *control) FocusLost() {
	c.focused = false
	c.Refresh()
}

// TypedRune implements fyne.Focusable.
func (c *control) TypedRune(character rune) {
	// The canvas knows the control that embeds this one, which is whatever has the focus.
	for _, window := range fyne.CurrentApp().Driver().AllWindows() {
		if focused, ok := window.Canvas().Focused().(interface{ base() *control }); ok && focused.base() == c {
			passRune(window.Content(), character)
		}
	}
}

func (c *control) base() *control { return c }

// MouseIn implements desktop.Hoverable.
func (c *control) MouseIn(event *desktop.MouseEvent) { c.MouseMoved(event) }

// MouseMoved implements desktop.Hoverable.
func (c *control) MouseMoved(event *desktop.MouseEvent) {
	c.hovered, c.pointer = true, event.Position
	c.Refresh()
}

// MouseOut implements desktop.Hoverable.
func (c *control) MouseOut() {
	c.hovered = false
	c.Refresh()
}

func (c *control) drawFocus(on *paint.Canvas) {
	if c.focused {
		on.Outline(on.Bounds(), 5, 1.5, on.Accent)
	}
}
