package desktop

import (
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/widgets"
)

// purplePixels counts those of the one colour of marks that nothing else in the window has.
func (w window) purplePixels() (n int) {
	picture := w.Capture().(*image.NRGBA)
	for i := 0; i < len(picture.Pix); i += 4 {
		if p := picture.Pix[i:]; p[0] == 0xb5 && p[1] == 0x7b && p[2] == 0xf5 {
			n++
		}
	}
	return n
}

func (w window) marksSwitch(tip string) *widgets.Tool {
	return frametest.Find(w.App, func(tool *widgets.Tool) bool { return tool.Tip == tip })
}

// seatDrawer opens a script, and pauses after its first turn.
func (w window) seatDrawer(source string) {
	w.Open(w.WriteFile("drawer.star", source))
	w.UntilFrame("a drawing", func(f *session.Frame) bool {
		for seat := range f.Record.Game.Seats() {
			if len(f.State.(match.Drawings).Drawing(seat).Marks) > 0 && string(f.Parts[seat].Source().Data) == source {
				return true
			}
		}
		return false
	})
	w.Current().Pause()
	w.UntilFrame("the pause", func(f *session.Frame) bool { return !f.Playing })
}

func TestMarks_ShowOnEveryBoard(t *testing.T) {
	w := start(t, "")
	const draws = "\n  draw.line(1, 1, 90, 1, 'purple')\n  return "
	for entry, answer := range map[string]string{"move": "[]", "drop": "view.moves()[0]", "steer": "0", "place": "None", "take": "view.token(0)"} {
		w.seatDrawer("def " + entry + "(view, memory):" + draws + answer)
		if w.purplePixels() == 0 {
			t.Errorf("%s shows no marks", w.Current().Game.Title)
		}
	}
}

const drawsAndPlots = `
def drop(board, memory):
    memory["turns"] = memory.get("turns", 0) + 1
    draw.cell(3, 5, "purple")
    draw.plot("doubt", memory["turns"] / 8)
    return 0`

func TestMarks_FollowTheTimelineAndTheirSwitch(t *testing.T) {
	w := start(t, "")
	w.seatDrawer(drawsAndPlots)
	seek := func(step int) {
		w.Current().Seek(step)
		w.UntilFrame("the seek", func(f *session.Frame) bool { return f.Step == step })
	}
	seek(0)
	if w.purplePixels() > 0 {
		t.Error("there are marks before the first move")
	}
	seek(1)
	test.Tap(w.marksSwitch("Hide drawings"))
	if w.purplePixels() > 0 {
		t.Error("the switch hides nothing")
	}
	w.Current().SetOverlay(func(*session.Frame) []match.Mark { return []match.Mark{{Colour: match.Purple}} })
	if w.purplePixels() == 0 {
		t.Error("the overlay does not show")
	}
	w.Close()
	start(t, w.DataDir).marksSwitch("Show drawings")
}

func TestMarks_AMistakeShowsUnderTheSeatAndAtItsLine(t *testing.T) {
	w := start(t, "")
	bot := w.WriteFile("drawer.star", strings.Replace(drawsAndPlots, "purple", "purpel", 1))
	w.Open(bot)
	isWarning := func(l *widgets.Link) bool { return strings.Contains(l.Text(), `there is no colour "purpel"`) }
	test.Tap(frametest.Find(w.App, isWarning))
	w.source("the cursor on the marked line", func(s *widgets.Source) bool {
		line, _ := s.CursorPlace()
		return line == 4 && len(s.Annotations().Problems) == 1
	})
	w.untilErrors("drawer.star:4:")
	w.save(bot, drawsAndPlots)
	w.source("the mended line", func(s *widgets.Source) bool {
		return s.File().Text == drawsAndPlots && len(s.Annotations().Problems) == 0 && len(frametest.All(w.App, isWarning)) == 0
	})
}

func TestMarks_AreKeptFromAPersonUntilSwitchedOn(t *testing.T) {
	w := start(t, "")
	w.seatDrawer(drawsAndPlots)
	w.Current().Choose(1, match.HumanRef)
	w.Current().Play()
	w.UntilFrame("the person's move", func(f *session.Frame) bool { return len(f.Waiting) > 0 && f.Step == 1 })
	exported := func() string {
		path := filepath.Join(t.TempDir(), "charts.csv")
		w.Menu("Export Charts as CSV…")
		w.Answer(path)
		w.Until("the export", func() bool { return strings.Contains(w.Message(), path) })
		data, _ := os.ReadFile(path)
		return string(data)
	}
	if csv := exported(); w.purplePixels() > 0 || strings.Contains(csv, "doubt") {
		t.Errorf("the person sees the bot's plan; the charts are\n%s", csv)
	}
	test.Tap(w.marksSwitch("Show drawings"))
	if csv := exported(); w.purplePixels() == 0 || !strings.Contains(csv, ",doubt: drawer.star\n") || !strings.HasSuffix(csv, ",0.125\n") {
		t.Errorf("the switch does not show all; the charts are\n%s", csv)
	}
}

func TestInterpreters_ASettingMendsABotAndIsRemembered(t *testing.T) {
	if _, err := exec.LookPath("node"); err != nil {
		t.Skip(err)
	}
	t.Setenv("ARCADE_NODE", "/gone/node")
	w := start(t, "")
	w.Current().Choose(0, w.WriteFile("bot.js", "process.stdin.on('data', () => console.log())"))
	w.untilSays("the setting for it is wrong")
	enter := func(setting string) {
		entry := frametest.All[*shell.Entry](w.App, nil)[1]
		entry.SetText(setting)
		entry.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	}
	w.Menu("Interpreters…")
	enter("/gone/too")
	w.untilSays("/gone/too is not a program")
	enter("node")
	plays := func(f *session.Frame) bool { return f.Step > 1 && f.Parts[0].Source().Name == "bot.js" }
	w.UntilFrame("the bot's moves", plays)
	w.Close()
	start(t, w.DataDir).UntilFrame("the bot's moves at the next start", plays)
}
