package tournament

import (
	"context"
	"hash/fnv"
	"io"

	"botarcade/engines/match"
	"botarcade/vm/crash"
)

const (
	// convincingRun openings that all differ, or that all repeat an earlier one, stand for the rest.
	convincingRun = 100
	// maxSampledStarts bounds the openings that are looked at on one stage.
	maxSampledStarts = 2000
)

// startKeyer is a state that tells varied starts apart. Equal moves from
// different starts are different games.
type startKeyer interface{ StartKey() string }

// startHash takes a state at step 0.
func startHash(state match.State) uint64 {
	hash := fnv.New64a()
	if keyer, ok := state.(startKeyer); ok {
		_, _ = io.WriteString(hash, keyer.StartKey()) // a hash takes everything
	}
	return hash.Sum64()
}

// start returns a game's first state, which runs no bot.
func start(game *match.Game, setup match.Setup) (state match.State, err error) {
	defer crash.Catch("starting the game", &err)
	if setup, err = game.Complete(setup); err != nil {
		return nil, err
	}
	return game.Start(setup)
}

// countStarts tells how many different positions the openings of one stage begin
// in. A small map or board has few, however many openings are played.
func (t *Tournament) countStarts(ctx context.Context, stage int) int {
	seen := map[uint64]bool{}
	openings, sampled, repeats := t.schedule.openings, 0, 0
	for sampled < min(openings, maxSampledStarts) && ctx.Err() == nil {
		known := len(seen)
		// An opening that does not start fails its own games.
		if state, err := start(t.game, t.setup(fixture{opening: sampled, stage: stage}, t.standIn, t.standIn)); err == nil {
			seen[startHash(state)] = true
		}
		sampled++
		repeats++
		if len(seen) > known {
			repeats = 0
		}
		switch {
		case repeats == convincingRun:
			return len(seen)
		case sampled == convincingRun && len(seen) == sampled:
			return openings
		}
	}
	return int(int64(len(seen)) * int64(openings) / int64(max(1, sampled)))
}
