package discboard

import (
	"slices"

	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const (
	hintHeight = 24
	hintGap    = 4
)

// Hint is a badge under a column. The zero value shows nothing.
type Hint struct {
	// Short stands in for Text where the columns are narrow.
	Text, Short string
	Tone        widgets.Tone
	// Best fills the badge.
	Best bool
}

// SetHints puts a hint under each column. An empty list keeps their room, and nil gives it back to the board.
func (b *Board) SetHints(hints []Hint) {
	if !slices.Equal(hints, b.hints) || (hints == nil) != (b.hints == nil) {
		b.hints = hints
		b.Refresh()
	}
}

// Hints returns what SetHints was given.
func (b *Board) Hints() []Hint { return b.hints }

func (b *Board) drawHints(c *paint.Canvas, g geometry) {
	font, width := paint.Font{Size: 11, Bold: true}, min(g.cell-hintGap, 92)
	// All are long or all are short, whichever results happen to show.
	narrow := width < font.Width("Loss in 20")+6
	for column, hint := range b.hints {
		if hint.Text == "" {
			continue
		}
		box := paint.Box{X: g.center(column, 0).X - width/2, Y: g.grid.Y + g.grid.H + 0.14*g.cell + numbersHeight, W: width, H: hintHeight}
		ink := hint.Tone.Color(c.Palette)
		fill := paint.Fade(ink, 0.13)
		if hint.Best {
			fill, ink = ink, paint.On(ink)
		}
		text := hint.Text
		if narrow {
			text = hint.Short
		}
		c.RoundRect(box, 6, fill)
		c.Text(box.Center(), text, font, paint.Center, ink)
	}
}
