package marks

import (
	"image"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"

	"botarcade/engines/match"
	"botarcade/widgets/paint"
)

// labelGrain is the side of the squares by which labels keep apart.
const labelGrain = 4

// DrawLabels paints the layers' labels.
func DrawLabels(c *paint.Canvas, grid Grid, layers []Layer) {
	p := painter{Canvas: c.Clipped(grid.View), grid: grid}
	// Where labels crowd each other out, those of the top layer stay.
	for _, layer := range slices.Backward(layers) {
		p.each(layer, match.MarkLabel, func(mark match.Mark, at, _ fyne.Position) {
			if grid.View.Has(at) {
				p.drawLabel(layer, mark, at)
			}
		})
	}
}

// drawLabel moves a label down or up if its place is taken, and leaves it out if those are too.
func (p *painter) drawLabel(layer Layer, mark match.Mark, at fyne.Position) {
	font := paint.Font{Size: float32(int(min(max(p.grid.Cell*0.22, 10), 14))), Bold: true}
	width, height := font.Width(mark.Text)+0.8*font.Size, 1.45*font.Size
	if layer.Captions {
		way, gap := p.stepInto(layer, mark), min(p.grid.Cell/2, height)
		at = at.AddXY(way.X*(gap+width/2), way.Y*(gap+height/2))
	}
	view := p.grid.View
	left := max(view.X, min(at.X-width/2, view.X+view.W-width))
	top := max(view.Y, min(at.Y-height/2, view.Y+view.H-height))
	for _, shift := range []float32{0, height + labelGrain, -height - labelGrain} {
		if box := (paint.Box{X: left, Y: top + shift, W: width, H: height}); p.claim(box) {
			p.drawTag(box, mark.Text, font, layer.inkOf(mark))
			return
		}
		if p.grid.Cell < 2*height && !layer.Captions {
			return // it would seem to belong to another cell
		}
	}
}

// stepInto returns the direction, on the canvas, of a one-cell arrow in a label's colour that ends at the label, or zero.
func (p *painter) stepInto(layer Layer, label match.Mark) fyne.Position {
	for _, mark := range layer.Marks {
		way := mark.To.Sub(mark.At)
		if mark.Kind != match.MarkArrow || mark.To != label.At || mark.Colour != label.Colour || !way.In(image.Rect(-1, -1, 2, 2)) {
			continue
		}
		if p.grid.Upward {
			way.Y = -way.Y
		}
		return fyne.NewPos(float32(way.X), float32(way.Y))
	}
	return fyne.Position{}
}

// drawTag is dark, since a round tag in a seat's colour would pass for a piece.
func (p *painter) drawTag(box paint.Box, text string, font paint.Font, ink color.NRGBA) {
	p.RoundRect(box, 3, paint.Mix(shadow, ink, 0.12))
	p.Outline(box, 3, 1.5, ink)
	p.Text(box.Center(), text, font, paint.Center, paint.Mix(ink, paint.RGB(0xffffff), 0.65))
}

// claim reserves a box for a label, if no other is there.
func (p *painter) claim(box paint.Box) bool {
	area := image.Rect(int(box.X/labelGrain), int(box.Y/labelGrain), int((box.X+box.W)/labelGrain), int((box.Y+box.H)/labelGrain))
	var squares []image.Point
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if p.labelled[image.Pt(x, y)] {
				return false
			}
			squares = append(squares, image.Pt(x, y))
		}
	}
	if p.labelled == nil {
		p.labelled = map[image.Point]bool{}
	}
	for _, square := range squares {
		p.labelled[square] = true
	}
	return true
}
