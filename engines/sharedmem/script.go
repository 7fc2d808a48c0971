package sharedmem

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"go.starlark.net/starlark"

	"botarcade/engines/internal/seating"
	"botarcade/vm/script"
)

// stepBudget is what a script may use in a round.
func stepBudget(size int) uint64 { return 5_000_000 + 2_000*uint64(size*size) }

// askScript fills in a script's orders or its forfeit. It fails only if ctx ends.
func (s *State) askScript(ctx context.Context, index int) error {
	seat := &s.seats[index]
	answer, failure, err := seat.Play(ctx, stepBudget(s.chip.size), s.view(index))
	if err != nil {
		return err
	}
	if failure == nil {
		var complaint string
		seat.orders, complaint = appendAnswer(seat.orders[:0], answer, mostMoves(s.chip.size))
		if complaint != "" {
			failure = seat.Reject(complaint)
		}
	}
	seat.forfeit = forfeitOf(failure)
	return nil
}

func appendAnswer(moves []Move, answer starlark.Value, limit int) (_ []Move, complaint string) {
	if answer == starlark.None {
		return moves, ""
	}
	list, ok := seating.Sequence(answer)
	if !ok {
		return moves, fmt.Sprintf("returned %s, not a list of moves", script.Describe(answer))
	}
	for i := range min(list.Len(), limit) {
		move, ok := asMove(list.Index(i))
		if !ok {
			return moves, fmt.Sprintf("gave %s as a move, not three whole numbers (source, destination, amount)", script.Describe(list.Index(i)))
		}
		moves = append(moves, move)
	}
	return moves, ""
}

func asMove(value starlark.Value) (Move, bool) {
	var n [3]int
	ok := seating.ReadInts(value, n[:])
	return Move{From: n[0], To: n[1], Amount: n[2]}, ok
}

// chipView is the chip as one script sees it. Its fields are immutable, so the script may keep them.
type chipView struct {
	size, round, rounds, me int
	owner, value, mine      starlark.Value
	*geometry
}

func (s *State) view(seat int) *chipView {
	n := len(s.chip.cells)
	items := make(starlark.Tuple, 2*n, 2*n+s.held.cells[seat])
	for i, cell := range s.chip.cells {
		items[i], items[n+i] = starlark.MakeInt(int(cell.Owner)), starlark.MakeInt(int(cell.Value))
		if int(cell.Owner) == seat+1 {
			items = append(items, starlark.MakeInt(i))
		}
	}
	return &chipView{
		size: s.chip.size, round: s.round + 1, rounds: s.limit, me: seat + 1,
		owner: items[:n:n], value: items[n : 2*n : 2*n], mine: items[2*n:], geometry: geometryOf(s.chip),
	}
}

func (v *chipView) String() string {
	return fmt.Sprintf("<chip %dx%d, round %d>", v.size, v.size, v.round)
}
func (v *chipView) Type() string          { return "chip" }
func (v *chipView) Freeze()               {}
func (v *chipView) Truth() starlark.Bool  { return true }
func (v *chipView) Hash() (uint32, error) { return 0, errors.New("unhashable type: chip") }

func (v *chipView) AttrNames() []string {
	return []string{"enemy", "me", "mine", "neighbours", "owner", "round", "rounds", "size", "value", "xy"}
}

func (v *chipView) Attr(name string) (starlark.Value, error) {
	switch name {
	case "owner":
		return v.owner, nil
	case "value":
		return v.value, nil
	case "mine":
		return v.mine, nil
	case "neighbours":
		return v.neighbours, nil
	case "xy":
		return v.xy, nil
	case "me":
		return starlark.MakeInt(v.me), nil
	case "enemy":
		return starlark.MakeInt(3 - v.me), nil
	case "size":
		return starlark.MakeInt(v.size), nil
	case "round":
		return starlark.MakeInt(v.round), nil
	case "rounds":
		return starlark.MakeInt(v.rounds), nil
	}
	return nil, nil
}

// geometry has the tables that depend only on a chip's size, indexed by cell.
type geometry struct {
	once           sync.Once
	neighbours, xy starlark.Value
}

// geometries is indexed by size, and shared by all games.
var geometries [maxSize + 1]geometry

func geometryOf(c chip) *geometry {
	g := &geometries[c.size]
	g.once.Do(func() {
		neighbours, xy := make(starlark.Tuple, len(c.cells)), make(starlark.Tuple, len(c.cells))
		for cell := range c.cells {
			var near starlark.Tuple
			for other := max(0, cell-c.size-1); other <= min(len(c.cells)-1, cell+c.size+1); other++ {
				if c.adjacent(cell, other) {
					near = append(near, starlark.MakeInt(other))
				}
			}
			neighbours[cell], xy[cell] = near, seating.Ints(cell%c.size, cell/c.size)
		}
		g.neighbours, g.xy = neighbours, xy
	})
	return g
}
