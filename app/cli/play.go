package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"botarcade/engines"
	"botarcade/engines/match"
)

type playCommand struct {
	Seed      uint64 `default:"1" help:"Seed for everything random."`
	Variation uint64 `default:"0" help:"0 is the standard start; any other number picks a varied one."`
	JSON      bool   `name:"json" help:"Print the result as one JSON object."`
	Record    string `placeholder:"FILE" help:"Save a replay."`
	Profile   string `placeholder:"FILE" help:"Save a profile of the bots' instructions or script steps, in pprof format."`
	Watch     bool   `help:"Play again whenever one of the files is saved, until Ctrl-C."`
}

func (*playCommand) takesFlag(match.Slot) bool { return true }

func (c *playCommand) runGame(env *environment, call gameCall) error {
	refs, err := call.refs()
	if err != nil {
		return err
	}
	if err := checkOutputs(refs, output{"--record", c.Record, match.ReplayExtension}, output{"--profile", c.Profile, ".pprof"}); err != nil {
		return err
	}
	setup := match.Setup{Seed: c.Seed, Variation: c.Variation, Options: call.options}
	if c.Watch {
		return c.watch(env, call.game, setup, refs)
	}
	if setup.Parts, err = loadParts(env, call.game, refs); err != nil {
		return err
	}
	return c.play(env.ctx, env, call.game, setup)
}

// loadParts builds every slot, so that one run shows all errors. Warnings go to standard error.
func loadParts(env *environment, game *match.Game, refs []string) ([]match.Part, error) {
	parts := make([]match.Part, len(refs))
	var failures []error
	for slot, ref := range refs {
		loaded := engines.LoadContext(env.ctx, env.games, game, slot, ref)
		if err := env.ctx.Err(); err != nil {
			return nil, err
		}
		parts[slot] = loaded.Part
		if first := slices.Index(refs, ref); first < slot && game.Slots[first].Like(game.Slots[slot]) {
			continue // its diagnostics have been given
		}
		diagnostics := locate(loaded.Diagnostics, loaded.Source, ref)
		if err := diagnostics.Err(); err != nil {
			failures = append(failures, err)
		} else if len(diagnostics) > 0 {
			fmt.Fprintln(env.stderr, diagnostics)
		}
	}
	return parts, errors.Join(failures...)
}

func (c *playCommand) play(ctx context.Context, env *environment, game *match.Game, setup match.Setup) error {
	m, err := match.New(game, setup)
	if err != nil {
		return err
	}
	defer m.Close()
	log := newGameLog(env.stderr, game)
	m.Live(log.output)
	m.Observe(log.observe)
	if err = m.Run(ctx); err == nil {
		err = printResult(env, m.State(), c.JSON)
	}
	// An interrupted game is still worth its replay.
	if c.Record != "" {
		if err := m.Record().Save(c.Record); err != nil {
			return err
		}
	}
	if err == nil && c.Profile != "" {
		err = writeProfile(ctx, m.Record(), c.Profile)
	}
	return err
}

func printResult(env *environment, state match.State, asJSON bool) error {
	line := state.Status()
	if result := state.Result(); result != nil {
		line = result.Text
	}
	if asJSON {
		summary, err := state.Summary()
		if err != nil {
			return err
		}
		line = string(summary)
	}
	_, err := fmt.Fprintln(env.stdout, line)
	return err
}
