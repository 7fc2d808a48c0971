package solver

// node is a position in the search.
type node struct {
	mover, filled uint64
	// own and danger are the threats of the mover, who cannot win at once, and of the other player.
	own, danger uint64
	stones      int
}

func (p Position) node() node {
	return node{p.mover, p.filled, threats(p.mover, p.filled), threats(p.mover^p.filled, p.filled), p.Stones()}
}

// safeMoves returns the moves after which the other player cannot win at once.
func safeMoves(filled, danger uint64) uint64 {
	moves := playable(filled)
	if forced := moves & danger; forced != 0 {
		if several(forced) {
			return 0
		}
		moves = forced
	}
	return moves &^ (danger >> 1)
}

// lanes is the number of columns, rounded up to fill a vector.
const lanes = 8

// children describes a node's moves, by column.
type children struct {
	// made holds the mover's threats after each move.
	made [lanes]uint64
	keys [lanes]uint64
	// ranks are higher for more promising moves.
	ranks [lanes]int64
	// winning has a bit for each column that leaves no safe reply.
	winning uint8
	// bounded has a bit for at least each column after which followUpBound has something to say.
	bounded uint8
}

// expandPlainly fills in the columns of moves. It is the portable form of expand.
func expandPlainly(n *node, moves uint64, c *children) {
	other := n.mover ^ n.filled
	lines := [3]lineSets{openLines(n.mover, other, across), openLines(n.mover, other, rising), openLines(n.mover, other, falling)}
	weights := &featureWeights[n.stones&1]
	c.winning, c.bounded = 0, 0
	for ; moves != 0; moves &= moves - 1 {
		cell := moves & -moves
		column, filled := columnOf(cell)%lanes, n.filled|cell
		made := threats(n.mover|cell, filled)
		if safeMoves(filled, made) == 0 {
			c.winning |= 1 << column
		}
		c.bounded |= 1 << column
		var rank int64
		for i, feature := range n.features(&lines, cell, made) {
			rank += int64(feature) * weights[i]
		}
		c.made[column], c.keys[column], c.ranks[column] = made, keyOf(other, filled), rank
	}
}
