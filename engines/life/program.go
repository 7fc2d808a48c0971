package life

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"slices"
	"sync"

	"go.starlark.net/starlark"

	"botarcade/engines/internal/seating"
	"botarcade/engines/life/internal/torus"
	"botarcade/engines/life/pattern"
	"botarcade/engines/match"
	"botarcade/vm/phrase"
	"botarcade/vm/script"
)

// maxOrderedCells is as many cells as a script has the steps to list in a turn.
const maxOrderedCells = turnSteps / stepsPerListedCell

// conversation is what one run of a program has been told.
type conversation struct {
	player int
	begun  bool
	// known has the cells as the program was last told them.
	known torus.Mirror
	// withoutCells is set while the program does not want them.
	withoutCells bool
}

func newConversation(seat int) seating.Conversation { return &conversation{player: seat + 1} }

func (c *conversation) Ask(state match.State, line *seating.Line) func(seating.Reply) (string, error) {
	s := state.(*State)
	worldType.AddFields(line, view{state: s, player: c.player})
	line.Add("placed", starlark.MakeInt(s.seats[c.player-1].placed))
	var scores starlark.Tuple
	for _, player := range s.world.Players() {
		scores = append(scores, scoreOf(player))
	}
	line.Add("scores", scores)
	if !c.begun {
		line.Add("patterns", libraryCells())
		c.begun = true
	}
	line.AddRows("cells", func(yield func([]int)) {
		if c.withoutCells {
			return
		}
		row := make([]int, 5)
		c.known.CatchUp(&s.world.board, func(x, y int, cell Cell) {
			row[0], row[1], row[2], row[3], row[4] = x, y, cell.Owner(), 0, cell.Coins()
			if cell.Alive() {
				row[3] = 1
			}
			yield(row)
		})
	})
	return c.read
}

// libraryCells has each pattern of the library, as a script's pattern(name) gives it.
var libraryCells = sync.OnceValue(func() starlark.Value {
	library := &seating.Record{Kind: "patterns"}
	for _, group := range pattern.Library() {
		for _, entry := range group.Entries {
			if p, ok := pattern.Lookup(entry.Key); ok {
				library.Names, library.Values = append(library.Names, entry.Key), append(library.Values, centredCells(p))
			}
		}
	}
	return library
})

func (c *conversation) read(reply seating.Reply) (string, error) {
	if wanted, said := reply.Optional("send_cells").(starlark.Bool); said {
		c.withoutCells = !bool(wanted)
	}
	var given orders
	err := cmp.Or(given.readPlace(reply.Optional("place")), given.readStamps(reply.Optional("stamp")), given.readWait(reply.Optional("wait")))
	return given.action(), err
}

func (o *orders) add(cells []image.Point) error {
	o.cells += len(cells)
	if o.cells > maxOrderedCells {
		return fmt.Errorf("a turn may list at most %s cells", phrase.Count(maxOrderedCells))
	}
	if len(cells) > 0 {
		o.placements = append(o.placements, cells)
	}
	return nil
}

func (o *orders) readPlace(value starlark.Value) error {
	if value == starlark.None {
		return nil
	}
	list, ok := seating.Sequence(value)
	if !ok {
		return errors.New(`"place" is a list of cells, such as [[10, 20], [11, 20]]`)
	}
	cells := make([]image.Point, list.Len())
	for i := range cells {
		var err error
		if cells[i], err = readCell(list.Index(i)); err != nil {
			return err
		}
	}
	return o.add(cells)
}

var errNotStamps = errors.New(`"stamp" is a list of [name, x, y], each perhaps followed by rotate and flip, such as [["glider", 10, 20, 1, true]]`)

func (o *orders) readStamps(value starlark.Value) error {
	if value == starlark.None {
		return nil
	}
	list, ok := value.(*starlark.List)
	if !ok {
		return errNotStamps
	}
	for item := range list.Elements() {
		arguments, ok := item.(*starlark.List)
		var s stamp
		if !ok || starlark.UnpackArgs("stamp", slices.Collect(arguments.Elements()), nil, s.parameters()...) != nil {
			return errNotStamps
		}
		p, err := orient(s.name, s.turns, s.flip)
		if err == nil {
			err = o.add(p.At(s.at.Sub(p.Centre)))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (o *orders) readWait(value starlark.Value) error {
	if value == starlark.None {
		return nil
	}
	generations, err := starlark.AsInt32(value)
	if err != nil || generations < 1 {
		return fmt.Errorf(`"wait" is a whole number of generations, at least 1, not %s`, script.Describe(value))
	}
	o.wait = generations
	return nil
}
