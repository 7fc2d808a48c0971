package widgets

import (
	"math"
	"testing"

	"fyne.io/fyne/v2"

	"botarcade/engines/match"
	"botarcade/widgets/paint"
)

func TestPlot_FitsItsAxisToABotsNumbers(t *testing.T) {
	for _, values := range [][2]float64{{0.001, 0.004}, {-0.5, -0.25}, {0, 0}, {3, 70}, {-math.MaxFloat64, math.MaxFloat64}, {5e-324, 5e-324}} {
		plot := Plot{Chart: match.Chart{Series: []match.Series{{Seat: 0}, {Seat: 1}}}, Sparse: true, Players: paint.DefaultPlayers}
		for time, value := range values {
			plot.Samples = append(plot.Samples, match.Sample{Time: time, Values: []float64{math.NaN(), value}})
		}
		a := plot.draw(paint.NewCanvas(fyne.NewSize(300, 200), 1, paint.DarkPalette), 0)
		low, high := drawable(min(values[0], 0)), drawable(max(values[1], 0))
		if len(plot.drawn()) != 1 || !(a.low <= low && a.high >= high) || high-low > 1e-9 && a.high-a.low > 2*(high-low) {
			t.Errorf("%v: the axis goes from %v to %v, for the series %v", values, a.low, a.high, plot.drawn())
		}
	}
}
