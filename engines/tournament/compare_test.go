package tournament

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"testing"

	"botarcade/engines"
	"botarcade/engines/connect4"
	"botarcade/engines/lambdaman"
	"botarcade/engines/life"
	"botarcade/engines/match"
)

func compareDice(seed uint64, before, after, opponent match.Part) Comparison {
	return Comparison{Game: dice(), Setup: match.Setup{Seed: seed, Parts: []match.Part{after, opponent}}, Seats: []int{0}, Old: before, New: after}
}

// comparison seats the game's defaults, and compares two builtins in a seat.
func comparison(game *match.Game, seat int, before, after string) Comparison {
	settings := quick(game)
	c := Comparison{Game: game, Setup: match.Setup{Seed: 1, Options: settings.Options}, Seats: []int{seat}, Old: game.Load(seat, before).Part, New: game.Load(seat, after).Part}
	for slot, info := range game.Slots {
		if slot == RolesOf(game).Stage && settings.Stages != nil {
			info.Default = settings.Stages[0]
		}
		c.Setup.Parts = append(c.Setup.Parts, game.Load(slot, info.Default).Part)
	}
	c.Setup.Parts[seat] = c.New
	return c
}

// until runs a comparison up to the first verdict that suits, or to its end.
func until(t *testing.T, c Comparison, suits func(Verdict) bool) Verdict {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var first *Verdict
	last, err := c.Run(ctx, 2, func(verdict func() Verdict) {
		if v := verdict(); first == nil && suits(v) {
			first = &v
			cancel()
		}
	})
	if first != nil {
		return *first
	}
	must(t, err)
	return last
}

func finish(t *testing.T, c Comparison, workers int) Verdict {
	t.Helper()
	verdict, err := c.Run(t.Context(), workers, func(func() Verdict) {})
	must(t, err)
	return verdict
}

func decided(v Verdict) bool { return v.Sign != 0 }

func TestComparison_EqualBotsAreSeldomCalledDifferent(t *testing.T) {
	const runs = 40
	wrong := 0
	for seed := range uint64(runs) {
		table := compareDice(seed, newDie(1000, 1), newDie(1000, 2), newDie(1000, 3)).table()
		j := newJudge(table)
		for number := 0; number < 300 && j.verdict.Sign == 0; number++ {
			j.add(table.try(t.Context(), number, false))
		}
		if j.verdict.Sign != 0 {
			wrong++
		}
	}
	t.Logf("called different in %d of %d runs", wrong, runs)
	if wrong > runs/20 {
		t.Error("that is more than 5%")
	}
}

func TestComparison_MeasuresAKnownMarginWithAnyNumberOfWorkers(t *testing.T) {
	c := compareDice(1, newDie(1000, 1), newDie(2000, 2), newDie(1000, 3))
	v := finish(t, c, 1)
	// Twice the sides win three games in four.
	if v.Sign != 1 || v.Low > 0.25 || v.High < 0.25 || v.Low <= 0 || v.Progress != 1 || v.Games != 2*enoughOpenings || v.New < v.Old {
		t.Errorf("%+v", v)
	}
	other := finish(t, c, 5)
	if !reflect.DeepEqual(v, other) {
		t.Errorf("one worker gives %+v, and five give %+v", v, other)
	}
}

func TestComparison_ARepeatedGameIsNoEvidence(t *testing.T) {
	// The new version wins half its games and the old none, but an opening can go only four ways.
	v := finish(t, compareDice(1, newDie(1, 1), newDie(2, 1), newDie(1, 1)), 2)
	if v.Sign != 0 || v.Games != 8 || v.Repeats < 2*staleOpenings || v.Progress != 1 {
		t.Errorf("%+v", v)
	}
}

func TestComparison_VersionsThatPlayAlike(t *testing.T) {
	v := finish(t, compareDice(1, newDie(1000, 1), newDie(1000, 1), newDie(1000, 3)), 2)
	if v.Sign != 0 || v.Margin != 0 || v.Parting != nil || v.Games != 2*alikeOpenings {
		t.Errorf("%+v", v)
	}
}

