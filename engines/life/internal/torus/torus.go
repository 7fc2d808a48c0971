// Package torus is Conway's Life on a 512x512 torus, with owners and coins.
//
// Live cells are bits, stepped a 16x16 tile at a time, and only where a cell
// changed in or beside the tile. Owners and coins are bytes, which most births and deaths need
// not touch: a cell is settled when it and all owned cells around it belong to
// its tile's holder, and it has no coins to lose. Whatever is born there has
// only the holder's cells for parents, so the kernel merely counts it. Each
// change on an unsettled cell goes through the full rules, which settle the
// cell if they can.
package torus

// Tally is what one player has on the board.
type Tally struct {
	Alive int
	// Owned counts live and dead cells.
	Owned int
	Coins int
}

// CoinChanges is what the births of one step did to coins.
type CoinChanges struct {
	// Captured is indexed by player.
	Captured [MaxPlayers + 1]int
	Burned   int
}

// Torus holds no pointers, so assignment copies it. The zero value is an empty board.
type Torus struct {
	live    [2]plane // this generation's and the one before, by turns
	settled plane
	land    [Area]Cell // without the alive bit
	holders [tiles][tiles]uint8
	// foreignBirths counts births by others than the holder, who is replaced when it overflows.
	foreignBirths [tiles][tiles]uint8
	awake         tileSet // the tiles that may change in the next step
	tallies       [ownerMask + 1]Tally
	now           uint8

	// KeepOwnCoins leaves coins where their owner gives birth, instead of burning them.
	// It must not change after the first step.
	KeepOwnCoins bool
}

// At returns a cell. Coordinates wrap.
func (t *Torus) At(x, y int) Cell {
	x, y = Wrap(x), Wrap(y)
	return t.land[y*Size+x] | Cell(t.live[t.now&1].bit(x, y))<<aliveShift
}

// Set replaces a cell. One that lives or holds coins must have an owner.
func (t *Torus) Set(x, y int, c Cell) {
	x, y = Wrap(x), Wrap(y)
	old := t.At(x, y)
	t.tallies[old.Owner()].add(old, -1)
	t.tallies[c.Owner()].add(c, 1)
	t.land[y*Size+x] = c &^ (1 << aliveShift)

	live := &t.live[t.now&1]
	if c.Alive() {
		live.set(x, y)
	} else {
		live.unset(x, y)
	}
	live[x/tileSide].joinEnds()
	for _, column := range [...]int{Wrap(x - 1), Wrap(x + 1)} {
		t.awake[column/tileSide] |= 1<<(Wrap(y-1)/tileSide) | 1<<(Wrap(y+1)/tileSide)
	}
	t.unsettleAround(x, y)
}

func (t *Tally) add(c Cell, times int) {
	t.Owned += times
	t.Coins += times * c.Coins()
	if c.Alive() {
		t.Alive += times
	}
}

// Tally counts what a player has.
func (t *Torus) Tally(player int) Tally { return t.tallies[player] }

// Row fills dst with the cells of row y.
func (t *Torus) Row(y int, dst *[Size]Cell) {
	y = Wrap(y)
	copy(dst[:], t.land[y*Size:])
	for column := range tiles {
		for x, row := column*tileSide, t.live[t.now&1][column].row(y); row != 0; x, row = x+1, row>>1 {
			dst[x] |= Cell(row&1) << aliveShift
		}
	}
}

func (t *Torus) unsettleAround(x, y int) {
	for dy := -1; dy <= 1; dy++ {
		for dx := -1; dx <= 1; dx++ {
			t.settled.unset(Wrap(x+dx), Wrap(y+dy))
		}
	}
}
