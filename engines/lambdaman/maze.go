package lambdaman

import "slices"

// Tile is the content of a square, numbered as programs see it.
type Tile uint8

// The tiles.
const (
	Wall Tile = iota
	Empty
	Pill
	PowerPill
	FruitSquare
	ManStart
	GhostStart
)

// tileSymbols has the character of each Tile in a map file.
const tileSymbols = `# .o%\=`

// Direction is a way to face, numbered as programs see it.
type Direction uint8

// The directions.
const (
	Up Direction = iota
	Right
	Down
	Left
	// noDirection is the steering of a person who has pressed no key.
	noDirection
)

var directionNames = [...]string{"up", "right", "down", "left", "none"}

// String gives the word that State.Act takes.
func (d Direction) String() string { return directionNames[min(d, noDirection)] }

func (d Direction) opposite() Direction { return d ^ 2 }

// Point is a square. X grows to the right and Y downwards.
type Point struct{ X, Y int }

var offsets = [...]Point{Up: {0, -1}, Right: {1, 0}, Down: {0, 1}, Left: {-1, 0}}

// Toward returns the next square in a direction.
func (p Point) Toward(d Direction) Point { return Point{p.X + offsets[d].X, p.Y + offsets[d].Y} }

// Grid is the tiles of a map at one moment. It never changes.
type Grid struct{ rows [][]Tile }

// Size returns the width and the height.
func (g Grid) Size() (width, height int) {
	if len(g.rows) == 0 {
		return 0, 0
	}
	return len(g.rows[0]), len(g.rows)
}

// At returns a square's tile. All is Wall beyond the edges.
func (g Grid) At(p Point) Tile {
	if uint(p.Y) >= uint(len(g.rows)) || uint(p.X) >= uint(len(g.rows[p.Y])) {
		return Wall
	}
	return g.rows[p.Y][p.X]
}

// with shares all rows but one with g.
func (g Grid) with(p Point, tile Tile) Grid {
	rows := slices.Clone(g.rows)
	rows[p.Y] = slices.Clone(rows[p.Y])
	rows[p.Y][p.X] = tile
	return Grid{rows}
}

// find lists the squares that hold tile, in reading order.
func (g Grid) find(tile Tile) []Point {
	var found []Point
	for y, row := range g.rows {
		for x, t := range row {
			if t == tile {
				found = append(found, Point{x, y})
			}
		}
	}
	return found
}

// distances maps each square that can be reached to its distance from the nearest origin.
func (g Grid) distances(origins ...Point) func(Point) (int, bool) {
	width, height := g.Size()
	onePlus := make([]int32, width*height)
	for _, p := range origins {
		onePlus[p.Y*width+p.X] = 1
	}
	for queue := slices.Clone(origins); len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		for d := range noDirection {
			if p := from.Toward(d); g.At(p) != Wall && onePlus[p.Y*width+p.X] == 0 {
				onePlus[p.Y*width+p.X] = onePlus[from.Y*width+from.X] + 1
				queue = append(queue, p)
			}
		}
	}
	return func(p Point) (int, bool) {
		n := int(onePlus[p.Y*width+p.X])
		return n - 1, n > 0
	}
}

// maze is a map before play.
type maze struct {
	grid       Grid
	man, fruit Point
	// ghosts is in the order of their indexes.
	ghosts []Point
	pills  int
}

// survey finds the landmarks of a checked grid.
func survey(g Grid) maze {
	return maze{grid: g, man: g.find(ManStart)[0], fruit: g.find(FruitSquare)[0], ghosts: g.find(GhostStart), pills: len(g.find(Pill))}
}
