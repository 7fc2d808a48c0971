package frame

import (
	"bytes"
	"encoding/csv"
	"image"
	"image/draw"
	"image/png"
	"math"
	"strconv"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"botarcade/app/desktop/internal/shell"
	"botarcade/engines/atomicfile"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const chartRest = 100 * time.Millisecond

// charts is the page of a game's charts, one above the other.
type charts struct {
	tab    *Tab
	object fyne.CanvasObject
	grid   *fyne.Container
	views  []*widgets.Chart
	latest *shell.Latest
}

func newCharts(t *Tab) *charts {
	c := &charts{tab: t, grid: container.NewGridWithColumns(1), latest: t.Shell.NewLatest(chartRest)}
	export := container.NewHBox(layout.NewSpacer(), widgets.NewButton("Export CSV…", c.exportCSV), widgets.NewButton("Export PNG…", c.exportPNG))
	c.object = container.NewBorder(nil, export, nil, nil, container.NewVScroll(c.grid))
	return c
}

func (c *charts) plots() []widgets.Plot {
	t, frame := c.tab, c.tab.Frame()
	if frame == nil {
		return nil
	}
	var plots []widgets.Plot
	first := 0
	for _, chart := range frame.State.Charts() {
		plots = append(plots, widgets.Plot{Chart: chart, First: first, Samples: frame.Samples, Unit: t.Game.Unit, Players: t.Players, Now: frame.State.Time()})
		first += len(chart.Series)
	}
	return plots
}

func (c *charts) show() { c.latest.Run(func() func() { return c.render }) }

func (c *charts) render() {
	plots := c.plots()
	if len(plots) != len(c.views) {
		c.views = nil
		c.grid.RemoveAll()
		for range plots {
			view := widgets.NewChart(c.tab.Seek)
			c.views = append(c.views, view)
			c.grid.Add(view)
		}
		c.object.Refresh()
	}
	for i, plot := range plots {
		c.views[i].Set(plot)
	}
}

func (c *charts) exportCSV() { c.export(".csv", encodeCSV) }

func (c *charts) exportPNG() {
	palette := paint.Current()
	c.export(".png", func(plots []widgets.Plot) ([]byte, error) { return encodePNG(plots, palette) })
}

func (c *charts) export(extension string, encode func([]widgets.Plot) ([]byte, error)) {
	sh, plots := c.tab.Shell, c.plots()
	if len(plots) == 0 {
		return
	}
	sh.SaveFile("Export the charts", c.tab.Game.ID+"-charts"+extension, func(path string) {
		sh.Write("Saved "+path, func() error {
			data, err := encode(plots)
			if err != nil {
				return err
			}
			return atomicfile.Write(path, data)
		})
	})
}

func encodeCSV(plots []widgets.Plot) ([]byte, error) {
	header := []string{plots[0].Unit}
	for _, plot := range plots {
		for _, series := range plot.Series {
			header = append(header, plot.Title+": "+series.Name)
		}
	}
	rows := [][]string{header}
	for _, sample := range plots[0].Samples {
		row := []string{strconv.Itoa(sample.Time)}
		for _, value := range sample.Values {
			cell := ""
			if !math.IsNaN(value) {
				cell = strconv.FormatFloat(value, 'f', -1, 64)
			}
			row = append(row, cell)
		}
		rows = append(rows, row)
	}
	var data bytes.Buffer
	err := csv.NewWriter(&data).WriteAll(rows)
	return data.Bytes(), err
}

func encodePNG(plots []widgets.Plot, palette paint.Palette) ([]byte, error) {
	const width, height, scale = 800, 300, 2
	sheet := image.NewRGBA(image.Rect(0, 0, width*scale, height*scale*len(plots)))
	for i, plot := range plots {
		canvas := paint.NewCanvas(fyne.NewSize(width, height), scale, palette)
		canvas.Rect(canvas.Bounds(), palette.Sunken)
		plot.Now = -1
		plot.Draw(canvas)
		draw.Draw(sheet, canvas.Image.Rect.Add(image.Pt(0, i*height*scale)), canvas.Image, image.Point{}, draw.Src)
	}
	var data bytes.Buffer
	err := png.Encode(&data, sheet)
	return data.Bytes(), err
}
