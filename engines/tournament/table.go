package tournament

import (
	"cmp"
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
	// selfPlay tells that the old version is among the opponents.
	selfPlay bool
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
		case index == t.roles.Stage && len(c.Stages) > 0:
			t.choices[index] = c.Stages
		case opposes && (c.Bundled || len(c.Opponents) > 0):
			t.choices[index] = c.opponentsFor(index)
		case slices.Contains(c.Seats, index) && c.Old == nil:
			t.choices[index] = bundledParts(c.Game, index)
		case slices.Contains(c.Seats, index):
			t.choices[index], t.selfPlay = []match.Part{c.Old}, true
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
		t.opposing, t.choices[seat] = []int{seat}, c.opponentsFor(seat)
	}
	return t
}

func (c Comparison) opponentsFor(seat int) []match.Part {
	if len(c.Opponents) > 0 {
		return c.Opponents
	}
	return bundledParts(c.Game, seat)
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
	var opponents []match.Part
	for _, seat := range t.opposing {
		opponents = append(opponents, t.choices[seat]...)
	}
	return Verdict{
		Low: -1, High: 1, ByScore: t.byScore(), Conceded: slices.Contains(t.roles.Rivals, t.own[0]),
		Opponents: t.opponentNames(opponents), Replaced: t.replaced,
	}
}

func (t *table) opponentNames(parts []match.Part) []string {
	var names []string
	for _, part := range parts {
		src := part.Source()
		name := src.Name
		if t.selfPlay && part == t.Old {
			name = "the baseline"
		} else if src.Origin == match.FromBuiltin {
			name = strings.TrimSuffix(name, path.Ext(name))
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// seating is a setup that lacks only the version on trial.
type seating struct {
	setup     match.Setup
	own       []int
	opponents []match.Part
}

// seatings returns an opening with the bot in its own seat and, in a duel, in an opponent's.
func (t *table) seatings(number int) []seating {
	setup := match.Setup{Options: t.Setup.Options, Parts: make([]match.Part, len(t.choices))}
	setup.Seed, setup.Variation = opening(t.Setup.Seed, number)
	random := rand.New(rand.NewPCG(setup.Seed, setup.Variation))
	var opponents []match.Part
	for slot, parts := range t.choices {
		if len(parts) > 0 {
			setup.Parts[slot] = parts[random.IntN(len(parts))]
		}
		if slices.Contains(t.opposing, slot) {
			opponents = append(opponents, setup.Parts[slot])
		}
	}
	seatings := []seating{{setup, t.own, opponents}}
	if t.roles.duel() {
		other := t.opposing[random.IntN(len(t.opposing))]
		seatings = append(seatings, seating{setup.With(t.own[0], setup.Parts[other]), []int{other}, opponents})
	}
	return seatings
}

// attempt is a game as it went for the version on trial.
type attempt struct {
	played
	seating
	// value is the version's points or its score.
	value float64
	// outcome is 1 for a win, -1 for a loss and 0 for a draw.
	outcome int
	// failure is the version's first fault.
	failure fault
}

func (t *table) attempt(ctx context.Context, s seating, part match.Part) (attempt, error) {
	setup := s.setup
	for _, seat := range s.own {
		setup = setup.With(seat, part)
	}
	game, err := play(ctx, t.Game, setup)
	if err != nil {
		return attempt{}, err
	}
	a, seat := attempt{played: game, seating: s}, s.own[0]
	if at := slices.IndexFunc(s.own, game.failed); at >= 0 {
		a.failure = game.faults[s.own[at]]
	}
	switch winner := game.result.Winner - 1; {
	case !t.byScore():
		a.value = game.points(seat)
		a.outcome = cmp.Compare(a.value, 0.5)
	case t.roles.duel() && game.failed(seat):
		a.outcome = -1
	case winner < 0:
		a.value = game.result.Scores[seat]
	case winner == seat || !t.roles.duel() && t.Game.Slots[winner].Like(t.Game.Slots[seat]):
		a.value, a.outcome = game.result.Scores[seat], 1
	default:
		a.value, a.outcome = game.result.Scores[seat], -1
	}
	return a, nil
}
