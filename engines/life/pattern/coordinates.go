package pattern

import (
	"image"
	"strconv"
	"strings"
)

// maxCoordinate keeps the size of a box within an int of 32 bits.
const maxCoordinate = 1_000_000_000

func isCoordinates(line string) bool {
	_, ok := coordinates(line)
	return ok
}

func coordinates(line string) (image.Point, bool) {
	line = strings.TrimSpace(line)
	gap := strings.IndexAny(line, " \t")
	if gap < 0 {
		return image.Point{}, false
	}
	x, errX := strconv.Atoi(line[:gap])
	y, errY := strconv.Atoi(strings.TrimSpace(line[gap:]))
	return image.Pt(x, y), errX == nil && errY == nil && min(x, y) >= -maxCoordinate && max(x, y) <= maxCoordinate
}

// cellCollector collects cells that come in any order, and perhaps many times each.
// Beyond the world's size it only measures, so that the refusal can give the size.
type cellCollector struct {
	box   image.Rectangle
	cells []image.Point
	// seen is by position on the torus, where no two cells of a box that fits coincide.
	seen [MaxSide][MaxSide / 64]uint64
}

func (s *cellCollector) add(cell image.Point) {
	s.box = s.box.Union(image.Rect(cell.X, cell.Y, cell.X+1, cell.Y+1))
	x, y := uint(cell.X)%MaxSide, uint(cell.Y)%MaxSide
	if word, bit := &s.seen[y][x/64], uint64(1)<<(x%64); *word&bit == 0 {
		*word |= bit
		s.cells = append(s.cells, cell)
	}
}

// finishCells keeps the file's origin as the pattern's centre.
func (r *reader) finishCells(s *cellCollector) error {
	r.line = 0
	if err := r.checkSize(s.box.Dx(), s.box.Dy()); err != nil {
		return err
	}
	r.setCells(s.cells)
	return nil
}

func (r *reader) setCells(cells []image.Point) {
	p := New(r.pattern.Name, cells)
	p.Comment = r.pattern.Comment
	r.pattern = *p
}

// readCoordinates reads Life 1.06.
func (r *reader) readCoordinates(source string) error {
	var cells cellCollector
	for line := range r.lines(source) {
		line = strings.TrimSpace(line)
		if line == "" {
			continue
		}
		if line[0] == '#' {
			if _, err := r.readComment(line); err != nil {
				return err
			}
			continue
		}
		cell, ok := coordinates(line)
		if !ok {
			return r.errorf(1, "a line of Life 1.06 is two whole numbers, x and y, within a billion of 0, not %q", shorten(line))
		}
		cells.add(cell)
	}
	return r.finishCells(&cells)
}

// hasSeveralBlocks spots Life 1.05 without its first line. A single block reads as plaintext does.
func hasSeveralBlocks(source string) bool {
	blocks := 0
	for line := range strings.Lines(source) {
		if position, isBlock := strings.CutPrefix(line, "#P "); isBlock && isCoordinates(position) {
			blocks++
		}
	}
	return blocks > 1
}

// readBlocks reads Life 1.05, in which each #P line places the rows that follow it.
func (r *reader) readBlocks(source string) error {
	var cells cellCollector
	var row image.Point
	for line := range r.lines(source) {
		var err error
		line = strings.TrimSpace(line)
		switch {
		case line == "":
		case strings.HasPrefix(line, "#P"):
			var ok bool
			if row, ok = coordinates(line[2:]); !ok && line != "#P" {
				err = r.errorf(1, "#P takes two whole numbers, x and y, within a billion of 0, not %q", shorten(line[2:]))
			}
		case line[0] == '#':
			_, err = r.readComment(line)
		default:
			err = r.readBlockRow(line, row, &cells)
			row.Y++
		}
		if err != nil {
			return err
		}
	}
	return r.finishCells(&cells)
}

func (r *reader) readBlockRow(line string, start image.Point, cells *cellCollector) error {
	for x, c := range line {
		switch c {
		case '*', 'O', 'o':
			cells.add(start.Add(image.Pt(x, 0)))
		case '.':
		default:
			return r.errorf(x+1, "%q is not a cell: a row of Life 1.05 has . for dead and * for alive", c)
		}
	}
	return nil
}
