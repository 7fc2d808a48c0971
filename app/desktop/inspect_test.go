package desktop

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/desktop/internal/settings"
	"botarcade/app/session"
	"botarcade/vm"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// It plays columns 4, 5, 6, and then 7, which is off the board.
const walker = `lw r5, 3
.label _move
incr r5
mov r0, r5
yield
j _move
`

func (w window) untilRegister(want vm.Register) *widgets.Registers {
	w.t.Helper()
	return frametest.Find(w.App, func(r *widgets.Registers) bool { return len(r.Values()) == 16 && r.Values()[5] == want })
}

func TestInspector_ShowsEitherBotAtTheShownMove(t *testing.T) {
	w, _ := startConnect4(t, walker, always(1))
	w.untilMoves(4, 1, 5, 1, 6, 1)
	w.Current().Seek(3)
	w.Current().Inspect(0)
	w.untilRegister(vm.Register{Name: "r5", Value: 5, AtStart: 4})
	w.untilLine(5)
	frametest.Find(w.App, func(m *widgets.Meter) bool { return m.Text() == "4 of 30,000 instructions" })
	w.Pick(w.picker("Red: red.asm").Items(), "Yellow: yellow.asm")
	if source := w.untilLine(3); source.File().Text != always(1) {
		t.Errorf("the source is %q", source.File().Text)
	}
}

func TestDebugger_GoesFromALossToItsCauseAndBack(t *testing.T) {
	w, red := startConnect4(t, walker, always(1))
	frametest.Find(w.App, func(l *widgets.Link) bool { return l.Active && strings.Contains(l.Text(), "illegal move") }).Tapped(nil)
	w.untilLine(5)
	registers := frametest.Find(w.App, func(r *widgets.Registers) bool { return len(r.Values()) == 16 && r.Values()[5].Value == 7 })
	w.Pick(registers.Menu("r5"), "Who wrote r5?")
	w.untilSays("red.asm:3 changed r5 from 6 to 7")
	source := w.untilLine(3)

	source.ScrollToRow(0)
	tapRow(source, 3, 5)
	w.Key(fyne.KeyF6)
	w.untilLine(4)
	w.untilMoves(4, 1, 5, 1)
	w.tapTool("Step Back")
	w.untilRegister(vm.Register{Name: "r5", Value: 5, AtStart: 6})

	serial := w.Current().Shown().Serial
	w.save(red, "# A new first line.\n"+walker)
	w.source("the breakpoint to follow its line", func(s *widgets.Source) bool {
		_, set := s.Annotations().Breakpoints[5]
		return set && len(s.Annotations().Breakpoints) == 1
	})
	w.UntilFrame("the new version, paused", func(f *session.Frame) bool { return f.Serial > serial && !f.Playing })
	w.Current().Play()
	w.untilMoves(4, 1, 5, 1, 6, 1)
	w.Menu("Profile the Whole Game")
	w.source("the tint", func(s *widgets.Source) bool { return s.Annotations().Heat[4] == 4 && s.Annotations().HeatTotal == 16 })
}

func TestInspector_DebugsAScriptFromItsFailure(t *testing.T) {
	w := start(t, "")
	w.Open(w.WriteFile("bot.star", `def share(n):
    return 6 // n

def move(chip, memory):
    memory["left"] = memory.get("left", 2) - 1
    share(memory["left"])
    return []
`))
	if notes := w.untilLine(2).Annotations(); !notes.Failed || len(notes.Problems) != 2 || notes.Problems[0].Pos.Line != 6 {
		t.Errorf("the source shows %+v", notes)
	}

	frametest.Find(w.App, func(l *widgets.Link) bool { return l.Active && strings.Contains(l.Text(), "by zero") }).Tapped(nil)
	w.untilValue("n", "0")
	w.evaluate("n + 40")
	w.untilValue("n + 40", "40")
	tapRow(frametest.Find(w.App, func(r *widgets.Rows) bool { return r.Count() == 2 }), 1, 20)
	w.untilLine(6)
	w.evaluate(`memory["left"] - 1`)
	w.untilValue(`memory["left"] - 1`, "-1")

	source := w.untilLine(6)
	source.OnGutter(6)
	w.Key(fyne.KeyF6)
	w.untilSays("Breakpoint")
	w.Key(fyne.KeyF6)
	w.untilValue(`memory["left"] - 1`, "0")
	w.Key(fyne.KeyF8)
	w.untilValue("n", "1")
	w.Menu("Profile the Whole Game")
	w.source("the tint", func(s *widgets.Source) bool { return s.Annotations().Heat[5] > 0 })

	w.Close()
	w = start(t, w.DataDir)
	w.Menu("Inspect")
	w.source("the breakpoint to come back", func(s *widgets.Source) bool {
		_, set := s.Annotations().Breakpoints[6]
		return set
	})
}

func (w window) evaluate(expression string) {
	w.Menu("Evaluate an Expression")
	test.Type(w.Native().Canvas().Focused(), expression)
	w.Key(fyne.KeyReturn)
}

func (w window) untilValue(name, text string) {
	w.t.Helper()
	frametest.Find(w.App, func(tree *widgets.Tree) bool {
		for row := range tree.Count() {
			if node := tree.Node(row); node.Name == name && node.Text == text {
				return true
			}
		}
		return false
	})
}

func TestInspector_HasRoomForItsPagesInTheSmallestWindow(t *testing.T) {
	w, _ := startConnect4(t, walker, always(1))
	w.Native().Resize(fyne.NewSize(1024, 600))
	w.Current().Inspect(0)
	frametest.Find(w.App, func(r *widgets.Registers) bool { return len(r.Values()) == 16 })
	all := frametest.All[*widgets.Tabs](w.App, nil)
	pages := all[slices.IndexFunc(all, func(tabs *widgets.Tabs) bool { return tabs.MinSize().Height == 2*paint.SmallSize+5 })]
	if last := pages.Box(3); last.X+last.W > pages.Size().Width {
		t.Errorf("the last page ends at %v of %v", last.X+last.W, pages.Size().Width)
	}
}

func TestDebugger_ABreakpointWhoseLineIsCommentedOutMovesToCode(t *testing.T) {
	w, red := startConnect4(t, walker, always(1))
	w.editRed().GoTo(3, 1)
	w.untilMoves(4, 1, 5, 1, 6, 1)
	w.Key(fyne.KeyF9)
	stored := func() []settings.Breakpoint { return w.Current().Shell.Settings.Game("connect4").Breakpoints }
	if got := stored(); len(got) != 1 || got[0].Line != 3 {
		t.Fatalf("the breakpoints are %+v; the status bar says %q", got, w.Message())
	}
	w.save(red, strings.Replace(walker, "incr r5", "# incr r5", 1))
	w.Until("the breakpoint to move", func() bool { return stored()[0].Line == 4 && stored()[0].Code == "mov r0, r5" })
	w.untilMoves(3, 1, 3, 1, 3, 1, 3) // there is nothing to go back to until the saved bot has played
	w.Key(fyne.KeyF6)
	w.untilLine(4)
}
