package maze

import (
	"image"
	"image/color"
	"math"
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"botarcade/engines/lambdaman"
	"botarcade/engines/match"
	"botarcade/widgets/marks"
	"botarcade/widgets/paint"
)

// views plays the forager against the default ghosts.
func views(t testing.TB, board string, steps int) []lambdaman.View {
	t.Helper()
	game := lambdaman.Game()
	var setup match.Setup
	for i, slot := range game.Slots {
		ref := map[string]string{"ai": "builtin:forager", "map": match.BuiltinPrefix + board}[slot.Key]
		if ref == "" {
			ref = slot.Default
		}
		setup.Parts = append(setup.Parts, game.Load(i, ref).Part)
	}
	state, err := game.Start(setup)
	var all []lambdaman.View
	for err == nil && len(all) < steps && state.Result() == nil {
		err = state.Advance(t.Context())
		all = append(all, state.(*lambdaman.State).View())
	}
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func showing(t testing.TB, board string, steps int) *Board {
	test.NewTempApp(t)
	b := New()
	b.Resize(fyne.NewSize(640, 560))
	all := views(t, board, steps)
	b.Set(all[len(all)-1], 0)
	return b
}

func picture(b *Board, scale float32, palette paint.Palette) *image.RGBA {
	c := paint.NewCanvas(b.Size(), scale, palette)
	b.draw(c)
	return c.Image
}

func press(t *testing.T, b *Board, label string) {
	t.Helper()
	buttons := b.buttons()
	test.TapAt(b, buttons[slices.IndexFunc(buttons, func(b button) bool { return b.label == label })].box.Center())
}

func distance(a, b fyne.Position) float64 { return math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)) }

func TestBoard_DrawsEachSquareWhereItIs(t *testing.T) {
	b := showing(t, "tiny", 1)
	b.view.Tick = 1 // without the banner
	for _, palette := range []paint.Palette{paint.DarkPalette, paint.LightPalette} {
		for _, scale := range []float32{1, 1.5} {
			drawn, ink := picture(b, scale, palette), colorsFor(palette)
			for square, want := range map[lambdaman.Point]color.NRGBA{
				{X: 0, Y: 3}: ink.wall, {X: 2, Y: 1}: ink.pill, {X: 1, Y: 1}: ink.power, {X: 5, Y: 3}: ink.floor, {X: 5, Y: 1}: Players[1],
			} {
				at := b.SquareCenter(square)
				if got := drawn.RGBAAt(int(at.X*scale), int(at.Y*scale)); got != color.RGBA(want) {
					t.Errorf("dark %v, scale %v: %v is %v, want %v", palette.Dark, scale, square, got, want)
				}
			}
		}
	}
}

func TestBoard_FollowsOnALargeMapUntilDragged(t *testing.T) {
	b := showing(t, "megalopolis", 20)
	middle, man := b.viewport().Center(), b.view.Man.At
	if distance(b.SquareCenter(man), middle) > 1 {
		t.Fatalf("Lambda-Man is at %v, not %v", b.SquareCenter(man), middle)
	}
	b.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: middle}, Dragged: fyne.NewDelta(-90, 40)})
	b.DragEnd()
	if distance(b.SquareCenter(man), middle.AddXY(-90, 40)) > 1 {
		t.Errorf("a drag left him at %v", b.SquareCenter(man))
	}
	held := b.SquareCenter(man)
	b.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: held}, Scrolled: fyne.NewDelta(0, 50)})
	if distance(b.SquareCenter(man), held) > 1 || b.projection().Cell <= comfortableSquare {
		t.Errorf("a zoom to %v moved the square under the pointer to %v", b.projection().Cell, b.SquareCenter(man))
	}
	small, _ := b.projection().minimap()
	test.TapAt(b, small.origin().AddXY(0.1, 0.1))
	if !b.viewport().Has(b.SquareCenter(lambdaman.Point{})) {
		t.Error("a tap on the minimap's corner did not go there")
	}
	press(t, b, "Follow")
	if distance(b.SquareCenter(man), middle) > 1 {
		t.Error("Follow did not go back to him")
	}
	press(t, b, "Fit")
	if !b.projection().showsAll() {
		t.Error("Fit left some of the map out")
	}
}

