package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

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

// FocusGained implements fyne.Focusable.
func (c *Check) FocusGained() {
	c.Check.FocusGained()
	revealFocus()
}

// TypedKey implements fyne.Focusable.
func (c *Check) TypedKey(key *fyne.KeyEvent) {
	if key.Name != fyne.KeySpace {
		PassKey(c, key)
	}
}

// TypedRune implements fyne.Focusable.
func (c *Check) TypedRune(character rune) {
	c.Check.TypedRune(character)
	passRune(c, character)
}
