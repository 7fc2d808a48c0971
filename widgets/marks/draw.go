package marks

import (
	"image"
	"image/color"
	"math"

	"fyne.io/fyne/v2"

	"botarcade/engines/match"
	"botarcade/widgets/paint"
)

const (
	// Below smallCell a cell has no room for an outline of its own.
	smallCell = 7
	// A layer of more than crowd cells and lines is drawn thinly and without halos, which keeps it legible and quick.
	denseLayer = 300
)

var (
	named = [...]color.NRGBA{
		match.Red: paint.RGB(0xf4473f), match.Orange: paint.RGB(0xff9426), match.Yellow: paint.RGB(0xf7d733), match.Green: paint.RGB(0x35c96b),
		match.Blue: paint.RGB(0x4aa3ff), match.Purple: paint.RGB(0xb57bf5), match.Grey: paint.RGB(0x9aa1af),
	}
	// heatRamp grows in lightness and in opacity, so that it reads without telling hues apart.
	heatRamp = [...]color.NRGBA{{R: 0x4a, G: 0x3c, B: 0xc8, A: 70}, {R: 0xe0, G: 0x45, B: 0x7b, A: 120}, {R: 0xff, G: 0xc8, B: 0x2e, A: 165}}
	shadow   = paint.RGB(0x0c0e13)
	halo     = paint.Fade(shadow, 0.7)
)

type painter struct {
	*paint.Canvas
	grid Grid
	// labelled has the squares that labels cover.
	labelled map[image.Point]bool
}

// Draw paints the layers: heat lowest, then cells, lines and labels.
func Draw(c *paint.Canvas, grid Grid, layers []Layer) {
	DrawShapes(c, grid, layers)
	DrawLabels(c, grid, layers)
}

// DrawShapes paints all but the labels, for a board whose pieces go between the two.
func DrawShapes(c *paint.Canvas, grid Grid, layers []Layer) {
	p := painter{Canvas: c.Clipped(grid.View), grid: grid}
	for _, layer := range layers {
		p.drawHeat(layer)
	}
	for _, layer := range layers {
		p.drawShapes(layer)
	}
}

func (l Layer) inkOf(mark match.Mark) color.NRGBA {
	if mark.Colour == match.SeatColour || int(mark.Colour) >= len(named) {
		return l.Ink
	}
	return named[mark.Colour]
}

// each visits the marks of a kind that are in view. A line is cut off a little beyond the view, and an arrow's head with it.
func (p *painter) each(layer Layer, kind match.MarkKind, visit func(mark match.Mark, at, to fyne.Position)) {
	reach := p.grid.View.Inset(-max(p.grid.Cell, 24))
	for _, mark := range layer.Marks {
		if mark.Kind != kind {
			continue
		}
		p.grid.place(mark, func(at, to point) {
			if start, end, visible := clip(at, to, reach); visible {
				visit(mark, start.position(), end.position())
			}
		})
	}
}

func square(at fyne.Position, side float32) paint.Box {
	return paint.Box{X: at.X - side/2, Y: at.Y - side/2, W: side, H: side}
}

func (p *painter) drawHeat(layer Layer) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, mark := range layer.Marks {
		if mark.Kind == match.MarkHeat {
			low, high = min(low, mark.Value), max(high, mark.Value)
		}
	}
	// A cell is tinted once, or a drawing could fill a large one thousands of times.
	tinted := map[fyne.Position]bool{}
	p.each(layer, match.MarkHeat, func(mark match.Mark, at, _ fyne.Position) {
		if tinted[at] {
			return
		}
		tinted[at] = true
		share := 1.0
		if span := high/2 - low/2; span > 0 { // in halves, which cannot overflow
			share = (mark.Value/2 - low/2) / span
		}
		p.Rect(square(at, max(p.grid.Cell, 2)), heatColour(float32(share)))
	})
}

func heatColour(share float32) color.NRGBA {
	if share < 0.5 {
		return paint.Mix(heatRamp[0], heatRamp[1], 2*share)
	}
	return paint.Mix(heatRamp[1], heatRamp[2], 2*share-1)
}

func (p *painter) drawShapes(layer Layer) {
	shapes := 0
	for _, mark := range layer.Marks {
		if mark.Kind != match.MarkHeat && mark.Kind != match.MarkLabel {
			shapes++
		}
	}
	crowded := shapes > denseLayer
	width := min(max(p.grid.Cell*0.09, 2), 4)
	if crowded {
		width = max(width/3, 1)
	}
	strokes := func(grow float32, inkOf func(match.Mark) color.NRGBA) {
		p.each(layer, match.MarkCell, func(mark match.Mark, at, _ fyne.Position) {
			if p.grid.Cell < smallCell && crowded {
				p.Rect(square(at, max(p.grid.Cell, 2)), inkOf(mark))
				return
			}
			side := max(p.grid.Cell*0.92, smallCell)
			p.Outline(square(at, side+grow), side/5, min(width, side/5)+grow, inkOf(mark))
		})
		p.each(layer, match.MarkLine, func(mark match.Mark, at, to fyne.Position) { p.Line(at, to, width+grow, inkOf(mark)) })
		p.each(layer, match.MarkArrow, func(mark match.Mark, at, to fyne.Position) { p.drawArrow(at, to, width, grow, inkOf(mark)) })
	}
	// A halo sets a mark off from a piece of its own colour.
	if !crowded {
		strokes(2, func(match.Mark) color.NRGBA { return halo })
	}
	strokes(0, layer.inkOf)
}

// drawArrow draws an open head, whose halo is the same strokes grown wider.
func (p *painter) drawArrow(from, to fyne.Position, width, grow float32, ink color.NRGBA) {
	p.Line(from, to, width+grow, ink)
	way := to.Subtract(from)
	length := float32(math.Hypot(float64(way.X), float64(way.Y)))
	if length == 0 {
		return
	}
	head := min(3+2.5*width, length*0.6) / length
	dx, dy := way.X*head, way.Y*head
	p.Line(to, to.AddXY(-dx-0.6*dy, -dy+0.6*dx), width+grow, ink)
	p.Line(to, to.AddXY(-dx+0.6*dy, -dy-0.6*dx), width+grow, ink)
}
