package desktop

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/session"
	"botarcade/engines"
	"botarcade/widgets"
)

// editing waits until the editor has the focus, with a file that can be changed.
func (w window) editing(name string) *widgets.Source {
	w.t.Helper()
	return w.source("the editor on "+name, func(s *widgets.Source) bool { return s.Focused() && s.Editable() && s.File().Name == name })
}

func (w window) editRed() *widgets.Source {
	w.t.Helper()
	w.Current().Inspect(0)
	w.untilSays("red.asm is saved")
	w.Menu("Edit My Bot")
	return w.editing("red.asm")
}

// write types into whatever has the focus.
func (w window) write(text string) {
	for _, char := range text {
		if char == '\n' {
			w.Key(fyne.KeyReturn)
		} else {
			w.Native().Canvas().Focused().TypedRune(char)
		}
	}
}

func (w window) untilFile(path, want string) {
	w.t.Helper()
	w.Until(filepath.Base(path)+" to hold "+want, func() bool {
		data, _ := os.ReadFile(path)
		return string(data) == want
	})
}

// untilErrors waits until the list of errors, as it is copied, has a text.
func (w window) untilErrors(part string) {
	w.t.Helper()
	w.Until("the error "+part, func() bool {
		w.Menu("Copy the Errors")
		return strings.Contains(fyne.CurrentApp().Clipboard().Content(), part)
	})
}

func TestEditor_NewBotOpensAtTheCodeWithRoomToWriteInEveryGame(t *testing.T) {
	w := start(t, "")
	for _, game := range engines.Games() {
		w.Menu(game.Title)
		w.Menu("New Bot…")
		for _, item := range frametest.Find(w.App, func(p *widgets.Picker) bool { return strings.HasPrefix(p.Text(), "The starter") }).Items() {
			if !strings.Contains(item.Label, " in ") {
				t.Errorf("%s: %q names no language", game.Title, item.Label)
			}
		}
		name := "new" + game.Slots[0].StartingPoints()[0].Extension
		w.Answer(filepath.Join(t.TempDir(), name))
		source := w.editing(name)
		cursor := source.Buffer().Selection().Cursor
		if line := source.Buffer().Lines()[cursor.Line]; line == "" || strings.ContainsAny(line[:1], "#;") {
			t.Errorf("%s: the cursor is on %q", game.Title, line)
		}
		if columns, lines := source.InView(); columns < 90 || lines < 30 {
			t.Errorf("%s: %d columns by %d lines", game.Title, columns, lines)
		}
		verdict := frametest.Find(w.App, func(l *widgets.Label) bool { return l.Text() == "VERDICT" })
		if at := fyne.CurrentApp().Driver().AbsolutePositionForObject(verdict); at.Y > 560 {
			t.Errorf("%s: the verdict is at %v", game.Title, at)
		}
	}
}

func TestEditor_ShowsATypoAtOnceAndPlaysWhatIsSaved(t *testing.T) {
	w, red := startConnect4(t, strings.ReplaceAll(always(0), "\n", "\r\n"), always(1))
	w.untilMoves(0, 1, 0, 1, 0, 1, 0)
	source := w.editRed()
	source.GoTo(2, 99)
	w.write("\nlw r99, 4")
	w.untilErrors("red.asm:3:4: ")
	source.GoTo(1, 1)
	w.Menu("Go to the Next Error")
	w.Key(fyne.KeyDelete)
	w.Key(fyne.KeyDelete)
	w.Key(fyne.KeyDelete)
	w.write("r0")
	w.Menu("Save")
	w.untilMoves(4, 1, 4, 1, 4, 1, 4)
	w.untilFile(red, ".label _a\r\nlw r0, 0\r\nlw r0, 4\r\nyield\r\nj _a\r\n")
	w.Menu("Undo My Move") // Ctrl+Z, which the text takes
	if !source.Focused() || source.Buffer().Lines()[2] != "lw , 4" {
		t.Errorf("the text is %q; focused: %v", source.Buffer().Text(), source.Focused())
	}
}

func TestEditor_ABreakpointStaysOnItsLineThroughEditsAndASave(t *testing.T) {
	w, _ := startConnect4(t, walker, always(1))
	w.untilMoves(4, 1, 5, 1, 6, 1)
	source := w.editRed()
	w.untilLine(5)
	w.write("nop\nnop\n")
	source.GoTo(6, 0)
	w.Key(fyne.KeyF9)
	w.untilSays("Breakpoint at line 6")
	if _, set := source.Annotations().Breakpoints[4]; !set {
		t.Fatalf("the breakpoints are %v", source.Annotations().Breakpoints)
	}
	w.Menu("Save")
	w.source("the breakpoint in the new version", func(s *widgets.Source) bool {
		_, set := s.Annotations().Breakpoints[6]
		return set && strings.HasPrefix(s.File().Text, "nop")
	})
}

