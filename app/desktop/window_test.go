package desktop

import (
	"bytes"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/docs"
	"botarcade/engines"
	"botarcade/engines/match"
	"botarcade/widgets"
)

func TestWindow_EveryTabPlaysAtOnceAndFitsASmallScreen(t *testing.T) {
	w := start(t, "")
	for _, game := range engines.Games() {
		w.Menu(game.Title)
		w.UntilFrame(game.Title+" to move", func(f *session.Frame) bool { return f.Record.Game.ID == game.ID && f.Step > 0 })
		for _, page := range []string{"Inspect", "Charts", "Log"} {
			w.Menu(page)
			if size := w.Native().Content().MinSize(); size.Width > 1024 || size.Height > 640 {
				t.Errorf("%s with %s needs %v", game.Title, page, size)
			}
		}
	}
}

func TestWindow_OpensEachKindOfFileInItsTab(t *testing.T) {
	w := start(t, "")
	for _, game := range engines.Games() {
		for slot, info := range game.Slots {
			if slot > 1 && info.Seat || len(info.Builtins()) == 0 || slot == 1 && info.Flag == "" {
				continue
			}
			src, _ := info.Read(match.BuiltinPrefix + info.Builtins()[0])
			w.Menu("Connect4")
			path := w.WriteFile("é "+strings.ToUpper(src.Name), string(src.Data))
			w.Open(path)
			w.Until(path+" in "+game.Title, func() bool {
				return w.Current().Game.ID == game.ID && (slices.ContainsFunc(game.SlotsLike(slot), func(like int) bool { return w.Current().Ref(like) == path }) || game.Lasting && !info.Seat)
			})
		}
	}
	w.Open(w.WriteFile("notes.doc", "hello"))
	w.untilSays("no game takes this kind of file")
}

func TestWindow_ComesBackAsItWasLeft(t *testing.T) {
	w, red := startConnect4(t, always(0), always(1))
	w.Pick(w.picker("yellow.asm").Items(), "Human")
	width := frametest.Find(w.App, func(f *widgets.Field) bool { return f.Text == "7" })
	width.SetText("9")
	width.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	w.Native().Resize(fyne.NewSize(1400, 800))
	w.Close()

	again := start(t, w.DataDir)
	f := again.untilMoves(0)
	if f.Parts[0].Source().Path != red || !match.IsHuman(f.Parts[1]) || f.Record.Setup.Options["width"] != "9" || f.Interval != 0 {
		t.Errorf("it came back as %+v", f)
	}
	if size := again.Native().Canvas().Size(); size != fyne.NewSize(1400, 800) {
		t.Errorf("the window is %v", size)
	}
}

func TestWindow_SaysWhenItsSettingsAreDamaged(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "settings.json"), []byte("{"), 0o644); err != nil {
		t.Fatal(err)
	}
	w := start(t, folder)
	w.untilSays("the settings were damaged")
	w.Key(fyne.KeyEscape)
	if w.Current().Shell.Modal() {
		t.Error("Escape left the message open")
	}
}

func TestTab_TransportMovesThroughTheGame(t *testing.T) {
	w, _ := startConnect4(t, always(0), always(1))
	w.untilMoves(0, 1, 0, 1, 0, 1, 0)
	w.tapTool("Go to the Start")
	w.untilMoves()
	w.tapTool("One Step Forward")
	w.Key(fyne.KeyRight)
	w.untilMoves(0, 1)
	timeline := frametest.Find(w.App, func(l *widgets.Timeline) bool { return l.Size().Width > 300 })
	test.TapAt(timeline, fyne.NewPos(timeline.Size().Width*5/7, 5))
	w.untilMoves(0, 1, 0, 1, 0)

	w.Menu("Log")
	tapRow(frametest.Find(w.App, func(r *widgets.Rows) bool { return r.Count() == 8 }), 2, 100)
	w.untilMoves(0, 1, 0)
	w.Menu("Charts")
	test.TapAt(frametest.Find[*widgets.Chart](w.App, nil), fyne.NewPos(1, 60))
	w.untilMoves()
	w.Key(fyne.KeySpace)
	w.untilSays("Red wins: four in a row on move 7")
}

