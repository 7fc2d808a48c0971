package verdict

import (
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/connect4tab"
	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/desktop/internal/lambdamantab"
	"botarcade/app/desktop/internal/lifetab"
	"botarcade/app/desktop/internal/sharedmemtab"
	"botarcade/app/desktop/internal/tactixtab"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/engines/tournament"
	"botarcade/widgets"
	"botarcade/widgets/paint"
	"botarcade/widgets/standings"
)

func TestVerdict_EveryTabShowsFiguresAndTheFirstDifference(t *testing.T) {
	for _, c := range []struct {
		kind          frame.Kind
		seat          int
		before, after string
	}{
		{sharedmemtab.Kind(), 0, "drifter", "raider"},
		{connect4tab.Kind(), 1, "random", "careful"},
		{lambdamantab.Kind(), 0, "", "forager"},
		{lambdamantab.Kind(), 1, "drifter", "chaser"},
		{lifetab.Kind(), 0, "gunner", "sailor"},
		{tactixtab.Kind(), 0, "grabber", "nimmer"},
	} {
		t.Run(c.kind.Game.ID, func(t *testing.T) {
			b := open(t, "", c.kind)
			b.Current().Pause()
			b.see("Save a bot of yours")
			if c.before == "" {
				b.seatFile("my.gcc", "LDC 0\nLDF 4\nCONS\nRTN\nLDC 0\nLDC 1\nCONS\nRTN\n")
			} else {
				b.seatCopy(c.seat, c.before)
			}
			b.saveCopy(c.after)
			b.see("each against")
			test.Tap(b.link("First difference at " + c.kind.Game.Unit))
			b.see("Replay: first difference at " + c.kind.Game.Unit)
			for _, choice := range []string{"Baseline: ", "New: "} {
				link := b.link(choice)
				move := strings.TrimPrefix(strings.TrimPrefix(strings.TrimSpace(link.Text()), choice), "…")
				test.Tap(link)
				b.UntilFrame(link.Text(), func(f *session.Frame) bool {
					for _, made := range f.State.Moves() {
						if !f.Playing && strings.HasSuffix(made.Text, move) {
							return true
						}
					}
					return false
				})
			}
		})
	}
}

func TestVerdict_FollowsEachSave(t *testing.T) {
	b := open(t, "", connect4tab.Kind())
	b.Current().Choose(1, match.HumanRef)
	b.seatCopy(0, "random")
	b.saveCopy("careful")
	b.see("Better")
	b.see("random (in your place)")
	b.saveCopy("random")
	b.see("Worse")
	b.save(string(b.builtin("random").Data) + "# only a comment\n")
	b.see("No clear difference")
	b.see("Both versions make the same moves")
	b.Until("the bar to go", func() bool { return !frametest.Find[*standings.Progress](b.App, nil).Working() })
	b.Current().Choose(0, "builtin:greedy")
	b.see("Save a bot of yours")
}

const slowBot = "def move(chip, memory):\n    for i in range(300000):\n        pass\n"

func TestVerdict_StopsForTheSwitchAndForAHiddenTab(t *testing.T) {
	dataDir := t.TempDir()
	b := open(t, dataDir, sharedmemtab.Kind(), connect4tab.Kind())
	b.seatFile("my.star", slowBot)
	b.save(slowBot + "    return []\n")
	b.Until("the comparison to begin", comparing)
	b.Menu("Connect4")
	b.untilIdle()
	b.Menu("SharedMem")
	b.Until("the comparison to begin again", comparing)
	test.Tap(b.toggle())
	b.untilIdle()
	b.save(slowBot)
	if comparing() {
		t.Error("a save starts a comparison while the switch is off")
	}
	b.Close()
	if open(t, dataDir, sharedmemtab.Kind()).toggle().Checked {
		t.Error("the switch is not remembered")
	}
}

