package frame

import (
	"bytes"
	"encoding/csv"
	"image"
	"image/draw"
	"image/png"
	"maps"
	"math"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/shell"
	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

func (c *charts) exportCSV() { exportCSV(c.tab.Shell, c.tab.Game.ID+"-charts", c.plots()) }

func (c *charts) exportPNG() { exportPNG(c.tab.Shell, c.tab.Game.ID+"-charts", c.plots()) }

func exportCSV(sh *shell.Shell, name string, plots []widgets.Plot) {
	export(sh, name+".csv", plots, encodeCSV)
}

func exportPNG(sh *shell.Shell, name string, plots []widgets.Plot) {
	palette := paint.Current()
	export(sh, name+".png", plots, func(plots []widgets.Plot) ([]byte, error) { return encodePNG(plots, palette) })
}

func export(sh *shell.Shell, name string, plots []widgets.Plot, encode func([]widgets.Plot) ([]byte, error)) {
	if len(plots) == 0 {
		return
	}
	sh.SaveFile("Export the charts", name, func(path string) {
		sh.Write("Saved "+path, func() error {
			data, err := encode(plots)
			if err != nil {
				return err
			}
			return atomicfile.Write(path, data)
		})
	})
}

// encodeCSV has a column for each series that ever has a value, and a row for each step that was sampled.
func encodeCSV(plots []widgets.Plot) ([]byte, error) {
	header := []string{plots[0].Unit}
	cells := map[int]map[int]float64{} // by step, then by column
	for _, plot := range plots {
		for i, series := range plot.Series {
			hasValue := func(sample match.Sample) bool { return !math.IsNaN(sample.Values[plot.First+i]) }
			if !slices.ContainsFunc(plot.Samples, hasValue) {
				continue
			}
			for _, sample := range plot.Samples {
				if cells[sample.Step] == nil {
					cells[sample.Step] = map[int]float64{0: float64(sample.Time)}
				}
				if hasValue(sample) {
					cells[sample.Step][len(header)] = sample.Values[plot.First+i]
				}
			}
			header = append(header, plot.Title+": "+series.Name)
		}
	}
	rows := [][]string{header}
	for _, step := range slices.Sorted(maps.Keys(cells)) {
		row := make([]string, len(header))
		for column, value := range cells[step] {
			row[column] = strconv.FormatFloat(value, 'f', -1, 64)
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
