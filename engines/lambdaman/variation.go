package lambdaman

import "math/rand/v2"

// orientations is the number of quarter turns.
const orientations = 4

// fairDistance is how far from every ghost a moved start is, where the map allows.
const fairDistance = 8

// varied gives the maze of a match.Setup.Variation. Variations 1 to 3 turn it
// clockwise. Later ones also mirror it, renumber the ghosts and move Lambda-Man's start.
func (m maze) varied(variation uint64) maze {
	if variation == 0 {
		return m
	}
	grid := m.grid
	for range variation % orientations {
		grid = grid.transposed().mirrored()
	}
	if variation < orientations {
		return survey(grid)
	}
	if variation/orientations%2 == 1 {
		grid = grid.mirrored()
	}
	// PCG's sequence is fixed, which rand.Rand does not promise of its methods.
	random := rand.NewPCG(variation, 0x6c616d626461)
	pick := func(n int) int { return int(random.Uint64() % uint64(n)) }
	m = survey(grid)
	if starts := m.fairStarts(); len(starts) > 0 {
		start := starts[pick(len(starts))]
		m = survey(grid.with(m.man, grid.At(start)).with(start, ManStart))
	}
	for i := len(m.ghosts) - 1; i > 0; i-- {
		j := pick(i + 1)
		m.ghosts[i], m.ghosts[j] = m.ghosts[j], m.ghosts[i]
	}
	return m
}

// fairStarts lists pills within his reach that could change places with Lambda-Man's start.
func (m maze) fairStarts() []Point {
	fromGhosts, fromMan := m.grid.distances(m.ghosts...), m.grid.distances(m.man)
	enough := fairDistance
	if usual, threatened := fromGhosts(m.man); threatened {
		enough = min(enough, usual)
	}
	var starts []Point
	for _, p := range m.grid.find(Pill) {
		if _, reached := fromMan(p); !reached {
			continue
		}
		if distance, threatened := fromGhosts(p); !threatened || distance >= enough {
			starts = append(starts, p)
		}
	}
	return starts
}

func (g Grid) transposed() Grid {
	width, height := g.Size()
	return makeGrid(height, width, func(x, y int) Tile { return g.rows[x][y] })
}

func (g Grid) mirrored() Grid {
	width, height := g.Size()
	return makeGrid(width, height, func(x, y int) Tile { return g.rows[y][width-1-x] })
}

func makeGrid(width, height int, tile func(x, y int) Tile) Grid {
	rows := make([][]Tile, height)
	for y := range rows {
		rows[y] = make([]Tile, width)
		for x := range rows[y] {
			rows[y][x] = tile(x, y)
		}
	}
	return Grid{rows}
}
