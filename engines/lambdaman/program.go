package lambdaman

import (
	"context"
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
)

// conversation is what one run of a program has been told.
type conversation struct {
	// known is the map as the program has it. It is empty before the first line.
	known Grid
}

func (c *conversation) Ask(state match.State, line *seating.Line) func(seating.Reply) (string, error) {
	// Only ghosts run here, and their turns are short.
	s := state.(*State).atManTurn(context.Background())
	if s == nil {
		return nil
	}
	worldType.AddFields(line, &s.world)
	line.Add("ghosts", starlark.Tuple(ghostValues(&s.world)))
	line.Add("moves", starlark.Tuple(openWays(s.grid, s.man.At)))
	if c.known.rows == nil {
		width, height := s.grid.Size()
		line.AddGrid("map", width, height, func(x, y int) int { return int(s.grid.rows[y][x]) })
		c.known = s.grid
	}
	line.AddRows("eaten", func(yield func([]int)) {
		s.grid.eachChange(c.known, func(at Point) { yield([]int{at.X, at.Y}) })
	})
	c.known = s.grid
	return readReply
}

// eachChange reports the squares that differ from an earlier grid of the same game.
func (g Grid) eachChange(before Grid, changed func(Point)) {
	for y, row := range g.rows {
		if &row[0] == &before.rows[y][0] {
			continue // a row is copied when it changes
		}
		for x, tile := range row {
			if tile != before.rows[y][x] {
				changed(Point{x, y})
			}
		}
	}
}

func readReply(reply seating.Reply) (string, error) {
	value, err := reply.Required("direction")
	if err != nil {
		return "", err
	}
	d, err := readDirection(value)
	return d.String(), err
}

// answer is a program's move, or else its failure. It never changes.
type answer struct {
	direction Direction
	failure   *seating.Failure
}

func (s *State) takeAnswer(action string) error {
	failure, err := s.controller.Failed(action)
	if err != nil {
		return err
	}
	d := slices.Index(directionNames[:noDirection], action)
	if d < 0 && failure == nil && action != seating.NoTurn {
		return fmt.Errorf("%.40q is not up, right, down or left", action)
	}
	if d < 0 {
		d = int(noDirection)
	}
	s.controller.answer, s.nextTurns.turnRecorder = &answer{Direction(d), failure}, nil
	return nil
}

// followAnswer returns a program's move. Without one Lambda-Man keeps his direction.
func (s *State) followAnswer() (Direction, error) {
	given := s.controller.answer
	if given == nil {
		return 0, match.ErrWaiting
	}
	s.controller.answer = nil
	if f := given.failure; f != nil && f.Reason != seating.Illegal {
		s.controller.stage = stopped
		s.reportManFault(f.Cause()+"; the program has stopped, so Lambda-Man can never turn", f.Pos)
	} else if f != nil {
		s.reportManFault("step failed: "+f.Cause(), f.Pos)
	}
	if given.direction == noDirection {
		return s.man.Facing, nil
	}
	return given.direction, nil
}
