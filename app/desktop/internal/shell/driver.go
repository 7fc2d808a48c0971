package shell

import "fyne.io/fyne/v2"

// Driver does what Fyne has no API for. The real app is one, and the test driver's is not.
type Driver interface {
	// WorkArea returns the usable part of the screen, in pixels.
	WorkArea() (width, height int)
	// InterceptInput passes each event of a window that has been shown to a function, which may deliver it.
	InterceptInput(window fyne.Window, key, mouse func(deliver func()), character func(char rune, deliver func()))
}

// titleBarHeight is room for the window manager's decorations, in pixels.
const titleBarHeight = 40

// FirstShown is called once, when the window has appeared.
func (s *Shell) FirstShown() {
	if s.Driver != nil {
		s.fitToScreen()
		s.guardInput()
	}
}

// fitToScreen shrinks a window that opens larger than the screen, as it does at a
// large scale, or when its size was remembered from a larger screen.
func (s *Shell) fitToScreen() {
	width, height := s.Driver.WorkArea()
	size, scale := s.Window.Canvas().Size(), s.Window.Canvas().Scale()
	room := fyne.NewSize(float32(width)/scale, float32(height)/scale)
	if width > 0 && (size.Width > room.Width || size.Height > room.Height) {
		s.Window.Resize(size.Min(room.SubtractWidthHeight(0, titleBarHeight/scale)))
		s.Window.CenterOnScreen()
	}
}

// guardInput catches a panic in any widget's handler. It also drops the space of
// a key press that moved the focus, as pressing a dialog's button does: Fyne would
// type it into whatever has the focus next, in place of the text selected there.
func (s *Shell) guardInput() {
	canvas, focusMoved := s.Window.Canvas(), false
	key := func(deliver func()) {
		before := canvas.Focused()
		s.Guard(deliver)
		focusMoved = canvas.Focused() != before
	}
	character := func(char rune, deliver func()) {
		if char != ' ' || !focusMoved {
			s.Guard(deliver)
		}
	}
	s.Driver.InterceptInput(s.Window, key, s.Guard, character)
}