func TestBoard_TapPicksAFigure(t *testing.T) {
	b := showing(t, "arcade", 1)
	var picked []int
	b.OnPick = func(actor int) { picked = append(picked, actor) }
	for _, square := range []lambdaman.Point{b.view.Ghosts[2].At, {X: 1, Y: 1}, b.view.Man.At} {
		test.TapAt(b, b.SquareCenter(square))
	}
	if !slices.Equal(picked, []int{3, 0}) {
		t.Errorf("picked %v", picked)
	}
}

func TestBoard_DrawsInsideItsFrameAtAnySize(t *testing.T) {
	for _, board := range []string{"tiny", "catacombs", "megalopolis"} {
		b := showing(t, board, 12)
		for _, size := range []fyne.Size{{Width: 3, Height: 3}, {Width: 320, Height: 240}, {Width: 501, Height: 333}} {
			b.Resize(size)
			b.Fit()
			for range 6 {
				if drawn := picture(b, 1.25, paint.DarkPalette); size.Width > 3 && drawn.RGBAAt(4, 150) != color.RGBA(darkColors.floor) {
					t.Fatalf("%s at %v, square %v: drawn over the margin", board, size, b.projection().Cell)
				}
				b.zoom(2.2, fyne.NewPos(100, 100))
			}
		}
	}
}

func TestScene_FiguresGlideEvenlyAndComeToRest(t *testing.T) {
	const pace, frames = 100 * time.Millisecond, 10
	all := views(t, "courtyard", 120)
	var s scene
	s.show(lambdaman.View{}, all[0], pace)
	for i, v := range all[1:] {
		at := s.man.spot()
		s.show(all[i], v, pace)
		for frame := range frames + 1 {
			s.setElapsed(pace * time.Duration(frame) / frames)
			now := s.man.spot()
			if moved := distance(fyne.NewPos(at.x, at.y), fyne.NewPos(now.x, now.y)); moved > 1.01/frames && v.Caught == nil {
				t.Fatalf("tick %d, frame %d: he jumps by %v squares", v.Tick, frame, moved)
			}
			at = now
		}
		paused := s
		paused.ghosts = slices.Clone(s.ghosts)
		paused.setElapsed(s.duration())
		if paused.man.spot() != spotOf(v.Man.At) || paused.ghosts[0].spot() != spotOf(v.Ghosts[0].At) {
			t.Fatalf("tick %d: the figures rest between squares", v.Tick)
		}
	}
}

func BenchmarkBoard_Draw(b *testing.B) {
	for _, c := range []struct {
		name, board string
		fit         bool
	}{{"arcade", "arcade", true}, {"256-following", "megalopolis", false}, {"256-whole", "megalopolis", true}} {
		b.Run(c.name, func(b *testing.B) {
			board := showing(b, c.board, 30)
			if c.fit {
				board.Fit()
			}
			canvas := paint.NewCanvas(board.Size(), 1, paint.DarkPalette)
			for b.Loop() {
				board.draw(canvas)
			}
		})
	}
}

func TestBoard_LabelsLieOverTheFigures(t *testing.T) {
	b := showing(t, "tiny", 1)
	man := b.scene.man.spot()
	at := b.projection().position(man)
	showsMan := func() bool {
		found, drawn := false, picture(b, 1, paint.DarkPalette)
		for dx := -6; dx <= 6; dx++ {
			found = found || drawn.RGBAAt(int(at.X)+dx, int(at.Y)) == color.RGBA(Players[0])
		}
		return found
	}
	before := showsMan()
	b.SetMarks([]marks.Layer{{Marks: []match.Mark{{Kind: match.MarkLabel, At: image.Pt(int(man.x), int(man.y)), Text: "fleeing", Colour: match.Blue}}}})
	if !before || showsMan() {
		t.Errorf("Lambda-Man shows without a label: %t, and through one: %t", before, showsMan())
	}
}

func TestCamera_KeepsTheMinimapOffLambdaMan(t *testing.T) {
	c, viewport := followCamera{columns: 60, rows: 60}, paint.Box{W: 500, H: 220}
	for _, man := range []spot{{58.5, 58.5}, {30.5, 58.5}, {1.5, 58.5}, {58.5, 57.5}} {
		c.keepMinimapOff(man, c.project(viewport, 1, man))
		p := c.project(viewport, 1, man)
		if small, shown := p.minimap(); !shown || small.Viewport.Inset(-2*p.Cell).Has(p.position(man)) {
			t.Errorf("with him at %v, the minimap is at %v", p.position(man), small.Viewport)
		}
	}
}