func TestComparison_NamesTheFirstMoveThatDiffersInEveryGame(t *testing.T) {
	for _, game := range engines.Games() {
		bots := Bundled(game.Slots[0])
		v := until(t, comparison(game, 0, bots[0], bots[1]), func(v Verdict) bool { return v.Parting != nil })
		p := v.Parting
		if p == nil || p.Old.Move == p.New.Move || slices.Equal(p.Old.Marks, p.New.Marks) || len(v.Opponents) == 0 {
			t.Fatalf("%s: %+v", game.ID, v)
		}
		var before [2]string
		for i, choice := range []Choice{p.Old, p.New} {
			m, err := choice.Record.Open()
			must(t, err)
			must(t, m.Seek(t.Context(), p.Step))
			before[i] = describeMoves(m.State().Moves())
			must(t, m.Step(t.Context()))
			if !slices.ContainsFunc(m.State().Moves(), func(move match.Move) bool { return move.Text == choice.Move }) {
				t.Errorf("%s: step %d has %v, not %q", game.ID, p.Step, m.State().Moves(), choice.Move)
			}
		}
		if before[0] != before[1] {
			t.Errorf("%s: the games differ already before step %d", game.ID, p.Step)
		}
	}
}

func TestComparison_BundledBotsStandInForAPerson(t *testing.T) {
	c := comparison(connect4.Game(), 1, "builtin:careful", "builtin:random")
	c.Setup.Parts[0] = match.Human
	if v := until(t, c, decided); v.Sign != -1 || !match.IsHuman(v.Replaced) || !slices.Contains(v.Opponents, "greedy") || slices.Contains(v.Opponents, "perfect") {
		t.Errorf("%+v", v)
	}
}

func TestComparison_AFileInBothSeatsMeetsItsOldVersion(t *testing.T) {
	c := compareDice(1, newDie(1000, 1), newDie(3000, 2), newDie(3000, 2))
	c.Seats = []int{0, 1}
	if v := finish(t, c, 2); v.Sign != 1 || v.New < 0.75 || !slices.Equal(v.Opponents, []string{"the baseline"}) {
		t.Errorf("%+v", v)
	}
}

func TestComparison_AGhostIsBetterForConcedingLess(t *testing.T) {
	game := lambdaman.Game()
	c := comparison(game, 1, "builtin:drifter", "builtin:chaser")
	c.Seats, c.Setup.Parts[RolesOf(game).Stage] = []int{1, 2, 3, 4}, game.Load(RolesOf(game).Stage, "builtin:courtyard").Part
	c.Setup.Parts[0] = game.Load(0, "builtin:forager").Part
	if v := until(t, c, decided); v.Sign != 1 || !v.Conceded || v.New <= 0 || v.New >= v.Old || !slices.Equal(v.Opponents, []string{"forager"}) {
		t.Errorf("%+v", v)
	}
}

func TestComparison_ALoneLifeBotGetsAnOpponentAndALastGeneration(t *testing.T) {
	c := comparison(life.Game(), 2, "builtin:gunner", "builtin:champion")
	c.Setup.Parts[0], c.Setup.Parts[1], c.Setup.Options = nil, nil, match.Options{"generations": "endless"}
	v := until(t, c, func(v Verdict) bool { return v.Games > 0 })
	if !v.ByScore || v.Games != 2 || v.New <= v.Old || v.Parting.New.Record.Steps != 1000 {
		t.Errorf("%+v", v)
	}
}

func TestComparison_EndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	v, err := compareDice(1, newDie(1000, 1), newDie(1000, 2), newDie(1000, 3)).Run(ctx, 3, func(func() Verdict) { cancel() })
	if !errors.Is(err, context.Canceled) || v.Progress == 1 {
		t.Errorf("%v, %+v", err, v)
	}
}
