package connect4

import (
	"context"
	"errors"
	"fmt"

	"go.starlark.net/starlark"

	"botarcade/engines/internal/seating"
	"botarcade/vm/script"
)

// stepBudget is what a script may use for a move.
const stepBudget = 10_000_000

// What a script is charged for. Replays depend on these.
const (
	boardBytes   = 128
	itemBytes    = 16
	cellBytes    = 80
	connectSteps = 4
)

func (s *State) playScript(ctx context.Context, player *seat) error {
	answer, failure, err := player.Play(ctx, stepBudget, boardType.Value(s.boardView()))
	if err != nil {
		return err
	}
	column := noAnswer
	if failure == nil {
		var illegal error
		column, illegal = readColumn(answer)
		if illegal != nil {
			failure = player.Reject(fmt.Sprintf("returned %s, but %v", script.Describe(answer), illegal))
		}
	}
	s.playAnswer(player, column, failure)
	return nil
}

// readColumn reads the answer of a script or of a program.
func readColumn(value starlark.Value) (int, error) {
	column, err := starlark.AsInt32(value)
	if err != nil || column < 0 {
		return noAnswer, errors.New("a move is a column: a whole number, from 0 at the left")
	}
	return column, nil
}

// boardView is a position as a bot sees it. Its players are 1 and 2.
type boardView struct {
	board
	played, last, winner int
}

func (s *State) boardView() *boardView {
	v := &boardView{board: s.board, played: len(s.columns)}
	if v.played > 0 {
		v.last = int(s.columns[v.played-1])
	}
	return v
}

func (v *boardView) mover() int { return v.played%2 + 1 }

// owner is 0 for a free slot, and for one off the board.
func (v *boardView) owner(x, y int) int {
	if !v.contains(x, y) {
		return 0
	}
	return int(v.view(0)[x*v.height+y])
}

// boardType is set by init, since after returns another board.
var boardType *seating.Type[*boardView]

func init() {
	describe := func(v *boardView) string { return fmt.Sprintf("<board %dx%d, %d discs>", v.width, v.height, v.played) }
	boardType = seating.NewType("board", describe, seating.Fields[*boardView]{
		"width":  func(v *boardView) starlark.Value { return starlark.MakeInt(v.width) },
		"height": func(v *boardView) starlark.Value { return starlark.MakeInt(v.height) },
		"me":     func(v *boardView) starlark.Value { return starlark.MakeInt(v.mover()) },
		"enemy":  func(v *boardView) starlark.Value { return starlark.MakeInt(3 - v.mover()) },
		"played": func(v *boardView) starlark.Value { return starlark.MakeInt(v.played) },
		"winner": func(v *boardView) starlark.Value { return starlark.MakeInt(v.winner) },
		"last": func(v *boardView) starlark.Value {
			if v.played == 0 {
				return starlark.None
			}
			return starlark.MakeInt(v.last)
		},
	}, seating.Methods[*boardView]{
		"cell": (*boardView).cell, "landing": (*boardView).landingSlot, "moves": (*boardView).moves,
		"after": (*boardView).after, "wins": (*boardView).wins, "threats": (*boardView).threatSlots,
	})
}

func (v *boardView) cell(c seating.Call) (starlark.Value, error) {
	var x, y int
	err := c.Unpack("x", &x, "y", &y)
	return starlark.MakeInt(v.owner(x, y)), err
}

// open lists the columns that can be played.
func (v *boardView) open() []starlark.Value {
	columns := make([]starlark.Value, 0, v.width)
	for x := range v.width {
		if _, room := v.landing(x); room && v.winner == 0 {
			columns = append(columns, starlark.MakeInt(x))
		}
	}
	return columns
}

func (v *boardView) moves(c seating.Call) (starlark.Value, error) {
	if err := c.Unpack(); err != nil {
		return nil, err
	}
	return starlark.NewList(v.open()), c.Charge(v.width, (2+v.width)*itemBytes)
}

// slotFor is landing for a column that a script names.
func (v *boardView) slotFor(c seating.Call, column int) (at Point, room bool, err error) {
	if column < 0 || column >= v.width {
		return Point{}, false, fmt.Errorf("%s: there is no column %d, only 0 to %d", c.Name(), column, v.width-1)
	}
	at, room = v.landing(column)
	return at, room, nil
}

func (v *boardView) landingSlot(c seating.Call) (starlark.Value, error) {
	var column int
	if err := c.Unpack("column", &column); err != nil {
		return nil, err
	}
	at, room, err := v.slotFor(c, column)
	if !room {
		return starlark.None, err
	}
	return seating.Ints(at.X, at.Y), c.Charge(0, cellBytes)
}

func (v *boardView) after(c seating.Call) (starlark.Value, error) {
	var column int
	if err := c.Unpack("column", &column); err != nil {
		return nil, err
	}
	at, room, err := v.slotFor(c, column)
	switch {
	case err != nil:
		return nil, err
	case !room:
		return nil, fmt.Errorf("after: column %d is full", column)
	case v.winner != 0:
		return nil, fmt.Errorf("after: the game is over, since player %d has four in a row", v.winner)
	}
	if err := c.Charge(2*connectSteps, boardBytes+2*len(v.views)); err != nil {
		return nil, err
	}
	next := &boardView{board: v.clone(), played: v.played + 1, last: column}
	next.drop(v.mover()-1, column)
	if next.connects(v.mover()-1, at) {
		next.winner = v.mover()
	}
	return boardType.Value(next), nil
}

func checkPlayer(c seating.Call, player int) error {
	if player != 1 && player != 2 {
		return fmt.Errorf("%s: a player is 1 or 2, not %d", c.Name(), player)
	}
	return nil
}

func (v *boardView) wins(c seating.Call) (starlark.Value, error) {
	column, player := 0, v.mover()
	if err := c.Unpack("column", &column, "player?", &player); err != nil {
		return nil, err
	}
	if err := checkPlayer(c, player); err != nil {
		return nil, err
	}
	at, room, err := v.slotFor(c, column)
	if err != nil {
		return nil, err
	}
	return starlark.Bool(room && v.connects(player-1, at)), c.Charge(connectSteps, 0)
}

// threatSlots lists the free slots, within reach or not, that would give a player four in a row.
func (v *boardView) threatSlots(c seating.Call) (starlark.Value, error) {
	player := v.mover()
	if err := c.Unpack("player?", &player); err != nil {
		return nil, err
	}
	if err := checkPlayer(c, player); err != nil {
		return nil, err
	}
	var slots []starlark.Value
	for x := range v.width {
		for y := int(v.filled[x]); y < v.height; y++ {
			if v.connects(player-1, Point{x, y}) {
				slots = append(slots, seating.Ints(x, y))
			}
		}
	}
	return starlark.NewList(slots), c.Charge(connectSteps*(v.slots()-v.played), 2*itemBytes+cellBytes*len(slots))
}
