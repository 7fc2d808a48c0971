package pattern

import (
	"image"
	"slices"
	"strconv"
	"strings"
)

// Golly's macrocell format lists the nodes of a quadtree, children first and the
// root last. A few lines can describe more cells than any memory holds, so the
// tree is measured before it is expanded.

// leafLevel is that of a square of 8x8 cells, which is written as a picture.
const leafLevel = 3

// square is a part of the tree, of a level that the holder knows. 0 is empty. Up
// to leafLevel it has the cell x, y in bit 8y+x; above, it is a node's number.
type square uint64

type macroNode struct {
	level  int
	square square
	// quadrants are north-west, north-east, south-west and south-east.
	quadrants [4]square
}

type macrocell struct {
	*reader
	history bool
	// nodes has the empty node as number 0.
	nodes []macroNode
}

func (r *reader) readMacrocell(source string) error {
	m := macrocell{reader: r, nodes: make([]macroNode, 1)}
	for line := range r.lines(source) {
		var err error
		line = strings.TrimSpace(line)
		switch {
		case line == "" || line[0] == '[':
		case line[0] == '#':
			var history bool
			history, err = r.readComment(line)
			m.history = m.history || history
		case strings.ContainsRune(".*$", rune(line[0])):
			err = m.readLeaf(line)
		default:
			err = m.readNode(line)
		}
		if err != nil {
			return err
		}
	}
	r.line = 0
	root := m.nodes[len(m.nodes)-1]
	if root.square == 0 {
		return nil
	}
	width, height := m.extent(root, 1), m.extent(root, 2)
	if max(width, height) > maxCoordinate {
		return r.errorf(0, "the pattern is more than a billion cells across, larger than the %dx%d world", MaxSide, MaxSide)
	}
	if err := r.checkSize(width, height); err != nil {
		return err
	}
	r.setCells(m.cells(root))
	return r.finishBox()
}

func (m *macrocell) readLeaf(line string) error {
	var bits square
	x, y := 0, 0
	for i, c := range line {
		switch {
		case c == '$':
			x, y = 0, y+1
			continue
		case c != '.' && c != '*':
			return m.errorf(i+1, "%q does not belong in a macrocell leaf, which has . for dead, * for alive and $ for a row's end", c)
		case x >= 8 || y >= 8:
			return m.errorf(i+1, "a macrocell leaf has at most 8 rows of 8 cells")
		case c == '*':
			bits |= 1 << (8*y + x)
		}
		x++
	}
	m.nodes = append(m.nodes, macroNode{level: leafLevel, square: bits})
	return nil
}

func (m *macrocell) readNode(line string) error {
	numbers, ok := nodeNumbers(line)
	if !ok {
		return m.errorf(1, "a macrocell node is a level and four children, not %q", shorten(line))
	}
	node := macroNode{level: numbers[0]}
	for i, child := range numbers[1:] {
		switch {
		case child == 0:
		case node.level == 1 && child > 1 && (!m.history || child > 6):
			return m.errorf(1, "%d is a state of another rule", child)
		case node.level == 1:
			node.quadrants[i] = square(child % 2) // LifeHistory's odd states are alive
		case child >= len(m.nodes):
			return m.errorf(1, "node %d is used before it is defined", child)
		case m.nodes[child].level != node.level-1:
			return m.errorf(1, "a node of level %d cannot hold node %d, of level %d", node.level, child, m.nodes[child].level)
		default:
			node.quadrants[i] = m.nodes[child].square
		}
	}
	if node.level <= leafLevel {
		for i, bits := range node.quadrants {
			node.square |= bits << quadrantBit(node.level, i)
		}
	} else if node.quadrants != [4]square{} {
		node.square = square(len(m.nodes))
	}
	m.nodes = append(m.nodes, node)
	return nil
}

func nodeNumbers(line string) (numbers [5]int, ok bool) {
	count := 0
	for field := range strings.FieldsSeq(line) {
		n, err := strconv.Atoi(field)
		if err != nil || n < 0 || count == len(numbers) {
			return numbers, false
		}
		numbers[count] = n
		count++
	}
	return numbers, count == len(numbers) && numbers[0] > 0
}

// quadrantBit is the bit of a quadrant's top left cell, in a square of up to leafLevel.
func quadrantBit(level, quadrant int) int { return (quadrant/2*8 + quadrant%2) << (level - 1) }

func (m *macrocell) quadrant(s square, level, quadrant int) square {
	if level > leafLevel {
		return m.nodes[s].quadrants[quadrant]
	}
	masks := [...]square{1: 0x1, 2: 0x0303, 3: 0x0f0f0f0f}
	return s >> quadrantBit(level, quadrant) & masks[level]
}

// extent returns the width (axis 1) or the height (axis 2) of the live cells, or some
// number beyond maxCoordinate. It goes down the tree along the two outermost edges.
func (m *macrocell) extent(root macroNode, axis int) int {
	first, last, distance := []square{root.square}, []square{root.square}, 0
	for level := root.level; level > 0 && distance <= maxCoordinate; level-- {
		var firstHalf, lastHalf int
		first, firstHalf = m.edge(first, level, axis, 0)
		last, lastHalf = m.edge(last, level, axis, 1)
		distance = 2*distance + lastHalf - firstHalf
	}
	return distance + 1
}

// edge returns the distinct live quadrants in the outer half of squares, or if that is empty in the other half.
func (m *macrocell) edge(squares []square, level, axis, outer int) (quadrants []square, half int) {
	for _, half = range [2]int{outer, 1 - outer} {
		for _, s := range squares {
			for i := range 4 {
				if q := m.quadrant(s, level, i); q != 0 && i&axis == half*axis {
					quadrants = append(quadrants, q)
				}
			}
		}
		if len(quadrants) > 0 {
			break
		}
	}
	slices.Sort(quadrants)
	return slices.Compact(quadrants), half
}

// cells expands a tree that is known to fit the world. Positions count from the
// first live square of each level, so they stay small however deep the tree is.
func (m *macrocell) cells(root macroNode) []image.Point {
	squares, places := []square{root.square}, []image.Point{{}}
	for level := root.level; level > 0; level-- {
		var quadrants []square
		var below []image.Point
		for at, s := range squares {
			corner := places[at].Sub(places[0]).Mul(2)
			for i := range 4 {
				if q := m.quadrant(s, level, i); q != 0 {
					quadrants, below = append(quadrants, q), append(below, corner.Add(image.Pt(i%2, i/2)))
				}
			}
		}
		squares, places = quadrants, below
	}
	return places
}
