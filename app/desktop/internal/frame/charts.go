package frame

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/widgets"
)

const chartRest = 100 * time.Millisecond

// charts is the page of a game's charts, one above the other.
type charts struct {
	tab    *Tab
	object fyne.CanvasObject
	grid   *fyne.Container
	views  []*widgets.Chart
	latest *shell.Latest

	// headline, if not nil, repeats the first chart on the game's own page.
	headline *widgets.Chart
	// enlarged is nil until a chart has been enlarged.
	enlarged *chartWindow
	// playerName, if not nil, gives the name that the game itself has for a seat's player, or "".
	playerName func(state match.State, seat int) string
}

func newCharts(t *Tab) *charts {
	c := &charts{tab: t, grid: container.NewGridWithColumns(1), latest: t.Shell.NewLatest(chartRest)}
	export := container.NewHBox(layout.NewSpacer(), widgets.NewButton("Export CSV…", c.exportCSV), widgets.NewButton("Export PNG…", c.exportPNG))
	c.object = container.NewBorder(nil, export, nil, nil, shell.VScroll(c.grid))
	return c
}

// HeadlineChart returns the game's first chart, for a View to put on its Page.
func (t *Tab) HeadlineChart() fyne.CanvasObject {
	t.charts.headline = t.charts.newView(0)
	return t.charts.headline
}

// NamePlayers has charts use a game's own names for its players. name returns "" for a seat without one.
func (t *Tab) NamePlayers(name func(state match.State, seat int) string) { t.charts.playerName = name }

func (c *charts) commands() []shell.Command {
	return []shell.Command{
		{Menu: shell.FileMenu, Label: "Export Charts as CSV…", Action: c.exportCSV},
		{Menu: shell.FileMenu, Label: "Export Charts as PNG…", Action: c.exportPNG},
		{Menu: shell.ViewMenu, Label: "Enlarge Charts", Key: fyne.KeyL, Modifier: shell.Ctrl | fyne.KeyModifierShift, Separated: true, Action: func() { c.enlarge(0) }},
	}
}

func (c *charts) newView(index int) *widgets.Chart {
	view := widgets.NewChart(c.tab.Seek)
	view.OnEnlarge = func() { c.enlarge(index) }
	return view
}

func (c *charts) enlarge(index int) {
	if c.enlarged == nil {
		c.enlarged = newChartWindow(c.tab)
	}
	c.enlarged.open(c.plots(), index)
}

func (c *charts) plots() []widgets.Plot {
	t, frame := c.tab, c.tab.Frame()
	if frame == nil {
		return nil
	}
	var plots []widgets.Plot
	first, names := 0, c.seatNames(frame)
	for _, chart := range frame.State.Charts() {
		chart.Series = renamed(chart.Series, names)
		plots = append(plots, widgets.Plot{Chart: chart, First: first, Samples: frame.Samples, Unit: t.Game.Unit, Players: t.Players, Now: frame.State.Time()})
		first += len(chart.Series)
	}
	return append(plots, t.botPlots(frame, names)...)
}

// seatNames has the name of each seat's player, or "" for a person without one and for an empty seat.
func (c *charts) seatNames(frame *session.Frame) []string {
	names := make([]string, c.tab.Game.Seats())
	for seat := range names {
		if c.playerName != nil {
			names[seat] = c.playerName(frame.State, seat)
		}
		if part := frame.Parts[seat]; part != nil && !match.IsHuman(part) {
			names[seat] = part.Source().Name
		}
	}
	return names
}

// renamed calls each series after its seat's player. Where two have one name, the seat's own tells them apart.
func renamed(series []match.Series, names []string) []match.Series {
	nameOf := func(s match.Series) string {
		if s.Seat == match.NoSeat {
			return ""
		}
		return names[s.Seat]
	}
	result := slices.Clone(series)
	for i, s := range series {
		name := nameOf(s)
		if name == "" {
			continue
		}
		if slices.ContainsFunc(series, func(other match.Series) bool { return other != s && nameOf(other) == name }) {
			name += " (" + s.Name + ")"
		}
		result[i].Name = name
	}
	return result
}

// leaveOpeningCharts turns from the charts of a first start to Inspect, once the person seats a bot of their own.
func (t *Tab) leaveOpeningCharts() {
	if !t.views[0].OpensOnCharts || t.Setting(pageSetting) != "" {
		return
	}
	for seat := range t.Game.Seats() {
		if session.HasFiles(t.Ref(seat)) {
			t.pages.Select(inspectPage)
		}
	}
}

// show brings the charts that are in view up to date.
func (c *charts) show() {
	if c.tab.inView(chartsPage) || c.headline != nil && c.tab.inView(viewPage) || c.enlarged != nil && c.enlarged.IsOpen() {
		c.latest.Run(func() func() { return c.render })
	}
}

func (c *charts) render() {
	plots := c.plots()
	if len(plots) != len(c.views) {
		c.views = nil
		c.grid.RemoveAll()
		for i := range plots {
			c.views = append(c.views, c.newView(i))
			c.grid.Add(c.views[i])
		}
		c.object.Refresh()
	}
	for i, plot := range plots {
		c.views[i].Set(plot)
	}
	if c.headline != nil && len(plots) > 0 {
		c.headline.Set(plots[0])
	}
	if c.enlarged != nil {
		c.enlarged.set(plots)
	}
}
