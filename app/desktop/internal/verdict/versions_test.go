package verdict

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/connect4tab"
	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/desktop/internal/lambdamantab"
	"botarcade/engines/match"
	"botarcade/widgets"
	"botarcade/widgets/standings"
)

func TestVersions_AreSeatedComparedAndSavedOut(t *testing.T) {
	b := open(t, "", connect4tab.Kind())
	b.seatCopy(0, "random")
	first, last := string(b.builtin("random").Data), string(b.builtin("careful").Data)
	b.saveCopy("greedy")
	b.save(last)
	showOldest := func() {
		b.Menu("Earlier Versions…")
		b.see("Earlier versions of my.asm")
		b.Key(fyne.KeyEnd)
	}

	showOldest()
	b.Key(fyne.KeyReturn)
	b.untilSeated(1, first)

	showOldest()
	b.Press("Compare with Current")
	b.see("each against my@")
	b.see("Better")

	showOldest()
	b.Press("Save As…")
	b.Answer(b.path)
	b.see("exists already")
	copied := filepath.Join(t.TempDir(), "old.asm")
	b.Answer(copied)
	b.see("Saved " + copied)
	if contentOf(t, copied) != first || contentOf(t, b.path) != last {
		t.Error("the copy is not the oldest version, or the person's file has changed")
	}
}

func TestVersions_AFolderThatCannotBeWrittenGivesAMessage(t *testing.T) {
	dataDir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dataDir, "versions"), nil, 0o644))
	b := open(t, dataDir, connect4tab.Kind())
	b.seatCopy(0, "random")
	b.see("This version of my.asm is not kept")
	b.saveCopy("champion")
	b.see("Better")
}

func TestVersions_AreMeasuredOnOneScaleAndAnyTwoAreCompared(t *testing.T) {
	dataDir := t.TempDir()
	b := open(t, dataDir, connect4tab.Kind())
	b.Current().Choose(1, "builtin:random")
	b.seatCopy(0, "careful")
	careful := string(b.builtin("careful").Data)
	b.save(crashes)
	b.save(careful + "# one more line\n")
	b.Menu("Earlier Versions…")
	b.see("Share of the points against random")
	b.see("over 100 openings")
	b.Until("all to be measured", func() bool { return len(frametest.All(b.App, (*standings.Progress).Working)) == 0 })
	selected := func() string {
		return frametest.Find(b.App, func(l *widgets.Label) bool { return strings.Contains(l.Text(), "over 100 openings") }).Text()
	}
	b.Key(fyne.KeyHome)
	newest := selected()
	b.Key(fyne.KeyDown)
	if got := selected(); !strings.HasPrefix(got, "0% of the points") || !strings.HasPrefix(newest, "9") {
		t.Errorf("the version that crashes has %q, and the sound one %q", got, newest)
	}
	b.Key(fyne.KeyDown)
	if got := selected(); got != newest {
		t.Errorf("two versions that play alike have %q and %q", got, newest)
	}

	b.Key(fyne.KeyHome)
	picker := frametest.Find(b.App, func(p *widgets.Picker) bool { return strings.HasPrefix(p.Text(), "Changes from") })
	items := picker.Items()
	items[len(items)-1].Action()
	b.rows(5) // a fold, three lines of context and the new line
	b.Close()

	b = open(t, dataDir, connect4tab.Kind())
	b.toggle().SetChecked(false)
	b.Menu("Earlier Versions…")
	b.see("Earlier versions of my.asm")
	b.Key(fyne.KeyHome)
	b.see(newest) // with the verdict off nothing is played, so this was stored
}

func TestVersions_OfAFileThatIsBrokenOrMissingAtTheStart(t *testing.T) {
	for _, spoil := range []func(path string) error{os.Remove, func(path string) error { return os.WriteFile(path, []byte("nonsense"), 0o644) }} {
		dataDir := t.TempDir()
		b := open(t, dataDir, connect4tab.Kind())
		b.seatCopy(0, "random")
		b.Close()
		must(t, spoil(b.path))
		b = open(t, dataDir, connect4tab.Kind())
		b.untilSeated(0, string(b.builtin("random").Data))
		b.Menu("Earlier Versions…")
		b.see("Earlier versions of my.asm")
		b.Close()
	}
}

