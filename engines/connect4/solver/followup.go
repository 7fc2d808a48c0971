package solver

// unbounded is above every score.
const unbounded = cells/2 + 1

// followUpBound returns a score that the mover cannot exceed, or unbounded.
//
// It tries one strategy for the waiting player: answer each move on top of it,
// which yields the even rows. Columns with an odd number of empty cells are
// evened out by pairing their playable cells. The first player has one such
// column left over, and needs a threat on an odd row: in that column the
// answers yield the odd rows. If the cells that remain for the mover hold no
// four, the mover cannot win, and loses if the answers make one.
//
// danger holds the waiting player's threats.
func followUpBound(mover, filled, danger uint64, stones int) int {
	open := playable(filled)
	paired := open & evenRows
	answers := evenRows &^ (filled | open)
	if stones%2 == 1 {
		odd := danger & oddRows &^ open
		if odd == 0 {
			return unbounded
		}
		column := columnCells(columnOf(odd))
		paired ^= open & column
		answers = answers&^column | oddRows&column&^(filled|open)
	}
	// The mover loses by playing under a threat that an answer would fill.
	barred := andAbove(danger & answers)
	reach := mover | allCells&^(filled|answers|barred)
	if hasFour(reach&^paired) || hasFour(reach) && !splits(reach, paired) {
		return unbounded
	}
	if barred != 0 {
		// At best the mover fills all else, and then has to play under one threat.
		barred |= barred >> 1 & allCells
		return -winWith(cells - count(barred) + 2)
	}
	if hasFour(mover ^ filled | answers) {
		return -1
	}
	return 0
}

// splits reports whether two of the paired cells are such that reach has no four once it loses either.
func splits(reach, paired uint64) bool {
	found := false
	for ; paired != 0; paired &= paired - 1 {
		if !hasFour(reach &^ (paired & -paired)) {
			if found {
				return true
			}
			found = true
		}
	}
	return false
}
