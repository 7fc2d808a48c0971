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

func TestPlot_HasRoomForItsLabels(t *testing.T) {
	for value, want := range map[float64]string{2e18: "2e18", -1.5e-9: "-1.5e-9", -1.5e299: "-1.5e299", 25000: "25k", 0.25: "0.25"} {
		if got := shortLabel(value); got != want {
			t.Errorf("%v is labelled %q, want %q", value, got, want)
		}
		plot := Plot{Chart: match.Chart{Series: []match.Series{{}}}, Sparse: true, Samples: []match.Sample{{Values: []float64{value}}}}
		a := plot.axes(fyne.NewSize(300, 400), plot.drawn(), 48)
		for _, tick := range a.ticks() {
			if label := shortLabel(tick); paint.Small.Width(label)+labelGap > a.box.X {
				t.Errorf("%q does not fit in %v", label, a.box.X)
			}
		}
	}
}
