package shell

import (
	"testing"

	"fyne.io/fyne/v2"
)

func TestToolWindow_HasItsLastSizeAtTheNextStart(t *testing.T) {
	dataDir, usual := t.TempDir(), fyne.NewSize(400, 300)
	// Each run returns the size that the window opened with, and leaves it at another.
	run := func(kind string, leftAt fyne.Size) fyne.Size {
		s, _ := showShell(t, dataDir)
		defer s.Settings.Close()
		w := s.NewToolWindow(kind, "", usual)
		w.SetContent(Paragraph(""))
		w.Show(nil)
		opened := w.Window.Canvas().Size()
		w.Window.Resize(leftAt)
		return opened
	}
	resized, huge := fyne.NewSize(750, 450), fyne.NewSize(3000, 2000)
	run("manual", resized)
	if got := run("charts", usual); got != usual {
		t.Errorf("a window of another kind opens at %v", got)
	}
	if got := run("manual", huge); got != resized {
		t.Errorf("it opens at %v, want %v", got, resized)
	}
	if got, want := run("manual", usual), fyne.NewSize(800, 600-titleBarHeight); got != want {
		t.Errorf("on a smaller screen it opens at %v, want %v", got, want)
	}
}
