package desktop

import (
	"testing"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/desktop/internal/help"
	"botarcade/app/session"
	"botarcade/widgets"
)

func TestManual_OpensBesideTheWindowAtTheSeatedBotsLanguage(t *testing.T) {
	w := start(t, "")
	w.Menu("Lambda-Man")
	w.UntilFrame("the game", func(*session.Frame) bool { return true })
	// The contents list the open page's sections, with the shown one selected.
	selectedByF1 := func() int {
		w.Key(fyne.KeyF1)
		w.TurnTo(help.Title)
		defer w.TurnToMain()
		for _, rows := range frametest.All[*widgets.Rows](w.App, nil) {
			if !rows.Unselectable {
				return rows.Selected()
			}
		}
		return -1
	}
	lisp := selectedByF1()
	if w.Current().Shell.Modal() {
		t.Error("the manual covers the main window")
	}
	w.Current().Choose(1, w.WriteFile("my.ghc", "hlt\n"))
	w.UntilFrame("the ghost", func(f *session.Frame) bool { return f.Parts[1].Source().Name == "my.ghc" })
	if ghost := selectedByF1(); lisp < 0 || ghost < 0 || ghost == lisp {
		t.Errorf("F1 selects row %d for Lisp, and %d for a ghost", lisp, ghost)
	}
}
