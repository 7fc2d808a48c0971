package connect4

import "slices"

// Point is a slot of the board: column X from the left, row Y from the bottom.
type Point struct {
	X, Y int
}

// What a slot holds, as a bot is told.
const (
	free uint16 = iota
	own
	opposing
)

const toWin = 4

var directions = [...]Point{{1, 0}, {0, 1}, {1, 1}, {1, -1}}

// board holds the slots twice, as each seat sees them, in the order of a bot's
// memory. Handing a bot the position is then one copy.
type board struct {
	width, height int
	views         []uint16
	filled        [maxSide]uint8
}

func newBoard(width, height int) board {
	return board{width: width, height: height, views: make([]uint16, 2*width*height)}
}

func (b *board) clone() board {
	c := *b
	c.views = slices.Clone(b.views)
	return c
}

func (b *board) slots() int { return b.width * b.height }

func (b *board) view(seat int) []uint16 {
	return b.views[seat*b.slots():][:b.slots()]
}

func (b *board) contains(x, y int) bool {
	return uint(x) < uint(b.width) && uint(y) < uint(b.height)
}

// holds reports whether seat has a disc at (x, y), which may be off the board.
func (b *board) holds(seat, x, y int) bool {
	return b.contains(x, y) && b.views[x*b.height+y] == own+uint16(seat)
}

// landing is where a disc dropped into column x comes to rest, if there is room.
func (b *board) landing(x int) (at Point, room bool) {
	return Point{x, int(b.filled[x])}, int(b.filled[x]) < b.height
}

func (b *board) drop(seat, x int) Point {
	at, _ := b.landing(x)
	index := x*b.height + at.Y
	b.view(seat)[index], b.view(1 - seat)[index] = own, opposing
	b.filled[x]++
	return at
}

// lift takes the top disc out of column x.
func (b *board) lift(x int) {
	b.filled[x]--
	index := x*b.height + int(b.filled[x])
	b.view(0)[index], b.view(1)[index] = free, free
}

// run counts seat's discs in an unbroken line that starts next to from.
func (b *board) run(seat int, from Point, dx, dy int) int {
	n := 0
	for x, y := from.X+dx, from.Y+dy; b.holds(seat, x, y); x, y = x+dx, y+dy {
		n++
	}
	return n
}

// connects reports whether a disc of seat's at a slot makes four in a row.
func (b *board) connects(seat int, at Point) bool {
	for _, d := range &directions {
		if b.run(seat, at, -d.X, -d.Y)+1+b.run(seat, at, d.X, d.Y) >= toWin {
			return true
		}
	}
	return false
}

// lines returns each row of four or more through seat's disc at a slot, end to end.
func (b *board) lines(seat int, at Point) (lines [][]Point) {
	for _, d := range &directions {
		behind, ahead := b.run(seat, at, -d.X, -d.Y), b.run(seat, at, d.X, d.Y)
		if behind+1+ahead < toWin {
			continue
		}
		var line []Point
		for i := -behind; i <= ahead; i++ {
			line = append(line, Point{at.X + i*d.X, at.Y + i*d.Y})
		}
		lines = append(lines, line)
	}
	return lines
}
