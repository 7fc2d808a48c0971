package desktop

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"go.uber.org/goleak"

	"botarcade/app/session"
	"botarcade/engines"
	"botarcade/engines/match"
)

var endurance = flag.Duration("endurance", 0, "spread 1,500 random actions over this long, instead of a few at once")

// editedBot is a file that the test keeps saving.
type editedBot struct {
	game           *match.Game
	slot           int
	path, original string
	comment        string
	saves          int
}

func (w window) seatEditedBots() []*editedBot {
	comments := map[string]string{".star": "#", ".py": "#", ".asm": "#", ".lisp": ";", ".ghc": ";"}
	var bots []*editedBot
	for _, game := range engines.Games() {
		w.Menu(game.Title)
		for slot, info := range game.Slots[:2] {
			// The second seat of SharedMem gets a program, which must not be left running.
			template := info.StartingPoints()[0]
			if _, err := exec.LookPath("python3"); slot == 1 && game.ID == "sharedmem" && err == nil {
				template, _ = game.StartingPoint("starter", "bot.py")
			}
			path := w.WriteFile("bot"+template.Extension, string(template.Data))
			w.Current().Choose(slot, path)
			w.UntilFrame(path, func(f *session.Frame) bool { return f.Parts[slot] != nil && f.Parts[slot].Source().Path == path })
			bots = append(bots, &editedBot{game: game, slot: slot, path: path, original: string(template.Data), comment: comments[template.Extension]})
		}
	}
	return bots
}

// saveAndSee fails if the save does not reach the screen, which is how a freeze shows.
func (w window) saveAndSee(bot *editedBot) {
	bot.saves++
	content := fmt.Sprintf("%s%s save %d\n", bot.original, bot.comment, bot.saves)
	w.Menu(bot.game.Title)
	w.save(bot.path, content)
	w.UntilFrame("a save of "+bot.path, func(f *session.Frame) bool {
		return string(f.Record.PartsAt(f.Record.Steps)[bot.slot].Source().Data) == content
	})
}

func (w window) actAtRandom(r *rand.Rand, bots []*editedBot) {
	keys := []fyne.KeyName{
		fyne.KeySpace, fyne.KeyComma, fyne.KeyPeriod, fyne.KeyEnd, fyne.KeyLeftBracket, fyne.KeyRightBracket, fyne.KeyRightBracket,
		fyne.KeyF4, fyne.KeyF5, fyne.KeyF6, fyne.KeyF7, fyne.KeyF8,
	}
	bot := bots[r.IntN(len(bots))]
	switch r.IntN(12) {
	case 0, 1, 2:
		w.saveAndSee(bot)
	case 3:
		w.save(bot.path, ") this does not build\n")
	case 4, 5:
		w.Current().Seek(r.IntN(1 + w.Current().Frame().Record.Steps))
		if r.IntN(2) == 0 {
			w.Current().Play()
		}
	case 6:
		w.Menu("Restart")
		if w.Current().Shell.Modal() {
			w.Key(fyne.KeyReturn)
		}
	case 7, 8:
		w.Menu(bot.game.Title)
	case 9:
		w.Menu([]string{"Inspect", "Charts", "Log"}[r.IntN(3)])
	default:
		w.Key(keys[r.IntN(len(keys))])
	}
}

func (w window) rest(d time.Duration) {
	until := time.Now().Add(d)
	w.Until("time to pass", func() bool { return time.Now().After(until) })
}

// settle brings every tab to the start of a new game, so that two measurements compare.
func (w window) settle(bots []*editedBot) (goroutines int, heapMiB uint64) {
	for _, bot := range bots {
		w.saveAndSee(bot)
	}
	for _, game := range engines.Games() {
		w.Menu(game.Title)
		w.Menu("Restart")
		if w.Current().Shell.Modal() {
			w.Key(fyne.KeyReturn)
		}
		w.rest(100 * time.Millisecond)
	}
	w.Menu("Connect4")
	w.Current().Pause()
	goroutines = runtime.NumGoroutine()
	for range 20 { // the fewest is what stays
		w.rest(100 * time.Millisecond)
		goroutines = min(goroutines, runtime.NumGoroutine())
	}
	runtime.GC()
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return goroutines, memory.HeapAlloc >> 20
}

func childProcesses() string {
	children, _ := exec.Command("pgrep", "-a", "-P", strconv.Itoa(os.Getpid())).Output() // it fails when there are none
	return strings.TrimSpace(string(children))
}

func TestEndurance(t *testing.T) {
	actions, seed := 80, uint64(1)
	if *endurance > 0 {
		actions, seed = 1500, rand.Uint64()
	}
	earlier := goleak.IgnoreCurrent()
	w := start(t, "")
	bots, r := w.seatEditedBots(), rand.New(rand.NewPCG(seed, 0))
	var goroutines int
	var heap uint64
	began := time.Now()
	for i := range actions {
		if i == actions/5 { // by now every cache is warm
			goroutines, heap = w.settle(bots)
		}
		w.actAtRandom(r, bots)
		w.rest(time.Until(began.Add(*endurance * time.Duration(i+1) / time.Duration(actions))))
		if i%20 == 0 {
			w.Capture()
		}
	}
	goroutinesAfter, heapAfter := w.settle(bots)
	t.Logf("seed %d, %d actions in %v: %d then %d goroutines, %d then %d MiB",
		seed, actions, time.Since(began).Round(time.Second), goroutines, goroutinesAfter, heap, heapAfter)
	// The slack is for a program bot and a verdict that happen to be at work.
	if goroutinesAfter > goroutines+10 || heapAfter > heap+heap/4+32 {
		t.Error("the app has grown")
	}
	w.Close()
	goleak.VerifyNone(t, earlier)
	if children := childProcesses(); children != "" {
		t.Errorf("processes are left: %s", children)
	}
}
