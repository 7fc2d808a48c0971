package camera

import (
	"image"
	"math"
	"testing"

	"fyne.io/fyne/v2"

	"botarcade/widgets/paint"
)

// wideBoard is 100 by 10 cells, in a viewport of 420 by 220 that starts at (5, 30).
func wideBoard() Layout {
	return Layout{Viewport: paint.Box{X: 5, Y: 30, W: 420, H: 220}, Columns: 100, Rows: 10, FitCell: 4, Margin: 10}
}

func TestCamera_TheZeroValueCentersTheWholeBoard(t *testing.T) {
	p := Camera{}.Project(wideBoard())
	if got, want := p.Box(image.Rect(0, 0, 100, 10)), (paint.Box{X: 15, Y: 120, W: 400, H: 40}); got != want || p.ZoomedIn() {
		t.Errorf("the board is at %v, want %v", got, want)
	}
}

func TestCamera_ZoomToKeepsThePointUnderThePointer(t *testing.T) {
	for _, wrap := range []bool{false, true} {
		layout := wideBoard()
		layout.Wrap = wrap
		layout.RoundCell = func(cell float32) float32 { return float32(int(cell)) }
		c, pointer := Camera{Center: Point{50, 5}}, fyne.NewPos(101, 143)
		before := c.Project(layout)
		c.ZoomTo(40.7, pointer, before)
		after := c.Project(layout)
		was, is := before.PointAt(pointer), after.PointAt(pointer)
		if after.Cell != 40 || math.Hypot(is.X-was.X, is.Y-was.Y) > 1e-9 {
			t.Errorf("wrap %v: at a cell of %v the pointer is over %v, want %v", wrap, after.Cell, is, was)
		}
	}
}

func TestCamera_PanStopsAtTheMargin(t *testing.T) {
	layout, c := wideBoard(), Camera{Cell: 10}
	c.Pan(fyne.NewDelta(5000, 5000), c.Project(layout))
	if p := c.Project(layout); p.Left != 15 || p.Top != 90 {
		t.Errorf("the corner is at %v,%v, want the margin and the middle", p.Left, p.Top)
	}
	c.Pan(fyne.NewDelta(-30, 0), c.Project(layout))
	if p := c.Project(layout); p.Left != -15 {
		t.Errorf("a drag back from the edge leads to %v, want -15", p.Left)
	}
	c.Pan(fyne.NewDelta(-5000, 0), c.Project(layout))
	if got, want := c.Project(layout).InView(), image.Rect(59, -6, 102, 17); got != want {
		t.Errorf("the far end shows %v, want %v", got, want)
	}
}

func TestCamera_PanWraps(t *testing.T) {
	layout, c := wideBoard(), Camera{Cell: 10, Center: Point{1, 9}}
	layout.Wrap = true
	c.Pan(fyne.NewDelta(30, -30), c.Project(layout))
	if want := (Point{98, 2}); c.Center != want {
		t.Errorf("the center is %v, want %v", c.Center, want)
	}
}