func TestEditor_UnsavedTextSurvivesAChangeOfSeatAndQuitting(t *testing.T) {
	w := start(t, "")
	bot := w.WriteFile("bot.star", "def move(chip, memory):\n    return []\n")
	w.Open(bot)
	w.untilSays("bot.star is saved")
	w.Menu("Edit My Bot")
	w.editing("bot.star")
	w.write("# mine\n")
	w.Current().Choose(0, "builtin:farmer")
	w.source("the other bot", func(s *widgets.Source) bool { return s.File().Name == "farmer.star" && !s.Editable() })
	w.Current().Choose(0, bot)
	w.untilSays("Unsaved")
	w.Close()

	w = start(t, w.DataDir)
	w.source("the draft", func(s *widgets.Source) bool { return strings.HasPrefix(s.Buffer().Text(), "# mine\n") })
	w.Menu("Save")
	w.untilFile(bot, "# mine\ndef move(chip, memory):\n    return []\n")
}

func TestEditor_AnOutsideChangeAsksOnlyIfThereAreEdits(t *testing.T) {
	w, red := startConnect4(t, always(0), always(1))
	source := w.editRed()
	w.save(red, always(2))
	w.Until("the reload", func() bool { return source.Buffer().Text() == always(2) })

	w.write("nop\n")
	w.save(red, always(3))
	w.untilSays("red.asm was changed outside the editor")
	w.Key(fyne.KeyEscape)
	w.Menu("Save")
	w.Press("Use the File's Text")
	if source.Buffer().Text() != always(3) {
		t.Errorf("the text is %q", source.Buffer().Text())
	}
	w.Menu("Undo Typing")
	w.save(red, always(4))
	w.Press("Keep My Edits")
	w.untilFile(red, always(4))
	w.Menu("Save")
	w.untilFile(red, "nop\n"+always(2))
}

func TestEditor_AnOutsideChangeToOtherLinesIsMerged(t *testing.T) {
	w, red := startConnect4(t, always(0), always(1))
	source := w.editRed()
	w.write("nop\n")
	w.save(red, always(3))
	w.Press("Keep Both")
	w.Menu("Save")
	w.untilFile(red, "nop\n"+always(3))

	source.Buffer().SetText("nop\n" + always(4))
	w.save(red, "nop\n"+always(5))
	w.untilSays("red.asm was changed outside the editor")
	if len(frametest.All(w.App, func(b *widgets.Button) bool { return b.Text == "Keep Both" })) > 0 {
		t.Error("two changes of one line are offered as a merge")
	}
}

func TestEditor_AFailedSaveSaysWhyAndOffersACopy(t *testing.T) {
	w, red := startConnect4(t, always(0), always(1))
	w.editRed()
	if err := os.Chmod(red, 0o444); err != nil {
		t.Fatal(err)
	}
	w.write("nop\n")
	w.Menu("Save")
	w.untilSays("read-only")
	w.Press("Save a Copy…")
	other := filepath.Join(t.TempDir(), "copy.asm")
	w.Answer(other)
	w.untilFile(other, "nop\n"+always(0))
	w.untilFile(red, always(0))
}

func TestEditor_TypingInABundledBotOffersACopy(t *testing.T) {
	w := start(t, "")
	bundled := w.Current().Shown().Parts[0].Source()
	w.Menu("Edit My Bot")
	w.source("the bundled bot", func(s *widgets.Source) bool { return s.Focused() && s.File().Name == bundled.Name }).GoTo(7, 6)
	w.write("x")
	w.Press("Edit a Copy…")
	w.Answer(filepath.Join(t.TempDir(), "copy.star"))
	source := w.editing("copy.star")
	if line, column := source.CursorPlace(); line != 7 || column != 6 || source.Buffer().Text() != string(bundled.Data) {
		t.Errorf("the cursor is at %d:%d of %q", line, column, source.Buffer().Text())
	}
}

func TestEditor_EditsAndChecksAnIncludedFile(t *testing.T) {
	w := start(t, "")
	ai := w.WriteFile("ai.lisp", `(include "way.lisp") (define (step s w) (cons s way)) (define (main w g) (cons 0 step))`)
	w.save(filepath.Join(filepath.Dir(ai), "way.lisp"), "(define way 1)\n")
	w.Open(ai)
	w.untilSays("ai.lisp is saved")
	w.Menu("Edit My Bot")
	w.editing("ai.lisp")
	w.Until("the included file", func() bool {
		w.Menu("Next File of the Bot")
		return frametest.Find[*widgets.Source](w.App, nil).File().Name == "way.lisp"
	})
	source := w.editing("way.lisp")
	source.GoTo(1, 12)
	w.write("s")
	w.untilErrors("ai.lisp:1:")
	w.Menu("Go to the Next Error")
	w.editing("ai.lisp").GoTo(1, 52)
	w.write("s")
	w.Menu("Save")
	w.UntilFrame("both files", func(f *session.Frame) bool {
		return string(f.Parts[0].Source().Includes["way.lisp"]) == "(define ways 1)\n"
	})
}

