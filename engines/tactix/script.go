package tactix

import (
	"context"
	"errors"
	"fmt"
	"image"

	"go.starlark.net/starlark"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/script"
)

var dialect = script.Dialect{Entry: "take", Params: []string{"board"}}

// stepBudget is what a script may use for a move.
const stepBudget = 10_000_000

type scriptPart struct {
	source  match.Source
	program *script.Program
}

func (p *scriptPart) Source() match.Source { return p.source }

// playScript plays the mover's script, which may lose by it. It fails only if ctx ends.
func (s *State) playScript(ctx context.Context) error {
	bot := s.seats[s.Mover()].bot
	view := &boardView{board: s.board, played: s.Time()}
	view.last, _ = s.LastMove()
	answer, err := bot.Turn(ctx, stepBudget, view)
	failure, failed := errors.AsType[*script.Failure](err)
	if err != nil && !failed {
		return err
	}
	for _, line := range bot.Prints() {
		s.report(match.Print, line, vm.Pos{})
	}
	if failed {
		s.forfeit(failure.Reason(), "failed: "+failure.Message, failure.Pos)
	} else if move, illegal := view.legalMove(answer); illegal == nil {
		s.play(move, "")
	} else {
		s.forfeit(reasonIllegal, fmt.Sprintf("returned %s, but %v", script.Describe(answer), illegal), bot.AnsweredAt())
	}
	return nil
}

// boardView is a position as a script sees it. It is immutable, and makes lists
// only when asked, so a bot can play on a board of any size.
type boardView struct {
	board  *Board
	played int
	last   Move
}

func (v *boardView) String() string {
	return fmt.Sprintf("<board %dx%d, %d tokens>", v.board.width, v.board.height, v.board.tokens)
}
func (v *boardView) Type() string          { return "board" }
func (v *boardView) Freeze()               {}
func (v *boardView) Truth() starlark.Bool  { return true }
func (v *boardView) Hash() (uint32, error) { return 0, errors.New("unhashable type: board") }

func (v *boardView) AttrNames() []string {
	return []string{"after", "cells", "components", "has", "height", "last", "moves", "played", "token", "tokens", "width"}
}

func (v *boardView) Attr(name string) (starlark.Value, error) {
	switch name {
	case "width":
		return starlark.MakeInt(v.board.width), nil
	case "height":
		return starlark.MakeInt(v.board.height), nil
	case "tokens":
		return starlark.MakeInt(v.board.tokens), nil
	case "played":
		return starlark.MakeInt(v.played), nil
	case "last":
		if v.played == 0 {
			return starlark.None, nil
		}
		return moveValue(v.last), nil
	case "has":
		return starlark.NewBuiltin(name, v.has), nil
	case "token":
		return starlark.NewBuiltin(name, v.token), nil
	case "after":
		return starlark.NewBuiltin(name, v.after), nil
	case "cells":
		return listMethod(name, v.cells), nil
	case "moves":
		return listMethod(name, v.moves), nil
	case "components":
		return listMethod(name, v.components), nil
	}
	return nil, nil
}

// What a script is charged for, in bytes.
const (
	cellBytes = 80
	moveBytes = 112
)

func cellValue(p image.Point) starlark.Value {
	return starlark.Tuple{starlark.MakeInt(p.X), starlark.MakeInt(p.Y)}
}

func moveValue(m Move) starlark.Value {
	return starlark.Tuple{starlark.MakeInt(m.From.X), starlark.MakeInt(m.From.Y), starlark.MakeInt(m.To.X), starlark.MakeInt(m.To.Y)}
}

var errNotMove = errors.New("a move is four whole numbers (x1, y1, x2, y2), or (x, y) for one token")

func (v *boardView) legalMove(value starlark.Value) (Move, error) {
	var fields starlark.Indexable
	switch value := value.(type) {
	case starlark.Tuple:
		fields = value
	case *starlark.List:
		fields = value
	}
	if fields == nil || fields.Len() != 2 && fields.Len() != 4 {
		return Move{}, errNotMove
	}
	var n [4]int
	for i := range n {
		var err error
		if n[i], err = starlark.AsInt32(fields.Index(i % fields.Len())); err != nil {
			return Move{}, errNotMove
		}
	}
	move := Move{image.Pt(n[0], n[1]), image.Pt(n[2], n[3])}.ordered()
	return move, v.board.Check(move)
}

// scanSteps is the charge for a pass over the board's bits.
func (v *boardView) scanSteps() int { return len(v.board.bits) / 8 }

func (v *boardView) has(_ *starlark.Thread, fn *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	var x, y int
	err := starlark.UnpackPositionalArgs(fn.Name(), args, kwargs, 2, &x, &y)
	return starlark.Bool(v.board.Has(x, y)), err
}

func (v *boardView) token(thread *starlark.Thread, fn *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	var n int
	if err := starlark.UnpackPositionalArgs(fn.Name(), args, kwargs, 1, &n); err != nil {
		return nil, err
	}
	if n < 0 || n >= v.board.tokens {
		return nil, fmt.Errorf("token: %d is not from 0 to %d", n, v.board.tokens-1)
	}
	return cellValue(v.board.token(n)), script.Charge(thread, v.scanSteps(), cellBytes)
}

func (v *boardView) after(thread *starlark.Thread, fn *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	var value starlark.Value
	if err := starlark.UnpackPositionalArgs(fn.Name(), args, kwargs, 1, &value); err != nil {
		return nil, err
	}
	move, err := v.legalMove(value)
	if err != nil {
		return nil, fmt.Errorf("after: %w", err)
	}
	if err := script.Charge(thread, v.scanSteps()+move.size(), 2*cellBytes+8*len(v.board.bits)); err != nil {
		return nil, err
	}
	return &boardView{board: v.board.after(move), played: v.played + 1, last: move}, nil
}

// listMethod makes a method without arguments that returns a new list.
func listMethod(name string, items func(*starlark.Thread) ([]starlark.Value, error)) starlark.Value {
	return starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		if err := starlark.UnpackPositionalArgs(name, args, kwargs, 0); err != nil {
			return nil, err
		}
		list, err := items(thread)
		return starlark.NewList(list), err
	})
}

func (v *boardView) cells(thread *starlark.Thread) ([]starlark.Value, error) {
	if err := script.Charge(thread, v.scanSteps()+2*v.board.tokens, cellBytes*v.board.tokens); err != nil {
		return nil, err
	}
	cells := make([]starlark.Value, 0, v.board.tokens)
	for p := range v.board.each {
		cells = append(cells, cellValue(p))
	}
	return cells, nil
}

func (v *boardView) moves(thread *starlark.Thread) ([]starlark.Value, error) {
	var moves []starlark.Value
	for move := range v.board.moves {
		if err := script.Charge(thread, 3, moveBytes); err != nil {
			return nil, err
		}
		moves = append(moves, moveValue(move))
	}
	return moves, script.Charge(thread, v.scanSteps(), 0)
}

// components lists the cells of each component, all in reading order.
func (v *boardView) components(thread *starlark.Thread) ([]starlark.Value, error) {
	cells := v.board.width * v.board.height
	if err := script.Charge(thread, 20+cells/64+4*v.board.tokens, cells+2*cellBytes*v.board.tokens); err != nil {
		return nil, err
	}
	var components []starlark.Value
	for points := range eachComponent(v.board) {
		tokens := make(starlark.Tuple, len(points))
		for i, p := range points {
			tokens[i] = cellValue(p)
		}
		components = append(components, tokens)
	}
	return components, nil
}
