package desktop

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/session"
	"botarcade/widgets"
)

func (w window) chart(title string) *widgets.Chart {
	w.t.Helper()
	return frametest.Find(w.App, func(c *widgets.Chart) bool { return c.Plot().Title == title })
}

func TestCharts_ExportOnlyThePlayersWhoArePresent(t *testing.T) {
	w := start(t, "")
	w.Menu("Life")
	frame := w.UntilFrame("a few generations", func(f *session.Frame) bool { return f.Step > 2 })
	_, table := w.export("Export Charts as CSV…", "life.csv")
	lines := strings.Split(strings.TrimSpace(string(table)), "\n")
	name := frame.Parts[0].Source().Name
	if last := lines[len(lines)-1]; !strings.HasPrefix(lines[0], "generation,Population: "+name+",") || strings.Contains(last+",", ",,") {
		t.Errorf("the export has\n%s\n%s", lines[0], last)
	}
}

func TestCharts_TellTwoOfOneNameApartAndEnlarge(t *testing.T) {
	w, red := startConnect4(t, always(0), always(1))
	w.Current().Choose(1, red)
	w.UntilFrame("the end", func(f *session.Frame) bool { return f.Parts[1].Source().Name == "red.asm" && f.State.Result() != nil })
	w.Menu("Charts")
	small := frametest.Find(w.App, func(c *widgets.Chart) bool {
		series := c.Plot().Series
		return len(series) == 2 && series[0].Name == "red.asm (Red)" && series[1].Name == "red.asm (Yellow)"
	})
	test.TapAt(small, fyne.NewPos(small.Size().Width-20, 12))
	w.TurnTo("Connect4 Charts")
	large := w.chart(small.Plot().Title)
	if large.Size().Width < 2*small.Size().Width {
		t.Errorf("%v is enlarged to %v", small.Size(), large.Size())
	}
	test.TapAt(large, fyne.NewPos(47, 200))
	w.Until("the chart to follow the game", func() bool { return large.Plot().Now == 0 })
}

func TestCharts_HeadlinesAreInViewOnAFirstStart(t *testing.T) {
	w := start(t, "")
	for _, headline := range [][2]string{{"SharedMem", "Territory"}, {"Life", "Population"}} {
		w.Menu(headline[0])
		chart := w.chart(headline[1])
		w.Until("the chart to follow the game", func() bool { return chart.Plot().Now > 1 })
		bottom := fyne.CurrentApp().Driver().AbsolutePositionForObject(chart).Y + chart.Size().Height
		if chart.Size().Height < 150 || bottom > w.Native().Canvas().Size().Height {
			t.Errorf("%s is %v, and ends at %v", headline[1], chart.Size(), bottom)
		}
	}
}
