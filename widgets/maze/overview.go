package maze

import (
	"image/color"

	"botarcade/engines/lambdaman"
	"botarcade/widgets/paint"
)

// shade is red, green and blue in three 21-bit lanes, so that one multiplication weighs them all.
type shade uint64

// wholeWeight is the sum of the weights in one pixel along one axis.
const wholeWeight = 64

func shadeOf(c color.NRGBA) shade { return shade(c.R) | shade(c.G)<<21 | shade(c.B)<<42 }

// footprint is the squares that one pixel covers along an axis, with the share of each.
type footprint struct {
	first   int
	weights []shade
}

func footprints(firstPixel, count int, origin, pixelsPerSquare float32, squares int) []footprint {
	prints := make([]footprint, count)
	weights := make([]shade, 0, count*(2+floor(1/pixelsPerSquare)))
	for i := range prints {
		from := (float32(firstPixel+i) - origin) / pixelsPerSquare
		first, start, given := min(max(floor(from), 0), squares-1), len(weights), 0
		for square := first; given < wholeWeight; square++ {
			upTo := floor(clamp((float32(square+1)-from)*pixelsPerSquare, 0, 1)*wholeWeight + 0.5)
			if square == squares-1 {
				upTo = wholeWeight
			}
			weights, given = append(weights, shade(upTo-given)), upTo
		}
		prints[i] = footprint{first, weights[start:]}
	}
	return prints
}

// drawOverview shades squares that are too small for tiles. It averages over each
// pixel, since picking one square would turn a regular maze into stripes.
func drawOverview(c *paint.Canvas, p projection, grid lambdaman.Grid) {
	area := pixelsOf(c, p.shown())
	if area.Empty() {
		return
	}
	ink := colorsFor(c.Palette)
	var shades [lambdaman.GhostStart + 1]shade
	for tile := range shades {
		shades[tile] = shadeOf(ink.floor)
	}
	shades[lambdaman.Wall] = shadeOf(ink.tinyWall)
	shades[lambdaman.Pill] = shadeOf(ink.tinyPill)
	shades[lambdaman.PowerPill] = shadeOf(ink.power)

	across := footprints(area.Min.X, area.Dx(), p.origin().X*p.scale, p.Cell*p.scale, p.Columns)
	down := footprints(area.Min.Y, area.Dy(), p.origin().Y*p.scale, p.Cell*p.scale, p.Rows)
	blended := make([]shade, p.Columns)
	for y, rows := range down {
		for x := across[0].first; x < p.Columns; x++ {
			blended[x] = 0
			for i, weight := range rows.weights {
				blended[x] += weight * shades[grid.At(lambdaman.Point{X: x, Y: rows.first + i})]
			}
		}
		out := c.Image.Pix[c.Image.PixOffset(area.Min.X, area.Min.Y+y):]
		for x, columns := range across {
			var sum shade
			for i, weight := range columns.weights {
				sum += weight * blended[columns.first+i]
			}
			sum /= wholeWeight * wholeWeight
			out[4*x], out[4*x+1], out[4*x+2], out[4*x+3] = uint8(sum), uint8(sum>>21), uint8(sum>>42), 255
		}
	}
}
