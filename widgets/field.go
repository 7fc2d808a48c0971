package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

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

// FocusGained implements fyne.Focusable.
func (f *Field) FocusGained() {
	f.Entry.FocusGained()
	revealFocus()
}

// TypedKey implements fyne.Focusable.
func (f *Field) TypedKey(key *fyne.KeyEvent) {
	switch name := key.Name; {
	case IsFunctionKey(name):
		PassKey(f, key)
	case name == fyne.KeyEscape:
		f.SetText(f.committed)
		DropFocus(f)
	case name == fyne.KeyReturn, name == fyne.KeyEnter:
		f.submit()
		DropFocus(f)
	default:
		f.Entry.TypedKey(key)
	}
}

// TypedShortcut implements fyne.Shortcutable.
func (f *Field) TypedShortcut(shortcut fyne.Shortcut) {
	f.Entry.TypedShortcut(shortcut)
	PassShortcut(f, shortcut)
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
