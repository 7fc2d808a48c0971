package tactix

import (
	"context"
	"image"
	"iter"
)

// Layout is a board taken apart into its components. It never changes once Split has returned it.
type Layout struct {
	// Components come in the reading order of their first tokens.
	Components []Component
	// Shapes has an entry for each set of congruent components.
	Shapes []Shape

	board *Board
}

// Component is a group of tokens that hang together by their sides.
type Component struct {
	form  *form
	start int32 // the grid index of its first token in reading order
}

// form is what components have in common if one is a shifted copy of the other.
type form struct {
	shape  int
	stride int32
	// offsets leads from the first token to each token, in the order of the shape's key.
	offsets []int32
	bounds  image.Rectangle // relative to the first token
}

// Shape is what components have in common if one is a turned, reflected or shifted copy of the other.
type Shape struct {
	Tokens int
	// Count is how many components have the shape.
	Count int

	key    string // equal exactly for congruent components
	sample Component
	bar    bool
	// balanced means that a half turn maps the shape onto itself, and no move onto one that it overlaps.
	balanced bool
}

// Shape returns the component's index in Layout.Shapes.
func (c Component) Shape() int { return c.form.shape }

// Bounds returns the smallest rectangle of cells that holds the component.
func (c Component) Bounds() image.Rectangle { return c.form.bounds.Add(c.cell(0)) }

// Cells yields the component's tokens.
func (c Component) Cells() iter.Seq[image.Point] {
	return func(yield func(image.Point) bool) {
		for _, offset := range c.form.offsets {
			if !yield(c.cell(offset)) {
				return
			}
		}
	}
}

func (c Component) cell(offset int32) image.Point {
	return gridCell(c.start+offset, c.form.stride)
}

func gridCell(at, stride int32) image.Point {
	return image.Pt(int(at%stride), int(at/stride)-1)
}

// Split finds a board's components. It fails only if ctx ends.
func Split(ctx context.Context, b *Board) (*Layout, error) {
	s := newSplitter(b)
	if err := s.split(ctx); err != nil {
		return nil, err
	}
	return &s.Layout, nil
}
