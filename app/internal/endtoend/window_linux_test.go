package endtoend

import (
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"botarcade/app/internal/about"
	"botarcade/engines"
)

const redDisc, chipBackground = 0xe0482f, 0x12141a

// playColumn saves, as editors do, a Connect4 bot that always plays one column.
func playColumn(t testing.TB, path string, column int) {
	t.Helper()
	must(t, os.WriteFile(path+".tmp", fmt.Appendf(nil, ".label _move\nlw r0, %d\nyield\nj _move\n", column), 0o644))
	must(t, os.Rename(path+".tmp", path))
}

// startWithBot seats a bot as Red against a person, so that one disc falls and the game waits.
func startWithBot(t testing.TB, environment ...string) (a *app, bot string) {
	dataDir := t.TempDir()
	settings := `{"version": 1, "tab": "connect4", "games": {"connect4": {"seed": "1", "speed": 6, "slots": {"second": "human"}}}}`
	must(t, os.WriteFile(filepath.Join(dataDir, "settings.json"), []byte(settings), 0o644))
	bot = filepath.Join(t.TempDir(), "mön bot.ASM")
	playColumn(t, bot, 0)
	s := newScreen(t)
	s.environment = environment
	a = s.start(dataDir, bot)
	a.focus()
	a.untilOnlyDiscIn(leftHalf, rightHalf)
	return a, bot
}

func (a *app) untilOnlyDiscIn(half, otherHalf image.Rectangle) {
	a.t.Helper()
	a.until(fmt.Sprint("a red disc in ", half), func() bool { return a.shows(half, redDisc) && !a.shows(otherHalf, redDisc) })
}

func TestWindow_PlaysABotAgainWhenItIsSaved(t *testing.T) {
	a, bot := startWithBot(t)
	playColumn(t, bot, 6)
	a.untilOnlyDiscIn(rightHalf, leftHalf)
	playColumn(t, bot, 1)
	a.untilOnlyDiscIn(leftHalf, rightHalf)
}

func TestWindow_HasItsNameAndIconAndPlaysEveryGame(t *testing.T) {
	dataDir := t.TempDir()
	a := newScreen(t).start(dataDir)
	a.focus()
	a.until("the window's icon", func() bool {
		return strings.Contains(a.run("xprop", "-id", a.window, "-notype", "32c", "_NET_WM_ICON"), "= 256, 256,")
	})
	for i, game := range engines.Games() {
		a.run("xdotool", "key", "ctrl+"+strconv.Itoa(i+1))
		a.until("the tab of "+game.Title, func() bool {
			settings, _ := os.ReadFile(filepath.Join(dataDir, "settings.json"))
			return strings.Contains(string(settings), `"tab": "`+game.ID+`"`)
		})
		seen := map[uint64]bool{}
		a.until(game.Title+" to move", func() bool {
			seen[a.fingerprint(board)] = true
			return len(seen) > 5
		})
	}
}

func TestWindow_KeepsItsSettingsOnlyInTheDataFolder(t *testing.T) {
	dataDir, config := t.TempDir(), t.TempDir()
	s := newScreen(t)
	s.environment = []string{"XDG_CONFIG_HOME=" + config}
	a := s.start(dataDir)
	a.focus()
	a.until("the board", func() bool { return a.shows(board, chipBackground) })
	a.run("xdotool", "key", "ctrl+5")
	a.until("another board", func() bool { return !a.shows(board, chipBackground) })
	must(t, a.stop())
	settings, err := os.ReadFile(filepath.Join(dataDir, "settings.json"))
	if !strings.Contains(string(settings), `"tab": "tactix"`) {
		t.Errorf("the settings are %s, %v", settings, err)
	}
	if stray, _ := filepath.Glob(filepath.Join(config, "fyne", "*", "preferences.json")); stray != nil {
		t.Errorf("Fyne has written %v", stray)
	}
}

func TestPrograms_GiveTheirVersionAndPlayEveryGame(t *testing.T) {
	for _, name := range []string{"botarcade", "arcade"} {
		output, err := exec.Command(program(t, name), "--version").Output()
		if want := about.Name + " " + about.Version + "\n"; err != nil || string(output) != want {
			t.Errorf("%s --version: %q, %v; want %q", name, output, err, want)
		}
	}
	for _, game := range engines.Games() {
		output, err := exec.Command(program(t, "arcade"), "play", game.ID, "--json").Output()
		if err != nil || !strings.HasPrefix(string(output), `{"`) {
			t.Errorf("arcade play %s: %q, %v", game.ID, output, err)
		}
	}
}

func TestApp_SaysSoWithoutADisplay(t *testing.T) {
	command := exec.Command(program(t, "botarcade"))
	command.Env = append(os.Environ(), "DISPLAY=")
	if output, _ := command.CombinedOutput(); command.ProcessState.ExitCode() != 1 || !strings.Contains(string(output), "no display") {
		t.Errorf("exit %d: %s", command.ProcessState.ExitCode(), output)
	}
}

func reportSpread(b *testing.B, times []time.Duration) {
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(times[len(times)/2].Milliseconds()), "median-ms")
	b.ReportMetric(float64(times[len(times)-1].Milliseconds()), "worst-ms")
}

// BenchmarkStart times from the start of the process to a board on the screen.
func BenchmarkStart(b *testing.B) {
	s := newScreen(b)
	program(b, "botarcade")
	var times []time.Duration
	for b.Loop() {
		began := time.Now()
		a := s.start(b.TempDir())
		s.until("the board", func() bool { return s.shows(board, chipBackground) })
		times = append(times, time.Since(began))
		must(b, a.stop())
		s.until("the window to go", func() bool { return !s.shows(board, chipBackground) })
	}
	reportSpread(b, times)
}

// BenchmarkSave times from a save to the new bot's first disc on the screen.
func BenchmarkSave(b *testing.B) {
	a, bot := startWithBot(b)
	halves := []image.Rectangle{leftHalf, rightHalf}
	var times []time.Duration
	for side := 1; b.Loop(); side = 1 - side {
		time.Sleep(time.Second)
		began := time.Now()
		playColumn(b, bot, 6*side)
		a.untilOnlyDiscIn(halves[side], halves[1-side])
		times = append(times, time.Since(began))
	}
	reportSpread(b, times)
}

// BenchmarkIdle measures the CPU with every tab opened, a file watched, the shown game waiting, and a dialog just closed.
func BenchmarkIdle(b *testing.B) {
	a, _ := startWithBot(b)
	for _, tab := range "13452" {
		a.run("xdotool", "key", "ctrl+"+string(tab))
		time.Sleep(2 * time.Second)
	}
	a.run("xdotool", "key", "ctrl+o", "sleep", "1", "key", "Escape", "sleep", "1")
	before, began := a.cpuTime(), time.Now()
	for b.Loop() {
		time.Sleep(time.Second)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(100*float64(a.cpuTime()-before)/float64(time.Since(began)), "%-of-a-core")
}