func TestTab_ASaveRestartsOrSwapsIn(t *testing.T) {
	w, red := startConnect4(t, always(0), always(1))
	w.untilMoves(0, 1, 0, 1, 0, 1, 0)
	w.save(red, always(4))
	w.untilMoves(4, 1, 4, 1, 4, 1, 4)
	w.Pick(w.picker("Restart").Items(), "Swap in")
	w.Current().Seek(2)
	w.save(red, always(6))
	w.UntilFrame("the swap", func(f *session.Frame) bool { return f.Record.Steps == 2 && !f.Playing })
	w.Current().Play()
	w.untilMoves(4, 1, 6, 1, 6, 1, 6, 1)
}

func TestTab_ABrokenSaveLeavesTheLastGoodBotAndShowsEveryError(t *testing.T) {
	w, red := startConnect4(t, always(0), always(1))
	w.Menu("Log")
	w.save(red, "nop\nj _lop\nadd r1\n")
	w.untilSays("red.asm:2:3: ")
	w.source("both errors in the broken text", func(s *widgets.Source) bool {
		problems := s.Annotations().Problems
		return len(problems) == 2 && problems[1].Pos.Line == 3 && strings.Contains(s.File().Text, "_lop")
	})
	w.Menu("Restart")
	w.untilMoves(0, 1, 0, 1, 0, 1, 0)

	w.save(red, always(2))
	w.untilMoves(2, 1, 2, 1, 2, 1, 2)
	w.source("the errors to go", func(s *widgets.Source) bool { return len(s.Annotations().Problems) == 0 && s.File().Text == always(2) })
	if left := frametest.All(w.App, func(l *widgets.Link) bool { return strings.Contains(l.Text(), "red.asm:") }); len(left) > 0 {
		t.Errorf("the status bar still says %s", left[0].Text())
	}
}

func TestTab_SaysWhyASetupCannotStartUntilOneCan(t *testing.T) {
	w, _ := startConnect4(t, always(0), always(1))
	if err := w.Current().SetOption("width", "8"); err != nil {
		t.Fatal(err)
	}
	w.Pick(w.picker("yellow.asm").Items(), "perfect")
	w.untilSays("This setup cannot start")
	w.Pick(w.picker("perfect").Items(), "Human")
	w.untilSays("Yellow to move")
}

func TestTab_AFaultInPlayShowsAtItsSeatUntilTheNextSave(t *testing.T) {
	w := start(t, "")
	bot := w.WriteFile("bot.star", "def place(world, memory):\n    world.stamp('glidder', 0, 0)\n")
	w.Open(bot)
	frametest.Find(w.App, func(l *widgets.Link) bool { return l.Active && strings.HasPrefix(l.Text(), "Fails at generation") }).Tapped(nil)
	w.untilLine(2)
	w.save(bot, "def place(world, memory):\n    pass\n")
	w.untilSays("Reloaded at")
}

func TestTab_ABundledBotCanBeCopiedForEditing(t *testing.T) {
	w := start(t, "")
	w.Current().Shell.Settings.Editor = "true"
	bundled, path := w.Current().Shown().Parts[1].Source(), filepath.Join(t.TempDir(), "copy.star")
	w.Pick(w.picker(bundled.Name).Items(), "Edit a copy…")
	w.Answer(path)
	w.UntilFrame("the copy", func(f *session.Frame) bool {
		return f.Parts[1].Source().Path == path && bytes.Equal(f.Parts[1].Source().Data, bundled.Data)
	})
}

