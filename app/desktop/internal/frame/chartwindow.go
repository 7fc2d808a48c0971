package frame

import (
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"botarcade/app/desktop/internal/shell"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// chartWindow shows one of a tab's charts at a time, as large as the window, and follows the game.
type chartWindow struct {
	*shell.ToolWindow
	tab    *Tab
	choice *widgets.Picker
	chart  *widgets.Chart

	plots    []widgets.Plot
	selected int
}

func newChartWindow(t *Tab) *chartWindow {
	w := &chartWindow{ToolWindow: t.Shell.NewToolWindow("charts", t.Game.Title+" Charts", fyne.NewSize(960, 600)), tab: t}
	w.chart = widgets.NewChart(func(step int) {
		t.window.selectTab(t.Game)
		t.Seek(step)
	})
	w.choice = widgets.NewPicker("", w.menu)
	w.choice.MinWidth = 260
	hint := widgets.NewLabel("A click on the chart goes to that moment of the game.", widgets.Muted)
	hint.Font = paint.Small
	exports := container.NewHBox(
		widgets.NewButton("Export CSV…", func() { w.export(exportCSV) }),
		widgets.NewButton("Export PNG…", func() { w.export(exportPNG) }))
	w.SetContent(container.NewBorder(container.NewBorder(nil, nil, w.choice, exports, hint), nil, nil, nil, w.chart))
	w.AddCommands(
		shell.Command{Key: fyne.KeyLeft, Action: func() { w.choose(w.selected - 1) }},
		shell.Command{Key: fyne.KeyRight, Action: func() { w.choose(w.selected + 1) }})
	return w
}

func (w *chartWindow) open(plots []widgets.Plot, index int) {
	w.selected = index
	w.set(plots)
	w.Show(nil)
}

func (w *chartWindow) set(plots []widgets.Plot) {
	w.plots = plots
	w.choose(w.selected)
}

func (w *chartWindow) choose(index int) {
	if len(w.plots) > 0 {
		w.selected = max(0, min(index, len(w.plots)-1))
		w.choice.Set(w.plots[w.selected].Title, widgets.Plain)
		w.chart.Set(w.plots[w.selected])
	}
}

func (w *chartWindow) menu() []*fyne.MenuItem {
	items := make([]*fyne.MenuItem, len(w.plots))
	for i, plot := range w.plots {
		items[i] = &fyne.MenuItem{Label: plot.Title, Checked: i == w.selected, Action: func() { w.choose(i) }}
	}
	return items
}

// export writes the chart that is shown, under a name made from its title.
func (w *chartWindow) export(write func(sh *shell.Shell, name string, plots []widgets.Plot)) {
	if len(w.plots) == 0 {
		return
	}
	plot := w.plots[w.selected]
	words := strings.FieldsFunc(strings.ToLower(plot.Title), func(char rune) bool { return !unicode.IsLetter(char) && !unicode.IsDigit(char) })
	write(w.Shell, w.tab.Game.ID+"-"+strings.Join(words, "-"), []widgets.Plot{plot})
}
