package torus

import "math/bits"

// Step plays one generation. It allocates nothing.
func (t *Torus) Step() CoinChanges { return t.step(hasAVX2) }

func (t *Torus) step(avx2 bool) (changes CoinChanges) {
	old, next := &t.live[t.now&1], &t.live[^t.now&1]
	due := t.awake
	t.awake = tileSet{}
	var out kernelResult
	for column := range uint(tiles) {
		// A tile that is passed over did not change last time, so it is the same in both planes.
		if due[column] == 0 {
			continue
		}
		west, east := (column-1)%tiles, (column+1)%tiles
		var unsettled uint32
		if avx2 {
			unsettled = stepAVX2(&next[column], &old[west], &old[column], &old[east], &t.settled[column], &t.holders[column], &out, due[column])
		} else {
			unsettled = stepPortable(&next[column], &old[west], &old[column], &old[east], &t.settled[column], &t.holders[column], &out, due[column])
		}
		t.awake[west] |= out.wakeWest
		t.awake[column] |= out.wakeHere
		t.awake[east] |= out.wakeEast
		next[column].joinEnds()
		for ; unsettled != 0; unsettled &= unsettled - 1 {
			t.applyRules(int(column), bits.TrailingZeros32(unsettled), &out, &changes)
		}
	}
	for player := 1; player <= MaxPlayers; player++ {
		lanes := &out.growth[player]
		t.tallies[player].Alive += int(lanes[0] + lanes[1] + lanes[2] + lanes[3])
	}
	t.now ^= 1
	return changes
}

// applyRules accounts for the births and deaths on a tile's unsettled cells.
// It may write owners at once: only dead cells change hands, and parents live.
func (t *Torus) applyRules(column, tile int, out *kernelResult, changes *CoinChanges) {
	for word := tile * tileWords; word < (tile+1)*tileWords; word++ {
		wasAlive := t.live[t.now&1][column][margin+word]
		for flipped := out.unsettled[word]; flipped != 0; flipped &= flipped - 1 {
			bit := bits.TrailingZeros64(flipped)
			x, y := column*tileSide+bit%tileSide, word*4+bit/tileSide
			if wasAlive>>bit&1 != 0 {
				t.tallies[t.land[Index(x, y)].Owner()].Alive--
			} else {
				t.giveBirth(x, y, changes)
			}
		}
	}
}

func (t *Torus) giveBirth(x, y int, changes *CoinChanges) {
	owner, alone := t.newbornOwner(x, y)
	cell := &t.land[Index(x, y)]
	before, coins := cell.Owner(), cell.Coins()
	t.tallies[owner].Alive++
	switch {
	case before != owner:
		changes.Captured[owner] += coins
		t.tallies[before].Coins -= coins
		t.tallies[before].Owned--
		t.tallies[owner].Owned++
		*cell = Cell(owner)
		if !alone {
			t.unsettleAround(x, y)
		}
	case !t.KeepOwnCoins:
		changes.Burned += coins
		t.tallies[owner].Coins -= coins
		*cell = Cell(owner)
	}
	if alone {
		t.settle(x, y, owner)
	}
}

// newbornOwner returns the owner of a newborn cell, and whether no other player owns land beside it.
func (t *Torus) newbornOwner(x, y int) (owner int, alone bool) {
	west, east := Wrap(x-1), Wrap(x+1)
	present := t.ownersInRow(west, x, east, y-1) | t.ownersInRow(west, x, east, y) | t.ownersInRow(west, x, east, y+1)
	present &^= 1
	if present&(present-1) == 0 {
		return bits.TrailingZeros32(present), true
	}

	var votes uint64 // two bits for each owner
	live := &t.live[t.now&1]
	parents := live.column(west, y) | live.column(x, y)<<1 | live.column(east, y)<<2
	for range 3 {
		bit := bits.TrailingZeros64(parents)
		parents &= parents - 1
		votes += 1 << (2 * (t.land[Index(west+bit&15, y-1+bit>>4)] & ownerMask))
	}
	if majority := votes & 0xaaaaa; majority != 0 {
		return bits.TrailingZeros64(majority) / 2, false
	}
	// Three parents with three owners: the cell's index picks one, in ascending order.
	for range Index(x, y) % 3 {
		votes &= votes - 1
	}
	return bits.TrailingZeros64(votes) / 2, false
}

// ownersInRow has a bit for the owner of each of three cells.
func (t *Torus) ownersInRow(west, x, east, y int) uint32 {
	row := (*[Size]Cell)(t.land[Wrap(y)*Size:])
	return 1<<(row[west]&ownerMask) | 1<<(row[x]&ownerMask) | 1<<(row[east]&ownerMask)
}

// settle marks a cell whose surroundings are all owner's, if owner holds the
// tile or has been busy enough in it to take it over.
func (t *Torus) settle(x, y, owner int) {
	column, tile := x/tileSide, y/tileSide
	holder := &t.holders[column][tile]
	if int(*holder) != owner {
		t.foreignBirths[column][tile]++
		if *holder != 0 && t.foreignBirths[column][tile] != 0 {
			return
		}
		*holder = uint8(owner)
		clear(t.settled[column][margin+tile*tileWords:][:tileWords])
	}
	t.settled.set(x, y)
}
