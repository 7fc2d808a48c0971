package desktop

import (
	"os"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/vm/crash"
	"botarcade/widgets"
)

// startHotSeat has a person answer a bot's first disc.
func startHotSeat(t *testing.T) (w window, red string) {
	w, red = startConnect4(t, always(0), always(1))
	w.Current().Choose(1, match.HumanRef)
	w.UntilFrame("the person's turn", func(f *session.Frame) bool { return len(f.Waiting) > 0 })
	w.Current().Act(1, "3", nil)
	w.untilMoves(0, 3, 0)
	return w, red
}

func (w window) hasField(text string) bool {
	return len(frametest.All(w.App, func(f *widgets.Field) bool { return f.Text == text })) > 0
}

func TestTab_AReplayShowsItsOwnSetupAndGivesTheGameBack(t *testing.T) {
	w, _ := startHotSeat(t)
	other := w.Current().Setup()
	other.Seed = 4711
	w.Current().OpenRecord("other", match.Record{Game: w.Current().Game, Setup: other}, 0)
	w.Until("the replay's seed", func() bool { return w.hasField("4711") })
	w.Press("Back to my game")
	w.untilMoves(0, 3, 0)
	w.Until("the own seed", func() bool { return !w.hasField("4711") })
}

func TestTab_AHotSeatGameSurvivesASaveAndAQuit(t *testing.T) {
	w, red := startHotSeat(t)
	w.Close()
	w = start(t, w.DataDir)
	w.untilMoves(0, 3, 0)
	w.save(red, always(6))
	w.untilSays("Restarted because red.asm was saved.")
	w.Press("Undo restart")
	w.untilMoves(0, 3, 0)
	w.untilSays("This game uses an older version")
	w.Menu("Earlier Games…")
	w.Press("Open")
	w.untilSays("Replay: ")
}

func TestTab_SaysWhatPlaysForAFileThatBrokeOrWentWhileTheAppWasClosed(t *testing.T) {
	w, red := startConnect4(t, always(0), always(1))
	w.untilMoves(0, 1, 0, 1, 0, 1, 0)
	w.Close()
	w.save(red, "nonsense\n")
	again := start(t, w.DataDir)
	again.untilSays("using the last good version")
	again.untilMoves(0, 1, 0, 1, 0, 1, 0)
	again.Close()

	if err := os.Remove(red); err != nil {
		t.Fatal(err)
	}
	if err := os.RemoveAll(w.DataDir + "/versions"); err != nil {
		t.Fatal(err)
	}
	again = start(t, w.DataDir)
	again.untilSays("This file is missing. " + again.Current().Shown().Parts[0].Source().Name + " plays in its place.")
}

func TestTab_RemembersItsPage(t *testing.T) {
	w := start(t, "")
	w.Menu("Log")
	w.Close()
	again := start(t, w.DataDir)
	if pages := frametest.All(again.App, func(tabs *widgets.Tabs) bool { return tabs.Selected() == 2 }); len(pages) != 1 {
		t.Error("the Log is not selected")
	}
}

func TestWindow_UndoReachesADialogsTextField(t *testing.T) {
	w := start(t, "")
	w.Current().Shell.Ask("Name", "", "", func(string) error { return nil })
	entry := frametest.Find[*shell.Entry](w.App, nil)
	entry.TypedRune('x')
	w.Menu("Undo My Move") // which is where Fyne sends Ctrl+Z
	if entry.Text != "" {
		t.Errorf("the field holds %q", entry.Text)
	}
}

func TestWindow_APanicInOneTabLeavesTheOthersAlive(t *testing.T) {
	crash.SetFolder(t.TempDir())
	broken := config(nil, "", nil)
	broken.Extras = append(broken.Extras, func(tab *frame.Tab) frame.View {
		return frame.View{Show: func(*session.Frame) {
			if tab.Game.ID == "sharedmem" {
				panic("a bug in a view")
			}
		}}
	})
	w := window{frametest.Start(t, broken), t}
	w.untilSays("a bug in a view; the stack trace is in")
	w.Key(fyne.KeyEscape)
	w.Menu("Connect4")
	w.UntilFrame("the other game", func(f *session.Frame) bool { return f.Step > 0 })
}

func TestWindow_AsksWhichGameAnUnclearProgramPlays(t *testing.T) {
	w := start(t, "")
	bot := w.WriteFile("bot.py", "print('hello')\n")
	w.OpenArguments(bot)
	w.untilSays("Which game does bot.py play?")
	w.Pick(w.picker("SharedMem").Items(), "TacTix")
	w.Press("Open")
	w.Until("the seat", func() bool { return w.Current().Game.ID == "tactix" && w.Current().Ref(0) == bot })
}

func TestTab_ACommandIsSeatedFromTheMenuAndItsFilesAreWatched(t *testing.T) {
	w, _ := startHotSeat(t)
	script := w.WriteFile("bot.sh", `while read line; do echo '{"column": 5}'; done`)
	w.Pick(w.picker("red.asm").Items(), "Run a command…")
	w.Answer("sh '" + script + "'")
	w.untilMoves(5)
	w.save(script, `while read line; do echo '{"column": 2}'; done`)
	w.untilMoves(2)
}

func TestTab_TheClockKeepsItsNumberInASmallWindow(t *testing.T) {
	w := start(t, "")
	w.Menu("Life")
	w.Native().Resize(fyne.NewSize(960, 540))
	w.UntilFrame("the world", func(f *session.Frame) bool { return f.Record.Game.ID == "life" })
	w.Current().Seek(123)
	w.UntilFrame("the step", func(f *session.Frame) bool { return f.Step == 123 })
	frametest.Find(w.App, func(l *widgets.Label) bool {
		return strings.HasSuffix(l.Text(), "123") && l.Font.Width(l.Text())+8 <= l.Size().Width
	})
}
