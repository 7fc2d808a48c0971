package widgets

import (
	"math"

	"fyne.io/fyne/v2"
)

// Zoomer is a board that can be magnified.
type Zoomer interface {
	ZoomIn()
	ZoomOut()
	// Fit shows the whole board.
	Fit()
}

// ZoomStep is the factor of one key press, or of one notch of a wheel.
const ZoomStep = 1.3

// WheelZoom returns the factor that a turn of the wheel asks for.
func WheelZoom(event *fyne.ScrollEvent) float32 {
	const notch, most = 25, 2
	return float32(math.Pow(ZoomStep, float64(max(-most, min(event.Scrolled.DY/notch, most)))))
}