func TestVersions_OfACommandAreMeasuredOnlyWhenAskedFor(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there is no sh")
	}
	b := open(t, "", connect4tab.Kind())
	b.Current().Pause()
	script := b.WriteFile("bot.sh", "while read line; do echo '{\"column\": 3}'; done\n")
	b.Current().Choose(0, match.CommandPrefix+"sh "+script)
	b.see("Off for programs")
	b.Menu("Earlier Versions…")
	measure := frametest.Find(b.App, func(button *widgets.Button) bool { return button.Text == "Measure" })
	if !b.shows("has not been measured") {
		t.Error("the command was started unasked")
	}
	test.Tap(measure)
	b.see("95% interval: 0% to")
	b.Key(fyne.KeyEscape)
	b.Until("the measuring to end with the dialog", func() bool { return !running("verdict.meter.run") })
}

func (b *bench) restoreOldest() *widgets.Source {
	b.Menu("Earlier Versions…")
	b.see("Earlier versions of")
	b.Key(fyne.KeyEnd)
	b.Press("Restore in the Editor")
	b.see("Restored ")
	return frametest.Find(b.App, (*widgets.Source).Editable)
}

func TestVersions_AreRestoredAsUnsavedEdits(t *testing.T) {
	b := open(t, "", connect4tab.Kind())
	b.toggle().SetChecked(false)
	b.seatCopy(0, "random")
	first, last := string(b.builtin("random").Data), string(b.builtin("careful").Data)
	b.save(last)
	source := b.restoreOldest()
	if source.Buffer().Text() != first || contentOf(t, b.path) != last {
		t.Fatal("the editor does not have the oldest version, or the file has changed")
	}
	b.Menu("Undo Typing")
	if source.Buffer().Text() != last {
		t.Error("undo did not bring the text back")
	}
}

func TestVersions_AreRestoredWithTheirIncludesEvenIfTheFilesAreGone(t *testing.T) {
	const main, library = "(include \"way.lisp\")\n(define (main w g) (cons 0 (lambda (s w) (cons s way))))\n", "(define way 1)\n"
	b := open(t, "", lambdamantab.Kind())
	b.toggle().SetChecked(false)
	b.path = b.WriteFile("my.lisp", main)
	included := filepath.Join(filepath.Dir(b.path), "way.lisp")
	must(t, os.WriteFile(included, []byte(library), 0o644))
	b.Current().Choose(0, b.path)
	b.untilSeated(0, main)
	b.Close()
	must(t, os.Remove(b.path))
	must(t, os.Remove(included))

	b = open(t, b.DataDir, lambdamantab.Kind())
	path := b.Current().Ref(0)
	b.restoreOldest()
	b.Until("the included file to be read", func() bool { return b.Current().HasUnsavedEdits(included) })
	b.Menu("Save")
	b.Until("both files", func() bool { return !b.Current().HasUnsavedEdits(included) && !b.Current().HasUnsavedEdits(path) })
	if contentOf(t, path) != main || contentOf(t, included) != library {
		t.Errorf("the files hold %q and %q", contentOf(t, path), contentOf(t, included))
	}
}

func TestVersions_TabGoesFromTheListToItsActions(t *testing.T) {
	b := open(t, "", connect4tab.Kind())
	b.seatCopy(0, "random")
	b.Menu("Earlier Versions…")
	b.see("Earlier versions of")
	canvas := b.Native().Canvas()
	for range 10 {
		canvas.FocusNext()
		if button, isButton := canvas.Focused().(*widgets.Button); isButton {
			if button.Text != "Restore in the Editor" {
				t.Errorf("the first button after the list is %q", button.Text)
			}
			return
		}
	}
	t.Error("Tab reaches no button")
}
