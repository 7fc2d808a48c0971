package editloop

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"botarcade/app/session"
	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
)

const (
	// keptGames is how many dropped games stay on disk.
	keptGames = 50
	// saveDelay is the most that a kill can lose of a game that a person plays.
	saveDelay = time.Second

	currentName = "current" + match.ReplayExtension
	nameLayout  = "2006-01-02-150405.000000"
)

// archive keeps games as replay files: the one in progress, and those that were dropped.
// Any goroutine may call its methods; the disk is used in the background, in order.
type archive struct {
	folder string
	game   *match.Game
	failed func(error)

	mu sync.Mutex
	// idle is closed when the latest job has ended.
	idle   chan struct{}
	timer  *time.Timer
	closed bool
	// left is the game that was in progress at the last exit. It is valid once isRead is set.
	left            *match.Record
	reading, isRead bool
}

func newArchive(folder string, game *match.Game, failed func(error)) *archive {
	a := &archive{folder: folder, game: game, failed: failed, idle: make(chan struct{}), isRead: folder == "" || game.Lasting}
	close(a.idle)
	return a
}

// enqueue is called with the lock held.
func (a *archive) enqueue(job func() error) {
	if a.folder == "" {
		return
	}
	before, done := a.idle, make(chan struct{})
	a.idle = done
	go func() {
		defer close(done)
		<-before
		if err := job(); err != nil {
			a.failed(err)
		}
	}()
}

func (a *archive) close() {
	a.mu.Lock()
	a.closed = true
	idle := a.idle
	a.mu.Unlock()
	<-idle
}

// leftGame returns the game that was in progress at the last exit, or nil. If that
// has yet to be read, it reports false, and calls whenRead from the background.
func (a *archive) leftGame(whenRead func()) (record *match.Record, isRead bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if !a.isRead && !a.reading {
		a.reading = true
		a.enqueue(func() error {
			left, err := a.readCurrent()
			a.mu.Lock()
			a.left, a.isRead = left, true
			a.mu.Unlock()
			whenRead()
			return err
		})
	}
	return a.left, a.isRead
}

func (a *archive) readCurrent() (*match.Record, error) {
	path := filepath.Join(a.folder, currentName)
	record, err := match.OpenReplay(path, []*match.Game{a.game})
	switch {
	case err == nil:
		return &record, nil
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	}
	// It may be from a newer release, so it is moved out of the way of the next save.
	return nil, errors.Join(fmt.Errorf("the game that you left cannot be resumed: %w", err), os.Rename(path, a.newPath()))
}

// saveSoon has the game in progress written, as frame returns it after a short while.
func (a *archive) saveSoon(frame func() *session.Frame) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.timer != nil || a.game.Lasting {
		return
	}
	a.timer = time.AfterFunc(saveDelay, func() {
		a.mu.Lock()
		defer a.mu.Unlock()
		a.timer = nil
		if f := frame(); f != nil && !a.closed {
			a.enqueue(func() error { return a.writeCurrent(f.Record, hasPersonsMove(f.Record, 0)) })
		}
	})
}

// saveAtExit keeps an unfinished game for resuming, and any other that is worth it as a dropped one.
// A lasting game has its own way of going on, so only its history is kept.
func (a *archive) saveAtExit(record match.Record, worth bool) {
	resumable := worth && !a.game.Lasting && record.Summary == nil
	if worth && !resumable {
		a.add(record)
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.closed = true
	a.enqueue(func() error { return a.writeCurrent(record, resumable) })
}

func (a *archive) writeCurrent(record match.Record, worth bool) error {
	path := filepath.Join(a.folder, currentName)
	if worth {
		return a.write(path, record)
	}
	_ = os.Remove(path) // there is usually none
	return nil
}

// add keeps a dropped game, and removes the oldest beyond the limit.
func (a *archive) add(record match.Record) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.enqueue(func() error {
		if err := a.write(a.newPath(), record); err != nil {
			return err
		}
		games := listGames(a.folder)
		for _, old := range games[min(keptGames, len(games)):] {
			_ = os.Remove(old.Path) // the next time tries again
		}
		return nil
	})
}

func (a *archive) newPath() string {
	return filepath.Join(a.folder, time.Now().UTC().Format(nameLayout)+match.ReplayExtension)
}

func (a *archive) write(path string, record match.Record) error {
	data, err := record.Encode()
	if err == nil {
		err = os.MkdirAll(a.folder, 0o755)
	}
	if err == nil {
		err = atomicfile.Write(path, data)
	}
	if err != nil {
		return fmt.Errorf("your game is not kept on disk: %w", err)
	}
	return nil
}

// EarlierGame is the replay file of a dropped game.
type EarlierGame struct {
	Path    string
	Dropped time.Time
}

// EarlierGames gives done the dropped games that are kept, the newest first.
func (l *Loop) EarlierGames(done func([]EarlierGame)) {
	l.archive.mu.Lock()
	defer l.archive.mu.Unlock()
	l.archive.enqueue(func() error {
		games := listGames(l.archive.folder)
		l.seats.do(func() { done(games) })
		return nil
	})
}

func listGames(folder string) []EarlierGame {
	entries, _ := os.ReadDir(folder) // it is made with the first game
	var games []EarlierGame
	for _, entry := range slices.Backward(entries) {
		if dropped, err := time.Parse(nameLayout, strings.TrimSuffix(entry.Name(), match.ReplayExtension)); err == nil {
			games = append(games, EarlierGame{filepath.Join(folder, entry.Name()), dropped})
		}
	}
	return games
}
