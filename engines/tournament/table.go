package tournament

import (
	"context"
	"math/rand/v2"
	"path"
	"slices"
	"strings"

	"botarcade/engines/match"
)

// table is a Comparison with its opponents chosen.
type table struct {
	Comparison
	roles Roles
	// own are the seats that take the version on trial, and opposing those that play against it.
	own, opposing []int
	// choices has, for each slot, the parts that an opening draws from.
	choices  [][]match.Part
	replaced match.Part
}

func (c Comparison) table() *table {
	t := &table{Comparison: c, roles: RolesOf(c.Game), own: c.Seats, choices: make([][]match.Part, len(c.Game.Slots))}
	t.Setup.Options = Ending(c.Game, c.Setup.Options)
	if t.roles.duel() {
		t.own = c.Seats[:1]
	}
	for index, slot := range c.Game.Slots {
		part := c.Setup.Parts[index]
		opposes := slot.Seat && (t.roles.duel() || !slot.Like(c.Game.Slots[t.own[0]]))
		switch {
		case slices.Contains(t.own, index) || part == nil:
			continue
		case slot.Solo:
			continue // a saved world or a pattern would favour a seat, and admits no varied opening
		case opposes && c.Bundled:
			t.choices[index] = bundledParts(c.Game, index)
		case slices.Contains(c.Seats, index):
			t.choices[index] = []match.Part{c.Old}
		case slot.Seat && isSlow(slot, part):
			t.choices[index], t.replaced = bundledParts(c.Game, index), part
		default:
			t.choices[index] = []match.Part{part}
		}
		if opposes {
			t.opposing = append(t.opposing, index)
		}
	}
	if len(t.opposing) == 0 {
		seat := 0
		if t.own[0] == 0 {
			seat = 1
		}
		t.opposing, t.choices[seat] = []int{seat}, bundledParts(c.Game, seat)
	}
	return t
}

// isSlow reports whether a seat holds a person or a solver, neither of which plays hundreds of games in seconds.
func isSlow(slot match.Slot, part match.Part) bool {
	src := part.Source()
	return match.IsHuman(part) || src.Origin == match.FromBuiltin && slices.Contains(slot.Native, src.Name)
}

func bundledParts(game *match.Game, slot int) []match.Part {
	var parts []match.Part
	for _, ref := range Bundled(game.Slots[slot]) {
		parts = append(parts, game.Load(slot, ref).Part)
	}
	return parts
}

// byScore tells that a game is worth its score. Between two seats only winning counts.
func (t *table) byScore() bool { return !t.roles.duel() || t.Game.Seats() > 2 }

func (t *table) blankVerdict() Verdict {
	v := Verdict{ByScore: t.byScore(), Conceded: slices.Contains(t.roles.Rivals, t.own[0]), Replaced: t.replaced}
	for _, seat := range t.opposing {
		for _, part := range t.choices[seat] {
			src := part.Source()
			name := src.Name
			if src.Origin == match.FromBuiltin {
				name = strings.TrimSuffix(name, path.Ext(name))
			} else if slices.Contains(t.Seats, seat) && !t.Bundled {
				name = "the version before"
			}
			if !slices.Contains(v.Opponents, name) {
				v.Opponents = append(v.Opponents, name)
			}
		}
	}
	return v
}

// seating is a setup that lacks only the version on trial.
type seating struct {
	setup match.Setup
	own   []int
}

// seatings returns an opening as the person's table has it and, in a duel, with the bot in an opponent's place.
func (t *table) seatings(number int) []seating {
	setup := match.Setup{Options: t.Setup.Options, Parts: make([]match.Part, len(t.choices))}
	setup.Seed, setup.Variation = opening(t.Setup.Seed, number)
	random := rand.New(rand.NewPCG(setup.Seed, setup.Variation))
	for slot, parts := range t.choices {
		if len(parts) > 0 {
			setup.Parts[slot] = parts[random.IntN(len(parts))]
		}
	}
	if !t.roles.duel() {
		return []seating{{setup, t.own}}
	}
	other := t.opposing[random.IntN(len(t.opposing))]
	both := []seating{{setup, t.own}, {setup.With(t.own[0], setup.Parts[other]), []int{other}}}
	if number < len(both) {
		// The first two openings take one seating each, which halves the wait for the first figures.
		return both[number : number+1]
	}
	return both
}

// try plays an opening, and looks for the first parting if it is still wanted.
func (t *table) try(ctx context.Context, number int, wantParting bool) (result trial) {
	for _, s := range t.seatings(number) {
		var games [2]played
		var outcome seatingResult
		for version, part := range []match.Part{t.Old, t.New} {
			setup := s.setup
			for _, seat := range s.own {
				setup = setup.With(seat, part)
			}
			game, err := play(ctx, t.Game, setup)
			if err != nil {
				return trial{err: err}
			}
			games[version], outcome.transcripts[version] = game, game.transcript
			outcome.values[version], outcome.failed[version] = t.value(game, s.own[0]), slices.ContainsFunc(s.own, game.failed)
		}
		result.seatings = append(result.seatings, outcome)
		if wantParting && result.parting == nil && games[0].transcript != games[1].transcript {
			result.parting, result.err = findParting(ctx, games[0].record, games[1].record, s.own)
		}
	}
	return result
}

func (t *table) value(game played, seat int) float64 {
	switch {
	case !t.byScore():
		return game.points(seat)
	case t.roles.duel() && game.failed(seat):
		return 0
	}
	return game.result.Scores[seat]
}
