package life

import (
	"fmt"
	"image"
	"strings"

	"botarcade/engines/life/internal/torus"
	"botarcade/vm/phrase"
)

// Placement is what came of placing cells.
type Placement struct {
	Placed int
	// Alive and Full count the cells that were skipped free of charge: live ones, and those with seven coins.
	Alive, Full int
	Generation  int
	Balance     int
}

// Place brings cells to life for the player called name, who joins if need be.
// Each costs a coin, which stays on the cell. A list longer than the balance is
// refused whole. Coordinates wrap.
func (w *World) Place(name string, cells []image.Point) (Placement, error) {
	player, err := w.Join(name)
	if err != nil {
		return Placement{}, err
	}
	return w.place(player, cells)
}

func (w *World) place(player int, cells []image.Point) (Placement, error) {
	account := &w.accounts[player]
	done, err := w.eachPlaceable(cells, account.balance, func(at image.Point, cell Cell) {
		w.board.Set(at.X, at.Y, torus.MakeCell(player, true, cell.Coins()+1))
	})
	account.balance -= done.Placed
	return done, err
}

// Quote tells what placing distinct cells would come to for a player, and changes
// nothing. One who has not joined is taken to have the starting balance.
func (w *World) Quote(player int, cells []image.Point) (Placement, error) {
	balance := StartingBalance
	if w.joined(player) {
		balance = w.accounts[player].balance
	}
	return w.eachPlaceable(cells, balance, func(image.Point, Cell) {})
}

func (w *World) eachPlaceable(cells []image.Point, balance int, place func(image.Point, Cell)) (Placement, error) {
	if len(cells) > balance {
		return Placement{}, fmt.Errorf("need %s, have %s", phrase.Plural(len(cells), "coin"), phrase.Count(balance))
	}
	done := Placement{Generation: w.generation}
	for _, at := range cells {
		switch cell := w.At(at.X, at.Y); {
		case cell.Alive():
			done.Alive++
		case cell.Coins() == MaxCoins:
			done.Full++
		default:
			place(at, cell)
			done.Placed++
		}
	}
	done.Balance = balance - done.Placed
	return done, nil
}

// grant sets down live cells free of charge, and so without coins, on a new world.
func (w *World) grant(player int, cells []image.Point) {
	for _, at := range cells {
		w.board.Set(at.X, at.Y, torus.MakeCell(player, true, 0))
	}
}

// String says how many cells were placed, and why not the others.
func (p Placement) String() string {
	if p.Alive+p.Full == 0 {
		return "placed " + phrase.Plural(p.Placed, "cell")
	}
	return fmt.Sprintf("placed %d of %s: %s", p.Placed, phrase.Plural(p.Placed+p.Alive+p.Full, "cell"), p.Obstacles())
}

// Obstacles says why cells were skipped. It is empty if none was.
func (p Placement) Obstacles() string {
	var reasons []string
	if p.Alive > 0 {
		reasons = append(reasons, fmt.Sprintf("%d alive already", p.Alive))
	}
	if p.Full > 0 {
		reasons = append(reasons, fmt.Sprintf("%d at the cap of %d coins", p.Full, MaxCoins))
	}
	return strings.Join(reasons, ", ")
}
