// Package match holds what the games share.
//
// A game is a function of its setup, its seed and its recorded inputs. Bots that
// run inside the engine are part of that function. Everything else is an input:
// a person's move, the answer of a program or of a solver on a clock, a bot
// swapped in. Seeking, replays, the debugger and tournaments all rest on this.
//
// A Game declares its slots and options, from which the window and the command
// line build their controls.
package match

import (
	"context"
	"io/fs"

	"botarcade/vm"
)

// Game describes one game and makes its states.
type Game struct {
	// ID names the game on the command line and in stored files.
	ID    string
	Title string
	// Unit is what State.Time counts, in the singular: "round", "tick".
	Unit string
	// Pace is the default speed in steps a second.
	Pace float64
	// Lasting marks a world that goes on: a change of seat swaps instead of restarting.
	Lasting bool
	// Unseeded marks a game in which nothing is random.
	Unseeded bool
	// ImpliesPasses marks a game whose records leave out each empty answer of an Outside
	// part, so that a program that does nothing in an endless world takes no memory.
	ImpliesPasses bool
	// Slots lists the seats first, so that a seat's number is its index here.
	Slots   []Slot
	Options []Option

	// Build makes a part for a slot. It returns a nil Part exactly when the
	// diagnostics hold an error. It is never given a human or an empty slot.
	// include reads a file that src names, relative to src's folder.
	Build func(slot int, src Source, include Include) (Part, vm.Diagnostics)
	// BuildContext is nil, or is Build with a context that stops a slow compiler. BuildPart prefers it.
	BuildContext func(ctx context.Context, slot int, src Source, include Include) (Part, vm.Diagnostics)
	// Start returns the state at step 0. The setup is complete and its options
	// are valid. Start runs no bot code, so it is quick.
	Start func(Setup) (State, error)
	// Translate is nil or implements "arcade build". It returns ErrNotTranslatable
	// for a source that is not this game's.
	Translate func(src Source, include Include) (output []byte, warnings vm.Diagnostics, err error)
}

// Include reads a file that a source refers to, by a slash-separated name.
type Include func(name string) ([]byte, error)

// Slot is a place that a file can fill: a seat, or a map, board or pattern.
type Slot struct {
	// Key names the slot in stored files.
	Key   string
	Label string
	// Seat is false for maps, boards and the like.
	Seat bool
	Role Role
	// Flag is the command-line flag that fills the slot, or empty for a
	// positional argument. Slots that share a flag are filled in order. Flag also
	// stands in for Role where that is empty; see Like.
	Flag string
	// Extensions are in lower case with the dot, the usual one first.
	Extensions []string
	// Executables lets the slot take any executable file too.
	Executables bool
	// Human lets a person take the seat.
	Human bool
	// Optional lets the slot stay empty. On the command line an optional slot
	// loses its default once another with the same Flag is named.
	Optional bool
	// Solo makes naming this slot on the command line empty the optional seats.
	Solo bool
	// Default is a reference such as "builtin:greedy", or empty.
	Default string
	// Bundled is a flat folder; each file's name less its extension is a builtin.
	Bundled fs.FS
	// Retired is nil, or a flat folder of released builtins that now play otherwise. Only logs that name them use them.
	Retired fs.FS
	// Native names builtins that are written in Go. Their Source has no Data.
	Native []string
	// Templates is a flat folder with one "starter" file for each language.
	Templates fs.FS
}

// Seats returns how many of the slots are seats.
func (g *Game) Seats() int {
	n := 0
	for n < len(g.Slots) && g.Slots[n].Seat {
		n++
	}
	return n
}

// slotIndex returns the index of the slot called key, or -1.
func (g *Game) slotIndex(key string) int {
	for i, slot := range g.Slots {
		if slot.Key == key {
			return i
		}
	}
	return -1
}