func TestVerdict_IsOffForAProgramUntilItIsAskedFor(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("there is no Python")
	}
	b := open(t, "", sharedmemtab.Kind())
	starter, err := b.Current().Game.StartingPoint("starter", "my.py")
	must(t, err)
	b.Current().Choose(1, "builtin:champion")
	b.seatFile("my.py", string(starter.Data))
	b.save("import sys\nsys.exit(3)\n")
	b.see("Off for programs")
	if b.toggle().Checked || comparing() {
		t.Fatal("the verdict runs a program unasked")
	}
	test.Tap(b.toggle())
	b.see("It fails in")
	b.Close()
	if comparing() {
		t.Error("the comparison outlives the window")
	}
}

const crashes = "ill\n"

func TestVerdict_SaysMeasuringAndNamesItsFile(t *testing.T) {
	b := open(t, "", sharedmemtab.Kind())
	b.Current().Pause()
	b.seatFile("first.star", slowBot)
	first := b.path
	b.seat = 1
	b.seatFile("second.star", slowBot)
	b.save(slowBot + "    return []\n")
	b.see("second.star (Thread 2)")
	b.seat, b.path = 0, first
	b.save(slowBot + "    return []\n")
	b.see("first.star (Thread 1)")
	if !b.shows("Measuring") || b.shows("second.star (") || b.shows("No clear difference") {
		t.Error("the panel does not say that it is measuring the file that was saved last")
	}
}

func TestVerdict_AVersionThatOnlyCrashedIsNeverTheBaseline(t *testing.T) {
	dataDir := t.TempDir()
	b := open(t, dataDir, connect4tab.Kind())
	b.seatCopy(0, "careful")
	b.save(crashes)
	b.see("Fails every game")
	b.see("my.asm:1:1: illegal instruction")
	b.saveCopy("careful")
	b.see("my.asm is the same as the version of")

	// The verdict on this crash is never seen, and the app ends on it.
	b.toggle().SetChecked(false)
	b.save(crashes + "# again\n")
	b.Close()
	path := b.path
	b = open(t, dataDir, connect4tab.Kind())
	b.path = path
	b.toggle().SetChecked(true)
	b.saveCopy("random")
	b.see("Worse")
	b.see("The version before fails every game")
}

func TestVerdict_WithNoVersionThatWorks(t *testing.T) {
	b := open(t, "", connect4tab.Kind())
	b.seatFile("my.asm", crashes)
	b.save(crashes + "# again\n")
	b.see("Fails every game")
	b.saveCopy("random")
	b.see("no earlier version that works")
}

func TestVerdict_ComparesWithThePinnedVersionAlsoAfterARestart(t *testing.T) {
	dataDir := t.TempDir()
	b := open(t, dataDir, connect4tab.Kind())
	b.seatCopy(0, "careful")
	b.Menu("Pin as Baseline")
	b.see("the same as its pinned baseline")
	b.saveCopy("random")
	b.Close()
	path := b.path
	b = open(t, dataDir, connect4tab.Kind())
	b.path = path
	b.save(string(b.builtin("random").Data) + "# only a comment\n")
	b.see("compared with the pinned version")
	b.see("Worse")

	b.Menu("Earlier Versions…")
	b.see("Earlier versions of my.asm")
	b.Key(fyne.KeyEnd)
	b.Press("Unpin the Baseline")
	b.Key(fyne.KeyEscape)
	b.see("Both versions make the same moves")
}

