package life

import (
	"fmt"
	"image"
	"strings"

	"go.starlark.net/starlark"

	"botarcade/engines/internal/seating"
	"botarcade/engines/life/pattern"
	"botarcade/vm/script"
)

// What the builtins cost a bot, beside the call itself.
const (
	querySteps          = 10
	queryBytes          = 200
	surveySteps         = 40
	surveyCellsPerStep  = 16
	stepsPerListedCell  = 8
	bytesPerPatternCell = 80
)

var (
	cellFields   = []string{"alive", "owner", "coins"}
	scoreFields  = []string{"alive", "territory", "owned", "balance", "coins_on_board"}
	surveyFields = []string{"unowned", "mine", "theirs", "alive", "my_alive", "their_alive", "my_coins", "their_coins"}
)

func (v view) cell(c seating.Call) (starlark.Value, error) {
	var x, y int
	if err := c.Unpack("x", &x, "y", &y); err != nil {
		return nil, err
	}
	cell := v.state.world.At(x, y)
	values := []starlark.Value{starlark.Bool(cell.Alive()), starlark.MakeInt(cell.Owner()), starlark.MakeInt(cell.Coins())}
	return &seating.Record{Kind: "cell", Names: cellFields, Values: values}, c.Charge(querySteps, queryBytes)
}

func (v view) score(c seating.Call) (starlark.Value, error) {
	number := v.player
	if err := c.Unpack("player?", &number); err != nil {
		return nil, err
	}
	p, joined := v.state.world.Player(number)
	if !joined {
		return nil, fmt.Errorf("score: there is no player %d; see world.players", number)
	}
	return scoreOf(p), c.Charge(querySteps, queryBytes)
}

func scoreOf(p Player) *seating.Record {
	return &seating.Record{Kind: "score", Names: scoreFields, Values: seating.Ints(p.Alive, p.Territory, p.Owned(), p.Balance, p.CoinsOnBoard)}
}

func (v view) survey(c seating.Call) (starlark.Value, error) {
	var x, y, width, height int
	if err := c.Unpack("x", &x, "y", &y, "width", &width, "height", &height); err != nil {
		return nil, err
	}
	if min(width, height) < 0 || max(width, height) > Size {
		return nil, fmt.Errorf("survey: width and height must be from 0 to %d, not %d and %d", Size, width, height)
	}
	if err := c.Charge(surveySteps+width*height/surveyCellsPerStep, queryBytes); err != nil {
		return nil, err
	}
	mine, all := v.state.world.board.Survey(v.player, x, y, width, height)
	return &seating.Record{Kind: "survey", Names: surveyFields, Values: seating.Ints(
		width*height-all.Owned, mine.Owned, all.Owned-mine.Owned,
		all.Alive, mine.Alive, all.Alive-mine.Alive, mine.Coins, all.Coins-mine.Coins,
	)}, nil
}

func (v view) place(c seating.Call) (starlark.Value, error) {
	var list starlark.Iterable
	if err := c.Unpack("cells", &list); err != nil {
		return nil, err
	}
	var cells []image.Point
	for item := range starlark.Elements(list) {
		if err := c.Charge(stepsPerListedCell, 16); err != nil {
			return nil, err
		}
		at, err := readCell(item)
		if err != nil {
			return nil, fmt.Errorf("place: %w", err)
		}
		cells = append(cells, at)
	}
	return starlark.MakeInt(v.state.put(v.player-1, cells)), nil
}

// readCell reads a cell that a script or a program names.
func readCell(value starlark.Value) (at image.Point, err error) {
	xy, ok := value.(starlark.Indexable)
	if !ok || xy.Len() != 2 || starlark.AsInt(xy.Index(0), &at.X) != nil || starlark.AsInt(xy.Index(1), &at.Y) != nil {
		return at, fmt.Errorf("a cell is a pair of whole numbers (x, y), not %s", script.Describe(value))
	}
	return at, nil
}

// stamp is where a bot wants a pattern of the library.
type stamp struct {
	name  string
	at    image.Point
	turns int
	flip  bool
}

func (s *stamp) parameters() []any {
	return []any{"name", &s.name, "x", &s.at.X, "y", &s.at.Y, "rotate?", &s.turns, "flip?", &s.flip}
}

func (v view) stamp(c seating.Call) (starlark.Value, error) {
	var s stamp
	if err := c.Unpack(s.parameters()...); err != nil {
		return nil, err
	}
	p, err := chargedPattern(c, s.name, s.turns, s.flip)
	if err != nil {
		return nil, err
	}
	return starlark.MakeInt(v.state.put(v.player-1, p.At(s.at.Sub(p.Centre)))), nil
}

func (v view) wait(c seating.Call) (starlark.Value, error) {
	var generations int32
	if err := c.Unpack("generations", &generations); err != nil {
		return nil, err
	}
	if generations < 1 {
		return nil, fmt.Errorf("wait: the next turn is at least 1 generation away, not %d", generations)
	}
	v.state.seats[v.player-1].wakes = v.state.world.generation + int(generations)
	return starlark.None, nil
}

// patternCells is the global function pattern: the cells that stamp would place around 0, 0.
func patternCells(c seating.Call) (starlark.Value, error) {
	var name string
	var turns int
	var flip bool
	if err := c.Unpack("name", &name, "rotate?", &turns, "flip?", &flip); err != nil {
		return nil, err
	}
	p, err := chargedPattern(c, name, turns, flip)
	if err != nil {
		return nil, err
	}
	return starlark.NewList(centredCells(p)), nil
}

func centredCells(p *pattern.Pattern) starlark.Tuple {
	cells := make(starlark.Tuple, len(p.Cells))
	for i, at := range p.Cells {
		cells[i] = pair(at.Sub(p.Centre))
	}
	return cells
}

func chargedPattern(c seating.Call, name string, turns int, flip bool) (*pattern.Pattern, error) {
	p, err := orient(name, turns, flip)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Name(), err)
	}
	return p, c.Charge(querySteps+stepsPerListedCell*len(p.Cells), bytesPerPatternCell*len(p.Cells))
}

// orient finds a pattern of the library, and flips and then turns it.
func orient(name string, turns int, flip bool) (*pattern.Pattern, error) {
	p, ok := pattern.Lookup(name)
	if !ok {
		var keys []string
		for _, group := range pattern.Library() {
			for _, entry := range group.Entries {
				keys = append(keys, entry.Key)
			}
		}
		return nil, fmt.Errorf("the library has no pattern %.40q; it has %s", name, strings.Join(keys, ", "))
	}
	if flip {
		p = p.Flipped()
	}
	return p.Rotated(turns), nil
}

func pair(at image.Point) starlark.Value { return seating.Ints(at.X, at.Y) }
