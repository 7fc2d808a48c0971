package match

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"slices"
)

// ErrNotTranslatable is Game.Translate's answer to another game's source.
var ErrNotTranslatable = errors.New("not a source that can be built")

// Origin tells where a source came from.
type Origin string

// The origins of a source.
const (
	FromPerson  Origin = "human"
	FromBuiltin Origin = "builtin"
	FromFile    Origin = "file"
	// FromCommand has the command line for Data, the files that it names for
	// Includes, and its working folder for Path.
	FromCommand Origin = "command"
)

// Source is all that it takes to build a part again, wherever its files have gone.
type Source struct {
	Origin Origin `json:"origin"`
	// Name is the file's name without its folder. Diagnostics use it.
	Name string `json:"name"`
	// Data is the file as stored, not yet decoded.
	Data     []byte            `json:"data,omitempty"`
	Includes map[string][]byte `json:"includes,omitempty"`
	// Version1 marks a source from a replay of version 1. A script then keeps that release's Starlark.
	Version1 bool `json:"version1,omitempty"`
	// Path is absolute, and set only when the person named the file. It is never
	// stored, and without it Build and Launch must start no program.
	Path string `json:"-"`
}

// Digest identifies the content of a source, whatever it is called.
func (s Source) Digest() string {
	hash := sha256.New()
	if s.Data == nil {
		fmt.Fprintf(hash, "%s %s\n", s.Origin, s.Name)
	}
	fmt.Fprintf(hash, "%d\n%s", len(s.Data), s.Data)
	for _, name := range slices.Sorted(maps.Keys(s.Includes)) {
		fmt.Fprintf(hash, "%q %d\n%s", name, len(s.Includes[name]), s.Includes[name])
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// Part is a built source: a bot, a map, a board. It is immutable, and any
// number of games may use it at once.
type Part interface {
	// Source returns what Build was given.
	Source() Source
}

// Human is the part of a seat that a person plays.
var Human Part = human{}

type human struct{}

func (human) Source() Source { return Source{Origin: FromPerson, Name: "Human"} }

// IsHuman reports whether a person plays part's seat.
func IsHuman(part Part) bool {
	_, ok := part.(human)
	return ok
}

// Outside is a part whose answers cannot be computed again, so they are
// recorded: a program, or a solver that thinks against the clock.
type Outside interface {
	Part
	// Launch returns at once; a failure to start shows in the first answer. The
	// game may be at any step. log takes output lines from any goroutine.
	Launch(seat int, setup Setup, log func(line string)) Agent
}

// Agent is an Outside part at work in one game.
type Agent interface {
	// Ask copies what it needs from the state and returns the slow rest of the
	// work, which runs on another goroutine and yields an action for State.Act.
	// A crash or a time-out is an action too. The work ends promptly with ctx,
	// and the agent is then only closed.
	Ask(State) func(ctx context.Context) (action string)
	// Close returns when nothing of the agent is left running.
	Close()
}
