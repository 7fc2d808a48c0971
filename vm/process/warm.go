package process

import (
	"os"
	"sync"
	"time"
)

// Starting an interpreter takes longer than many a game. So a program that is launched
// again and again gets its processes from a supplier, which has done that beforehand.
// None of them has run the bot's code before its game. See also reuse.go.

const (
	// A supplier ends when it has been idle for warmTime, or to make room beyond maxSuppliers.
	warmTime     = 5 * time.Second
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
	// parked holds the children that have played, and may again.
	parked    []*child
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
	key := warmKey{p, hashSeed}
	entry, c := w.acquire(key)
	var err error
	switch {
	case c != nil:
	case p.worthReusing():
		c, err = p.spawnPrimed(hashSeed, runAgain)
		if err == nil {
			c.program, c.returnToPool = p, func() { w.returnToPool(key, c) }
		}
	default:
		c, err = entry.take()
	}
	if err != nil {
		w.release(key, 0)
		return nil, err
	}
	c.cleanUp = func() { w.release(key, warmTime) }
	return c, nil
}

func (w *warmPool) returnToPool(key warmKey, c *child) {
	c.cleanUp = nil
	w.mu.Lock()
	entry := w.entries[key]
	entry.parked = append(entry.parked, c)
	w.mu.Unlock()
	w.release(key, warmTime)
}

// acquire returns an entry that stays until release, and a parked child if it has one.
func (w *warmPool) acquire(key warmKey) (*warmEntry, *child) {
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
	for len(entry.parked) > 0 {
		c := entry.parked[0]
		entry.parked = entry.parked[1:]
		if !isClosed(c.exited) {
			return entry, c
		}
		c.discard()
	}
	return entry, nil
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
		for _, c := range entry.parked {
			c.discard()
		}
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

// startSpare works in the background, and returns the function that waits for it.
func (s *spares) startSpare() func() (*child, error) {
	spare := sync.OnceValues(func() (*child, error) { return s.program.spawnPrimed(s.hashSeed, runSpare) })
	go spare() //nolint:errcheck // whoever takes the spare gets the error
	return spare
}

func (s *spares) take() (*child, error) {
	s.mu.Lock()
	spare := s.next
	if spare == nil {
		spare = s.startSpare()
	}
	s.next = s.startSpare()
	s.mu.Unlock()
	return spare()
}

func (s *spares) close() {
	if s.next == nil {
		return
	}
	if c, err := s.next(); err == nil {
		c.discard()
	}
}

// spawnPrimed starts an interpreter, and sends it the sources.
func (p *Program) spawnPrimed(hashSeed int, mode runMode, extraFiles ...*os.File) (*child, error) {
	cmd := p.scriptCommand(hashSeed)
	cmd.ExtraFiles = extraFiles
	c, err := spawn(cmd, "")
	if err != nil {
		return nil, err
	}
	stuck := time.AfterFunc(warmUpLimit, func() { _ = c.process.Kill() })
	defer stuck.Stop()
	if _, err := c.stdin.Write(p.script.preamble(mode)); err != nil {
		c.discard()
		return nil, err
	}
	return c, nil
}
