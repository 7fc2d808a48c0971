package cli

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"botarcade/app/session"
	"botarcade/app/watch"
	"botarcade/engines"
	"botarcade/engines/match"
)

type reload struct {
	slot   int
	loaded match.Loaded
}

// watch plays whenever a slot has a new good part. A save that does not build changes nothing.
func (c *playCommand) watch(env *environment, game *match.Game, setup match.Setup, refs []string) error {
	watcher := watch.New()
	defer watcher.Close()
	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, stop := context.WithCancel(env.ctx)
	defer stop()

	reloads := make(chan reload)
	missing := map[int]bool{}
	for slot, ref := range refs {
		missing[slot] = true
		load := func() match.Loaded { return engines.Load(env.games, game, slot, ref) }
		workers.Go(func() {
			session.Follow(ctx, watcher, ref, load, func(loaded match.Loaded) {
				select {
				case reloads <- reload{slot, loaded}:
				case <-ctx.Done():
				}
			})
		})
	}
	fmt.Fprintln(env.stderr, "Watching for saves. Ctrl-C stops.")
	setup.Parts = make([]match.Part, len(refs))
	abandon := func() {}
	for {
		select {
		case <-ctx.Done():
			return nil
		case next := <-reloads:
			diagnostics := locate(next.loaded.Diagnostics, next.loaded.Source, refs[next.slot])
			if diagnostics.Err() != nil && !session.IsFile(refs[next.slot]) {
				return diagnostics // no save can mend it
			}
			if len(diagnostics) > 0 {
				fmt.Fprintln(env.stderr, diagnostics)
			}
			if diagnostics.Err() != nil {
				continue
			}
			setup = setup.With(next.slot, next.loaded.Part)
			if delete(missing, next.slot); len(missing) == 0 {
				abandon()
				abandon = c.playInBackground(ctx, env, &workers, game, setup)
			}
		}
	}
}

func (c *playCommand) playInBackground(ctx context.Context, env *environment, workers *sync.WaitGroup, game *match.Game, setup match.Setup) (abandon func()) {
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	workers.Go(func() {
		defer close(done)
		if err := c.play(ctx, env, game, setup); err != nil && !errors.Is(err, context.Canceled) {
			fmt.Fprintln(env.stderr, err)
		}
	})
	return func() {
		cancel()
		<-done
	}
}
