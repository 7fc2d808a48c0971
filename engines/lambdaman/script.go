package lambdaman

import (
	"context"
	"errors"
	"fmt"

	"go.starlark.net/starlark"

	"botarcade/engines/internal/seating"
	"botarcade/vm/script"
)

// askScript returns a script's move. After a failed turn Lambda-Man keeps his direction.
func (s *State) askScript(ctx context.Context) (Direction, error) {
	value, failure, err := s.controller.Play(ctx, stepLimit, worldType.Value(&s.world))
	if err != nil {
		return 0, err
	}
	s.controller.spent = s.controller.Steps()
	s.events = s.controller.AppendOutput(s.events, manSeat, s.tick)
	if failure == nil {
		d, illegal := readDirection(value)
		if illegal == nil {
			return d, nil
		}
		failure = s.controller.Reject(fmt.Sprintf("returned %s, but %v", script.Describe(value), illegal))
	}
	s.reportManFault("step failed: "+failure.Cause(), failure.Pos)
	return s.man.Facing, nil
}

// readDirection reads the answer of a script or of a program.
func readDirection(value starlark.Value) (Direction, error) {
	n, err := starlark.AsInt32(value)
	if err != nil || n < int(Up) || n > int(Left) {
		return noDirection, errors.New("a direction is 0 (up), 1 (right), 2 (down) or 3 (left)")
	}
	return Direction(n), nil
}

// constants are a script's names for directions, tiles and vitalities.
func constants() starlark.StringDict {
	names := starlark.StringDict{}
	for _, group := range [][]string{
		{Up: "UP", Right: "RIGHT", Down: "DOWN", Left: "LEFT"},
		{Wall: "WALL", Empty: "EMPTY", Pill: "PILL", PowerPill: "POWER_PILL", FruitSquare: "FRUIT", ManStart: "MAN_START", GhostStart: "GHOST_START"},
		{Standard: "STANDARD", Frightened: "FRIGHTENED", Invisible: "INVISIBLE"},
	} {
		for value, name := range group {
			names[name] = starlark.MakeInt(value)
		}
	}
	return names
}

func pointValue(p Point) starlark.Value { return seating.Ints(p.X, p.Y) }

func intField(get func(*world) int) func(*world) starlark.Value {
	return func(w *world) starlark.Value { return starlark.MakeInt(get(w)) }
}

var worldType = seating.NewType("world", func(w *world) string { return fmt.Sprintf("<world, tick %d>", w.tick) }, seating.Fields[*world]{
	"tick":           intField(func(w *world) int { return w.tick }),
	"last_tick":      intField(func(w *world) int { return w.arena.endOfLives }),
	"width":          intField(func(w *world) int { return len(w.grid.rows[0]) }),
	"height":         intField(func(w *world) int { return len(w.grid.rows) }),
	"direction":      intField(func(w *world) int { return int(w.man.Facing) }),
	"lives":          intField(func(w *world) int { return w.lives }),
	"score":          intField(func(w *world) int { return int(w.score) }),
	"pills":          intField(func(w *world) int { return w.pills }),
	"fright":         intField(func(w *world) int { return w.remaining(w.frightUntil) }),
	"fruit":          intField(func(w *world) int { return w.remaining(w.fruitUntil) }),
	"position":       func(w *world) starlark.Value { return pointValue(w.man.At) },
	"fruit_position": func(w *world) starlark.Value { return pointValue(w.arena.fruit) },
}, seating.Methods[*world]{
	"ghosts": ghostsMethod, "tile": tileMethod, "moves": movesMethod, "after": afterMethod, "find": findMethod,
	"distance": distanceMethod, "distances": distancesMethod, "path": pathMethod, "nearest": nearestMethod, "toward": towardMethod,
})

// What a script is charged for, in bytes. Replays depend on these.
const (
	itemBytes  = 16
	pointBytes = 80
	ghostBytes = 200
	entryBytes = 96
)

