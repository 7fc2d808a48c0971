package lifeboard

import (
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"botarcade/engines/life"
	"botarcade/engines/life/pattern"
	"botarcade/widgets/paint"
)

func newBoard(t testing.TB, width, height float32) *Board {
	test.NewTempApp(t)
	b := New()
	b.Resize(fyne.NewSize(width, height))
	return b
}

func place(t testing.TB, w *life.World, name string, cells ...image.Point) {
	t.Helper()
	if _, err := w.Place(name, cells); err != nil {
		t.Fatal(err)
	}
}

func render(b *Board, scale float32, palette paint.Palette) *image.RGBA {
	c := paint.NewCanvas(b.Size(), scale, palette)
	b.draw(c)
	return c.Image
}

func middleOf(b *Board, x, y int) fyne.Position {
	return b.projection().CellCenter(image.Pt(x, y))
}

func drag(b *Board, from, to fyne.Position) {
	b.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: to}, Dragged: fyne.NewDelta(to.X-from.X, to.Y-from.Y)})
	b.DragEnd()
}

func scroll(b *Board, at fyne.Position, by float32) {
	b.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: at}, Scrolled: fyne.NewDelta(0, by)})
}

func TestBoard_ZoomsAboutThePointer(t *testing.T) {
	b, at := newBoard(t, 640, 480), fyne.NewPos(200, 77)
	before := b.projection().PointAt(at)
	var zooms []float64
	for i := range 24 {
		scroll(b, at, []float32{25, -25}[i/12])
		if now := b.projection().PointAt(at); math.Abs(now.X-before.X)+math.Abs(now.Y-before.Y) > 1e-3 {
			t.Fatalf("at zoom %v the pointer is over %v instead of %v", b.projection().Cell, now, before)
		}
		zooms = append(zooms, float64(b.projection().Cell))
	}
	if want := []float64{2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 0.9375}; !slices.Equal(slices.Compact(zooms)[:10], want[:10]) || float64(b.projection().Cell) != want[10] {
		t.Errorf("the zooms are %v", zooms)
	}
}

// A cell near the corner shows at every zoom and scale, in a view that spans both seams.
func TestBoard_ShowsEveryLiveCellWhereItIs(t *testing.T) {
	world := new(life.World)
	place(t, world, "a", image.Pt(3, 5), image.Pt(4, 5), image.Pt(5, 5))
	world.Step() // 4,4 is born, and has no coin to cover it
	for _, palette := range []paint.Palette{paint.DarkPalette, paint.LightPalette} {
		live := color.RGBAModel.Convert(liveColor(1, palette))
		for _, scale := range []float32{1, 1.3, 2} {
			b := newBoard(t, 301, 260)
			b.SetWorld(world)
			b.lookAt(5.3, 5.9)
			for range len(zoomLevels) {
				picture, box, found := render(b, scale, palette), b.boxOf(4, 4, 1, 1).Inset(-1), false
				area := image.Rect(int(box.X*scale), int(box.Y*scale), int((box.X+box.W)*scale)+1, int((box.Y+box.H)*scale)+1)
				for i := range area.Dx() * area.Dy() {
					found = found || picture.At(area.Min.X+i%area.Dx(), area.Min.Y+i/area.Dx()) == live
				}
				if !found {
					t.Errorf("at zoom %v and scale %v the cell is not in %v", b.projection().Cell, scale, area)
				}
				for i := 3; i < len(picture.Pix); i += 4 {
					if picture.Pix[i] != 255 {
						t.Fatalf("at zoom %v and scale %v pixel %d is not painted", b.projection().Cell, scale, i/4)
					}
				}
				b.ZoomIn()
			}
		}
	}
}

