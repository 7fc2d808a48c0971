package endtoend

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"botarcade/engines"
)

var endurance = flag.Duration("endurance", 0, "work the real window at random for this long")

// editedBot is a file that the run keeps saving.
type editedBot struct{ path, source string }

// writeStarters writes a script for each game, and a program for the first.
func writeStarters(t *testing.T, folder string) (bots []editedBot) {
	for i, game := range engines.Games() {
		names := []string{game.ID + ".star"}
		if i == 0 {
			names = append(names, game.ID+".py")
		}
		for _, name := range names {
			template, err := game.StartingPoint("starter", name)
			must(t, err)
			bot := editedBot{filepath.Join(folder, name), string(template.Data)}
			must(t, os.WriteFile(bot.path, template.Data, 0o644))
			bots = append(bots, bot)
		}
	}
	return bots
}

func (a *app) press(keys ...string) {
	a.t.Helper()
	for _, key := range keys {
		a.run("xdotool", "key", key)
		time.Sleep(300 * time.Millisecond)
	}
}

func (a *app) openAndCloseADialog(r *rand.Rand) {
	a.t.Helper()
	a.press([]string{"ctrl+o", "ctrl+n", "ctrl+u"}[r.IntN(3)])
	time.Sleep(time.Duration(r.IntN(2000)) * time.Millisecond)
	a.press("Escape")
}

func (a *app) actAtRandom(r *rand.Rand, bots []editedBot) {
	a.t.Helper()
	keys := []string{"space", "comma", "period", "Home", "End", "ctrl+i", "ctrl+g", "ctrl+l", "ctrl+d", "ctrl+w", "F4", "F8", "F7"}
	bot := bots[r.IntN(len(bots))]
	switch r.IntN(12) {
	case 0, 1:
		must(a.t, os.WriteFile(bot.path, fmt.Appendf(nil, "%s# %d\n", bot.source, r.Int()), 0o644))
	case 2:
		must(a.t, os.WriteFile(bot.path, []byte(") this does not build\n"), 0o644))
	case 3, 4:
		a.press("ctrl+" + strconv.Itoa(1+r.IntN(5)))
	case 5:
		a.openAndCloseADialog(r)
	case 6:
		a.press("ctrl+r", "Return") // Life asks first
	case 7:
		a.run("xdotool", "mousemove", strconv.Itoa(r.IntN(screenWidth)), strconv.Itoa(r.IntN(screenHeight)))
	default:
		a.press(keys[r.IntN(len(keys))])
	}
}

// closeDialogs waits out a dialog that is still on its way.
func (a *app) closeDialogs() {
	a.t.Helper()
	time.Sleep(2 * time.Second)
	a.press("Escape", "Escape")
}

// expectAnswer uses no save and no change of tab, either of which would thaw a frozen window.
func (a *app) expectAnswer() {
	a.t.Helper()
	a.untilKeyShows("bracketleft", speedControls)
	a.untilKeyShows("bracketright", speedControls)
}

func TestEndurance(t *testing.T) {
	if *endurance == 0 {
		t.Skip("make endurance runs it")
	}
	seed, folder := rand.Uint64(), t.TempDir()
	r, bots := rand.New(rand.NewPCG(seed, 0)), writeStarters(t, folder)
	var paths []string
	for _, bot := range bots {
		paths = append(paths, bot.path)
	}
	a := newScreen(t).start(t.TempDir(), paths...)
	a.focus()
	t.Logf("seed %d", seed)
	const actionsBetweenRests = 60
	for began, round := time.Now(), 1; time.Since(began) < *endurance; round++ {
		for range actionsBetweenRests {
			a.actAtRandom(r, bots)
			time.Sleep(time.Duration(r.IntN(600)) * time.Millisecond)
		}
		a.closeDialogs()
		a.expectAnswer()
		a.press("Home") // which pauses
		a.openAndCloseADialog(r)
		a.closeDialogs()
		rest, before := time.Duration(65+r.IntN(45))*time.Second, a.cpuTime()
		time.Sleep(rest)
		share := 100 * float64(a.cpuTime()-before) / float64(rest)
		a.expectAnswer()
		t.Logf("round %d: answers after %v idle, at %.1f%% of a core; %d MiB resident", round, rest, share, a.residentMiB())
	}
	must(t, a.stop())
	a.until("the bots' processes to end", func() bool { return len(processesNaming(folder)) == 0 })
}
