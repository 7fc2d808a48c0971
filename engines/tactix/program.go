package tactix

import (
	"errors"

	"go.starlark.net/starlark"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
)

// conversation is what one run of a program is told.
type conversation struct {
	seat int
	// followsMoves is set while the program does without the board, since it keeps its own.
	followsMoves bool
}

func (c *conversation) Ask(state match.State, line *seating.Line) func(seating.Reply) (string, error) {
	s := state.(*State)
	line.Add("me", starlark.MakeInt(c.seat+1))
	boardType.AddFields(line, s.view())
	if !c.followsMoves {
		line.AddGrid("board", s.board.width, s.board.height, func(x, y int) int {
			if s.board.Has(x, y) {
				return 1
			}
			return 0
		})
	}
	return func(reply seating.Reply) (string, error) {
		if wanted, said := reply.Optional("send_board").(starlark.Bool); said {
			c.followsMoves = !bool(wanted)
		}
		value, err := reply.Required("take")
		if err != nil {
			return "", err
		}
		move, err := readMove(value)
		if err != nil {
			return "", err
		}
		if min(move.From.X, move.From.Y, move.To.X, move.To.Y) < 0 {
			return "", errors.New("cells count from 0,0 at the top left")
		}
		return move.String(), nil
	}
}
