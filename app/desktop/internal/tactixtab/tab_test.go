package tactixtab

import (
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/engines/tactix"
	"botarcade/widgets"
	"botarcade/widgets/tactixboard"
)

// heaps has bars of 3, 2 and 4, whose xor is 5.
const heaps = "P1 4 5  1110 0000 1100 0000 1111"

type table struct {
	*frametest.App
	board *tactixboard.Board
	file  string
}

// open seats a person first, on a board in a file.
func open(t *testing.T, pbm, second string) *table {
	app := frametest.Open(t, Kind())
	tb := &table{App: app, board: frametest.Find[*tactixboard.Board](app, nil), file: app.WriteFile("mine.pbm", pbm)}
	app.Current().Choose(0, match.HumanRef)
	app.Current().Choose(1, second)
	app.Current().Choose(tactix.BoardSlot, tb.file)
	app.UntilFrame("the person's turn", func(f *session.Frame) bool {
		return len(f.Waiting) > 0 && f.Parts[tactix.BoardSlot].Source().Name == "mine.pbm"
	})
	return tb
}

func (tb *table) tap(x, y int) { test.TapAt(tb.board, tb.board.CellCenter(image.Pt(x, y))) }

func (tb *table) drag(x0, y0, x1, y1 int) {
	from, to := tb.board.CellCenter(image.Pt(x0, y0)), tb.board.CellCenter(image.Pt(x1, y1))
	tb.board.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: to}, Dragged: fyne.NewDelta(to.X-from.X, to.Y-from.Y)})
	tb.board.DragEnd()
}

func (tb *table) untilText(part string) {
	tb.UntilText(part, func(text string) bool { return strings.Contains(text, part) })
}

func TestTab_HotSeatByMouseAndKeysWithUndo(t *testing.T) {
	tb := open(t, heaps, match.HumanRef)
	tb.untilText("Nimsum 5 = 3 xor 2 xor 4")
	tb.drag(1, 0, 3, 0) // it stops at the gap
	tb.untilText("Nimsum 7 = 1 xor 2 xor 4")
	tb.untilText("Player 2: click")
	for _, key := range []fyne.KeyName{fyne.KeyDown, fyne.KeyDown, fyne.KeyDown, fyne.KeyDown, fyne.KeyReturn, fyne.KeyLeft, fyne.KeyLeft, fyne.KeyReturn} {
		tb.Key(key)
	}
	tb.untilText("Nimsum 2 = 1 xor 2 xor 1")
	tb.Menu("Undo My Move")
	tb.untilText("Nimsum 7 = 1 xor 2 xor 4")
}

func TestTab_FollowingTheHintsBeatsTheSolver(t *testing.T) {
	tb := open(t, heaps, "builtin:solver")
	tb.Key(fyne.KeyH)
	for step := 0; ; step += 2 {
		tb.Until("a hint or the end", func() bool {
			f := tb.Current().Shown()
			return f.State.Result() != nil || f.Step == step && len(f.Waiting) > 0 && len(tb.board.Hints()) > 0
		})
		if result := tb.Current().Shown().State.Result(); result != nil {
			if result.Winner != 1 {
				t.Error(result.Text)
			}
			return
		}
		hint := tb.board.Hints()[0]
		tb.drag(hint.From.X, hint.From.Y, hint.To.X, hint.To.Y)
	}
}

func TestTab_EditingSolvesLiveAndLeavesThePersonsFileAlone(t *testing.T) {
	tb := open(t, heaps, match.HumanRef)
	tb.Press("Edit")
	tb.tap(3, 0)
	tb.untilText("Nimsum 2 = 4 xor 2 xor 4")
	tb.drag(0, 4, 2, 4)
	tb.untilText("Nimsum 7 = 4 xor 2 xor 1")
	tb.Press("Undo edit")
	tb.untilText("Nimsum 2 = 4 xor 2 xor 4")
	tb.Press("Resize…")
	tb.Answer("0")
	tb.untilText("whole numbers from 1")
	tb.Answer("3")
	tb.untilText("Nimsum 2 = 3 xor 2 xor 3")
	tb.Press("Done")
	tb.UntilFrame("a game on the edited board", func(f *session.Frame) bool { return f.State.(*tactix.State).Board().Width() == 3 })

	if data, err := os.ReadFile(tb.file); err != nil || string(data) != heaps {
		t.Errorf("the person's file holds %q, %v", data, err)
	}
	if data, err := os.ReadFile(tb.Current().Ref(tactix.BoardSlot)); err != nil || !strings.HasPrefix(string(data), "P1\n3 5\n1 1 1\n") {
		t.Errorf("the stored board is %q, %v", data, err)
	}
}

