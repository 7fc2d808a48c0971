package tournament

import (
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"botarcade/engines/connect4"
	"botarcade/engines/lambdaman"
	"botarcade/engines/match"
)

func TestScore_AgreesWithTheVerdictOnAnyNumberOfWorkers(t *testing.T) {
	c := compareDice(1, newDie(1000, 1), newDie(3000, 2), newDie(1000, 3))
	c.FirstOpening, c.Openings = 500, 150
	parts := []match.Part{c.Old, c.New}
	values, err := c.Score(t.Context(), 1, parts, 500, 150)
	must(t, err)
	if other, _ := c.Score(t.Context(), 5, parts, 500, 150); !reflect.DeepEqual(values, other) {
		t.Error("five workers give other values than one")
	}
	if other, _ := c.Score(t.Context(), 2, parts, 0, 150); reflect.DeepEqual(values, other) {
		t.Error("other openings give the same values")
	}
	v, before, after := finish(t, c, 2), c.Conditions().Strength(values[0]), c.Conditions().Strength(values[1])
	if v.Games != 300 || math.Abs(v.Old-before.Mean) > 1e-9 || math.Abs(v.New-after.Mean) > 1e-9 {
		t.Errorf("the strengths are %+v and %+v, and the verdict has %v and %v", before, after, v.Old, v.New)
	}
	if before.Low > 0.5 || before.High < 0.5 || after.Low < before.High {
		t.Errorf("the strengths are %+v and %+v", before, after)
	}
}

func TestConditions_ChangeWithAllButTheBot(t *testing.T) {
	game := connect4.Game()
	digest := func(change func(*Comparison)) string {
		c := comparison(game, 0, "builtin:random", "builtin:careful")
		change(&c)
		return c.Conditions().Digest
	}
	usual := digest(func(*Comparison) {})
	if digest(func(c *Comparison) { c.Old, c.New, c.Setup.Parts[0] = c.New, c.Old, c.Old }) != usual {
		t.Error("the bot changes the scale")
	}
	for what, change := range map[string]func(*Comparison){
		"seed":     func(c *Comparison) { c.Setup.Seed++ },
		"option":   func(c *Comparison) { c.Setup.Options = match.Options{"width": "8"} },
		"opponent": func(c *Comparison) { c.Opponents = []match.Part{game.Load(1, "builtin:copycat").Part} },
	} {
		if digest(change) == usual {
			t.Errorf("another %s leaves the scale as it is", what)
		}
	}
}

func TestComparison_ListsTheGamesThatWentWorse(t *testing.T) {
	c := comparison(connect4.Game(), 0, "builtin:careful", "builtin:random")
	c.Opponents, c.Openings = []match.Part{c.Game.Load(1, "builtin:greedy").Part}, 10
	v := finish(t, c, 2)
	if len(v.Regressions) == 0 || len(v.Regressions) != v.RegressionCounts[Lost] {
		t.Fatalf("%+v", v)
	}
	winner := func(record match.Record) int {
		m, err := record.Open()
		must(t, err)
		must(t, m.Run(t.Context()))
		return m.State().Result().Winner - 1
	}
	for _, r := range v.Regressions {
		firstDifference, err := r.FirstDifference(t.Context())
		if winner(r.Old) != r.Seats[0] || winner(r.New) != 1-r.Seats[0] || r.Opponents[0] != "greedy" || err != nil || firstDifference.Old.Move == firstDifference.New.Move {
			t.Errorf("game %d is listed as %+v, with %+v, %v", r.Game, r, firstDifference, err)
		}
	}
}

func TestComparison_AVersionThatOnlyFails(t *testing.T) {
	c := comparison(lambdaman.Game(), 0, "builtin:forager", "builtin:forager")
	c.New = c.Game.Load(0, filepath.Join(folderOf(t, "bad.gcc", "LDC 0\nCAR\n"), "bad.gcc")).Part
	v := finish(t, c, 2)
	if !v.FailsEveryGame() || v.Games > failingOpenings || v.RegressionCounts[Failed] != v.Games || !strings.HasPrefix(v.Regressions[0].Cause, "bad.gcc:2") {
		t.Errorf("%+v", v)
	}
	for part, want := range map[match.Part]bool{c.Old: false, c.New: true} {
		if got, err := c.OnlyFails(t.Context(), part); got != want || err != nil {
			t.Errorf("%s: %v, %v", part.Source().Name, got, err)
		}
	}
}
