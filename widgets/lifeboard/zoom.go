package lifeboard

import (
	"image"
	"math"

	"fyne.io/fyne/v2"

	"botarcade/engines/life"
	"botarcade/widgets/internal/camera"
	"botarcade/widgets/paint"
)

// zoomLevels are the widths of a cell beyond the one that fits the whole world.
// They are whole numbers, so that cells come out alike.
var zoomLevels = []float32{1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48}

// wholeWorld is the camera that shows the world once, with its seams at the edges.
var wholeWorld = camera.Camera{Center: camera.Point{X: life.Size / 2, Y: life.Size / 2}}

func fitCell(size fyne.Size) float32 {
	cell := float64(max(min(size.Width, size.Height), 64)) / life.Size
	if whole := math.Floor(cell); cell < whole*1.15 {
		return float32(whole) // a little smaller, and much sharper
	}
	return float32(cell)
}

// projection tiles the plane with the world, so that nothing ends at a seam.
func (b *Board) projection() camera.Projection {
	size := b.Size()
	return b.camera.Project(camera.Layout{
		Viewport: paint.Box{W: size.Width, H: size.Height},
		Columns:  life.Size, Rows: life.Size, FitCell: fitCell(size), Wrap: true,
	})
}

func (b *Board) lookAt(x, y float64) { b.camera.LookAt(camera.Point{X: x, Y: y}, b.projection()) }

// stepZoom goes one level in or out, and keeps what is under a position there.
func (b *Board) stepZoom(in bool, about fyne.Position) {
	p := b.projection()
	var next float32
	for _, level := range zoomLevels {
		// A level that is hardly larger than the fitted view would feel like no step.
		if float64(level) < 1.2*float64(p.FitCell) {
			continue
		}
		if in || level < p.Cell {
			next = level
		}
		if level > p.Cell {
			break
		}
	}
	b.camera.ZoomTo(next, about, p)
}

func wrapped(cell image.Point) image.Point { return cell.Mod(image.Rect(0, 0, life.Size, life.Size)) }