func TestTab_AReloadDuringAnEditCanBeUndone(t *testing.T) {
	tb := open(t, heaps, match.HumanRef)
	tb.Press("Edit")
	tb.tap(3, 0)
	if err := os.WriteFile(tb.file, []byte("P1 3 2 111 111"), 0o644); err != nil {
		t.Fatal(err)
	}
	tb.UntilText("the reloaded board", func(text string) bool { return text == "Nimsum 2" })
	tb.Menu("Undo My Move")
	tb.untilText("Nimsum 2 = 4 xor 2 xor 4")
}

func TestTab_MakesAndSavesARandomBoard(t *testing.T) {
	tb := open(t, heaps, match.HumanRef)
	tb.Press("Random…")
	for i, entry := range frametest.All[*shell.Entry](tb.App, nil) {
		entry.SetText([]string{"30", "20", "25"}[i])
	}
	tb.Press("Make")
	made := tb.board.Scene().Board
	if made.Width() != 30 || made.Height() != 20 || made.Tokens() < 75 || made.Tokens() > 225 {
		t.Fatalf("got\n%s", made.PBM())
	}
	path := filepath.Join(t.TempDir(), "saved.pbm")
	tb.Press("Save…")
	tb.Answer(path)
	tb.untilText("Saved ")
	if data, err := os.ReadFile(path); err != nil || string(data) != string(made.PBM()) {
		t.Errorf("the file holds %q, %v", data, err)
	}
}

func TestTab_ALongSolveShowsProgressAndCanBeCancelled(t *testing.T) {
	tb := open(t, "P1 7 5 "+strings.Repeat("1", 35), match.HumanRef)
	tb.untilText("Solving 1 component: ")
	tb.Press("Cancel")
	tb.untilText("Solving was cancelled")
	frametest.Find(tb.App, func(b *widgets.Button) bool { return b.Text == "Solve" })
	tb.drag(0, 2, 6, 2)
	tb.untilText("With best play, Player 2 loses")
}

func TestTab_SaysWhenABoardIsTooLarge(t *testing.T) {
	open(t, "P1 8 8 01111111 11011111 "+strings.Repeat("1", 48), match.HumanRef).untilText("Not enough memory for a component of 62 tokens")
}

func TestTab_SaysWhoWinsABoardThatItCannotValue(t *testing.T) {
	open(t, "P1 7 7 "+strings.Repeat("1", 49), match.HumanRef).untilText("With best play, Player 1 wins. The nimsum needs more memory.")
}

func TestTab_PlaysOnAMillionCells(t *testing.T) {
	sheet, _ := tactix.RandomBoard(1000, 1000, 0.1, 1)
	sheet.Set(500, 500, true)
	tb := open(t, string(sheet.PBM()), match.HumanRef)
	tb.untilText("equal pairs")
	tb.board.Spotlight(image.Rect(500, 500, 501, 501))
	tb.Capture()
	tb.tap(500, 500)
	tb.UntilFrame("the move", func(f *session.Frame) bool { return f.Step == 1 && !f.State.(*tactix.State).Board().Has(500, 500) })
}

func TestTab_NimsumsCanBeSwitchedOff(t *testing.T) {
	tb := open(t, heaps, match.HumanRef)
	tb.untilText("Nimsum 5")
	test.Tap(frametest.Find(tb.App, func(c *widgets.Check) bool { return c.Text == "Nimsums" }))
	if shown := frametest.All(tb.App, func(l *widgets.Label) bool {
		return strings.Contains(l.Text(), "xor") || strings.Contains(l.Text(), "best play")
	}); len(shown) > 0 {
		t.Errorf("%q is still shown", shown[0].Text())
	}
}

func TestTab_ADraftNeverReplacesTheFinishedBoardAndOutlivesTheApp(t *testing.T) {
	tb := open(t, heaps, match.HumanRef)
	tb.Press("Edit")
	tb.tap(3, 0)
	tb.untilText("The draft has 10 tokens")
	tb.Press("Done")
	tb.UntilFrame("the finished board", func(f *session.Frame) bool { return f.State.(*tactix.State).Board().Tokens() == 10 })
	tb.Press("Clear")
	tb.untilText("The draft has 0 tokens")
	tb.Close()

	again := &table{App: frametest.Start(t, frame.Config{Kinds: []frame.Kind{Kind()}, DataDir: tb.DataDir})}
	again.untilText("The draft has 0 tokens")
	if tokens := again.Current().Shown().State.(*tactix.State).Opening().Tokens(); tokens != 10 {
		t.Errorf("the finished board has %d tokens", tokens)
	}
}

func TestTab_AForfeitEndsTheTalkOfBestPlay(t *testing.T) {
	tb := open(t, heaps, match.HumanRef)
	tb.Current().Choose(0, tb.WriteFile("quitter.star", "def take(board, memory):\n    fail('no')\n"))
	tb.untilText("Player 2 wins")
	if shown := frametest.All(tb.App, func(l *widgets.Label) bool { return strings.Contains(l.Text(), "best play") }); len(shown) > 0 {
		t.Errorf("%q is still shown", shown[0].Text())
	}
}
