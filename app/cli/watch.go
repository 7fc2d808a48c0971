package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"botarcade/app/internal/editloop"
	"botarcade/app/session"
	"botarcade/app/watch"
	"botarcade/engines/match"
)

// watch plays once every slot has built, and again after each good save. A save that does not build changes nothing.
func (c *playCommand) watch(env *environment, game *match.Game, setup match.Setup, refs []string) error {
	watcher := watch.New()
	defer watcher.Close()
	ctx, stop := context.WithCancelCause(env.ctx)
	defer stop(nil)
	abandon := func() {}
	defer func() { abandon() }()

	queue := editloop.NewQueue()
	var seats *editloop.Seats
	seats = editloop.NewSeats(editloop.Environment{Game: game, Games: env.games, Watcher: watcher, Dispatch: queue.Dispatch}, func(changes []editloop.Change) {
		if err := reportBuilds(env, changes, refs); err != nil {
			stop(err)
			return
		}
		built := slices.ContainsFunc(changes, func(change editloop.Change) bool { return !change.Failed() })
		if built && seats.AllBuilt() {
			abandon()
			setup.Parts = seats.Parts()
			abandon = c.playInBackground(ctx, env, game, setup)
		}
	})
	defer seats.Close()
	for slot, ref := range refs {
		seats.Choose(slot, ref)
	}
	fmt.Fprintln(env.stderr, "Watching for saves. Ctrl-C stops.")
	queue.Run(ctx)
	if env.ctx.Err() != nil {
		return nil
	}
	return context.Cause(ctx)
}

// reportBuilds prints each file's diagnostics once. It returns those that no save can mend.
func reportBuilds(env *environment, changes []editloop.Change, refs []string) error {
	printed := map[string]bool{}
	for _, change := range changes {
		diagnostics := locate(change.Loaded.Diagnostics, change.Loaded.Source, refs[change.Slot])
		if change.Failed() && !session.HasFiles(refs[change.Slot]) {
			return diagnostics
		}
		if len(diagnostics) > 0 && !printed[diagnostics.Error()] {
			printed[diagnostics.Error()] = true
			fmt.Fprintln(env.stderr, diagnostics)
		}
	}
	return nil
}

func (c *playCommand) playInBackground(ctx context.Context, env *environment, game *match.Game, setup match.Setup) (abandon func()) {
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	go func() {
		defer close(done)
		if err := c.play(ctx, env, game, setup); err != nil && !errors.Is(err, context.Canceled) {
			fmt.Fprintln(env.stderr, err)
		}
	}()
	return func() {
		cancel()
		<-done
	}
}
