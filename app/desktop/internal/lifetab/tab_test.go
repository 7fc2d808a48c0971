package lifetab

import (
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/session"
	"botarcade/engines/life"
	"botarcade/engines/life/pattern"
	"botarcade/widgets"
	"botarcade/widgets/lifeboard"
)

type app struct {
	*frametest.App
	t     *testing.T
	board *lifeboard.Board
}

// start opens the tab without bots, so that all cells are the test's own.
func start(t *testing.T, dataDir string) *app {
	kind := Kind()
	for i := range kind.Game.Slots {
		kind.Game.Slots[i].Default = ""
	}
	a := frametest.Start(t, frame.Config{Kinds: []frame.Kind{kind}, DataDir: dataDir})
	return &app{a, t, frametest.Find[*lifeboard.Board](a, nil)}
}

func startPaused(t *testing.T) *app {
	a := start(t, "")
	a.pause()
	return a
}

func (a *app) pause() {
	a.Current().Pause()
	a.UntilFrame("a pause", func(f *session.Frame) bool { return !f.Playing })
}

func (a *app) step(n int) {
	a.t.Helper()
	want := a.world().Generation() + n
	for range n {
		a.Key(fyne.KeyPeriod)
	}
	a.untilWorld("the steps", func(w *life.World) bool { return w.Generation() == want })
}

func (a *app) world() *life.World { return stateOf(a.Current().Shown()).World() }

func (a *app) untilWorld(what string, holds func(*life.World) bool) {
	a.t.Helper()
	a.Until(what, func() bool { return holds(a.world()) })
}

func (a *app) untilAlive(n int) {
	a.t.Helper()
	a.untilWorld("the cells", func(w *life.World) bool { return w.AliveCount() == n })
}

func (a *app) untilMessage(want string) {
	a.t.Helper()
	a.Until("the message "+want, func() bool { return strings.Contains(a.Message(), want) })
}

func (a *app) untilShown(want string) {
	a.t.Helper()
	a.UntilText(want, func(text string) bool { return strings.Contains(text, want) })
}

// untilRestart does something, and waits for the game that it starts.
func (a *app) untilRestart(do func()) *session.Frame {
	a.t.Helper()
	serial := a.Current().Shown().Serial
	do()
	return a.UntilFrame("a restart", func(f *session.Frame) bool { return f.Serial > serial })
}

// tap taps the board, some units from its middle.
func (a *app) tap(dx, dy float32) {
	test.TapAt(a.board, fyne.NewPos(a.board.Size().Width/2+dx, a.board.Size().Height/2+dy))
}

func (a *app) tool(tip string) {
	a.t.Helper()
	test.Tap(frametest.Find(a.App, func(b *widgets.Tool) bool { return strings.HasPrefix(b.Tip, tip) }))
}

func (a *app) stamp(name string, dx, dy float32) {
	a.t.Helper()
	test.Tap(frametest.Find(a.App, func(t *lifeboard.Thumbnail) bool { return t.Pattern().Name == name }))
	a.tap(dx, dy)
}

func (a *app) liveShape() []image.Point {
	var cells []image.Point
	for _, cell := range a.world().Sparse("").Alive {
		cells = append(cells, cell.Point)
	}
	return pattern.New("", cells).Cells
}

func TestTab_FirstStartIsLively(t *testing.T) {
	a := frametest.Open(t, Kind())
	f := a.UntilFrame("the bots' cells", func(f *session.Frame) bool { return stateOf(f).World().AliveCount() > 50 })
	if !f.Playing || f.Interval.Milliseconds() != 100 || len(stateOf(f).World().Players()) != 3 {
		t.Errorf("playing %v, every %v, with %v", f.Playing, f.Interval, stateOf(f).World().Players())
	}
}

func TestTab_StampsTurnedPatternsAndSaysWhatWasSkipped(t *testing.T) {
	a := startPaused(t)
	a.tool("Rotate")
	a.Key(fyne.KeyF)
	a.tap(0, 0)
	a.untilMessage("Player 1 placed 5 cells")
	if glider, _ := pattern.Lookup("glider"); !slices.Equal(a.liveShape(), glider.Rotated(1).Flipped().Cells) {
		t.Errorf("the stamp is %v", a.liveShape())
	}
	a.tap(0, 0)
	a.untilMessage("Refused for Player 1: placed 0 of 5 cells: 5 alive already")
	a.stamp("Blinker", 0, 0)
	a.untilMessage("placed 1 of 3 cells: 2 alive already")
}

