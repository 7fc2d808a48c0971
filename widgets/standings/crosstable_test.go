package standings

import (
	"fmt"
	"image/color"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
)

func ladder(t *testing.T, bots int) (*Crosstable, fyne.Window) {
	test.NewTempApp(t)
	table := Table{Figures: []string{"Points"}, Numbered: true}
	for i := range bots {
		row := Row{Name: fmt.Sprint("bot", i), Rank: i + 1, Elo: &Estimate{0, -10, 10}, Figures: []string{"1"}, Cells: make([]Cell, bots)}
		for j := range row.Cells {
			if j != i {
				row.Cells[j] = Cell{".", float32(max(-1, min(j-i, 1)))}
			}
		}
		table.Columns, table.Rows = append(table.Columns, row.Name), append(table.Rows, row)
	}
	cross := NewCrosstable()
	cross.Set(table, Nowhere)
	window := test.NewTempWindow(t, cross)
	window.SetPadded(false)
	window.Resize(fyne.NewSize(700, 300))
	return cross, window
}

func TestCrosstable_ColoursWinsBlueAndLossesOrange(t *testing.T) {
	cross, window := ladder(t, 3)
	picture := window.Canvas().Capture()
	at := func(place Place) color.NRGBA {
		box := cross.Box(place)
		return color.NRGBAModel.Convert(picture.At(int(box.X+8), int(box.Center().Y))).(color.NRGBA)
	}
	if won, lost := at(Place{0, 1}), at(Place{1, 0}); int(won.B) < int(won.R)+100 || int(lost.R) < int(lost.B)+100 {
		t.Errorf("a win is %v, and a loss %v", won, lost)
	}
}

func TestCrosstable_KeysReachEveryCellOfALargeTable(t *testing.T) {
	cross, window := ladder(t, 40)
	var chosen Place
	cross.OnSelected = func(place Place) { chosen = place }
	test.TapAt(cross, cross.Box(Place{2, WholeRow}).Center())
	if chosen != (Place{2, WholeRow}) || window.Canvas().Focused() != cross {
		t.Fatalf("a click on a name chooses %v", chosen)
	}
	for range 50 {
		cross.TypedKey(&fyne.KeyEvent{Name: fyne.KeyDown})
		cross.TypedKey(&fyne.KeyEvent{Name: fyne.KeyRight})
	}
	if corner := cross.Box(chosen); chosen != (Place{39, 39}) || corner.X+corner.W > 700 || corner.Y+corner.H > 300 {
		t.Errorf("%v is at %v", chosen, corner)
	}
	test.TapAt(cross, cross.Box(Place{37, 38}).Center())
	if chosen != (Place{37, 38}) {
		t.Errorf("a click on the scrolled table chooses %v", chosen)
	}
}