func TestTab_AnIncludedFileReloadsToo(t *testing.T) {
	w := start(t, "")
	ai := w.WriteFile("ai.lisp", `(include "way.lisp") (define (step s w) (cons s way)) (define (main w g) (cons 0 step))`)
	w.Open(ai)
	w.untilSays("way.lisp")
	for _, way := range []string{"(define way 1)", "(define way 3)"} {
		w.save(filepath.Join(filepath.Dir(ai), "way.lisp"), way)
		w.UntilFrame(way, func(f *session.Frame) bool { return string(f.Parts[0].Source().Includes["way.lisp"]) == way })
	}
}

func TestTab_NewBotWritesSeatsAndEditsButNeverOverwrites(t *testing.T) {
	w := start(t, "")
	mine := w.WriteFile("mine.star", "# my work")
	path := filepath.Join(filepath.Dir(mine), "fresh")
	w.Current().Shell.Settings.Editor = `sh -c "cp $0 $0.opened"`
	w.Menu("New Bot…")
	w.Answer(mine)
	w.untilSays("exists already")
	w.Answer(path)
	w.UntilFrame("the new bot", func(f *session.Frame) bool { return f.Parts[0].Source().Path == path+".star" && f.Step > 0 })
	w.Until("the editor", func() bool {
		opened, _ := os.ReadFile(path + ".star.opened")
		return bytes.Contains(opened, []byte("def move"))
	})
	if kept, _ := os.ReadFile(mine); string(kept) != "# my work" {
		t.Errorf("mine.star holds %q", kept)
	}
}

func (w window) export(item, name string) (path string, data []byte) {
	w.t.Helper()
	path = filepath.Join(w.t.TempDir(), name)
	w.Menu(item)
	w.Answer(path)
	w.untilSays("Saved " + path)
	data, _ = os.ReadFile(path)
	return path, data
}

func TestTab_AReplayPlaysAfterItsBotHasChanged(t *testing.T) {
	w, red := startConnect4(t, always(0), always(1))
	w.untilMoves(0, 1, 0, 1, 0, 1, 0)
	replay, _ := w.export("Save Replay…", "game.replay")
	w.save(red, always(3))
	w.untilMoves(3, 1, 3, 1, 3, 1, 3)
	w.Menu("SharedMem")
	w.Menu("Open…")
	w.Answer(replay)
	w.untilMoves(0, 1, 0, 1, 0, 1, 0)
	w.Press("Back to my game")
	w.untilMoves(3, 1, 3, 1, 3, 1, 3)
}

func TestTab_ExportsItsCharts(t *testing.T) {
	w, _ := startConnect4(t, always(0), always(1))
	w.untilMoves(0, 1, 0, 1, 0, 1, 0)
	_, table := w.export("Export Charts as CSV…", "charts.csv")
	if want := "move,Instructions per move: red.asm,Instructions per move: yellow.asm\n0,0,0\n1,1,0\n2,1,1\n3,2,1\n"; !strings.HasPrefix(string(table), want) {
		t.Errorf("got %q", table)
	}
	_, picture := w.export("Export Charts as PNG…", "charts.png")
	if size, err := png.DecodeConfig(bytes.NewReader(picture)); err != nil || size.Width != 1600 {
		t.Errorf("got %+v, %v", size, err)
	}
}

func TestShortcuts_AreDistinctAndInTheManual(t *testing.T) {
	page, _ := docs.Pages.ReadFile("shortcuts.md")
	w := start(t, "")
	for _, game := range engines.Games() {
		w.Menu(game.Title)
		taken := map[string]shell.Command{}
		for _, command := range w.Commands() {
			keys := strings.Replace(command.Keys(), "Cmd", "Ctrl", 1)
			if other, clash := taken[keys]; clash && command.Key != "" {
				t.Errorf("%s: %s is both %s and %s", game.Title, keys, other.Label, command.Label)
			}
			taken[keys] = command
			if command.Key != "" && !bytes.Contains(page, []byte("`"+keys+"`")) {
				t.Errorf("%s: the manual lacks %s for %s", game.Title, keys, command.Label)
			}
		}
	}
}