func TestTab_HotSeat(t *testing.T) {
	a := startPaused(t)
	a.Key(fyne.Key3)
	a.untilWorld("player 3", func(w *life.World) bool { return len(w.Players()) == 1 })
	a.Menu("Rename Player…")
	a.Answer("")
	a.untilShown("needs a name")
	a.Answer("Zoë")
	a.tool("Draw")
	a.tap(50, 50)
	a.Menu("Undo My Move")
	a.tap(1, 1)
	a.tap(9, 1)
	a.tool("Place the sketch")
	a.untilMessage("Zoë placed 2 cells")
	a.Until("the sketch to go", func() bool { return len(a.board.Sketch()) == 0 })

	a.Menu("Add a Person")
	a.untilWorld("player 1", func(w *life.World) bool { return len(w.Players()) == 2 })
	a.stamp("Block", 80, 80)
	a.untilAlive(6)
	scores := frametest.Find[*lifeboard.Scoreboard](a.App, nil)
	test.TapAt(scores, fyne.NewPos(50, scores.MinSize().Height-30))
	a.stamp("Blinker", -80, 80)
	a.untilAlive(9)
	want := []life.Player{{Number: 1, Name: "Player 1", Alive: 4, Balance: 996, CoinsOnBoard: 4}, {Number: 3, Name: "Zoë", Alive: 5, Balance: 995, CoinsOnBoard: 5}}
	if got := a.world().Players(); !slices.Equal(got, want) {
		t.Errorf("the players are %+v", got)
	}
}

func TestTab_PastesDropsAndExports(t *testing.T) {
	a := startPaused(t)
	paste := func(text string) {
		fyne.CurrentApp().Clipboard().SetContent(text)
		a.Menu("Paste Pattern")
	}
	paste("x = 1, y = 1, rule = B36/S23\no!")
	a.untilShown("the rule B36/S23")
	a.Press("Close")
	paste("4o!")
	a.untilMessage("4 coins")
	a.tap(0, 0)
	a.untilAlive(4)
	a.Open(a.WriteFile("Ünder.CELLS", ".O\r\nO"))
	a.untilMessage("Ünder, 2 coins")
	a.tap(40, 40)
	a.untilAlive(6)

	path := filepath.Join(t.TempDir(), "out.rle")
	a.Menu("Export Live Cells as RLE…")
	a.Answer(path)
	a.untilMessage("Saved")
	data, _ := os.ReadFile(path)
	if p, diagnostics := pattern.Read(path, data); p == nil || p.Width != life.Size || !slices.Equal(p.Trimmed().Cells, a.liveShape()) {
		t.Errorf("the export is %q: %v", data, diagnostics)
	}

	a.Open(a.WriteFile("big.rle", "400o$400o$400o!"))
	a.untilShown("1,200 cells free of charge")
	f := a.untilRestart(func() { a.Press("New World") })
	if start, err := f.Record.Open(); err != nil || start.State().(*life.State).World().AliveCount() != 1200 {
		t.Errorf("the new world lacks the pattern: %v", err)
	}
}

func TestTab_WorldLastsUntilItIsReset(t *testing.T) {
	a := startPaused(t)
	a.Menu("Rename Player…")
	a.Answer("Zoë")
	a.stamp("Glider", 0, 0)
	a.untilAlive(5)
	a.step(6)
	want := string(a.world().Encode())
	a.Key(fyne.KeyHome) // a look back is not what is saved
	a.untilWorld("the start", func(w *life.World) bool { return w.Generation() == 0 })
	a.Close()

	a = start(t, a.DataDir)
	f := a.UntilFrame("the pause", func(f *session.Frame) bool { return !f.Playing })
	if first, _ := f.Record.Open(); string(first.State().(*life.State).World().Encode()) != want {
		t.Fatalf("the world comes back at generation %d with %+v", a.world().Generation(), a.world().Players())
	}
	a.Menu("Restart")
	a.Press("Cancel")
	a.untilRestart(func() { _ = a.Current().SetOption("own-coins", "keep") })
	if a.world().AliveCount() != 5 || a.world().Generation() < 6 {
		t.Fatal("a cancelled reset or a new option lost the world")
	}
	a.Menu("Restart")
	a.untilRestart(func() { a.Press("New World") })
	a.untilWorld("a new world with the old name", func(w *life.World) bool {
		return slices.Equal(w.Players(), []life.Player{{Number: 1, Name: "Zoë", Balance: 1000}})
	})
}

