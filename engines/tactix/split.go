package tactix

import (
	"context"
	"image"
	"iter"
	"math/bits"
	"slices"

	"botarcade/engines/tactix/internal/graph"
	"botarcade/engines/tactix/internal/small"
)

// What a cell of the splitter's grid holds. Each walk leaves a mark of its own.
const (
	empty      = iota
	unassigned // a token that is in no component yet
	assigned
	withdrawn
	firstWay // and one more for each further way of turning a component
)

type splitter struct {
	Layout
	// grid has a byte a cell, with an empty column at the right and an empty row above and below.
	grid   []byte
	stride int32
	forms  map[string]*form
	shapes map[string]int
	// stored counts the tokens of all forms, with or without a component left.
	stored int
	queue  []int32
	code   []byte
	// divert, if set, is offered each component of up to small.MaxTokens, and tells if it took it.
	divert func(cells []graph.Point) bool
	cells  []graph.Point
}

// splitBytes bounds the memory that taking a board apart needs.
func splitBytes(b *Board) int64 {
	return int64(b.width+1)*int64(b.height+2) + 32*int64(b.tokens)
}

func newSplitter(b *Board) *splitter {
	return &splitter{
		Layout: Layout{board: b}, stride: int32(b.width + 1),
		forms: map[string]*form{}, shapes: map[string]int{},
	}
}

func (s *splitter) index(p image.Point) int32 { return int32(p.Y+1)*s.stride + int32(p.X) }

// eachIndex yields the grid index of each token, without a division for each.
func (s *splitter) eachIndex(yield func(int32) bool) {
	rowEnd, shift := s.board.width, s.stride
	for i, word := range s.board.bits {
		for ; word != 0; word &= word - 1 {
			cell := i<<6 + bits.TrailingZeros64(word)
			for cell >= rowEnd {
				rowEnd, shift = rowEnd+s.board.width, shift+1
			}
			if !yield(int32(cell) + shift) {
				return
			}
		}
	}
}

func (s *splitter) fillGrid() {
	s.grid = make([]byte, int(s.stride)*(s.board.height+2))
	for at := range s.eachIndex {
		s.grid[at] = unassigned
	}
}

// eachComponent yields the cells of each component in reading order, without finding its shape.
func eachComponent(b *Board) iter.Seq[[]image.Point] {
	return func(yield func([]image.Point) bool) {
		s := newSplitter(b)
		s.fillGrid()
		var cells []image.Point
		for start := range s.eachIndex {
			if s.grid[start] != unassigned {
				continue
			}
			s.walk(context.Background(), start, s.upright(), assigned)
			slices.Sort(s.queue)
			cells = cells[:0]
			for _, at := range s.queue {
				cells = append(cells, gridCell(at, s.stride))
			}
			if !yield(cells) {
				return
			}
		}
	}
}

func (s *splitter) split(ctx context.Context) error {
	s.fillGrid()
	for at := range s.eachIndex {
		if s.grid[at] != unassigned {
			continue
		}
		s.add(ctx, at)
		if ctx.Err() != nil {
			break
		}
	}
	return context.Cause(ctx)
}

// walk visits a component breadth first, trying the steps in order. It leaves
// the tokens in s.queue, and in s.code which neighbours each has. The code is
// enough to draw the component again, so equal codes mean equal components.
func (s *splitter) walk(ctx context.Context, start int32, steps [4]int32, mark byte) {
	grid, queue, code := s.grid, append(s.queue[:0], start), s.code[:0]
	grid[start] = mark
	for i := 0; i < len(queue); i++ {
		queue = slices.Grow(queue, len(steps))
		at, room, found, sides := queue[i], queue[:cap(queue)], len(queue), byte(0)
		for _, step := range &steps {
			// Written without branches, which a noisy sheet would defeat.
			cell := grid[at+step]
			token := byte((uint32(cell) + 255) >> 8)
			room[found] = at + step
			found += int(token & byte((uint32(cell^mark)+255)>>8))
			grid[at+step] = mark & -token
			sides = sides<<1 | token
		}
		queue, code = room[:found], append(code, sides)
		if i&0xfffff == 0xfffff && ctx.Err() != nil {
			break
		}
	}
	s.queue, s.code = queue, code
}

