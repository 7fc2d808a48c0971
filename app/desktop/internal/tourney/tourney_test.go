package tourney

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/connect4tab"
	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/desktop/internal/lambdamantab"
	"botarcade/app/desktop/internal/sharedmemtab"
	"botarcade/app/session"
	"botarcade/engines/tournament"
	"botarcade/widgets"
	"botarcade/widgets/standings"
)

type hall struct {
	*frametest.App
	t *testing.T
	// temporary is where the app's temporary folders go.
	temporary string
}

func open(t *testing.T, kind frame.Kind) *hall {
	h := &hall{t: t, temporary: t.TempDir()}
	h.App = frametest.Start(t, frame.Config{Kinds: []frame.Kind{kind}, Extras: []func(*frame.Tab) frame.View{NewView}})
	t.Setenv("TMPDIR", h.temporary)
	h.Current().Pause()
	return h
}

func (h *hall) show() {
	h.Menu("Tournament…")
	h.TurnTo(h.Current().Game.Title + " Tournament")
}

func (h *hall) untilOver() {
	h.t.Helper()
	h.Until("the end", func() bool { return strings.Contains(h.Message(), "tournament is over") })
}

func (h *hall) see(text string) {
	h.t.Helper()
	h.UntilText(text, func(shown string) bool { return strings.Contains(shown, text) })
}

func (h *hall) press(text string) {
	h.t.Helper()
	test.Tap(frametest.Find(h.App, func(b *widgets.Button) bool { return b.Text == text }))
}

// list returns the window's lists in their order: bots, maps if there are any, and games.
func (h *hall) list(index int) *widgets.Rows { return frametest.All[*widgets.Rows](h.App, nil)[index] }

func (h *hall) tapRows(list *widgets.Rows, rows ...int) {
	for _, row := range rows {
		test.TapAt(list, fyne.NewPos(60, (float32(row)+0.5)*widgets.RowHeight))
	}
}

// keepOnly unticks a slot's other bundled files, which are the last rows of its list.
func (h *hall) keepOnly(list *widgets.Rows, slot int, names ...string) {
	info := h.Current().Game.Slots[slot]
	bundled := info.Builtins()
	for i, name := range bundled {
		if !slices.Contains(names, name) && !slices.Contains(info.Native, name) { // a solver starts unticked
			list.OnTapped(list.Count()-len(bundled)+i, 60)
		}
	}
}

func (h *hall) setGames(games string) { frametest.Find[*widgets.Field](h.App, nil).SetText(games) }

func (h *hall) setFormat(from, to string) {
	h.Pick(frametest.Find(h.App, func(p *widgets.Picker) bool { return p.Text() == from }).Items(), to)
}

func (h *hall) play() *standings.Crosstable {
	h.t.Helper()
	h.Current().Shell.Say("", widgets.Muted)
	h.press("Start")
	h.untilOver()
	return frametest.Find[*standings.Crosstable](h.App, nil)
}

func (h *hall) untilGames(list *widgets.Rows, count int) {
	h.t.Helper()
	h.Until("the games to be listed", func() bool { return list.Count() == count })
}

func namesIn(table *standings.Crosstable) []string {
	var names []string
	for _, row := range table.Table().Rows {
		names = append(names, row.Name)
	}
	return names
}

func TestWindow_PlaysListsOpensAndExports(t *testing.T) {
	h := open(t, connect4tab.Kind())
	folder := filepath.Dir(h.WriteFile("broken.asm", "nonsense"))
	if err := os.WriteFile(filepath.Join(folder, "notes.txt"), []byte("no bot"), 0o644); err != nil {
		t.Fatal(err)
	}
	h.show()
	h.keepOnly(h.list(0), 0, "careful", "greedy", "random")
	listed := h.list(0).Count()
	h.press("Folder…")
	h.Answer(folder)
	h.Until("the folder to be listed", func() bool { return h.list(0).Count() == listed+1 })
	h.setGames("many")
	h.press("Start")
	h.see("must be a whole number")
	h.setGames("20")
	table := h.play()
	if names := namesIn(table); !slices.Equal(names, []string{"careful", "greedy", "random", "broken.asm"}) {
		t.Fatalf("the standings are %q", names)
	}

	h.see("Left out: notes.txt")
	games := h.list(1)
	test.TapAt(table, table.Box(standings.Place{Row: 3, Column: standings.WholeRow}).Center())
	h.see("broken.asm does not build: broken.asm:1")
	h.untilGames(games, 60)
	h.tapRows(games, 0)
	h.see("this game was never played")

	test.TapAt(table, table.Box(standings.Place{Row: 0, Column: 2}).Center())
	h.see("careful against random: 20 won")
	h.untilGames(games, 20)
	h.tapRows(games, 3)
	h.see("random v careful")
	f := h.UntilFrame("the replay", func(f *session.Frame) bool { return f.Record.Setup.Variation != 0 })
	if f.Parts[0].Source().Name != "random.asm" || f.Record.Summary == nil || h.Current().Shell.Modal() {
		t.Errorf("the replay has %+v", f.Record)
	}

	h.show()
	csv, log := filepath.Join(t.TempDir(), "a.csv"), filepath.Join(t.TempDir(), "a.jsonl")
	for button, path := range map[string]string{"Export CSV…": csv, "Save Log…": log} {
		h.press(button)
		h.Answer(path)
		h.see("Saved " + path)
	}
	report, err := tournament.Merge(t.Context(), []string{log}, "")
	if data, _ := os.ReadFile(csv); err != nil || report.Played != 120 || string(data) != string(report.CSV()) {
		t.Errorf("%v; the log gives\n%s\nand the export is\n%s", err, report.CSV(), data)
	}
	h.Close()
	if left, _ := filepath.Glob(filepath.Join(h.temporary, "botarcade-*")); len(left) > 0 {
		t.Errorf("%q is left behind", left)
	}
}