func TestTab_NamedWorldsAndReplays(t *testing.T) {
	a, folder := startPaused(t), t.TempDir()
	save := func(menu, name string) string {
		path := filepath.Join(folder, name)
		a.Menu(menu)
		a.Answer(path)
		a.untilMessage("Saved " + path)
		return path
	}
	a.stamp("Block", 0, 0)
	a.untilAlive(4)
	world, replay := save("Save World As…", "one.lifeworld"), save("Save Replay…", "one.replay")
	a.stamp("Block", 50, 0)
	a.untilAlive(8)

	own := a.Current().Shown()
	a.untilRestart(func() { a.Open(replay) })
	a.untilAlive(4)
	a.tap(90, 0)
	a.untilMessage("This is a replay")
	a.Press("Back to my game")
	a.untilAlive(8)
	if back := a.Current().Shown(); back.Serial != own.Serial || len(back.Record.Inputs) != len(own.Record.Inputs) || len(back.Log) != len(own.Log) {
		t.Errorf("the world was %+v, and after a replay is %+v", own, back)
	}

	a.Open(a.WriteFile("bad.lifeworld", `{"format": "botarcade-life-world"`))
	a.untilShown("damaged")
	a.Press("Close")
	a.Open(world)
	a.untilRestart(func() { a.Press("Open") })
	if a.world().AliveCount() != 4 {
		t.Errorf("the opened world has %d cells", a.world().AliveCount())
	}
}

func TestTab_LastGenerationEndsTheMatch(t *testing.T) {
	a := startPaused(t)
	a.stamp("Block", 0, 0)
	a.untilAlive(4)
	a.step(2)
	a.untilRestart(func() { _ = a.Current().SetOption(life.GenerationsOption, strconv.Itoa(a.world().Generation()+2)) })
	a.untilShown("Player 1 wins: 4 owned cells")
	a.tap(50, 0)
	a.untilMessage("The match is over")
	_ = a.Current().SetOption(life.GenerationsOption, "1")
	a.untilShown("Start a new world for this match?")
}

func TestTab_SavedBotIsSwappedIntoTheWorld(t *testing.T) {
	a := start(t, "")
	serial := a.Current().Shown().Serial
	const bot = "def place(world, memory):\n    world.stamp('block', %d, 9)\n"
	path := a.WriteFile("mine.star", fmt.Sprintf(bot, 9))
	a.Open(path)
	a.untilAlive(4)
	mustWrite(t, path, fmt.Appendf(nil, bot, 99))
	a.untilAlive(8)
	if a.Current().Shown().Serial != serial {
		t.Error("the save restarted the world")
	}
}

func TestTab_DamagedWorldIsReported(t *testing.T) {
	dataDir := t.TempDir()
	mustWrite(t, worldPath(filepath.Join(dataDir, "life"), 1), worldAt(3).Encode()[:200])
	start(t, dataDir).untilShown("the world is damaged")
}

func TestTab_ALookAtThePastLeavesTheMouseWithItsPerson(t *testing.T) {
	a := startPaused(t)
	a.Key(fyne.Key1)
	a.untilWorld("player 1", func(w *life.World) bool { return len(w.Players()) == 1 })
	joined := a.Current().Shown().Step
	a.step(3)
	a.Key(fyne.Key2)
	a.untilWorld("player 2", func(w *life.World) bool { return len(w.Players()) == 2 })
	a.Current().Seek(joined)
	a.untilWorld("the past", func(w *life.World) bool { return len(w.Players()) == 1 })
	a.stamp("Block", 0, 0)
	a.untilShown("Discard the later generations?")
	a.Press("Cancel")
	a.Key(fyne.KeyEnd)
	a.untilWorld("the present", func(w *life.World) bool { return len(w.Players()) == 2 })
	a.tap(0, 0)
	a.untilMessage("Player 2 placed 4 cells")
	a.Menu("Undo My Move")
	a.untilAlive(0)
}

func TestTab_ANewBotTakesAFreeSeat(t *testing.T) {
	a := frametest.Open(t, Kind())
	bot := a.WriteFile("mine.star", "def place(world, memory):\n    pass\n")
	a.Open(bot)
	a.Until("the fourth seat", func() bool { return a.Current().Ref(3) == bot })
}

func TestTab_RestartOnSaveAsksBeforeItReplacesTheWorld(t *testing.T) {
	a := startPaused(t)
	const bot = "def place(world, memory):\n    pass  # %d\n"
	path := a.WriteFile("mine.star", fmt.Sprintf(bot, 1))
	a.Open(path)
	a.untilWorld("the bot", func(w *life.World) bool { return len(w.Players()) == 1 })
	a.stamp("Block", 0, 0)
	a.untilAlive(4)
	a.Pick(frametest.Find(a.App, func(p *widgets.Picker) bool { return p.Text() == "Swap in" }).Items(), "Restart")
	mustWrite(t, path, fmt.Appendf(nil, bot, 2))
	a.untilShown("Start a new world for this save?")
	a.untilRestart(func() { a.Press("New World") })
	a.untilAlive(0)
	a.untilRestart(func() { mustWrite(t, path, fmt.Appendf(nil, bot, 3)) }) // there is nothing to lose now
}
