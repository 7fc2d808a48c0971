package sharedmem

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
)

const (
	minSize, maxSize = 2, 64
	// MaxValue is the most that a cell holds.
	MaxValue = 255
)

// Cell is one byte of the chip. A cell can be owned and hold 0.
type Cell struct {
	// Owner is thread 1 or 2, which is the seat plus one, or 0 for nobody.
	Owner uint8
	Value uint8
}

// Move sends an amount to a neighbour. A cell's index is row*size + column.
type Move struct {
	From, To, Amount int
}

// String gives the move as a program writes it, with the spec's word in front.
func (m Move) String() string { return fmt.Sprintf("MOV %d %d %d", m.From, m.To, m.Amount) }

// Violation is an illegal move.
type Violation struct {
	// Move may name cells that are not on the chip.
	Move Move
	// Rule says what the move broke: "cell 9 is not a neighbour of cell 0".
	Rule string
}

func (v *Violation) Error() string { return fmt.Sprintf("%v is illegal: %s", v.Move, v.Rule) }

// cellSet fits on the stack.
type cellSet [maxSize * maxSize / 64]uint64

func (s *cellSet) add(cell int)      { s[cell>>6] |= 1 << (cell & 63) }
func (s *cellSet) has(cell int) bool { return s[cell>>6]&(1<<(cell&63)) != 0 }

type chip struct {
	size  int
	cells []Cell
}

// newChip sets up an opening. A varied one looks the same to both threads: turned
// half round, it has the owners exchanged.
func newChip(size int, variation uint64) chip {
	c := chip{size: size, cells: make([]Cell, size*size)}
	place := func(cell, value int) {
		c.cells[cell] = Cell{Owner: 1, Value: uint8(value)}
		c.cells[len(c.cells)-1-cell] = Cell{Owner: 2, Value: uint8(value)}
	}
	if variation == 0 {
		place(0, 1)
		return c
	}
	random := rand.New(rand.NewPCG(variation, uint64(size)))
	// Cells stay near their own corner, so that the threads have room to grow before they meet.
	reach := (size - 1) * 2 / 3
	for range 2 + random.IntN(2) {
		row := random.IntN(reach + 1)
		place(row*size+random.IntN(reach-row+1), 1+random.IntN(32))
	}
	return c
}

func (c chip) adjacent(a, b int) bool {
	rows, columns := a/c.size-b/c.size, a%c.size-b%c.size
	return a != b && rows*rows <= 1 && columns*columns <= 1
}

// check returns the first of a seat's moves that breaks a rule, or nil.
func (c chip) check(seat int, moves []Move) *Violation {
	var sources cellSet
	for _, move := range moves {
		if rule := c.brokenRule(seat, move, &sources); rule != "" {
			return &Violation{Move: move, Rule: rule}
		}
		sources.add(move.From)
	}
	return nil
}

func (c chip) brokenRule(seat int, m Move, sources *cellSet) string {
	switch {
	case m.From < 0 || m.From >= len(c.cells):
		return fmt.Sprintf("source %d is off the chip, whose cells are 0 to %d", m.From, len(c.cells)-1)
	case m.To < 0 || m.To >= len(c.cells):
		return fmt.Sprintf("destination %d is off the chip, whose cells are 0 to %d", m.To, len(c.cells)-1)
	case int(c.cells[m.From].Owner) != seat+1:
		return fmt.Sprintf("thread %d does not own cell %d", seat+1, m.From)
	case !c.adjacent(m.From, m.To):
		return fmt.Sprintf("cell %d is not a neighbour of cell %d", m.To, m.From)
	case m.Amount < 0:
		return "an amount cannot be negative"
	case m.Amount > int(c.cells[m.From].Value):
		return fmt.Sprintf("cell %d holds only %d", m.From, c.cells[m.From].Value)
	case sources.has(m.From):
		return fmt.Sprintf("cell %d can be a source only once in a round", m.From)
	}
	return ""
}

// play runs a round of legal moves: all sources are drained, thread 1's moves
// land, then thread 2's, and the cells that no move touched grow.
func (c chip) play(moves *[2][]Move) {
	var touched cellSet
	for _, own := range moves {
		for _, move := range own {
			c.cells[move.From].Value -= uint8(move.Amount)
			touched.add(move.From)
			touched.add(move.To)
		}
	}
	for seat, own := range moves {
		for _, move := range own {
			c.cells[move.To].receive(uint8(seat+1), move.Amount)
		}
	}
	for i, cell := range c.cells {
		if !touched.has(i) {
			c.cells[i].Value = uint8(min(int(cell.Value)+bits.Len8(cell.Value), MaxValue))
		}
	}
}

func (c *Cell) receive(thread uint8, amount int) {
	switch value := int(c.Value); {
	case c.Owner == 0 || c.Owner == thread:
		*c = Cell{Owner: thread, Value: uint8(min(value+amount, MaxValue))}
	case amount < value:
		c.Value -= uint8(amount)
	case amount == value:
		*c = Cell{}
	default:
		*c = Cell{Owner: thread, Value: uint8(amount - value)}
	}
}

// tally is what each seat holds.
type tally struct {
	cells, values [2]int
}

func (c chip) tally() tally {
	var cells, values [3]int
	for _, cell := range c.cells {
		cells[cell.Owner]++
		values[cell.Owner] += int(cell.Value)
	}
	return tally{cells: [2]int(cells[1:]), values: [2]int(values[1:])}
}
