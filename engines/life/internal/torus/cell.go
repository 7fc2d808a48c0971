package torus

// Limits of the board and of a cell.
const (
	Size       = 512
	Area       = Size * Size
	MaxPlayers = 9
	MaxCoins   = 7
)

// Cell is the stored and hashed form of a cell: coins in bits 7-5, alive in
// bit 4, and the owner, 0 for nobody, in bits 3-0.
type Cell uint8

const (
	ownerMask  = 0x0f
	aliveShift = 4
	coinShift  = 5
)

// MakeCell packs a cell.
func MakeCell(owner int, alive bool, coins int) Cell {
	c := Cell(coins<<coinShift | owner&ownerMask)
	if alive {
		c |= 1 << aliveShift
	}
	return c
}

// Owner is a player from 1, or 0. Land keeps its owner when the cell dies.
func (c Cell) Owner() int { return int(c & ownerMask) }

// Alive reports whether the cell lives.
func (c Cell) Alive() bool { return c>>aliveShift&1 != 0 }

// Coins is the pile that lies on the cell.
func (c Cell) Coins() int { return int(c >> coinShift) }

// Wrap brings any coordinate onto the board.
func Wrap(v int) int { return v & (Size - 1) }

// Index is the position of a cell in row order, with wrapping.
func Index(x, y int) int { return Wrap(y)*Size + Wrap(x) }
