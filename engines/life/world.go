// Package life is Conway's Life for up to nine players on a 512x512 torus, with
// territory and coins.
//
// A World is the rules, and what is saved. A State is a world with seats: bots
// take their turns before each generation, and people place whenever they like.
// Seat n plays as player n+1.
package life

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"image"

	"botarcade/engines/life/internal/torus"
)

// The limits of a world.
const (
	Size            = torus.Size
	MaxPlayers      = torus.MaxPlayers
	MaxCoins        = torus.MaxCoins
	StartingBalance = 1000
)

// Cell is an owner, a pile of coins and whether the cell lives, in one byte.
type Cell = torus.Cell

// ErrGameFull refuses a tenth player.
var ErrGameFull = errors.New("the game is full: it has nine players")

// World is a board with its players. The zero value is an empty, running world
// in which a birth burns its owner's coins.
type World struct {
	board      torus.Torus
	accounts   [MaxPlayers + 1]account // indexed by player
	generation int
	burned     int
	paused     bool
}

type account struct {
	name    string // empty until the player joins
	chosen  bool   // a person chose the name, so a change of seat keeps it
	balance int
}

// Player is a line of the scoreboard.
type Player struct {
	Number int
	Name   string
	Alive  int
	// Territory counts dead cells only.
	Territory    int
	Balance      int
	CoinsOnBoard int
}

// Owned counts live cells and territory. The most wins a match.
func (p Player) Owned() int { return p.Alive + p.Territory }

// Join returns the number of the player called name. A new name takes the
// lowest free number, and gets the starting balance.
func (w *World) Join(name string) (player int, err error) {
	if player := w.numberOf(name); player != 0 {
		return player, nil
	}
	if err := checkName(name); err != nil {
		return 0, err
	}
	for player := 1; player <= MaxPlayers; player++ {
		if !w.joined(player) {
			w.accounts[player] = account{name: name, chosen: true, balance: StartingBalance}
			return player, nil
		}
	}
	return 0, ErrGameFull
}

func (w *World) joined(player int) bool { return w.accounts[player].name != "" }

// Step plays one generation, unless the world is paused. It allocates nothing.
func (w *World) Step() {
	if w.paused {
		return
	}
	changes := w.board.Step()
	for player, coins := range changes.Captured {
		w.accounts[player].balance += coins
	}
	w.burned += changes.Burned
	w.generation++
}

// Pause stops the generations. Players can still join and place.
func (w *World) Pause() { w.paused = true }

// Resume undoes Pause.
func (w *World) Resume() { w.paused = false }

// Paused reports whether the world is paused.
func (w *World) Paused() bool { return w.paused }

// Reset forgets all cells and players, and starts again at generation 0 under the same rules.
func (w *World) Reset() {
	keep := w.board.KeepOwnCoins
	*w = World{}
	w.board.KeepOwnCoins = keep
}

// Generation counts the steps since the world began.
func (w *World) Generation() int { return w.generation }

// AliveCount is the population.
func (w *World) AliveCount() int {
	alive := 0
	for player := 1; player <= MaxPlayers; player++ {
		alive += w.board.Tally(player).Alive
	}
	return alive
}

// Burned counts the coins lost under their own player's newborn cells.
func (w *World) Burned() int { return w.burned }

// At returns a cell. Coordinates wrap.
func (w *World) At(x, y int) Cell { return w.board.At(x, y) }

// Row fills cells with row y. It is much quicker than At for each.
func (w *World) Row(y int, cells *[Size]Cell) { w.board.Row(y, cells) }

// Player returns a player's standing, and whether that number has joined.
func (w *World) Player(number int) (Player, bool) {
	if number < 1 || number > MaxPlayers || !w.joined(number) {
		return Player{}, false
	}
	tally, account := w.board.Tally(number), &w.accounts[number]
	return Player{number, account.name, tally.Alive, tally.Owned - tally.Alive, account.balance, tally.Coins}, true
}

// Players lists those who have joined, by number.
func (w *World) Players() []Player {
	var players []Player
	for number := 1; number <= MaxPlayers; number++ {
		if player, ok := w.Player(number); ok {
			players = append(players, player)
		}
	}
	return players
}

// SparseCell is a cell that has an owner.
type SparseCell struct {
	image.Point
	Owner, Coins int
}

// Sparse is a world without its empty cells. The lists are in row order.
type Sparse struct {
	Generation int
	Alive      []SparseCell
	Territory  []SparseCell
	Players    []Player
	// Caller is the number of the player who asked, or 0 for one who has not joined.
	Caller int
}

// Sparse lists the owned cells, for the player called caller.
func (w *World) Sparse(caller string) Sparse {
	sparse := Sparse{Generation: w.generation, Players: w.Players(), Caller: w.numberOf(caller)}
	for i, b := range w.bytes() {
		cell := Cell(b)
		entry := SparseCell{image.Pt(i%Size, i/Size), cell.Owner(), cell.Coins()}
		if cell.Alive() {
			sparse.Alive = append(sparse.Alive, entry)
		} else if cell != 0 {
			sparse.Territory = append(sparse.Territory, entry)
		}
	}
	return sparse
}

// bytes returns all cells in row order.
func (w *World) bytes() []byte {
	grid := make([]byte, torus.Area)
	var row [Size]Cell
	for y := range Size {
		w.Row(y, &row)
		for x, cell := range row {
			grid[y*Size+x] = byte(cell)
		}
	}
	return grid
}

func digest(grid []byte) string { return fmt.Sprintf("%x", sha256.Sum256(grid)) }
