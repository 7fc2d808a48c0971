package editloop

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"botarcade/app/session"
	"botarcade/app/watch"
	"botarcade/engines/connect4"
	"botarcade/engines/match"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// failer is what testing.T and rapid.T have in common.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// bench is a Loop whose owner is the test's goroutine.
type bench struct {
	*Loop
	t       failer
	folder  string
	queue   *Queue
	choices Choices
	notices []Notice
	close   func()
}

// openBench starts a loop in a folder, which holds its bots and its kept games.
func openBench(t failer, folder string, game *match.Game, choices Choices, adjust func(*Config)) *bench {
	b := &bench{t: t, folder: folder, queue: NewQueue(), choices: choices}
	watcher := watch.New()
	config := Config{
		Environment: Environment{Game: game, Games: []*match.Game{game}, Watcher: watcher, Dispatch: b.queue.Dispatch},
		Choices:     choices, Folder: filepath.Join(folder, "games"),
		OnChoices: func(choices Choices) { b.choices = choices },
		OnNotice:  func(notice Notice) { b.notices = append(b.notices, notice) },
	}
	if adjust != nil {
		adjust(&config)
	}
	b.Loop = New(config)
	b.close = sync.OnceFunc(func() {
		b.Close()
		watcher.Close()
	})
	b.SetSpeed(0)
	b.Start()
	return b
}

// hotSeat is Connect4 with a file as Red, which always plays column 0, and a person as Yellow.
func hotSeat(t *testing.T, adjust func(*Config)) (b *bench, red string) {
	folder := t.TempDir()
	red = filepath.Join(folder, "red.asm")
	save(t, red, always(0))
	b = openBench(t, folder, connect4.Game(), Choices{Seed: 1, Refs: map[string]string{"first": red, "second": match.HumanRef}}, adjust)
	t.Cleanup(b.close)
	b.untilMoves(0)
	return b, red
}

func always(column int) string { return fmt.Sprintf(".label _a\nlw r0, %d\nyield\nj _a\n", column) }

func save(t failer, path, content string) {
	t.Helper()
	if err := os.WriteFile(path+".tmp", []byte(content), 0o644); err != nil {
		t.Fatalf("%v", err)
	}
	if err := os.Rename(path+".tmp", path); err != nil {
		t.Fatalf("%v", err)
	}
}

func (b *bench) until(what string, holds func() bool) {
	b.t.Helper()
	for deadline := time.Now().Add(time.Minute); ; {
		b.queue.Flush()
		if holds() {
			return
		}
		if time.Now().After(deadline) {
			b.t.Fatalf("gave up waiting for %s; the notices are %v, and the frame is %+v", what, b.notices, b.Session().Frame())
		}
		select {
		case <-b.queue.Ready():
		case <-time.After(time.Millisecond):
		}
	}
}

func (b *bench) untilFrame(what string, holds func(*session.Frame) bool) (frame *session.Frame) {
	b.t.Helper()
	b.until(what, func() bool {
		frame = b.Session().Frame()
		return frame != nil && holds(frame)
	})
	return frame
}

func columnsOf(f *session.Frame) []int { return f.State.(*connect4.State).Columns() }

func (b *bench) untilMoves(columns ...int) *session.Frame {
	b.t.Helper()
	return b.untilFrame(fmt.Sprint("the moves ", columns), func(f *session.Frame) bool { return slices.Equal(columnsOf(f), columns) })
}

func (b *bench) act(seat int, action string) (outcome error) {
	b.t.Helper()
	answered := false
	b.Act(seat, action, func(err error) { answered, outcome = true, err })
	b.until("the outcome of an action", func() bool { return answered })
	return outcome
}

func (b *bench) untilOffer(verb string) *Offer {
	b.t.Helper()
	b.until("the offer to "+verb, func() bool { return b.Offer() != nil && b.Offer().Verb == verb })
	return b.Offer()
}

func (b *bench) earlierGames() (records []match.Record) {
	b.t.Helper()
	listed := false
	b.EarlierGames(func(games []EarlierGame) {
		listed = true
		for _, game := range games {
			record, err := match.OpenReplay(game.Path, b.config.Games)
			if err != nil {
				b.t.Fatalf("%v", err)
			}
			records = append(records, record)
		}
	})
	b.until("the earlier games", func() bool { return listed })
	return records
}
