package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Button is a button that, while it has the focus, takes Enter and leaves other keys to the window.
type Button struct{ widget.Button }

// NewButton returns a button with a text.
func NewButton(text string, tapped func()) *Button {
	b := &Button{}
	b.Text, b.OnTapped = text, tapped
	b.ExtendBaseWidget(b)
	return b
}

// FocusGained implements fyne.Focusable.
func (b *Button) FocusGained() {
	b.Button.FocusGained()
	revealFocus()
}

// TypedKey implements fyne.Focusable.
func (b *Button) TypedKey(key *fyne.KeyEvent) {
	if activates(key) {
		b.Tapped(nil)
	} else {
		PassKey(b, key)
	}
}

// TypedRune implements fyne.Focusable.
func (b *Button) TypedRune(character rune) { passRune(b, character) }
