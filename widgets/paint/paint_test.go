package paint

import (
	"image"
	"math"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
)

// inked sums the opacity of a canvas, in square units.
func inked(c *Canvas) (area float64) {
	for i := 3; i < len(c.Image.Pix); i += 4 {
		area += float64(c.Image.Pix[i]) / 255
	}
	return area / float64(c.Scale*c.Scale)
}

func TestCanvas_ShapesCoverTheirAreaAtAnyScale(t *testing.T) {
	at, ink := fyne.NewPos, RGB(0xffffff)
	for name, shape := range map[string]struct {
		draw func(*Canvas)
		area float64
	}{
		"disc":           {func(c *Canvas) { c.Disc(at(50.3, 50.7), 30, ink) }, math.Pi * 900},
		"disc in corner": {func(c *Canvas) { c.Disc(at(0, 100), 30, ink) }, math.Pi * 900 / 4},
		"ring":           {func(c *Canvas) { c.Ring(at(50, 50), 30, 5, ink) }, math.Pi * (900 - 625)},
		"round rect":     {func(c *Canvas) { c.RoundRect(Box{10, 10, 60, 40}, 10, ink) }, 2400 - (4-math.Pi)*100},
		"outline":        {func(c *Canvas) { c.Outline(Box{10, 10, 60, 40}, 0, 2, ink) }, 2400 - 56*36},
		"line":           {func(c *Canvas) { c.Line(at(10, 10), at(70, 90), 4, ink) }, 400 + math.Pi*4},
		"triangle":       {func(c *Canvas) { c.Polygon(ink, at(10, 10), at(90, 10), at(10, 60)) }, 2000},
		"clipped":        {func(c *Canvas) { c.Clipped(Box{0, 0, 20, 20}).Rect(Box{-50, 10, 500, 500}, ink) }, 200},
	} {
		for _, scale := range []float32{1, 1.5, 2} {
			c := NewCanvas(fyne.NewSize(100, 100), scale, DarkPalette)
			shape.draw(c)
			if math.Abs(inked(c)/shape.area-1) > 0.02 {
				t.Errorf("%s at scale %v covers %.1f, want %.1f", name, scale, inked(c), shape.area)
			}
		}
	}
}

func TestCanvas_EachSeatHasItsOwnMark(t *testing.T) {
	seen := map[string]int{}
	for seat := range len(DefaultPlayers) {
		c := NewCanvas(fyne.NewSize(20, 20), 1, DarkPalette)
		c.Mark(seat, fyne.NewPos(10, 10), 6, c.Ink)
		if other, same := seen[string(c.Image.Pix)]; same || inked(c) < 30 {
			t.Errorf("the mark of seat %d is empty, or that of seat %d", seat, other)
		}
		seen[string(c.Image.Pix)] = seat
	}
}

func TestFont_FitsAndWraps(t *testing.T) {
	room := Code.Width("0123456789") + 0.1
	if got := Code.Fit("a long line of text", room); got != "a long li…" {
		t.Errorf("got %q", got)
	}
	if got := Code.Wrap("a long line\nabcdefghijklm", room); !slices.Equal(got, []string{"a long", "line", "abcdefghij", "klm"}) {
		t.Errorf("got %q", got)
	}
}

func TestText_PutsACombiningAccentOnItsLetter(t *testing.T) {
	for _, font := range []Font{Code, Body} {
		inked := func(text string) (area image.Rectangle) {
			c := NewCanvas(fyne.NewSize(60, 40), 1, DarkPalette)
			c.Text(fyne.NewPos(20, 20), text, font, Left, c.Ink)
			for i := range 60 * 40 {
				if x, y := i%60, i/60; c.Image.RGBAAt(x, y).A > 60 {
					area = area.Union(image.Rect(x, y, x+1, y+1))
				}
			}
			return area
		}
		plain, accented := inked("e"), inked("e\u0301")
		if accented.Min.Y >= plain.Min.Y || accented.Max.X > plain.Max.X+1 || font.Width("e\u0301") != font.Width("e") {
			t.Errorf("%+v: e covers %v, and with its accent %v", font, plain, accented)
		}
	}
}
