package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"botarcade/engines"
	"botarcade/engines/match"
	"botarcade/engines/tournament"
)

// checkEnding refuses options under which a game would go on for ever.
func (c gameCall) checkEnding() error {
	for key, value := range tournament.Ending(c.game, c.options) {
		if value != c.options[key] {
			return fmt.Errorf("--%s cannot be %s: these games must end", key, c.options[key])
		}
	}
	return nil
}

// comparison seats versions of one bot against the opponents, with the call's options and
// maps. It returns each version as it was loaded, and leaves Old, New and the seed to the caller.
func (c gameCall) comparison(env *environment, versions, opponents []string) (tournament.Comparison, []match.Loaded, error) {
	if err := c.checkEnding(); err != nil {
		return tournament.Comparison{}, nil, wrongCall{err}
	}
	game, roles := c.game, tournament.RolesOf(c.game)
	seat := seatFor(game, versions[0])
	seated, drawn, err := c.placeOpponents(seat, opponents)
	if err != nil {
		return tournament.Comparison{}, nil, wrongCall{err}
	}
	loader := partLoader{env: env, game: game}
	comparison := tournament.Comparison{Game: game, Seats: []int{seat}, Bundled: len(opponents) == 0 && len(roles.Rivals) == 0}
	comparison.Setup = match.Setup{Options: c.options, Parts: make([]match.Part, len(game.Slots))}
	var loaded []match.Loaded
	for _, ref := range versions {
		loaded = append(loaded, loader.load(seat, ref))
	}
	for slot, ref := range seated {
		if ref != "" {
			comparison.Setup.Parts[slot] = loader.load(slot, ref).Part
		}
	}
	for _, ref := range drawn {
		comparison.Opponents = append(comparison.Opponents, loader.load(0, ref).Part)
	}
	if roles.Stage >= 0 {
		for _, ref := range c.flags[game.Slots[roles.Stage].Flag] {
			comparison.Stages = append(comparison.Stages, loader.load(roles.Stage, ref).Part)
		}
	}
	if err := env.ctx.Err(); err != nil {
		return tournament.Comparison{}, nil, err
	}
	return comparison, loaded, errors.Join(loader.failures...)
}

// seatFor returns the first seat that takes a file or has a builtin, such as a ghost's seat for a .ghc file.
func seatFor(game *match.Game, ref string) int {
	if match.IsCommand(ref) {
		return 0
	}
	name, builtin := strings.CutPrefix(ref, match.BuiltinPrefix)
	return max(0, slices.IndexFunc(game.Slots[:game.Seats()], func(slot match.Slot) bool {
		return builtin && slices.Contains(slot.Builtins(), name) || !builtin && slot.Takes(ref)
	}))
}

// placeOpponents returns a reference for each slot but the bot's seat. Where the game has one
// seat for an opponent, it returns them apart instead, for each opening to draw one.
func (c gameCall) placeOpponents(seat int, opponents []string) (seated, drawn []string, err error) {
	game, rivals := c.game, tournament.RolesOf(c.game).Rivals
	seated = make([]string, len(game.Slots))
	for slot, info := range game.Slots {
		if slot != seat && (!info.Optional || slot == 1) {
			seated[slot] = info.Default
		}
	}
	var flagged []string
	if len(rivals) > 0 {
		flagged = c.flags[game.Slots[rivals[0]].Flag]
	}
	var seats []int
	var refs []string
	switch {
	case slices.Contains(rivals, seat):
		seats, refs, drawn = rivals[1:], flagged, opponents
	case len(rivals) > 0:
		seats, refs = rivals, slices.Concat(opponents, flagged)
		if len(refs) == 0 {
			for _, rival := range rivals {
				refs = append(refs, game.Slots[rival].Default)
			}
		}
	case game.Seats() > 2:
		seats, refs = game.SlotsLike(seat)[1:], opponents
	default:
		drawn = opponents
	}
	if len(refs) > len(seats) {
		return nil, nil, fmt.Errorf("%s has room for only %d other %ss", game.Title, len(seats), game.Slots[seats[0]].Role)
	}
	for i, ref := range refs {
		seated[seats[i]] = ref
	}
	return seated, drawn, nil
}

// partLoader builds every file, so that one run shows all errors. Warnings go to standard error.
type partLoader struct {
	env      *environment
	game     *match.Game
	failures []error
}

func (l *partLoader) load(slot int, ref string) match.Loaded {
	if ref == "" || ref == match.HumanRef {
		l.failures = append(l.failures, wrongCall{errors.New("a bot is a file, builtin:NAME or cmd:COMMAND; people play in the window")})
		return match.Loaded{}
	}
	loaded := engines.LoadContext(l.env.ctx, l.env.games, l.game, slot, ref)
	diagnostics := locate(loaded.Diagnostics, loaded.Source, ref)
	if err := diagnostics.Err(); err != nil {
		l.failures = append(l.failures, err)
	} else if len(diagnostics) > 0 {
		fmt.Fprintln(l.env.stderr, diagnostics)
	}
	return loaded
}
