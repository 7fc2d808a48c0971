package widgets

import (
	"fmt"
	"math"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/widgets/paint"
)

func render(w fyne.Widget) {
	size := w.Size()
	test.WidgetRenderer(w).Objects()[0].(*canvas.Raster).Generator(int(size.Width), int(size.Height))
}

func TestRows_DrawsOnlyWhatIsInView(t *testing.T) {
	test.NewTempApp(t)
	var drawn []int
	rows := NewRows(func(_ *paint.Canvas, row int, _ paint.Box) { drawn = append(drawn, row) })
	rows.SetCount(5_000_000)
	rows.Reveal(4_000_000)
	rows.Resize(fyne.NewSize(200, 10*RowHeight))
	render(rows)
	if len(drawn) != 10 || drawn[5] != 4_000_000 {
		t.Errorf("drew %v", drawn)
	}
}

func TestRows_EnterSubmitsOrElseTaps(t *testing.T) {
	test.NewTempApp(t)
	var calls []string
	rows := NewRows(func(*paint.Canvas, int, paint.Box) {})
	rows.SetCount(3)
	rows.Select(2)
	rows.OnTapped = func(row int, x float32) { calls = append(calls, fmt.Sprint("tapped ", row, x)) }
	rows.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	rows.OnSubmitted = func(row int) { calls = append(calls, fmt.Sprint("submitted ", row)) }
	rows.TypedKey(&fyne.KeyEvent{Name: fyne.KeyEnter})
	if got, want := fmt.Sprint(calls), "[tapped 2 -1 submitted 2]"; got != want {
		t.Errorf("the calls are %s, want %s", got, want)
	}
}

func TestRows_AKeyOpensKeyMenuOrElseMenu(t *testing.T) {
	test.NewTempApp(t)
	var calls []string
	rows := NewRows(func(*paint.Canvas, int, paint.Box) {})
	rows.SetCount(3)
	rows.Select(2)
	rows.Menu = func(row int, x float32) []*fyne.MenuItem {
		calls = append(calls, fmt.Sprint("menu ", row, x))
		return nil
	}
	rows.TypedKey(&fyne.KeyEvent{Name: fyne.KeyM})
	rows.KeyMenu = func(row int) []*fyne.MenuItem {
		calls = append(calls, fmt.Sprint("key ", row))
		return nil
	}
	rows.TypedKey(&fyne.KeyEvent{Name: fyne.KeyM})
	rows.ShowMenu(-1)
	rows.ShowMenu(7)
	if got, want := fmt.Sprint(calls), "[menu 2 -1 key 2 key 2 menu 2 7]"; got != want {
		t.Errorf("the calls are %s, want %s", got, want)
	}
}

func TestTree_OpensACycleOnlyAsFarAsAsked(t *testing.T) {
	test.NewTempApp(t)
	var cycle func() []vm.Node
	cycle = func() []vm.Node { return []vm.Node{{Label: "next", Children: cycle}} }
	tree := NewTree()
	tree.Set(cycle())
	tree.OnTapped(1, 0)
	tree.OnTapped(2, 0)
	tree.Set(cycle())
	if tree.Count() != 4 {
		t.Errorf("%d rows are shown", tree.Count())
	}
}

func TestMemory_NamesTheWordUnderThePointer(t *testing.T) {
	test.NewTempApp(t)
	memory, asked := NewMemory(), -1
	memory.WordMenu = func(address int) []*fyne.MenuItem {
		asked = address
		return nil
	}
	memory.Resize(fyne.NewSize(430, 100))
	memory.Set(vm.Inspection{WordBits: 16, Memory: make([]uint16, 1<<16)}, nil, Hex)
	if !memory.GoTo(0x1238) || memory.GoTo(1<<16) {
		t.Error("GoTo misjudges an address")
	}
	test.TapAt(memory, fyne.NewPos(memory.addressWidth()+2.5*memory.wordWidth(), 1.5*RowHeight))
	if asked != 0x1238+8+2 {
		t.Errorf("got %#x", asked)
	}
	memory.TypedKey(&fyne.KeyEvent{Name: fyne.KeyRight})
	memory.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	if asked != 0x1238+8+3 {
		t.Errorf("by the keys, got %#x", asked)
	}
}

func TestField_GoesBackToItsLastGoodText(t *testing.T) {
	test.NewTempApp(t)
	field := NewField("8", match.Option{Max: 9}.Check)
	for typed, want := range map[string]string{"8": "8", "99": "8"} {
		field.SetText(typed)
		field.FocusLost()
		if field.Text != want {
			t.Errorf("after %q it shows %q", typed, field.Text)
		}
	}
}

func TestNumbers_ReadAsPeopleExpect(t *testing.T) {
	got := fmt.Sprintln(Hex.Format(0xFFFE, 16), Unsigned.Format(-2, 8), Signed.Format(0xFFFE, 16), shortLabel(1_500_000), Percent(1, 5000))
	if want := "FFFE 254 -2 1.5M <0.1%\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPlot_LeavesOutSeriesAndSamplesWithNoValue(t *testing.T) {
	plot := Plot{Unit: "round", Players: paint.DefaultPlayers, Chart: match.Chart{Series: []match.Series{{Name: "a"}, {Name: "b"}, {Name: "c"}}}}
	for step := range 101 {
		plot.Samples = append(plot.Samples, match.Sample{Step: step, Time: 10 * step, Values: []float64{float64(step), math.NaN(), map[bool]float64{true: math.NaN(), false: 1234}[step < 60]}})
	}
	size := fyne.NewSize(460, 200)
	if a := plot.draw(paint.NewCanvas(size, 1, paint.DarkPalette), 0); a.low != 0 || a.high != 1500 {
		t.Errorf("the axis runs from %v to %v", a.low, a.high)
	}
	for x, want := range map[float32]string{246: "[round 500 a: 50]", 999: "[round 1,000 a: 100 c: 1,234]"} {
		if sample, _ := plot.nearest(size, x); fmt.Sprint(plot.describe(sample)) != want {
			t.Errorf("at %v: got %v, want %s", x, plot.describe(sample), want)
		}
	}
}
