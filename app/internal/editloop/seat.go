package editloop

import (
	"time"

	"botarcade/engines/match"
	"botarcade/vm"
)

// Version tells how the part in a slot relates to what the person chose for it.
type Version uint8

const (
	// Latest is the chosen source as it is now.
	Latest Version = iota
	// LastGood is an earlier save, since the latest does not build.
	LastGood
	// StandIn is some other source, or none, since the chosen one has not built.
	StandIn
)

// Seat is the state of one slot, be it for a bot, a map or a board.
type Seat struct {
	// Ref is empty for an empty slot, and for a source that is held in memory.
	Ref     string
	Part    match.Part
	Version Version
	// Diagnostics are those of the latest build.
	Diagnostics vm.Diagnostics
	// Missing tells that the chosen file does not exist.
	Missing bool
	// Building is set while a build runs, or waits for others of the same save.
	Building bool
	// Reloaded is when a save last built.
	Reloaded time.Time
}

// Cause tells why a slot was loaded, or why a game restarts.
type Cause uint8

const (
	// Started is the first load, and the first game.
	Started Cause = iota
	// Chosen is the person's choice of something else for a slot.
	Chosen
	// Saved is a change to one of a slot's files.
	Saved
	// Restored is the return of a dropped game.
	Restored
	// Requested is the Restart command.
	Requested
	// SeedChanged is a new seed.
	SeedChanged
	// OptionChanged is a new value of one of the game's options.
	OptionChanged
)

// Change is the outcome of loading one slot.
type Change struct {
	Slot   int
	Cause  Cause
	Loaded match.Loaded
	// Previous is the good version of the same source that the slot had before, or nil.
	Previous match.Part
}

// Failed reports whether the source did not build.
func (c Change) Failed() bool { return c.Loaded.Diagnostics.Err() != nil }

// isNew reports whether the slot has got a part that plays differently, or has been chosen anew.
func (c Change) isNew() bool { return !c.Failed() && !sameSource(c.Previous, c.Loaded.Part) }

func sameSource(a, b match.Part) bool {
	return a != nil && b != nil && a.Source().Digest() == b.Source().Digest()
}
