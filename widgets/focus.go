package widgets

import (
	"fyne.io/fyne/v2"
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

func activates(key *fyne.KeyEvent) bool {
	return key.Name == fyne.KeySpace || key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter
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
}

// FocusLost implements fyne.Focusable.
func (c *control) FocusLost() {
	c.focused = false
	c.Refresh()
}

// TypedRune implements fyne.Focusable.
func (c *control) TypedRune(rune) {}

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

// Check is a check box that keeps the focus only when the keyboard gave it.
type Check struct{ widget.Check }

// NewCheck returns a check box.
func NewCheck(label string, checked bool, changed func(bool)) *Check {
	c := &Check{}
	c.Text, c.Checked, c.OnChanged = label, checked, changed
	c.ExtendBaseWidget(c)
	return c
}

// Tapped implements fyne.Tappable.
func (c *Check) Tapped(*fyne.PointEvent) {
	DropFocus(c)
	if !c.Disabled() {
		c.SetChecked(!c.Checked)
	}
}

// TypedKey implements fyne.Focusable.
func (c *Check) TypedKey(key *fyne.KeyEvent) {
	if key.Name != fyne.KeySpace {
		PassKey(c, key)
	}
}

// Field is a one-line entry that commits on Enter or when it loses the focus,
// and gives up on Escape.
type Field struct {
	widget.Entry
	commit    func(string) error
	committed string
}

// NewField returns a field. When commit refuses a text, the last good one comes back.
func NewField(text string, commit func(string) error) *Field {
	f := &Field{commit: commit, committed: text}
	f.Text, f.Wrapping = text, fyne.TextWrap(fyne.TextTruncateClip)
	f.ExtendBaseWidget(f)
	return f
}

// SetValue shows a text without committing it.
func (f *Field) SetValue(text string) {
	f.committed = text
	f.SetText(text)
}

// TypedKey implements fyne.Focusable.
func (f *Field) TypedKey(key *fyne.KeyEvent) {
	switch key.Name {
	case fyne.KeyEscape:
		f.SetText(f.committed)
		DropFocus(f)
	case fyne.KeyReturn, fyne.KeyEnter:
		f.submit()
		DropFocus(f)
	default:
		f.Entry.TypedKey(key)
	}
}

// FocusLost implements fyne.Focusable.
func (f *Field) FocusLost() {
	f.Entry.FocusLost()
	if f.Text != f.committed {
		f.submit()
	}
}

func (f *Field) submit() {
	previous := f.committed
	f.committed = f.Text
	if f.commit(f.Text) != nil {
		f.SetValue(previous)
	}
}