func TestVerdict_AListedGameOpensAtItsFirstDifference(t *testing.T) {
	b := open(t, "", connect4tab.Kind())
	b.seatCopy(0, "careful")
	b.saveCopy("random")
	b.see("newly lost")
	test.Tap(b.link("Where it got worse"))
	b.Key(fyne.KeyDown)
	b.Key(fyne.KeyReturn)
	b.see("Replay: game ")
	moment := strings.TrimPrefix(b.link("First difference").Text(), "First difference at move ")
	opened := b.UntilFrame("the position before move "+moment, func(f *session.Frame) bool {
		return b.Current().Replaying() && strconv.Itoa(f.State.Time()+1) == moment
	})
	seat := opened.State.Time() % 2
	if summary := string(opened.Record.Summary); opened.Parts[seat].Source().Name != "my.asm" || !strings.Contains(summary, `"winner":`+strconv.Itoa(2-seat)) {
		t.Errorf("seat %d is to move in a game that ends with %s", seat+1, summary)
	}
	withChoices := b.purplePixels()
	b.Current().Seek(opened.Step + 2)
	b.UntilFrame("a later move", func(f *session.Frame) bool { return f.Step != opened.Step })
	if without := b.purplePixels(); withChoices == 0 || without > 0 {
		t.Errorf("the baseline's choice has %d pixels at the first difference, and %d later", withChoices, without)
	}
}

func TestVerdict_AFailureIsInViewInTheWritingLayout(t *testing.T) {
	b := open(t, "", connect4tab.Kind())
	b.Menu("Writing Layout")
	b.Current().Choose(1, "builtin:random")
	b.seatCopy(0, "careful")
	b.saveCopy("random")
	b.see("Where it got worse")
	b.untilIdle()
	b.Native().Content().Refresh()
	aside := frametest.Find(b.App, func(s *container.Scroll) bool { return s.Position().X > 0 && s.Position().Y > 0 })
	aside.ScrollToBottom()
	if aside.Offset.Y == 0 {
		t.Fatal("the verdict is too short to scroll")
	}

	b.save(crashes)
	b.see("Fails every game")
	b.Native().Content().Refresh()
	failure := frametest.Find(b.App, func(l *widgets.Label) bool { return strings.HasPrefix(l.Text(), "It fails in") })
	place := fyne.CurrentApp().Driver().AbsolutePositionForObject
	if y := place(failure).Y - place(aside).Y; aside.Offset.Y != 0 || y+2*paint.SmallSize > aside.Size().Height {
		t.Errorf("scrolled by %v, the failure is at %v of %v", aside.Offset.Y, y, aside.Size().Height)
	}
}

func TestVerdict_TheLostGamesAreInReachInTheWritingLayoutWithWholeCauses(t *testing.T) {
	b := open(t, "", connect4tab.Kind())
	b.Menu("Writing Layout")
	b.Current().Choose(1, "builtin:random")
	b.seatFile("my.star", "def drop(board, memory):\n    return board.moves()[0]\n")
	b.save("def drop(board, memory):\n    fail('" + strings.Repeat("a long cause, ", 12) + "the end')\n")
	b.see("Fails every game")
	b.Native().Content().Refresh()
	aside := frametest.Find(b.App, func(s *container.Scroll) bool { return s.Position().X > 0 && s.Position().Y > 0 })
	link, place := b.link("Where it got worse"), fyne.CurrentApp().Driver().AbsolutePositionForObject
	if bottom := place(link).Y + link.Size().Height - place(aside).Y; bottom > aside.Size().Height {
		t.Errorf("the link ends at %v of %v", bottom, aside.Size().Height)
	}

	list := newRegressionList(b.Current(), nil)
	list.rows.Resize(fyne.NewSize(400, 300))
	cause := strings.Repeat("a long cause, ", 12) + "the end"
	list.set(tournament.Verdict{Games: 1, Regressions: []tournament.Regression{{Cause: cause, Seats: []int{0}, New: match.Record{Game: b.Current().Game}}}})
	var shown []string
	for _, line := range list.lines {
		shown = append(shown, line.text)
		if detailLeft+paint.Small.Width(line.text) > 400 {
			t.Errorf("%q is clipped", line.text)
		}
	}
	if !strings.HasSuffix(strings.Join(shown, " "), cause) {
		t.Errorf("the list shows %q", shown)
	}
}
