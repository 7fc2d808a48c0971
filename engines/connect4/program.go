package connect4

import (
	"strconv"

	"go.starlark.net/starlark"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
)

// conversation tells a program the whole position on each turn.
type conversation struct{}

func (conversation) Ask(state match.State, line *seating.Line) func(seating.Reply) (string, error) {
	s := state.(*State)
	v := s.boardView()
	boardType.AddFields(line, v)
	line.AddGrid("board", v.width, v.height, func(x, row int) int { return v.owner(x, v.height-1-row) })
	heights := make([]int, v.width)
	for x := range heights {
		heights[x] = int(v.filled[x])
	}
	line.Add("heights", seating.Ints(heights...))
	line.Add("moves", starlark.Tuple(v.open()))
	line.Add("history", seating.Ints(s.Columns()...))
	return readReply
}

func readReply(reply seating.Reply) (string, error) {
	value, err := reply.Required("column")
	if err != nil {
		return "", err
	}
	column, err := readColumn(value)
	return strconv.Itoa(column), err
}
