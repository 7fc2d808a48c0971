package process

import (
	"sync"
	"time"
)

// Starting an interpreter takes longer than many a game. So a program that is launched
// again and again gets its processes from a supplier, which has done that beforehand.
// No process ever plays two games, and none has run the bot's code before its game.

const (
	// A supplier ends when it has been idle for warmTime, or to make room beyond maxSuppliers.
	warmTime     = 10 * time.Second
	maxSuppliers = 48
	// warmUpLimit bounds the wait for an interpreter that does not respond.
	warmUpLimit = 30 * time.Second
)

// supplier hands out processes that have the program's sources, and wait for a seed.
type supplier interface {
	take() (*child, error)
	// close is called once, when no child that it handed out is left.
	close()
}

type warmKey struct {
	program  *Program
	hashSeed int
}

type warmEntry struct {
	supplier
	users     int
	idleSince time.Time
	expiry    *time.Timer
}

type warmPool struct {
	mu      sync.Mutex
	entries map[warmKey]*warmEntry
}

var warmInterpreters = warmPool{entries: map[warmKey]*warmEntry{}}

// StopIdle ends the interpreters that are kept warm for later games. They also end by
// themselves, when they have been idle for some seconds or the app has gone.
func StopIdle() {
	pool := &warmInterpreters
	pool.mu.Lock()
	defer pool.mu.Unlock()
	for key := range pool.entries {
		pool.removeIfIdle(key)
	}
}

func (w *warmPool) take(p *Program, hashSeed int) (*child, error) {
	if p.script.language != python {
		hashSeed = 1
	}
	key := warmKey{p, hashSeed}
	entry := w.acquire(key)
	c, err := entry.take()
	if err != nil {
		w.release(key, 0)
		return nil, err
	}
	c.cleanUp = func() { w.release(key, warmTime) }
	return c, nil
}

func (w *warmPool) acquire(key warmKey) *warmEntry {
	w.mu.Lock()
	defer w.mu.Unlock()
	entry := w.entries[key]
	if entry == nil {
		w.makeRoom()
		entry = &warmEntry{supplier: newSupplier(key.program, key.hashSeed)}
		entry.expiry = time.AfterFunc(warmTime, func() {
			w.mu.Lock()
			defer w.mu.Unlock()
			w.removeIfIdle(key)
		})
		w.entries[key] = entry
	}
	entry.users++
	return entry
}

func (w *warmPool) release(key warmKey, keepFor time.Duration) {
	w.mu.Lock()
	defer w.mu.Unlock()
	entry := w.entries[key]
	entry.users--
	entry.idleSince = time.Now()
	entry.expiry.Reset(keepFor)
}

// makeRoom ends the supplier that has been idle longest, if there are too many.
func (w *warmPool) makeRoom() {
	if len(w.entries) < maxSuppliers {
		return
	}
	var oldest warmKey
	since := time.Now()
	for key, entry := range w.entries {
		if entry.users == 0 && entry.idleSince.Before(since) {
			oldest, since = key, entry.idleSince
		}
	}
	w.removeIfIdle(oldest)
}

func (w *warmPool) removeIfIdle(key warmKey) {
	if entry := w.entries[key]; entry != nil && entry.users == 0 {
		delete(w.entries, key)
		entry.expiry.Stop()
		entry.close()
	}
}

// spares starts each process while the game before it is played. It works
// wherever a fork does not: on Windows, and for Node.
type spares struct {
	program  *Program
	hashSeed int

	mu   sync.Mutex
	next func() (*child, error)
}

func newSpares(p *Program, hashSeed int) *spares {
	s := &spares{program: p, hashSeed: hashSeed}
	s.next = s.startSpare()
	return s
}

// startSpare works in the background, and returns the function that waits for it.
func (s *spares) startSpare() func() (*child, error) {
	spare := sync.OnceValues(func() (*child, error) {
		c, err := spawn(s.program.scriptCommand(s.hashSeed), "")
		if err != nil {
			return nil, err
		}
		return c, c.prime(s.program.script.preamble(runSpare))
	})
	go spare() //nolint:errcheck // whoever takes the spare gets the error
	return spare
}

func (s *spares) take() (*child, error) {
	s.mu.Lock()
	spare := s.next
	s.next = s.startSpare()
	s.mu.Unlock()
	return spare()
}

func (s *spares) close() {
	if c, err := s.next(); err == nil {
		c.discard()
	}
}

// prime sends a new interpreter its sources, and discards it if that fails.
func (c *child) prime(preamble []byte) error {
	stuck := time.AfterFunc(warmUpLimit, func() { _ = c.process.Kill() })
	defer stuck.Stop()
	_, err := c.stdin.Write(preamble)
	if err != nil {
		c.discard()
	}
	return err
}
