package connect4

import (
	"context"
	"fmt"
	"strconv"

	"botarcade/engines/connect4/solver"
	"botarcade/engines/match"
)

const perfectName = "perfect"

var _ match.Outside = perfect{}

// perfect is the solver as a player. It wins as soon as it can, or loses as late.
type perfect struct {
	source match.Source
}

func newPerfect(src match.Source) match.Part { return perfect{src} }

func (p perfect) Source() match.Source { return p.source }

// fits tells why the perfect player cannot sit at a board.
func (perfect) fits(width, height int) error {
	if width != solver.Columns || height != solver.Rows {
		return fmt.Errorf("%s%s plays only on the %dx%d board, not on %dx%d",
			match.BuiltinPrefix, perfectName, solver.Columns, solver.Rows, width, height)
	}
	return nil
}

func (p perfect) Launch(_ int, _ match.Setup, log func(line string)) match.Agent {
	return &perfectAgent{perfect: p, solver: solver.New(), log: log}
}

type perfectAgent struct {
	perfect
	solver *solver.Solver
	log    func(line string)
}

// Ask answers with no column, which loses, rather than with one that may be wrong.
func (a *perfectAgent) Ask(state match.State) func(context.Context) string {
	game := state.(*State)
	columns, refusal := game.Columns(), a.fits(game.Width(), game.Height())
	return func(ctx context.Context) string {
		if refusal != nil {
			a.log(refusal.Error())
			return ""
		}
		var position solver.Position
		for _, column := range columns {
			position, _ = position.Play(column) // the game has judged them
		}
		column, _, err := a.solver.BestMove(ctx, position)
		if err != nil {
			return ""
		}
		return strconv.Itoa(column)
	}
}

// Close has nothing to stop: the agent works only while it is asked.
func (*perfectAgent) Close() {}
