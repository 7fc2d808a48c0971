package marks

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"fyne.io/fyne/v2"

	"botarcade/engines/match"
	"botarcade/widgets/paint"
)

var ink = paint.RGB(0x00ff00)

// tens has cells of 10 by 10 pixels on a canvas of 100 by 100.
var tens = Grid{X: 5, Y: 5, Cell: 10, View: paint.Box{W: 100, H: 100}}

func painted(grid Grid, marks ...match.Mark) *image.RGBA {
	c := paint.NewCanvas(fyne.NewSize(100, 100), 1, paint.DarkPalette)
	Draw(c, grid, []Layer{{Marks: marks, Ink: ink}})
	return c.Image
}

func covered(picture *image.RGBA) (area image.Rectangle) {
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			if picture.RGBAAt(x, y).A > 100 {
				area = area.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return area
}

func TestDraw_PutsMarksOnTheirCells(t *testing.T) {
	upward, far, narrow := tens, tens, tens
	upward.Y, upward.Upward = 95, true
	far.X -= 4e7
	narrow.View.W = 50
	line := func(x1, y1, x2, y2 int) match.Mark {
		return match.Mark{Kind: match.MarkLine, At: image.Pt(x1, y1), To: image.Pt(x2, y2)}
	}
	for name, c := range map[string]struct {
		grid Grid
		mark match.Mark
		want image.Rectangle
	}{
		"a cell":              {tens, match.Mark{At: image.Pt(2, 3)}, image.Rect(20, 30, 30, 40)},
		"from the bottom":     {upward, match.Mark{Kind: match.MarkHeat, At: image.Pt(2, 3)}, image.Rect(20, 60, 30, 70)},
		"far along a board":   {far, match.Mark{Kind: match.MarkHeat, At: image.Pt(4e6+1, 0)}, image.Rect(10, 0, 20, 10)},
		"off the board":       {tens, match.Mark{Kind: match.MarkLabel, At: image.Pt(-1, 3), Text: "a long label"}, image.Rectangle{}},
		"a line from afar":    {tens, line(-4e6, 1, 4, 1), image.Rect(0, 13, 47, 17)},
		"cut off by the view": {narrow, line(1, 1, 9, 1), image.Rect(13, 13, 50, 17)},
	} {
		if got := covered(painted(c.grid, c.mark)); !got.In(c.want.Inset(-1)) || !c.want.Inset(1).In(got) {
			t.Errorf("%s: it covers %v, want %v", name, got, c.want)
		}
	}
}

func TestDraw_WrapsTheShorterWayRound(t *testing.T) {
	torus := tens
	torus.Wrap = 10
	picture := painted(torus, match.Mark{Kind: match.MarkLine, At: image.Pt(38, -8), To: image.Pt(1, 2), Colour: match.Red})
	for x, want := range map[int]bool{5: true, 50: false, 95: true} {
		if got := picture.RGBAAt(x, 25); (got.R > 200) != want {
			t.Errorf("at %d the pixel is %v", x, got)
		}
	}
}

func TestDraw_HeatGrowsWithItsValue(t *testing.T) {
	var marks []match.Mark
	for x, value := range []float64{-math.MaxFloat64, 0, math.MaxFloat64} {
		marks = append(marks, match.Mark{Kind: match.MarkHeat, At: image.Pt(x, 0), Value: value})
	}
	picture := painted(tens, marks...)
	for x, want := range heatRamp {
		if got := picture.RGBAAt(10*x+5, 5).A; got != want.A {
			t.Errorf("cell %d has opacity %d, want %d", x, got, want.A)
		}
	}
}

func TestDraw_MovesLabelsApart(t *testing.T) {
	large := Grid{X: 50, Y: 50, Cell: 60, View: tens.View}
	label := match.Mark{Kind: match.MarkLabel, Text: "7"}
	one, two := covered(painted(large, label)), covered(painted(large, label, label))
	if one.Empty() || two.Dy() < 2*one.Dy() {
		t.Errorf("one label covers %v, and two %v", one, two)
	}
}

// BenchmarkDraw paints the most marks that a turn may have, of each kind, scattered over a board of 64 by 64.
func BenchmarkDraw(b *testing.B) {
	for kind, name := range []string{"cells", "lines", "arrows", "labels", "heat"} {
		b.Run(name, func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 2))
			somewhere := func() image.Point { return image.Pt(random.IntN(64), random.IntN(64)) }
			layer := Layer{Ink: color.NRGBA{A: 255}}
			for range 5000 {
				layer.Marks = append(layer.Marks, match.Mark{Kind: match.MarkKind(kind), At: somewhere(), To: somewhere(), Value: random.Float64(), Text: "12"})
			}
			c := paint.NewCanvas(fyne.NewSize(640, 640), 1, paint.DarkPalette)
			for b.Loop() {
				Draw(c, Grid{X: 5, Y: 5, Cell: 10, View: c.Bounds()}, []Layer{layer})
			}
		})
	}
}

func TestDrawLabels_CaptionsStandClearOfTheirArrowsAndAllShow(t *testing.T) {
	from, purple, green := image.Pt(5, 5), color.RGBA(named[match.Purple]), color.RGBA(named[match.Green])
	for _, ways := range [][2]image.Point{{{-1, 0}, {1, 0}}, {{0, -1}, {1, 0}}, {{0, 1}, {0, -1}}, {{1, 0}, {1, 0}}} {
		layer := Layer{Captions: true}
		for i, colour := range []match.Colour{match.Purple, match.Green} {
			to := from.Add(ways[i])
			layer.Marks = append(layer.Marks,
				match.Mark{Kind: match.MarkArrow, At: from, To: to, Colour: colour}, match.Mark{Kind: match.MarkLabel, At: to, Text: "New", Colour: colour})
		}
		c := paint.NewCanvas(fyne.NewSize(110, 110), 2, paint.DarkPalette)
		DrawLabels(c, Grid{X: 5, Y: 5, Cell: 10, View: c.Bounds()}, []Layer{layer})
		seen := map[color.RGBA]bool{}
		for y := range 220 {
			for x := range 220 {
				seen[c.Image.RGBAAt(x, y)] = true
			}
		}
		for _, onArrow := range []image.Point{{90, 110}, {130, 110}, {110, 90}, {110, 130}, {110, 110}} {
			if c.Image.RGBAAt(onArrow.X, onArrow.Y).A > 0 {
				t.Errorf("%v: a caption covers %v", ways, onArrow)
			}
		}
		if !seen[purple] || !seen[green] {
			t.Errorf("%v: purple shows: %t, green: %t", ways, seen[purple], seen[green])
		}
	}
}