func (s *splitter) upright() [4]int32 { return [4]int32{1, s.stride, -1, -s.stride} }

// add records the component whose first token in reading order is start.
func (s *splitter) add(ctx context.Context, start int32) {
	s.walk(ctx, start, s.upright(), assigned)
	if s.divert != nil && len(s.queue) <= small.MaxTokens {
		s.cells = s.cells[:0]
		for _, at := range s.queue {
			s.cells = append(s.cells, graph.Point{X: at % s.stride, Y: at / s.stride})
		}
		if s.divert(s.cells) {
			return
		}
	}
	f := s.forms[string(s.code)]
	if f == nil {
		f = &form{stride: s.stride}
		s.forms[string(s.code)] = f
		s.stored += len(s.code)
		s.classify(ctx, Component{f, start})
	}
	s.Components = append(s.Components, Component{f, start})
	s.Shapes[f.shape].Count++
}

// classify completes the form of the component that has just been walked. The
// shape's key is the least code among the ways to lay it down no taller than wide.
func (s *splitter) classify(ctx context.Context, c Component) {
	bounds, starts := s.corners()
	c.form.bounds = bounds.Sub(c.cell(0))
	bar := bounds.Dx() == 1 || bounds.Dy() == 1
	var key string
	var ways uint8 // those that give the key
	for way, start := range starts {
		across, along := int32(1-way&1*2), s.stride*int32(1-way&2)
		width, height := bounds.Dx(), bounds.Dy()
		if way&4 != 0 {
			across, along, width, height = along, across, height, width
		}
		if height > width || bar && ways != 0 {
			continue
		}
		s.walk(ctx, start, [4]int32{across, along, -across, -along}, firstWay+byte(way))
		if ways == 0 || string(s.code) < key {
			key, ways = string(s.code), 0
			c.form.offsets = append(c.form.offsets[:0], s.queue...)
		}
		if string(s.code) == key {
			ways |= 1 << way
		}
	}
	for i := range c.form.offsets {
		c.form.offsets[i] -= c.start
	}
	shape, known := s.shapes[key]
	if !known {
		shape = len(s.Shapes)
		s.shapes[key] = shape
		halfTurn := ways>>(bits.TrailingZeros8(ways)^3)&1 != 0
		s.Shapes = append(s.Shapes, Shape{
			Tokens: len(key), key: key, sample: c, bar: bar,
			balanced: halfTurn && !s.holdsCentre(c),
		})
	}
	c.form.shape = shape
}

// corners returns the bounds of the tokens in s.queue, and which of them comes
// first in each way of reading: bit 0 from the right, bit 1 from below, bit 2 by columns.
func (s *splitter) corners() (bounds image.Rectangle, starts [8]int32) {
	// A rank holds a token's two coordinates in the order of a way. The opposite way has the opposite order.
	var least, most [4]int64
	for i, at := range s.queue {
		x, y := int64(at%s.stride), int64(at/s.stride)
		for k, rank := range [4]int64{y<<32 + x, y<<32 - x, x<<32 + y, y - x<<32} {
			way := k&1 | k&2<<1
			if i == 0 || rank < least[k] {
				least[k], starts[way] = rank, at
			}
			if i == 0 || rank > most[k] {
				most[k], starts[way^3] = rank, at
			}
		}
	}
	return image.Rect(int(least[2]>>32), int(least[0]>>32)-1, int(most[2]>>32)+1, int(most[0]>>32)), starts
}

// holdsCentre reports whether a move on a component that a half turn keeps can
// overlap its own image. Such a move lies on the middle row or column and
// contains the central cell, or both central cells.
func (s *splitter) holdsCentre(c Component) bool {
	bounds := c.Bounds()
	if bounds.Dx()%2 == 0 && bounds.Dy()%2 == 0 {
		return false
	}
	centre := s.index(bounds.Min.Add(bounds.Size().Div(2)))
	return slices.Contains(c.form.offsets, centre-c.start)
}