func TestBoard_PansAndFits(t *testing.T) {
	b := newBoard(t, 512, 512)
	drag(b, fyne.NewPos(10, 10), fyne.NewPos(310, 10))
	b.MouseDown(&desktop.MouseEvent{Button: desktop.MouseButtonSecondary})
	b.MouseMoved(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(0, 6)}})
	if b.camera.Center.X != 468 || b.camera.Center.Y != 250 {
		t.Errorf("the view is on %v,%v", b.camera.Center.X, b.camera.Center.Y)
	}
	b.ZoomToDraw()
	test.TapAt(b, fyne.NewPos(b.minimapBox().X+32, b.minimapBox().Y+96))
	if b.camera.Center.X != 128 || b.camera.Center.Y != 384 {
		t.Errorf("the minimap leads to %v,%v", b.camera.Center.X, b.camera.Center.Y)
	}
	b.Fit()
	if b.projection().CellAt(fyne.Position{}) != (image.Point{}) || b.projection().Cell != 1 {
		t.Errorf("fitted, the camera is %+v", b.camera)
	}
}

func TestBoard_SketchesAcrossTheSeam(t *testing.T) {
	b := newBoard(t, 400, 400)
	b.SetTool(Draw, nil)
	b.ZoomToDraw()
	b.lookAt(0, 5)
	drag(b, middleOf(b, -2, 5), middleOf(b, 3, 5))
	drag(b, middleOf(b, 3, 5), middleOf(b, 2, 5))
	test.TapAt(b, middleOf(b, 0, 5))
	b.TypedKey(&fyne.KeyEvent{Name: fyne.KeyDown})
	b.TypedKey(&fyne.KeyEvent{Name: fyne.KeySpace})
	if want := []image.Point{{1, 5}, {510, 5}, {511, 5}, {0, 6}}; !slices.Equal(b.Sketch(), want) {
		t.Errorf("the sketch is %v", b.Sketch())
	}
}

func TestBoard_TellsOwnersAndCosts(t *testing.T) {
	b, world := newBoard(t, 400, 400), new(life.World)
	place(t, world, "Zoë", image.Pt(1, 1))
	world.Step()
	place(t, world, "Zoë", image.Pt(5, 5))
	b.SetWorld(world)
	blinker, _ := pattern.Lookup("blinker")
	b.SetTool(Stamp, blinker)
	quote := func(cells []image.Point) string {
		text, _ := b.quote(paint.NewCanvas(b.Size(), 1, paint.DarkPalette), "It", cells)
		return text
	}
	for got, want := range map[string]string{
		b.describe(image.Pt(513, 1)):      "1, 1 · territory of Zoë · 1 coin",
		b.describe(image.Pt(5, 5)):        "5, 5 · live cell of Zoë · 1 coin",
		b.describe(image.Pt(-1, 0)):       "511, 0 · nobody's",
		quote(b.stampAt(image.Pt(9, 9))):  "It costs 3 coins",
		quote(b.stampAt(image.Pt(6, 5))):  "It costs 2 coins; it skips 1 alive already",
		quote(make([]image.Point, 2_000)): "It costs too much: need 2,000 coins, have 998",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestScoreboard_TapChoosesAPlayer(t *testing.T) {
	test.NewTempApp(t)
	s, world := NewScoreboard(), new(life.World)
	place(t, world, "a")
	place(t, world, "b")
	var chosen []int
	s.OnChosen = func(player int) { chosen = append(chosen, player) }
	s.Set(world, 0)
	s.Resize(s.MinSize())
	for line := range 4 {
		test.TapAt(s, s.row(line).Center())
	}
	if !slices.Equal(chosen, []int{1, 2}) {
		t.Errorf("chosen were %v", chosen)
	}
}

// BenchmarkDraw draws a new world each time, on a board of the size that it has in a 1280x720 window.
func BenchmarkDraw(bench *testing.B) {
	for _, name := range []string{"fitted", "close"} {
		bench.Run(name, func(bench *testing.B) {
			b, worlds := newBoard(bench, 660, 560), [2]life.World{}
			if name == "close" {
				b.ZoomToDraw()
			}
			c := paint.NewCanvas(b.Size(), 1, paint.DarkPalette)
			for i := 0; bench.Loop(); i++ {
				b.SetWorld(&worlds[i%2])
				b.draw(c)
			}
		})
	}
}
