// Package pattern reads, turns and writes Life patterns, and holds the bundled library.
package pattern

import (
	"cmp"
	"image"
	"slices"
)

// MaxSide is the greatest width and height of a pattern: that of the world.
const MaxSide = 512

// Pattern is a set of live cells in a box. It is never changed once made.
type Pattern struct {
	Name string
	// Comment is the first line of what the file says about it.
	Comment       string
	Width, Height int
	// Cells are counted from the box's top left corner, in row order.
	Cells []image.Point
	// Centre is the point that is set down in the middle of the world. It is the
	// box's middle, or the origin of a file that has coordinates of its own.
	Centre image.Point
}

// New boxes cells tightly, and keeps their origin as its Centre.
func New(name string, cells []image.Point) *Pattern {
	var box image.Rectangle
	for _, cell := range cells {
		box = box.Union(image.Rect(cell.X, cell.Y, cell.X+1, cell.Y+1))
	}
	loose := Pattern{Name: name, Cells: cells}
	p := loose.mapped(box.Dx(), box.Dy(), func(at image.Point) image.Point { return at.Sub(box.Min) })
	p.Centre = box.Min.Mul(-1)
	return p
}

// Trimmed drops the empty border, and centres the pattern in what is left.
func (p *Pattern) Trimmed() *Pattern {
	trimmed := New(p.Name, p.Cells)
	trimmed.Comment, trimmed.Centre = p.Comment, middle(trimmed.Width, trimmed.Height)
	return trimmed
}

// Rotated turns the pattern clockwise by quarter turns; a negative number turns it the other way.
func (p *Pattern) Rotated(turns int) *Pattern {
	for range turns & 3 {
		bottom := p.Height - 1
		p = p.mapped(p.Height, p.Width, func(at image.Point) image.Point { return image.Pt(bottom-at.Y, at.X) })
	}
	return p
}

// Flipped mirrors the pattern left to right.
func (p *Pattern) Flipped() *Pattern {
	return p.mapped(p.Width, p.Height, func(at image.Point) image.Point { return image.Pt(p.Width-1-at.X, at.Y) })
}

// At returns the cells with the box's top left corner at corner.
func (p *Pattern) At(corner image.Point) []image.Point {
	cells := make([]image.Point, len(p.Cells))
	for i, cell := range p.Cells {
		cells[i] = cell.Add(corner)
	}
	return cells
}

func (p *Pattern) mapped(width, height int, move func(image.Point) image.Point) *Pattern {
	cells := make([]image.Point, len(p.Cells))
	for i, cell := range p.Cells {
		cells[i] = move(cell)
	}
	slices.SortFunc(cells, func(a, b image.Point) int { return cmp.Or(a.Y-b.Y, a.X-b.X) })
	return &Pattern{Name: p.Name, Comment: p.Comment, Width: width, Height: height, Cells: slices.Compact(cells), Centre: middle(width, height)}
}

func middle(width, height int) image.Point { return image.Pt(width/2, height/2) }
