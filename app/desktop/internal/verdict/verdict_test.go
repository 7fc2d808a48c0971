package verdict

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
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
	"botarcade/widgets/standings"
)

// bench is a window with a file of the person's in a seat.
type bench struct {
	*frametest.App
	t    *testing.T
	seat int
	path string
}

func open(t *testing.T, dataDir string, kinds ...frame.Kind) *bench {
	return &bench{App: frametest.Start(t, frame.Config{Kinds: kinds, DataDir: dataDir, Extras: []func(*frame.Tab) frame.View{NewView}}), t: t}
}

func (b *bench) builtin(name string) match.Source {
	src, err := b.Current().Game.Slots[b.seat].Read(match.BuiltinPrefix + name)
	must(b.t, err)
	return src
}

// seatCopy seats a copy of a bundled bot.
func (b *bench) seatCopy(seat int, name string) {
	b.seat = seat
	src := b.builtin(name)
	b.seatFile("my"+filepath.Ext(src.Name), string(src.Data))
}

func (b *bench) seatFile(name, content string) {
	b.path = b.WriteFile(name, content)
	b.Current().Choose(b.seat, b.path)
	b.untilSeated(b.seat, content)
}

func (b *bench) untilSeated(seat int, content string) {
	b.t.Helper()
	b.Until("the bot to be seated", func() bool {
		part := b.Current().Setup().Parts[seat]
		return part != nil && string(part.Source().Data) == content
	})
}

func (b *bench) save(content string) {
	b.t.Helper()
	must(b.t, os.WriteFile(b.path, []byte(content), 0o644))
	b.untilSeated(b.seat, content)
}

func (b *bench) saveCopy(name string) { b.save(string(b.builtin(name).Data)) }

func (b *bench) see(text string) {
	b.t.Helper()
	b.UntilText(text, func(shown string) bool { return strings.Contains(shown, text) })
}

func (b *bench) link(prefix string) *widgets.Link {
	b.t.Helper()
	return frametest.Find(b.App, func(l *widgets.Link) bool { return strings.HasPrefix(strings.TrimSpace(l.Text()), prefix) })
}

func (b *bench) toggle() *widgets.Check {
	return frametest.Find(b.App, func(c *widgets.Check) bool { return c.Text == "After a save" })
}

func (b *bench) press(text string) {
	test.Tap(frametest.Find(b.App, func(button *widgets.Button) bool { return button.Text == text }))
}

func comparing() bool {
	stacks := make([]byte, 1<<20)
	return strings.Contains(string(stacks[:runtime.Stack(stacks, true)]), "tournament.Comparison.Run")
}

func (b *bench) untilIdle() { b.Until("the comparison to end", func() bool { return !comparing() }) }

func TestVerdict_EveryTabShowsFiguresAndTheParting(t *testing.T) {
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
			b.see("95% interval")
			test.Tap(b.link("They first part at " + c.kind.Game.Unit))
			b.see("Replay: they part at " + c.kind.Game.Unit)
			for _, choice := range []string{"Before: ", "Now: "} {
				link := b.link(choice)
				move := strings.TrimPrefix(strings.TrimPrefix(strings.TrimSpace(link.Text()), choice), "…")
				test.Tap(link)
				b.UntilFrame(link.Text(), func(f *session.Frame) bool {
					for _, made := range f.State.Moves() {
						plain, _, _ := strings.Cut(made.Text, " (#")
						if !f.Playing && (strings.HasSuffix(made.Text, move) || strings.HasSuffix(plain, move)) {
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
	b.see("greedy, random (in your place)")
	b.saveCopy("random")
	b.see("Worse")
	b.save(string(b.builtin("random").Data) + "# only a comment\n")
	b.see("No clear difference")
	b.see("have not parted")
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
	if b.save(slowBot); comparing() {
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
	if b.see("Off for programs"); b.toggle().Checked || comparing() {
		t.Fatal("the verdict runs a program unasked")
	}
	test.Tap(b.toggle())
	b.see("It fails in")
	if b.Close(); comparing() {
		t.Error("the comparison outlives the window")
	}
}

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
	b.press("Compare with the Present")
	b.see("each against my@")
	b.see("Better")

	showOldest()
	b.press("Save As…")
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

func TestWords(t *testing.T) {
	for share, want := range map[float64]string{0.125: "+12%", -0.031: "−3.1%", -0.0001: "−0.01%", 0: "0%", 1: "+100%"} {
		if got := percent(share); got != want {
			t.Errorf("%v is %q, want %q", share, got, want)
		}
	}
	if before, after := differingParts("MOV 0 1 2, 3 4 5, 6 7 8", "MOV 0 1 2, 3 4 5, 6 7 9"); before != "…6 7 8" || after != "…6 7 9" {
		t.Errorf("the differing parts are %q and %q", before, after)
	}
	if word, _ := headline(tournament.Verdict{Games: 9, Failures: [2]int{0, 9}}); word != "Fails every game" {
		t.Errorf("a version that always fails gets %q", word)
	}
	if got := caution(tournament.Verdict{Games: 50, Parting: &tournament.Parting{}}); !strings.Contains(got, "weaker opponent") {
		t.Errorf("two versions that always lose get %q", got)
	}
}
