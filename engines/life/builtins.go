package life

import (
	"fmt"
	"image"
	"strings"

	"go.starlark.net/starlark"

	"botarcade/engines/life/pattern"
	"botarcade/engines/match"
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

func (v *view) cell(c call) (starlark.Value, error) {
	var x, y int
	if err := c.unpack("x", &x, "y", &y); err != nil {
		return nil, err
	}
	cell := v.state.world.At(x, y)
	values := []starlark.Value{starlark.Bool(cell.Alive()), starlark.MakeInt(cell.Owner()), starlark.MakeInt(cell.Coins())}
	return &record{"cell", cellFields, values}, script.Charge(c.thread, querySteps, queryBytes)
}

func (v *view) score(c call) (starlark.Value, error) {
	number := v.player
	if err := c.unpack("player?", &number); err != nil {
		return nil, err
	}
	p, joined := v.state.world.Player(number)
	if !joined {
		return nil, fmt.Errorf("score: there is no player %d; see world.players", number)
	}
	values := numbers(p.Alive, p.Territory, p.Owned(), p.Balance, p.CoinsOnBoard)
	return &record{"score", scoreFields, values}, script.Charge(c.thread, querySteps, queryBytes)
}

func (v *view) survey(c call) (starlark.Value, error) {
	var x, y, width, height int
	if err := c.unpack("x", &x, "y", &y, "width", &width, "height", &height); err != nil {
		return nil, err
	}
	if min(width, height) < 0 || max(width, height) > Size {
		return nil, fmt.Errorf("survey: width and height must be from 0 to %d, not %d and %d", Size, width, height)
	}
	if err := script.Charge(c.thread, surveySteps+width*height/surveyCellsPerStep, queryBytes); err != nil {
		return nil, err
	}
	mine, all := v.state.world.board.Survey(v.player, x, y, width, height)
	return &record{"survey", surveyFields, numbers(
		width*height-all.Owned, mine.Owned, all.Owned-mine.Owned,
		all.Alive, mine.Alive, all.Alive-mine.Alive, mine.Coins, all.Coins-mine.Coins,
	)}, nil
}

func (v *view) place(c call) (starlark.Value, error) {
	var list starlark.Iterable
	if err := c.unpack("cells", &list); err != nil {
		return nil, err
	}
	var cells []image.Point
	for item := range starlark.Elements(list) {
		if err := script.Charge(c.thread, stepsPerListedCell, 16); err != nil {
			return nil, err
		}
		var at image.Point
		xy, ok := item.(starlark.Indexable)
		if !ok || xy.Len() != 2 || starlark.AsInt(xy.Index(0), &at.X) != nil || starlark.AsInt(xy.Index(1), &at.Y) != nil {
			return nil, fmt.Errorf("place: a cell is a pair of whole numbers (x, y), not %s", script.Describe(item))
		}
		cells = append(cells, at)
	}
	return v.put(cells), nil
}

func (v *view) stamp(c call) (starlark.Value, error) {
	var name string
	var at image.Point
	var turns int
	var flip bool
	if err := c.unpack("name", &name, "x", &at.X, "y", &at.Y, "rotate?", &turns, "flip?", &flip); err != nil {
		return nil, err
	}
	p, err := c.orient(name, turns, flip)
	if err != nil {
		return nil, err
	}
	return v.put(p.At(at.Sub(p.Centre))), nil
}

// put places cells for the bot, and returns how many. Lacking the coins is no fault.
func (v *view) put(cells []image.Point) starlark.Value {
	seat := &v.state.seats[v.player-1]
	seat.move.add(cells)
	done, err := v.state.world.place(v.player, cells)
	if err != nil && !seat.refused {
		v.state.report(match.Note, v.player-1, "a placement is refused: "+err.Error())
	}
	seat.refused = err != nil
	return starlark.MakeInt(done.Placed)
}

func (v *view) wait(c call) (starlark.Value, error) {
	var generations int32
	if err := c.unpack("generations", &generations); err != nil {
		return nil, err
	}
	if generations < 1 {
		return nil, fmt.Errorf("wait: the next turn is at least 1 generation away, not %d", generations)
	}
	v.state.seats[v.player-1].wakes = v.state.world.generation + int(generations)
	return starlark.None, nil
}

// patternCells is the global function pattern: the cells that stamp would place around 0, 0.
func patternCells(thread *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	c := call{thread, b.Name(), args, kwargs}
	var name string
	var turns int
	var flip bool
	if err := c.unpack("name", &name, "rotate?", &turns, "flip?", &flip); err != nil {
		return nil, err
	}
	p, err := c.orient(name, turns, flip)
	if err != nil {
		return nil, err
	}
	cells := make([]starlark.Value, len(p.Cells))
	for i, at := range p.Cells {
		cells[i] = pair(at.Sub(p.Centre))
	}
	return starlark.NewList(cells), nil
}

// orient finds a pattern of the library, and flips and then turns it.
func (c call) orient(name string, turns int, flip bool) (*pattern.Pattern, error) {
	p, ok := pattern.Lookup(name)
	if !ok {
		var keys []string
		for _, group := range pattern.Library() {
			for _, entry := range group.Entries {
				keys = append(keys, entry.Key)
			}
		}
		return nil, fmt.Errorf("%s: the library has no pattern %.40q; it has %s", c.name, name, strings.Join(keys, ", "))
	}
	if flip {
		p = p.Flipped()
	}
	return p.Rotated(turns), script.Charge(c.thread, querySteps+stepsPerListedCell*len(p.Cells), bytesPerPatternCell*len(p.Cells))
}

func pair(at image.Point) starlark.Value { return starlark.Tuple(numbers(at.X, at.Y)) }
