package shell

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"botarcade/app/internal/editloop"
	"botarcade/vm/crash"
	"botarcade/widgets"
)

// fakeDriver has a screen of 800 by 600, and the interceptors of the window that was shown last.
type fakeDriver struct {
	key, mouse func(deliver func())
	character  func(char rune, deliver func())
}

func (*fakeDriver) WorkArea() (width, height int) { return 800, 600 }

func (d *fakeDriver) InterceptInput(_ fyne.Window, key, mouse func(func()), character func(rune, func())) {
	d.key, d.mouse, d.character = key, mouse, character
}

func (d *fakeDriver) pressSpace(canvas fyne.Canvas) {
	d.key(func() { canvas.Focused().TypedKey(&fyne.KeyEvent{Name: fyne.KeySpace}) })
	d.character(' ', func() { canvas.Focused().TypedRune(' ') })
}

func showShell(t *testing.T, dataDir string) (*Shell, *fakeDriver) {
	s, driver := New(test.NewTempApp(t).NewWindow(""), dataDir, editloop.NewQueue().Dispatch), &fakeDriver{}
	s.Driver = driver
	s.Window.Resize(fyne.NewSize(700, 500))
	s.FirstShown()
	t.Cleanup(func() {
		s.Stop()
		s.Wait()
	})
	return s, driver
}

func TestShell_APanicInAHandlerIsAnAlert(t *testing.T) {
	crash.SetFolder(t.TempDir())
	s, driver := showShell(t, t.TempDir())
	tool := s.NewToolWindow("manual", "Manual", fyne.NewSize(300, 200))
	check := func(s *Shell, cause string, send func(deliver func())) {
		send(func() { panic(cause) })
		if !s.Modal() || !strings.Contains(s.Message.Text(), cause) {
			t.Errorf("after a panic in %s, the status bar says %q", cause, s.Message.Text())
		}
		s.DialogKey(&fyne.KeyEvent{Name: fyne.KeyEscape})
	}
	check(s, "a key", driver.key)
	check(s, "a click", driver.mouse)
	check(s, "a character", func(deliver func()) { driver.character('x', deliver) })
	tool.Show(nil)
	check(tool.Shell, "another window", driver.mouse)
}

func TestShell_TheSpaceThatPressesAButtonIsNotTyped(t *testing.T) {
	s, driver := showShell(t, t.TempDir())
	canvas, entry := s.Window.Canvas(), s.Entry("")
	s.Window.SetContent(entry)
	canvas.Focus(entry)
	button := widgets.NewButton("Done", nil)
	dialog := s.NewDialog("", button, "", nil)
	button.OnTapped = dialog.Hide
	dialog.Show(button)

	driver.pressSpace(canvas)
	if s.Modal() || entry.Text != "" {
		t.Fatalf("the dialog is open (%t), or the entry has %q", s.Modal(), entry.Text)
	}
	driver.pressSpace(canvas)
	if entry.Text != " " {
		t.Errorf("the next space gave %q", entry.Text)
	}
}
