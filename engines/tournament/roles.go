package tournament

import (
	"maps"
	"math/rand/v2"

	"botarcade/engines/match"
)

// Format is who plays whom.
type Format string

// The formats.
const (
	// RoundRobin has every bot meet every other.
	RoundRobin Format = "round-robin"
	// Gauntlet has the first bot meet every other.
	Gauntlet Format = "gauntlet"
	// Score has every bot play alone against the same rivals, and adds up its scores.
	Score Format = "score"
)

// Roles is what a game's slots mean for a tournament.
type Roles struct {
	// Rivals are the seats that take another kind of program than the first, as
	// Lambda-Man's ghosts do. A game without them is a duel in the first two seats.
	Rivals []int
	// Stage is the slot of the map or board, or -1.
	Stage int
}

// RolesOf reads a game's slots.
func RolesOf(game *match.Game) Roles {
	roles := Roles{Stage: -1}
	for i, slot := range game.Slots {
		switch {
		case slot.Seat && !slot.Like(game.Slots[0]):
			roles.Rivals = append(roles.Rivals, i)
		case !slot.Seat && !slot.Optional && roles.Stage < 0:
			roles.Stage = i
		}
	}
	return roles
}

func (r Roles) duel() bool { return len(r.Rivals) == 0 }

// Formats lists those that suit the game, the usual one first.
func (r Roles) Formats() []Format {
	if r.duel() {
		return []Format{RoundRobin, Gauntlet}
	}
	return []Format{Score, RoundRobin, Gauntlet}
}

// UsualGames is the default for Settings.Games. With rivals it is the contest's: each map once.
func (r Roles) UsualGames(format Format) int {
	switch {
	case r.duel():
		return 100
	case format == Score:
		return 1
	}
	return 2
}

// Ending returns the options with those that would let a game go on for ever at their headless default.
func Ending(game *match.Game, options match.Options) match.Options {
	ending := match.Options{}
	maps.Copy(ending, options)
	for _, option := range game.Options {
		if value, given := ending[option.Key]; option.Headless != "" && (!given || value == option.Default) {
			ending[option.Key] = option.Headless
		}
	}
	return ending
}

// Bundled lists a slot's bundled files as references. It leaves out the solvers, which think for long.
func Bundled(slot match.Slot) []string {
	slot.Native = nil
	refs := slot.Builtins()
	for i, name := range refs {
		refs[i] = match.BuiltinPrefix + name
	}
	return refs
}

// opening returns the seed and the variation of a numbered opening. The first is the standard start.
func opening(seed uint64, number int) (gameSeed, variation uint64) {
	if number == 0 {
		return seed, 0
	}
	// Both stay below 2^53, so that they survive any reader of JSON.
	random := rand.NewPCG(seed, uint64(number)*0x9E3779B97F4A7C15)
	random.Uint64()
	return random.Uint64() >> 11, 1 + random.Uint64()>>12
}

// IsProgram reports whether a part is a program of the person's, whose games may not repeat.
func IsProgram(part match.Part) bool {
	_, outside := part.(match.Outside)
	return outside && part.Source().Origin != match.FromBuiltin
}
