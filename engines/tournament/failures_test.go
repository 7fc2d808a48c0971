package tournament

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"botarcade/engines"
	"botarcade/engines/connect4"
	"botarcade/engines/lambdaman"
	"botarcade/engines/match"
	"botarcade/vm/crash"
)

// troubledDice calls a function whenever a game's moves are asked for, or its step is played.
type troubledDice struct {
	*diceState
	onMoves   func(match.Setup)
	onAdvance func(context.Context, match.Setup)
}

func (d troubledDice) Moves() []match.Move {
	d.onMoves(d.setup)
	return d.diceState.Moves()
}

func (d troubledDice) Advance(ctx context.Context) error {
	d.onAdvance(ctx, d.setup)
	return cmp.Or(ctx.Err(), d.diceState.Advance(ctx))
}

func (d troubledDice) game() *match.Game {
	game := dice()
	game.Start = func(setup match.Setup) (match.State, error) {
		return troubledDice{&diceState{setup: setup}, d.onMoves, d.onAdvance}, nil
	}
	return game
}

// panicsAtTheStandardStart also returns the folder of its traces.
func panicsAtTheStandardStart(t *testing.T) (*match.Game, string) {
	traces := t.TempDir()
	crash.SetFolder(traces)
	t.Cleanup(func() { crash.SetFolder("") })
	return troubledDice{onAdvance: func(context.Context, match.Setup) {}, onMoves: func(setup match.Setup) {
		if setup.Variation == 0 {
			panic("the dice fell off")
		}
	}}.game(), traces
}

func checkTrace(t *testing.T, message, traces string) {
	t.Helper()
	files, _ := os.ReadDir(traces)
	if len(files) != 1 || !strings.Contains(message, "the dice fell off") || !strings.Contains(message, files[0].Name()) {
		t.Errorf("the message is %q, and the traces are %v", message, files)
	}
}

func TestPlay_APanicFailsOneGame(t *testing.T) {
	settings := diceSettings(t, 10)
	var traces string
	settings.Game, traces = panicsAtTheStandardStart(t)
	report := playOut(t, prepare(t, settings), 2, Shard{}, "")
	if s := report.Standings[0]; report.Played != 30 || s.Failures != 4 || s.Wins == 0 {
		t.Fatalf("%+v", report)
	}
	checkTrace(t, report.Failures[0].Cause, traces)
}

func TestComparison_APanicLeavesOneOpeningOut(t *testing.T) {
	c := compareDice(1, newDie(1000, 1), newDie(3000, 2), newDie(1000, 3))
	var traces string
	c.Game, traces = panicsAtTheStandardStart(t)
	v := finish(t, c, 2)
	if v.Errors != 1 || v.Sign != 1 || v.Games != 2*(enoughOpenings-1) {
		t.Fatalf("%+v", v)
	}
	checkTrace(t, v.Error.Error(), traces)
}

func TestComparison_ASlowOpeningStopsAtTheLimit(t *testing.T) {
	c := compareDice(1, newDie(1000, 1), newDie(3000, 2), newDie(1000, 3))
	c.Game = troubledDice{onMoves: func(match.Setup) {}, onAdvance: func(ctx context.Context, _ match.Setup) { <-ctx.Done() }}.game()
	c.Limit = 20 * time.Millisecond
	if v := finish(t, c, 2); !v.TimedOut || v.Progress != 1 || v.Games != 0 {
		t.Errorf("%+v", v)
	}
}

func TestPlay_TellsEachBotsFirstFailure(t *testing.T) {
	report := playOut(t, prepare(t, Settings{
		Game: lambdaman.Game(), Games: 3, Stages: []string{"builtin:tiny"},
		Bots: []string{"builtin:forager", folderOf(t, "bad.gcc", "LDC 0\nCAR\n")},
	}), 3, Shard{}, "")
	if f := report.Failures; len(f) != 1 || f[0].Bot != "bad.gcc" || f[0].Game != 2 || !strings.HasPrefix(f[0].Cause, "bad.gcc:2") {
		t.Errorf("%+v", f)
	}
}

func TestPlay_MoreWinsAgainstACrashingBotLeaveTheRatingNoLessSure(t *testing.T) {
	bots := []string{"builtin:greedy", folderOf(t, "bad.asm", "ill\n")}
	few := playOut(t, prepare(t, Settings{Game: connect4.Game(), Games: 20, Bots: bots}), 2, Shard{}, "")
	many := playOut(t, prepare(t, Settings{Game: connect4.Game(), Games: 400, Bots: bots}), 2, Shard{}, "")
	if s := many.Standings[0]; s.Error != "" || many.Standings[1].Error != "" || many.Repeated != 0 || s.Margin > few.Standings[0].Margin || s.Margin > s.Elo {
		t.Errorf("20 games give %+v, and 400 give %+v", few, many)
	}
}

// keyedDice begins in one of some positions, which make no difference to its moves.
type keyedDice struct {
	*diceState
	starts uint64
}

func (d keyedDice) StartKey() string { return fmt.Sprint(d.setup.Variation % d.starts) }

func TestPlay_EqualMovesRepeatOnlyFromEqualStarts(t *testing.T) {
	for starts, want := range map[uint64]float64{1: 0.998, 50: 0.9, 1 << 60: 0} {
		game := dice()
		game.Start = func(setup match.Setup) (match.State, error) { return keyedDice{&diceState{setup: setup}, starts}, nil }
		report := playOut(t, prepare(t, Settings{Game: game, Games: 1000, Bots: []string{folderOf(t, "a.die", "1 1", "b.die", "1 2")}}), 2, Shard{}, "")
		if math.Abs(report.Repeated-want) > 0.005 {
			t.Errorf("of 500 equal pairs from %d starts, %v repeat, want %v", starts, report.Repeated, want)
		}
	}
}

func TestNew_CountsTheDifferentStartsOfEveryGame(t *testing.T) {
	for _, game := range engines.Games() {
		settings := quick(game)
		settings.Games, settings.Format, settings.Options = 40, RoundRobin, nil
		if starts := prepare(t, settings).plan.Starts; starts < 10 || starts > 20 {
			t.Errorf("%s: 20 openings have %d different starts", game.ID, starts)
		}
	}
}