func TestWindow_AGauntletByKeys(t *testing.T) {
	h := open(t, connect4tab.Kind())
	h.show()
	h.keepOnly(h.list(0), 0, "careful", "copycat", "greedy", "random")
	h.setFormat("Round robin", "Gauntlet")
	h.setFormat("careful", "greedy")
	h.setGames("4")
	h.Key(fyne.KeyReturn)
	h.untilOver()
	h.see("12 games")
	h.Key(fyne.KeyEscape)
	h.show()
	for range 1 + slices.Index(namesIn(frametest.Find[*standings.Crosstable](h.App, nil)), "greedy") {
		h.Key(fyne.KeyDown)
	}
	h.untilGames(h.list(1), 12)
	h.Key(fyne.KeyRight)
	h.untilGames(h.list(1), 4)
	h.Key(fyne.KeyReturn)
	h.Key(fyne.KeyReturn)
	h.TurnToMain()
	h.see("Replay: game")
}

func TestWindow_LeavesTheMainOneUsable(t *testing.T) {
	h := open(t, connect4tab.Kind())
	h.show()
	bots := h.list(0)
	listed := bots.Count()
	h.keepOnly(h.list(0), 0, "careful", "greedy", "random")
	h.setGames("1000000")
	h.press("Start")
	h.see("of 3,000,000 games")

	h.TurnToMain()
	h.Key(fyne.KeyHome)
	h.UntilFrame("the start", func(f *session.Frame) bool { return f.Step == 0 })
	h.Key(fyne.KeyPeriod)
	h.UntilFrame("a step", func(f *session.Frame) bool { return f.Step == 1 })
	h.Current().Choose(0, h.WriteFile("my.asm", "yield\n"))
	h.Until("the new bot to be listed", func() bool { return bots.Count() == listed+1 })
	h.TurnTo("Connect4 Tournament")
	h.press("Stop")
	h.see("Stopped after")
}

func TestWindow_StopsAndGoesOn(t *testing.T) {
	h := open(t, connect4tab.Kind())
	h.show()
	h.keepOnly(h.list(0), 0, "careful", "greedy", "random")
	h.setGames("1000000")
	logged := func() (size int64) {
		logs, _ := filepath.Glob(filepath.Join(h.temporary, "*", "*.jsonl"))
		for _, log := range logs {
			if info, err := os.Stat(log); err == nil {
				size += info.Size()
			}
		}
		return size
	}
	h.press("Start")
	h.Until("some games", func() bool { return logged() > 50_000 })
	h.press("Stop")
	h.see("Stopped after")
	h.press("Start")
	h.UntilText("progress", func(text string) bool {
		if strings.HasPrefix(text, "0 of 3,000,000") {
			t.Fatal("the tournament has begun again")
		}
		return strings.Contains(text, "to go")
	})
}

func TestWindow_LambdaManHasBothFormats(t *testing.T) {
	h := open(t, lambdamantab.Kind())
	ghost := h.WriteFile("my.ghc", "mov a,1\nint 0\nhlt\n")
	h.Current().Choose(1, ghost)
	h.show()
	h.keepOnly(h.list(0), 0, "champion", "forager")
	h.keepOnly(h.list(1), tournament.RolesOf(h.Current().Game).Stage, "courtyard", "tiny")
	table := h.play()
	if got := table.Table(); !slices.Equal(got.Columns, []string{"courtyard", "tiny"}) || len(got.Rows) != 2 || got.Rows[1].Cells[1].Text == "" {
		t.Errorf("the summed scores are %+v", got)
	}
	h.setFormat("Summed score", "Round robin")
	if names := namesIn(h.play()); !slices.ContainsFunc(names, func(name string) bool { return strings.HasSuffix(name, "+my.ghc") }) {
		t.Errorf("the teams are %q", names)
	}
	test.TapAt(table, table.Box(standings.Place{Row: 0, Column: 1}).Center())
	h.untilGames(h.list(2), 4)
}

func TestWindow_AProgramsGameOpensAsItWasPlayed(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("there is no Python")
	}
	h := open(t, sharedmemtab.Kind())
	// Its illegal move is different every time.
	h.Current().Choose(0, h.WriteFile("my.py", "import random\ninput()\nprint(0, 1, random.randrange(1000, 10**9), '\\n', flush=True)\ninput()\n"))
	h.show()
	h.keepOnly(h.list(0), 0, "drifter")
	h.setGames("2")
	table := h.play()
	test.TapAt(table, table.Box(standings.Place{Row: 1, Column: standings.WholeRow}).Center())
	h.see("It first failed in game 1")
	test.TapAt(table, table.Box(standings.Place{Row: 1, Column: 0}).Center())
	h.see("my.py against drifter: 0 won, 0 drawn, 2 lost")
	h.untilGames(h.list(1), 2)
	h.tapRows(h.list(1), 1)
	h.TurnToMain()
	h.see("Replay: game 2, drifter v my.py")
}
