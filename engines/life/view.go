package life

import (
	"context"
	"fmt"

	"go.starlark.net/starlark"

	"botarcade/engines/internal/seating"
	"botarcade/vm/script"
)

// turnSteps is a script's budget for one turn.
const turnSteps = 200_000

// view is the world as a bot sees it during its turn.
type view struct {
	state  *State
	player int
}

var worldType = seating.NewType("world", func(view) string { return "<world>" }, seating.Fields[view]{
	"me":         func(v view) starlark.Value { return starlark.MakeInt(v.player) },
	"size":       func(view) starlark.Value { return starlark.MakeInt(Size) },
	"generation": func(v view) starlark.Value { return starlark.MakeInt(v.state.world.generation) },
	"balance":    func(v view) starlark.Value { return starlark.MakeInt(v.state.world.accounts[v.player].balance) },
	"home":       func(v view) starlark.Value { return pair(v.state.home(v.player)) },
	"last_generation": func(v view) starlark.Value {
		if v.state.last == never {
			return starlark.None
		}
		return starlark.MakeInt(v.state.last)
	},
	"players": func(v view) starlark.Value {
		var numbers starlark.Tuple
		for _, player := range v.state.world.Players() {
			numbers = append(numbers, starlark.MakeInt(player.Number))
		}
		return numbers
	},
}, seating.Methods[view]{
	"cell": view.cell, "survey": view.survey, "score": view.score,
	"place": seating.Changing(view.place), "stamp": seating.Changing(view.stamp), "wait": seating.Changing(view.wait),
})

// playScript fails only if ctx ends.
func (s *State) playScript(ctx context.Context, index int) (*seating.Failure, error) {
	seat := &s.seats[index]
	answer, failure, err := seat.Play(ctx, turnSteps, worldType.Value(view{state: s, player: index + 1}))
	if err != nil {
		return nil, err
	}
	// In the other games a script returns its move, so this is an easy mistake.
	if cells, ok := answer.(starlark.Sequence); ok && cells.Len() > 0 {
		seat.Warn(fmt.Sprintf("place returned %s, which places nothing: call world.place(cells) instead", script.Describe(answer)))
	}
	seat.steps = seat.Steps()
	s.events = seat.AppendOutput(s.events, index, s.world.generation)
	return failure, nil
}
