package discboard

import (
	"image/color"
	"slices"
	"strconv"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"

	"botarcade/engines/connect4"
	"botarcade/engines/match"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

type fixture struct {
	*Board
	canvas  fyne.Canvas
	dropped []int
}

// open shows a board on which people have played columns.
func open(t *testing.T, columns ...int) *fixture {
	t.Helper()
	test.NewTempApp(t)
	m, err := match.New(connect4.Game(), match.Setup{Parts: []match.Part{match.Human, match.Human}})
	if err != nil {
		t.Fatal(err)
	}
	state := m.State().(*connect4.State)
	for i, column := range columns {
		if err := state.Act(i%2, strconv.Itoa(column)); err != nil {
			t.Fatal(err)
		}
		if err := state.Advance(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	f := &fixture{}
	f.Board = New(func(column int) { f.dropped = append(f.dropped, column) })
	f.Set(state, true, 0)
	window := test.NewTempWindow(t, f.Board)
	window.SetPadded(false)
	window.Resize(fyne.NewSize(600, 600))
	f.canvas = window.Canvas()
	return f
}

func (f *fixture) shows(at fyne.Position, want color.NRGBA) bool {
	return color.NRGBAModel.Convert(f.canvas.Capture().At(int(at.X), int(at.Y))) == want
}

// hasDisc looks between a disc's mark and its ring.
func (f *fixture) hasDisc(column int, row float32, seat int) bool {
	g := f.geometry()
	return f.shows(g.center(column, row).AddXY(0.22*g.cell, 0), Players.Color(seat))
}

func TestBoard_TakesOnlyMovesThatCanBePlayed(t *testing.T) {
	f := open(t, 0, 0, 0, 0, 0, 0)
	test.TapAt(f.Board, f.ColumnCenter(0))
	test.TapAt(f.Board, fyne.NewPos(1, 300))
	test.TapAt(f.Board, f.ColumnCenter(6))
	for _, key := range []fyne.KeyName{fyne.KeyRight, fyne.KeyDown, fyne.Key9, fyne.Key0, fyne.Key2} {
		f.Key(&fyne.KeyEvent{Name: key})
	}
	f.Set(f.state, false, 0)
	test.TapAt(f.Board, f.ColumnCenter(3))
	if taken := f.Key(&fyne.KeyEvent{Name: fyne.KeyLeft}); taken || !slices.Equal(f.dropped, []int{6, 6, 2}) {
		t.Errorf("dropped %v, and took a key while closed: %t", f.dropped, taken)
	}
}

func TestBoard_HoverHoldsTheNextDiscOverItsColumn(t *testing.T) {
	f := open(t, 3)
	const above = 6.12
	if !f.hasDisc(3, 0, 0) || f.hasDisc(5, above, 1) {
		t.Error("before the hover there should be one red disc")
	}
	f.MouseIn(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: f.ColumnCenter(5)}})
	if !f.hasDisc(5, above, 1) {
		t.Error("no yellow disc is over column 5")
	}
	f.MouseOut()
	if f.hasDisc(5, above, 1) {
		t.Error("the disc stays after the pointer has left")
	}
}

func TestBoard_DrawsHintsInsideItself(t *testing.T) {
	f := open(t)
	f.SetHints([]Hint{2: {Text: "Win in 3", Short: "W3", Tone: widgets.Good, Best: true}})
	g := f.geometry()
	foot := g.grid.Y + g.grid.H + 0.14*g.cell + numbersHeight + hintHeight - 2
	if good := paint.Current().Good; !f.shows(fyne.NewPos(f.ColumnCenter(2).X, foot), good) || f.shows(fyne.NewPos(f.ColumnCenter(1).X, foot), good) {
		t.Error("column 2 alone should have a filled badge")
	}
}
