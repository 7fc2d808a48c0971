package tactix

import (
	"context"
	"errors"
	"fmt"
	"image"

	"go.starlark.net/starlark"

	"botarcade/engines/internal/seating"
	"botarcade/vm/script"
)

// stepBudget is what a script may use for a move.
const stepBudget = 10_000_000

// playScript plays the mover's script, which may lose by it. It fails only if ctx ends.
func (s *State) playScript(ctx context.Context) error {
	seat := &s.seats[s.Mover()]
	answer, failure, err := seat.Play(ctx, stepBudget, boardType.Value(s.view()))
	if err != nil {
		return err
	}
	s.events = seat.AppendOutput(nil, s.Mover(), s.Time()+1)
	if failure != nil {
		s.forfeit(failure)
	} else if move, illegal := legalMove(s.board, answer); illegal != nil {
		s.forfeit(seat.Reject(fmt.Sprintf("returned %s, but %v", script.Describe(answer), illegal)))
	} else {
		s.play(move, "")
	}
	return nil
}

// boardView is a position as a bot sees it, for the length of a turn. It makes
// lists only when asked, so a bot can play on a board of any size.
type boardView struct {
	*position
	played int
	last   Move
}

func (s *State) view() *boardView {
	last, _ := s.LastMove()
	return &boardView{position: s.position, played: s.Time(), last: last}
}

// boardType is set by init, since after returns another board.
var boardType *seating.Type[*boardView]

func init() {
	describe := func(v *boardView) string {
		return fmt.Sprintf("<board %dx%d, %d tokens>", v.board.width, v.board.height, v.board.tokens)
	}
	boardType = seating.NewType("board", describe, seating.Fields[*boardView]{
		"width":  func(v *boardView) starlark.Value { return starlark.MakeInt(v.board.width) },
		"height": func(v *boardView) starlark.Value { return starlark.MakeInt(v.board.height) },
		"tokens": func(v *boardView) starlark.Value { return starlark.MakeInt(v.board.tokens) },
		"played": func(v *boardView) starlark.Value { return starlark.MakeInt(v.played) },
		"last": func(v *boardView) starlark.Value {
			if v.played == 0 {
				return starlark.None
			}
			return moveValue(v.last)
		},
	}, seating.Methods[*boardView]{
		"has": (*boardView).has, "token": (*boardView).nthToken, "after": (*boardView).after,
		"cells": (*boardView).cells, "moves": (*boardView).moves, "components": (*boardView).components,
	})
}

// What a script is charged for, in bytes.
const (
	cellBytes = 80
	moveBytes = 112
)

func cellValue(p image.Point) starlark.Value { return seating.Ints(p.X, p.Y) }

func moveValue(m Move) starlark.Value { return seating.Ints(m.From.X, m.From.Y, m.To.X, m.To.Y) }

var errNotMove = errors.New("a move is four whole numbers (x1, y1, x2, y2), or (x, y) for one token")

// readMove reads the answer of a script or of a program.
func readMove(value starlark.Value) (Move, error) {
	var n [4]int
	if seating.ReadInts(value, n[:2]) {
		n[2], n[3] = n[0], n[1]
	} else if !seating.ReadInts(value, n[:]) {
		return Move{}, errNotMove
	}
	return Move{image.Pt(n[0], n[1]), image.Pt(n[2], n[3])}.ordered(), nil
}

func legalMove(board *Board, value starlark.Value) (Move, error) {
	move, err := readMove(value)
	if err != nil {
		return Move{}, err
	}
	return move, board.Check(move)
}

// scanSteps is the charge for a pass over the board's bits.
func (v *boardView) scanSteps() int { return len(v.board.bits) / 8 }

func (v *boardView) has(c seating.Call) (starlark.Value, error) {
	var x, y int
	err := c.Unpack("x", &x, "y", &y)
	return starlark.Bool(v.board.Has(x, y)), err
}

func (v *boardView) nthToken(c seating.Call) (starlark.Value, error) {
	var n int
	if err := c.Unpack("n", &n); err != nil {
		return nil, err
	}
	if n < 0 || n >= v.board.tokens {
		return nil, fmt.Errorf("token: %d is not from 0 to %d", n, v.board.tokens-1)
	}
	return cellValue(v.token(n)), c.Charge(v.scanSteps(), cellBytes)
}

func (v *boardView) after(c seating.Call) (starlark.Value, error) {
	var value starlark.Value
	if err := c.Unpack("move", &value); err != nil {
		return nil, err
	}
	move, err := legalMove(v.board, value)
	if err != nil {
		return nil, fmt.Errorf("after: %w", err)
	}
	if err := c.Charge(v.scanSteps()+move.size(), 2*cellBytes+8*len(v.board.bits)); err != nil {
		return nil, err
	}
	return boardType.Value(&boardView{position: &position{board: v.board.after(move)}, played: v.played + 1, last: move}), nil
}

func (v *boardView) cells(c seating.Call) (starlark.Value, error) {
	if err := c.Unpack(); err != nil {
		return nil, err
	}
	if err := c.Charge(v.scanSteps()+2*v.board.tokens, cellBytes*v.board.tokens); err != nil {
		return nil, err
	}
	cells := make([]starlark.Value, 0, v.board.tokens)
	for p := range v.board.each {
		cells = append(cells, cellValue(p))
	}
	return starlark.NewList(cells), nil
}

func (v *boardView) moves(c seating.Call) (starlark.Value, error) {
	if err := c.Unpack(); err != nil {
		return nil, err
	}
	var moves []starlark.Value
	for move := range v.board.moves {
		if err := c.Charge(3, moveBytes); err != nil {
			return nil, err
		}
		moves = append(moves, moveValue(move))
	}
	return starlark.NewList(moves), c.Charge(v.scanSteps(), 0)
}

// components lists the cells of each component, all in reading order.
func (v *boardView) components(c seating.Call) (starlark.Value, error) {
	if err := c.Unpack(); err != nil {
		return nil, err
	}
	cells := v.board.width * v.board.height
	if err := c.Charge(20+cells/64+4*v.board.tokens, cells+2*cellBytes*v.board.tokens); err != nil {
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
	return starlark.NewList(components), nil
}
