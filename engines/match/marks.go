package match

import (
	"context"
	"image"
)

// MarkKind is the shape of a mark.
type MarkKind uint8

// The kinds of mark.
const (
	MarkCell  MarkKind = iota // highlights the cell At
	MarkLine                  // joins the centres of At and To
	MarkArrow                 // a line with a head at To
	MarkLabel                 // writes Text on At
	MarkHeat                  // tints At by where Value lies among the drawing's other heat values
)

// Colour is one of the few colours that bots can name. A board picks the shade.
type Colour uint8

// The colours of marks.
const (
	SeatColour Colour = iota
	Red
	Orange
	Yellow
	Green
	Blue
	Purple
	Grey
)

// Mark is one thing that a bot draws on the board. Its points are cells, in the
// coordinates that the game gives its bots; they may lie off the board.
type Mark struct {
	Kind   MarkKind
	Colour Colour
	At, To image.Point
	// Value is finite.
	Value float64
	// Text is one short line.
	Text string
}

// Plot is a named, finite number that a bot wants charted over the game.
type Plot struct {
	Name  string
	Value float64
}

// Drawing is what a bot drew in one turn. The names of its plots are distinct.
type Drawing struct {
	Marks []Mark
	Plots []Plot
}

// Drawings is a State whose bots can draw. The caller must not change what it is given.
type Drawings interface {
	State
	// Drawing returns what a seat drew in its latest turn, however many steps ago that was.
	Drawing(seat int) Drawing
	// MoveMarks pictures the seat's entry in Moves. It is empty if the seat did not move.
	MoveMarks(seat int) []Mark
}

type noDrawingsKey struct{}

// WithoutDrawings returns a context under which Advance need not keep what scripts
// draw, since nobody will look. The game and its step counts are the same.
func WithoutDrawings(ctx context.Context) context.Context {
	return context.WithValue(ctx, noDrawingsKey{}, true)
}

// WantsDrawings is true unless ctx comes from WithoutDrawings.
func WantsDrawings(ctx context.Context) bool { return ctx.Value(noDrawingsKey{}) == nil }

// DrawingAgent is an Agent whose drawings are recorded with its answers.
type DrawingAgent interface {
	Agent
	// Drawn returns the drawing commands, one a line, that came with the latest answer.
	Drawn() string
}

// DrawnTaker is a State that shows the drawings of Outside parts.
type DrawnTaker interface {
	State
	// TakeDrawn follows the Act of each answer, with that answer's drawing commands.
	TakeDrawn(seat int, commands string)
}
