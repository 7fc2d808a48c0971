package sharedmem

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"go.starlark.net/starlark"

	"botarcade/engines/match"
	"botarcade/vm/script"
)

var dialect = script.Dialect{Entry: "move", Params: []string{"chip"}}

// stepBudget is what a script may use in a round.
func stepBudget(size int) uint64 { return 5_000_000 + 2_000*uint64(size*size) }

type scriptPart struct {
	source  match.Source
	program *script.Program
}

func (p *scriptPart) Source() match.Source { return p.source }

// askScript fills in a script's orders or its forfeit. It fails only if ctx ends.
func (s *State) askScript(ctx context.Context, index int) error {
	seat := &s.seats[index]
	answer, err := seat.bot.Turn(ctx, stepBudget(s.chip.size), s.view(index))
	if failure, failed := errors.AsType[*script.Failure](err); failed {
		seat.forfeit = &forfeit{reason: failure.Reason(), text: "failed: " + failure.Message, line: failure.Pos.Line, column: failure.Pos.Column}
		return nil
	} else if err != nil {
		return err
	}
	var complaint string
	if seat.orders, complaint = appendAnswer(seat.orders[:0], answer, mostMoves(s.chip.size)); complaint != "" {
		at := seat.bot.AnsweredAt()
		seat.forfeit = &forfeit{reason: reasonIllegal, text: complaint, line: at.Line, column: at.Column}
	}
	return nil
}

func appendAnswer(moves []Move, answer starlark.Value, limit int) (_ []Move, complaint string) {
	if answer == starlark.None {
		return moves, ""
	}
	list, ok := asSequence(answer)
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

func asSequence(value starlark.Value) (starlark.Indexable, bool) {
	switch value.(type) {
	case *starlark.List, starlark.Tuple:
		return value.(starlark.Indexable), true
	}
	return nil, false
}

func asMove(value starlark.Value) (Move, bool) {
	fields, ok := asSequence(value)
	if !ok || fields.Len() != 3 {
		return Move{}, false
	}
	from, fromErr := starlark.AsInt32(fields.Index(0))
	to, toErr := starlark.AsInt32(fields.Index(1))
	amount, amountErr := starlark.AsInt32(fields.Index(2))
	return Move{From: from, To: to, Amount: amount}, fromErr == nil && toErr == nil && amountErr == nil
}

// chipView is the chip as one script sees it. Its fields are immutable, so the script may keep them.
type chipView struct {
	size, round, rounds, me        int
	owner, value, mine, neighbours starlark.Value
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
		owner: items[:n:n], value: items[n : 2*n : 2*n], mine: items[2*n:], neighbours: neighboursOf(s.chip),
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
	return []string{"enemy", "me", "mine", "neighbours", "owner", "round", "rounds", "size", "value"}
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

// neighbourTables is indexed by size, and shared by all games.
var neighbourTables [maxSize + 1]struct {
	once  sync.Once
	table starlark.Value
}

func neighboursOf(c chip) starlark.Value {
	shared := &neighbourTables[c.size]
	shared.once.Do(func() {
		table := make(starlark.Tuple, len(c.cells))
		for cell := range table {
			var near starlark.Tuple
			for other := max(0, cell-c.size-1); other <= min(len(table)-1, cell+c.size+1); other++ {
				if c.adjacent(cell, other) {
					near = append(near, starlark.MakeInt(other))
				}
			}
			table[cell] = near
		}
		shared.table = table
	})
	return shared.table
}
