package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"time"

	"botarcade/app/internal/verdicttext"
	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
	"botarcade/engines/tournament"
)

// maxCompareGames bounds the memory in which repeats are noticed.
const maxCompareGames = 10_000_000

type compareCommand struct {
	Games   *int   `placeholder:"N" help:"Games for each version. By default it plays until the answer is clear, and at most 1,000 openings."`
	Seed    uint64 `default:"1" help:"Seed for the openings and everything random."`
	Workers *int   `placeholder:"N" help:"Games to play at once. The default is one for each core."`
	JSON    bool   `name:"json" help:"Print the verdict as one JSON object."`
	Replays string `placeholder:"FOLDER" help:"Save both versions' replays of each game that went worse in this folder."`
}

func (*compareCommand) takesFlag(slot match.Slot) bool { return !slot.Solo }

func (c *compareCommand) runGame(env *environment, call gameCall) error {
	switch {
	case len(call.bots) < 2:
		return wrongCall{errors.New("compare needs two versions of a bot, OLD and NEW, before any opponents")}
	case c.Games != nil && (*c.Games < 1 || *c.Games > maxCompareGames):
		return wrongCall{fmt.Errorf("--games must be from 1 to %d", maxCompareGames)}
	case c.Workers != nil && *c.Workers < 1:
		return wrongCall{errors.New("--workers must be 1 or more")}
	}
	comparison, versions, err := call.comparison(env, call.bots[:2], call.bots[2:])
	if err != nil {
		return err
	}
	comparison.Old, comparison.New, comparison.Setup.Seed = versions[0].Part, versions[1].Part, c.Seed
	if c.Games != nil {
		each := comparison.GamesPerOpening()
		comparison.Openings = (*c.Games + each - 1) / each
	}
	if c.Replays != "" {
		if err := atomicfile.MakeFolder(c.Replays); err != nil {
			return err
		}
	}
	verdict, err := c.judge(env, comparison)
	if errors.Is(err, context.Canceled) && verdict.Games > 0 {
		text := verdicttext.Describe(verdict)
		fmt.Fprintf(env.stderr, "Stopped after %s: %s. %s\n", text.Games, text.Means, text.Interval)
	}
	if err != nil {
		return err
	}
	if verdict.Games == 0 {
		return verdict.Error
	}
	return errors.Join(c.print(env, call, verdict), c.saveReplays(verdict))
}

func (c *compareCommand) judge(env *environment, comparison tournament.Comparison) (tournament.Verdict, error) {
	workers := runtime.GOMAXPROCS(0)
	if c.Workers != nil {
		workers = *c.Workers
	}
	every, format := progressLineEvery, "%d games each\n"
	if env.terminal {
		every, format = progressTick, "\rMeasuring: %d games each"
		defer fmt.Fprintf(env.stderr, "\r%40s\r", "")
	}
	shown := time.Now()
	return comparison.Run(env.ctx, workers, func(verdict func() tournament.Verdict) {
		if time.Since(shown) >= every {
			shown = time.Now()
			fmt.Fprintf(env.stderr, format, verdict().Games)
		}
	})
}

func (c *compareCommand) print(env *environment, call gameCall, verdict tournament.Verdict) error {
	if !c.JSON {
		return writeVerdict(env, call.bots[0], call.bots[1], verdict)
	}
	report, err := newVerdictReport(env.ctx, verdict)
	if err != nil {
		return err
	}
	report.Game, report.Seed = call.game.ID, c.Seed
	report.Old.Name, report.New.Name = call.bots[0], call.bots[1]
	return json.NewEncoder(env.stdout).Encode(report)
}

func (c *compareCommand) saveReplays(verdict tournament.Verdict) error {
	if c.Replays == "" {
		return nil
	}
	for _, r := range verdict.Regressions {
		name := fmt.Sprintf("game-%06d", r.Game)
		if err := errors.Join(saveReplayIn(c.Replays, name+"-old", r.Old), saveReplayIn(c.Replays, name+"-new", r.New)); err != nil {
			return err
		}
	}
	return nil
}