func TestEditor_FindsAndReplacesAndGoesToALine(t *testing.T) {
	w, _ := startConnect4(t, walker, always(1))
	source := w.editRed()
	w.Menu("Replace…")
	w.write("R5\n")
	w.untilSays("2 of 3")
	w.Native().Canvas().FocusNext()
	w.write("r6\n")
	if want := []string{"lw r5, 3", ".label _move", "incr r6", "mov r0, r5"}; !slices.Equal(source.Buffer().Lines()[:4], want) {
		t.Errorf("got %q", source.Buffer().Lines())
	}
	w.Press("All")
	w.Key(fyne.KeyEscape)
	w.Menu("Go to Line…")
	w.Answer("4:3")
	w.untilSays("Line 4, column 3")
	if w.editing("red.asm").Buffer().Text() != strings.ReplaceAll(walker, "r5", "r6") {
		t.Errorf("got %q", source.Buffer().Text())
	}
}

func TestEditor_AFaultIsShownInFullAndAClickGoesToItsLine(t *testing.T) {
	w := start(t, "")
	reason := strings.Repeat("a long reason ", 12) + "with an end"
	w.Open(w.WriteFile("bot.star", "def move(chip, memory):\n    fail('"+reason+"')\n"))
	w.untilErrors(reason)
	w.Menu("Edit My Bot")
	source := w.editing("bot.star")
	source.GoTo(1, 1)
	w.write("# one\n# two\n")
	tapRow(frametest.Find(w.App, func(r *widgets.Rows) bool { return r.Count() >= 3 && r.MinRows == r.Count() }), 1, 50)
	if line, _ := source.CursorPlace(); line != 4 {
		t.Errorf("the cursor is in line %d", line)
	}
}

func TestEditor_RemembersItsLayoutAndFontSize(t *testing.T) {
	w := start(t, "")
	linesInView := func() int {
		_, lines := w.source("the source", func(s *widgets.Source) bool { return s.Count() > 0 }).InView()
		return lines
	}
	w.Menu("Inspect")
	usual := linesInView()
	w.Key(fyne.KeyF11)
	writing := linesInView()
	w.Menu("Smaller Text")
	smaller := linesInView()
	w.Close()
	w = start(t, w.DataDir)
	if again := linesInView(); usual >= writing || writing >= smaller || again != smaller {
		t.Errorf("%d lines, %d for writing, %d in a smaller font, and %d at the next start", usual, writing, smaller, again)
	}
}

func TestEditor_SaysSoWhenThereIsNoOutsideEditor(t *testing.T) {
	w, _ := startConnect4(t, always(0), always(1))
	w.Current().Shell.Settings.Editor = filepath.Join(t.TempDir(), "no-such-editor")
	w.Menu("Open in External Editor")
	w.untilSays("no-such-editor was not found")
	w.Press("Choose an Editor…")
	opened := filepath.Join(t.TempDir(), "opened")
	w.Answer(`sh -c "echo $0 > ` + opened + `" {line} {file}`)
	w.untilFile(opened, "1\n")
}

func TestEditor_FindBarAndFieldsLeaveTheWindowItsFunctionKeys(t *testing.T) {
	w, _ := startConnect4(t, walker, always(1))
	w.editRed()
	w.Menu("Find…")
	w.write("r5")
	w.untilSays("1 of ")
	w.Key(fyne.KeyF3)
	w.untilSays("2 of ")
	w.Key(fyne.KeyF11)
	if !w.Current().Shell.Settings.Writing {
		t.Error("F11 does nothing in the find bar")
	}
	w.Native().Canvas().Focus(frametest.Find[*widgets.Field](w.App, nil))
	w.Key(fyne.KeyF11)
	if w.Current().Shell.Settings.Writing {
		t.Error("F11 does nothing in a field of the setup")
	}
}

func TestEditor_BreakpointsSpeakOfTheEditedTextAndSayWhyTheyAreRefused(t *testing.T) {
	w, _ := startConnect4(t, walker, always(1))
	w.untilMoves(4, 1, 5, 1, 6, 1)
	source := w.editRed()
	w.untilLine(5)
	source.GoTo(1, 1)
	w.write("nonsense\n")
	w.Pick(source.Menu(3, 0), "Breakpoint with a condition…")
	w.untilSays("Breakpoint at line 5")
	w.Press("Cancel")
	w.Menu("Save")
	w.untilSays("This does not build")
	w.Menu("Toggle Breakpoint")
	w.untilSays("once this file builds")
}

func TestEditor_TheWritingLayoutHasRoomForTheBotsName(t *testing.T) {
	w := start(t, "")
	w.Menu("Writing Layout")
	w.Open(w.WriteFile("pill-chomper.star", "def steer(world, memory):\n    return 0\n"))
	if subject := w.picker("Lambda-Man: pill-chomper.star"); subject.Size().Width+1 < subject.FullWidth() {
		t.Errorf("the name has %v of %v", subject.Size().Width, subject.FullWidth())
	}
}
