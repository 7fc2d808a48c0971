package solver

// The features by which moves are ordered. Each is a number of cells or lines.
// A line is open for a player while the other has no stone in it; upright lines
// are left out. expand_amd64.s uses the same order.
const (
	newOddThreats   = iota // threats that the move makes on odd rows
	newEvenThreats         // and on even rows
	forcing                // and on playable cells
	stackedThreats         // own threats right on top of each other
	underOwnThreat         // the move lets the other player block a threat
	nearOwnThreat          // it is two below an own threat
	nearTheirThreat        // it is two below a threat of the other player
	linesExtended          // own lines that the move adds to
	linesBlocked           // open lines of the other player that it closes
	pairsBlocked           // those of them with two stones
	theirPairsAbove        // the other player's lines with two stones through the cell above
	ownPairsAbove          // own such lines
	theirProspects         // lines that the other player gets if each keeps to the natural rows
	ownProspects           // own such lines
	featureCount
)

// naturalRows are the rows that each player gets when columns fill up in turn.
var naturalRows = [2]uint64{oddRows, evenRows}

// featureWeights has a set for each player. Like cellWeights they were fitted to
// minimise the nodes searched from random positions. They affect only speed.
var featureWeights = [2][featureCount]int64{
	{84, 80, 208, 197, -51, 95, -5, 34, 15, 19, -12, -2, 4, -3},
	{70, 129, 240, 218, -86, 164, 26, 43, 16, 18, -3, -33, -32, 8},
}

// cellWeights is by player, column from the edge, and row.
var cellWeights = [2][4][Rows]int8{
	{{-57, -49, -47, -10, -25, 80}, {-28, -15, -29, -31, -28, 21}, {21, 11, 55, -42, -7, 9}, {39, 66, 10, -21, 51, -10}},
	{{-17, -39, -49, -21, -43, 41}, {-8, 12, -16, 13, -75, 51}, {17, 8, -13, -10, -38, 8}, {11, 59, 127, 8, -60, 9}},
}

// lineSets holds first cells of lines, for one direction.
type lineSets struct {
	step                              uint
	own, ownPairs, theirs, theirPairs uint64
}

func openLines(mover, other uint64, step uint) lineSets {
	own, theirs := fours(allCells&^other, step), fours(allCells&^mover, step)
	return lineSets{step, own &^ theirs, own & twoOfFour(mover, step), theirs, theirs & twoOfFour(other, step)}
}

// twoOfFour returns the first cell of each line with at least two of stones.
func twoOfFour(stones uint64, step uint) uint64 {
	both, either := stones&(stones>>step), stones|stones>>step
	return both | both>>(2*step) | either&(either>>(2*step))
}

func countFours(cells uint64) int {
	return count(fours(cells, across)) + count(fours(cells, rising)) + count(fours(cells, falling))
}

// features describes the move to cell, after which the mover has the threats made.
func (n *node) features(lines *[3]lineSets, cell, made uint64) (f [featureCount]int) {
	filled := n.filled | cell
	open, natural := playable(filled), naturalRows[n.stones&1]
	shadow := andAbove(n.danger << 1 & allCells)
	fresh := made &^ (n.own | shadow)
	f[newOddThreats] = count(fresh &^ open & oddRows)
	f[newEvenThreats] = count(fresh &^ open & evenRows)
	f[forcing] = count(fresh & open)
	f[stackedThreats] = count(made & (made << 1) &^ shadow)
	f[underOwnThreat] = count(n.own & (cell << 1))
	f[nearOwnThreat] = count(n.own & (cell << 2))
	f[nearTheirThreat] = count(n.danger & (cell << 2))
	for i := range lines {
		l := &lines[i]
		through := cell | cell>>(l.step&15)
		through |= through >> (2 * (l.step & 15))
		f[linesExtended] += count(l.own & through)
		f[linesBlocked] += count(l.theirs & through)
		f[pairsBlocked] += count(l.theirPairs & through)
		f[theirPairsAbove] += count(l.theirPairs & (through << 1))
		f[ownPairsAbove] += count(l.ownPairs & (through << 1))
	}
	empty := allCells &^ filled
	answers := natural & empty &^ open
	f[theirProspects] = countFours(n.mover ^ n.filled | empty&^(answers|andAbove(made&answers)))
	f[ownProspects] = countFours(n.mover | cell | answers&^andAbove(n.danger&^natural))
	return f
}

// history is the part of a move's rank that depends on its player and cell
// alone. It starts from cellWeights, and drifts with how the move has lately
// fared at nodes whose first choice failed.
type history [2][64]struct{ base, scaled int32 }

const (
	historyScale = 8  // bits of fraction
	historyReach = 64 // how far a rank can drift
	historyDecay = 4  // each event moves it 1/16 of the way
)

func newHistory() (h history) {
	for player := range h {
		for column := range Columns {
			for row, weight := range cellWeights[player][min(column, Columns-1-column)] {
				cell := &h[player][column*across+row]
				cell.base, cell.scaled = int32(weight), int32(weight)<<historyScale
			}
		}
	}
	return h
}

func (h *history) reward(stones, cell int, sign int32) {
	c := &h[stones&1][cell&63]
	c.scaled += ((c.base+sign*historyReach)<<historyScale - c.scaled) >> historyDecay
}

func (h *history) bonus(stones, cell int) int32 { return h[stones&1][cell&63].scaled >> historyScale }