var ghostFields = []string{"position", "direction", "vitality"}

func ghostValues(w *world) []starlark.Value {
	ghosts := make([]starlark.Value, len(w.ghosts))
	for i, g := range w.ghosts {
		values := []starlark.Value{pointValue(g.At), starlark.MakeInt(int(g.Facing)), starlark.MakeInt(int(g.Vitality))}
		ghosts[i] = &seating.Record{Kind: "ghost", Names: ghostFields, Values: values}
	}
	return ghosts
}

func ghostsMethod(w *world, c seating.Call) (starlark.Value, error) {
	if err := c.Unpack(); err != nil {
		return nil, err
	}
	return starlark.NewList(ghostValues(w)), c.Charge(4*len(w.ghosts), ghostBytes*len(w.ghosts))
}

// position is an (x, y) among a script's arguments.
type position struct{ Point }

// Unpack implements starlark.Unpacker.
func (p *position) Unpack(value starlark.Value) error {
	var xy [2]int
	if !seating.ReadInts(value, xy[:]) {
		return fmt.Errorf("a position is a pair of whole numbers (x, y), not %s", script.Describe(value))
	}
	p.Point = Point{xy[0], xy[1]}
	return nil
}

// tileMethod takes a position, or x and y.
func tileMethod(w *world, c seating.Call) (starlark.Value, error) {
	var at position
	var err error
	if len(c.Args) == 2 {
		err = c.Unpack("x", &at.X, "y", &at.Y)
	} else {
		err = c.Unpack("position", &at)
	}
	return starlark.MakeInt(int(w.grid.At(at.Point))), err
}

func openWays(grid Grid, from Point) []starlark.Value {
	ways := make([]starlark.Value, 0, noDirection)
	for d := range noDirection {
		if grid.At(from.Toward(d)) != Wall {
			ways = append(ways, starlark.MakeInt(int(d)))
		}
	}
	return ways
}

func movesMethod(w *world, c seating.Call) (starlark.Value, error) {
	from := position{w.man.At}
	if err := c.Unpack("start?", &from); err != nil {
		return nil, err
	}
	return starlark.NewList(openWays(w.grid, from.Point)), c.Charge(4, 6*itemBytes)
}

func afterMethod(w *world, c seating.Call) (starlark.Value, error) {
	var value starlark.Value
	from := position{w.man.At}
	if err := c.Unpack("direction", &value, "start?", &from); err != nil {
		return nil, err
	}
	d, err := readDirection(value)
	if err != nil {
		return nil, fmt.Errorf("after: got %s, but %w", script.Describe(value), err)
	}
	if w.isOpen(from.Point, d) {
		from.Point = from.Toward(d)
	}
	return pointValue(from.Point), c.Charge(0, pointBytes)
}

// tile is a tile's number among a script's arguments.
type tile struct{ Tile }

// Unpack implements starlark.Unpacker.
func (t *tile) Unpack(value starlark.Value) error {
	n, err := starlark.AsInt32(value)
	if err != nil || n < int(Wall) || n > int(GhostStart) {
		return fmt.Errorf("a tile is a number from 0 to %d such as PILL, not %s", GhostStart, script.Describe(value))
	}
	t.Tile = Tile(n)
	return nil
}

func findMethod(w *world, c seating.Call) (starlark.Value, error) {
	var wanted tile
	if err := c.Unpack("tile", &wanted); err != nil {
		return nil, err
	}
	width, height := w.grid.Size()
	if err := c.Charge(width*height/16, 0); err != nil {
		return nil, err
	}
	return pointList(c, w.grid.find(wanted.Tile))
}

func pointList(c seating.Call, points []Point) (starlark.Value, error) {
	if err := c.Charge(2*len(points), 2*itemBytes+pointBytes*len(points)); err != nil {
		return nil, err
	}
	values := make([]starlark.Value, len(points))
	for i, p := range points {
		values[i] = pointValue(p)
	}
	return starlark.NewList(values), nil
}
